"""A study that is ready to run: its setups, and the trial of each run."""

import functools
import itertools
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from moea.algorithms import Algorithm, External
from moea.core import InputError, Problem
from moea.execution import Job, Record, Setting, history, run_seed
from moea.indicators import Indicator, Scorer
from moea.study._imported import ImportedRuns
from moea.study.conventions import Conventions


class Measurement(NamedTuple):
    """One number from one run."""

    metric: str
    value: float


# It takes numbers other than indicators, such as counts and times, from the record of a run.
Measure = Callable[[Record, "Setup"], Iterable[Measurement]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Setup:
    """One algorithm on one problem: how its runs are made, and what is measured in each.

    Attributes
    ----------
    case, label : str
        The labels of the problem and of the algorithm, which head a row and a column in tables.
    setting : Setting
        The problem, the population size and the budget.
    scorers : sequence of Scorer
        They score each run's final front.
    probe : callable
        It makes a run and returns its record. It also gets the `arguments`.
    timed : bool
        Whether the runs are made one at a time.
    instance : callable or None
        For a problem that each run draws anew: it returns the problem and its scorers for a seed.
    matched : collection of str
        The labels of the scorers by which these runs are known to match the library whose conventions they follow.
    mismatches : mapping
        For the scorers by which they are known not to match it, the reason.
    """

    case: str
    label: str
    algorithm: Algorithm | External | ImportedRuns
    setting: Setting
    runs: int
    scorers: Sequence[Scorer] = ()
    measures: Sequence[Measure] = ()
    probe: Callable[..., Record] = history
    arguments: Mapping[str, Any] = field(default_factory=dict)
    timed: bool = False
    instance: Callable[[int], tuple[Problem, Sequence[Scorer]]] | None = None
    matched: Collection[str] = ()
    mismatches: Mapping[str, str] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        """The problem that is run."""
        return self.setting.problem

    def trial(self, protocol: str, seed: int, run: int) -> "Trial":
        """Return the run of that number, from 0, in the study that has this name and seed."""
        setting, scorers, job = self.setting, self.scorers, None
        if self.instance:
            problem, scorers = self.instance(run_seed(seed, "instance", run))
            setting = replace(setting, problem=problem)
        if not isinstance(self.algorithm, ImportedRuns):
            label = f"{self.label} on {self.case}"
            algorithm = self.algorithm if self.instance else self._configured
            job = setting.job(self.probe, algorithm, seed, run, label=label, timed=self.timed, **self.arguments)
        return Trial(protocol, self.case, self.label, run, job, self._measure, scorers, self)

    @functools.cached_property
    def _configured(self) -> Any:
        """The algorithm as the problem configures it, which is the same for all runs."""
        return self.algorithm.for_problem(self.problem) if isinstance(self.algorithm, Algorithm) else self.algorithm

    def _measure(self, record: Record) -> Iterable[Measurement]:
        return [measurement for measure in self.measures for measurement in measure(record, self)]


def indicators_of(setups: Iterable[Setup]) -> dict[str, Indicator]:
    """Return the indicator behind each label, and refuse a label whose indicators have opposite directions.

    Where several indicators share a label, one that can be negative stands for them all.
    """
    indicators: dict[str, Indicator] = {}
    for scorer in (scorer for setup in setups for scorer in setup.scorers):
        earlier = indicators.setdefault(scorer.label, scorer.indicator)
        if earlier.higher_is_better != scorer.indicator.higher_is_better:
            raise InputError(f"higher is better for one indicator called {scorer.label!r}, and lower for another")
        if not scorer.indicator.non_negative:
            indicators[scorer.label] = scorer.indicator
    return indicators


@dataclass(frozen=True, eq=False)
class Trial:
    """One run: the place of its scores in the table, the job that makes it, and what is taken from its record.

    A run that another tool made has no job. A measurement that runs no algorithm, such as the timing of one
    truncation, has no setup.
    """

    protocol: str
    case: str
    algorithm: str
    run: int
    job: Job | None
    measure: Callable[[Record], Iterable[Measurement]]
    scorers: Sequence[Scorer] = ()
    setup: Setup | None = None

    @property
    def is_timed(self) -> bool:
        """Whether its job runs alone, for its time."""
        return self.job is not None and self.job.timed

    def record(self, record_of: Callable[[Job], Record]) -> Record:
        """Return what the run recorded. `record_of` fetches that for a job."""
        if self.job is not None:
            return record_of(self.job)
        assert self.setup is not None and isinstance(self.setup.algorithm, ImportedRuns)
        return self.setup.algorithm.record(self.run, self.setup.problem)


@dataclass(frozen=True, eq=False)
class Study:
    """Setups that are run with one seed, in the user's order. `latex` has the user's own LaTeX for some labels.

    Each of a paper's protocols is a study of that name.
    """

    name: str
    setups: Sequence[Setup]
    seed: int = 1
    latex: Mapping[str, str] = field(default_factory=dict)
    conventions: Conventions | None = None

    @functools.cached_property
    def problems(self) -> dict[str, Problem]:
        """The problems by their labels."""
        return {setup.case: setup.problem for setup in self.setups}

    @functools.cached_property
    def algorithms(self) -> dict[str, Algorithm | External | ImportedRuns]:
        """The algorithms by their labels, each as it is on the first of its problems. The first is the baseline."""
        algorithms: dict[str, Algorithm | External | ImportedRuns] = {}
        for setup in self.setups:
            algorithms.setdefault(setup.label, setup.algorithm)
        return algorithms

    @functools.cached_property
    def run_here(self) -> list[Setup]:
        """The setups that are not another tool's results."""
        return [setup for setup in self.setups if not isinstance(setup.algorithm, ImportedRuns)]

    @functools.cached_property
    def higher_is_better(self) -> dict[str, bool]:
        """The direction of each indicator, by its label."""
        return {label: indicator.higher_is_better for label, indicator in indicators_of(self.setups).items()}

    def indicators_on(self, case: str) -> list[str]:
        """Return the labels of the indicators that some algorithm is scored by on a problem."""
        scorers = (scorer for setup in self.setups if setup.case == case for scorer in setup.scorers)
        return list(dict.fromkeys(scorer.label for scorer in scorers))

    def trials(self) -> list[Trial]:
        """Return every run of the study.

        Timed runs go round by round, so that a machine's drift falls on all algorithms alike. In every other round
        the algorithms take their turns in reverse, so that none is always first.
        """
        runs = [(setup, run) for setup in self.setups if not setup.timed for run in range(setup.runs)]
        timed = [setup for setup in self.setups if setup.timed]
        rows = [list(row) for _, row in itertools.groupby(timed, lambda setup: setup.case)]
        for run, row in itertools.product(range(max((setup.runs for setup in timed), default=0)), rows):
            runs += [(setup, run) for setup in (row[::-1] if run % 2 else row) if run < setup.runs]
        return [setup.trial(self.name, self.seed, run) for setup, run in runs]
