"""Draws a report's figures, on several cores if there are many."""

import contextlib
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import matplotlib

from moea.report._blocks import Figure, pictures

_FIGURES_PER_WORKER = 6  # a worker takes as long to start as three figures take to draw
_IDLE_TIMEOUT = 10  # seconds without work, after which a worker exits even if this process was killed

Files = dict[str, bytes]


def all_pictures(
    figures: Sequence[Figure], formats: tuple[str, ...], warning: str, processes: int | None
) -> list[Files]:
    """Return the files of each figure, using at most `processes` processes, or one per core if that is None.

    This process draws from the first figure on, and workers from the last. A figure that fails in a worker is drawn
    again here, so that the error is the same as without workers.
    """
    waiting = deque(range(len(figures)))
    drawn: dict[int, Files] = {}

    def feed_worker(pool: Any, settings: dict[Any, Any]) -> None:
        with contextlib.suppress(Exception):
            pool.submit(_start).result()
            for k in _until_empty(waiting.pop):
                if files := pool.submit(_pictures_in_worker, settings, figures[k], formats, warning).result():
                    drawn[k] = files

    with _worker_pool(len(figures), processes) as (pool, n_workers):
        settings = {name: value for name, value in dict.items(matplotlib.rcParams) if name != "backend"}
        threads = [threading.Thread(target=feed_worker, args=(pool, settings), daemon=True) for _ in range(n_workers)]
        for thread in threads:
            thread.start()
        for k in _until_empty(waiting.popleft):
            drawn[k] = pictures(figures[k], formats, warning)
        for thread in threads:
            thread.join()
    return [drawn.get(k) or pictures(figure, formats, warning) for k, figure in enumerate(figures)]


def _until_empty(take: Callable[[], int]) -> Iterator[int]:
    """Yield items from a queue that other threads also take from."""
    with contextlib.suppress(IndexError):
        while True:
            yield take()


@contextlib.contextmanager
def _worker_pool(n_figures: int, processes: int | None) -> Iterator[tuple[Any, int]]:
    import loky

    n_workers = min((processes or loky.cpu_count()) - 1, n_figures // _FIGURES_PER_WORKER)
    pool = None
    if n_workers:
        with contextlib.suppress(OSError, NotImplementedError):  # a machine without semaphores
            ignore_ctrl_c = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
            pool = loky.ProcessPoolExecutor(n_workers, timeout=_IDLE_TIMEOUT, **ignore_ctrl_c)
    try:
        yield pool, n_workers if pool else 0
    finally:
        if pool:
            pool.shutdown(kill_workers=True)


def _start() -> None:
    """Do nothing. To call this, a worker has to import the plotting libraries."""


def _pictures_in_worker(
    settings: dict[Any, Any], figure: Figure, formats: tuple[str, ...], warning: str
) -> Files | None:
    """Draw with the caller's settings. Return None after a warning, so that the caller draws again and shows it."""
    with matplotlib.rc_context(settings), warnings.catch_warnings(record=True) as caught:
        files = pictures(figure, formats, warning)
    return None if caught else files
