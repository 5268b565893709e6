"""Values by the formulas, and output distributions against their closed forms."""

import copy
import math

import numpy as np
import pytest
from scipy import integrate, stats

from moea.variation import _levy
from moea.variation._mutation import bounded_mutation, clipped_mutation, mutated_gene
from moea.variation._power import expm1, log1p, power
from moea.variation._sbx import bounded_sbx, clipped_sbx, unbounded_sbx
from moea.variation._tournament import crowded_tournament

N = 40_000
ZERO, ONE = np.zeros(1), np.ones(1)


def crossed(crossover, p, q, rng, rate=1.0, index=2.0, bound=1.0):
    X = np.tile([[p], [q]], (N, 1))
    crossover(X, ONE - bound, ONE * bound, np.resize(rate, 2 * N), np.resize(index, 2 * N), rng, 2)
    return X.reshape(N, 2)


def beta_cdf(beta, e=3):
    return np.where(beta <= 1, 0.5 * beta**e, 1 - 0.5 * np.maximum(beta, 1) ** -e)


def has_share(flags, expected):
    return stats.binomtest(int(np.sum(flags)), np.size(flags), expected).pvalue > 1e-3


def test_logarithms_and_powers_keep_about_six_digits_of_their_distance_from_0_or_1(rng):
    sizes = 10 ** rng.uniform(-12, 0, 2000)
    for x in np.float32([*-sizes, *sizes, *1 / sizes]):
        assert log1p(x) == pytest.approx(math.log1p(x), rel=5e-7, abs=0)
    for t in np.float32([*-sizes * 80, *sizes * 9]):
        assert expm1(t) == pytest.approx(math.expm1(t), rel=1e-6, abs=0)
    for x, y in zip([*sizes, *1 - sizes], 2 * [*rng.uniform(-1, 1, 2000)], strict=True):
        assert power(x, y) == pytest.approx(x**y, rel=5e-6, abs=0)
        assert power(x, y) - 1 == pytest.approx(x**y - 1, rel=5e-6, abs=3e-16)


def test_power_at_its_limits():
    assert power(1.0, 1e30) == 1
    assert 0 <= power(0.0, 21.0) < 1e-30
    assert 0 <= power(0.5, 1e30) < 1e-30


def draws_of_bounded_sbx(rng, n_pairs, n_var, rate):
    """The genes that cross, each with its 24 bits, in the order in which one block of pairs draws them."""
    genes = []
    for pair in range(n_pairs):
        for first in range(0, n_var, 48) if rng.random() < rate else ():
            coins = int(rng.random() * 2**48)
            genes += [(pair, gene) for gene in range(first, min(first + 48, n_var)) if coins >> (gene - first) & 1]
    bits = [half for _ in genes[::2] for half in divmod(int(rng.random() * 2**48), 2**24)]
    return zip(genes, bits, strict=False)


@pytest.mark.parametrize(("n_pairs", "n_var"), [(200, 3), (11, 64), (1, 2000)])
def test_bounded_sbx_by_the_formula(n_pairs, n_var, rng):
    lower, upper = np.resize([0.0, -5, 2], n_var), np.resize([1.0, 5, 3], n_var)
    parents = lower + (upper - lower) * rng.random((2 * n_pairs, n_var)) ** rng.choice([1, 4], n_var)
    rate, index, expected = np.full(2 * n_pairs, 0.99), rng.uniform(0, 50, 2 * n_pairs), parents.copy()
    for (pair, gene), bits in draws_of_bounded_sbx(copy.deepcopy(rng), n_pairs, n_var, 0.99):
        rows = [2 * pair, 2 * pair + 1]
        (y1, y2), e, u = sorted(parents[rows, gene]), index[rows].mean() + 1, (bits // 4 + 0.5) / 2**22
        a = 2 - (1 + 2 * np.array([y1 - lower[gene], upper[gene] - y2]) / (y2 - y1)) ** -e
        beta = np.where(u <= 1 / a, (u * a) ** (1 / e), (2 - u * a) ** (-1 / e))
        expected[rows[::-1] if bits & 1 else rows, gene] = (y1 + y2 + beta * [-1, 1] * (y2 - y1)) / 2
    both, first = parents.copy(), parents.copy()
    bounded_sbx(both, lower, upper, rate, index, copy.deepcopy(rng), 2)
    bounded_sbx(first, lower, upper, rate, index, rng, 1)
    assert (expected != parents).mean() > 0.4
    assert (np.abs(both - expected) <= 1e-5 * np.abs(parents[::2] - parents[1::2]).repeat(2, axis=0)).all()
    assert np.array_equal(first[::2], both[::2])
    assert np.array_equal(first[1::2], parents[1::2])


@pytest.mark.parametrize("shape", [(2 * N + 1, 1), (4000, 7), (401, 100), (41, 1000)])
def test_bounded_sbx_crosses_each_gene_of_each_pair_alike(shape, rng):
    parents = rng.random(shape)
    X, n = parents.copy(), shape[0] // 2 * 2
    bounded_sbx(X, np.zeros(shape[1]), np.ones(shape[1]), np.ones(len(X)), np.full(len(X), 20.0), rng, 2)
    changed = (parents != X)[:n:2]
    assert np.array_equal(X[n:], parents[n:])
    assert np.array_equal(changed, (parents != X)[1:n:2])
    assert all(has_share(part, 0.5) for part in (changed[:, 0], changed[:, -1], changed[0], changed[-1]))
    assert has_share(changed.ravel()[::2] & changed.ravel()[1::2], 0.25)
    sums = (X - parents)[:n:2] + (X - parents)[1:n:2]  # which only the bounds make differ from 0
    assert np.median(np.abs(sums[changed])) < 1e-5


@pytest.mark.parametrize(("y1", "y2"), [(1e-9, 0.5), (1e-13, 3e-13), (0.3, 1 - 1e-12)])
@pytest.mark.parametrize("index", [0.0, 20.0, 1000.0])
def test_bounded_sbx_has_its_distribution_near_a_bound_and_stays_off_it(y1, y2, index, rng):
    children = crossed(bounded_sbx, y1, y2, rng, index=index)
    assert 0 < children.min() <= children.max() < 1
    low = children[children[:, 0] != y1].min(axis=1)
    B, beta = 1 + 2 * y1 / (y2 - y1), (y1 + y2 - 2 * low) / (y2 - y1)
    with np.errstate(over="ignore"):
        assert stats.kstest(beta_cdf(beta, index + 1) / beta_cdf(np.array(B), index + 1), "uniform").pvalue > 1e-3


def test_parents_closer_than_debs_gap_stay_as_they_are(rng):
    assert (crossed(bounded_sbx, 1e-20, 1e-15, rng) == [1e-20, 1e-15]).all()


def test_bounded_sbx_is_the_spread_distribution_cut_off_at_the_bounds(rng):
    children = crossed(bounded_sbx, 0.1, 0.5, rng, rate=[0.6, 1.0], index=[1.0, 3.0])
    changed = children[:, 0] != 0.1
    assert has_share(changed, 0.8 * 0.5)
    assert has_share(children[changed, 0] > children[changed, 1], 0.5)
    low, high = np.sort(children[changed], axis=1).T
    assert stats.kstest((0.3 - low) / 0.2, lambda beta: beta_cdf(beta) / beta_cdf(1.5)).pvalue > 1e-3
    assert stats.kstest((high - 0.3) / 0.2, lambda beta: beta_cdf(beta) / beta_cdf(3.5)).pvalue > 1e-3


def test_clipped_sbx(rng):
    children = crossed(clipped_sbx, 0.75, 0.25, rng, bound=1e9)
    beta = (children[:, 0] - 0.5) / 0.25
    assert children.sum(axis=1) == pytest.approx(1)
    assert has_share(beta == 1, 0.5)
    assert has_share(beta < 0, 0.25)
    assert stats.kstest(np.abs(beta[beta != 1]), beta_cdf).pvalue > 1e-3
    assert has_share(crossed(clipped_sbx, 0.75, 0.25, rng).max(axis=1) == 1, 0.5 * (1 - beta_cdf(2.0)))


def test_unbounded_sbx(rng):
    children = crossed(unbounded_sbx, 0.75, 0.25, rng, bound=1e9)
    assert stats.kstest((children[:, 0] - 0.5) / 0.25, beta_cdf).pvalue > 1e-3


def test_mutation_by_hand():
    # x = 0.5, e = 2, u = 0.25: delta = sqrt(0.5 + 0.5 * 0.25) - 1, and its mirror image for u = 0.75.
    moved = [mutated_gene(0.5, 0.0, 1.0, u, 2.0, True) for u in (0.25, 0.75)]
    assert moved == pytest.approx([math.sqrt(0.625) - 0.5, 1.5 - math.sqrt(0.625)])


@pytest.mark.parametrize("x", [1e-3, 1e-7, 1e-11])
def test_a_gene_near_its_bound_mutates_towards_it_by_the_formula(x, rng):
    X = np.full((N, 1), x)
    bounded_mutation(X, ZERO, ONE, np.resize([1.0, 0.3], N), np.full(N, 20.0), rng)
    assert has_share(x > X[::2], 0.5)
    assert has_share(x > X[1::2], 0.15)
    share_above = np.expm1(21 * np.log1p(X[x > X] - x)) / np.expm1(21 * np.log1p(-x))
    assert stats.kstest(share_above, "uniform").pvalue > 1e-3


@pytest.mark.parametrize("bounded", [True, False])
def test_mutation_distribution(bounded, rng):
    X = np.full((N, 1), 0.2)
    (bounded_mutation if bounded else clipped_mutation)(X, ZERO, ONE, np.ones(N), np.full(N, 2.0), rng)
    below, above = (0.8**3, 0.2**3) if bounded else (0, 0)
    for delta in (-0.2, -0.15, -0.05, 0.1, 0.3, 0.6):
        tail = ((1 + delta) ** 3 - below) / (1 - below) if delta < 0 else ((1 - delta) ** 3 - above) / (1 - above)
        assert has_share(0.2 + delta >= X, max(tail / 2, 0) if delta < 0 else 1 - tail / 2)


@pytest.mark.parametrize("rates", [[0, 0.02, 0.3, 1], [0.1, 0.003, 0.05, 0.1], [0.0] * 4])
def test_each_gene_mutates_independently_at_its_rows_rate(rates, rng):
    X = np.full((N, 7), 0.5)
    bounded_mutation(X, np.zeros(7), np.ones(7), np.resize(rates, N), np.full(N, 20.0), rng)
    for k, rate in enumerate(rates):
        changed = X[k::4] != 0.5
        assert all(has_share(changed[:, gene], rate) for gene in (0, 3, 6))
        assert has_share(changed[:, 2] & changed[:, 3], rate**2)


@pytest.mark.parametrize("replacement", [True, False])
def test_tournament_odds(replacement, rng):
    rank, crowding = np.array([1, 0, 0, 2]), np.array([9.0, 1, 2, np.inf])
    winners = crowded_tournament(rank, crowding, rng.random(2 * N), replacement)
    odds = np.array([3, 5, 7, 1]) / 16 if replacement else np.array([1, 2, 3, 0]) / 6
    assert all(has_share(winners == i, odds[i]) for i in range(4))
    if not replacement:
        assert (winners.reshape(-1, 4) == 2).sum(axis=1).tolist() == [2] * (N // 4)


def test_phi():
    assert _levy.phi() == pytest.approx(0.69657, abs=5e-6)
    assert _levy.phi(1) == pytest.approx(1)


def test_levy_steps(rng):
    steps = _levy.levy_steps((N,), rng)
    for limit in (-3, -0.5, 0, 1.8):
        expected, _ = integrate.quad(
            lambda v, t=limit: 2 * stats.norm.pdf(v) * stats.norm.cdf(t * v ** (2 / 3) / 0.6965745), 0, np.inf
        )
        assert has_share(steps <= limit, expected)


def test_crossovers_by_hand():
    P1, P2, P3, beta = np.array([[0.6, 0.9], [0.3, 0.3], [0.9, 0.0], [1.0, -0.5]])
    assert _levy.three_parent_crossover(P1, P2, P3, beta=beta, L=2.0) == pytest.approx([0.2, 0.2])
    assert _levy.two_parent_crossover(P1, P2, beta=beta, L=1.0) == pytest.approx([0.6, 0.45])
