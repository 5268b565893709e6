"""The selections of IBEA, AR-MOEA, KnEA, GrEA, MOEA/DD, C-TAEA and CCMO, against their definitions in plain Python."""

import importlib.util
import inspect
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import moea
from examples.ccmo import CCMO
from moea.algorithms import (
    ALGORITHMS,
    _ar_moea,
    _ctaea,
    _grea,
    _knea,
    _moeadd,
    associate,
    differential_evolution,
    distances,
    get,
    normalized,
    random_points,
    select_by_strength,
    strength_fitness,
)
from moea.algorithms.steps import ranks_with_newcomer, rerank_without
from moea.diversity import igd_ns_contributions, reference_directions
from tests import oracles, steps

NO_PENALTIES = np.empty(0)


@pytest.fixture(params=[2, 3, 5])
def front(request, rng):
    """60 points of a sphere, stretched and moved from the origin."""
    return 0.3 + oracles.front(rng, 60, request.param) * np.arange(1, request.param + 1)


def scaled(F):
    return (F - F.min(axis=0)) / np.ptp(F, axis=0)


def lattice_for(F):
    return np.maximum(reference_directions(F.shape[1], {2: 11, 3: 4, 5: 2}[F.shape[1]]), 1e-6)


def nearest_by_angle(F, W):
    return cdist(F, W, "cosine").argmin(axis=1)


def survivors(algorithm, F, size):
    everyone, run = steps.population(F), steps.run_of(size)
    P = everyone[:size]
    P.rank = oracles.ranks(P.F)
    algorithm.start(P, run)
    return sorted(steps.rows(algorithm.survive(P, everyone[size:], run)))


def test_ibea_drops_the_point_with_the_least_fitness_among_those_left(front, rng):
    F = front * rng.uniform(1, 1.2, (60, 1))
    epsilon, left = (scaled(F)[:, None] - scaled(F)).max(axis=2), list(range(60))
    while len(left) > 30:
        left.remove(min(left, key=lambda j: sum(-np.exp(-epsilon[i, j] / 0.05) for i in left if i != j)))
    assert survivors(get("ibea"), F, 30) == left


def igd_ns(F, references):
    D = cdist(F, references)
    return D.min(axis=0).sum() + np.delete(D.min(axis=1), D.argmin(axis=0)).sum()


def test_ar_moea_moves_reference_points_to_the_front_and_measures_contributions_by_removal(front):
    W = lattice_for(front)
    lines = W / np.linalg.norm(W, axis=1, keepdims=True)
    along = front @ lines.T
    nearest = ((front**2).sum(axis=1, keepdims=True) - along**2).argmin(axis=0)
    moved = lines * along[nearest, np.arange(len(W))][:, None]
    both = _ar_moea.adjusted(front, W)
    assert both == pytest.approx(np.vstack([front, moved]))
    losses = [igd_ns(np.delete(front, p, axis=0), moved) - igd_ns(front, moved) for p in range(60)]
    assert igd_ns_contributions(both, 60) == pytest.approx(losses, abs=1e-9)

    few = np.vstack([front[:8], moved])
    D = cdist(front[:8], moved)
    contributing, valid = _ar_moea.contributing_and_valid(few, 8)
    assert np.array_equal(contributing, np.unique(D.argmin(axis=0)))
    assert np.array_equal(valid, np.unique(D[contributing].argmin(axis=1)))


def test_ar_moea_adapts_to_a_front_that_most_directions_miss():
    front = moea.problems.get("maf1").pareto_front()
    ours, fixed = (moea.minimize("maf1", name, pop_size=45, generations=80, seed=1).F for name in ("ar-moea", "nsga3"))
    assert moea.indicators.igd(ours, front) < 0.85 * moea.indicators.igd(fixed, front)


def test_knea_keeps_the_knee_points_and_then_the_farthest_from_the_plane(front):
    F, M, extremes = scaled(front), front.shape[1], []
    for k in range(M):
        extremes.append(next(i for i in np.argsort(-F[:, k]) if i not in extremes))
    order = np.argsort(F @ np.linalg.solve(F[extremes], np.ones(M))).tolist()
    algorithm, everyone, run = get("knea"), steps.population(front), steps.run_of(30)
    run.state = _knea.Knees(np.zeros(30, bool), np.full(30, 0.3), np.full(30, 0.25))
    r, knees = 0.3 * np.exp(-(1 - 0.25 / 0.5) / M), []
    for p in order:
        if not any((abs(F[p] - F[knee]) <= r).all() for knee in knees):
            knees.append(p)
    expected = (knees + [p for p in order if p not in knees])[:30]
    kept = steps.rows(algorithm.survive(everyone[:30], everyone[30:], run))
    assert set(kept) - set(extremes) == set(expected) - set(extremes)  # rounding orders those, which lie on the plane
    assert (run.state.r[0], run.state.t[0]) == pytest.approx((r, len(knees) / 60), abs=0.02)


def test_kneas_weighted_distance_is_that_of_eqs_1_to_3(front):
    nearest = np.sort(cdist(front, front), axis=1)[:, 1:4]
    r = 1 / abs(nearest - nearest.mean(axis=1, keepdims=True))
    DW, is_knee = (r * nearest).sum(axis=1) / r.sum(axis=1), np.arange(60) < 5
    assert _knea.knee_then_distance(front.T.copy(), is_knee, False) == pytest.approx(DW / DW.max() + 2 * is_knee)


def test_grea_picks_and_punishes_as_algorithms_3_to_7(front):
    M, div = front.shape[1], 7
    lb = front.min(axis=0) - np.ptp(front, axis=0) / (2 * div)
    G, within = np.divmod((front - lb) / (np.ptp(front, axis=0) * (1 + 1 / div) / div), 1)
    GD, beats = cdist(G, G, "cityblock"), oracles.dominance(G)
    GR, GCD, GCPD, left, picked = G.sum(axis=1), np.zeros(60), np.linalg.norm(within, axis=1), set(range(60)), []
    while len(picked) < 30:
        q = min(left, key=lambda p: (GR[p], GCD[p], GCPD[p]))
        picked.append(q)
        left.remove(q)
        GCD += np.maximum(M - GD[q], 0)
        neighbours = [p for p in left if 0 < GD[q, p] < M and not beats[q, p]]
        for r in left:
            passed_on = max((M - GD[q, p] for p in neighbours if p == r or beats[p, r]), default=0)
            GR[r] += M + 2 if GD[q, r] == 0 else M if beats[q, r] else passed_on
    assert survivors(get("grea", grid_divisions=div), front, 30) == sorted(picked)


def test_a_grea_tournament_goes_by_violation_dominance_grid_dominance_and_crowding():
    F = np.array([[0, 9], [1, 5.1], [1.1, 5], [1.2, 5.2], [4, 4.9], [9, 0]])
    cells = _grea._in_grid(scaled(F), 4)[0]
    pairs = np.array([3, 1, 4, 2, 1, 5])
    assert _grea.tournaments(F, np.zeros(6), cells, pairs).tolist() == [1, 2, 5]
    assert _grea.tournaments(F, np.array([1.0, 2, 0, 0, 0, 3]), cells, pairs).tolist() == [3, 2, 1]


def worst_by_algorithm_4(F, violation, region, W):
    z, ranks, crowd = F.min(axis=0), oracles.ranks(F), np.bincount(region, minlength=len(W))
    lines = (W / np.linalg.norm(W, axis=1, keepdims=True))[region]
    d1 = ((F - z) * lines).sum(axis=1)
    pbi = d1 + 5 * np.linalg.norm(F - z - d1[:, None] * lines, axis=1)
    if violation.any():
        return max(np.flatnonzero(violation), key=lambda p: (crowd[region[p]] > 1, violation[p]))

    def members_of_the_most_crowded(regions):
        return np.flatnonzero(region == max(regions, key=lambda j: (crowd[j], pbi[region == j].sum())))

    last = np.flatnonzero(ranks == ranks.max())
    members = members_of_the_most_crowded(region[last])
    if ranks.max() == 0 or len(members) == 1:
        return max(members_of_the_most_crowded(region), key=lambda p: (ranks[p], pbi[p]))
    return last[0] if len(last) == 1 else members[pbi[members].argmax()]


def test_moeadd_removes_the_point_of_algorithms_4_and_7_and_keeps_the_levels(front, rng):
    W = lattice_for(front)
    lines, ones = W / np.linalg.norm(W, axis=1, keepdims=True), np.ones(W.shape[1])
    for trial in range(100):
        F = rng.permutation(front)[: len(W) + 1] * rng.uniform(1, 1 + trial % 3, (len(W) + 1, 1))
        violation = rng.random(len(F)) * (rng.random(len(F)) < 0.2) * (trial % 4 == 0)
        region, ranks = nearest_by_angle(F - F.min(axis=0) + 1e-9, W), oracles.ranks(F)
        found = _moeadd.worst_point(F, violation, ranks, region, lines, F.min(axis=0), ones, 5.0)
        assert found == worst_by_algorithm_4(F, violation, region, W)
        ranks, leaver = ranks_with_newcomer(F, 0 * violation, oracles.ranks(F[:-1])), trial % len(F)
        rerank_without(F, 0 * violation, ranks, leaver)
        assert np.array_equal(np.delete(ranks, leaver), oracles.ranks(np.delete(F, leaver, axis=0)))


def test_ctaea_updates_its_archives_as_algorithms_2_and_3(front, rng):
    W, points = lattice_for(front), front - front.min(axis=0) + 1e-9
    regions = nearest_by_angle(points, W)
    g = (points / W[regions]).max(axis=1)

    left = list(range(60))
    while len(left) > 20:
        rows = [p for p in left if regions[p] == np.bincount(regions[left]).argmax()]
        pairs = [(a, b) for a in rows for b in rows if a < b]
        left.remove(max(min(pairs, key=lambda pair: np.linalg.norm(np.subtract(*points[list(pair)]))), key=g.item))
    assert _ctaea.thin_out(points, regions, regions, W, False, np.zeros(40)).tolist() == left

    violation = rng.random(60)
    expected = np.lexsort((violation, oracles.ranks(np.column_stack([violation, g]))))
    assert np.array_equal(_ctaea.by_violation_and_tchebycheff(violation, points, regions, W, False), expected)

    of_CA, S = rng.integers(len(W), size=20), []
    for itr in range(1, 30):
        for j in range(len(W)):
            waiting = [p for p in np.argsort(g) if regions[p] == j and p not in S]
            S += waiting[: max(itr - (of_CA == j).sum(), 0)]
    assert _ctaea.complement(points, regions, of_CA, W, False, 20).tolist() == S[:20]


@pytest.mark.parametrize("algorithm", ["ctaea", "ccmo", CCMO()], ids=str)
def test_ignoring_the_constraints_on_the_side_crosses_a_barrier_that_stops_nsga2(algorithm):
    problem = moea.problems.get("c1-dtlz3", n_obj=2, n_var=5, radius=40)

    def radii(each):
        runs = (moea.minimize(problem, each, pop_size=20, generations=400, seed=s, compiled=False) for s in range(3))
        return np.median([np.linalg.norm(result.F, axis=1).min() for result in runs])

    assert radii(algorithm) < 4 < 39.9 < radii("nsga2")


def test_strength_fitness_is_spea2s_and_compares_equal_violations_by_their_objectives(front, rng):
    F, violation = front * rng.uniform(1, 1.5, (60, 1)), rng.integers(0, 3, 60).astype(float)
    beats = (violation[:, None] < violation) | ((violation[:, None] == violation) & oracles.dominance(F))
    expected = beats.sum(axis=1) @ beats + 1 / (np.sort(cdist(F, F), axis=1)[:, 7] + 2)
    R, run = steps.population(F, violation), steps.run_of(20)
    assert strength_fitness(R, run) == pytest.approx(expected)
    assert strength_fitness(steps.population(F), run, violation=violation) == pytest.approx(expected)
    kept, fitness = select_by_strength(R, 40, run)
    assert steps.rows(kept) == sorted(np.argsort(expected)[:40])
    assert fitness == pytest.approx(expected[steps.rows(kept)])
    assert select_by_strength(R, 5, run, violation=np.zeros(60))[0].violation.any()  # the true values stay


def test_distances_normalisation_and_association(front):
    run, W = steps.run_of(2), lattice_for(front)
    assert distances(front).min(axis=1) == pytest.approx(np.sort(cdist(front, front), axis=1)[:, 1])
    assert distances([[np.inf, 0]], [[np.inf, 1], [3, 4]]).tolist() == [[np.inf, np.inf]]
    assert normalized(front, run) == pytest.approx(scaled(front))
    assert normalized([[1, 30], [np.inf, 10]], run, [[0, 10], [2, 20]]).tolist() == [[0.5, 2], [np.inf, 0]]
    nearest, distance = associate(front, W)
    assert np.array_equal(nearest, nearest_by_angle(front, W))
    cosines = 1 - cdist(front, W, "cosine").min(axis=1)
    assert distance == pytest.approx(np.linalg.norm(front, axis=1) * np.sqrt(1 - cosines**2))


def test_differential_evolution_and_random_points():
    run = steps.run_of(2, n_var=3)
    assert differential_evolution([[10, 10, 990]], [[8, 0, 100]], [[4, 100, 0]], run).tolist() == [[12, 0, 1000]]
    base, first, second = (random_points(2000, run) for _ in range(3))
    assert base.mean() == pytest.approx(500, rel=0.03)
    children = differential_evolution(base, first, second, run, crossover_rate=0.25)
    assert (children != base).mean() == pytest.approx(0.25, abs=0.02)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda run: associate([[-1, 2]], [[1, 0]]), "subtract the ideal point"),
        (lambda run: associate([[1, 2]], [[0, 0]]), "not all 0"),
        (lambda run: distances([[1, 2]], [[1, 2, 3]]), "the 2 columns of F"),
        (lambda run: normalized([[1, np.nan]], run), "NaN"),
        (lambda run: strength_fitness(np.ones((2, 2)), run), "in a population"),
        (lambda run: differential_evolution([[1]], [[1], [2]], [[1]], run), "same number of rows"),
    ],
)
def test_the_public_steps_refuse_what_they_cannot_use(call, message):
    with pytest.raises(moea.InputError, match=message):
        call(steps.run_of(2))


def copy_of(name, folder, monkeypatch, old="", new=""):
    source = Path(inspect.getfile(ALGORITHMS[name])).read_text().replace(f'name = "{name}"', 'name = "mine"')
    (folder / "mine.py").write_text(source.replace(old, new))
    spec = importlib.util.spec_from_file_location("mine", folder / "mine.py")
    monkeypatch.setitem(sys.modules, "mine", module := importlib.util.module_from_spec(spec))
    spec.loader.exec_module(module)
    return getattr(module, ALGORITHMS[name].__name__)()


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name not in ("ccmo", "spea2"))) for name in ALGORITHMS]
)
def test_a_copy_of_a_built_in_file_runs_as_the_original(name, tmp_path, monkeypatch):
    sizes = {"pop_size": 12, "generations": 10, "seed": 1}
    copied = moea.minimize("tnk", copy_of(name, tmp_path, monkeypatch), **sizes, checkpoint=tmp_path / "run")
    assert np.array_equal(copied.X, moea.minimize("tnk", name, **sizes).X)


def test_a_change_to_a_copy_takes_effect_even_in_a_run_that_would_be_compiled(tmp_path, monkeypatch):
    changed = copy_of("ccmo", tmp_path, monkeypatch, "population + unconstrained(Q)", "population + Q")
    sizes = {"pop_size": 12, "generations": 10, "seed": 1}
    original = moea.minimize("tnk", "ccmo", **sizes)
    assert not np.array_equal(moea.minimize("tnk", changed, **sizes, compiled=True).X, original.X)


@pytest.mark.parametrize(("form", "n_replaced"), [("paper", 5), ("platemo", 0)])
def test_in_platemos_moead_a_child_at_the_ideal_point_replaces_nothing(form, n_replaced):
    algorithm = moea.algorithms.get("moead", decomposition="pbi", neighbours=5, form=form, normalize=False)
    optimizer = moea.Optimizer(moea.Problem(None, [0, 0], [1, 1]), algorithm, pop_size=10, seed=1)
    optimizer.tell(optimizer.ask() + 1)
    optimizer.ask()
    optimizer.tell([[0, 0]])
    assert (optimizer.population.F == 0).all(axis=1).sum() == n_replaced
