"""Run a job's tasks on this machine. Each worker is a process, so that one that dies takes only its file with it."""

import contextlib
import heapq
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Generator, Iterator
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from typing import Any

from ..render import Progress
from ..utilities.machine import usable_cores, usable_memory
from .job import Job, Outcome
from .tasks import Task

# A forked worker inherits the planned pipeline and the baked LUT.
_CONTEXT: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
_BASE_MEMORY = 200e6
_LOOKED_AT = 4  # of the largest files, for the memory that a worker needs
_GRACE = 5.0  # seconds


def _size(task: Task) -> int:
    return os.path.getsize(task.input) if os.path.isfile(task.input) else 0


def _prepare(job: Job, tasks: list[Task], threads: int) -> float:
    """Bake the largest files' LUT once for all workers; returns the bytes that one worker needs."""
    need, options = 0.0, job.recipe.options
    shares_lut = "auto" not in (options.peak, options.exposure)
    if not shares_lut:  # only the sizes are wanted, so measure nothing
        job = replace(job, recipe=replace(job.recipe, options=replace(options, peak=None, exposure=0.0)))
    for task in heapq.nlargest(_LOOKED_AT, tasks, key=_size):
        if _size(task):
            # A bad file is reported when its turn comes.
            with contextlib.suppress(Exception), job.open(task, threads) as render:
                if shares_lut:
                    render.kernel()
                need = max(need, render.buffer_bytes)
    return _BASE_MEMORY + need


def _serve(job: Job, threads: int, pipe: Connection) -> None:
    def stop_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(0))
    threading.Thread(target=stop_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, ConnectionError):
        while task := pipe.recv():
            pipe.send(job(task, threads))


class _Worker:
    def __init__(self, job: Job, threads: int) -> None:
        self.pipe, far_end = _CONTEXT.Pipe()
        self._process = _CONTEXT.Process(target=_serve, args=(job, threads, far_end), daemon=True)
        self._process.start()
        far_end.close()

    def give(self, task: Task | None) -> None:
        with contextlib.suppress(ConnectionError):  # its death shows when its answer is awaited
            self.pipe.send(task)

    def stop(self, *, is_busy: bool = False) -> None:
        if is_busy:
            self._process.terminate()
        else:
            self.give(None)
        self._process.join(_GRACE)
        self._process.kill()
        self.pipe.close()


def _in_processes(job: Job, tasks: list[Task], workers: int, threads: int) -> Iterator[Outcome]:
    waiting = tasks[::-1]
    idle: list[_Worker] = []
    busy: dict[object, tuple[_Worker, Task]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                worker = idle.pop() if idle else _Worker(job, threads)
                busy[worker.pipe] = worker, waiting.pop()
                worker.give(busy[worker.pipe][1])
            for pipe in wait([worker.pipe for worker, _ in busy.values()]):
                worker, task = busy[pipe]
                try:
                    outcome = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, ConnectionError):
                    worker.stop(is_busy=True)
                    fix = "if memory ran out, run again with --skip-existing and fewer --jobs"
                    outcome = Outcome(task, error=f"{task.input}: the worker that was rendering it died; {fix}")
                del busy[pipe]
                yield outcome
    finally:
        for worker, _ in busy.values():
            worker.stop(is_busy=True)
        for worker in idle:
            worker.stop()


def run_locally(job: Job, tasks: list[Task], jobs: int | None, progress: Progress) -> Generator[Outcome, None, None]:
    """Outcomes as they come. `progress` hears of every share of a file that is done."""
    cores = jobs or usable_cores()
    to_do = [task for task in tasks if job.measures or not job.exists(task)]
    progress(len(tasks) - len(to_do))
    yield from (Outcome(task, "skipped") for task in sorted(set(tasks) - set(to_do)))
    workers = 1 if job.debug else min(cores, len(to_do))
    if workers > 1:
        need = _prepare(job, to_do, cores)
        workers = workers if jobs else int(max(1, min(workers, usable_memory() / need)))
    if workers > 1:
        for outcome in _in_processes(job, to_do, workers, max(1, cores // workers)):
            progress(1)
            yield outcome
        return
    for task in to_do:
        shares: list[float] = []

        def advance(share: float, shares: list[float] = shares) -> None:
            shares.append(share)
            progress(share)

        outcome = job(task, cores, advance)
        progress(1 - sum(shares))
        yield outcome
