"""Run a job's tasks on Dask distributed. Every worker needs colorpipe, and the files under the same names."""

import sys
from collections.abc import Generator
from dataclasses import replace
from pathlib import Path

from ..errors import UsageError, cause
from ..render import Progress
from .job import Job, Outcome
from .tasks import Task

_CONNECT_SECONDS = 10


def _run(task: Task, job: Job) -> Outcome:
    return job(task)


def run_on_cluster(job: Job, tasks: list[Task], address: str, progress: Progress) -> Generator[Outcome, None, None]:
    try:
        import distributed
    except ImportError as error:
        raise UsageError(
            f'--cluster needs the extra "cluster": run `{sys.executable} -m pip install distributed`'
        ) from error
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"--cluster {address}: no Dask scheduler answers there: {cause(error)}") from error
    with client:
        job = replace(job, folder=Path.cwd(), debug=False)
        futures = {client.submit(_run, task, job, pure=False): task for task in tasks}
        for future in distributed.as_completed(list(futures), loop=client.loop):
            task = futures.pop(future)
            try:
                outcome = future.result()
            except BaseException as error:  # Dask's cancellation is not an Exception
                if isinstance(error, (KeyboardInterrupt, SystemExit)):
                    raise
                outcome = Outcome(task, error=f"{task.input}: the cluster could not render it: {cause(error)}")
            progress(1)
            yield outcome
