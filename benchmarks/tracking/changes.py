"""Measures the cases on two commits, and decides which differences are regressions."""

import math
from dataclasses import dataclass

import numpy as np

from . import interleaving, runner
from .cases import Case, of_kind
from .commits import Commit, copy_kernels
from .estimates import MARGIN, UNKNOWN, Estimate, paired_log_ratios, ratio, typical
from .interleaving import Rounds, TimeBudget, Timings
from .runner import Value, is_number

# How much larger a value may be, by the start of its method's name.
LIMITS = {"track_comparisons": 1.01, "track_instructions": 1.02, "track_": 1.03, "peakmem_": 1.15, "time": 1.05}
_SUSPECT = 1.035  # a time that differs by more in the first repetition is measured again
_CLEARED = 1.02  # it is not measured further once it differs by less than this
_LONG_SAMPLES = 0.1  # seconds: samples this long were interleaved in several slices each
_FEW_CASES = 12  # with this many cases or fewer, all are suspects
_MIN_REPETITIONS, _MAX_REPETITIONS = 4, 14
_MAX_AFTER_A_REGRESSION = 6  # the gate has failed by then, whatever the doubtful cases are
_MEMORY_RETRIES = 2


@dataclass(frozen=True)
class Change:
    """A case's values at the base and at the head, and the ratio of the second to the first."""

    case: Case
    before: Value
    after: Value
    ratio: Estimate = UNKNOWN

    @classmethod
    def between(cls, case: Case, before: Value, after: Value) -> "Change":
        """Return the change in a value that is measured once."""
        if before is None or after is None or math.isnan(before + after):
            return cls(case, before, after)
        factor = 1 if after == before else after / before if before else math.inf
        if case.kind == "track":
            return cls(case, before, after, Estimate.exact(factor))
        margin = MARGIN if case.kind == "instructions" else 1.05
        return cls(case, before, after, Estimate(factor, factor / margin, factor * margin))

    @classmethod
    def in_time(cls, case: Case, base: Commit, head: Commit, timings: Timings) -> "Change":
        """Return the change in a time, from interleaved samples."""
        old, new = timings[base, case], timings[head, case]
        before, after = (None if times is None else typical(times).value for times in (old, new))
        if not (old and new and before):
            return cls(case, before, after)
        factor = ratio(new, old)
        return cls(case, before, before * factor.value, factor)

    @property
    def limit(self) -> float:
        method = self.case.benchmark["name"].rpartition(".")[2]
        return next(factor for prefix, factor in LIMITS.items() if method.startswith(prefix))

    @property
    def regression(self) -> str:
        """Why the change is a regression, or an empty string if it is not one."""
        if self.after is None:
            return "failed"
        if is_number(self.before) and not is_number(self.after):
            return "no longer runs"
        if self.ratio.value > self.limit and self.ratio.low > 1:
            return f"{self.before:.4g} -> {self.after:.4g}, over the limit of {self.limit} times"
        return ""

    @property
    def is_in_doubt(self) -> bool:
        """Whether the ratio is over the limit although its interval includes 1."""
        return self.ratio.low <= 1 and self.ratio.value > self.limit


def compare(base: Commit, head: Commit, cases: list[Case]) -> list[Change]:
    """Measure the cases on both commits, and return the change in each."""
    values: dict[tuple[Commit, Case], Value] = {}

    def record(commit: Commit, case: Case, value: Value) -> None:
        values[commit, case] = value

    def found(case: Case) -> Change:
        return Change.between(case, values[base, case], values[head, case])

    timed = of_kind("time", cases)
    runner.compile_for(base, timed)
    copy_kernels(base, head)
    runner.compile_for(head, timed)
    with runner.measuring([(base, cases), (head, cases)], record, beside_timing=bool(timed)):
        in_time = compare_times(base, head, timed)
    for _ in range(_MEMORY_RETRIES):
        larger = [
            case for case in of_kind("peakmemory", cases) if found(case).regression and found(case).ratio.value > 1
        ]
        runner.measure([(base, larger), (head, larger)], record)
    return [*(found(case) for case in cases if case.kind != "time"), *in_time]


def compare_times(base: Commit, head: Commit, cases: list[Case]) -> list[Change]:
    """Time the cases on both commits. A short first repetition finds suspects, and only later ones judge them."""

    def measure(cases: list[Case], budget: TimeBudget, timings: Timings) -> dict[Case, Change]:
        runner.log(f"timing {len(cases)} {'case' if len(cases) == 1 else 'cases'}")
        interleaving.add_repetition([[(base, case), (head, case)] for case in cases], budget, timings)
        return {case: Change.in_time(case, base, head, timings) for case in cases}

    first = measure(cases, TimeBudget(0.03, 0.25, _is_conclusive), {}) if len(cases) > _FEW_CASES else {}
    suspects = [case for case in cases if case not in first or _is_suspect(first[case].ratio.value)]
    changes, timings = dict(first), Timings()
    for repetitions in range(1, _MAX_REPETITIONS + 1):
        if not suspects or (
            repetitions > _MAX_AFTER_A_REGRESSION and any(change.regression for change in changes.values())
        ):
            break
        seconds = min(max(2 / len(suspects), 0.05), 0.4)  # starting the processes takes as long
        changes |= measure(suspects, TimeBudget(seconds, 0.2, _is_conclusive), timings)
        suspects = [case for case in suspects if not _is_settled(changes[case], repetitions, first.get(case))]
    return list(changes.values())


def _is_suspect(factor: float) -> bool:
    return factor > _SUSPECT or factor < 1 / _SUSPECT**2  # a speed-up matters less


def _is_conclusive(rounds: Rounds) -> bool:
    """Return whether more rounds are unlikely to change whether the case is a suspect."""
    if len(rounds) < 2:
        return True
    ours, theirs = rounds.values()
    logarithms = paired_log_ratios(ours, theirs)
    if len(logarithms) < 3:
        return sum(ours) > _LONG_SAMPLES
    low, middle, high = np.percentile(logarithms, [25, 50, 75])
    error = 1.3 * (high - low) / math.sqrt(len(logarithms))  # of a median, where neighbours share a round
    return bool(abs(abs(middle) - math.log(_SUSPECT)) > error)


def _is_settled(change: Change, repetitions: int, suspicion: Change | None) -> bool:
    value, low, high = change.ratio
    if math.isnan(value):
        return True
    if suspicion and 1 / change.limit < (value if suspicion.ratio.value > 1 else 1 / value) < _CLEARED:
        return not change.ratio.differs_from_1 or repetitions >= _MIN_REPETITIONS
    return repetitions >= _MIN_REPETITIONS and (low > _CLEARED or high < change.limit)
