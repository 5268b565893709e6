import itertools

import numpy as np
import pytest
from scipy import stats

from moea.execution.statistics import (
    against_baseline,
    compare,
    compare_in_rounds,
    equivalence,
    friedman,
    growth_exponent,
    holm,
    median_run,
    runs_needed,
)


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]).tolist() == [1, 1]


def test_a_comparison_against_enumeration():
    a, b = np.array([1.0, 2, 3, 4, 7]), np.array([5.0, 6, 8, 9, 10])
    sums = np.array([sum(ranks) for ranks in itertools.combinations(range(1, 11), 5)])
    (lower,), (higher,) = (compare({0: (a, b)}, flag).values() for flag in (False, True))
    assert (lower.p, lower.effect, lower.sign) == (pytest.approx(2 * (sums <= 17).mean()), 23 / 25, "+")
    assert (higher.effect, higher.sign) == (pytest.approx(2 / 25), "−")
    assert compare({0: (a, b), 1: (a, a)})[0].sign == "="


def test_ties_missing_scores_and_too_few_runs():
    ones = np.ones(8)
    assert compare({0: (ones, ones)})[0].p == 1
    assert all(compare({0: (ones, ones * np.nan)}, flag)[0].wins for flag in (False, True))
    assert not compare({0: (ones[:3], 2 * ones[:3])})[0].decidable


@pytest.mark.parametrize(("n", "m"), [(4, 4), (3, 7), (7, 3), (6, 6), (1, 9)])
def test_small_samples_with_ties_against_enumeration(rng, n, m):
    for _ in range(10):
        values = rng.integers(0, 4, n + m).astype(float)
        ranks = stats.rankdata(values)
        sums = np.array([sum(chosen) for chosen in itertools.combinations(ranks, n)])
        tail = min((sums <= ranks[:n].sum()).mean(), (sums >= ranks[:n].sum()).mean())
        a, b = values[:n], values[n:]
        test = compare({0: (a, b)})[0]
        assert test.p == pytest.approx(min(2 * tail, 1))
        assert test.effect == pytest.approx((a[:, None] < b).mean() + (a[:, None] == b).mean() / 2)


def test_four_tied_runs_get_no_sign_where_none_is_possible():
    family = dict.fromkeys("pq", (np.zeros(4), np.arange(1.0, 5)))
    test = compare(family)["p"]
    assert (test.p, test.sign, test.decidable) == (pytest.approx(4 / 70), "=", False)
    assert compare({0: family["p"]})[0].decidable


def test_twenty_runs_that_succeed_or_fail_get_fishers_test():
    a, b = np.repeat([0.0, 1], [15, 5]), np.repeat([0.0, 1], [8, 12])
    assert compare({0: (a, b)})[0].p == pytest.approx(stats.fisher_exact([[15, 5], [8, 12]]).pvalue)


@pytest.mark.parametrize(("n", "m", "digits"), [(8, 30, 9), (30, 8, 9), (9, 9, 9), (20, 20, 9), (20, 21, 0)])
def test_other_samples_get_scipys_p(rng, n, m, digits):
    a, b = rng.normal(0, 1, n).round(digits), rng.normal(0.5, 1, m).round(digits)
    assert compare({0: (a, b)})[0].p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)


def test_against_a_baseline_is_one_family():
    low = np.arange(5.0)
    samples = {("p", "base"): low + 9, ("p", "a"): low, ("p", "b"): low + 20, ("q", "a"): low}
    tests = against_baseline(samples, "base")
    assert {key: test.sign for key, test in tests.items()} == {("p", "a"): "+", ("p", "b"): "−"}
    assert tests["p", "a"].p == pytest.approx(4 / 252)
    assert [test.sign for test in against_baseline(samples, "base", higher_is_better=True).values()] == ["−", "+"]
    assert against_baseline(samples, None) == {}


@pytest.mark.parametrize(("n", "m"), [(6, 6), (6, 7), (7, 6), (20, 6), (20, 21)])
@pytest.mark.parametrize("higher", [False, True])
def test_equivalence_against_scipys_one_sided_tests(rng, n, m, higher):
    a, b = rng.normal(1, 0.1, n), rng.normal(1, 0.1, m)
    not_above = stats.mannwhitneyu(a, 1.1 * b, alternative="less").pvalue
    not_below = stats.mannwhitneyu(a, 0.9 * b, alternative="greater").pvalue
    test = equivalence({0: (a, b)}, 0.1, higher)[0]
    assert test.p == pytest.approx(not_below if higher else not_above)
    assert test.effect == compare({0: (a, b)}, higher)[0].effect
    assert equivalence({0: (a, b)}, 0.1, higher, both_ways=True)[0].p == pytest.approx(max(not_above, not_below))
    assert equivalence({0: (a, b), 1: (a, b)}, 0.1, higher)[0].p == pytest.approx(min(2 * test.p, 1))


def test_noise_is_not_equivalence():
    noisy, steady = np.geomspace(0.1, 10, 20), np.linspace(0.99, 1.01, 20)
    assert not equivalence({0: (noisy, noisy)}, 0.15)[0].holds
    assert equivalence({0: (steady, steady)}, 0.15)[0].holds
    assert equivalence({0: (-steady, -steady)}, 0.15)[0].holds
    four = steady[:4]
    assert [equivalence(dict.fromkeys(range(k), (2 * four, four)), 0.15)[0].decidable for k in (3, 4)] == [True, False]


@pytest.mark.parametrize("n_tests", [1, 2, 13, 36, 200])
def test_the_runs_needed_are_enough_and_no_fewer_are(n_tests):
    def wins(n):
        return compare(dict.fromkeys(range(n_tests), (np.arange(n), np.arange(n) + n)))[0].wins

    assert wins(runs_needed(n_tests))
    assert not wins(runs_needed(n_tests) - 1)


def test_friedman(rng):
    losses = rng.integers(0, 5, (14, 4)) + np.arange(4.0)
    test = friedman(losses)
    assert test.p == pytest.approx(stats.friedmanchisquare(*losses.T).pvalue)
    assert test.critical_difference == pytest.approx(2.569 * np.sqrt(20 / 84), abs=1e-3)  # Nemenyi's q for four
    assert friedman(np.array([[1, 2], [1, np.nan]])).mean_ranks.tolist() == [1, 2]


def test_growth_and_median():
    assert growth_exponent([10, 20, 40], [300, 1200, 4800]) == pytest.approx(2)
    assert median_run(np.array([9, 1, 5, 7])) == 2


@pytest.mark.parametrize("rounds", [7, 8, 12])
def test_the_test_of_times_is_welchs_of_the_trimmed_mean_against_a_known_bias(rng, rounds):
    for lead in (0.08, -0.3):
        drift, logarithms = rng.uniform(1, 3, rounds), rng.normal(lead, 0.04, rounds)
        trimmed = stats.trim_mean(logarithms, 0.2)
        kept, winsorised = rounds - 2 * (rounds // 5), stats.mstats.winsorize(logarithms, (0.2, 0.2))
        deviation, countless = winsorised.std(ddof=1) * np.sqrt((rounds - 1) / (kept - 1)), 1e12
        welch = stats.ttest_ind_from_stats(trimmed, deviation, kept, 0, 0.01 * countless**0.5, countless, False)
        test = compare_in_rounds({"": (drift * np.exp(logarithms), drift)})[""]
        assert test.p == pytest.approx(welch.pvalue)
        assert test.sign == ("−" if lead > 0 else "+")


@pytest.mark.parametrize("noise", [0.003, 0.02, 0.1])
def test_equal_times_in_biased_processes_differ_one_time_in_twenty(rng, noise):
    ratios = rng.lognormal(rng.normal(0, 0.01, (2000, 1)), noise, (2000, 12))
    alarms = [compare_in_rounds({"": (each, np.ones(12))})[""].sign != "=" for each in ratios]
    assert 0.035 < np.mean(alarms) < 0.065  # three standard errors


def test_equal_times_seldom_differ_and_one_interruption_hides_no_lead(rng):
    def sign(first, second):
        return compare_in_rounds({"": (first, second)})[""].sign

    assert sum(sign(*rng.lognormal(0, 0.1, (2, 8))) != "=" for _ in range(1000)) < 50
    quick, slow = rng.uniform(0.99, 1.01, (2, 8)) * [[1], [1.15]]
    quick[3] *= 3
    assert (sign(quick, slow), sign(np.ones(8), np.full(8, 1.015)), sign(np.ones(8), np.full(8, 1.03))) == (
        "+",
        "=",
        "+",
    )
    assert not compare_in_rounds({"": (quick[:4], slow[:4])})[""].decidable
