"""One suite for every registered sorter."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from moea import sorting
from moea.sorting import rank
from moea.sorting._auto import _CACHED_POINTS
from moea.sorting._bitsets import sweep_bitsets
from moea.sorting._registry import SORTERS
from moea.sorting._signatures import sweep_signatures
from moea.sorting._staircases import sweep_staircases
from tests import oracles

every_sorter = pytest.mark.parametrize("method", sorting.names())
AWKWARD = st.sampled_from([0.0, -0.0, 1.0, 2.0, -1.0, np.inf, -np.inf, 5e-324, 1.7e308, -1.7e308])


def widths(method):
    return [2] if SORTERS[method].two_objectives_only else [1, 2, 3, 4, 5, 9, 15]


@every_sorter
@given(data=st.data())
def test_awkward_values(method, data):
    shape = data.draw(st.integers(1, 40)), data.draw(st.sampled_from(widths(method)))
    F = data.draw(arrays(float, shape, elements=AWKWARD | st.floats(allow_nan=False), fill=st.nothing()))
    assert rank(F, method).ranks.tolist() == oracles.ranks(F).tolist()


@every_sorter
@pytest.mark.parametrize("levels", [3, 12, 10**6])
def test_hundreds_of_rows_with_and_without_needed(method, levels, rng):
    for n_obj in widths(method):
        F = rng.integers(0, levels, (600, n_obj)).astype(float)
        original, expected = F.copy(), oracles.ranks(F)
        for needed in (None, 0, 1, 2, 37, 300, 600, 601):
            result = rank(F, method, needed=needed)
            assert result.ranks.tolist() == np.where(expected < result.n_fronts, expected, -1).tolist()
            assert (result.ranks >= 0).sum() >= min(600 if needed is None else needed, 600)
        assert np.array_equal(F, original)


@pytest.mark.parametrize(("method", "n_obj"), [("bnsa", 2), ("auto", 2), ("auto", 3), ("auto", 6)])
def test_on_demand_sorters_build_no_spare_front(method, n_obj, rng):
    result = rank(rng.random((500, n_obj)), method, needed=250)
    assert ((result.ranks >= 0) & (result.ranks < result.n_fronts - 1)).sum() < 250


@given(data=st.data())
def test_the_sweeps_for_large_inputs_on_awkward_values(data):
    n, n_obj = data.draw(st.integers(1, 40)), data.draw(st.sampled_from([3, 4, 5]))
    F = data.draw(arrays(float, (n, n_obj), elements=AWKWARD | st.floats(allow_nan=False), fill=st.nothing()))
    ranks, finished = (sweep_staircases if n_obj == 3 else sweep_signatures)(F, n)
    assert finished and ranks.tolist() == oracles.ranks(F).tolist()


@pytest.mark.parametrize("n", [63, 64, 65, 129, 600])
@pytest.mark.parametrize("levels", [4, 10**6])
def test_each_sweep_of_auto_stops_at_the_same_front(n, levels, rng):
    for n_obj, sweep in ((3, sweep_staircases), (4, sweep_signatures), (6, sweep_signatures)):
        F = rng.integers(0, levels, (n, n_obj)).astype(float)
        full = oracles.ranks(F)
        for needed in (1, 2, 37, n // 2, n):
            expected = np.where(full <= np.sort(full)[needed - 1], full, -1).tolist()
            assert sweep_bitsets(F, needed).tolist() == sweep(F, needed)[0].tolist() == expected


@every_sorter
def test_no_rows_and_one_row(method):
    assert rank(np.empty((0, 2)), method).ranks.shape == rank([], method).ranks.shape == (0,)
    assert rank([], method).n_fronts == 0
    assert rank([[3, 4]], method).ranks.tolist() == [0]


@every_sorter
def test_nan_is_refused_by_row(method):
    with pytest.raises(ValueError, match="row 1 of F contains NaN"):
        rank([[0, 0, 1], [1, 0, np.nan], [np.nan, 1, 0]], method)


@pytest.mark.parametrize("method", ["auto", "jensen"])
@pytest.mark.parametrize("n_obj", [2, 3, 5, 8])
def test_large_inputs_against_moocore(method, n_obj, rng):
    F = np.exp(3 * rng.standard_normal((12_000, n_obj))).round(2)
    assert np.array_equal(rank(F, method).ranks, moocore.pareto_rank(F))


@pytest.mark.parametrize("spread", ["standard_normal", "standard_cauchy"])  # the second leaves most groups empty
def test_auto_on_more_points_than_the_cache_holds(spread, rng):
    F = getattr(rng, spread)((_CACHED_POINTS + 1, 2)).round(3)
    F[rng.integers(len(F), size=99), 0] = rng.choice([-np.inf, np.inf], 99)
    expected = moocore.pareto_rank(F.clip(-1e99, 1e99))
    assert np.array_equal(rank(F).ranks, expected)
    assert np.array_equal(rank(F, needed=999).ranks, np.where(expected <= np.sort(expected)[998], expected, -1))


@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_auto_on_a_long_chain(n_obj):
    assert np.array_equal(rank(np.tile(np.arange(50_000), (n_obj, 1)).T).ranks, np.arange(50_000))


def test_auto_leaves_a_quadratic_sweep_for_divide_and_conquer():
    x = np.arange(30_000.0)
    F = np.vstack([np.column_stack([x, -x, x]), [[1e9, 1e9, 1e9]]])
    assert not sweep_staircases(F, len(F))[1]
    assert rank(F).ranks.tolist() == [0] * 30_000 + [1]


def test_the_worked_example_of_the_bnsa_paper():
    s = dict(enumerate([(1, 5), (2, 10), (3, 3), (4, 5), (5, 2), (6, 7), (7, 9), (8, 1), (9, 4), (9, 6)], 1))
    labels = np.array([5, 1, 6, 8, 3, 9, 7, 10, 2, 4])
    result = rank([s[label] for label in labels], "bnsa", needed=5)
    assert result.comparisons - result.presort_comparisons == 14
    assert [set(labels[result.ranks == k]) for k in (0, 1, -1)] == [{1, 3, 5, 8}, {2, 4, 9}, {6, 7, 10}]


@pytest.mark.parametrize(
    ("method", "on_a_front", "on_a_chain"),
    [
        ("fnsa", 28, 28),
        ("fnsa-incremental", 28, 28),
        ("apns", 28, 28),
        ("nsto", 7, 7),
        ("bnsa", 7, 28),
        ("ens", 28, 1 + 1 + 2 + 2 + 2 + 2 + 3),
    ],
)
def test_dominance_tests_counted_by_hand(method, on_a_front, on_a_chain):
    x = np.arange(8)
    results = [rank(np.column_stack([x, y]), method) for y in (-x, x)]
    assert [result.comparisons - result.presort_comparisons for result in results] == [on_a_front, on_a_chain]


def test_apns_goes_back_to_those_the_last_champion_has_not_met():
    # Front 0: A meets B, then loses to C, which goes back to B (3). Front 1: A meets B (1).
    assert rank([[1, 3], [3, 1], [0, 0]], "apns").comparisons == 4


def test_incremental_fnsa_meets_the_oldest_member_first():
    # Front 0: B meets A (1), and C falls to A at once (1). Front 1: C is alone.
    assert rank([[0, 2], [2, 0], [1, 3]], "fnsa-incremental").comparisons == 2


def test_auto_counts_nothing():
    assert rank([[0, 1], [1, 0]]).comparisons is None


def test_any_array_like(rng):
    F = rng.integers(0, 9, (30, 3))
    frozen = F.astype(float)
    frozen.flags.writeable = False
    for form in (F.tolist(), np.asfortranarray(F), F.astype(np.float32), frozen, np.repeat(F, 2, 1)[:, ::2]):
        assert rank(form).ranks.tolist() == oracles.ranks(F).tolist()


@pytest.mark.parametrize(
    ("F", "method", "needed", "message"),
    [
        (np.zeros((3, 3)), "bnsa", None, "needs 2 objectives, not 3; use 'auto'"),
        (np.zeros((3, 3)), "nsto", None, "needs 2 objectives, not 3; use 'auto'"),
        (np.zeros((50_000, 2)), "fnsa", None, "at most 20,000 points"),
        ([[0, 1]], "bnsaa", None, "did you mean 'bnsa'"),
        ([[0, 1]], "auto", -1, "needed must be"),
        ([[0, 1]], "auto", 1.5, "needed must be"),
        ([1, 2, 3], "auto", None, r"not shape \(3,\)"),
        ([[1, 2], [3]], "auto", None, "rectangular"),
        ([[1j, 2]], "auto", None, "complex"),
        ([[0, 1], [1, 2]], lambda F: [0, 0], None, "'<lambda>' gave rank 0 to row 1"),
        ([[0, 1], [1, 2]], lambda F: None, None, "'<lambda>' must return 2 whole numbers"),
    ],
)
def test_bad_input(F, method, needed, message):
    with pytest.raises(ValueError, match=message):
        rank(F, method, needed=needed)
