"""What the checkpoint and the log have in common: they store evaluations, and gain each new one at once."""

import abc
import contextlib
import os
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moea.core import RunError
from moea.optimizer._optimizer import Optimizer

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
        """The number and the point, since a noisy problem gives the same point other values the next time."""
        return self.number, tuple(self.x)

    @property
    def has_failed(self) -> bool:
        """Whether the function raised an error or gave NaN."""
        return bool(self.failure or np.isnan(self.f + self.g).any())


class StoredRun(NamedTuple):
    """What a file holds of one run.

    The `fingerprint` of the problem is empty in files from before 0.4.0, and a run that began then `has_old_defaults`.
    A log tells its runs apart by their `label`. A checkpoint adds the `members` of its population for the check, and
    an old one `has_only_violations` in the place of their constraints.
    """

    evaluations: list[Evaluation]
    fingerprint: str = ""
    has_old_defaults: bool = False
    label: str = ""
    members: Sequence[Evaluation] = ()
    has_only_violations: bool = False


class RunFile(abc.ABC):
    """A checkpoint or a log. `ahead` holds its evaluations that the run had not yet reached when it resumed.

    If the run `began_in_an_earlier_release`, its seed no longer leads to those points.
    """

    kind: str

    def __init__(self, path: Path) -> None:
        self.path = path
        self.ahead: dict[Key, Evaluation] = {}
        self.began_in_an_earlier_release = False
        self._synced = time.monotonic()

    @abc.abstractmethod
    def last_seed(self) -> int | None:
        """Return the seed of the last run of this problem and algorithm in the file, if there is one."""

    @abc.abstractmethod
    def stored_runs(self, optimizer: Optimizer) -> list[StoredRun]:
        """Return the runs that the optimizer may be continuing, newest first."""

    @abc.abstractmethod
    def begin(self, optimizer: Optimizer, run: StoredRun) -> None:
        """Prepare to store this run. If the file cannot be written, that shows here, before the run spends anything."""

    @abc.abstractmethod
    def append(self, evaluations: list[Evaluation]) -> None:
        """Add finished evaluations to the file."""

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
