"""--drop, judged by exiftool and by a search of the output's bytes."""

import base64
import re
import struct
import zlib
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
from jpeg_parts import resource
from PIL import Image, PngImagePlugin
from support import HDR_PHOTO, WRITTEN, exiftool_tags, judge, run, shared

PLACE = [
    *("GPS:GPSLatitude=48 51 29.17", "GPS:GPSLatitudeRef=N", "GPS:GPSLongitude=2 17 40.13", "GPS:GPSLongitudeRef=E"),
    *("GPS:GPSAreaInformation=Hideaway", "XMP-exif:GPSLatitude=48.858103", "XMP-drone-dji:GPSLongitude=2.294481"),
    *("IPTC:City=Hideaway", "IPTC:Sub-location=Hideaway Quay", "XMP-photoshop:City=Hideaway"),
    *("XMP-iptcExt:LocationShown={City=Hideaway,GPSLatitude=48.858103}", "XMP-iptcCore:Location=Hideaway Quay"),
    *("IPTC:Keywords=Hideaway", "XMP-dc:Subject=Hideaway", "XMP-lr:HierarchicalSubject=Places|France|Hideaway"),
    *("EXIF:XPKeywords=boats;Hideaway", "EXIF:UserComment=Taken at 48.858103, 2.294481"),
]
CREDITS = ["EXIF:Copyright=(c) Ada", "XMP-dc:Rights=(c) Ada", "IPTC:CopyrightNotice=(c) Ada", "IPTC:By-line=Ada"]
CREDITS += ["IPTC:Caption-Abstract=Two boats", "IPTC:Keywords=boats", "XMP-dc:Subject=boats", "EXIF:Make=Pinhole"]
# The names, the numbers as text, and EXIF's rationals of seconds in both byte orders.
TRACES = [b"Hideaway", "Hideaway".encode("utf-16-le"), b"48.858", b"2.2944", b"48,51.", b"GPSL"]
TRACES += [struct.pack(f"{order}2I", top, 100) for order in "<>" for top in (2917, 4013)]


def tagged(name, *tags):
    if not Path(name).exists():
        Image.new("RGB", (24, 16), "teal").save(name)
    judge("exiftool", "-m", "-overwrite_original", *(f"-{tag}" for tag in tags), name)
    return name


def render(source, output, *options, to="srgb"):
    return run("render", source, "--to", to, "-o", output, *options).stderr


def unpacked(path):
    """A file's bytes, and what is deflated, in hex or in Base64 among them."""
    data = Path(path).read_bytes()
    for match in re.finditer(rb"zTXt[^\0]+\0\0", data):
        data += zlib.decompressobj().decompress(data[match.end() :])
    for run_ in re.findall(rb"(?:[0-9a-f]{2}\n?){16,}", data):
        data += bytes.fromhex(run_.decode())
    for run_ in re.findall(rb"[A-Za-z0-9+/]{40,}", data):
        data += b"".join(base64.b64decode(run_[skip:][: (len(run_) - skip) // 4 * 4]) for skip in range(4))
    return data


def traces(path):
    data = unpacked(path)
    return [trace for trace in TRACES if trace in data]


def places(path):
    return [key for key in exiftool_tags(path) if re.search("GPS|City|Location|Country|Latitude|Longitude", key)]


@pytest.mark.parametrize("extension", WRITTEN)
@pytest.mark.parametrize("source", ["in.jpg", "in.png", "in.tif"])
def test_the_position_goes_and_the_credits_stay(here, source, extension):
    tagged(source, *PLACE, *CREDITS)
    render(source, kept := f"kept.{extension}")
    assert len(traces(kept)) >= 7  # or the search proves nothing
    render(source, out := f"out.{extension}", "--drop", "location")
    assert not traces(out)
    if extension == "exr":
        render(out, out := "again.tif")
    found = exiftool_tags(out)
    assert not places(out) and "ExifTool:Warning" not in found
    assert (found["IFD0:Copyright"], found["XMP-dc:Rights"], found["IFD0:Make"]) == ("(c) Ada", "(c) Ada", "Pinhole")
    assert (found["XMP-dc:Subject"], found["IFD0:XPKeywords"]) == ("boats", "boats")
    assert (found.get("IPTC:Caption-Abstract") or found["XMP-dc:Description"]) == "Two boats"


def test_ultra_hdr_loses_the_position_and_keeps_its_gain_map(here):
    render(HDR_PHOTO, "in.png", "--resize", 32, to="hdr-pq")
    render(tagged("in.png", *PLACE, *CREDITS), "out.jpg", "--drop", "location,xmp", to="hdr-pq")
    assert not traces("out.jpg") and exiftool_tags("out.jpg")["XMP-hdrgm:Version"] == 1


def insert_segment(name, marker, body):
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[:2] + struct.pack(">2BH", 0xFF, marker, len(body) + 2) + body + data[2:])


def in_a_thumbnail():
    return tagged("in.jpg", f"ThumbnailImage<={tagged('thumb.jpg', *PLACE)}", "EXIF:Artist=Ada")


def in_an_orphaned_directory():
    """As a program leaves it that only unhooks the GPS directory."""
    data = Path(tagged("in.jpg", *PLACE[:5])).read_bytes()
    Path("in.jpg").write_bytes(data.replace(b"\x88\x25\0\4", b"\x47\x46\0\4"))
    return "in.jpg"


def in_extended_xmp():
    return tagged(
        "in.jpg", "XMP-dc:Title=" + "long " * 14_000, "XMP-iptcCore:Location=" + "Hideaway " * 8000, *PLACE[5:7]
    )


def in_a_picture_in_xmp():
    return tagged("in.jpg", f"XMP-GImage:ImageData<={tagged('inner.jpg', *PLACE)}")


def in_a_maker_note():
    exif = Image.Exif()
    exif.get_ifd(0x8769)[0x927C] = b"Apple iOS\0\0\1MM" + bytes(8) + b"Hideaway"
    Image.new("RGB", (8, 8)).save("in.jpg", exif=exif)
    return "in.jpg"


def in_photoshops_resources():
    exif = Image.open(tagged("other.jpg", *PLACE)).info["exif"][6:]
    insert_segment(
        tagged("in.jpg", "EXIF:Artist=Ada"), 0xED, b"Photoshop 3.0\0" + resource(1058, exif) + resource(4000, exif)
    )
    return "in.jpg"


def in_a_comment_and_a_trailer():
    with open(tagged("in.jpg", "Comment=lat=48.858103 lon=2.294481"), "ab") as file:
        file.write(Path(tagged("second.jpg", *PLACE)).read_bytes())
    return "in.jpg"


def in_png_text():
    """As ImageMagick writes it."""
    exif, texts = Image.open(tagged("other.jpg", *PLACE)).info["exif"], PngImagePlugin.PngInfo()
    for kind in ("exif", "APP2"):
        texts.add_text(f"Raw profile type {kind}", f"\n{kind}\n{len(exif):8}\n{exif.hex()}\n", zip=True)
    texts.add_text("exif:GPSLatitude", "48/1, 51/1, 2917/100")
    texts.add_text("Location", "Hideaway")
    texts.add_text("notes", '{"city": "Hideaway"}')
    Image.new("RGB", (8, 8)).save("in.png", pnginfo=texts)
    return "in.png"


@pytest.mark.parametrize(
    "hide",
    [
        in_a_thumbnail,
        in_an_orphaned_directory,
        in_extended_xmp,
        in_a_picture_in_xmp,
        in_a_maker_note,
        in_photoshops_resources,
        in_a_comment_and_a_trailer,
        in_png_text,
    ],
)
def test_no_hidden_position_survives(here, hide):
    source = hide()
    assert traces(source)
    for extension in WRITTEN:
        render(source, f"out.{extension}", "--drop", "location")
        assert not traces(f"out.{extension}"), extension


def test_exr_attributes(here):
    header = {"latitude": 48.858, "longitude": 2.294, "altitude": 35.0, "GPS:AreaInformation": "Hideaway"}
    OpenEXR.File(header | {"owner": "Ada", "aperture": 2.0}, {"RGB": np.ones((4, 4, 3), "f")}).write("in.exr")
    render("in.exr", "out.exr", "--drop", "location")
    found = OpenEXR.File("out.exr").header()
    assert not header.keys() & found.keys() and (found["owner"], found["aperture"]) == ("Ada", 2)


@pytest.mark.parametrize(
    "name",
    [
        "libavif/seine_sdr_gainmap_srgb.jpg",
        "libavif/seine_hdr_rec2020.avif",
        "libavif/paris_icc_exif_xmp.png",
        "libjxl-testdata/flower_small.cmyk.jpg",
    ],
)
def test_real_photographs(here, name):
    source = shared(f"images/{name}")
    render(source, "out.jpg", "--drop", "location", "--resize", 64)
    before, after = exiftool_tags(source), exiftool_tags("out.jpg")
    assert places(source) and not places("out.jpg") and after["IFD0:Model"] == before["IFD0:Model"]


def test_a_caption_that_names_the_place_stays_with_a_warning(here):
    tagged("in.jpg", "IPTC:City=Oslo", "XMP-dc:Description=Boats in Oslo", "XMP-iptcCore:CreatorCity=Bergen")
    assert "dc:description" in render("in.jpg", "out.jpg", "--drop", "location")
    found = exiftool_tags("out.jpg")
    assert (found["XMP-dc:Description"], found["XMP-iptcCore:CreatorCity"]) == ("Boats in Oslo", "Bergen")


@pytest.mark.parametrize(
    ("caption", "stays"),
    [
        *((text, False) for text in ("-33.8568, 151.2153", "48°51'29\"N 2°17'40\"E", "N 48° 51.486 E 002° 17.669")),
        *((text, False) for text in ("+48.8581+002.2945/", "geo:48.86,2.29", "48.86 N, 2.29 E")),
        *((text, True) for text in ("f/2.8, 1/250 s, 35.5 mm", "At 20° on 2020-01-02", "S1 E2")),
    ],
)
def test_coordinates_in_a_caption(here, caption, stays):
    said = render(tagged("in.jpg", f"XMP-dc:Description={caption}"), "out.jpg", "--drop", "location")
    assert ("XMP-dc:Description" in exiftool_tags("out.jpg")) == stays == ("dc:description" not in said)


GROUPS = {
    "location": {"XMP-photoshop:Country": "Norway"},
    "camera": {"IFD0:Model": "Box", "ExifIFD:SerialNumber": "A12", "XMP-aux:Lens": "Fifty"},
    "dates": {"ExifIFD:DateTimeOriginal": "2020:01:02 03:04:05", "IPTC:DateCreated": "2020:01:02"},
    "people": {"XMP-iptcExt:PersonInImage": "Grace", "XMP-mwg-rs:RegionName": "Grace"},
    "history": {"IFD0:Software": "Darkroom", "XMP-xmpMM:HistoryAction": "saved", "XMP-crs:WhiteBalance": "Auto"},
    "text": {"File:Comment": "Hello"},
}
ALL = {key: value for tags in GROUPS.values() for key, value in tags.items()}
ALL |= {"IFD0:Artist": "Ada", "ExifIFD:ISO": 200, "XMP-dc:Title": "Boats", "IPTC:Credit": "Studio"}


@pytest.mark.parametrize("group", [*GROUPS, "exif", "xmp", "iptc"])
def test_a_group_takes_its_own_and_nothing_else(here, group):
    render(tagged("in.jpg", *(f"{key}={value}" for key, value in ALL.items())), "out.jpg", "--drop", group)
    found = exiftool_tags("out.jpg")
    prefixes = {"exif": ("IFD0", "ExifIFD", "XMP-aux"), "xmp": "XMP", "iptc": "IPTC"}
    gone = GROUPS.get(group) or [key for key in ALL if key.startswith(prefixes[group])]
    assert {key: found[key] for key in ALL if key in found} == {key: ALL[key] for key in ALL if key not in gone}
    assert found["XMP-colorpipe:Version"] == 1


def test_photoshop_goes_and_its_iptc_stays(here):
    render(tagged("in.jpg", "Photoshop:URL=example.org", "IPTC:Credit=Studio"), "out.jpg", "--drop", "photoshop")
    found = exiftool_tags("out.jpg")
    assert "Photoshop:URL" not in found and found["IPTC:Credit"] == "Studio"


@pytest.mark.parametrize(("word", "fix"), [("gps", "location"), ("dates,locaton", "location"), ("all", "--strip")])
def test_a_wrong_group_is_refused(small, word, fix):
    assert fix in run("render", small, "--to", "srgb", "-o", "out.jpg", "--drop", word, status=2).stderr
