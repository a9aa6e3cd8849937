"""A job's way to a cluster's workers and back.

Dask's scheduler unpickles every task. So that it needs no colorpipe, tasks name only the standard library, and all
that is ours travels as bytes.
"""

import operator
import pickle
import pkgutil
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any

from .fingerprint import fingerprint
from .job import Job, Outcome
from .tasks import Task


def pack(job: Job) -> bytes:
    return fingerprint().encode() + b"\n" + pickle.dumps(job)


@lru_cache(maxsize=2)
def renderer(parcel: bytes) -> Callable[[bytes], bytes]:
    """On a worker: the job in a parcel, from a pickled task to a pickled outcome."""
    sender, _, pickled = parcel.partition(b"\n")
    if sender.decode() != fingerprint():  # it was restarted at its old address since it was checked
        raise RuntimeError(f"the worker has colorpipe {fingerprint()}, not {sender.decode()}")
    job = pickle.loads(pickled)
    return lambda task: pickle.dumps(job(pickle.loads(task)))


def call_for(parcel: Any, task: Task) -> tuple[Any, ...]:
    """A function and arguments that come to `renderer(parcel)(task)`. `parcel` is a future of the packed job."""
    return reduce, operator.call, [f"{__name__}:{renderer.__name__}", parcel, pickle.dumps(task)], pkgutil.resolve_name


def unpack(answer: bytes) -> Outcome:
    return pickle.loads(answer)
