"""`track_instructions`: the instructions of the `time_` case beside it.

valgrind takes long to start, and asv forks a process for each case. So the first case starts a server, which the
later ones find, and which ends with the process that they are forked from: asv has a new one for every commit.
"""

import contextlib
import importlib
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import uuid
from collections.abc import Callable
from multiprocessing.connection import Client, Connection, wait
from pathlib import Path
from typing import Any

from asv_runner.benchmarks.mark import SkipNotImplemented

from . import _callgrind, _processes

SUITE = Path(__file__).parent
_ADDRESS = Path(tempfile.gettempdir(), f"moea-{uuid.uuid4().hex[:12]}", "socket")
_PARENT_PIPE, _PARENT_PIPE_END = (
    os.pipe()
)  # the server reads the end of the first when no process holds the second any more


def instructions_of(timed: Callable[..., None], covers: Callable[..., bool] = lambda *parameters: True) -> Any:
    """Return a `track_instructions` method for a timed one. It skips the parameters for which `covers` is false."""

    def track_instructions(self: Any, *parameters: Any) -> float:
        if not covers(*parameters):
            raise SkipNotImplemented("too long to count")
        if not _callgrind.is_installed():
            print(_callgrind.MISSING)
            raise SkipNotImplemented(_callgrind.MISSING)
        module = type(self).__module__.partition(".")[2]
        index = list(itertools.product(*self.params)).index(parameters)
        return _count(f"{module}.{type(self).__name__}.{timed.__name__}-{index}")

    attributes = {"version": vars(timed)["version"], "unit": "instructions", "timeout": 2 * _processes.TIMEOUT}
    vars(track_instructions).update(attributes, counts=timed.__name__)
    return track_instructions


def _count(case: str) -> float:
    if not _ADDRESS.exists():
        _start_the_server()
    with Client(str(_ADDRESS)) as connection:
        connection.send(case)
        answer = connection.recv()
    if isinstance(answer, str):
        raise RuntimeError(answer)
    return answer


def _start_the_server() -> None:
    _ADDRESS.parent.mkdir(mode=0o700)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(_ADDRESS))
        listener.listen()
        silent = subprocess.DEVNULL  # or asv would wait for its output to end
        descriptors = [listener.fileno(), _PARENT_PIPE]
        # The very package that this process has, however asv made it find that.
        package = Path(str(importlib.import_module("moea").__file__)).resolve().parents[1]
        options: dict[str, Any] = {"env": os.environ | {"PYTHONPATH": str(package)}, "cwd": _ADDRESS.parent}
        _processes.start(SUITE, "_instructions", descriptors, stdout=silent, stderr=silent, **options)


def serve(descriptor: int, parent_pipe: int) -> None:
    with (
        socket.socket(fileno=descriptor) as listener,
        contextlib.closing(_processes.InstructionCounter(SUITE, {})) as counter,
    ):
        try:
            while parent_pipe not in wait([listener, parent_pipe]):
                with (
                    contextlib.suppress(EOFError, ConnectionError),
                    Connection(listener.accept()[0].detach()) as client,
                ):
                    try:
                        client.send(counter.total(client.recv()))
                    except _processes.Failed as error:
                        client.send(str(error))
        finally:
            shutil.rmtree(Path(listener.getsockname()).parent)
