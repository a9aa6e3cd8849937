"""Fuzz one parser with atheris (pip install atheris): python tests/fuzz.py PARSER -max_total_time=180

Each module in tests/seeds/ is a parser: `seeds()` gives small valid inputs, and `read(data)` or `repair(data)` may say
how to read one or to mend its checksums. Any error but a clean refusal, any crash, and ten seconds on one
input is a fault.
"""

import contextlib
import pkgutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parent / "helpers"))

with atheris.instrument_imports(include=["colorpipe"]):
    import colorpipe

    for found in pkgutil.walk_packages(colorpipe.__path__, "colorpipe."):
        import_module(found.name)

if __name__ == "__main__":
    from mutating import read_as_image

    parser = import_module(f"seeds.{sys.argv.pop(1)}")

    def read(data):
        with contextlib.suppress(colorpipe.ColorpipeError):
            getattr(parser, "read", read_as_image)(getattr(parser, "repair", bytes)(data))

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(parser.seeds()):
            Path(corpus, str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, "-timeout=10", "-max_len=16000", corpus], read)
        atheris.Fuzz()
