"""MaxCLL is the brightest channel (CTA-861.3)."""

import colour
import pytest
from PIL import Image
from support import exiftool_tags, info, read_pixels, run


@pytest.mark.parametrize("extension", ["png", "avif"])
@pytest.mark.parametrize(("profile", "eotf"), [("hdr-pq", "eotf_ST2084"), ("hdr-hlg", "eotf_BT2100_HLG")])
def test_a_warm_white_states_its_red_and_records_its_luminance(here, extension, profile, eotf):
    Image.new("RGB", (16, 16), "white").save("in.png")
    best = ["--quality", 100] if extension == "avif" else []
    run("render", "in.png", "--to", profile, "--set", "to.white=A", "--highlights", 0.2, *best, "-o", f"a.{extension}")
    light = getattr(colour.models, eotf)(read_pixels(here / f"a.{extension}")[0][0, 0] / 65535)
    luminance = light @ [0.2627, 0.6780, 0.0593]
    stated = next(float(tag.split()[1]) for tag in info(f"a.{extension}")["tags"] if tag.lower().startswith("clli"))
    assert stated == pytest.approx(light.max(), rel=0.005) and stated > 1.2 * luminance
    assert exiftool_tags(f"a.{extension}")["XMP-colorpipe:ContentPeak"] == pytest.approx(luminance, rel=0.01)
