"""Long-lived processes that import one commit's package, and measure a case on request."""

import contextlib
import importlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from . import _callgrind
from ._tiers import FULL_SUITE

ALREADY_COMPILED = "MOEA_BENCH_COMPILED"  # this variable says that every case has been set up on this commit before
TIMEOUT = 1800  # seconds for one answer


class Failed(Exception):
    """A case raised an error, or ended its process."""


class Sample(NamedTuple):
    """A sample's start and end on the monotonic clock, and the seconds for which its thread waited and ran."""

    began: float
    ended: float
    waited: float
    ran: float

    def seconds(self, pauses: Sequence[float]) -> float:
        """Return the duration without waits and `pauses`, which alternate the moments of stopping and resuming.

        Linux may also count a pause as a wait, so the result is at least the time for which the thread ran.
        """
        inside = [min(max(moment, self.began), self.ended) for moment in pauses]
        paused = sum(inside[1::2]) - sum(inside[::2])
        return max(self.ended - self.began - self.waited - paused, self.ran)


def this_package() -> dict[str, str]:
    """Return the variable with which another process imports the same moea as this one, however this one found it."""
    return {"PYTHONPATH": str(Path(str(importlib.import_module("moea").__file__)).resolve().parents[1])}


def _signal_group(process: Any, number: int) -> None:
    """Signal a process group unless it has died. macOS reports a dead child that is not yet reaped as forbidden."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)


class BenchmarkProcess:
    """A process in which `ask` calls a method of `_measuring.CaseRunner`. It starts, or restarts, when asked."""

    def __init__(self, suite: Path, variables: Mapping[str, str], wrapper: Sequence[str] = ()) -> None:
        self._suite, self._variables, self._wrapper = suite, variables, wrapper
        self._process: Any = None
        self._is_closed, self._lock = False, threading.Lock()  # on Ctrl-C another thread closes it

    def ask(self, method: str, *arguments: Any) -> Any:
        self.request(method, *arguments)
        return self.answer()

    def request(self, method: str, *arguments: Any) -> None:
        with self._lock:
            if self._is_closed:
                raise KeyboardInterrupt
            if not self._process:
                self._start()
        with contextlib.suppress(ConnectionError):  # the answer will say that it has died
            self._connection.send((method, *arguments))

    def has_answered(self, within: float) -> bool:
        return self._connection.poll(within)

    def pause(self) -> None:
        _signal_group(self._process, signal.SIGSTOP)

    def resume(self) -> None:
        _signal_group(self._process, signal.SIGCONT)

    def answer(self) -> Any:
        try:
            if not self.has_answered(TIMEOUT):
                raise Failed(self._end(f"no answer in {TIMEOUT} s"))
            succeeded, answer = self._connection.recv()
        except (EOFError, ConnectionError):
            raise Failed(self._end("the process died")) from None
        if not succeeded:
            raise Failed(answer)
        return answer

    def close(self) -> None:
        self._is_closed = True
        self._end("")

    def _start(self) -> None:
        self._connection: Connection[Any, Any]
        self._connection, theirs = Pipe()
        # A folder of its own, since a command that is timed would import the moea of the one that it runs in.
        self._folder = tempfile.TemporaryDirectory()
        code = (
            f"from asv_runner.discovery import update_sys_path; update_sys_path({str(self._suite)!r}); "
            f"from {self._suite.name}._measuring import serve; serve({theirs.fileno()})"
        )
        with theirs, Path(self._folder.name, "output").open("wb") as output:
            self._process = subprocess.Popen(
                [
                    *self._wrapper,
                    sys.executable,
                    "-P",
                    "-c",
                    code,
                ],  # it can import the suite, but not the moea beside it
                cwd=self._folder.name,
                env=os.environ | {FULL_SUITE: "1", **self._variables},
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                process_group=0,
            )

    def _end(self, reason: str) -> str:
        """End the process and its children, and return the reason followed by the last of its output."""
        with self._lock:
            process, self._process = self._process, None
            if not process:
                return reason
            _signal_group(process, signal.SIGKILL)
            process.wait()
            with self._folder as folder:
                return f"{reason}\n{Path(folder, 'output').read_text(errors='replace')[-2000:]}"


class InstructionCounter:
    """Counts instructions. One process compiles a case's kernels, and then another runs them under valgrind."""

    def __init__(self, suite: Path, variables: Mapping[str, str]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        variables = {**variables, **_callgrind.variables(), "TMPDIR": self._folder.name}
        self._compiler = BenchmarkProcess(suite, variables)
        self._valgrind = BenchmarkProcess(suite, variables, _callgrind.command(Path(self._folder.name)))

    def by_function(self, case: str) -> dict[str, int]:
        """Return the instructions of each function, or an empty dict if the commit skips the case."""
        self._compiler.ask("freeze_clock")
        if not self._compiler.ask("warm_up", case):
            return {}
        self._valgrind.ask("freeze_clock")
        return self._valgrind.ask("instructions", case, Path(self._folder.name))

    def total(self, case: str) -> float:
        return sum(self.by_function(case).values()) or float("nan")

    def close(self) -> None:
        self._compiler.close()
        self._valgrind.close()
        self._folder.cleanup()
