"""A record that gains each evaluation at once, so that a run which is resumed need not pay for it again."""

import contextlib
import os
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moea.core import RunError

Key = tuple[int, tuple[float, ...]]
_SECONDS_AT_RISK = 1  # in a power loss; a kill loses nothing


class Evaluation(NamedTuple):
    """One point, with its values as they came, or the `failure` in their place. Its `number` counts from 1."""

    number: int
    x: list[float]
    f: list[float]
    g: list[float]
    failure: str

    @property
    def key(self) -> Key:
        """With the number, since a noisy problem gives the same point other values the next time."""
        return self.number, tuple(self.x)

    @property
    def has_failed(self) -> bool:
        """Whether the function raised an error or gave NaN."""
        return bool(self.failure or np.isnan(self.f + self.g).any())


class Journal:
    """`known` is what the file held at the start, of the evaluations that the run has still to come to."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.known: dict[Key, Evaluation] = {}
        self._synced = time.monotonic()

    def append(self, evaluations: list[Evaluation]) -> None:
        raise NotImplementedError

    def note_unknown(self, number: int) -> None:
        """Hears of an evaluation that is to be made, since no journal knows its point."""

    def _append_text(self, text: str) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(text.encode(errors="backslashreplace"))
                if time.monotonic() - self._synced >= _SECONDS_AT_RISK and self.path.is_file():
                    file.flush()
                    with contextlib.suppress(OSError):  # not every file system can
                        os.fsync(file.fileno())
                    self._synced = time.monotonic()
        except OSError as error:
            raise RunError(f"cannot write {self.path}: {error.strerror}") from None
