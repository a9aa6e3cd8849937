"""Which of a cluster's workers may be given files: those that have this same colorpipe."""

from typing import Any

from ..errors import cause
from .fingerprint import fingerprint

_ANSWER_SECONDS = 10


class Roster:
    def __init__(self, client: Any, patience: float) -> None:
        """`patience` is the seconds that the scheduler may take to answer."""
        self._client, self._patience = client, patience
        self._answers: dict[str, object] = {}
        self.threads: dict[str, int] = {}  # of each worker that may be given files

    def _ask(self, workers: list[str]) -> dict[str, object]:
        try:
            return self._client.run(fingerprint, workers=workers, on_error="return", callback_timeout=_ANSWER_SECONDS)
        except TimeoutError as error:
            if len(workers) == 1:
                return {workers[0]: error}
        return {worker: self._ask([worker])[worker] for worker in workers}  # one that hangs must not hide the rest

    def refresh(self) -> list[str]:
        """Check the newcomers; returns what is wrong with each that has another colorpipe."""
        present = self._client.nthreads(callback_timeout=self._patience)
        # Asking a silent worker holds everything up, so it is asked again only when there is no other.
        self._answers = {
            worker: answer
            for worker, answer in self._answers.items()
            if worker in present and (self.threads or not isinstance(answer, OSError))
        }
        newcomers = sorted(set(present) - set(self._answers))
        answers = self._ask(newcomers) if newcomers else {}
        self._answers |= answers
        self.threads = {worker: present[worker] for worker, answer in self._answers.items() if answer == fingerprint()}
        return [
            f"the worker {worker} {_what_it_has(answer)}, and this is colorpipe {fingerprint()}"
            for worker, answer in answers.items()
            if answer != fingerprint() and not isinstance(answer, OSError)
        ]


def _what_it_has(answer: object) -> str:
    if "No module named 'colorpipe" in str(answer):  # Dask passes on only the text of an error in unpickling
        return "has no colorpipe" if "'colorpipe'" in str(answer) else "has an older colorpipe"
    return f"cannot load colorpipe ({cause(answer)})" if isinstance(answer, Exception) else f"has colorpipe {answer}"
