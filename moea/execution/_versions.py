"""Detects that a user's problem has changed through a file or a program, which no job's key covers.

The store keeps a sample of each user's problem: a few points of its first run, with their values. If the problem later
gives other values there, it is a new version, whose runs get their own keys. The earlier runs stay in the store.
"""

import contextlib
import functools
import hashlib
import sys
from dataclasses import dataclass
from typing import Self

import numpy as np

from moea.core import Floats, InputError, Problem
from moea.execution._histories import seeded_values
from moea.execution._job import Job, unpack
from moea.execution._store import Store
from moea.execution._worker import Failed, Worker
from moea.fingerprints import fingerprint
from moea.optimizer.simulators import N_POINTS_TO_CHECK, Agreement, compare_with_stored


@dataclass
class _Version:
    problem: str  # its fingerprint
    n_earlier: int  # the number of versions that the store had
    number: int
    has_sample: bool = False
    why_unconfirmed: str = ""


class ProblemVersions:
    """The current version of each user's problem.

    With `accept_unconfirmed`, a problem that cannot be confirmed is taken to be its newest stored version.
    """

    def __init__(self, store: Store, accept_unconfirmed: bool) -> None:
        self._store, self._accept_unconfirmed = store, accept_unconfirmed
        self._by_problem: dict[int, tuple[Problem, _Version]] = {}  # by id, since a user's class may not be hashable
        self._by_fingerprint: dict[str, _Version] = {}
        self._incomplete: list[tuple[Problem, _Version, Floats]] = []
        self._worker = Worker()  # a problem's state, output and crashes stay out of this process, as in a run

    def __enter__(self) -> Self:
        self._worker = Worker()
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error:
            self._worker.interrupt()
        self._worker.close()

    def key_of(self, job: Job) -> str:
        """Return the key under which the job's run is stored for the problem as it is now."""
        if (version := self._version_for(job)) is None:
            return job.key
        key = _key(job, version.number)
        if version.why_unconfirmed and self._store.get(key) is not None:
            raise InputError(
                f"the stored runs on {job.arguments['problem'].name} are not confirmed to be of this problem: "
                f"{version.why_unconfirmed}. If nothing that it reads has changed, add reuse=True, or --reuse to "
                "moea compare. To make them again, use force in the same way, or another output folder"
            )
        return key

    def is_of_other_version(self, job: Job, key: str) -> bool:
        """Return whether that is the key of the job's run on another version of its problem."""
        version = self._version_for(job)
        return version is not None and any(key == _key(job, number) for number in range(version.n_earlier))

    def note_result(self, job: Job, result: bytes) -> None:
        """Take the problem's sample from this run, if it has none yet."""
        if (version := self._version_for(job)) is None:
            return
        version.why_unconfirmed = ""  # the runs that are stored from now on are this command's own
        if version.has_sample:
            return
        problem, record = job.arguments["problem"], unpack(result)
        if "X" in record:
            rows = np.unique(np.linspace(0, len(record["X"]) - 1, N_POINTS_TO_CHECK).astype(int))
            X, F = record["X"][rows].astype(np.float64), record["F"][-len(record["X"]) :][rows]
        else:
            X = problem.points_at(np.random.default_rng(0).random((N_POINTS_TO_CHECK, problem.n_var)))
            F = np.full((N_POINTS_TO_CHECK, 1), np.nan)
        self._put_sample(version, X, F)
        self._incomplete.append((problem, version, X))

    def complete_samples(self) -> None:
        """Evaluate each new sample once more, because a run records no constraints and its noise is not repeatable."""
        while self._incomplete:
            problem, version, X = self._incomplete.pop()
            with contextlib.suppress(InputError):  # it may run on a cluster only
                self._put_sample(version, X, self._evaluate(problem, X))

    def _put_sample(self, version: _Version, X: Floats, values: Floats) -> None:
        self._store.put_sample(version.problem, version.number, {"X": X.tolist(), "values": values.tolist()})
        version.has_sample = True

    def _evaluate(self, problem: Problem, X: Floats) -> Floats:
        outcome = self._worker.run(Job(problem.name, seeded_values, {"problem": problem, "X": X}).packed())
        if isinstance(outcome, Failed):
            raise InputError(outcome.reason)
        return unpack(outcome.result)["values"]

    def _version_for(self, job: Job) -> _Version | None:
        problem = job.arguments.get("problem")
        if not isinstance(problem, Problem) or problem.is_a_cheap_formula:
            return None
        if id(problem) not in self._by_problem:
            digest = fingerprint(problem, with_code=True)
            self._by_fingerprint[digest] = self._by_fingerprint.get(digest) or self._identify(problem, digest)
            self._by_problem[id(problem)] = problem, self._by_fingerprint[digest]
        return self._by_problem[id(problem)][1]

    def _identify(self, problem: Problem, digest: str) -> _Version:
        samples, spent = self._store.samples(digest), []
        version = _Version(digest, len(samples), len(samples))

        def evaluate(X: Floats, width: int) -> Floats:
            spent.append(len(X))
            return self._evaluate(problem, X)[:, :width]

        for number, sample in samples.items():
            stored = np.array(sample["values"])
            again = functools.partial(evaluate, np.array(sample["X"]), stored.shape[1])
            finding = compare_with_stored(stored, again, again)
            if finding.agreement is not Agreement.DIFFERENT:
                version.number, version.has_sample = number, True
                version.why_unconfirmed = "" if self._accept_unconfirmed else finding.reason
                break
        if samples:
            message = f"moea: checking the stored runs on {problem.name} took {sum(spent)} evaluations"
            print(message if version.has_sample else f"{message}; it gives other values now", file=sys.stderr)
        return version


def _key(job: Job, version: int) -> str:
    return hashlib.sha256(f"{job.key} {version}".encode()).hexdigest() if version else job.key
