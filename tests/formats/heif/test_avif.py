"""AVIF, against avifenc, avifdec and exiftool."""

import io
import struct

import imagecodecs
import numpy as np
import pytest
from mutating import read_mutations
from PIL import Image, ImageCms
from support import judge, read_pixels

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.heif import write_avif as avif_write
from colorpipe.formats.picture import Alpha, Metadata, Output

RGBA = np.random.default_rng(1).integers(0, 256, (16, 24, 4), np.uint8)
RGB = np.ascontiguousarray(RGBA[..., :3])
XMP = b'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
XMP += b'<rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Label="Kept"/></rdf:RDF></x:xmpmeta>'


@pytest.fixture
def encode(tmp_path):
    def encode(pixels, *options, frames=1):
        (tmp_path / "in.png").write_bytes(imagecodecs.png_encode(pixels))
        exact = ["--min", 0, "--max", 0, "--minalpha", 0, "--maxalpha", 0] * ("-l" not in options)
        judge("avifenc", "-s", 10, *exact, *options, *[tmp_path / "in.png"] * frames, tmp_path / "in.avif")
        return (tmp_path / "in.avif").read_bytes()

    return encode


def written(pixels, device="srgb", depth="8", **options):
    file = io.BytesIO()
    alpha = Alpha.NONE if pixels.shape[2] % 2 else Alpha.STRAIGHT
    avif_write.write(file, Output(*pixels.shape[1::-1], DEVICES[device], depth, alpha, **options), [pixels])
    return file.getvalue()


@pytest.mark.parametrize(("transfer", "name"), [(16, "rec2100-pq"), (18, "rec2100-hlg")])
@pytest.mark.parametrize("has_colour_box", [True, False])
def test_hdr_with_only_cicp_is_read_as_hdr(encode, transfer, name, has_colour_box):
    data = encode(RGB, "-d", 10, "-r", "limited", "--cicp", f"9/{transfer}/9")
    pixels, picture = read_pixels(data if has_colour_box else data.replace(b"colr", b"free"))
    assert (picture.tags.device, picture.depth) == (DEVICES[name], "10")
    assert np.abs(pixels / 257 - RGB).max() < 1


def test_icc_wins_over_cicp(encode, tmp_path):
    (tmp_path / "p.icc").write_bytes(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    picture = read_pixels(encode(RGB, "--cicp", "9/16/9", "--icc", tmp_path / "p.icc"))[1]
    assert picture.tags.device == DEVICES["srgb"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--irot", 1], RGB.swapaxes(0, 1)[::-1]),
        (["--imir", 0], RGB[::-1]),
        (["--crop", "2,4,10,6", "--irot", 3, "--imir", 1], RGB[4:10, 2:12].swapaxes(0, 1)),
    ],
)
def test_geometry(encode, options, expected):
    assert np.array_equal(read_pixels(encode(RGB, "-l", *options))[0], expected)


def test_exif_orientation_is_ignored():
    exif = b"II*\0\x08\0\0\0\1\0" + struct.pack("<HHII", 274, 3, 1, 6) + bytes(4)
    assert np.array_equal(read_pixels(written(RGB, quality=100, metadata=Metadata(exif)))[0], RGB)


def test_grid(encode):
    large = np.tile(RGBA, (4, 6, 1))
    assert np.array_equal(read_pixels(encode(large, "-l", "--grid", "2x1"))[0], large)


@pytest.mark.parametrize("depth", [8, 10, 12])
@pytest.mark.parametrize("code_range", ["full", "limited"])
def test_grey(encode, depth, code_range):
    grey = RGB[..., [0, 0, 0]].copy()
    pixels, _ = read_pixels(encode(grey, "-y", 400, "-d", depth, "-r", code_range))
    assert np.abs(pixels / (1 if depth == 8 else 257) - grey[..., :1]).max() <= 1


@pytest.mark.parametrize("layout", [444, 400])
def test_premultiplied(encode, layout):
    pixels, picture = read_pixels(encode(np.full((8, 8, 4), [200, 200, 200, 128], np.uint8), "-p", "-y", layout))
    assert (int(pixels[0, 0, 0]), picture.alpha) == (pytest.approx(200, abs=2), Alpha.STRAIGHT)


def test_animation(encode):
    pixels, picture = read_pixels(encode(RGBA, "-l", frames=2))
    assert np.array_equal(pixels, RGBA)
    assert "animation" in picture.warnings[0]


def test_coded_size_counts_against_the_limit(encode):
    data = encode(RGB).replace(struct.pack(">4s3I", b"ispe", 0, 24, 16), struct.pack(">4s3I", b"ispe", 0, 2, 2))
    with pytest.raises(FileError, match="24 x 16 pixels is above the limit"):
        read_pixels(data, max_pixels=100)


@pytest.mark.parametrize("bits", [8, 10, 12])
@pytest.mark.parametrize("samples", [1, 2, 3, 4])
def test_lossless_writing(tmp_path, bits, samples):
    pixels = RGBA[..., :samples].copy() if bits == 8 else RGBA[..., :samples] * np.uint16(257)
    (tmp_path / "o.avif").write_bytes(written(pixels, "gray" if samples < 3 else "srgb", str(bits), quality=100))
    judge("avifdec", "-d", 16, tmp_path / "o.avif", tmp_path / "o.png")
    decoded = np.atleast_3d(imagecodecs.png_decode((tmp_path / "o.png").read_bytes()))
    chosen = [[0], [0, -1], [0, 1, 2], [0, 1, 2, 3]][samples - 1]
    assert np.abs(decoded[..., chosen] / 257 - RGBA[..., :samples]).max() < 0.13


def test_hdr_tags_and_metadata(tmp_path):
    exif = Image.Exif()
    exif[271] = "Maker"
    path, metadata = tmp_path / "o.avif", Metadata(exif.tobytes()[6:], XMP, (300, 300))
    path.write_bytes(written(RGB * np.uint16(257), "rec2100-pq", "10", peak=812, metadata=metadata))
    report = " ".join(judge("avifdec", "--info", path).split())
    for words in ("Depth : 10", "YUV444", "Primaries: 9", "Char. : 16", "Coeffs. : 9", "ICC Profile : Absent"):
        assert words in report
    assert judge("exiftool", "-s3", "-Make", "-Label", "-XResolution", path).split() == ["Maker", "Kept", "300"]
    assert b"clli" + struct.pack(">HH", 812, 0) in path.read_bytes()
    picture = read_pixels(path)[1]
    assert (picture.tags.peak, picture.metadata.xmp, picture.metadata.resolution) == (812, XMP, (300, 300))


@pytest.mark.parametrize(("device", "has_icc"), [("display-p3", False), ("rec709", True), ("adobe-rgb", True)])
def test_profile_only_where_needed(device, has_icc):
    data = written(RGB, device)
    assert ("icc_profile" in Image.open(io.BytesIO(data)).info) == has_icc
    assert read_pixels(data)[1].tags.device == DEVICES[device]


@pytest.mark.parametrize("device", ["rec709", "rec2020", "adobe-rgb", "prophoto"])
def test_a_profile_leaves_the_codes_unspecified(tmp_path, device):
    data = written(RGB, device)
    for each in (data, data.replace(b"colr", b"free")):  # without its box, avifdec reports the stream's
        (tmp_path / "o.avif").write_bytes(each)
        report = " ".join(judge("avifdec", "--info", tmp_path / "o.avif").split())
        assert "Primaries: 2 " in report and "Char. : 2 " in report


def test_threads_do_not_change_the_bytes():
    assert len({written(np.tile(RGB, (12, 12, 1)), threads=threads) for threads in (1, 2, 5)}) == 1


def test_damage(encode):
    data = encode(RGBA, "--crop", "2,4,10,6", "--irot", 1)
    with pytest.raises(FileError, match="cut short"):
        read_pixels(data[:-20])
    read_mutations(data)
