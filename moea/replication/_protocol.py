"""What to run, and what to measure in each run."""

import dataclasses
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from moea.algorithms import Algorithm
from moea.experiment import Job, Record, Setting
from moea.experiment.probes import final_front
from moea.experiment.statistics import runs_needed
from moea.replication._published import case_of

PRINTED = "printed"
QUICK_RUNS = 2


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

    def entrants(self, algorithms: Iterable[Algorithm], **operators: Any) -> dict[str, Any]:
        """The paper's `algorithms` and the guests by label, with the paper's `operators` where they set none."""
        labelled = {algorithm.name: algorithm for algorithm in algorithms} | dict(self.guests)
        return {
            label: algorithm.with_defaults(**operators) if isinstance(algorithm, Algorithm) else algorithm
            for label, algorithm in labelled.items()
        }


def option_of(guest: Any, name: str) -> Any:
    """The option `name` if the `guest` has changed it; None if it has not, or has no options."""
    return guest.changed_options().get(name) if isinstance(guest, Algorithm) else None


def timed_rounds(n_tests: int, spare: int = 1) -> int:
    """The rounds to time for a family of `n_tests`: as many as a rank-sum test would need, and some to `spare`."""
    return runs_needed(n_tests) + spare


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One job, where its numbers belong, and how to take them from its record."""

    protocol: str
    case: str
    algorithm: str
    run: int
    job: Job
    measure: Callable[[Record], Iterable[Measurement]]


@dataclass(frozen=True, kw_only=True)
class Protocol:
    """Every algorithm on every setting, `runs` times.

    Where settings differ by algorithm, or only some runs are timed, several of these share a name and are the
    parts of one protocol. A run that two protocols have in common is made once.

    Attributes:
        name: PRINTED, or the name of a diagnosis or an experiment. The paper's prose describes it.
        measure: takes the numbers from what `probe` recorded. `arguments` go to the probe.
        front_measure: for a guest with a loop of its own, which no probe can look into: takes the numbers from
            its final front. Without this, such a guest joins only where the probe is `final_front`.
        variant: as in `read_published`.
        timed: whether the jobs run one at a time.
        judged: False for an experiment that the paper lacks, which is not held to its numbers.
        uncompiled: the algorithms whose runs are too few to repay the compiling of a loop. The runs are the same.
    """

    name: str
    settings: list[Setting]
    algorithms: dict[str, Any]
    runs: int
    measure: Measure
    probe: Callable[..., Record] = final_front
    arguments: dict[str, Any] = field(default_factory=dict)
    front_measure: Measure | None = None
    variant: str = ""
    timed: bool = False
    judged: bool = True
    uncompiled: Collection[str] = ()

    def case(self, setting: Setting) -> str:
        """The name of the row that a `setting` fills."""
        return case_of(setting.problem.name, setting.problem.n_obj, self.variant)

    def trials(self, seed: int) -> list[Trial]:
        """The runs for a `seed`. The algorithms take turns, so that a machine's drift falls on all alike.

        Timed ones go in reverse in every other round, so that none is always first.
        """
        parts = [(label, self._part_for(algorithm)) for label, algorithm in self.algorithms.items()]
        return [
            part._trial(setting, label, seed, run)
            for run in range(self.runs)
            for setting in self.settings
            for label, part in (parts[::-1] if self.timed and run % 2 else parts)
            if part is not None
        ]

    def _part_for(self, algorithm: Any) -> "Protocol | None":
        if isinstance(algorithm, Algorithm) or self.probe is final_front:
            return self
        if self.front_measure is None:
            return None
        return dataclasses.replace(self, probe=final_front, arguments={}, measure=self.front_measure, timed=False)

    def _trial(self, setting: Setting, label: str, seed: int, run: int) -> Trial:
        case = self.case(setting)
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
        )
