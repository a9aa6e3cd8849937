"""The memory that a batch may use, with and without Linux's files."""

import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from colorpipe.utilities import machine


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 3e9),
        ({"meminfo": "MemTotal: 9000000 kB\nMemAvailable: 2000000 kB\n", "memory.max": "max\n"}, 2.048e9),
        ({"meminfo": "MemAvailable: 2000000 kB\n", "memory.max": "500000000\n"}, 5e8),
        ({"memory.max": "500000000\n"}, 5e8),
    ],
)
def test_usable_memory(tmp_path, monkeypatch, files, expected):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CGROUP", tmp_path)
    monkeypatch.setattr(machine, "_MEMINFO", tmp_path / "meminfo")
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=3e9))
    assert machine.usable_memory() == expected


def test_a_render_starts_without_psutil():
    script = "import sys, colorpipe.batch.run; assert not {'psutil', 'distributed'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
