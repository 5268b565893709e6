"""What a paper declares, and the evidence that its claims and findings are given."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from moea.core import Floats, Problem
from moea.execution import Job, Record, Setting
from moea.execution.statistics import Comparison, median_run
from moea.replication._claims import Outcome
from moea.replication._conventions import Convention
from moea.replication._metrics import margin_of
from moea.replication._prose import Prose
from moea.replication._protocol import EVALUATIONS_FOR_A_CELL, MOST_RUNS, PRINTED, Protocol, Request, Trial
from moea.replication._published import Entry, Published
from moea.replication._samples import Key, MissingEvidence, Pair, Samples
from moea.report import Block


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, and the code that decides it.

    Attributes:
        judge: called as `judge(evidence, protocol)` for each of `protocols`. It reads samples and no records, so
            that it can be tested on made-up ones.
        timed: whether it rests on timed runs, which are not made again for other seeds.
        also_reads: protocols that it needs besides the one that it is judged under and the printed one.
        tests: those behind its verdict, by metric and pair. A table with the same pair shows their signs.
    """

    name: str
    statement: str
    judge: Callable[["Evidence", str], Outcome]
    protocols: tuple[str, ...] = (PRINTED,)
    timed: bool = False
    also_reads: tuple[str, ...] = ()
    tests: Callable[["Evidence", str], Mapping[tuple[str, Pair], Comparison]] = lambda evidence, protocol: {}


@dataclass(frozen=True)
class Reading:
    """The one `protocol` put forward for the paper's whole table.

    `variants_tried` is the size of the search that it was chosen from, if there was one; it is then exploratory.
    If it does not run the paper's own method, `claims_under` names the nearest diagnosis that does.
    """

    protocol: str
    variants_tried: int | None = None
    claims_under: str = ""


@dataclass(frozen=True, kw_only=True)
class SetAside:
    """A column that is not judged, for a `reason` that does not depend on what was measured."""

    algorithm: str
    metric: str
    reason: str


@dataclass(frozen=True)
class Findings:
    """What came of a paper.

    Attributes:
        found: the answer to the prose's `claims` in a few words, and then the one or two numbers that carry it. It
            rests on no time, so it repeats exactly, and the README quotes it.
        headline: what else matters most, in the paper's own terms.
        blocks: the paper's tables and figures.
        remarks: on cells that do not agree.
        on_time: a second sentence, if the paper claims something of time.
    """

    found: str
    headline: str
    blocks: list[Block]
    remarks: Mapping[Entry, str] = field(default_factory=dict)
    on_time: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Paper:
    """A paper to replicate.

    Attributes:
        proposed: the algorithm that the others are tested against, and that times are divided by.
        protocols: the printed protocol first, and then the diagnoses and experiments.
        extras: runs that fit no protocol, such as the timing of one part. They are not held to the tables.
        joint_samples: samples that no one run gives, such as how far one algorithm's front covers another's.
        stand_ins: metrics that the paper does not print, and that cells.csv lists all the same.
        compares_sorters: whether a guest needs a sorter of its own to take part.
        figure_protocols: the experiments behind the paper's own figures, which are run with the printed protocol.
        microseconds: roughly what an evaluation costs in its runs. It only steers the estimate of the time left.
        most_runs: that a cell in doubt may get.
        seed: its own, in place of the request's.
        latex: the user's own LaTeX for some labels.
        is_built_in: if so, its pages write names as the papers do. A user's labels stay as they are.
    """

    name: str
    prose: Prose
    published: Published
    proposed: str
    protocols: Callable[[Request], list[Protocol]]
    claims: Sequence[Claim]
    findings: Callable[["Evidence"], Findings]
    best_reading: Reading
    extras: Callable[[Request], list[Trial]] = lambda request: []
    joint_samples: Callable[["Evidence"], Mapping[Key, Floats]] = lambda evidence: {}
    set_aside: Sequence[SetAside] = ()
    stand_ins: Sequence[str] = ()
    compares_sorters: bool = False
    figure_protocols: Sequence[str] = ()
    microseconds: float | None = None
    most_runs: int = MOST_RUNS
    seed: int | None = None
    latex: Mapping[str, str] = field(default_factory=dict)
    is_built_in: bool = True

    def as_printed(self) -> "Paper":
        """Without its diagnoses, and without the experiments that the paper lacks."""
        kept = {PRINTED, *self.figure_protocols, *(name for claim in self.claims for name in claim.also_reads)}

        def protocols(request: Request) -> list[Protocol]:
            parts = [part for part in self.protocols(request) if part.name in kept]
            return [part if part.name == PRINTED else replace(part, judged=False) for part in parts]

        return replace(
            self,
            protocols=protocols,
            claims=[replace(claim, protocols=(PRINTED,)) for claim in self.claims if PRINTED in claim.protocols],
            best_reading=Reading(PRINTED),
        )


@dataclass(frozen=True, eq=False)
class Evidence(Samples):
    """What was measured for a paper. `Evidence(paper, samples)` is all that cells and claims need.

    Figures may also read the records, which `record_of` fetches for the jobs of the `trials`.

    Attributes:
        sources: the trial behind each sample's first run.
        enlarged: the samples of cells in doubt, with their further runs. Only the rule for cells reads these.
    """

    paper: Paper
    samples: Mapping[Key, Floats]
    request: Request = Request(seed=1)
    trials: Sequence[Trial] = ()
    record_of: Callable[[Job], Record] | None = None
    sources: Mapping[Key, Trial] = field(default_factory=dict)
    enlarged: Mapping[Key, Floats] = field(default_factory=dict)

    @classmethod
    def measured(
        cls, paper: Paper, request: Request, trials: Sequence[Trial], record_of: Callable[[Job], Record]
    ) -> "Evidence":
        """Measures the record of each of the `trials`, which must have been run."""
        samples, sources = _samples_of(trials, record_of)
        joint = paper.joint_samples(cls(paper, samples, request, trials, record_of))
        return cls(paper, {**samples, **joint}, request, trials, record_of, sources)

    def most_runs(self, key: Key) -> int:
        """That a cell may get if it is in doubt. It is 0 if its runs are not ours to make."""
        sources = self._sources_of(key)
        if not (sources and all(trial.again for trial in sources)):
            return 0
        affordable = min(self.paper.most_runs, *(EVALUATIONS_FOR_A_CELL // trial.job.evaluations for trial in sources))
        return max(affordable, len(self.samples[key]))

    def further_trials(self, keys: Iterable[Key]) -> list[Trial]:
        """Those that the cells of these `keys` may still get."""
        wanted = {
            (id(trial), run): trial.again
            for key in keys
            for trial in self._sources_of(key)
            for run in range(len(self.samples[key]), self.most_runs(key))
        }
        return [again(run) for (_, run), again in wanted.items() if again]

    def with_further_runs(self, keys: Iterable[Key], trials: Sequence[Trial]) -> "Evidence":
        """Once the `further_trials` of the same `keys` have been run."""
        assert self.record_of is not None
        further, _ = _samples_of(trials, self.record_of)
        joined = {key: np.append(self.samples[key], runs) for key, runs in further.items()}
        joined |= self.paper.joint_samples(replace(self, trials=[*self.trials, *trials]))
        return replace(self, enlarged={key: joined[key] for key in keys if key in joined})

    def all_runs(self, key: Key) -> Floats:
        return self.enlarged.get(key, self.samples[key])

    def _sources_of(self, key: Key) -> list[Trial]:
        """A joint sample has all the runs on its case."""
        if key in self.sources:
            return [self.sources[key]]
        on_its_case = (trial for other, trial in self.sources.items() if other[:2] == key[:2] and trial.again)
        return list({id(trial): trial for trial in on_its_case}.values())

    @functools.cached_property
    def protocols(self) -> list[Protocol]:
        return self.paper.protocols(self.request)

    def problem(self, protocol: str, case: str) -> Problem:
        """The problem that a `protocol` runs for a `case`."""
        for part in self.protocols:
            if part.name == protocol and case in part.settings:
                return part.settings[case].problem
        raise MissingEvidence(f"{self.paper.name} does not run {case} under {protocol}")

    def convention(self, key: Key) -> tuple[Convention, Setting] | tuple[None, None]:
        """How a sample was measured, and what was run for it; None for a measure of the paper's own."""
        return self._conventions.get(key, (None, None))

    @functools.cached_property
    def _conventions(self) -> dict[Key, tuple[Convention, Setting]]:
        return {
            Key(part.name, case, label, convention.name): (convention, setting)
            for part in self.protocols
            for case, setting in part.settings.items()
            for label in part.algorithms
            for convention in part.conventions
        }

    def margin(self, key: Key, value: float) -> float:
        """The share of a `value` that is too small to matter."""
        convention, setting = self.convention(key)
        return (
            convention.margin_at(value, setting.problem) if convention and setting and value else margin_of(key.metric)
        )

    def outcome(self, claim: str, protocol: str = PRINTED) -> Outcome:
        """Of the paper's claim of that name."""
        (found,) = (each for each in self.paper.claims if each.name == claim)
        return found.judge(self, protocol)

    def records(self, protocol: str, case: str, algorithm: str) -> list[Record]:
        """What each run recorded, in order. Timed runs are left out."""
        jobs = [
            trial.job
            for trial in self.trials
            if trial.protocol == protocol and trial.case == case and trial.algorithm == algorithm
        ]
        if not jobs or self.record_of is None:
            raise MissingEvidence(f"{self.paper.name} has no records of {algorithm} on {case} under {protocol}")
        return [self.record_of(job) for job in jobs if not job.timed]

    def median_front(self, protocol: str, case: str, algorithm: str, metric: str) -> Floats:
        """The final front of the run that is in the middle by the `metric`."""
        run = median_run(self.runs(protocol, case, algorithm, metric))
        return fronts_of(self.records(protocol, case, algorithm)[run])[-1]

    def is_reconstructed(self, algorithm: str) -> bool:
        """Whether some of the `algorithm`'s definition was not available."""
        return any(getattr(part.algorithms.get(algorithm), "reconstructed", False) for part in self.protocols)

    def marked(self, algorithm: str) -> str:
        """The `algorithm`'s label, with a dagger if it is reconstructed."""
        return f"{algorithm}†" if self.is_reconstructed(algorithm) else algorithm


def fronts_of(record: Record) -> list[Floats]:
    """Each front that a run recorded, the final one last."""
    return np.split(record["F"], np.cumsum(record["sizes"])[:-1]) if "sizes" in record else [record["F"]]


def _samples_of(
    trials: Sequence[Trial], record_of: Callable[[Job], Record]
) -> tuple[dict[Key, Floats], dict[Key, Trial]]:
    by_run: dict[Key, dict[int, float]] = defaultdict(dict)
    sources: dict[Key, Trial] = {}
    for trial in trials:
        for measurement in trial.measure(record_of(trial.job)):
            key = Key(trial.protocol, trial.case, measurement.column or trial.algorithm, measurement.metric)
            if trial.run in by_run[key]:
                raise ValueError(f"{key} is measured twice in run {trial.run + 1}")
            by_run[key][trial.run] = measurement.value
            sources.setdefault(key, trial)
    return {key: np.array(list(values.values()), float) for key, values in by_run.items()}, sources
