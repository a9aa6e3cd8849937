"""People read inks in percent; programs get the scale that they ask for."""

import json

import pytest
from support import COATED, run, shared


@pytest.mark.parametrize("scale", [[], ["--code-max", 65535]])
def test_printed_inks_can_be_typed_back(scale):
    press = shared(COATED)
    route = ["--from", press, "--to", press, *scale]
    assert run("color", "40%,0%,12.5%,100%", *route).stdout.split()[-2] == "40%,0%,12.5%,100%"


def test_json_keeps_its_scale():
    press = shared(COATED)
    arguments = ["color", "102,0,51,255", "--from", press, "--to", press]
    assert "40%,0%,20%,100%" in run(*arguments).stdout
    assert json.loads(run(*arguments, "--json").stdout)[0]["match"]["code_values"] == pytest.approx([102, 0, 51, 255])
