"""Whole renders of the files and devices that people have, judged by independent programs."""

import os
import resource
import struct
import subprocess
import zlib

import colour
import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image, ImageOps
from reference import srgb_de00
from support import COMMAND, PHOTO, SHARED, WRITTEN, as_srgb, judge, run, shared

import colorpipe
from colorpipe.formats.finding import images_in

REFUSED = {}


@pytest.mark.parametrize("folder", sorted(path.name for path in SHARED.glob("images/*")) or ["absent"])
def test_every_public_image_renders(here, folder):
    for path in sorted(shared(f"images/{folder}").iterdir()):
        if path.name.startswith(("LICENSE", "README", "COPYRIGHT")) or path.suffix in (".icc", ".README", ".LICENSE"):
            continue
        if path.name in REFUSED:
            with pytest.raises(colorpipe.FileError, match=REFUSED[path.name]):
                colorpipe.render_file(path, "out.tif", "srgb")
        else:
            colorpipe.render_file(path, "out.tif", "srgb", depth=8)
            assert tifffile.imread("out.tif").size >= 3


@pytest.mark.parametrize(
    "name",
    [
        "derived/flower_prophoto.jpg",
        "derived/flower_displayp3.webp",
        "derived/flower_cmyk_icc.jpg",
        "libavif/paris_icc_exif_xmp.png",
        "libjxl-testdata/Nikon-D300-12bit_2020_g1_dt.png",
        "libjxl-testdata/Google-Pixel2XL-16bit_acescg_g1_v4_krita.png",
        "metadata-extractor/Multiple_ICC_segments.jpg",
        "pillow/hopper.iccprofile.tif",
        "wide-gamut-tests/rgb-to-gbr-test.jpg",
    ],
)
def test_tagged_files_decode_as_little_cms_does(here, name):
    path = shared(f"images/{name}")
    judge(
        "vips", "icc_transform", path, "theirs.tif", shared("icc/compact-icc/sRGB-v4.icc"), "--embedded", "--depth", 16
    )
    ours = as_srgb(path, "--from", "srgb", "--tone", "none", "--gamut", "none")
    assert srgb_de00(ours[::5, ::5], tifffile.imread("theirs.tif")[::5, ::5, :3]).mean() < 0.5


def test_exr_primaries_do_not_change_the_picture(here):
    pictures = [as_srgb(shared(f"images/openexr-images/{name}.exr")) for name in ("Rec709", "XYZ")]
    assert srgb_de00(*pictures).mean() < 0.2


def test_the_eight_orientations_give_one_picture(here):
    for number in range(1, 9):
        path = shared(f"images/exif-orientation/Landscape_{number}.jpg")
        upright = np.asarray(ImageOps.exif_transpose(Image.open(path)))
        assert upright.shape == (1200, 1800, 3) and np.abs(as_srgb(path) / 257 - upright).mean() < 0.1


def test_independent_programs_report_our_tags(small):
    for extension in ("avif", "jxl"):
        run("render", small, "--to", "hdr-pq", "-o", f"out.{extension}")
    assert "Transfer Char. : 16" in judge("avifdec", "--info", "out.avif")
    assert "PQ" in judge("jxlinfo", "out.jxl")
    run("render", small, "--to", "cinema", "-o", "out.exr")
    assert "whiteLuminance (type float): 48" in judge("exrheader", "out.exr")
    run("render", small, "--to", "display-p3", "-o", "out.tif")
    assert "display-p3" in judge("iccdump", "-s", "-v3", "-t", "desc", "out.tif")


def test_a_gigapixel_header_is_refused_and_the_limit_can_be_set(small):
    data = bytearray(small.read_bytes())
    data[16:24] = struct.pack(">II", 40000, 40000)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    small.with_name("huge.png").write_bytes(data)
    assert "--max-pixels" in run("render", "huge.png", "--to", "tv", "-o", "o.png", status=1).stderr
    assert "--max-pixels" in run("render", small, "--max-pixels", "100", "--to", "tv", "-o", "o.png", status=1).stderr


@pytest.mark.parametrize("extension", WRITTEN)
def test_a_full_disk_is_reported_and_the_older_output_stays(here, extension):
    (here / f"out.{extension}").write_bytes(b"older")
    result = subprocess.run(
        [*COMMAND, "render", PHOTO, "--to", "tv", "-o", f"out.{extension}"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)),
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and f"out.{extension}: cannot write: File too large" in result.stderr
    assert os.listdir() == [f"out.{extension}"] and (here / f"out.{extension}").read_bytes() == b"older"


@pytest.mark.parametrize("extension", WRITTEN)
def test_a_file_is_known_by_content_and_a_truncated_one_is_refused(small, extension):
    run("render", small, "--to", "srgb", "-o", f"out.{extension}")
    data = small.with_name(f"out.{extension}").read_bytes()
    small.with_name("misnamed.bmp").write_bytes(data)
    assert as_srgb("misnamed.bmp").shape == (80, 120, 3)
    small.with_name("cut").write_bytes(data[: len(data) * 3 // 4])
    assert "cut:" in run("render", "cut", "--to", "tv", "-o", "o.png", status=1).stderr


def test_an_untagged_exr_is_linear_whatever_the_profiles_device(here):
    OpenEXR.File({}, {"RGB": np.full((2, 2, 3), 0.18, "f4")}).write("in.exr")
    assert as_srgb("in.exr", "--from", "srgb") / 65535 == pytest.approx(colour.cctf_encoding(0.18), abs=1e-4)


def test_a_folders_images_are_found_by_name_or_by_content(here):
    named = {f"a.{extension}": b"" for extension in ("PSB", "j2c", "jpc", "jph", "dpx", "jxr", "wdp", "pam")}
    signed = {"b.0001": b"SDPX", "b.0002": b"\xff\x4f\xff\x51", "b": b"8BPS"}
    for name, head in (named | signed | {"notes.txt": b"P1 is done"}).items():
        (here / name).write_bytes(head)
    assert [path.name for path in images_in(here, recursive=False)] == sorted(named | signed)
