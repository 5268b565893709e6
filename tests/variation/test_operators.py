"""Values by the formulas, and output distributions against their closed forms."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from moea.variation import _levy
from moea.variation._mutation import mutate, polynomial_mutation
from moea.variation._power import power
from moea.variation._sbx import _FAR, _STEEP, bounded_sbx, clipped_sbx, unbounded_sbx
from moea.variation._tournament import crowded_tournament

N = 40_000
ZERO, ONE = np.zeros(1), np.ones(1)


def crossed(crossover, p, q, rng, rate=1.0, index=2.0, bound=1.0):
    X = np.tile([[p], [q]], (N, 1))
    crossover(X, ONE - bound, ONE * bound, np.resize(rate, 2 * N), np.resize(index, 2 * N), rng.random((N, 2)))
    return X.reshape(N, 2)


def beta_cdf(beta, e=3):
    return np.where(beta <= 1, 0.5 * beta**e, 1 - 0.5 * np.maximum(beta, 1) ** -e)


def has_share(flags, expected):
    return stats.binomtest(int(np.sum(flags)), np.size(flags), expected).pvalue > 1e-3


@pytest.mark.parametrize("exponents", [(-1, 1), (-31, 31)])
def test_power_is_within_its_stated_error(exponents, rng):
    x = np.concatenate([rng.random(N), 1 + rng.random(N), np.exp(rng.uniform(-20, 20, N)), [1, 2**0.5, 0.5]])
    y = rng.uniform(*exponents, len(x))
    result = x.copy()
    power(result, y, np.empty(len(x)))
    assert (np.abs(result / np.longdouble(x) ** y - 1) < 4e-16 * (1 + np.abs(y * np.log(x)))).all()


def test_power_at_its_limits():
    x = np.array([0.0, 1.0, 1e300, 1e-300])
    power(x, np.array([0.05, 21, -21, 21]), np.empty(4))
    assert x[:2].tolist() == [0, 1]
    assert (x[2:] < 1e-300).all()


@pytest.mark.parametrize("n_var", [3, 64, 450])
def test_bounded_sbx_by_the_formula(n_var, rng):
    lower, upper = np.resize([0.0, -5, 2], n_var), np.resize([1.0, 5, 3], n_var)
    parents, index = rng.uniform(lower, upper, (60, n_var)), rng.uniform(0, 50, 60)
    uniforms = rng.random((30, n_var + 1))
    expected = parents.copy()
    for pair, gene in np.argwhere((uniforms[:, :-1] < 0.5) & (uniforms[:, -1:] < 0.9)):
        rows = [2 * pair, 2 * pair + 1]
        (y1, y2), e = sorted(parents[rows, gene]), index[rows].mean() + 1
        exchange, u = divmod(4 * uniforms[pair, gene], 1)
        a = 2 - (1 + 2 * np.array([y1 - lower[gene], upper[gene] - y2]) / (y2 - y1)) ** -e
        Q = np.where(u <= 1 / a, (u * a) ** (1 / e), (2 - u * a) ** (-1 / e))
        expected[rows[::-1] if exchange else rows, gene] = (y1 + y2 + Q * [-1, 1] * (y2 - y1)) / 2
    both, first = parents.copy(), parents.copy()
    bounded_sbx(both, lower, upper, np.full(60, 0.9), index, uniforms, 2)
    bounded_sbx(first, lower, upper, np.full(60, 0.9), index, uniforms, 1)
    assert np.abs(both - expected).max() < 1e-13
    assert np.array_equal(first[::2], both[::2])
    assert np.array_equal(first[1::2], parents[1::2])


def test_the_power_that_bounded_sbx_spares_itself_would_change_no_bit():
    B = np.array([_FAR])
    power(B, np.array([-_STEEP]), np.empty(1))
    assert 2 - 2 * B[0] == 2  # with room for the error of the power at any larger B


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
    X, genes = np.full((2, 1), 0.5), np.array([[0, 0], [1, 0]])
    polynomial_mutation(X, ZERO, ONE, np.ones(2), genes, True, np.array([0.25, 0.75]))
    assert X.ravel() == pytest.approx([math.sqrt(0.625) - 0.5, 1.5 - math.sqrt(0.625)])


@pytest.mark.parametrize("bounded", [True, False])
def test_mutation_distribution(bounded, rng):
    X = np.full((N, 1), 0.2)
    mutate(X, ZERO, ONE, np.ones(N), np.full(N, 2.0), bounded, rng)
    below, above = (0.8**3, 0.2**3) if bounded else (0, 0)
    for delta in (-0.2, -0.15, -0.05, 0.1, 0.3, 0.6):
        tail = ((1 + delta) ** 3 - below) / (1 - below) if delta < 0 else ((1 - delta) ** 3 - above) / (1 - above)
        assert has_share(0.2 + delta >= X, max(tail / 2, 0) if delta < 0 else 1 - tail / 2)


def test_each_gene_mutates_independently_at_its_rows_rate(rng):
    rates = [0, 0.02, 0.3, 1]
    X = np.full((N, 7), 0.5)
    mutate(X, np.zeros(7), np.ones(7), np.resize(rates, N), np.full(N, 20.0), True, rng)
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
