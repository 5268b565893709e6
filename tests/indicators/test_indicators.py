import numpy as np
import pytest
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import cdist

from moea import indicators
from moea.indicators import INDICATORS, Reference, Scorer
from tests import oracles


@pytest.mark.parametrize("n_obj", [2, 4])
def test_against_the_definitions(n_obj, rng):
    F, reference = oracles.front(rng, 40, n_obj) + 0.05, oracles.front(rng, 70, n_obj)
    assert indicators.igd(F, reference) == pytest.approx(cdist(reference, F).min(axis=1).mean())
    assert indicators.gamma(F, reference) == pytest.approx(cdist(F, reference).min(axis=1).mean())
    shortfall = np.linalg.norm(np.maximum(F - reference[:, None], 0), axis=2)
    assert indicators.igd_plus(F, reference) == pytest.approx(shortfall.min(axis=1).mean())
    assert indicators.epsilon(F, reference) == pytest.approx((F - reference[:, None]).max(axis=2).min(axis=1).max())
    assert indicators.spacing(F) == pytest.approx(np.sort(cdist(F, F, "cityblock"))[:, 1].std(ddof=1))
    tree = minimum_spanning_tree(cdist(F, F)).toarray()
    edges = [row[row > 0] for row in tree + tree.T]
    expected = np.mean([at.min() / at.max() for at in edges if len(at) > 1])
    assert indicators.evenness(F) == indicators.evenness(np.vstack([F, F])) == pytest.approx(expected)


def test_hypervolume_counts_the_dominated_unit_cells(rng):
    F = np.repeat(rng.integers(0, 8, (12, 4)), 2, axis=0)
    cells = np.indices((6,) * 4).reshape(4, -1).T
    assert indicators.hypervolume(F, [6] * 4) == (cells[:, None] >= F).all(axis=2).any(axis=1).sum()


def scorer(name, front):
    return Scorer(INDICATORS[name], name, reference=Reference(front))


@pytest.mark.parametrize("name", INDICATORS)
def test_the_stated_direction_prefers_a_plainly_better_set(name):
    def line(f1):
        return np.column_stack([f1, 1 - f1])

    score = scorer(name, line(np.linspace(0, 1, 101)))
    whole_and_even = line(np.linspace(0, 1, 11))
    far_narrow_and_uneven = line(np.array([0.4, 0.401, 0.45, 0.6])) + 0.2
    better, worse = score(whole_and_even), score(far_narrow_and_uneven)
    assert better > worse if INDICATORS[name].higher_is_better else better < worse


@pytest.mark.parametrize("name", sorted(INDICATORS.keys() & set(indicators.__all__)))
def test_a_name_scores_by_the_function_of_that_name(name, rng):
    F, front = oracles.front(rng, 20, 2) * 1.05, oracles.front(rng, 30, 2)
    score = scorer(name, front)
    against = [score.reference_point(2) if name == "hypervolume" else front] if score.needs_reference else []
    assert score(F) == getattr(indicators, name)(F, *against)


def test_the_reference_point_is_a_tenth_of_the_range_beyond_the_front():
    assert scorer("hypervolume", np.array([[1.0, 30, 5], [3, 10, 5]])).reference_point(3) == pytest.approx([3.2, 32, 6])


@pytest.mark.parametrize(("n_points", "n_obj"), [(100, 5), (30, 10), (12, 15)])
def test_the_approximate_hypervolume_is_close_in_any_units(n_points, n_obj, rng):
    units = 10.0 ** np.arange(n_obj)
    F, point = oracles.front(rng, n_points, n_obj) * units, 1.1 * units
    estimate = indicators.approximate_hypervolume(F, point)
    assert estimate == pytest.approx(indicators.hypervolume(F, point), rel=0.01)
    assert estimate == indicators.approximate_hypervolume(np.vstack([F, 2 * point]), point)
    assert indicators.approximate_hypervolume(F + point, point) == 0


def test_hypervolume_is_approximate_exactly_when_it_says_so(rng):
    indicator = INDICATORS["hypervolume"]
    F = oracles.front(rng, 13, 16)
    score = scorer("hypervolume", F)
    assert indicator.caveat(12, 16) is None
    with_dominated = np.vstack([F[:12], F[:12] + 0.01])
    assert score(with_dominated) == indicators.hypervolume(with_dominated, score.reference_point(16))
    assert "approximate" in indicator.caveat(13, 16)
    assert score(F) == indicators.approximate_hypervolume(F, score.reference_point(16))
    assert indicator.size_error(10**6, 31) is None
    assert indicator.size_error(2, 32) == "takes at most 31 objectives, not 32"


def test_delta_by_hand():
    # Gaps of 5 and 10, and ends that are 1 and 2 away.
    assert indicators.delta([(9, 0), (0, 12), (3, 8)], [(11, 0), (5, 5), (0, 13)]) == pytest.approx(8 / 18)


def test_a_single_point():
    assert [indicators.spacing([[1, 2]]), indicators.extent([[1, 2]]), indicators.evenness([[1, 2]])] == [0, 0, 1]
    assert indicators.delta([[1, 1]], [[0, 1], [1, 0]]) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: indicators.igd([], [[0, 1]]), "no points"),
        (lambda: indicators.igd([[0, 1]], [[0, 1, 2]]), "2 objectives but the reference has 3"),
        (lambda: indicators.gamma([[0, 1]], [[0, np.nan]]), "row 0 of reference contains NaN"),
        (lambda: indicators.spacing([[0, 1], [np.inf, 0]]), "row 1 of F is infinite"),
        (lambda: indicators.hypervolume(np.eye(32), [2] * 32), "at most 31 objectives, not 32"),
        (lambda: indicators.approximate_hypervolume(np.eye(32), [2] * 32), "at most 31 objectives, not 32"),
        (lambda: indicators.delta(np.eye(3), np.eye(3)), "2 objectives, not 3"),
        (lambda: indicators.hypervolume(np.eye(3), [1, 1]), "3 finite numbers"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("n_obj", [1, 2, 3, 4, 15])
@pytest.mark.parametrize("n_points", [1, 130, 1100])
def test_the_nearest_points_are_found_by_scanning_and_by_the_tree(n_obj, n_points, rng):
    F, reference = rng.random((n_points, n_obj)), rng.random((777, n_obj))
    reference.flags.writeable = False
    distances = cdist(F, reference)
    assert indicators.igd(F, reference) == pytest.approx(distances.min(axis=0).mean(), rel=1e-13)
    assert indicators.gamma(F, reference) == pytest.approx(distances.min(axis=1).mean(), rel=1e-13)
