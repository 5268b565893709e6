"""A run does not go bad: every algorithm in other units, with penalties, and from a known front."""

import functools
import itertools

import numpy as np
import pytest

import moea
from moea.algorithms import get
from moea.diversity import penalty_thresholds
from moea.indicators import igd
from tests.problems.every import case

NAMES = moea.algorithms.names()
DTLZ2, ZDT1 = moea.problems.get("dtlz2", n_var=6), moea.problems.get("zdt1")
SPHERE, CURVE = DTLZ2.pareto_front(300), ZDT1.pareto_front(1000)


def outcome(function, name, seed=1, **options):
    """The IGD on DTLZ2, in its own units, of a run that sees it through the function."""
    problem = moea.Problem(lambda X: function(X, DTLZ2.evaluate(X)), DTLZ2.lower, DTLZ2.upper)
    X = moea.minimize(problem, get(name, **options), pop_size=36, generations=40, seed=seed).X
    return igd(DTLZ2.evaluate(X), SPHERE)


@functools.cache
def plain_igd(name, **options):
    return outcome(lambda X, F: F, name, **options)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("factors", [1e4, (1e4, 1, 0.01)], ids=str)
def test_in_other_units_it_is_as_good(name, factors):
    assert outcome(lambda X, F: F * factors, name) < 1.2 * plain_igd(name)


@pytest.mark.parametrize(
    ("name", "options", "problem", "most", "least_without"),
    [
        ("moead", {}, "re21", 0.01, 0.015),
        ("spea2", {}, "re24", 0.006, 0.009),
        ("sms-emoa", {}, "re34", 0.07, 0.075),  # the medians of 40 runs are 0.063 and 0.087
        ("spea2", {"density": "shifted"}, "re34", 0.07, 0.105),
    ],
)
def test_a_real_design_is_normalised_unless_the_user_says_no(name, options, problem, most, least_without):
    front = moea.problems.get(problem).pareto_front()
    low, span = front.min(axis=0), np.ptp(front, axis=0)

    def scaled_igd(**more):
        runs = (moea.minimize(problem, get(name, **options, **more), evaluations=10_000, seed=s) for s in range(5))
        return np.median([igd((result.F - low) / span, (front - low) / span) for result in runs])

    assert scaled_igd() < most
    assert scaled_igd(normalize=False) > least_without


def test_only_the_synthetic_test_problems_are_left_in_their_units():
    from pymoo.problems import get_problem

    class Mine(type(ZDT1)):
        pass

    def normalises(problem):
        return moea.Optimizer(problem, "spea2").algorithm.normalize

    with_units = [name for name in moea.problems.names() if normalises(name)]
    assert with_units == ["water", *moea.problems.FAMILIES["real designs"]]
    assert [normalises(get_problem(name)) for name in ("zdt1", "c1dtlz1", "welded_beam")] == [False, False, True]
    assert normalises(Mine())


PENALTIES = {
    "a tenth of the points": lambda X, F: np.where(X[:, -1:] * 1e4 % 1 < 0.1, 1e10, F),
    "a region, by 1000": lambda X, F: np.where(X[:, -1:] > 0.8, 1e3, F),
    "one objective": lambda X, F: F + np.where(X[:, -1:] > 0.8, [0, 1e10, 0], 0),
}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("normalize", [False, True])
@pytest.mark.parametrize("penalty", PENALTIES)
def test_a_penalty_does_not_mislead(name, normalize, penalty):
    score = outcome(PENALTIES[penalty], name, normalize=normalize)
    assert score < 1.5 * plain_igd(name, normalize=normalize)


@pytest.mark.parametrize("objective", [0, 1])
def test_a_penalty_in_one_of_two_objectives_does_not_squeeze_rvea_onto_one_vector(objective):
    def score(penalty):
        def penalised(X):
            F = ZDT1.evaluate(X)
            F[X[:, -1] * 1e4 % 1 < 0.1, objective] = penalty
            return F

        result = moea.minimize(moea.Problem(penalised, ZDT1.lower, ZDT1.upper), get("rvea", normalize=True), seed=1)
        return igd(ZDT1.evaluate(result.X), CURVE)

    assert score(1e10) < 1.5 * score(np.inf) < 0.1


@functools.cache
def igd_beside_a_penalty(name, edge, penalty):
    """The median of three runs that are long enough to converge, with the penalty added wherever x1 < edge."""
    zdt1 = moea.problems.get("zdt1", n_var=4)
    problem = moea.Problem(lambda X: zdt1.evaluate(X) + np.where(X[:, :1] < edge, [0, penalty], 0), 0, [1] * 4)
    generations = 200 if name == "moeadd" else 120  # PBI is slow to reach the ends of a convex front
    fronts = (moea.minimize(problem, name, pop_size=30, generations=generations, seed=seed).F for seed in (1, 2, 3))
    return np.median([igd(F[np.isfinite(F).all(axis=1)], CURVE[CURVE[:, 0] >= edge]) for F in fronts])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("edge", "penalty"), [(0.2, 1e4), (0.2, 1e6), (0.01, 1e6)])
def test_nor_does_one_that_leaves_its_points_non_dominated(name, edge, penalty):
    assert igd_beside_a_penalty(name, edge, penalty) < 1.5 * igd_beside_a_penalty(name, edge, np.inf) < 0.1


@pytest.mark.parametrize("name", list(map(case, moea.problems.names())))
def test_no_value_of_a_built_in_problem_is_taken_for_a_penalty(name):
    problem = moea.problems.get(name)
    sample = moea.Optimizer(problem, pop_size=4000, seed=1).ask()
    F = problem.evaluate(sample)
    for size, normalize in itertools.product((12, 30, 100), (False, True)):
        starts = range(0, 20 * size, size)
        assert all((penalty_thresholds(F[start : start + size], 0, normalize) >= F).all() for start in starts)


@pytest.mark.parametrize("name", moea.problems.FAMILIES["real designs"])
def test_no_point_of_a_real_designs_front_is_taken_for_a_penalty(name):
    """The front of RE31 reaches 2e7 in an objective that a random sample shows up to 800."""
    problem = moea.problems.get(name)
    F, front = problem.evaluate(moea.Optimizer(problem, pop_size=2000, seed=1).ask()), problem.pareto_front()
    assert all((penalty_thresholds(sample, 0, normalize=True) >= front).all() for sample in np.split(F, 20))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("order", ["rising", "falling", "shuffled"])
def test_a_known_front_outlasts_a_generation_in_any_order(name, order, rng):
    X = np.zeros((100, 30))
    X[:, 0] = CURVE[np.linspace(0, 999, 100).astype(int), 0]
    X = {"rising": X, "falling": X[::-1], "shuffled": rng.permutation(X)}[order]
    F = moea.minimize(ZDT1, name, initial=X, generations=1, seed=1).F
    assert igd(F, CURVE) < (0.0050 if name == "moead" else 0.015)
    assert len(moea.minimize(ZDT1, name, initial=X, generations=0, seed=1).F) == 100


@pytest.mark.parametrize("options", [{}, {"decomposition": "pbi"}, {"normalize": True}], ids=str)
def test_moead_gives_known_points_to_the_subproblems_that_they_solve(options, rng):
    optimizer = moea.Optimizer(DTLZ2, get("moead", **options), pop_size=36, generations=150, seed=1)
    optimizer.run()
    solved = optimizer.population
    again = [
        moea.minimize(DTLZ2, get("moead", **options), pop_size=36, generations=1, seed=2, initial=X)
        for X in (solved.X, rng.permutation(solved.X))
    ]
    assert np.array_equal(again[0].X, again[1].X)
    assert igd(again[0].F, SPHERE) < 1.05 * igd(solved.F, SPHERE)


@pytest.mark.parametrize("name", ["nsga3", "moead", "rvea"])
@pytest.mark.parametrize("pop_size", [None, 100])
def test_millions_of_directions_are_refused_at_once(name, pop_size):
    with pytest.raises(moea.InputError, match="divisions=12 gives 9,657,700 directions in 15 objectives"):
        moea.Optimizer(moea.problems.get("dtlz2", n_obj=15), get(name, divisions=12), pop_size=pop_size)


def test_tens_of_thousands_are_pointed_out():
    with pytest.warns(UserWarning, match="makes the population 50,388"):
        moea.Optimizer(moea.problems.get("dtlz2", n_obj=8), get("nsga3", divisions=12))
