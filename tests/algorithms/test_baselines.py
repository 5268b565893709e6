"""Each selection step of NSGA-III, MOEA/D, RVEA and SMS-EMOA against a slow restatement of its paper."""

import math

import moocore
import numpy as np
import pytest
from pymoo.util.ref_dirs import get_reference_directions
from scipy.spatial.distance import cdist

import moea
from moea.algorithms import get
from moea.algorithms._nsga3 import Hyperplane, associate, normalise
from moea.algorithms.steps import ranks_with_newcomer
from moea.diversity import divisions_within, intercepts, niching, reference_directions
from moea.variation import differential_children
from tests import oracles, steps
from tests.algorithms.watching import watched


def unit(V):
    return V / np.linalg.norm(V, axis=1, keepdims=True)


def steps_of(problem, algorithm, count, **sizes):
    """The population before each of a real run's selections, the offspring, and the optimizer after it."""
    optimizer = moea.Optimizer(problem, algorithm, seed=3, compiled=False, **sizes)
    optimizer.step()
    for _ in range(count):
        before, X = optimizer.population[:], optimizer.ask()
        F, G = optimizer.problem.objectives_and_constraints(X)
        optimizer.tell(F, G)
        violation = np.zeros(len(X)) if G is None else np.maximum(G, 0).sum(axis=1)
        yield before, moea.algorithms.Population(X, F, violation), optimizer


@pytest.mark.parametrize(
    ("n_obj", "divisions", "count"), [(3, 12, 91), (5, 6, 210), (8, (3, 2), 156), (10, (3, 2), 275), (15, (2, 1), 135)]
)
def test_directions_are_those_of_deb_and_jains_table_1(n_obj, divisions, count):
    layers = zip(np.atleast_1d(divisions), (1, 0.5), strict=False)
    theirs = np.vstack([get_reference_directions("das-dennis", n_obj, n_partitions=p, scaling=s) for p, s in layers])
    ours = reference_directions(n_obj, divisions)
    assert len(ours) == len(theirs) == count
    assert cdist(theirs, ours).min(axis=1).max() < 1e-12
    assert divisions_within(n_obj, count) == divisions
    assert get("moead", divisions=divisions).population_size(n_obj) == count
    assert get("nsga3", divisions=divisions).population_size(n_obj) == 4 * math.ceil(count / 4)


@pytest.mark.parametrize("n_obj", [2, 3, 5, 10, 15])
@pytest.mark.parametrize("tolerance", [0, 0.05])
def test_nsga3_normalises_and_associates(n_obj, tolerance, rng):
    for _ in range(10):
        corners = np.eye(n_obj) + 0.01 * rng.random((n_obj, n_obj))
        S = np.vstack([oracles.front(rng, 300, n_obj), corners]) * rng.uniform(0.5, 2, n_obj) + 3
        W, T = unit(reference_directions(n_obj, divisions_within(n_obj, 200))), S - S.min(axis=0)
        near = np.where(tolerance * T.max(axis=0) > T, 0, T)
        extremes = [(near / np.maximum(axis, 1e-6)).max(axis=1).argmin() for axis in np.eye(n_obj)]
        expected = T * np.linalg.solve(T[extremes], np.ones(n_obj))
        plane = Hyperplane(W, S.min(axis=0), np.empty((0, n_obj)), np.full(n_obj, np.inf))
        normalised = normalise(S, S, plane, tolerance, False)
        assert normalised == pytest.approx(expected)
        perpendicular = np.linalg.norm(expected[:, None] - (expected @ W.T)[:, :, None] * W, axis=2)
        niche, distance = associate(normalised, W)
        assert niche.tolist() == perpendicular.argmin(axis=1).tolist()
        assert distance == pytest.approx(perpendicular.min(axis=1), abs=1e-9)


def test_nsga3_remembers_extreme_points():
    plane = Hyperplane(np.eye(2), np.zeros(2), np.array([(2.0, 0), (0, 4)]), np.full(2, np.inf))
    S = np.array([(1.0, 1), (0.5, 3)])
    assert normalise(S, S, plane, 0, False).tolist() == [[0.5, 0.25], [0.25, 0.75]]


@pytest.mark.parametrize(
    "extremes",
    [
        [(1, 0, 0), (1, 0, 0), (0, 0, 1)],  # one point twice
        [(1, 0, 0), (0, 1, 0), (0.5, 0.5, 0)],  # on a line
        [(1, 0, 0), (0, 1, 0), (0.9, 0.9, 1)],  # a negative intercept
        [(1, 0, 0), (0, 1, 0), (0.5, 0.5, 1)],  # parallel to an axis
    ],
)
def test_a_degenerate_hyperplane_gives_way_to_the_extent(extremes):
    assert intercepts(np.array(extremes, float), np.array([2.0, 3, 4])).tolist() == [2, 3, 4]


def test_each_choice_of_niching_is_one_that_algorithm_4_allows(rng):
    for _ in range(40):
        n_accepted, n_niches = int(rng.integers(0, 150)), int(rng.choice([5, 91, 210]))
        niche, distance = rng.integers(0, n_niches, 400) // 2 * 2, rng.random(400)  # every second niche is empty
        chosen = niching(niche, distance, n_accepted, n_niches, rng.random((212 - n_accepted, 2))) + n_accepted
        rho, left = np.bincount(niche[:n_accepted], minlength=n_niches), np.arange(400) >= n_accepted
        for s in chosen:
            assert left[s]
            assert rho[niche[s]] == rho[niche[left]].min()
            assert rho[niche[s]] > 0 or distance[s] == distance[left & (niche == niche[s])].min()
            rho[niche[s]] += 1
            left[s] = False


def test_niching_draws_niches_and_members_evenly(rng):
    niche = np.array([0, 1, 0, 0, 0, 1])
    first = [niching(niche, np.arange(6.0), 2, 3, rng.random((1, 2)))[0] for _ in range(3000)]
    assert np.bincount(first) / 3000 == pytest.approx([1 / 6, 1 / 6, 1 / 6, 1 / 2], abs=0.03)


def test_nsga3_keeps_whole_fronts_and_fills_the_empty_niches_first():
    algorithm, current_state = watched(get("nsga3", divisions=12))
    for before, Q, optimizer in steps_of("dtlz2", algorithm, 30):
        R, state = before + Q, current_state()
        ranks = oracles.ranks(R.F)
        kept = (R.X[:, None] == optimizer.population.X).all(axis=2).any(axis=1)
        last = np.sort(ranks)[91]
        assert len(optimizer.population) == 92
        assert kept[ranks < last].all()
        assert not kept[ranks > last].any()
        assert (state.ideal <= R.F.min(axis=0)).all()
        niche = (unit((R.F - state.ideal) / state.intercepts) @ state.directions.T).argmax(axis=1)
        if (ranks <= last).sum() > 92 and len(set(niche[ranks <= last]) - set(niche[kept])):
            assert len(set(niche[kept & (ranks == last)]) & set(niche[ranks < last])) == 0


def test_nsga3_fills_an_empty_niche_with_the_point_nearest_to_its_line():
    f1 = np.array([0.1, 0.4, 0.9, 0, 0.5, 1])
    algorithm, run, R = get("nsga3", divisions=2), steps.run_of(3), steps.population(np.column_stack([f1, 1 - f1]))
    assert steps.rows(algorithm.survive(algorithm.start(R[:3], run), R[3:], run)) == [3, 4, 5]


def scalar(decomposition, f, weight):
    if decomposition == "tchebycheff":
        return (np.maximum(weight, 1e-6) * np.abs(f)).max()
    d1 = f @ weight / np.linalg.norm(weight)
    return d1 + 5 * np.linalg.norm(f - d1 * weight / np.linalg.norm(weight))


@pytest.mark.parametrize("decomposition", ["tchebycheff", "pbi"])
@pytest.mark.parametrize(("problem", "normalize"), [("dtlz2", False), ("dtlz7", True), ("tnk", False)])
def test_moead_updates_the_neighbours_that_its_child_improves(decomposition, problem, normalize):
    n_obj, ideal = moea.problems.get(problem).n_obj, np.inf
    divisions = {2: 99, 3: 12}[n_obj]
    W = reference_directions(n_obj, divisions)
    B = np.argsort(cdist(W, W).round(9), axis=1, kind="stable")[:, :20]
    algorithm = get("moead", divisions=divisions, decomposition=decomposition, normalize=normalize)
    for turn, (P, Q, optimizer) in enumerate(steps_of(problem, algorithm, 400)):
        R, expected = P + Q, P.X.copy()
        ideal = np.minimum(ideal, R.F[R.violation == 0].min(axis=0))
        T = (R.F - ideal) / (R.F.max(axis=0) - ideal if normalize else 1)
        for j in B[turn % len(W)]:
            child, own = ((R.violation[i], 0 if R.violation[i] else scalar(decomposition, T[i], W[j])) for i in (-1, j))
            expected[j] = Q.X[0] if child <= own else expected[j]
        assert np.array_equal(optimizer.population.X, expected)


def test_a_zero_weight_still_tells_a_dominated_point_from_its_dominator():
    algorithm, run = get("moead"), steps.run_of(2)
    P = steps.population([(5, 0), (0, 5)])
    P.rank = np.zeros(2, int)
    P = algorithm.start(P, run)
    assert algorithm.survive(P, steps.population([(6, 0)]), run).F.tolist() == [[5, 0], [0, 5]]
    assert algorithm.survive(P, steps.population([(4, 0)]), run).F.tolist() == [[4, 0], [0, 5]]


def test_moead_breeds_from_two_different_neighbours():
    algorithm, run = get("moead", neighbours=3, crossover=lambda X, *_: seen.append(X[:, 0]) or X), steps.run_of(10)
    P, seen = steps.population(np.zeros((10, 2))), []
    P.rank = np.zeros(10, int)
    P = algorithm.start(P, run)
    for _ in range(300):
        algorithm.offspring(P, run)
    assert {tuple(pair) for pair in seen[5::10]} == {(a, b) for a in (4, 5, 6) for b in (4, 5, 6) if a != b}


def test_moead_de_replaces_two_at_most_and_mates_globally_one_time_in_ten():
    replaced, is_global = [], []
    algorithm, current_state = watched(get("moead", variation="de"))
    for P, _, optimizer in steps_of("zdt1", algorithm, 1500):
        replaced.append((optimizer.population.X != P.X).any(axis=1).sum())
        is_global.append(len(current_state().pool) == 100)
    assert max(replaced) == 2
    assert np.mean(is_global) == pytest.approx(0.1, abs=0.025)


def test_the_differential_child_by_hand():
    parents = np.array([(0.5, 0.5, 0.9, 0.2), (0.8, 0.8, 1, 0), (0.4, 0.4, 0, 1)])
    uniforms = np.array([(0.1, 0), (0.7, 0), (0.1, 0.5), (0.1, 0.25)])
    child = differential_children(parents, 0.5, 0.6, np.zeros(4), np.ones(4), uniforms.reshape(1, 8), False, False)
    assert child[0] == pytest.approx([0.7, 0.5, 0.95, 0.05])
    child = differential_children(parents, 0.5, 0.6, np.zeros(4), np.ones(4), uniforms.reshape(1, 8), True, False)
    assert child[0] == pytest.approx([0.7, 0.5, 0.5, 0.25])


@pytest.mark.parametrize(("problem", "n_obj"), [("dtlz1", 3), ("dtlz2", 8), ("wfg4", 5), ("srn", 2)])
def test_rvea_selects_and_adapts(problem, n_obj):
    problem = moea.problems.get(problem, **({"n_obj": n_obj} if n_obj > 2 else {}))
    V = V0 = unit(reference_directions(n_obj, divisions_within(n_obj, 156)))
    for t, (P, Q, optimizer) in enumerate(steps_of(problem, "rvea", 30, pop_size=156, generations=30)):
        R = P + Q
        T = np.maximum(R.F - R.F[R.violation == 0].min(axis=0), 0)
        theta = np.arccos(np.minimum(unit(T + 1e-100) @ V.T, 1))
        gamma = np.sort(np.arccos(np.minimum(V @ V.T, 1)), axis=1)[:, 1]
        part = theta.argmin(axis=1)
        apd = (1 + n_obj * (t / 30) ** 2 * theta.min(axis=1) / gamma[part]) * np.linalg.norm(T, axis=1)
        kept = [min(np.flatnonzero(part == j), key=lambda i: (R.violation[i], apd[i])) for j in np.unique(part)]
        assert pytest.approx(R.F[kept]) == optimizer.population.F
        if t % 3 == 0:
            V = unit(V0 * np.ptp(R.F[kept][R.violation[kept] == 0], axis=0))


@pytest.mark.parametrize(("n_obj", "pop_size", "count"), [(2, 100, 600), (3, 100, 500), (4, 40, 300), (5, 30, 200)])
def test_sms_emoa_drops_the_least_contributor_of_the_worst_front(n_obj, pop_size, count):
    for P, Q, optimizer in steps_of(moea.problems.get("dtlz2", n_obj=n_obj), "sms-emoa", count, pop_size=pop_size):
        F, after = (P + Q).F, optimizer.population
        ranks = moocore.pareto_rank(F)
        worst = np.flatnonzero(ranks == ranks.max())
        reference = F[worst].max(axis=0) + 1
        contribution = moocore.hv_contributions(F[worst], ref=reference)
        if n_obj == 2:
            contribution[[F[worst, 0].argmin(), F[worst, 1].argmin()]] = np.inf
        candidates = worst[contribution <= contribution.min() + 1e-13]
        assert sorted(map(tuple, after.F)) in [sorted(map(tuple, np.delete(F, i, axis=0))) for i in candidates]
        assert after.rank.tolist() == (moocore.pareto_rank(after.F) - ranks.min()).tolist()


@pytest.mark.parametrize("n_obj", [3, 4, 5])
@pytest.mark.parametrize("digits", [1, 9])
def test_the_least_contributor_of_a_full_front(n_obj, digits, rng):
    for _ in range({3: 60, 4: 15, 5: 4}[n_obj]):
        F = oracles.front(rng, 101, n_obj).round(digits)
        F = F[oracles.ranks(F) == 0]
        F = np.unique(F, axis=0) if rng.random() < 0.7 else F
        reference = F.max(axis=0) + 1
        rest = [moocore.hypervolume(np.delete(F, i, axis=0), ref=reference) for i in range(len(F))]
        assert rest[moea.diversity.least_contributor_of_many(F)] == pytest.approx(max(rest), abs=1e-12)


def test_a_newcomers_ranks_are_those_of_a_new_sort(rng):
    run = steps.run_of(2)
    for _ in range(300):
        R = steps.population(rng.random((60, rng.integers(2, 4))).round(1), rng.choice([0, 0, 0, 0, 1, 2], 60))
        R.violation[-1] = rng.choice([0, 0, 0.5, 1, 3])
        earlier, expected = (moea.algorithms.sort_into_fronts(P, len(P), run) for P in (R[:-1], R))
        assert ranks_with_newcomer(R.F, R.violation, earlier).tolist() == expected.tolist()


@pytest.mark.parametrize("name", ["nsga3", "moead", "rvea", "sms-emoa"])
@pytest.mark.parametrize("normalize", [False, True])
def test_a_constant_objective_leaves_the_others_to_be_optimised(name, normalize):
    sch = moea.Problem(lambda X: np.hstack([X**2, np.full_like(X, 7), (X - 2) ** 2]), [-5], [5])
    F = moea.minimize(sch, get(name, normalize=normalize), pop_size=28, generations=40, seed=1).F
    assert moea.indicators.igd(F[:, [0, 2]], moea.problems.get("sch").pareto_front(100)) < 0.4


@pytest.mark.parametrize("name", ["nsga3", "moead", "rvea"])
def test_fifteen_objectives(name):
    algorithm = get(name, divisions=(2, 1), **({"decomposition": "pbi"} if name == "moead" else {}))
    F = moea.minimize(moea.problems.get("dtlz2", n_obj=15), algorithm, generations=1000, seed=1).F
    assert (
        moea.indicators.igd(F, unit(reference_directions(15, (2, 1)))) < 0.1
    )  # neighbouring targets are 0.2 or more apart


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: moea.Optimizer(moea.problems.get("dtlz2", n_obj=6), "sms-emoa"), "2 to 5 objectives, not 6"),
        (lambda: moea.Optimizer("dtlz2", get("moead", divisions=23), pop_size=100), "pop_size of at least 300"),
        (lambda: moea.Optimizer("dtlz2", "rvea", pop_size=2), "pop_size of at least 3"),
        (lambda: moea.minimize(moea.Problem(np.square, [0], [1]), "nsga3"), "at least 2 objectives"),
        (lambda: get("nsga3", divisions=(3, 2, 1)), "a pair for two layers"),
        (lambda: get("moead", theta=3), "theta has no effect"),
        (lambda: get("moead", scale_factor=0.7), "scale_factor has no effect"),
        (lambda: get("moead", variation="de", crossover_index=5), "crossover_index has no effect"),
        (lambda: reference_directions(15, 20), "in two layers"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(moea.InputError, match=message):
        call()
