"""What a program can depend on: flags, JSON keys and signatures. It uses only the command and the public names."""

import dataclasses
import inspect
import json
from pathlib import Path

import click
import tifffile
from colorpipe_cli.main import main
from support import run

import colorpipe

# Run in a release's folder of fixtures. {out} is a scratch folder.
JSON_CALLS = [
    "info --json sdr.png hdr.avif missing.png",
    "diff sdr.png sdr.jpg --json --max 100",
    "diff . . --json --metric de2000",
    "color 200,100,50 --to print --model hellwig --hk hellwig2023 --notation munsell,osa-ucs,cielab,cieluv --json",
    "color 200,100,50 --hk nayatani1997 --model hunt --json",
    "color --table spectra.csv --metamerism A --json",
    "profile list --json",
    "profile show room.yaml --json",
    "profile show fitted.yaml --json",
    "profile fit display.csv -o {out}/fitted.yaml --icc {out}/fitted.icc --json",
]
REPORT_CALL = "render sdr.png missing.png --to tv -o {out}/ --max-out-of-gamut 90 --report {out}/report.json"
CSV_CALL = "color --table display.csv --columns rgb --to print --notation cielab --csv"


def call(line, out):
    return run(*(word.format(out=out) for word in line.split()), status=int("missing" in line)).stdout


def flags(command=main, path="colorpipe"):
    found = {}
    for number, parameter in enumerate(command.params):
        info = parameter.to_info_dict()
        for name in parameter.opts if isinstance(parameter, click.Option) else [f"argument {number}"]:
            found[f"{path} {name}"] = {
                **{key: info.get(key) for key in ("nargs", "multiple", "is_flag", "required")},
                "default": json.loads(json.dumps(info["default"], default=lambda unset: None)),
                "choices": sorted(info["type"].get("choices", ())),
            }
    for name, subcommand in getattr(command, "commands", {}).items():
        found |= flags(subcommand, f"{path} {name}")
    return found


def key_paths(value, path=""):
    """Each key with the kind of its value, such as 'files[].summary.failed: number'."""
    if isinstance(value, dict):
        return {line for key, part in value.items() for line in key_paths(part, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}: list"} | {line for part in value for line in key_paths(part, f"{path}[]")}
    return {f"{path}: {({bool: 'boolean', str: 'text', type(None): 'null'}).get(type(value), 'number')}"}


def json_keys(out):
    keys = {line: sorted(key_paths(json.loads(call(line, out)))) for line in JSON_CALLS}
    call(REPORT_CALL, out)
    keys[REPORT_CALL] = sorted(key_paths(json.loads(Path(out, "report.json").read_text())))
    keys[CSV_CALL] = call(CSV_CALL, out).splitlines()[0].split(",")
    return keys


def parameters(function):
    def default(parameter):
        return "required" if parameter.default is parameter.empty else repr(parameter.default)

    return [[each.name, each.kind.name, default(each)] for each in inspect.signature(function).parameters.values()]


def signatures():
    found = {}
    for name in colorpipe.__all__:
        value = getattr(colorpipe, name)
        found[name] = {"module": value.__module__}
        if inspect.isclass(value) and issubclass(value, Exception):
            found[name]["bases"] = [base.__name__ for base in value.__mro__]
            continue
        found[name]["parameters"] = parameters(value)
        if dataclasses.is_dataclass(value):
            found[name]["fields"] = [field.name for field in dataclasses.fields(value)]
        for method, function in vars(value).items() if inspect.isclass(value) else ():
            if inspect.isfunction(function) and (method == "__call__" or not method.startswith("_")):
                found[f"{name}.{method}"] = {"parameters": parameters(function)}
    return found


def how_it_reads(name, out):
    """What the file says, and the light of its four patches, as 16-bit PQ codes."""
    found = json.loads(run("info", "--json", name).stdout)[0]
    run("render", name, "--to", "hdr-pq", "--gamut", "none", "--tone", "none", "--depth", 16, "-o", f"{out}/pq.tif")
    kept = {key: found[key] for key in ("conditions_from", "content_peak", "profile")}
    return kept | {"pq": tifffile.imread(f"{out}/pq.tif")[4, 4::8].tolist()}
