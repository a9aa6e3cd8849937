"""--subsampling, --progressive and --dpi, judged by exiftool, libjpeg, libavif, libpng and OpenEXR."""

import imagecodecs
import numpy as np
import OpenEXR
import pytest
from PIL import Image
from support import HDR_PHOTO, PRESS, exiftool_tags, judge, run, shared


def render(output, *options, source="small.png", to="srgb", status=0):
    return run("render", source, "--to", to, "-o", output, *options, status=status).stderr


def noise(width, height, channels=3):
    pixels = np.random.default_rng(0).integers(0, 256, (height, width, channels), np.uint8)
    Image.fromarray(pixels.squeeze(2) if channels == 1 else pixels).save("noise.png")


@pytest.mark.parametrize("progressive", [[], ["--progressive"]])
@pytest.mark.parametrize(("subsampling", "factors"), [("444", "1 1"), ("422", "2 1"), ("420", "2 2")])
def test_jpeg_subsampling(small, subsampling, factors, progressive):
    render("out.jpg", "--subsampling", subsampling, *progressive)
    found = exiftool_tags("out.jpg")
    assert found["File:YCbCrSubSampling"] == factors
    assert found["File:EncodingProcess"] == (2 if progressive else 0)  # T.81's SOF2 and SOF0


@pytest.mark.parametrize(("quality", "factors"), [(89, "2 2"), (90, "1 1")])
def test_jpeg_subsamples_by_quality_unless_told(small, quality, factors):
    render("out.jpg", "--quality", quality)
    assert exiftool_tags("out.jpg")["File:YCbCrSubSampling"] == factors


@pytest.mark.parametrize("subsampling", ["444", "422", "420"])
def test_avif_subsampling(small, subsampling):
    render("out.avif", "--subsampling", subsampling)
    assert f"YUV{subsampling}" in judge("avifdec", "--info", "out.avif")


@pytest.mark.parametrize("kind", ["rgb", "grey", "cmyk"])
def test_progressive_jpeg_has_the_pixels_of_a_baseline_one(here, kind):
    noise(301, 283)  # which codes to more than Pillow's usual buffer
    to = shared(PRESS) if kind == "cmyk" else "srgb"
    options = ["--quality", 100, *(["--set", "to.device=gray"] if kind == "grey" else [])]
    render("plain.jpg", *options, source="noise.png", to=to)
    render("passes.jpg", *options, "--progressive", source="noise.png", to=to)
    plain, passes = Image.open("plain.jpg"), Image.open("passes.jpg")
    assert passes.info["progressive"] and passes.mode == {"rgb": "RGB", "grey": "L", "cmyk": "CMYK"}[kind]
    assert passes.info["icc_profile"] and np.array_equal(plain, passes)


def test_ultra_hdr_takes_both_and_keeps_its_gain_map(here):
    render("out.jpg", "--progressive", "--subsampling", "422", "--resize", 64, source=HDR_PHOTO, to="hdr-pq")
    found = exiftool_tags("out.jpg")
    assert (found["File:YCbCrSubSampling"], found["File:EncodingProcess"]) == ("2 1", 2)
    with Image.open("out.jpg") as image, open("out.jpg", "rb") as file:
        assert image.size == (64, found["File:ImageHeight"])
        assert file.read()[found["MPImage2:MPImageStart"] :].startswith(b"\xff\xd8")


@pytest.mark.parametrize("depth", [8, 16])
@pytest.mark.parametrize("shape", [(1, 1, 3), (1, 9, 3), (9, 1, 4), (3, 2, 1), (37, 21, 4), (700, 1100, 3)], ids=str)
def test_interlaced_png_has_the_pixels_of_a_plain_one(here, shape, depth):
    noise(*shape)
    render("plain.png", "--depth", depth, source="noise.png")
    render("passes.png", "--depth", depth, "--progressive", source="noise.png")
    assert Image.open("passes.png").info["interlace"] == 1
    assert np.array_equal(imagecodecs.imread("plain.png"), imagecodecs.imread("passes.png"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        *((f"out.{each} --subsampling 420", "applies to JPEG") for each in ("png", "tif", "exr", "jxl")),
        *((f"out.{each} --progressive", "applies to") for each in ("tif", "exr", "jxl", "webp", "avif")),
        ("out.webp --subsampling 444", "only 420; --quality 100"),
        ("out.avif --subsampling 420 --quality 100", "lossless"),
        ("out.jpg --subsampling 420 --set to.device=gray", "grey has no chroma"),
        ("out.jpg --subsampling 411", "444"),
        ("out.jpg --dpi 0", "65535"),
    ],
)
def test_what_a_format_lacks_is_refused(small, call, message):
    assert message in render(*call.split(), status=2)
    assert not list(small.parent.glob("out.*"))


@pytest.mark.parametrize("options", [[], ["--strip"], ["--drop", "exif"]], ids=str)
@pytest.mark.parametrize("extension", ["tif", "png", "jpg", "webp", "avif", "jxl"])
def test_dpi_is_stated_and_never_contradicted(here, extension, options):
    Image.new("RGB", (16, 8)).save("in.jpg", dpi=(72, 72))
    old = [f"-{group}:{axis}Resolution=72" for group in ("EXIF", "XMP-tiff") for axis in "XY"]
    judge("exiftool", *old, "-EXIF:ResolutionUnit#=3", "-XMP-tiff:ResolutionUnit#=3", "in.jpg")
    render(f"out.{extension}", "--dpi", 254, *options, source="in.jpg")
    found = exiftool_tags(f"out.{extension}")
    stated = {value for key, value in found.items() if key.endswith(("XResolution", "YResolution"))}
    stated |= {value * 254 / 10_000 for key, value in found.items() if "PixelsPerUnit" in key}  # PNG's are to a metre
    assert stated == {254}
    assert all(value == (1 if "JFIF" in key else 2) for key, value in found.items() if key.endswith(":ResolutionUnit"))


def test_dpi_in_exr(small):
    render("out.exr", "--dpi", 300)
    header = OpenEXR.File("out.exr").header()
    assert (header["xDensity"], header["pixelAspectRatio"]) == (300, 1)


def test_dpi_says_when_it_changes_the_shape(here):
    Image.new("RGB", (8, 8)).save("fax.tif", dpi=(204, 98))
    assert "not square" in render("out.tif", "--dpi", 200, source="fax.tif")
