"""The base of an Ultra HDR output: its primaries, and when it is the source's own. libultrahdr is the judge."""

import io
from dataclasses import replace

import colour
import imagecodecs
import numpy as np
import pytest
from gain_map_files import av1, iso, iso_file, tone_map
from heif_files import nclx
from PIL import Image, ImageCms
from reference import de00, matrix, to_pq
from support import PHOTO, exiftool_tags, run

import colorpipe
from colorpipe.formats.heif.container import Property

PATCHES = np.array([[(230, 0, 0), (0, 230, 0), (0, 0, 230)], [(200, 150, 120), (255, 255, 255), (60, 60, 60)]], "u1")
CODES = PATCHES.repeat(32, 0).repeat(32, 1)
LIGHT = colour.cctf_decoding(PATCHES / 255)
GAINS = np.full((8, 12), 255, np.uint8)


def centres(pixels):
    step = len(pixels) // 2
    return np.asarray(pixels, float)[step // 2 :: step, step // 2 :: step, :3]


def decoded(path, space):
    return centres(imagecodecs.ultrahdr_decode(path.read_bytes())) @ matrix(space).T


def base_of(path):
    return np.asarray(Image.open(path))


def explained(source, *options, to="hdr-pq"):
    return run("render", source, "--to", to, "--explain", "-o", "out.jpg", *options).output


@pytest.fixture
def phone(here):
    (here / "phone.avif").write_bytes(iso_file(av1(CODES, cicp=(12, 13)), av1(GAINS)))
    return "phone.avif"


@pytest.mark.parametrize("space", ["sRGB", "Display P3", "ITU-R BT.2020"])
def test_the_base_has_the_narrowest_primaries_that_hold_the_pixels(here, space):
    xyz = 2 * LIGHT @ matrix(space).T
    colorpipe.write_image("in.png", to_pq(203 * xyz).repeat(32, 0).repeat(32, 1), "hdr-pq", depth=16)
    run("render", "in.png", "--to", "hdr-pq", "-o", "out.jpg")
    assert de00(decoded(here / "out.jpg", space), xyz).max() < 1
    profile = ImageCms.ImageCmsProfile(io.BytesIO(Image.open("out.jpg").info["icc_profile"])).profile
    primaries = [each[1][:2] for each in (profile.red_colorant, profile.green_colorant, profile.blue_colorant)]
    adapted = colour.RGB_to_XYZ(
        np.eye(3), space, illuminant=(0.3457, 0.3585), chromatic_adaptation_transform="Bradford"
    )
    assert np.array(primaries) == pytest.approx(colour.XYZ_to_xy(adapted), abs=1e-3)
    assert colorpipe.read_image("out.jpg", hdr=True)[1].name == "hdr-pq"


def test_an_srgb_source_stays_srgb_and_exif_says_which(here):
    tags = Image.Exif()
    tags.update({271: "Maker", 34665: {40961: 1}})
    Image.fromarray(CODES).save("in.jpg", exif=tags)
    for device, code in (("srgb", 1), ("display-p3", 65535)):
        run("render", "in.jpg", "--assume", device, "--to", "hdr-pq", "-o", f"{device}.jpg")
        assert exiftool_tags(f"{device}.jpg")["ExifIFD:ColorSpace"] == code


@pytest.mark.parametrize("options", [[], ["--resize", "48"], ["--strip"], ["--drop", "camera"]])
def test_the_sources_own_base_is_kept(here, phone, options):
    assert "own SDR picture is kept, as display-p3" in explained(phone, "--quality", "100", *options)
    assert np.abs(centres(base_of("out.jpg")) - PATCHES).max() <= 2
    assert de00(decoded(here / "out.jpg", "Display P3"), 4 * LIGHT @ matrix("Display P3").T).max() < 1


def test_the_sdr_picture_of_an_hdr_base_is_kept(here):
    base = av1(
        np.rint(colour.models.eotf_inverse_ST2084(812 * LIGHT) * 1023).astype("u2").repeat(32, 0).repeat(32, 1),
        bits=10,
        cicp=(1, 16),
    )
    (here / "in.avif").write_bytes(iso_file(base, av1(GAINS), tone_map(base, iso((2, 0)), nclx(1, 13, 6))))
    assert "is kept, as srgb" in explained("in.avif")
    assert np.abs(centres(base_of("out.jpg")) - PATCHES).max() <= 2


def test_a_kept_base_is_flattened_like_the_hdr_picture(here):
    clear = av1(
        np.zeros(CODES.shape[:2], "u1"), Property(b"auxC", bytes(4) + b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0")
    )
    (here / "in.avif").write_bytes(iso_file(av1(CODES), av1(GAINS), None, replace(clear, references={b"auxl": [1]})))
    assert "is kept" in explained("in.avif", "--flatten", "#808080")
    assert np.abs(base_of("out.jpg") - 128.0).max() <= 1
    assert decoded(here / "out.jpg", "sRGB")[..., 1] == pytest.approx(0.216, abs=0.005)


def test_a_jpeg_base_is_copied_unless_its_coding_is_asked_for(here):
    run("render", PHOTO, "--to", "hdr-pq", "--resize", "200", "--quality", "70", "-o", "in.jpg")
    explained("in.jpg")
    assert np.array_equal(base_of("out.jpg"), base_of("in.jpg"))
    run("render", "in.jpg", "--to", "hdr-pq", "--progressive", "-o", "again.jpg")
    assert Image.open("again.jpg").info["progressive"]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--set", "to.surround=dark"], "the viewing conditions differ"),
        (["--from", "office"], "the viewing conditions differ"),
        (["--proof", "srgb"], "--proof"),
        (["--exposure", "-1"], "--exposure"),
        (["--tone", "local"], "--tone local"),
        (["--set", "to.device={primaries: bt709, white: D65, transfer: pq}"], "the destination's primaries"),
    ],
)
def test_otherwise_the_base_is_rendered_and_explain_says_why(phone, options, reason):
    assert f"not kept, since {reason}" in explained(phone, *options)
