"""A worker leaves Ctrl-C to its run, and the programs that an objective function starts end with the worker.

Ctrl-C ends a shell script and leaves its background programs without a parent. They are found by a mark in the
environment that they have inherited from the worker.
"""

import contextlib
import os
import signal
import sys
import uuid
from collections.abc import Callable
from typing import Any, NoReturn

_MARK = "MOEA_WORKER"
_SECONDS_TO_TIDY_UP = 1
_SWEEPS = 3  # another worker may start a program just before it is ended


def new_mark() -> dict[str, str]:
    """Return a unique environment variable for some workers, by which their programs can be found."""
    return {_MARK: uuid.uuid4().hex}


def outlast_interrupts(note: Callable[[], None] = lambda: None) -> None:
    """Call `note` on Ctrl-C and go on. An ignored signal would stay ignored in the programs that a worker starts."""
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:  # as it is if the run itself ignores it
        signal.signal(signal.SIGINT, lambda *_: note())


def end_programs(mark: dict[str, str], worker: int | None = None) -> None:
    """End the programs that workers with this mark have started, and kill the `worker` with this process id."""
    import psutil

    descendants = []
    if worker is not None:
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(worker)
            process.suspend()  # or it could start another program meanwhile
            try:
                descendants = process.children(recursive=True)
            finally:
                process.kill()
    _end({*descendants, *(process for process in _marked(mark[_MARK]) if process.pid != worker)})


def exit_with_programs() -> NoReturn:
    """End an orphaned worker and its programs. It first becomes this script, so that no thread starts another."""
    try:
        mark = os.environ.pop(_MARK)  # or the other workers would end it before it is done
        os.execv(sys.executable, [sys.executable, "-P", __file__, mark])
    finally:
        os._exit(1)


def _end_what_is_left(mark: str) -> None:
    import psutil

    for _ in range(_SWEEPS):
        _end({*psutil.Process().children(recursive=True), *_marked(mark)})


def _marked(mark: str) -> list[Any]:
    import psutil

    others = (process for process in psutil.process_iter(["environ"]) if process.pid != os.getpid())
    return [process for process in others if (process.info["environ"] or {}).get(_MARK) == mark]


def _end(processes: set[Any]) -> None:
    import psutil

    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.terminate()
    for process in psutil.wait_procs(processes, timeout=_SECONDS_TO_TIDY_UP)[1]:
        with contextlib.suppress(psutil.Error):
            process.kill()


if __name__ == "__main__":
    _end_what_is_left(sys.argv[1])
