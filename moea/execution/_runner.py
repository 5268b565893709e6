"""Runs the jobs that the store lacks, and keeps each as it finishes."""

import contextlib
import sys
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, field

from moea.core import InputError, RunError
from moea.execution._cluster import run_on_cluster
from moea.execution._earlier_runs import identify_earlier_runs
from moea.execution._job import Batch, Job, Record, unpack
from moea.execution._local import Outcome, Pool
from moea.execution._machine import cores, provenance
from moea.execution._store import Details, Store
from moea.execution._time_left import TimeLeft
from moea.execution._versions import ProblemVersions
from moea.execution._worker import Failed, Finished
from moea.fingerprints import module_digest

_FAILURES_SHOWN = 20


@dataclass
class Runner:
    """Makes runs on `n_workers` local processes (one per core if None), or on the cluster of a Dask `scheduler`.

    reuse: accept a stored run of the same configuration that other code made.
    force: make every run again, in place of the stored one.
    """

    store: Store
    n_workers: int | None = None
    scheduler: str | None = None
    computed: int = 0
    reused: int = 0
    reuse: bool = False
    force: bool = False
    _stand_ins: dict[str, str] = field(default_factory=dict, init=False)  # a stored key, by the key of a job
    _unfinished: set[str] = field(default_factory=set, init=False)  # keys
    _failures: dict[str, str] = field(default_factory=dict, init=False)  # by key
    _at_work: tuple[Pool, TimeLeft] = field(init=False, repr=False)
    _provenance: dict[str, object] = field(default_factory=provenance, init=False)
    _versions: ProblemVersions = field(init=False, repr=False)
    _warned: set[str] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        if self.reuse and self.force:
            raise InputError("reuse takes stored runs and force refuses them; choose one")
        module_digest.cache_clear()  # in a notebook, files are edited between one study and the next
        self._versions = ProblemVersions(self.store, takes_doubtful=self.reuse or self.force)

    def run(self, title: str, jobs: Iterable[Job]) -> None:
        """Afterwards `record` has every job. If any fails, the others still finish and are kept."""
        list(self.run_in_turn([Batch(title, list(jobs))]))

    def run_in_turn(self, batches: Sequence[Batch]) -> Generator[Batch, None, None]:
        """Yields each batch as soon as `record` has its jobs. The workers go on with the next ones meanwhile."""
        n_workers = 1 if self.scheduler else min(self.n_workers or cores(), sum(len(each.jobs) for each in batches))
        pool = Pool(max(n_workers, 1))
        self._unfinished, self._failures = set(), {}
        try:
            with self._versions, pool:
                missing = []
                for batch in batches:
                    missing.append(self._missing(batch))
                    pool.submit([job for job in missing[-1] if not (job.timed or self.scheduler)])
                with TimeLeft(batches, missing, n_workers) as time_left:
                    self._at_work = pool, time_left
                    for batch, jobs in zip(batches, missing, strict=True):
                        self._finish(batch, jobs)
                        yield batch
                        time_left.end(batch)
        except (KeyboardInterrupt, GeneratorExit, RunError):
            with contextlib.suppress(RunError, InputError):  # of a job that never began
                for job, outcome in pool.outcomes():  # these ended while the caller was at work
                    self._keep(job, outcome)
            raise

    def run_first(self, batch: Batch) -> None:
        """Between two batches of `run_in_turn`: makes the jobs that the last one calls for, before any other."""
        pool, time_left = self._at_work
        self._unfinished -= {job.key for job in batch.jobs}  # those of a later batch cannot be waited for
        missing = self._missing(batch)
        pool.submit([] if self.scheduler else missing, urgent=True)
        time_left.add(batch, missing)
        self._finish(batch, missing)

    def _finish(self, batch: Batch, jobs: list[Job]) -> None:
        pool, time_left = self._at_work
        time_left.begin(batch)
        with contextlib.closing(self._outcomes(pool, jobs)) as arrivals:
            for outcomes in arrivals:
                time_left.advance([self._keep(job, outcome) for job, outcome in outcomes])
                self._versions.complete_samples()
        self._refuse_failures(batch)

    @property
    def is_busy(self) -> bool:
        """Whether this machine's workers have runs left to make."""
        return bool(self._unfinished) and not self.scheduler

    def counts(self) -> dict[str, object]:
        return {"runs_computed": self.computed, "runs_reused": self.reused}

    def record(self, job: Job) -> Record:
        """What the job's function returned."""
        result = self.store.get(self._stand_ins.get(job.key) or self._versions.key_of(job))
        assert result is not None, f"{job.label} has not been run"
        return unpack(result)

    def details(self, job: Job) -> Details:
        """What the job's run cost, and what made it."""
        return self.store.details(self._stand_ins.get(job.key) or self._versions.key_of(job))

    def made_by_other_code(self, job: Job) -> bool:
        return job.key in self._stand_ins

    def _missing(self, batch: Batch) -> list[Job]:
        """The batch's jobs that neither the store nor an earlier batch has."""
        distinct = {job.key: job for job in batch.jobs if job.key not in self._unfinished}
        stored_keys = {job: self._versions.key_of(job) for job in distinct.values()}
        missing = [job for job, key in stored_keys.items() if self.force or self.store.get(key) is None]
        if self.reuse:
            identify_earlier_runs(self.store, missing)
        # A configuration evaluates its problem, which the first workers should not have to wait for.
        known = [] if self.store.is_empty() else missing
        latest = {job: self.store.latest_with(job.configuration) for job in known}
        earlier = {job.key: key for job, key in latest.items() if key and not self._versions.is_of_other_data(job, key)}
        remark = ""
        if earlier and self.reuse:
            self._stand_ins |= earlier
            missing = [job for job in missing if job.key not in earlier]
            remark = f", of which {len(earlier)} were made by other code"
        elif earlier and not self.force:
            remark = f"; it has {len(earlier)} more that other code made, which compare --reuse accepts"
        stored = len(distinct) - len(missing)
        self.computed += len(missing)
        self.reused += stored
        self._unfinished |= {job.key for job in missing}
        print(f"{batch.title}: {len(missing)} runs to do, {stored} in the store{remark}", file=sys.stderr)
        return missing

    def _outcomes(self, pool: Pool, jobs: list[Job]) -> Generator[Iterable[Outcome], None, None]:
        """A few at a time, until these jobs have all ended. Those of later batches come with them.

        The timed jobs are first, while there are others for a second core. The caller stores between two of them.
        """
        yield pool.outcomes()
        for large in (False, True):
            if timed := [job for job in jobs if job.timed and job.large == large]:
                while pool.is_preparing(timed):
                    yield pool.outcomes(patience=0.5)
                with pool.timing(alone=large) as run_timed:
                    for job in timed:
                        yield [(job, run_timed(job))]
                        yield pool.outcomes()
        if self.scheduler and (untimed := [job for job in jobs if not job.timed]):
            with contextlib.closing(run_on_cluster(untimed, self.scheduler)) as outcomes:
                yield from ([outcome] for outcome in outcomes)
        for job in jobs:
            while job.key in self._unfinished:
                yield pool.outcomes(patience=0.5)

    def _keep(self, job: Job, outcome: Finished | Failed) -> Job:
        if isinstance(outcome, Finished):
            made_by = dict(self._provenance)
            if self.scheduler and not job.timed:  # these describe this machine, not the workers'
                del made_by["processor"], made_by["cores"]
            details = Details(job.configuration, job.settings(), made_by, outcome.wall_seconds, outcome.cpu_seconds)
            self._versions.note_result(job, outcome.result)
            self.store.put(self._versions.key_of(job), job.label, outcome.result, details)
            self._pass_on_warnings(job, outcome)
        else:
            self._failures[job.key] = f"{job.label}: {outcome.reason}"
        self._unfinished.discard(job.key)
        return job

    def _refuse_failures(self, batch: Batch) -> None:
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

    def _pass_on_warnings(self, job: Job, outcome: Finished) -> None:
        for place, message in outcome.warnings.items():
            if place not in self._warned:
                self._warned.add(place)
                print(f"moea: warning from {job.label}, and perhaps others: {message}", file=sys.stderr)
