"""Gives a timed run a processor core to itself, with the caches that belong to it. Only Linux allows this."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

_CPUS = Path("/sys/devices/system/cpu")


class CoreSplit(NamedTuple):
    """Two sets of CPUs. None of the `others` is a hyperthread of the `timed` one's core."""

    timed: set[int]
    others: set[int]


def split_cores() -> CoreSplit | None:
    """Set aside one of this process's CPUs for timing. Return None if no second core is known to exist."""
    import loky

    with contextlib.suppress(OSError, AttributeError, ValueError):
        allowed = os.sched_getaffinity(0)
        os.sched_setaffinity(0, allowed)  # a sandbox may forbid it
        timed = _current_cpu()  # two commands on one machine would both take a fixed one
        others = {cpu for cpu in allowed if _core_of(cpu) != _core_of(timed)}
        if others and loky.cpu_count() > 1:  # which knows of a container's quota
            return CoreSplit({timed}, others)
    return None


@contextlib.contextmanager
def pinned(split: CoreSplit, timed: Callable[[], Iterable[int]], others: Callable[[], Iterable[int]]) -> Iterator[None]:
    """Pin the calling thread and the `timed` processes to the timed CPU, and all the rest to the other CPUs.

    A process that starts meanwhile inherits the CPUs of the thread that starts it.
    """
    allowed = os.sched_getaffinity(0)
    try:
        _pin([os.getpid()], split.others)
        _pin(others(), split.others)
        _pin(timed(), split.timed)
        os.sched_setaffinity(threading.get_native_id(), split.timed)
        yield
    finally:
        _pin([os.getpid()], allowed)
        _pin([*others(), *timed()], allowed)


def _pin(processes: Iterable[int], cpus: set[int]) -> None:
    for process in processes:
        for thread in _threads_of(process):
            with contextlib.suppress(ProcessLookupError):
                os.sched_setaffinity(thread, cpus)


def _threads_of(process: int) -> list[int]:
    try:
        return [int(thread.name) for thread in Path(f"/proc/{process}/task").iterdir()]
    except OSError:  # it has ended
        return []


def _current_cpu() -> int:
    fields_after_the_name = Path("/proc/thread-self/stat").read_text().rpartition(")")[2].split()
    return int(fields_after_the_name[36])


def _core_of(cpu: int) -> str:
    return (_CPUS / f"cpu{cpu}" / "topology" / "thread_siblings_list").read_text()
