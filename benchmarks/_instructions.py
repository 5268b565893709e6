"""`track_instructions`: the instructions of the `time_` case beside it."""

import contextlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from asv_runner.benchmarks.mark import SkipNotImplemented

from . import _callgrind, _processes
from ._in_advance import case_id, measured_in_advance


def instructions_of(timed: Callable[..., None], skipping: Iterable[tuple[Any, ...]] = ()) -> Any:
    """Return a `track_instructions` method for a timed one. `skipping` lists parameters that are not counted."""

    def track_instructions(self: Any, *parameters: Any) -> float:
        """Count with a valgrind of this case's own. The counts that are made in advance share one."""
        if not _callgrind.is_installed():
            print(_callgrind.MISSING)
            raise SkipNotImplemented(_callgrind.MISSING)
        counter = _processes.InstructionCounter(Path(__file__).parent, _processes.this_package())
        with contextlib.closing(counter):
            return counter.total(case_id(self, timed.__name__, parameters))

    attributes = {"version": vars(timed)["version"], "unit": "instructions", "timeout": 2 * _processes.TIMEOUT}
    vars(track_instructions).update(attributes, counts=timed.__name__, skip_params=list(skipping))
    return measured_in_advance(track_instructions)
