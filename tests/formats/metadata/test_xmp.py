"""XMP with faults, read back with ElementTree."""

from xml.etree import ElementTree

import pytest
from jpeg_parts import packet

from colorpipe.formats.metadata import xmp

PHOTOSHOP = "http://ns.adobe.com/photoshop/1.0/"
CREDIT = packet('photoshop:Credit="東京 ©"')
TEXT = CREDIT.decode()


def values(data, **options):
    found = {}
    for element in ElementTree.fromstring(xmp.corrected(data, **options)).iter():
        found |= element.attrib | {element.tag: element.text}
    return {name.partition("}")[2]: value for name, value in found.items()}


@pytest.mark.parametrize(
    "data",
    [
        CREDIT + b'<?xpacket end="w"?>pmeta> \0\xff <?xpacket end="w"?>',
        b"\0\1left over" + CREDIT,
        b'\n<?xpacket begin=""?><?xml version="1.0"?>' + CREDIT,
        *(TEXT.encode(name) for name in ("utf-16", "utf-16-be", "utf-32", "utf-32-be")),
        TEXT.encode("utf-16-le").rstrip(b"\0"),
        ("\ufeff" + TEXT).encode("utf-16-be"),
        CREDIT.replace("©".encode(), b"\xa9"),
        CREDIT.replace("©".encode(), b"&copy;\0&#1;"),
        CREDIT.replace(b"xmlns:photoshop", b"xmlns:other"),
        CREDIT.replace(b'rdf:about=""', b'rdf:about="" rdf:about=""'),
        CREDIT[:-5],
    ],
    ids=range(14),
)
def test_small_faults_cost_nothing(data):
    lost = []
    assert values(data, lost=lost)["Credit"] == "東京 ©" and not lost
    assert xmp.properties(xmp.corrected(data), PHOTOSHOP) == {"Credit": ["東京 ©"]}


def test_characters_that_were_not_escaped():
    found = values(packet('photoshop:Credit="A & B <c>"', "<photoshop:City>1 < 2</photoshop:City>"))
    assert (found["Credit"], found["City"]) == ("A & B <c>", "1 < 2")


def test_a_line_break_in_an_attribute_stays():
    assert values(packet('photoshop:Credit="A&#xA;B"'))["Credit"] == "A\nB"


@pytest.mark.parametrize("bad", ["<photoshop:City>Oslo</photoshop:Cty>", "<photoshop:City><rdf:Bag></photoshop:City>"])
def test_a_bad_property_costs_itself_alone(bad):
    lost = []
    found = values(packet('photoshop:Credit="A"', bad + "<photoshop:State>B</photoshop:State>"), lost=lost)
    assert (found["Credit"], found["State"], lost) == ("A", "B", ["photoshop:City"])


def test_a_packet_that_is_cut_keeps_its_start():
    lost, data = [], packet('photoshop:Credit="A"', "<photoshop:City>Oslo</photoshop:City>")
    assert values(data[: data.index(b"slo")], lost=lost)["Credit"] == "A" and "photoshop:City" in lost


def test_a_face_turns_with_the_picture():
    area = (
        '<r:Regions xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/" rdf:parseType="Resource">'
        '<r:Area xmlns:a="http://ns.adobe.com/xmp/sType/Area#" a:x="0.875" a:y="0.25" a:w="0.1" a:h="0.2"/></r:Regions>'
    )
    found = values(packet("", area), orientation=6)  # a quarter turn clockwise takes the top right to the bottom right
    assert [found[name] for name in "xywh"] == ["0.75", "0.875", "0.2", "0.1"]
