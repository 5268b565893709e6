"""Values that do not depend on the machine's load are measured on all cores, before asv asks for them one by one.

asv forks each case from a server that has imported this suite, and starts a new server for each commit. Importing the
suite in that server does the work, so every case inherits the values and the loaded kernels.
"""

import functools
import itertools
import os
import sys
from collections.abc import Callable, Iterable
from typing import Any

SELECTION = "MOEA_BENCH_SELECTION"  # the patterns of asv's --bench as a JSON list, which tracking/plugin.py sets
_values: dict[str, float] = {}


def case_id(suite: Any, method: str, parameters: tuple[Any, ...]) -> str:
    """Return the name by which asv_runner knows a method of a benchmark class with these parameters."""
    module = type(suite).__module__.partition(".")[2]
    return f"{module}.{type(suite).__name__}.{method}-{list(itertools.product(*suite.params)).index(parameters)}"


def measured_in_advance(method: Callable[..., float], except_for: Iterable[str] = ()) -> Any:
    """Mark a `track_` method whose value is the same on a busy machine. `except_for` lists first parameters."""

    @functools.wraps(method)
    def track(self: Any, *parameters: Any) -> float:
        case = case_id(self, method.__name__, parameters)
        return _values[case] if case in _values else method(self, *parameters)

    vars(track).update(in_advance=True, not_in_advance=list(map(repr, except_for)))
    return track


def prepare_asv_server() -> None:
    """Compile and measure in advance, if this process is the server from which asv forks its cases."""
    if sys.argv[1:2] == ["run_server"] and (selection := os.environ.pop(SELECTION, None)):
        from .tracking.preparation import prepare

        _values.update(prepare(selection))
