"""Timing work without the time spent on compiling."""

import contextlib
import time
from collections.abc import Iterator

import numpy as np

from moea.compiler._optional import extension


class Stopwatch:
    """A stopwatch that pauses while numba compiles or loads a kernel.

    Attributes
    ----------
    seconds : ndarray
        The wall-clock seconds and the CPU seconds so far.
    may_have_compiled : bool
        This is false only if it is certain that numba compiled and loaded nothing.
    """

    def __init__(self) -> None:
        self.seconds = np.zeros(2)
        self.may_have_compiled = False

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        """Add the time that the block takes to `seconds`."""
        events = extension("stopwatch")
        self.may_have_compiled = events is None
        with events.listening(self._compiling) if events else contextlib.nullcontext():
            self._toggle(stop=False)
            yield
            self._toggle(stop=True)

    def _compiling(self, begins: bool) -> None:
        self.may_have_compiled = True
        self._toggle(stop=begins)

    def _toggle(self, stop: bool) -> None:
        now = np.array([time.perf_counter(), time.process_time()])
        self.seconds += now if stop else -now
