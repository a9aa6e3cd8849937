"""colorpipe color, against colour-science."""

import csv
import io
import json
import os
import subprocess
import sys

import colour
import numpy as np
import pytest
from reference import D65, matrix, srgb_to_xyz
from support import COMMAND, run

pytestmark = pytest.mark.filterwarnings(
    "ignore::colour.utilities.ColourRuntimeWarning", "ignore::colour.utilities.ColourUsageWarning"
)
WHITE = 100 * colour.xy_to_XYZ(D65)
SAMPLE = np.array([57.06, 43.06, 31.96])
CHECKER = colour.SDS_COLOURCHECKERS["BabelColor Average"]


def records(*arguments):
    return json.loads(run("color", *arguments, "--json").stdout)


def values(record, keys="XYZ"):
    return [record[key] for key in keys]


def write(folder, text):
    (folder / "table.csv").write_text(text)
    return folder / "table.csv"


def spectra_table(folder, names, scale=1):
    rows = [["name", *(f"{nm:g}" for nm in CHECKER[names[0]].wavelengths)]]
    rows += [[name, *map(str, scale * CHECKER[name].values)] for name in names]
    return write(folder, "\n".join(map(",".join, rows)))


def lit(name, illuminant):
    return colour.sd_to_XYZ(CHECKER[name], illuminant=illuminant)


@pytest.mark.parametrize(
    "words",
    [["#ff8800"], ["#F80"], ["ff8800"], ["255,136,0"], [255, 136, 0], ["255, 136, 0"], ["15,8,0", "--code-max", 15]],
)
def test_spellings_of_code_values(words):
    (record,) = records(*words)
    assert values(record) == pytest.approx(100 * srgb_to_xyz(np.array([255, 136, 0]) / 255), abs=1e-3)


@pytest.mark.parametrize(
    "words", [["--lab", 50, -20, 30], ["--lab", "50,-20,30"], ["--lab", "50 -20 30"], ["--lab=50,-20,30"]]
)
def test_spellings_of_lab_keep_their_order(words):
    first, second, third = records(*words, "--xyz", *SAMPLE, "#000")
    assert values(first) == pytest.approx(100 * colour.Lab_to_XYZ([50, -20, 30], D65))
    assert values(second) == pytest.approx(SAMPLE)
    assert values(third) == [0, 0, 0]


def test_appearance_and_match():
    (record,) = records("--xyz", *SAMPLE, "--from", "office", "--to", "tv", "--gamut", "clip")
    seen = colour.XYZ_to_CIECAM16(SAMPLE, WHITE, 32, 20, discount_illuminant=True)
    assert values(record, "JChQMsH") == pytest.approx([getattr(seen, key) for key in "JChQMsH"], abs=0.01)
    assert "J_HK" not in record
    wanted = colour.CAM_Specification_CIECAM16(J=seen.J, C=seen.C, h=seen.h)
    xyz = colour.CIECAM16_to_XYZ(wanted, WHITE, 20, 20, colour.VIEWING_CONDITIONS_CIECAM16["Dim"], True)
    assert values(record["match"]) == pytest.approx(xyz, abs=0.01)
    assert values(record["match"]["shown"]) == pytest.approx(
        100 * matrix("sRGB") @ np.power(record["match"]["code"], 2.4)
    )


def test_whether_a_match_fits():
    red, grey = (record["match"] for record in records("#f00", "#808080", "--from", "display-p3", "--to", "srgb"))
    assert (red["fits"], grey["fits"], grey["hex"]) == (False, True, "#808080")
    assert values(red) == pytest.approx(100 * matrix("Display P3")[:, 0], abs=0.01)
    assert grey["code_values"] == pytest.approx([128] * 3, abs=0.01)


@pytest.mark.parametrize(
    ("model", "keys", "reference"),
    [
        ("hunt", "JChQMs", lambda: colour.XYZ_to_Hunt(SAMPLE, WHITE, WHITE / 5, 32, CCT_w=6504)),
        ("nayatani95", "ChQMs", lambda: colour.XYZ_to_Nayatani95(SAMPLE, WHITE, 20, 160 * np.pi, 1000)),
        ("llab", "JChMs", lambda: colour.XYZ_to_LLAB(SAMPLE, WHITE, 20, 160)),
        ("atd", "ChQ", lambda: colour.XYZ_to_ATD95(SAMPLE, WHITE, 160, 0, 50)),
    ],
)
def test_forward_only_models(model, keys, reference):
    record, _black = records("--xyz", *SAMPLE, "#000", "--from", "office", "--model", model)
    assert values(record, keys) == pytest.approx([getattr(reference(), key) for key in keys], abs=0.01)
    assert "ciecam16" in run("color", "#000", "--model", model, "--to", "tv", status=2).stderr


def test_helmholtz_kohlrausch():
    asked = ("--xyz", *SAMPLE, "--from", "office", "--hk")
    uv, white_uv = colour.xy_to_Luv_uv(colour.XYZ_to_xy([SAMPLE, WHITE]))
    for method in ("VAC", "VCC"):
        factor = colour.HelmholtzKohlrausch_effect_object_Nayatani1997(uv, white_uv, 32, method)
        assert records(*asked, "nayatani1997")[0][method] == pytest.approx(factor)
    seen = colour.XYZ_to_Hellwig2022(SAMPLE, WHITE, 32, 20, discount_illuminant=True)
    assert records(*asked, "hellwig2022")[0]["apparent_lightness"] == pytest.approx(seen.J_HK, abs=0.01)


def test_notations():
    (record,) = records("--xyz", *SAMPLE, "--notation", "cielab,cieluv", "--notation", "osa-ucs")
    assert values(record["cielab"], "Lab") == pytest.approx(colour.XYZ_to_Lab(SAMPLE / 100, D65))
    assert values(record["cieluv"], "Luv") == pytest.approx(colour.XYZ_to_Luv(SAMPLE / 100, D65))
    assert values(record["osa-ucs"], "Ljg") == pytest.approx(colour.XYZ_to_OSA_UCS(SAMPLE))


def test_munsell_is_adapted_and_may_have_no_answer():
    chip, white_c = (
        colour.xyY_to_XYZ(colour.munsell_colour_to_xyY("4.2YR 8.1/5.3")),
        colour.xy_to_XYZ([0.31006, 0.31616]),
    )
    xyz = 100 * colour.chromatic_adaptation(chip, white_c, WHITE / 100, transform="Bradford")
    result = run("color", "--xyz", *xyz, "--xyz", 20, 1, 100, "--notation", "munsell", "--json")
    assert [record["munsell"] for record in json.loads(result.stdout)] == ["4.2YR 8.1/5.3", None]
    assert "renotation" in result.stderr


@pytest.mark.parametrize(
    ("white", "scale", "illuminant"),
    [
        ("D50", 1, colour.SDS_ILLUMINANTS["D50"]),
        ("F2", 100, colour.SDS_ILLUMINANTS["FL2"]),
        ("3000K", 1, colour.sd_blackbody(3000)),
    ],
)
def test_spectra_are_lit_by_the_white(tmp_path, white, scale, illuminant):
    names = ["orange", "blue"]
    result = run("color", "--table", spectra_table(tmp_path, names, scale), "--set", f"from.white={white}", "--json")
    assert ("percent" in result.stderr) == (scale == 100)
    for name, record in zip(names, json.loads(result.stdout), strict=True):
        assert values(record) == pytest.approx(lit(name, illuminant), abs=0.1)


def test_metamerism(tmp_path):
    names, test = ["blue flower", "blue sky"], colour.SDS_ILLUMINANTS["A"]
    before, after = ([lit(name, light) / 100 for name in names] for light in (colour.SDS_ILLUMINANTS["D65"], test))
    index = colour.difference.XYZ_to_metamerism_index(
        after[1], after[0], before[1], before[0], method="CIE 1976", illuminant=np.array([0.44758, 0.40745])
    )
    found = records("--table", spectra_table(tmp_path, names), "--metamerism", "a")
    assert found[1]["metamerism"]["index"] == pytest.approx(index, abs=0.03)
    run("color", "--table", spectra_table(tmp_path, [*names, "red"]), "--metamerism", "A", status=2)


def test_cgats_columns_are_chosen_aloud(tmp_path):
    fields = "BEGIN_DATA_FORMAT\nSAMPLE_ID RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT"
    path = write(tmp_path, f"CGATS.17\n{fields}\nBEGIN_DATA\nA1 100 100 100 10 20 30\nEND_DATA\n")
    assert "xyz columns" in run("color", "--table", path).stderr
    assert values(records("--table", path)[0]) == pytest.approx([10, 20, 30])
    assert values(records("--table", path, "--columns", "rgb")[0]) == pytest.approx(WHITE)


def test_csv_keeps_columns_and_text(tmp_path):
    path = write(tmp_path, "@note,J,L,a,b\n=1+1,-x\x1b,50,-20,30\n")
    header, row = csv.reader(io.StringIO(run("color", "--table", path, "--to", "tv", "--csv").stdout))
    assert (header[0], row[:5]) == ("'@note", ["'=1+1", "'-x\\x1b", "50", "-20", "30"])
    assert len(set(header)) == len(header) and {"colorpipe_J", "match_code_values_R"} <= set(header)


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ([], "quotes"),
        (["300,0,0"], "--code-max"),
        ([0, -5, 0], "--code-max"),
        ([1, 2], "3 channels"),
        (["orange"], "not a colour"),
        (["--xyz", 1, 2, 3, 4, 5, 6], "three numbers"),
        (["--lab", "nan,0,0"], "outside"),
        (["#000", "--hk", "nayatani1997", "--to", "tv"], "hellwig2023"),
        (["#000", "--notation", "munsel"], "munsell"),
    ],
)
def test_wrong_calls(words, advice):
    message = run("color", *words, status=2).stderr
    assert advice in message and message.count("\n") == 1


def test_a_bad_table_names_the_line(tmp_path):
    message = run("color", "--table", write(tmp_path, "R,G,B\n1,2,3\n1,2,1023\n"), status=1).stderr
    assert "line 3" in message and "--code-max" in message


@pytest.mark.parametrize("no_color", ["", "1"])
def test_swatches_only_on_a_terminal(no_color):
    ours, theirs = pytest.importorskip("pty").openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
    subprocess.run([*COMMAND, "color", "#ff8000"], stdout=theirs, env=environment, check=True)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:
        assert (b"\x1b[48;2;255;128;0m" in terminal.read(4096)) == (not no_color)
    assert "\x1b" not in run("color", "#ff8000").stdout


def test_colour_science_loads_late_and_quietly():
    script = """
import sys
from colorpipe_cli.main import main
for words, absent in (["--help"], "numpy"), (["#f80"], "colour"), (["#f80", "--model", "hunt"], ""):
    main(["color", *words], standalone_mode=False)
    assert absent not in sys.modules
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_table_measured_under_another_white_gives_a_warning(here):
    (here / "t.ti3").write_text(
        'CTI3\nILLUMINANT "D50"\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\n'
        "BEGIN_DATA\n48 50 41\nEND_DATA\n"
    )
    assert "--from print" in run("color", "--table", "t.ti3").stderr
    assert not run("color", "--table", "t.ti3", "--from", "print").stderr


def test_thousands_points_in_code_values_are_refused(here):
    (here / "t.csv").write_text("R;G;B\n65.535;32.768;1.024\n")
    assert "line 2" in run("color", "--table", "t.csv", "--code-max", 65535, status=1).stderr
