"""What to run, and what to measure in each run."""

import dataclasses
import functools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from moea.algorithms import Algorithm
from moea.core import Problem
from moea.execution import Job, Record, Setting, history, run_seed
from moea.execution.probes import final_front, timed_front
from moea.execution.statistics import runs_needed
from moea.replication._conventions import Convention

PRINTED = "printed"
QUICK_RUNS = 2
MOST_RUNS = 200  # of a cell in doubt
EVALUATIONS_FOR_A_CELL = 3_000_000


class Measurement(NamedTuple):
    """One number from one run. It belongs to the algorithm that ran, unless it names another `column`."""

    metric: str
    value: float
    column: str | None = None


Measure = Callable[[Record, Setting], Iterable[Measurement]]


@dataclass(frozen=True)
class Request:
    """What the user asked for. `guests` are their own algorithms, by label; `rechecks` are further seeds.

    With `printed`, nothing is run but what the paper itself shows.
    """

    seed: int
    quick: bool = False
    guests: Mapping[str, Any] = field(default_factory=dict)
    rechecks: tuple[int, ...] = ()
    printed: bool = False

    def runs(self, printed: int) -> int:
        """How many of the `printed` runs to make."""
        return min(printed, QUICK_RUNS) if self.quick else printed


def option_of(guest: Any, name: str) -> Any:
    """The option `name` if the `guest` has changed it; None if it has not, or has no options."""
    return guest.changed_options().get(name) if isinstance(guest, Algorithm) else None


def timed_rounds(n_tests: int, spare: int = 1) -> int:
    """The rounds to time for a family of `n_tests`: as many as a rank-sum test would need, and some to `spare`."""
    return runs_needed(n_tests) + spare


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One job, where its numbers belong, and how to take them from its record. `again` gives another run of it."""

    protocol: str
    case: str
    algorithm: str
    run: int
    job: Job
    measure: Callable[[Record], Iterable[Measurement]]
    again: Callable[[int], "Trial"] | None = None


@dataclass(frozen=True, kw_only=True)
class Protocol:
    """Every algorithm on every setting, `runs` times.

    Where settings differ by algorithm, or only some runs are timed, several of these share a name and are the
    parts of one protocol. A run that two protocols have in common is made once.

    Attributes:
        name: PRINTED, or the name of a diagnosis or an experiment. The paper's prose describes it.
        settings: by case, which is the label of a row.
        measure: takes the numbers from what `probe` recorded. `arguments` go to the probe.
        conventions: those of the indicators among the numbers.
        front_measure: for a guest with a loop of its own, which no probe can look into: takes the numbers from
            its final front. Without this, such a guest joins only where the probe records nothing else.
        instance: for a problem that each run draws anew: makes it from a seed.
        timed: whether the jobs run one at a time.
        judged: False for an experiment that the paper lacks, which is not held to its numbers.
        uncompiled: the algorithms whose runs are too few to repay the compiling of a loop. The runs are the same.
    """

    SCORING_PROBES: ClassVar = (final_front, history)

    name: str
    settings: Mapping[str, Setting]
    algorithms: dict[str, Any]
    runs: int
    measure: Measure
    conventions: Sequence[Convention] = ()
    probe: Callable[..., Record] = final_front
    arguments: dict[str, Any] = field(default_factory=dict)
    front_measure: Measure | None = None
    instance: Callable[[int], Problem] | None = None
    timed: bool = False
    judged: bool = True
    uncompiled: Collection[str] = ()

    def trials(self, seed: int) -> list[Trial]:
        """The runs for a `seed`. The algorithms take turns, so that a machine's drift falls on all alike.

        Timed ones go in reverse in every other round, so that none is always first.
        """
        parts = [(label, self._part_for(algorithm)) for label, algorithm in self.algorithms.items()]
        return [
            part.trial(case, label, seed, run)
            for run in range(self.runs)
            for case in self.settings
            for label, part in (parts[::-1] if self.timed and run % 2 else parts)
            if part is not None
        ]

    def _part_for(self, algorithm: Any) -> "Protocol | None":
        if isinstance(algorithm, Algorithm) or self.probe in self.SCORING_PROBES:
            return self
        if self.front_measure is None:
            return None
        return dataclasses.replace(self, probe=final_front, arguments={}, measure=self.front_measure, timed=False)

    def trial(self, case: str, label: str, seed: int, run: int) -> Trial:
        setting = self.settings[case]
        if self.instance:
            setting = dataclasses.replace(setting, problem=self.instance(run_seed(seed, "instance", run)))
        job = setting.job(
            self.probe,
            self.algorithms[label],
            seed,
            run,
            label=f"{label} on {case}",
            timed=self.timed,
            **self.arguments | ({"compiled": False} if label in self.uncompiled else {}),
        )
        return Trial(
            protocol=self.name,
            case=case,
            algorithm=label,
            run=run,
            job=job,
            measure=lambda record: self.measure(record, setting),
            again=None if self.timed else functools.partial(self.trial, case, label, seed),
        )


def timed_copy(part: Protocol, rounds: int) -> Protocol:
    """The first runs of a `part` again, one at a time, for their seconds."""
    return dataclasses.replace(part, runs=rounds, probe=timed_front, measure=_seconds, conventions=(), timed=True)


def _seconds(record: Record, setting: Setting) -> Iterable[Measurement]:
    return [Measurement("time_s", record["seconds"])]
