"""What a JPEG's segments and trailers become in an output, judged by exiftool."""

import base64
import struct
from pathlib import Path

import pytest
from jpeg_parts import CAMERA, VIDEO, XMP, data_set, exif, jpeg, packet, path, resource, segment, with_segments
from support import exiftool_tags, judge, read_pixels, run

CONTAINER = (
    '<C:Directory xmlns:C="http://ns.google.com/photos/1.0/container/" '
    'xmlns:I="http://ns.google.com/photos/1.0/container/item/"><rdf:Seq>'
    '<rdf:li><C:Item I:Semantic="Primary"/></rdf:li><rdf:li><C:Item I:Semantic="%s"/></rdf:li></rdf:Seq></C:Directory>'
)


def render(data, extension="jpg", *options):
    Path("in.jpg").write_bytes(data)
    return run("render", "in.jpg", "--to", "srgb", "-o", f"out.{extension}", *options).stderr


@pytest.mark.parametrize("prefix", [b"", b"Exif\0", b"Exif\0\xff", b"Exif\0\0Exif\0\0", b"EXIF\0\0"])
def test_exif_under_any_prefix(prefix):
    assert read_pixels(with_segments(segment(0xE1, prefix + exif({274: 6}))))[1].orientation == 6


def test_several_blocks_and_packets_are_merged(here):
    blocks = [b"Exif\0\0" + exif({315: "First"}), b"Exif\0\0" + exif({315: "Second", 271: "Maker"}, ">")]
    blocks += [XMP + packet('photoshop:City="Oslo"'), XMP + packet('photoshop:City="Rome" photoshop:Credit="Studio"')]
    said = render(with_segments(*(segment(0xE1, block) for block in blocks)))
    found = exiftool_tags("out.jpg")
    assert (found["IFD0:Artist"], found["IFD0:Make"]) == ("First", "Maker") and "EXIF" in said
    assert (found["XMP-photoshop:City"], found["XMP-photoshop:Credit"]) == ("Oslo", "Studio") and "City" in said


def test_exif_too_large_for_a_segment_loses_its_largest_tag(here):
    block = exif({315: "Studio", 270: "long" * 20_000})
    said = render(with_segments(*(segment(0xE1, b"Exif\0\0" + part) for part in (block[:65000], block[65000:]))))
    assert "ImageDescription" in said and exiftool_tags("out.jpg")["IFD0:Artist"] == "Studio"


def test_extended_xmp_iptc_and_comments_are_kept(here):
    Path("made.jpg").write_bytes(jpeg())
    Path("long.txt").write_text(long := "é and more " * 9000 + "end", "utf-8")
    tags = ["-XMP:Description<=long.txt", "-XMP:Credit=Studio", "-IPTC:By-line=Ada", "-Comment<=long.txt"]
    judge("exiftool", "-q", "-m", *tags, "made.jpg")
    data = Path("made.jpg").read_bytes()
    assert not render(data) and b"HasExtendedXMP" in Path("out.jpg").read_bytes()[:65000]
    found = exiftool_tags("out.jpg")
    assert (found["XMP-dc:Description"], found["XMP-photoshop:Credit"], found["IPTC:By-line"]) == (
        long,
        "Studio",
        "Ada",
    )
    assert judge("exiftool", "-a", "-b", "-Comment", "out.jpg").replace("\n", "") == long
    assert not render(data, "webp")
    found = exiftool_tags("out.webp")
    assert found["XMP-dc:Description"] == found["XMP-exif:UserComment"] == long and found["XMP-dc:Creator"] == "Ada"
    assert not render(data, "jpg", "--strip") and b"8BIM" not in Path("out.jpg").read_bytes()
    assert "extended XMP" in render(data.replace(b"xmp/extension", b"xmp/elsewhere", 1))


def test_a_clipping_path_that_spans_segments(here):
    kept = resource(2000, path(*[(0.25, 0.5)] * 3000), b"Cut") + resource(2999, b"\3Cut" + bytes(6))
    block = resource(1036, bytes(99)) + kept + resource(1028, data_set(80, b"Ada"))
    data = with_segments(*(segment(0xED, b"Photoshop 3.0\0" + part) for part in (block[:60000], block[60000:])))
    assert not render(data) and read_pixels(here / "out.jpg")[1].metadata.photoshop.endswith(kept)
    assert (
        judge("exiftool", "-s3", "-u", "-ClippingPathName", "-By-line", "-PhotoshopThumbnail", "out.jpg")
        == "Cut\nAda\n"
    )
    assert "clipping path" in render(data, "webp")


@pytest.mark.parametrize(
    ("attributes", "elements", "trailer", "name"),
    [
        (f'{CAMERA} GCamera:MicroVideo="1" GCamera:MicroVideoOffset="99"', "", VIDEO, "video"),
        (f'{CAMERA} GCamera:MotionPhoto="1"', CONTAINER % "MotionPhoto", VIDEO, "video"),
        ("", "", b"\0\0\x30\x0a" + struct.pack("<I", 16) + b"MotionPhoto_Data" + VIDEO + b"SEFH....SEFT", "video"),
        ("", CONTAINER % "Depth", jpeg("L"), "depth map"),
        ('xmlns:D="http://ns.google.com/photos/1.0/depthmap/" D:Near="1"', "", b"", "depth map"),
    ],
    ids=["older Google", "Google", "Samsung", "depth", "depth without its data"],
)
def test_a_trailer_is_named_once_and_nothing_points_to_it(here, attributes, elements, trailer, name):
    data = with_segments(segment(0xE1, XMP + packet(attributes + ' photoshop:Credit="Studio"', elements))) + trailer
    (line,) = render(data).splitlines()
    written = Path("out.jpg").read_bytes()
    assert name in line and b"Studio" in written and b"google" not in written
    assert not render(data, "jpg", "--strip")


def test_a_depth_map_inside_xmp_stays_unless_the_picture_turns(here):
    depth = f'xmlns:D="http://ns.google.com/photos/1.0/depthmap/" D:Data="{base64.b64encode(b"map").decode()}"'
    inside = segment(0xE1, XMP + packet(depth))
    assert not render(with_segments(inside)) and "XMP-GDepth:DepthImage" in exiftool_tags("out.jpg")
    assert "depth map" in render(with_segments(segment(0xE1, b"Exif\0\0" + exif({274: 6})), inside))


def test_content_credentials_are_named(here):
    assert "C2PA" in render(with_segments(segment(0xEB, b"JP\0\1\0\0\0\1\0\0\0\x20jumb\0\0\0\x18jumdc2pa")))


def test_an_encoders_signature_is_not_a_comment(here):
    assert not render(with_segments(segment(0xFE, b"Lavc59.37.100\0")), "webp")
