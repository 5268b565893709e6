import itertools

import numpy as np
import pytest
from scipy.cluster.vq import kmeans2

import moea
from moea.indicators import igd, igd_floor


def test_with_two_objectives_it_is_nearly_exact():
    angles = np.linspace(0, np.pi / 2, 4000)
    assert igd_floor(np.column_stack([np.sin(angles), np.cos(angles)]), 50) == pytest.approx(np.pi / 2 / 200, rel=0.01)
    x = np.array([0, 1, 1.5, 4, 4.2, 7, 9, 9.1])
    line = np.column_stack([x, -x])  # on a line the best points are among the reference's own
    best = min(igd(line[list(rows)], line) for rows in itertools.combinations(range(8), 3))
    assert igd_floor(line, 3) == pytest.approx(best)


@pytest.mark.parametrize(("name", "n_obj"), [("dtlz1", 3), ("dtlz2", 3), ("dtlz7", 3), ("dtlz5", 3), ("dtlz2", 8)])
@pytest.mark.parametrize("n_points", [5, 20, 300])
@pytest.mark.filterwarnings("ignore:One of the clusters is empty")
def test_with_more_no_clustering_gets_below_it_nor_far_above(name, n_obj, n_points):
    reference = moea.problems.get(name, n_obj=n_obj).pareto_front(800)
    centres, _ = kmeans2(reference, n_points, iter=30, minit="++", seed=0)
    assert 0.3 < igd_floor(reference, n_points) / igd(centres, reference) < 1


def test_pairs_of_points_meet_the_bound_and_enough_points_have_none():
    reference = np.array([[0, 0, 0], [1, 0, 0], [50, 0, 0], [50, 1, 0.0]])
    assert igd_floor(reference, 2) == pytest.approx(0.5)
    assert igd_floor(reference, 4) == 0
