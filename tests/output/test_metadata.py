"""What an output carries over from its input, judged by exiftool."""

from dataclasses import replace

import numpy as np
import pytest
from jpeg_parts import data_set, path, resource
from PIL import Image
from support import PHOTO, exiftool_tags, judge, read_pixels, run

from colorpipe import load_profile
from colorpipe.formats.metadata import xmp
from colorpipe.formats.picture import Metadata, Picture
from colorpipe.formats.registry import WRITABLE
from colorpipe.output.metadata import output_metadata


@pytest.mark.parametrize("extension", ["tif", "png", "jpg", "webp", "avif", "jxl"])
def test_metadata_is_kept_and_corrected_or_stripped(here, extension):
    Image.open(PHOTO).reduce(6).save("in.jpg", dpi=(300, 300))
    written = ["EXIF:Artist=Studio", "EXIF:Orientation#=6", "EXIF:ColorSpace#=1", "XMP:Title=Still <life>"]
    written += ["XMP-tiff:Orientation#=6", "XMP-photoshop:ICCProfileName=sRGB"]
    judge("exiftool", "-q", *(f"-{tag}" for tag in written), "in.jpg")
    run("render", "in.jpg", "--to", "display-p3", "-o", f"out.{extension}")
    found = exiftool_tags(f"out.{extension}")
    assert (found["IFD0:Artist"], found["XMP-dc:Title"], found["XMP-tiff:Orientation"]) == ("Studio", "Still <life>", 1)
    assert found.get("IFD0:Orientation", 1) == 1 and found["ExifIFD:ColorSpace"] == 0xFFFF
    assert "XMP-photoshop:ICCProfileName" not in found and found["XMP-colorpipe:Surround"] == "dim"
    assert read_pixels(here / f"out.{extension}")[0].shape == (120, 80, 3)
    run("render", "in.jpg", "--to", "display-p3", "--strip", "-o", f"bare.{extension}")
    assert not {"IFD0:Artist", "XMP-dc:Title"} & set(exiftool_tags(f"bare.{extension}"))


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


@pytest.mark.parametrize("extension", ["jpg", "tif"])
def test_iptc_without_an_xmp_equivalent_is_dropped_with_a_warning(here, extension):
    Image.new("RGB", (8, 8)).save(f"in.{extension}")
    judge("exiftool", "-q", "-IPTC:EditStatus=Draft", f"in.{extension}")
    assert "IPTC" in run("render", f"in.{extension}", "--to", "tv", "-o", "out.webp").stderr


@pytest.mark.parametrize("strip", [False, True])
@pytest.mark.parametrize("carries", [(), ("iptc", "text"), ("photoshop", "attributes")])
def test_what_a_format_does_not_carry_is_named(carries, strip):
    block = resource(2000, path((0, 0))) + resource(1028, data_set(7, b"Draft"))
    metadata = Metadata(photoshop=block, text={"Recipe": "Soup"}, attributes={"reel": ("string", b"A1")})
    picture, said = Picture("test", 1, 1, 3, "8", list, metadata=metadata), []
    entry = replace(WRITABLE["webp"], carries=carries)
    kept = output_metadata(picture, load_profile("srgb"), 80, entry, strip=strip, warn=said.append)
    for field, name in {"iptc": "IPTC", "photoshop": "path", "text": "Recipe", "attributes": "reel"}.items():
        assert bool(getattr(kept, field)) == (field in carries and not strip)
        assert any(name in line for line in said) == (field not in carries and not strip)


def test_the_old_colour_volume_is_not_carried(here):
    Image.new("RGB", (8, 8)).save("in.jpg")
    judge("exiftool", "-XMP-hdr:CCVMaxLuminanceNits=700", "in.jpg")
    run("render", "in.jpg", "--to", "srgb", "-o", "out.jpg")
    assert "XMP-hdr:CCVMaxLuminanceNits" in exiftool_tags("in.jpg").keys() - exiftool_tags("out.jpg").keys()
