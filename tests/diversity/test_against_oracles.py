"""Every selection against its plain restatement, at the papers' sizes."""

import numpy as np
import pytest

from moea import diversity
from moea.diversity import truncate
from moea.variation import crowded_tournament
from tests import oracles
from tests.diversity import fronts


@pytest.fixture(params=fronts.KINDS)
def kind(request):
    return request.param


@pytest.fixture(params=fronts.SIZES, ids=str)
def F(kind, request):
    return fronts.front(kind, *request.param)


@pytest.mark.parametrize("method", ["crowding", "spanning-tree", "spea2"])
def test_truncation(F, method):
    assert truncate(F, len(F) // 2, method).tolist() == oracles.CUTS[method](F, len(F) // 2)


def test_clustering_keeps_a_central_member_of_each_cluster(F, kind):
    keep = len(F) // 2
    linkage = oracles.average_linkage_by_recurrence if kind == "lattice" else oracles.average_linkage
    kept = set(truncate(F, keep, "clustering").tolist())
    assert len(kept) == keep
    for cluster in linkage(F, keep):
        assert kept & set(oracles.central_members(F, cluster) if len(cluster) > 2 else cluster[:1])


def test_crowding_of_each_front(F, rng):
    ranks = rng.integers(4, size=len(F))
    distance = diversity.crowding_by_front(F, ranks, 3)
    for rank in range(3):
        assert np.array_equal(distance[ranks == rank], oracles.crowding(F[ranks == rank]))
    assert not distance[ranks == 3].any()


def test_density(F, rng):
    members = rng.permutation(len(F))
    assert np.array_equal(diversity.density(F, members), oracles.density(F)[members])


def test_shifted_density_and_truncation(F, rng):
    F = np.vstack([F, F[:9] + rng.choice([0, 0.1], F[:9].shape)])  # points that violate alike may dominate each other
    members, keep, shifted = rng.permutation(len(F)), len(F) // 2, oracles.shifted_squared_distances
    assert np.array_equal(diversity.density(F, members, True), oracles.density(F, shifted)[members])
    assert diversity.truncate_by_neighbours(F, keep, True).tolist() == oracles.cut_by_spea2(F, keep, shifted)


def test_the_shift_in_the_papers_example():
    """From A (10, 17), the others lie at (10, 18), (11, 17) and (18, 17). So A, which has converged worst, goes."""
    F = np.array([[10.0, 17], [1, 18], [11, 6], [18, 2]])
    assert diversity.density(F, np.arange(1), True).tolist() == [1 / (1 + 2)]
    assert diversity.truncate_by_neighbours(F, 3, True).tolist() == [1, 2, 3]


def test_density_of_two_points():
    assert diversity.density(np.array([[0.0, 3], [4, 0]]), np.arange(2)).tolist() == [1 / 7, 1 / 7]


@pytest.mark.parametrize("divisions", [10, 32])
def test_selection_by_region(F, divisions, rng):
    uniforms = rng.random((len(F), 3))
    expected = oracles.select_by_region(F, divisions, uniforms)
    assert diversity.select_by_region(F, divisions, uniforms).tolist() == expected


@pytest.mark.parametrize("divisions", [10, 32])
def test_truncation_by_grid(F, divisions, rng):
    uniforms = rng.random((len(F) // 2, 2))
    assert diversity.truncate_by_grid(F, divisions, uniforms).tolist() == oracles.cut_by_grid(F, divisions, uniforms)


def test_each_point_chosen_by_angle_is_at_the_widest(F):
    angle, chosen = oracles.angles(F), set(F.argmax(axis=0).tolist())
    while len(chosen) < len(F) // 2:
        [newest] = set(diversity.widest_angles(F, len(chosen) + 1).tolist()) - chosen
        assert newest in oracles.least(-angle[list(chosen)].min(axis=0))
        chosen.add(newest)


def test_each_point_dropped_leaves_the_least_igd_ns(F):
    n = len(F) // 3
    points = np.vstack([F[:n], np.unique(F[n // 2 :], axis=0)])  # half of the front is in the archive too
    distance, left = oracles.distances(points)[n:], list(range(n))
    while len(left) > n // 2:
        [dropped] = set(left) - set(diversity.truncate_by_igd_ns(points, n, len(left) - 1).tolist())
        assert left.index(dropped) in oracles.least(oracles.igd_ns_without_each(distance[:, left]))
        left.remove(dropped)


@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_among_copies_the_lower_index_is_chosen_by_angle(n_obj):
    F = fronts.front("copies", 100, n_obj)
    assert diversity.widest_angles(F, 50).tolist() == oracles.widest_angles(F, 50)


@pytest.mark.parametrize("n_obj", [2, 3, 5])
@pytest.mark.parametrize("n_archive", [1, 8, 250])
def test_igd_ns_down_to_one_point_with_copies(n_obj, n_archive, rng):
    F, archive = fronts.front("copies", 100, n_obj), oracles.front(rng, n_archive, n_obj)
    for keep in (50, 10, 1):
        kept = diversity.truncate_by_igd_ns(np.vstack([F, archive]), len(F), keep)
        assert kept.tolist() == oracles.cut_by_igd_ns(F, archive, keep)


@pytest.mark.parametrize("n_groups", [5, 7])
def test_even_groups(F, n_groups):
    members, starts, spread = diversity.even_groups(F, n_groups)
    groups = oracles.even_groups(F, n_groups)
    assert [group.tolist() for group in np.split(members, starts[1:-1])] == groups
    for group in groups:
        assert spread[group] == pytest.approx(oracles.distances(F[group]).sum(axis=1) / (len(group) - 1))


@pytest.mark.parametrize("replacement", [False, True])
def test_tournament(F, replacement, rng):
    ranks = rng.integers(3, size=len(F))
    crowding, uniforms = diversity.crowding_by_front(F, ranks, 3), rng.random(4 * len(F))
    expected = oracles.tournament(ranks, crowding, uniforms, replacement)
    assert crowded_tournament(ranks, crowding, uniforms, replacement).tolist() == expected
