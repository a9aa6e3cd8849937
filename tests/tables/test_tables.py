"""Tables as people save them give the clean file's numbers, or a message with the line and the cause."""

import contextlib
import io
import runpy
import sys
from pathlib import Path

import pytest
from mutating import mutations
from support import ROOT, shared

from colorpipe.errors import ColorpipeError, FileError
from colorpipe.tables import MAX_TABLE_BYTES, read_table

CLEAN = "Name,X,Y,Z\nskin,11.5,10.125,5\nsky,16.75,18,25.5\n"
NUMBERS = [[11.5, 10.125, 5], [16.75, 18, 25.5]]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
CGATS = """CGATS.17
Descriptor "two # patches"  # a comment
BEGIN_DATA_FORMAT
SAMPLE_NAME XYZ_X
XYZ_Y XYZ_Z
END_DATA_FORMAT
NUMBER_OF_SETS 2
BEGIN_DATA
"dark skin" 11.5 10.125 5
# between rows
sky\t16.75 18 25.5
END_DATA
"""


@pytest.fixture
def table(tmp_path):
    def read(content):
        path = tmp_path / "table.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.lower(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("Y", "Y (cd/m2)"),
        CLEAN.replace("skin", '"skin, ""dark""\nand dry"'),
        CLEAN.replace("11.5", '"11,5"')
        .replace("10.125", '"10,125"')
        .replace("16.75", '"16,75"')
        .replace("25.5", "255e-1"),
        "Chart, measured; today\n\n" + CLEAN,
        "Values of X, Y, Z\n" + CLEAN,
        "# it's 5\" wide\n" + CLEAN + "# end\n",
        "".join(f",{line},,\n,,,,,,\n" for line in CLEAN.splitlines()),
        CLEAN + "Total,28.25,28.125,30.5\n",
        GERMAN,
        "sep=;\n" + GERMAN,
        CGATS,
        CGATS.replace(".", ","),
        CGATS + CGATS.replace("11.5", "99"),
    ],
)
def test_variants_give_the_same_numbers(table, content):
    read = table(content)
    assert read.numbers(read.find("xyz")).tolist() == NUMBERS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("X,Y,Z\n", "no rows"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        ("X,Y,Z\n1,2,3\n\n1,2\n", "line 4: has 2 cells"),
        ("X,Y,Z\n1,5,2,3\n", "line 2: has 4 cells.*decimal points"),
        ("X,Y,Z,\n1,5,2,3\n", "line 2: has 4 cells"),
        ("X,Y,Z\n1,,3\n", "line 2, column Y: is empty"),
        ("X,Y,Z\n1,2,NaN\n", "line 2, column Z: 'NaN' is not a number"),
        ("X,Y,Z\n1,2,1e999\n", "too large"),
        ('X,Y,Z\n"1,234",2.5,3\n', "line 2, column X: '1,234' is ambiguous"),
        ("X;Y;Z\n1,234;2;3\n", "ambiguous"),
        ("X;Y;Z\n1.234;2,5;3\n", "ambiguous"),
        ("X;Y;Z\n1.234,5;2;3\n", "ambiguous"),
        ("X,Y,Z,XYZ_Y\n1,2,3,4\n", "column 2 .* and column 4 .* are both Y"),
        ('X,Y,Z,Name\n1,2,3,"a\n4,5,6,b\n', "line 2: a quotation mark"),
        (CGATS.replace("SETS 2", "SETS 3"), "NUMBER_OF_SETS is 3, but 2 rows"),
        (CGATS.removesuffix("END_DATA\n"), "cut short"),
        (CGATS.replace('"dark skin"', "dark skin"), "line 9: has 5 values"),
    ],
)
def test_refusals_name_the_cause(table, content, message):
    with pytest.raises(FileError, match=f"table.txt: .*{message}"):
        read = table(content)
        read.numbers(read.find("xyz"))


@pytest.mark.parametrize(
    ("header", "found"),
    [
        ("r,g,b,l,a,b", {"rgb": [0, 1, 2], "lab": [3, 4, 5]}),
        ("L,A,B,R,G,B", {"rgb": [3, 4, 5], "lab": [0, 1, 2]}),
        ("Blue,Green,Red,L*,a*,b*", {"rgb": [2, 1, 0], "lab": [3, 4, 5]}),
        ("R,G,B,L,a", {"rgb": [0, 1, 2]}),
        ("C,M,Y,K,X,Y,Z", {"cmyk": [0, 1, 2, 3], "xyz": [4, 5, 6]}),
        ("X,Y,Z,x,y", {"xyz": [0, 1, 2]}),
        ("id,Grey", {"gray": [1]}),
    ],
)
def test_columns_are_told_apart(table, header, found):
    read = table(f"{header}\n" + ",".join("1" for _ in header.split(",")))
    kinds = ("rgb", "xyz", "lab", "cmyk", "gray")
    assert {kind: read.find(kind) for kind in kinds if read.find(kind)} == found


@pytest.mark.parametrize("form", ["{}", "{}nm", "{} nm", "nm{}", "SPEC_{}", "SPECTRAL_NM{}", "R{}"])
def test_spectral_headings(table, form):
    read = table("Leaves\nname," + ",".join(map(form.format, (400, 410, 420, 430))) + "\nleaf,.1,.2,.3,.4\n")
    assert read.spectral() == ([1, 2, 3, 4], [400, 410, 420, 430])


def test_cgats_keywords_names_and_lines(table):
    read = table(CGATS)
    assert read.is_cgats and read.keywords["DESCRIPTOR"] == "two # patches"
    assert (read.rows[0][0], read.line_of(1)) == ("dark skin", 11)


def test_data_are_not_taken_for_wavelengths(table):
    assert table("R,G,B,X,Y,Z\n300,400,500,600,7,8\n").find("rgb") == [0, 1, 2]


def test_a_hex_colour_is_no_comment(table):
    assert table("hex,R,G,B\n#ff0000,255,0,0\n").rows == [["#ff0000", "255", "0", "0"]]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GERMAN.encode())))
    assert read_table(Path("-")).numbers([1, 2, 3]).tolist() == NUMBERS


def test_huge_and_missing_files(tmp_path):
    with pytest.raises(FileError, match="No such file"):
        read_table(tmp_path / "huge.csv")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_TABLE_BYTES + 1)
    with pytest.raises(FileError, match="limit of 50 MB"):
        read_table(tmp_path / "huge.csv")


def test_an_instruments_file():
    read = read_table(shared("icc/argyll-cmyk-proof/chemical_proof.ti3"))
    assert read.numbers(read.find("cmyk")).shape == (2376, 4)
    assert read.spectral()[1] == list(range(380, 731, 10))


@pytest.mark.parametrize("count", [999, 1000, 1001, 2500])
def test_many_rows_with_an_empty_column_and_a_total(table, count):
    read = table("R,,G,B,name\n" + "".join(f"{row},,1,2,é\n" for row in range(count)) + "9,,9,9,Total\n")
    assert read.numbers([0])[:, 0].tolist() == list(range(count))
    assert read.rows[-1] == [str(count - 1), "1", "2", "é"]


def test_damaged_tables_are_read_or_refused():
    parser = runpy.run_path(str(ROOT / "tests/seeds/tables.py"))
    for seed in parser["seeds"]():
        for changed in mutations(seed, 15):
            with contextlib.suppress(ColorpipeError):
                parser["read"](changed)
