import numpy as np
import pytest

import moea
from moea.algorithms._adc_nsga2 import mate_within_groups
from moea.algorithms._nnia import clone_counts
from tests import oracles, steps
from tests.algorithms.watching import watched


def survive(name, F, size, violation=None, **options):
    R, run = steps.population(F, violation), steps.run_of(size)
    population = moea.algorithms.get(name, **options).survive(R[: len(F) // 2], R[len(F) // 2 :], run)
    return steps.rows(population), population, run


@pytest.mark.parametrize("n_obj", [2, 3])
@pytest.mark.parametrize("size", [3, 40])
@pytest.mark.parametrize("digits", [1, 9])
def test_nsga2_survival(n_obj, size, digits, rng):
    F = rng.random((80, n_obj)).round(digits)
    ranks, crowding = oracles.ranks(F), np.empty(80)
    for rank in set(ranks):
        crowding[ranks == rank] = oracles.crowding(F[ranks == rank])
    kept, population, _ = survive("nsga2", F, size)
    assert kept == sorted(sorted(range(80), key=lambda i: (ranks[i], -crowding[i]))[:size])
    assert population.rank.tolist() == ranks[kept].tolist()
    assert population.crowding == pytest.approx(crowding[kept])
    assert population.n_non_dominated == (ranks == 0).sum()


@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize(
    ("name", "options", "cut"),
    [
        ("st-nsga2", {}, oracles.cut_by_tree),
        ("c-nsga2", {}, oracles.cut_by_clustering),
        *[
            (name, {"truncation": "spea2"}, oracles.cut_by_spea2)
            for name in ("nsga2", "hsnsga2", "adaptive-nsga2", "staged-nsga2", "ramped-nsga2")
        ],
    ],
)
def test_the_last_front_is_cut_by_the_algorithms_truncation_in_the_units_asked_for(name, options, cut, normalize, rng):
    F = oracles.front(rng, 30, 3) * [1, 10, 100]
    seen = (F - F.min(axis=0)) / np.ptp(F, axis=0) if normalize else F
    assert survive(name, F, 12, normalize=normalize, **options)[0] == sorted(cut(seen, 12))


@pytest.mark.parametrize(("options", "divisions"), [({}, 10), ({"divisions": 4}, 4)])
def test_pesa2_thins_the_fullest_cells_of_its_archive(options, divisions, rng):
    F = np.vstack([oracles.front(rng, 60, 2), rng.random((20, 2)) + 1])
    uniforms = steps.run_of(40).rng.random((20, 2))
    assert survive("pesa2", F, 40, **options)[0] == oracles.cut_by_grid(F[:60], divisions, uniforms)


@pytest.mark.parametrize("size", [5, 30, 55])
@pytest.mark.parametrize("constrained", [False, True])
@pytest.mark.parametrize("density", ["euclidean", "shifted"])
def test_spea2_survival(size, constrained, density, rng):
    measure = oracles.shifted_squared_distances if density == "shifted" else oracles.squared_distances
    F, violation = rng.random((60, 3)), rng.choice([0.0, 0, 1, 2], 60) * constrained
    beats = (violation[:, None] < violation) | (oracles.dominance(F) & (violation[:, None] + violation == 0))
    fitness = beats.sum(axis=1) @ beats + 1 / (np.sort(np.sqrt(measure(F)))[:, 7] + 2)
    archive = np.flatnonzero(fitness < 1)
    expected = np.argsort(fitness, kind="stable")[:size]
    if len(archive) > size:
        expected = archive[oracles.cut_by_spea2(F[archive], size, measure)]
    kept, _, run = survive("spea2", F, size, violation if constrained else None, density=density)
    assert kept == sorted(expected)
    assert run.state.raw + run.state.density == pytest.approx(fitness[kept])


def test_feasible_points_come_first_and_then_the_least_violation():
    F = np.array([(0.0, 0), (5, 5), (6, 6), (1, 1), (2, 2)])
    kept, population, _ = survive("nsga2", F, 4, np.array([3.0, 0, 0, 2, 1]))
    assert (kept, population.rank.tolist()) == ([1, 2, 3, 4], [0, 1, 3, 2])


def test_nnia_keeps_and_clones_the_least_crowded(rng):
    F = np.vstack([oracles.front(rng, 60, 2), rng.random((20, 2)) + 1])
    kept, population, run = survive("nnia", F, 40)
    assert kept == oracles.cut_by_crowding(F[:60], 40)
    assert len(survive("nnia", F, 70)[0]) == 60
    active = np.array(kept)[oracles.cut_by_crowding(F[kept], 20)]
    weight = oracles.crowding(F[active])
    weight[np.isinf(weight)] = 2 * weight[np.isfinite(weight)].max()
    run.generation_size = 100
    clones = moea.algorithms.get("nnia", clones=100, crossover_rate=0, mutation_rate=0).offspring(population, run)
    counts = (clones == active).sum(axis=0)
    assert counts.sum() == len(clones) == 100
    assert (np.abs(counts - 100 * weight / weight.sum()) < 1).all()


def test_clone_counts_by_hand():
    assert clone_counts(np.array([np.inf, 1, 3, np.inf]), 10).tolist() == [4, 0, 2, 4]
    assert clone_counts(np.array([np.inf, np.inf]), 5).tolist() == [3, 2]


def test_adc_mates_within_clusters(rng):
    F = np.repeat([(0, 40), (10, 30), (20, 20), (30, 10), (40, 0)], 6, axis=0) + rng.random((30, 2))
    _, population, run = survive("adc-nsga2", F, 30)
    clusters = mate_within_groups(F, population.rank, 5, 15, run.rng, False) // 6
    assert np.array_equal(clusters[::2], clusters[1::2])
    assert np.bincount(clusters).tolist() == [6] * 5


def test_igd_ns_cuts_against_an_archive_that_remembers_what_the_population_lost(rng):
    algorithm, run = moea.algorithms.get("moea-igd-ns"), steps.run_of(10)
    everyone = steps.population(oracles.front(rng, 40, 3))
    P = algorithm.start(everyone[:10], run)
    for seen in (20, 30, 40):
        Q = everyone[seen - 10 : seen]
        expected = (P + Q)[oracles.cut_by_igd_ns((P + Q).F, everyone.F[:seen], 10)]
        P = algorithm.survive(P, Q, run)
        assert steps.rows(P) == steps.rows(expected)
        assert len(run.state) == seen


def test_the_igd_ns_archive_is_bounded_and_non_dominated():
    algorithm, current_state = watched(moea.algorithms.get("moea-igd-ns"))
    optimizer = moea.Optimizer("dtlz2", algorithm, pop_size=10, generations=60, seed=1)
    while not optimizer.done:
        optimizer.step()
        archive = current_state().F
        assert len(archive) <= 50
        assert not oracles.dominance(archive).any()
    assert len(archive) > 40
