"""Whole renders of the files and devices that people have, judged by independent programs."""

import json
import os
import resource
import struct
import subprocess
import zlib

import colour
import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image, ImageOps
from reference import de00, pipeline, pq_to_xyz, srgb_de00, srgb_to_xyz
from support import COMMAND, ROOT, SHARED, judge, read_pixels, run, shared

import colorpipe
from colorpipe.devices.coated import CoatedPress
from colorpipe.formats import xmp

PHOTO, HDR_PHOTO = ROOT / "examples/still-life.jpg", ROOT / "examples/still-life-hdr.png"
PRESS = "icc/argyll-cmyk-proof/cmyk.icm"
WRITTEN = ["tif", "png", "jpg", "webp", "exr", "avif", "jxl"]
REFUSED = {}


@pytest.fixture
def small(here):
    Image.open(PHOTO).reduce(6).save("small.png")
    return here / "small.png"


def info(path):
    return json.loads(run("info", "--json", path).stdout)[0]


def tags(path):
    return json.loads(judge("exiftool", "-j", "-n", "-a", "-G1", path))[0]


def as_srgb(path, *options):
    run("render", path, "--to", "srgb", "--gamut", "clip", "--depth", "16", "-o", "srgb.tif", *options)
    return tifffile.imread("srgb.tif")[..., :3]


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


@pytest.mark.parametrize("extension", WRITTEN)
@pytest.mark.parametrize("profile", ["slide-tungsten", "cinema", ROOT / "examples/my-booth.yaml"])
def test_a_later_command_needs_no_from(small, profile, extension):
    best = ["--quality", 100] if extension in ("jpg", "webp", "avif", "jxl") else []
    run("render", small, "--to", profile, "-o", f"out.{extension}", "--strip", *best)
    found, meant = info(f"out.{extension}"), colorpipe.load_profile(profile).as_dict()
    assert found["conditions_from"] == "recorded" and not found["warnings"]
    keys = set(meant) - {"name", "description", "device"}
    assert {key: found["profile"][key] for key in keys} == {key: meant[key] for key in keys}
    run("render", small, "--to", profile, "--depth", "16", "-o", "exact.tif")
    assert srgb_de00(as_srgb(f"out.{extension}"), as_srgb("exact.tif")).mean() < 0.8


def test_conditions_recorded_in_version_1_still_open(here):
    packet = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:c="urn:colorpipe:xmp/" c:Version="1" c:Profile="mine.yaml" c:Range="sdr" c:Medium="slide"
    c:White="[0.3457, 0.3585]" c:Luminance="120.0" c:Surround="dark" c:Adaptation="auto" c:Peak="120.0" c:Black="0.5"
    c:Flare="0.01" c:Background="25.0" c:AdaptingLuminance="30.0" c:DeviceWhite="[0.3457, 0.3585]" c:ContentPeak="120"/>
    </rdf:RDF></x:xmpmeta>"""
    icc = imagecodecs.cms_profile("srgb")
    Image.new("RGB", (8, 8)).save("v1.jpg", xmp=packet, icc_profile=icc)
    keys = ("medium", "luminance", "surround", "adaptation", "black", "flare", "background", "adapting_luminance")
    assert [info("v1.jpg")["profile"][key] for key in keys] == ["slide", 120, "dark", "auto", 0.5, 0.01, 25, 30]
    for old, new, words in [(b'Version="1"', b'Version="9"', "newer"), (b'"120.0"', b'"0"', "luminance")]:
        Image.new("RGB", (8, 8)).save("odd.jpg", xmp=packet.replace(old, new), icc_profile=icc)
        assert info("odd.jpg")["conditions_from"] == "assumed" and words in info("odd.jpg")["warnings"][0]


@pytest.mark.parametrize("extension", ["tif", "png", "jpg", "webp", "avif", "jxl"])
def test_metadata_is_kept_and_corrected_or_stripped(here, extension):
    Image.open(PHOTO).reduce(6).save("in.jpg", dpi=(300, 300))
    written = ["EXIF:Artist=Studio", "EXIF:Orientation#=6", "EXIF:ColorSpace#=1", "XMP:Title=Still <life>"]
    written += ["XMP-tiff:Orientation#=6", "XMP-photoshop:ICCProfileName=sRGB"]
    judge("exiftool", "-q", *(f"-{tag}" for tag in written), "in.jpg")
    run("render", "in.jpg", "--to", "display-p3", "-o", f"out.{extension}")
    found = tags(f"out.{extension}")
    assert (found["IFD0:Artist"], found["XMP-dc:Title"], found["XMP-tiff:Orientation"]) == ("Studio", "Still <life>", 1)
    assert found.get("IFD0:Orientation", 1) == 1 and found["ExifIFD:ColorSpace"] == 0xFFFF
    assert "XMP-photoshop:ICCProfileName" not in found and found["XMP-colorpipe:Surround"] == "dim"
    assert read_pixels(here / f"out.{extension}")[0].shape == (120, 80, 3)
    run("render", "in.jpg", "--to", "display-p3", "--strip", "-o", f"bare.{extension}")
    assert not {"IFD0:Artist", "XMP-dc:Title"} & set(tags(f"bare.{extension}"))


def test_damaged_xmp_gives_a_clean_error():
    clean = np.frombuffer(xmp.with_properties(None, "colorpipe", xmp.COLORPIPE, {"Version": "1"}), np.uint8)
    rng, refused = np.random.default_rng(0), 0
    for _ in range(300):
        packet = clean.copy()
        packet[rng.integers(len(packet))] = rng.integers(256)
        try:
            assert b"Version" in xmp.with_properties(xmp.corrected(packet.tobytes()), "a", "b", {"Version": "1"})
        except ValueError:
            refused += 1
    assert refused
    with pytest.raises(ValueError, match="plain"):
        xmp.corrected(b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')


def test_independent_programs_report_our_tags(small):
    for extension in ("avif", "jxl"):
        run("render", small, "--to", "hdr-pq", "-o", f"out.{extension}")
    assert "Transfer Char. : 16" in judge("avifdec", "--info", "out.avif")
    assert "PQ" in judge("jxlinfo", "out.jxl")
    run("render", small, "--to", "cinema", "-o", "out.exr")
    assert "whiteLuminance (type float): 48" in judge("exrheader", "out.exr")
    run("render", small, "--to", "display-p3", "-o", "out.tif")
    assert "display-p3" in judge("iccdump", "-s", "-v3", "-t", "desc", "out.tif")


def test_ultra_hdr_has_our_sdr_render_as_its_base_and_libultrahdr_reads_it(here):
    for destination, name in (("hdr-pq", "ultra.jpg"), ("srgb", "sdr.png")):
        run("render", HDR_PHOTO, "--to", destination, "-o", name)
    assert srgb_de00(np.asarray(Image.open("ultra.jpg")), read_pixels(here / "sdr.png")[0]).mean() < 1
    wanted = pq_to_xyz(read_pixels(HDR_PHOTO)[0] / 65535) / 203
    linear = imagecodecs.ultrahdr_decode((here / "ultra.jpg").read_bytes())[..., :3].astype(float)
    assert de00(colour.RGB_to_XYZ(linear, "sRGB"), wanted).mean() < 1.3 and linear.max() > 3.5
    assert tags("ultra.jpg")["MPF0:NumberOfImages"] == 2
    run("render", "ultra.jpg", "--to", "hdr-pq", "-o", "again.png")
    assert de00(pq_to_xyz(read_pixels(here / "again.png")[0] / 65535) / 203, wanted).mean() < 1.3
    assert "gain map" in run("render", "ultra.jpg", "--to", "srgb", "-o", "base.png").stderr
    assert np.array_equal(np.asarray(Image.open("base.png")), np.asarray(Image.open("ultra.jpg")))


@pytest.mark.parametrize("name", ["ultra-hdr-samples/Ultra_HDR_Samples_Originals_04.jpg", "made by libultrahdr"])
def test_gain_maps_are_applied_as_their_makers_meant(here, name):
    if name.endswith(".jpg"):
        data = shared(f"images/{name}").read_bytes()
        expected = colour.RGB_to_XYZ(imagecodecs.ultrahdr_decode(data)[::16, :, :3], "Display P3")
    else:
        linear = colour.cctf_decoding(np.asarray(Image.open(PHOTO).convert("RGBA")) / 255) * [3, 3, 3, 1]
        data = imagecodecs.ultrahdr_encode(linear.astype("f2"), gamut=0, nits=609)
        expected = colour.RGB_to_XYZ(linear[..., :3], "sRGB")
    pixels, picture = read_pixels(bytes(data), hdr=True)
    ours = picture.tags.device.to_xyz(pixels[:: len(pixels) // len(expected)].reshape(-1, 3).T).T
    # Averaged over runs of pixels, since each side has its own compression noise.
    assert de00(*(xyz.reshape(-1, 40, 3).mean(axis=1) for xyz in (ours, expected))).mean() < 1


def test_a_three_channel_gain_map_gives_the_light_of_its_hdr_twin():
    pixels, picture = read_pixels(shared("images/libavif/seine_sdr_gainmap_srgb.jpg"), hdr=True)
    twin = pq_to_xyz(read_pixels(shared("images/libavif/seine_hdr_rec2020.avif"))[0] / 65535) / 203
    assert picture.tags.device.to_xyz(pixels.reshape(-1, 3).T).mean(axis=1) == pytest.approx(
        twin.mean((0, 1)), rel=0.01
    )


def test_a_damaged_gain_map_is_never_dropped_without_a_word(small):
    run("render", small, "--to", "hdr-pq", "-o", "ultra.jpg")
    clean = np.fromfile("ultra.jpg", np.uint8)
    assert "gain map is not used" in read_pixels(clean[:-200].tobytes(), hdr=True)[1].warnings[0]
    rng = np.random.default_rng(0)
    starts = [clean.tobytes().index(b"MPF\0"), clean.tobytes().rindex(b"urn:iso")]
    for _ in range(150):
        data = clean.copy()
        data[rng.choice(starts) + rng.integers(0, 90, 2)] = rng.integers(0, 256, 2)
        try:
            pixels, picture = read_pixels(data.tobytes(), hdr=True)
        except colorpipe.FileError:
            continue
        assert np.isfinite(pixels).all() and (picture.tags.rendition == "hdr" or picture.warnings)


@pytest.mark.parametrize("extension", ["tif", "jpg"])
def test_a_press_takes_no_ink_for_white_and_keeps_its_own_cmyk(here, extension):
    Image.fromarray(np.repeat(np.array([[[255] * 3, [0] * 3]], np.uint8), 16, axis=1).repeat(16, axis=0)).save("in.png")
    run("render", "in.png", "--to", shared(PRESS), "-o", f"ink.{extension}")
    ink = Image.open(f"ink.{extension}")
    assert (ink.mode, ink.getpixel((0, 0))) == ("CMYK", (0, 0, 0, 0)) and ink.getpixel((31, 0))[3] > 240
    assert ink.info["icc_profile"] == shared(PRESS).read_bytes()
    Image.new("CMYK", (8, 8), (0, 0, 0, 255)).save("black.tif", icc_profile=ink.info["icc_profile"])
    run("render", "black.tif", "--to", shared(PRESS), "-o", f"same.{extension}")
    assert Image.open(f"same.{extension}").getpixel((0, 0)) == (0, 0, 0, 255)
    assert ".tif or .jpg" in run("render", "in.png", "--to", shared(PRESS), "-o", "ink.png", status=2).stderr


def test_every_public_profile_is_a_source_and_a_destination_or_says_why_not():
    reasons = {"CGATS001Compat-v2-micro.icc": "only for input"}
    for path in shared("").rglob("*.ic[cm]"):
        if path.name in reasons:
            with pytest.raises(colorpipe.ProfileError, match=reasons[path.name]):
                pipeline("srgb", path)
            continue
        codes = np.array([[1, 1, 1], [0.5, 0.5, 0.5], [0.7, 0.7, 0.7]])
        assert srgb_de00(pipeline(path, "srgb", gamut="clip")(pipeline("srgb", path)(codes)), codes).max() < 3, (
            path.name
        )


def test_untagged_cmyk_is_read_as_coated_paper_with_a_warning(here):
    Image.new("CMYK", (8, 8)).save("in.tif")
    assert "--assume" in run("render", "in.tif", "--to", "srgb", "-o", "out.png").stderr
    assert Image.open("out.png").getpixel((0, 0)) == (255, 255, 255)
    lines = shared("measurements/fogra-cgats/FOGRA39L.ti3").read_text().split("BEGIN_DATA\n")[1].splitlines()
    table = np.array([line.split() for line in lines if line[:1].isdigit()], float)
    relative = table[:, 5:8] / table[0, 5:8] * colour.xy_to_XYZ([0.3457, 0.3585])
    assert de00(CoatedPress().to_xyz(table[:, 1:5].T / 100).T, relative, [0.3457, 0.3585]).mean() < 2.5


def test_sixteen_bit_grey_is_rescaled_to_eight(here):
    Image.fromarray(np.array([[0, 25700, 65535]], np.uint16)).save("in.png")
    run("render", "in.png", "--to", "srgb", "--set", "to.device=gray", "--depth", "8", "-o", "out.png")
    assert np.asarray(Image.open("out.png")).tolist() == [[0, 100, 255]]


def test_associated_alpha_is_divided_out_and_multiplied_back(here):
    colours = np.array([[[0.8, 0.4, 0.2, 1.0]]]) * 0.5
    tifffile.imwrite("in.tif", np.rint(colours * 65535).astype("u2"), photometric="rgb", extrasamples=["assocalpha"])
    run("render", "in.tif", "--from", "print", "--to", "slide", "-o", "out.tif")
    expected = [*pipeline("print", "slide")([0.8, 0.4, 0.2]) * 0.5, 0.5]
    assert tifffile.imread("out.tif")[0, 0] / 65535 == pytest.approx(expected, abs=1e-3)


def test_an_exr_keeps_its_glow_and_both_windows(here):
    pixels = np.array([[[0.2, 0.1, 0.05, 0], [0.2, 0.1, 0.05, 0.001], [0.2, 0.1, 0.05, 1]]], "f4")
    windows = {"dataWindow": ((2, 3), (4, 3)), "displayWindow": ((0, 0), (9, 9))}
    header = {name: tuple(np.array(corner, "i4") for corner in window) for name, window in windows.items()}
    OpenEXR.File(header, {"RGBA": pixels}).write("in.exr")
    run("render", "in.exr", "--to", "srgb", "-o", "out.exr")
    result = OpenEXR.File("out.exr")
    glow, faint, opaque = result.channels()["RGBA"].pixels[0]
    assert glow[:3] == pytest.approx(opaque[:3]) and faint[:3] == pytest.approx(opaque[:3], rel=0.02)
    assert glow[0] > 0.1 and glow[3] == 0
    assert all(np.array_equal(result.header()[name], window) for name, window in windows.items())
    assert "alpha is 0" in run("render", "in.exr", "--to", "srgb", "-o", "out.png").stderr
    run("render", "in.exr", "--to", "srgb", "-o", "out.jpg")
    assert srgb_to_xyz(np.asarray(Image.open("out.jpg")) / 255)[0, 0, 1] > 0.05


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


def test_assume_names_the_picture_under_a_gain_map(small):
    run("render", small, "--to", "hdr-pq", "-o", "ultra.jpg")
    run("render", "ultra.jpg", "--to", "hdr-pq", "-o", "tagged.tif")
    assert not run("render", "ultra.jpg", "--to", "hdr-pq", "--assume", "srgb", "-o", "assumed.tif").stderr
    assert np.abs(tifffile.imread("tagged.tif") / 1 - tifffile.imread("assumed.tif")).mean() < 20


@pytest.mark.parametrize("extension", ["jpg", "tif"])
def test_iptc_is_dropped_with_a_warning(here, extension):
    Image.new("RGB", (8, 8)).save(f"in.{extension}")
    judge("exiftool", "-q", "-IPTC:CopyrightNotice=Studio", f"in.{extension}")
    assert "IPTC" in run("render", f"in.{extension}", "--to", "tv", "-o", "out.png").stderr
