"""A Dask cluster of our own, on loopback ports that its processes pick. Its scheduler cannot import colorpipe."""

import json
import os
import pickle
import shutil
import subprocess
import sys
import time
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from support import COMMAND, ROOT, run

from colorpipe.batch.parcel import call_for, renderer
from colorpipe.batch.tasks import Task

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
DASK = "import sys\n{}\nfrom dask.__main__ import main; main()"
NO_COLORPIPE = """
class Absent:
    def find_spec(name, *_):
        if name.startswith("colorpipe"):
            raise ModuleNotFoundError(f"No module named {name!r}")
sys.meta_path.insert(0, Absent)"""
TO_TV = ["render", "in", "--to", "tv"]
FILES = 8


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def outputs(folder="out"):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.png")}


class Cluster:
    def __init__(self, folder):
        self.folder, self.started = folder, []
        contact = folder / "scheduler.json"
        self.scheduler = self._dask(NO_COLORPIPE, "scheduler", "--port", "0", "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def _dask(self, prelude, *arguments):
        log = self.folder / f"{len(self.started)}.log"
        with log.open("w") as file:
            command = [sys.executable, "-c", DASK.format(prelude), *arguments, *LOOPBACK]
            environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
            self.started.append(subprocess.Popen(command, cwd=self.folder, env=environment, stdout=file, stderr=file))
        self.started[-1].log = log
        return self.started[-1]

    def worker(self, prelude="pass"):
        worker = self._dask(prelude, "worker", self.address, "--no-nanny", "--nthreads", "1")
        wait_for(lambda: "Registered to" in worker.log.read_text())
        return worker

    def render(self, *options):
        command = [*COMMAND, *TO_TV, "-o", "out/", "--cluster", self.address, *map(str, options)]
        self.started.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        return self.started[-1]

    def held_midway(self, *options):
        """A render and its one worker, which finishes three files and then waits for ever to read the fourth."""
        Path("in/3.png").rename("held.png")
        os.mkfifo("in/3.png")
        worker, render = self.worker(), self.render("in/3.png", *options)
        assert all("->" in render.stderr.readline() for _ in range(3))
        return render, worker


@pytest.fixture
def cluster(here, tmp_path_factory):
    Path("in").mkdir()
    for number in range(FILES):
        Image.fromarray(np.random.default_rng(number).integers(0, 256, (8, 8, 3), np.uint8)).save(f"in/{number}.png")
    cluster = Cluster(tmp_path_factory.mktemp("elsewhere"))
    yield cluster
    for process in cluster.started:
        process.kill()
        process.communicate()


def ending(render, status):
    said = render.communicate(timeout=100)[1]
    assert render.returncode == status, said
    return [line for line in said.splitlines() if "->" not in line]


def another_commit(folder):
    """What makes a worker load a copy of colorpipe that has the same version and one more line."""
    shutil.copytree(ROOT / "colorpipe", folder / "other/colorpipe", ignore=shutil.ignore_patterns("__pycache__"))
    with (folder / "other/colorpipe/pipeline.py").open("a") as file:
        file.write("CHANGED = True\n")
    return f"sys.path.insert(0, {str(folder / 'other')!r})"


def test_no_work_begins_without_workers_that_have_this_colorpipe(cluster):
    def refusal():
        said = run(*TO_TV, "-o", "out/", "--cluster", cluster.address, "--cluster-wait", 0.3, status=1).stderr
        assert said.count("\n") == 1 and not outputs()
        return said

    assert "no worker came in 0.3 s" in refusal()
    cluster.worker(NO_COLORPIPE)
    assert "has no colorpipe" in refusal()


def test_update_and_check_share_their_work_with_this_machine(cluster):
    cluster.worker()
    there = [*TO_TV, "--cluster", cluster.address]
    run(*TO_TV, "-o", "out/", "--update", "--shard", "1/2")
    assert "4 rendered, 4 skipped" in run(*there, "-o", "out/", "--update").stderr
    assert "0 rendered, 8 skipped" in run(*TO_TV, "-o", "out/", "--update").stderr
    assert "8 checked" in run(*there, "--check").stderr


def test_workers_come_and_go(cluster):
    Path("wide.icc").write_bytes(imagecodecs.cms_profile("adobergb"))
    options = ["--set", "from.device=wide.icc"]
    run(*TO_TV, "-o", "local/", "-j1", *options)
    render, first = cluster.held_midway(*options)
    first.kill()  # and the only unpacked copy of the job with it
    first.wait()
    Path("held.png").replace("in/3.png")
    cluster.worker(another_commit(cluster.folder))
    warning = render.stderr.readline()
    assert "has colorpipe" in warning and "gets no files" in warning and len(outputs()) == 3
    cluster.worker()
    assert ending(render, 0) == [f"colorpipe: {FILES} rendered"]
    assert outputs() == outputs("local")


@pytest.mark.parametrize(("victim", "words"), [("worker", "no worker came"), ("scheduler", "scheduler was lost")])
def test_a_cluster_that_is_lost_midway(cluster, victim, words):
    render, worker = cluster.held_midway("--cluster-wait", 0.5, "--report", "report.json")
    (worker if victim == "worker" else cluster.scheduler).kill()
    (line,) = ending(render, 1)
    assert words in line and f"3 of {FILES} files were finished" in line
    summary = json.loads(Path("report.json").read_text())["summary"]
    assert (summary["rendered"], summary["failed"]) == (3, FILES - 3)


def test_a_task_holds_nothing_of_the_job():
    assert len(pickle.dumps(call_for("the job's future", Task("a.png", "b.png", "png")))) < 500


def test_a_worker_opens_no_parcel_from_another_colorpipe():
    with pytest.raises(RuntimeError, match=r"not 0\.0"):
        renderer(b"0.0 (0)\nnot a pickle")
