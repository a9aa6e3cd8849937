"""Metadata in pixels after --resize, judged by exiftool and OpenEXR."""

import numpy as np
import OpenEXR
import pytest
from PIL import Image
from support import exiftool_tags, judge, run


def resized(*tags, extension="jpg"):
    """The tags of a picture of 80 x 40 at a quarter of its size."""
    Image.new("RGB", (80, 40)).save("in.jpg", dpi=(300, 300))
    judge("exiftool", "-n", *(f"-{tag}" for tag in tags), "in.jpg")
    run("render", "in.jpg", "--to", "srgb", "--resize", 20, "-o", f"out.{extension}")
    return exiftool_tags(f"out.{extension}")


@pytest.mark.parametrize("extension", ["tif", "png", "jpg", "webp", "avif", "jxl"])
def test_exif(here, extension):
    tags = "ExifImageWidth=80", "ExifImageHeight=40", "SubjectArea=21 9 16 8", "FocalPlaneXResolution=4000"
    found = resized(*(f"EXIF:{tag}" for tag in tags), "XMP-exif:ExifImageWidth=80", extension=extension)
    assert (found["ExifIFD:SubjectArea"], found["ExifIFD:FocalPlaneXResolution"]) == ("5 2 4 2", 1000)
    assert (found.get("ExifIFD:ExifImageWidth", 20), found.get("ExifIFD:ExifImageHeight", 10)) == (20, 10)
    assert "XMP-exif:ExifImageWidth" not in found and found["IFD0:XResolution"] == 300


def test_a_turned_picture(here):
    found = resized("EXIF:Orientation=6", "EXIF:SubjectArea=21 9 16 8")  # upright, the centre is at 39 - 9, 21
    assert (found["ExifIFD:ExifImageWidth"], found["ExifIFD:ExifImageHeight"]) == (10, 20)
    assert found["ExifIFD:SubjectArea"] == "7 5 2 4"


def test_panoramas_and_face_regions(here):
    panorama = {"CroppedAreaImageWidthPixels": 80, "FullPanoWidthPixels": 160, "CroppedAreaTopPixels": 12}
    face = "{Area={X=0.5,Y=0.25,W=0.1,H=0.1,Unit=normalized},Type=Face}"
    found = resized(
        *(f"XMP-GPano:{name}={value}" for name, value in panorama.items()),
        f"RegionInfo={{AppliedToDimensions={{W=80,H=40,Unit=pixel}},RegionList=[{face}]}}",
    )
    assert [found[f"XMP-GPano:{name}"] for name in panorama] == [20, 40, 3]
    names = "AppliedToDimensionsW", "AppliedToDimensionsH", "AreaX", "AreaY"
    assert [found[f"XMP-mwg-rs:Region{name}"] for name in names] == [20, 10, 0.5, 0.25]


@pytest.mark.parametrize("options", [[], ["--strip"]])
def test_exr_windows(here, options):
    def box(*corners):
        return tuple(np.array(corners, np.int32).reshape(2, 2))

    header = {"dataWindow": box(-8, 4, 71, 43), "displayWindow": box(0, 0, 63, 47)}
    OpenEXR.File(header, {"RGB": np.ones((40, 80, 3), "f")}).write("in.exr")
    run("render", "in.exr", "--to", "srgb", "--resize", 16, "-o", "out.exr", *options)
    found = OpenEXR.File("out.exr").header()
    assert np.ravel(found["dataWindow"]).tolist() == [-2, 1, 17, 10]
    assert np.ravel(found["displayWindow"]).tolist() == [0, 0, 15, 11]
