import numpy as np
import pytest

from moea.sorting._order import argsort, distinct_rows, lexicographic_order
from moea.sorting._presort import presort


@pytest.mark.parametrize("n", [0, 1, 2, 25, 1000, 300_000])
def test_argsort_is_numpys_stable_sort(n, rng):
    specials = rng.choice([-np.inf, -1.7e308, -0.0, 0.0, 5e-324, 1.7e308, np.inf], n)
    for values in (rng.random(n), rng.standard_cauchy(n), rng.random(n).round(1), specials, np.full(n, np.inf)):
        assert np.array_equal(argsort(values), np.argsort(values, kind="stable"))


def test_both_row_orders_are_numpys_lexsort(rng):
    F = rng.integers(0, 4, (900, 4)).astype(float)
    assert np.array_equal(lexicographic_order(F), np.lexsort(F.T[::-1]))
    assert np.array_equal(presort(F)[0], np.lexsort(F.T[::-1]))


@pytest.mark.parametrize("n", [0, 1, 2, 200, 5000])
@pytest.mark.parametrize("levels", [1, 3, 40, 10**9])  # from one long tie, through short ones, to none
def test_distinct_rows_are_numpys_unique(n, levels, rng):
    for n_obj in (1, 2, 3, 5):
        F = rng.integers(0, levels, (n, n_obj)).astype(float)
        order = lexicographic_order(F)
        assert np.array_equal(order, np.lexsort(F.T[::-1]))
        rows, place = distinct_rows(F, order)
        assert np.array_equal(rows, np.unique(F, axis=0))
        assert np.array_equal(rows[place], F)


def test_presort_survives_the_worst_input_for_its_pivot():
    n = 4000
    places, F = list(range(n)), np.empty((n, 1))
    for first in range(n):  # make every pivot the least of its range
        middle = (first + n - 1) // 2
        places[first], places[middle] = places[middle], places[first]
        F[places[first]] = first
    order, comparisons = presort(F)
    assert np.array_equal(F[order, 0], np.arange(n))
    assert 3 * n * np.log2(n) < comparisons < 5 * n * np.log2(n)
