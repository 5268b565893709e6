"""Runs jobs on a Dask cluster. Results are sent to the coordinator, so workers need no shared disk."""

import asyncio
import sys
import threading
import time
from collections import Counter, deque
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

import numpy as np

from moea.compiler import NUMBA_VERSION
from moea.core import InputError, RunError
from moea.execution._job import Job
from moea.execution._machine import rounding_digest
from moea.execution._pool import Completion
from moea.execution._worker import Failed, Finished, Worker
from moea.fingerprints import package_digest

_WORKER_TIMEOUT = 60  # seconds without any worker, once there has been one
_MAX_SUBMITTED = 1000
_MAX_ATTEMPTS = 3  # on a shared machine, a process may die through no fault of its run
_PYTHON = f"{sys.version_info[0]}.{sys.version_info[1]}"  # the user's functions travel as bytecode
_this_thread = threading.local()


def _build() -> str:
    return f"Python {_PYTHON}, source {package_digest()[:12]}, numpy {np.__version__}, numba {NUMBA_VERSION}"


def _execute_if_same_build(build: str, packed: bytes) -> Finished | Failed:
    """Run a job on a Dask worker. Each of the worker's threads has its own process for the runs."""
    if _build() != build:  # it may have joined since the last check
        import distributed

        return Failed(f"refused worker {distributed.get_worker().address}: it has {_build()}, not {build}")
    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()
    return _this_thread.worker.run(packed)


def run_on_cluster(jobs: list[Job], address: str) -> Generator[Completion, None, None]:
    """Yield each job with its result or its failure. Dask repeats the jobs of a worker that is lost."""
    with _connect(address) as client:
        workers = _WorkerMonitor(client, address)
        waiting = deque(jobs)
        running: dict[Future[Finished | Failed], Job] = {}
        deaths: Counter[Job] = Counter()
        workers.check()
        while waiting or running:
            while waiting and len(running) < _MAX_SUBMITTED:
                job = waiting.popleft()
                task = client.submit(_execute_if_same_build, _build(), job.packed(), pure=False)
                running[asyncio.run_coroutine_threadsafe(_fetch(task), client.loop.asyncio_loop)] = job
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                job = running.pop(future)
                outcome = future.result()
                if isinstance(outcome, Failed) and outcome.died:
                    deaths[job] += 1
                    if deaths[job] < _MAX_ATTEMPTS:
                        print(f"moea: the process of {job.label} was lost; trying again", file=sys.stderr)
                        waiting.append(job)
                        continue
                yield job, outcome
            workers.check()
        workers.check(now=True)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install moea with its 'cluster' extra") from None
    try:
        return distributed.Client(address, timeout=10, set_as_default=False)
    except Exception as error:
        advice = ""
        if address.startswith("tls://"):
            advice = (
                "; tls:// needs certificates, which Dask's settings distributed.comm.tls.ca-file, "
                "distributed.comm.tls.client.cert and distributed.comm.tls.client.key name"
            )
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}{advice}") from None


async def _fetch(task: Any) -> Finished | Failed:
    """Await a result in the client's event loop, so that a slow transfer does not stop the checks of the workers."""
    import distributed

    try:
        return await task
    except distributed.KilledWorker as error:
        return Failed(f"each worker that held it was lost, last {error.last_worker.address}")
    except (Exception, asyncio.CancelledError) as error:
        return Failed(f"the cluster gave it up: {type(error).__name__}: {error}")


class _WorkerMonitor:
    """Waits for the first worker, refuses those of another build, reports lost ones, and fails if none is left."""

    def __init__(self, client: Any, address: str) -> None:
        self.client = client
        self.address = address
        self.known: set[str] = set()
        self.checked = -float("inf")
        self.last_seen: float | None = None
        self.announced_waiting = False

    def check(self, now: bool = False) -> None:
        if not now and time.monotonic() - self.checked < 1:
            return
        self.checked = time.monotonic()
        try:
            present = set(self.client.nthreads())
            new = list(present - self.known)
            builds = self.client.run(_build, workers=new, on_error="return") if new else {}
            roundings = self.client.run(rounding_digest, workers=new, on_error="ignore") if new else {}
        except Exception as error:
            raise RunError(f"lost the scheduler at {self.address} ({error}); finished runs are kept") from None
        for worker, build in builds.items():
            if build != _build() and not isinstance(build, OSError):
                found = build if isinstance(build, str) else f"no such moea ({build!r})"
                raise InputError(f"refused worker {worker}: it has {found}, but this machine has {_build()}")
        if different := sorted(worker for worker, digest in roundings.items() if digest != rounding_digest()):
            print(
                f"moea: powers or sines are rounded differently on {', '.join(different)}. Runs made there "
                "are as valid, but a seed may give another run there, so this study may not repeat exactly",
                file=sys.stderr,
            )
        for worker in sorted(self.known - present):
            print(f"moea: worker {worker} was lost; its unfinished runs go to the others", file=sys.stderr)
        self.known = present
        if present:
            self.last_seen = self.checked
        elif self.last_seen is None:
            if not self.announced_waiting:
                print(f"moea: waiting for the first worker to join {self.address}; Ctrl-C stops", file=sys.stderr)
            self.announced_waiting = True
        elif self.checked - self.last_seen > _WORKER_TIMEOUT:
            raise RunError(
                f"the scheduler at {self.address} has had no worker for {_WORKER_TIMEOUT} s; finished runs are kept"
            )
