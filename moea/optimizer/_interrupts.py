"""Deferring Ctrl-C to a moment at which the state of the run is consistent."""

import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, Self, TypeVar

T = TypeVar("T")


class DeferredInterrupts:
    """Ctrl-C within the block takes effect at its end, since compiled code cannot be left halfway."""

    def __enter__(self) -> Self:
        self._handler: Any = signal.getsignal(signal.SIGINT)
        self._defers = callable(self._handler) and threading.current_thread() is threading.main_thread()
        self._is_pending = False
        self._is_in_python = False
        if self._defers:
            signal.signal(signal.SIGINT, self._receive)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._defers:
            signal.signal(signal.SIGINT, self._handler)
        self._deliver()

    def call_interruptibly(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call the user's function, which Ctrl-C may interrupt at once."""
        self._is_in_python = True
        try:
            self._deliver()
            return function(*arguments)
        finally:
            self._is_in_python = False

    def _receive(self, number: int, frame: FrameType | None) -> None:
        self._is_pending = True
        if self._is_in_python:
            self._deliver()

    def _deliver(self) -> None:
        if self._is_pending:
            self._is_pending = False
            self._handler(signal.SIGINT, None)
