"""Detecting when numba compiles or loads a kernel."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core import event


class _Listener(event.Listener):  # type: ignore[misc]
    def __init__(self, callback: Callable[[bool], None]) -> None:
        self._callback = callback
        self._depth = 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        if self._depth == 1:
            self._callback(True)

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._callback(False)


def listening(callback: Callable[[bool], None]) -> Any:
    """Return a context in which `callback` is called with True when the compiler starts, and False when it ends."""
    return event.install_listener("numba:compiler_lock", _Listener(callback))


def works() -> bool:
    events: list[bool] = []
    with listening(events.append):
        numba.njit(lambda: None)()
    return events[:1] == [True] and events[-1:] == [False]
