"""The two promises: programs written for a release keep working, and what was stored with one still opens.

Each folder under releases/ was made by that commit, with capture.py.
"""

import json
from importlib import import_module
from pathlib import Path

import interface
import jsonschema
import numpy as np
import pytest
from support import ROOT, run

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())


# The release printed a plain gamma of 2.4 as bt1886, which is another curve where black is raised.
CORRECTED = {'"transfer": "bt1886"': '"transfer": 2.4', '".device.transfer: text"': '".device.transfer: number"'}


def kept(release, name):
    text = (release / f"{name}.json").read_text()
    for wrong, right in CORRECTED.items() if name in ("profiles", "json_keys") else ():
        text = text.replace(wrong, right)
    return json.loads(text)


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, monkeypatch):
    monkeypatch.chdir(request.param)
    return request.param


def assert_holds(now, then, path=""):
    """Everything that was there is there still; more keys may have come."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, f"{path}.{key}")
    elif isinstance(then, list):
        for one, other in zip(now, then, strict=True):
            assert_holds(one, other, path)
    else:
        assert now == (pytest.approx(then, rel=1e-6) if isinstance(then, float) else then), path


def test_every_flag_takes_what_it_took(release):
    now, then = interface.flags(), kept(release, "flags")
    for name, flag in then.items():
        assert set(now[name]["choices"]) >= set(flag["choices"]) or not now[name]["choices"], name
        assert now[name]["required"] <= flag["required"] and now[name]["multiple"] >= flag["multiple"], name
        assert [now[name][key] for key in ("nargs", "is_flag")] == [flag["nargs"], flag["is_flag"]], name
        assert flag["default"] is None or now[name]["default"] == flag["default"], name
    commands = {name.rpartition(" -")[0] for name in then}
    assert not [name for name in now.keys() - then if now[name]["required"] and name.rpartition(" -")[0] in commands]


def test_every_json_key_and_csv_column_is_still_printed(release, tmp_path):
    now = interface.json_keys(tmp_path)
    for line, keys in kept(release, "json_keys").items():
        assert not set(keys) - set(now[line]), line


def test_every_public_name_is_where_it_was_and_takes_what_it_took(release):
    now = interface.signatures()
    for name, then in kept(release, "signatures").items():
        if "module" in then:
            assert getattr(import_module(then["module"]), name) is getattr(import_module("colorpipe"), name)
        for key in ("bases", "fields"):
            assert set(then.get(key, ())) <= set(now[name].get(key, ())), name
        old, new = then.get("parameters", []), now[name].get("parameters", [])
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert new[: len(positional)] == positional and all(parameter in new for parameter in old), name
        assert all(parameter in old for parameter in new if parameter[2] == "required"), name


def test_stored_and_built_in_profiles_mean_what_they_meant(release):
    for name, then in kept(release, "profiles").items():
        assert_holds(json.loads(run("profile", "show", name, "--json").stdout), then, name)


def test_a_stored_report_fits_the_schema(release):
    jsonschema.validate(kept(release, "report"), json.loads((ROOT / "docs/report.schema.json").read_text()))


@pytest.mark.parametrize(
    ("folder", "name"),
    [(folder, name) for folder in RELEASES for name in kept(folder, "images")],
    ids=lambda x: Path(x).name,
)
def test_a_stored_image_gives_its_conditions_and_its_light(folder, name, tmp_path):
    now, then = interface.how_it_reads(folder / name, tmp_path), kept(folder, "images")[name]
    assert np.abs(np.subtract(now.pop("pq"), then.pop("pq"))).max() <= 128  # half an 8-bit step, for lossy decoders
    assert_holds(now, then)
