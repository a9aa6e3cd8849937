"""Tables as instruments and people write them give the colours that were meant, or a message with the cause."""

import json
import os
import subprocess

import colour
import numpy as np
import pytest
from reference import D65, srgb_to_xyz
from support import COMMAND, PRESS, run, shared

ORANGE = 100 * srgb_to_xyz(np.array([1, 0.4, 0]))  # #ff6600
LAB = [50, 30, -40]  # C* 50, h 306.8699
PURPLE = 100 * colour.Lab_to_XYZ(LAB, D65)
X, Y, Z = PURPLE
XY = "{:.7f},{:.7f}".format(*colour.XYZ_to_xy(PURPLE))
BANDS = range(400, 701, 10)


def cgats(keywords, fields, row):
    return f"CGATS.17\n{keywords}\nBEGIN_DATA_FORMAT\n{fields}\nEND_DATA_FORMAT\nBEGIN_DATA\n{row}\nEND_DATA\n"


@pytest.fixture
def color(here):
    def call(text, *options, status=0):
        (here / "t.csv").write_text(text, encoding="utf-8")
        return run("color", "--table", "t.csv", "--json", *options, status=status)

    return call


def first_xyz(result):
    return [json.loads(result.stdout)[0][axis] for axis in "XYZ"]


@pytest.mark.parametrize(
    "text",
    [
        "R,G,B\n100%,40 %,0\n",
        "R;G;B\n100,0%;40,0%;0,0%\n",
        "R%,G%,B%\n100,40,0\n",
        "Red (%),Green [%],% Blue\n100,40,0\n",
        "name,R,G,B\n,%,%,%\nx,100,40,0\n",
        "name R G B\n% % %\nx 100 40 0\n",
        "name,R,G,B\nUnits,percent,percent,percent\nx,100,40,0\n",
        "name,R,G,B\n,0-255,0-255,0-255\nx,255,102,0\n",
        "R (0-1),G (0-1),B (0-1)\n1,0.4,0\n",
        "R 16-bit,G 16-bit,B 16-bit\n65535,26214,0\n",
        "| R | G | B |\n|---|---|---|\n| 255 | 102 | 0 |\n",
        "name,hex\nx,#ff6600\nWeb,#000000\n",
        "Hex\nFF6600\n",
        "Hex codes\n\nHex Code;Name\n#F60;x\n",
        "name\tHTML\nx\t0xff6600\n",
        "Our palette\nName,Colour\nx,#ff6600\n",
        "#ff6600\n#000000\n",
        "Name,Colour\nx,#f60\n",
        "Orange,#ff6600\nBlack,#000000\n",
        "name,hex,R,G,B\nx,#ff6600,255,102,0\n",
    ],
)
def test_code_values(color, text):
    result = color(text)
    assert first_xyz(result) == pytest.approx(ORANGE, abs=1e-3) and not result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "Data Name,L*(D65),a*(D65),b*(D65),C*(D65),h(D65)\nx,50,30,-40,50,306.87\n",
        "L*(2°/F2),a*(2°/F2),b*(2°/F2),L*(2°/D65),a*(2°/D65),b*(2°/D65)\n1,2,3,50,30,-40\n",
        "L*(D65) SCI,a*(D65) SCI,b*(D65) SCI\n50,30,-40\n",
        "Batch Name,Ill/Obs,CIE L,CIE a,CIE b\nx,D65 2 Deg,50,30,-40\n",
        "Sample A, patch F2, 10/2/2024 at 10°C\nCIE-Lab-L\tCIE-Lab-a\tCIE-Lab-b\n50\t30\t-40\n",
        "Name,L,a,b\nUnit,1,1,1\nx,50,30,-40\n",
        "L,a,b\n0-100,-128..127,±128\n50,30,-40\n",
        "L,a,b\n-,-,-\n50,30,-40\n",
        "L*,C*,h°\n50,50,306.8699\n",
        "name,L,C,h\n,%,,deg\nx,50%,50,-53.1301\n",
        f"x,y,Y\n{XY},{Y}\n0,0,0\n",
        f"Y,x,y\n{Y},{XY}\n",
        f"x,y,z,Y\n{XY},0.5,{Y}\n",
        f"X,Y,Z\n%,%,%\n{X},{Y},{Z}\n",
        cgats("", "XYY_X XYY_Y XYY_CAPY", f"{XY.replace(',', ' ')} {Y}"),
        cgats("", "SAMPLE_NAME LAB_L LAB_C LAB_H", "deep purple\t50\t50\t306.8699"),
    ],
)
def test_measurements(color, text):
    result = color(text)
    assert first_xyz(result) == pytest.approx(PURPLE, abs=1e-3) and not result.stderr


@pytest.mark.parametrize("columns", [[], ["--columns", "lab"], ["--columns", "lch"]])
def test_a_nix_export_has_two_columns_of_lightness_and_white_at_one(color, columns):
    header = "Index;Color Name;Illuminant;Observer;L;a;b;L;c;h;X;Y;Z;sRGB R;sRGB G;sRGB B;HEX;Density C;Density Y"
    row = f'1;"Plum";D65;2;5.0e+1;30;-40;50;50;306.8699;{X / 100:e};{Y / 100:e};{Z / 100:e};1;2;3;#010203;0.1;0.2'
    result = color(f"sep=;\nExported From; Saved Library\n{header}\n{row}\n", *columns)
    assert first_xyz(result) == pytest.approx(PURPLE, abs=1e-3) and "warning" not in result.stderr
    assert json.loads(result.stdout)[0]["name"] == "Plum"


@pytest.mark.parametrize(
    "text",
    [
        ",".join(f"{nm}nm (%)" for nm in BANDS) + "\n" + ",".join("2" for _ in BANDS),
        ",".join(f"{nm}[nm]" for nm in BANDS) + "\n" + ",".join("2%" for _ in BANDS),
        "\n".join([",".join(map(str, BANDS)), ",".join("%R" for _ in BANDS), ",".join("2" for _ in BANDS)]),
        "380nm,390nm," + ",".join(f"R{nm} nm" for nm in BANDS) + "\n-----,," + ",".join("0.02" for _ in BANDS),
        "[BATCH_DATA 0]\nSTD_NAME=s,\nBAT_NAME=b,\nBAT_REFLPOINTS=31,\nBAT_REFLINTERVAL=10,\nBAT_REFLLOW=400,\n"
        f"BAT_R={'2.0,' * 20}\n{'2.0,' * 11}\n",
    ],
)
def test_a_dark_spectrum_in_percent(color, text):
    assert first_xyz(color(text)) == pytest.approx(2 * colour.xy_to_XYZ(D65))


@pytest.mark.parametrize(
    "text",
    [
        "L*(D65),a*(D65),b*(D65)\n50,30,-40\n",
        "L_D65,a_D65,b_D65\n50,30,-40\n",
        "L,a,b\nD65/2°,D65/2°,D65/2°\n50,30,-40\n",
        "Illuminant: D65\nL,a,b\n50,30,-40\n",
        "Illuminant,D65\nObserver,2\nL,a,b\n50,30,-40\n",
        "# CIELAB, D65/2°\nL,a,b\n50,30,-40\n",
        "Illuminant,L,a,b\nD65,50,30,-40\n",
        cgats('WEIGHTING_FUNCTION "ILLUMINANT, D65"\nWEIGHTING_FUNCTION "OBSERVER, 2 degree"', "L A B", "50 30 -40"),
        cgats('MEASUREMENT_SOURCE "Illumination=D65 ObserverAngle=2° Filter=D50"', "L A B", "50 30 -40"),
        cgats('ILLUMINANT "D65/2"', "L A B", "50 30 -40"),
    ],
)
def test_another_white_is_named_with_the_setting_that_takes_it(color, text):
    assert "--set from.white=D65" in color(text, "--from", "print").stderr
    result = color(text, "--from", "print", "--set", "from.white=D65")
    assert first_xyz(result) == pytest.approx(PURPLE, abs=1e-3) and not result.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("L*(10°/D65),a*(10°/D65),b*(10°/D65)\n50,0,0\n", "10° observer"),
        ("D65/10\nL,a,b\n50,0,0\n", "10° observer"),
        ("Observer,L,a,b\n10,50,0,0\n", "10° observer"),
        (cgats('OBSERVER "1964_10"', "L A B", "50 0 0"), "10° observer"),
        ("L*(C),a*(C),b*(C)\n50,0,0\n", "under C,"),
        ("Ill/Obs,L,a,b\nD65/2,50,0,0\nF02/2,50,0,0\n", "D65 and F2"),
        ("L* A/2,a* A/2,b* A/2\n50,0,0\n", "under A,"),
        ("Illuminant: 5000 K\nL,a,b\n50,0,0\n", "from.white=5000K"),
        ("White point,L,a,b\nD50,50,0,0\n", "under D50"),
        ("All in percent\nR,G,B\n100,40,0\n", "--code-max"),
        ("x,y,Lv\n0.3,0.3,50\n", "from.luminance=100"),
        (cgats("", "RGB_R RGB_G RGB_B", "255 102 0"), "0 to 255"),
    ],
)
def test_what_is_assumed_is_said(color, text, words):
    assert words in color(text).stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("R,G,B\n100%,40,0\n", "line 2, column G: '40' has no %"),
        ("R%,G%,B%\n255,0,0\n", "line 2: 255% is more"),
        ("L,a,b\n50,10%,0\n", "column a: '10%' is not a number"),
        ("name,R,G,B\nx,-,-,-\ny,1,2,3\n", "line 2, column R"),
        ("name,hex\nx,#ff6600\ny,80\n", "line 3, column hex: '80' is not a hex colour"),
        ("name,hex\nx,#ff660080\n", "not a hex colour"),
        ("name,hex\nx,orange\n", "not a hex colour"),
        ("name,colour\nx,n/a\ny,#ff6600\n", "line 2, column colour"),
        ("400 (Abs),550 (Abs),700 (Abs)\n1,1,1\n", "as reflectance"),
        ("x,y,Y\n31,33,50\n", "chromaticities"),
        ("L,C,H\n0.7,0.15,40\n", "OKLCH"),
        ("L (Hunter),a (Hunter),b (Hunter)\n50,0,0\n", "no colour columns"),
        ('<?xml version="1.0"?>\n<cc:CxF/>', "CxF"),
    ],
)
def test_refusals(color, text, words):
    assert words in color(text, status=1).stderr


def test_inks_are_percent(color):
    press = ["--from", shared(PRESS)]
    red = first_xyz(run("color", "0,255,255,0", *press, "--json"))
    for text in ("C,M,Y,K\n0,100,100,0\n", "C,M,Y,K\n0,100%,100,0\n", "C (0-1),M (0-1),Y (0-1),K (0-1)\n0,1,1,0\n"):
        assert first_xyz(color(text, *press)) == red
    assert first_xyz(color("C,M,Y,K\n0,255,255,0\n", *press, "--code-max", 255)) == red
    for words in (["0%,100%,100%,0%"], ["0", "100%", "100%", "0"], ["0,100,100,0", "--code-max", 100]):
        assert first_xyz(run("color", *words, *press, "--json")) == red
    assert first_xyz(color("C,M,Y,K\n0,255,255,0\n", *press)) == red
    assert "--code-max" in color("C,M,Y,K\n0,1,0.5,0\n", *press, status=1).stderr
    assert "--code-max 100" in run("color", "0,100,100,0", *press).stderr


def test_percent_leaves_the_scale_of_the_output(color):
    (record,) = json.loads(color("R,G,B\n100%,40%,0%\n", "--to", "srgb").stdout)
    assert record["match"]["code_values"] == pytest.approx([255, 102, 0])


def test_a_long_table_is_printed_whole_or_not_at_all(color):
    text = "name,R,G,B\n" + "x,1,2,3\n" * 2000
    printed = color(text + "a much longer name,4,5,6\n", "--to", "tv").stdout
    assert printed == json.dumps(json.loads(printed), indent=2) + "\n" and len(json.loads(printed)) == 2001
    assert len(set(map(len, run("color", "--table", "t.csv").stdout.splitlines()))) == 1
    assert run("color", "--table", "t.csv", "--csv").stdout.splitlines()[2001].startswith("a much longer name,4,5,6,")
    assert not color(text + "x,1,2,300\n", status=1).stdout
    color(text + "紅,1,2,3\n")
    call = [*COMMAND, "color", "--table", "t.csv", "--csv"]
    narrow = subprocess.run(call, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert (narrow.returncode, narrow.stdout) == (1, b"") and b"PYTHONIOENCODING" in narrow.stderr
