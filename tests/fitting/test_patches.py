"""Measurements as instruments and people write them give the same patches."""

import itertools

import colour
import numpy as np
import pytest
from reference import D65, srgb_to_xyz

from colorpipe.errors import FileError
from colorpipe.fitting import read_patches

CODE = np.array(list(itertools.product([0, 0.2, 0.6, 1], repeat=3)))
XYZ = np.array([srgb_to_xyz(code) for code in CODE])
LAB = colour.XYZ_to_Lab(XYZ, D65)
CODES = {
    "bytes": [",".join(f"{255 * value:.0f}" for value in code) for code in CODE],
    "percent": [",".join(f"{100 * value:.0f}" for value in code) for code in CODE],
    "signs": [",".join(f"{value:.0%}" for value in code) for code in CODE],
    "hex": ["#" + "".join(f"{round(255 * value):02x}" for value in code) for code in CODE],
}


@pytest.fixture
def patches(tmp_path):
    def read(head, codes, colours, **keywords):
        rows = (",".join([code, *map(str, colour)]) for code, colour in zip(CODES[codes], colours, strict=True))
        (tmp_path / "m.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
        return read_patches(tmp_path / "m.csv", **keywords)

    return read


@pytest.mark.parametrize("kind", ["display", "camera"])
@pytest.mark.parametrize(
    ("head", "codes", "colours"),
    [
        ("R,G,B,X,Y,Z", "signs", 100 * XYZ),
        ("R %,G %,B %,X,Y,Z", "percent", 100 * XYZ),
        ("R,G,B,X,Y,Z\n%,%,%,,,", "percent", 100 * XYZ),
        ("hex,x,y,Y", "hex", colour.XYZ_to_xyY(100 * XYZ)),
        ("R,G,B,L*(D65),a*(D65),b*(D65)", "bytes", LAB),
        ("Illuminant: D65\nR,G,B,L*,C*,h", "bytes", colour.Lab_to_LCHab(LAB)),
        ("R,G,B,L*(A),a*(A),b*(A),L*(D50),a*(D50),b*(D50)", "bytes", None),
    ],
)
def test_the_same_patches(patches, head, codes, colours, kind):
    if colours is None:
        colours = np.hstack([LAB, colour.XYZ_to_Lab(XYZ, [0.3457, 0.3585])])
    read = patches(head, codes, colours, kind=kind)
    np.testing.assert_allclose(read.code.T, CODE)
    np.testing.assert_allclose(read.xyz.T, XYZ, atol=1e-4)


def test_a_charts_white_is_the_stated_one_unless_given(patches):
    table = "2°/D65\nR,G,B,X,Y,Z", "bytes", 100 * XYZ
    assert patches(*table, kind="camera").chart_white == pytest.approx(D65)
    assert patches(*table, kind="camera", white="E").chart_white == pytest.approx((1 / 3, 1 / 3))
    with pytest.raises(FileError, match=r"D65 and D50.*--white"):
        patches("From D65 to D50\nR,G,B,L,a,b", "bytes", LAB, kind="camera")


def test_a_white_of_100_is_a_luminance_if_its_unit_says_so(patches):
    assert patches("R,G,B,X,Y,Z", "bytes", 100 * XYZ).unit is None
    assert patches("R,G,B,X,Y,Z\n,,,cd/m²,cd/m²,cd/m²", "bytes", 100 * XYZ).unit == pytest.approx(100, abs=0.01)


def test_the_other_observer_is_named(patches, caplog):
    patches("R,G,B,L*(D65/10°),a*(D65/10°),b*(D65/10°)", "bytes", LAB)
    assert "10° observer" in caplog.text
