"""A process that runs one job at a time, so that a run which crashes affects no other.

It is a plain subprocess. One from multiprocessing would import the user's script again, could not be started by
a Dask worker, and would hold several times as many files open.
"""

import contextlib
import functools
import gc
import io
import os
import pickle
import queue
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO

import numpy as np

from moea.compiler import Stopwatch, announce_compiling, report_compiling_to
from moea.core import RunError, explain
from moea.execution._pickling import let_pools_take_copied_code, receive
from moea.fingerprints import numeric_digest
from moea.optimizer.simulators import end_programs, exit_with_programs, new_mark, outlast_interrupts

_START = """
import signal, sys
if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
    signal.signal(signal.SIGINT, lambda *_: None)
sys.path[:] = sys.argv[1:]
from moea.execution._worker import serve
serve()
"""
_COMPILING = "compiling"
_starting = threading.Lock()  # one at a time, since a process takes six open files to start and two to keep


@dataclass(frozen=True)
class Finished:
    """The result of a job: its record as an .npz file, its time, and its warnings by their source location."""

    result: bytes
    wall_seconds: float
    cpu_seconds: float
    warnings: dict[str, str]


@dataclass(frozen=True)
class Failed:
    """The failure of a job: a one-line reason, and whether the worker's process died."""

    reason: str
    died: bool = False


class Worker:
    """A handle on a worker process, which starts with the first job and restarts after a job that killed it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = False
        self._mark = new_mark()

    @property
    def pid(self) -> int | None:
        with _starting:
            return self._process.pid if self._process else None

    def run(self, packed: bytes, on_compile: Callable[[], None] = announce_compiling) -> Finished | Failed:
        """Run a packed job and wait for it. `on_compile` is called whenever the job has to compile a kernel."""
        process = self._process or self._start()
        assert process.stdin and process.stdout
        try:
            _send(process.stdin, packed)
            while (answer := pickle.load(process.stdout)) == _COMPILING:
                on_compile()
        except (EOFError, OSError, pickle.UnpicklingError):
            self._discard(process)
            return Failed(f"its worker (process {process.pid}) died", died=True)
        return answer

    def interrupt(self) -> None:
        """End the process permanently. If another thread is waiting in `run`, that call returns."""
        with _starting:
            self._stopped = True
            process = self._process
        if process:
            self._end(process)

    def close(self) -> None:
        """Let the process end by itself, so that the user's code can clean up."""
        if process := self._process:
            assert process.stdin
            with contextlib.suppress(OSError, subprocess.TimeoutExpired):
                _send(process.stdin, None)
                process.wait(timeout=5)
            self._discard(process)

    def _start(self) -> subprocess.Popen[bytes]:
        with _starting:
            if self._stopped:
                raise RunError("the worker was stopped")
            command = [sys.executable, "-P", "-c", _START, *map(str, sys.path)]
            process = self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | self._mark
            )
        assert process.stdout
        # What the interpreter's start-up printed comes before the greeting.
        greeting = next((line for line in process.stdout if line.startswith(b"moea worker ")), None)
        if greeting is None:
            self._discard(process)
            raise RunError("a worker process could not start; the messages above say why")
        if greeting.split()[-1].decode() != numeric_digest():
            self._discard(process)
            raise RunError("moea's source was edited while this command ran; run it again")
        return process

    def _discard(self, process: subprocess.Popen[bytes]) -> None:
        self._process = None
        with contextlib.suppress(OSError), process:
            self._end(process)

    def _end(self, process: subprocess.Popen[bytes]) -> None:
        status = process.poll()
        if status != 0:  # one that exited normally may have left a server running on purpose
            end_programs(self._mark, process.pid if status is None else None)
            process.kill()


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """Run the worker process's loop. Standard input and output carry the jobs, so what a run prints goes to stderr."""
    requests = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    devnull = os.open(os.devnull, os.O_RDWR)
    os.dup2(devnull, 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    if hasattr(os, "register_at_fork"):  # a child that held the pipe open would hide this process's death
        os.register_at_fork(after_in_child=functools.partial(os.dup2, devnull, answers.fileno()))
    jobs: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while (packed := pickle.load(requests)) is not None:
                jobs.put(packed)
        except (EOFError, pickle.UnpicklingError):  # the coordinator is gone
            exit_with_programs()
        jobs.put(None)

    threading.Thread(target=listen, daemon=True).start()
    report_compiling_to(lambda: _send(answers, _COMPILING))
    let_pools_take_copied_code()
    interrupted = threading.Event()
    outlast_interrupts(interrupted.set)
    gc.freeze()  # or numba's many objects are searched for cycles again and again
    gc.set_threshold(20_000, 20, 20)  # compiling makes many more objects, so collect less often
    with contextlib.suppress(BrokenPipeError):
        answers.write(f"\nmoea worker {numeric_digest()}\n".encode())
        answers.flush()
        while (packed := jobs.get()) is not None:
            _send(answers, _execute_uninterrupted(packed, interrupted))


def _execute_uninterrupted(packed: bytes, interrupted: threading.Event) -> Finished | Failed:
    """Repeat a job that Ctrl-C reached, since the signal also stops the objective's programs and spoils its values."""
    while True:
        interrupted.clear()
        outcome = execute(packed)
        if not interrupted.is_set():
            return outcome


def execute(packed: bytes) -> Finished | Failed:
    """Run a packed job in this process."""
    try:
        job = receive(packed)
        with warnings.catch_warnings(record=True) as caught:
            for _ in range(2):
                stopwatch = Stopwatch()
                with stopwatch.running():
                    record = job.function(**job.arguments)
                if not (job.timed and stopwatch.may_have_compiled):  # a job that times itself must not time a compiler
                    break
        wall_seconds, cpu_seconds = stopwatch.seconds.tolist()
        file = io.BytesIO()
        np.savez(file, allow_pickle=False, **record)
        by_location = {f"{warning.filename}:{warning.lineno}": str(warning.message) for warning in caught}
        return Finished(file.getvalue(), wall_seconds, cpu_seconds, by_location)
    except (Exception, SystemExit) as error:
        return Failed(explain(error))
