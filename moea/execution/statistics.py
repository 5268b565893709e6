"""Tests of significance: rank-sum and equivalence tests with Holm's correction, effect sizes, and Friedman ranks."""

import itertools
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import scipy  # its stats load on first use, which takes a second
from numpy.typing import ArrayLike

from moea.core import Floats

ALPHA = 0.05
_FEW_RUNS = 8
_FEW_TIED_RUNS = 40
_MIN_ROUNDS = 5
_PROCESS_BIAS = 0.01
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Difference:
    """The result of a two-sided test for a difference between two samples.

    Attributes
    ----------
    p
        The p-value after Holm's correction.
    effect
        Vargha and Delaney's A: the probability that a run of the first sample beats a run of the second.
    decidable
        Whether any result could be significant with so few runs in so large a family of tests.
    """

    p: float
    effect: float
    decidable: bool

    @property
    def wins(self) -> bool:
        return self.p < ALPHA and self.effect > 0.5

    @property
    def loses(self) -> bool:
        return self.p < ALPHA and self.effect < 0.5

    @property
    def sign(self) -> str:
        return "+" if self.wins else "−" if self.loses else "="


@dataclass(frozen=True)
class Equivalence:
    """The result of a test that one sample is within a margin of another. The fields are as in `Difference`."""

    p: float
    effect: float
    decidable: bool

    @property
    def holds(self) -> bool:
        return self.p < ALPHA


def holm(p_values: ArrayLike) -> Floats:
    """Return the p-values of one family of tests after Holm's step-down correction."""
    p = np.asarray(p_values, float)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty(len(p))
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)), 1)
    return adjusted


@dataclass(frozen=True)
class _RankSum:
    p_better: float  # one-sided: that the first is better
    p_worse: float
    effect: float


def _rank_sum(first: Floats, second: Floats, higher_is_better: bool) -> _RankSum:
    losses = np.concatenate([first, second]) * (-1 if higher_is_better else 1)
    ranks = scipy.stats.rankdata(np.where(np.isnan(losses), np.inf, losses))
    n, m = len(first), len(second)
    effect = float(1 - (ranks[:n].sum() - n * (n + 1) / 2) / (n * m))
    distinct = len(np.unique(ranks))
    if distinct == 1:
        return _RankSum(p_better=1.0, p_worse=1.0, effect=effect)
    # The normal approximation gives far too small a p for a few runs with ties, and scipy's exact test ignores ties.
    if min(n, m) <= _FEW_RUNS or (distinct < n + m <= _FEW_TIED_RUNS):
        if n <= m:
            p_better, p_worse = _exact_tails(ranks, n)
        else:
            p_worse, p_better = _exact_tails(ranks[::-1], m)
    else:
        p_better = float(scipy.stats.mannwhitneyu(ranks[:n], ranks[n:], alternative="less").pvalue)
        p_worse = float(scipy.stats.mannwhitneyu(ranks[:n], ranks[n:], alternative="greater").pvalue)
    return _RankSum(p_better, p_worse, effect)


def _exact_tails(ranks: Floats, n: int) -> tuple[float, float]:
    """Return the shares of all choices of n ranks whose sum is at most, and at least, that of the first n."""
    doubled = np.rint(2 * ranks).astype(int)  # tied ranks end in a half
    largest_sum = np.sort(doubled)[-n:].sum()
    ways = np.zeros((n + 1, largest_sum + 1))  # by how many are chosen, and by their sum
    ways[0, 0] = 1
    for rank in doubled:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    shares = ways[n] / ways[n].sum()
    observed = doubled[:n].sum()
    return float(shares[: observed + 1].sum()), float(shares[observed:].sum())


def _smallest_p(n: int, m: int) -> float:
    """Return the one-sided p-value when every run of one sample beats every run of the other."""
    return 1 / math.comb(n + m, n)


def compare(family: Mapping[Key, tuple[Floats, Floats]], higher_is_better: bool = False) -> dict[Key, Difference]:
    """Apply a two-sided rank-sum test to each pair of samples, with Holm's correction over all pairs.

    The test is exact if a sample has at most 8 runs, or if there are ties among at most 40 runs in all.

    Parameters
    ----------
    family
        Pairs of samples, under any keys. NaN stands for a run with no score, and ranks last.
    higher_is_better
        The direction of the score.
    """
    tests = {key: _rank_sum(first, second, higher_is_better) for key, (first, second) in family.items()}
    corrected = holm([2 * min(test.p_better, test.p_worse) for test in tests.values()]).tolist()
    differences = {}
    for (key, (first, second)), p in zip(family.items(), corrected, strict=True):
        smallest = 2 * _smallest_p(len(first), len(second)) * len(family)
        differences[key] = Difference(p, tests[key].effect, decidable=min(p, smallest) < ALPHA)
    return differences


def compare_in_rounds(family: Mapping[Key, tuple[Floats, Floats]]) -> dict[Key, Difference]:
    """Compare pairs of times that were measured in alternation, by their ratio in each round, which cancels drift.

    This is Student's test of the log ratios, with a fifth trimmed from each end, since an interruption can double one
    time. Its standard error includes 1% for the bias that one process can give to one kernel, which no number of
    rounds would show. The effect is the share of the rounds in which the first is quicker.

    Parameters
    ----------
    family
        Pairs of times in the order of their rounds, under any keys.
    """
    ratios = {key: np.log(first / second) for key, (first, second) in family.items()}
    corrected = holm([_trimmed_t(values) for values in ratios.values()]).tolist()
    return {
        key: Difference(p, float(np.mean((1 - np.sign(values)) / 2)), decidable=len(values) >= _MIN_ROUNDS)
        for (key, values), p in zip(ratios.items(), corrected, strict=True)
    }


def _trimmed_t(values: Floats) -> float:
    """Return the two-sided p-value for the hypothesis that the trimmed mean is zero, apart from a process's bias."""
    n, cut = len(values), len(values) // 5
    if n < _MIN_ROUNDS:
        return 1.0
    kept = np.sort(values)[cut : n - cut]
    winsorised = np.clip(values, kept[0], kept[-1])
    sampling_variance = float(winsorised.var()) * n / (len(kept) * (len(kept) - 1))
    variance = sampling_variance + _PROCESS_BIAS**2
    # Satterthwaite's approximation.
    degrees_of_freedom = (len(kept) - 1) * (variance / sampling_variance) ** 2 if sampling_variance else math.inf
    return float(2 * scipy.stats.t.sf(abs(kept.mean()) / math.sqrt(variance), degrees_of_freedom))


def equivalence(
    family: Mapping[Key, tuple[Floats, Floats]],
    margin: float | Mapping[Key, float],
    higher_is_better: bool = False,
    both_ways: bool = False,
) -> dict[Key, Equivalence]:
    """Test that each first sample is as good as the second, with Holm's correction over all pairs.

    The first must beat, in a one-sided rank-sum test, the second made worse by the margin. Few or noisy runs therefore
    show nothing, whereas they would pass for "no significant difference".

    Parameters
    ----------
    family
        Pairs of samples, under any keys.
    margin
        The share of a score that is too small to matter, such as 0.15, or one such share for each key.
    higher_is_better
        The direction of the score.
    both_ways
        Whether the first must also be no better than the margin allows (two one-sided tests).
    """
    p_values = []
    for key, (first, second) in family.items():
        worsening = (
            (margin[key] if isinstance(margin, Mapping) else margin) * np.abs(second) * (-1 if higher_is_better else 1)
        )
        p = _rank_sum(first, second + worsening, higher_is_better).p_better
        if both_ways:
            p = max(p, _rank_sum(first, second - worsening, higher_is_better).p_worse)
        p_values.append(p)
    results = {}
    for (key, (first, second)), p in zip(family.items(), holm(p_values).tolist(), strict=True):
        smallest = _smallest_p(len(first), len(second)) * len(family)
        effect = _rank_sum(first, second, higher_is_better).effect
        results[key] = Equivalence(p, effect, decidable=min(p, smallest) < ALPHA)
    return results


def runs_needed(n_tests: int) -> int:
    """Return the fewest runs of each algorithm with which one of `n_tests` two-sided tests can be significant."""
    return next(n for n in itertools.count(1) if 2 * _smallest_p(n, n) * n_tests < ALPHA)


def against_baseline(
    samples: Mapping[tuple[str, str], Floats],
    baseline: str | None,
    higher_is_better: bool = False,
    corrected: bool = True,
) -> dict[tuple[str, str], Difference]:
    """Compare each (problem, algorithm) sample with the baseline's on that problem.

    They are one family of tests, unless `corrected` is false.
    """
    family = {
        (problem, algorithm): (values, samples[problem, baseline])
        for (problem, algorithm), values in samples.items()
        if baseline is not None and algorithm != baseline and (problem, baseline) in samples
    }
    if not corrected:
        return {key: compare({key: pair}, higher_is_better)[key] for key, pair in family.items()}
    return compare(family, higher_is_better)


@dataclass(frozen=True)
class Friedman:
    """The result of a Friedman test, with Nemenyi's critical difference at `ALPHA`."""

    mean_ranks: Floats
    p: float
    critical_difference: float


def friedman(losses: Floats) -> Friedman:
    """Apply the Friedman test to a (problem, algorithm) array. The least loss has rank 1, and NaN ranks last."""
    n, k = losses.shape
    ranks = scipy.stats.rankdata(np.where(np.isnan(losses), np.inf, losses), axis=1)
    between, within = ((ranks.mean(axis=0) - (k + 1) / 2) ** 2).sum(), ((ranks - (k + 1) / 2) ** 2).sum()
    p = scipy.stats.chi2.sf((k - 1) * n * n * between / within, k - 1) if within else 1.0
    q = scipy.stats.studentized_range.ppf(1 - ALPHA, k, np.inf) / math.sqrt(2)
    return Friedman(ranks.mean(axis=0), float(p), float(q * math.sqrt(k * (k + 1) / (6 * n))))


def growth_exponent(sizes: ArrayLike, costs: ArrayLike) -> float:
    """Return the slope of the least-squares line through the log-log points."""
    return float(np.polyfit(np.log(sizes), np.log(costs), 1)[0])


def median_run(scores: Floats) -> int:
    """Return the index of the run with the middle score, or with the lower of the two middle ones.

    Runs with no score are left out, unless there are no others.
    """
    return int(np.argsort(scores, kind="stable")[max(int((~np.isnan(scores)).sum()) - 1, 0) // 2])
