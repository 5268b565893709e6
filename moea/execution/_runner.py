"""Runs the jobs that the store lacks, and stores each as it finishes."""

import contextlib
import functools
import sys
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, field

from moea.core import InputError, RunError
from moea.execution._cluster import run_on_cluster
from moea.execution._job import Batch, Job, Record, unpack
from moea.execution._legacy_runs import identify_legacy_runs
from moea.execution._machine import cores, provenance
from moea.execution._pool import Completion, Pool
from moea.execution._progress import RunProgress
from moea.execution._store import Details, Store
from moea.execution._versions import ProblemVersions
from moea.execution._worker import Failed, Finished
from moea.fingerprints import module_digest

_FAILURES_SHOWN = 20
_unpack_again = functools.lru_cache(maxsize=32)(unpack)  # the columns of a table may share their runs


@dataclass
class Runner:
    """Runs jobs on local processes or on a Dask cluster, and reads their results from the store.

    Attributes
    ----------
    store
        The store that holds the results.
    n_workers
        The number of local processes. The default is one per core.
    scheduler
        The address of a Dask scheduler to use instead.
    computed, reused
        The numbers of runs so far that were made, and that were found in the store.
    reuse
        Whether to accept a stored run of the same configuration that other code made.
    force
        Whether to make every run again and replace the stored one.
    """

    store: Store
    n_workers: int | None = None
    scheduler: str | None = None
    computed: int = 0
    reused: int = 0
    reuse: bool = False
    force: bool = False
    _reused_keys: dict[str, str] = field(default_factory=dict, init=False)  # of other code's runs, by the job's key
    _unfinished: set[str] = field(default_factory=set, init=False)  # keys
    _failures: dict[str, str] = field(default_factory=dict, init=False)  # by key
    _pool: Pool = field(init=False, repr=False)
    _progress: RunProgress = field(init=False, repr=False)
    _provenance: dict[str, object] = field(default_factory=provenance, init=False)
    _versions: ProblemVersions = field(init=False, repr=False)
    _warned: set[str] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        if self.reuse and self.force:
            raise InputError("reuse takes stored runs and force refuses them; choose one")
        module_digest.cache_clear()  # in a notebook, files are edited between one study and the next
        self._versions = ProblemVersions(self.store, accept_unconfirmed=self.reuse or self.force)

    def run(self, title: str, jobs: Iterable[Job]) -> None:
        """Run the jobs that the store lacks. If any fails, the others are finished and stored before the error."""
        list(self.run_in_turn([Batch(title, list(jobs))]))

    def run_in_turn(self, batches: Sequence[Batch]) -> Generator[Batch, None, None]:
        """Yield each batch as soon as its jobs are stored. The workers continue with the later batches meanwhile."""
        n_workers = 1 if self.scheduler else min(self.n_workers or cores(), sum(len(each.jobs) for each in batches))
        self._pool = Pool(max(n_workers, 1))
        self._unfinished, self._failures = set(), {}
        try:
            with self._versions, self._pool:
                missing = []
                for batch in batches:
                    missing.append(self._missing(batch))
                    self._pool.submit([job for job in missing[-1] if not (job.timed or self.scheduler)])
                with RunProgress([job for jobs in missing for job in jobs]) as self._progress:
                    for batch, jobs in zip(batches, missing, strict=True):
                        self._finish(batch, jobs)
                        yield batch
        except (KeyboardInterrupt, GeneratorExit, RunError):
            with contextlib.suppress(RunError, InputError):  # raised for a job that never started
                for job, outcome in self._pool.completions():  # these ended while the caller was busy
                    self._store_result(job, outcome)
            raise

    def run_first(self, batch: Batch) -> None:
        """Run an extra batch ahead of all waiting jobs. Call this between two batches of `run_in_turn`."""
        self._unfinished -= {job.key for job in batch.jobs}  # those of a later batch cannot be waited for
        missing = self._missing(batch)
        self._pool.submit([] if self.scheduler else missing, urgent=True)
        self._progress.add(missing)
        self._finish(batch, missing)

    def _finish(self, batch: Batch, jobs: list[Job]) -> None:
        self._progress.title = batch.title
        with contextlib.closing(self._completions(jobs)) as arrivals:
            for completions in arrivals:
                self._progress.advance([self._store_result(job, outcome) for job, outcome in completions])
                self._versions.complete_samples()
        self._raise_if_failed(batch)

    @property
    def is_busy(self) -> bool:
        """Whether this machine's workers have runs left to make."""
        return bool(self._unfinished) and not self.scheduler

    def counts(self) -> dict[str, object]:
        """Return the numbers of computed and reused runs, for a manifest."""
        return {"runs_computed": self.computed, "runs_reused": self.reused}

    def record(self, job: Job) -> Record:
        """Return what the job's function returned."""
        result = self.store.get(self._stored_key(job))
        assert result is not None, f"{job.label} has not been run"
        return {name: values.copy() for name, values in _unpack_again(result).items()}

    def details(self, job: Job) -> Details:
        """Return the time and the provenance of the job's run."""
        return self.store.details(self._stored_key(job))

    def made_by_other_code(self, job: Job) -> bool:
        """Return whether the job's run was accepted only because of `reuse`."""
        return job.key in self._reused_keys

    def _stored_key(self, job: Job) -> str:
        return self._reused_keys.get(job.key) or self._versions.key_of(job)

    def _missing(self, batch: Batch) -> list[Job]:
        """Return the batch's jobs that neither the store nor an earlier batch has."""
        distinct = {job.key: job for job in batch.jobs if job.key not in self._unfinished}
        stored_keys = {job: self._versions.key_of(job) for job in distinct.values()}
        missing = [job for job, key in stored_keys.items() if self.force or self.store.get(key) is None]
        if self.reuse:
            identify_legacy_runs(self.store, missing)
        # Computing a configuration evaluates its problem, which would delay the first workers for nothing.
        known = [] if self.store.is_empty() else missing
        latest = {job: self.store.latest_with(job.configuration) for job in known}
        earlier = {
            job.key: key for job, key in latest.items() if key and not self._versions.is_of_other_version(job, key)
        }
        note = ""
        if earlier and self.reuse:
            self._reused_keys |= earlier
            missing = [job for job in missing if job.key not in earlier]
            note = f", of which {len(earlier)} were made by other code"
        elif earlier and not self.force:
            note = f"; it has {len(earlier)} more that other code made, which compare --reuse accepts"
        stored = len(distinct) - len(missing)
        self.computed += len(missing)
        self.reused += stored
        self._unfinished |= {job.key for job in missing}
        print(f"{batch.title}: {len(missing)} runs to do, {stored} in the store{note}", file=sys.stderr)
        return missing

    def _completions(self, jobs: list[Job]) -> Generator[Iterable[Completion], None, None]:
        """Yield completed jobs a few at a time, including those of later batches, until all of `jobs` have ended.

        Timed jobs run first, while there is other work for a second core. The caller stores results between them.
        """
        yield self._pool.completions()
        for large in (False, True):
            if timed := [job for job in jobs if job.timed and job.large == large]:
                while self._pool.is_compiling(timed):
                    yield self._pool.completions(timeout=0.5)
                with self._pool.timing(alone=large) as run_timed:
                    for job in timed:
                        yield [(job, run_timed(job))]
                        yield self._pool.completions()
        if self.scheduler and (untimed := [job for job in jobs if not job.timed]):
            with contextlib.closing(run_on_cluster(untimed, self.scheduler)) as completions:
                yield from ([completion] for completion in completions)
        for job in jobs:
            while job.key in self._unfinished:
                yield self._pool.completions(timeout=0.5)

    def _store_result(self, job: Job, outcome: Finished | Failed) -> Job:
        if isinstance(outcome, Finished):
            made_by = dict(self._provenance)
            if self.scheduler and not job.timed:  # these describe this machine, not the workers'
                del made_by["processor"], made_by["cores"]
            details = Details(job.configuration, job.settings(), made_by, outcome.wall_seconds, outcome.cpu_seconds)
            self._versions.note_result(job, outcome.result)
            self.store.put(self._versions.key_of(job), job.label, outcome.result, details)
            self._print_warnings(job, outcome)
        else:
            self._failures[job.key] = f"{job.label}: {outcome.reason}"
        self._unfinished.discard(job.key)
        return job

    def _raise_if_failed(self, batch: Batch) -> None:
        keys = {job.key for job in batch.jobs}
        failures = sorted(self._failures[key] for key in keys & self._failures.keys())
        for failure in failures[:_FAILURES_SHOWN]:
            print(f"failed: {failure}", file=sys.stderr)
        if failures:
            unlisted = f" ({_FAILURES_SHOWN} are listed)" if len(failures) > _FAILURES_SHOWN else ""
            error = RunError(
                f"{len(failures)} of {len(keys)} runs failed{unlisted}, so no report of {batch.title} was written; "
                f"the others are kept in {self.store.path}"
            )
            error.add_note(f"The first: {failures[0]}")
            raise error

    def _print_warnings(self, job: Job, outcome: Finished) -> None:
        for location, message in outcome.warnings.items():
            if location not in self._warned:
                self._warned.add(location)
                print(f"moea: warning from {job.label}, and perhaps others: {message}", file=sys.stderr)
