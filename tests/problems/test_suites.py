"""LZ, UF, CTP, WATER, RE, the negated problems and the travelling salesman, against others' values."""

import json

import numpy as np
import pytest
from pymoo.problems import get_problem

import moea
from moea.problems import FAMILIES, get
from moea.problems._by_formula import ByFormula
from tests.problems import peers
from tests.problems.every import FORMULAS

RECORDED = json.loads(peers.RECORD.read_text())
NEGATED = [f"dtlz{k}" for k in range(1, 5)] + [f"wfg{k}" for k in range(4, 10)]


def close_to(values):
    return pytest.approx(np.array(values), rel=1e-9, abs=1e-9)


def values_of(problem, X):
    F, G = problem.objectives_and_constraints(X)
    return F if G is None else np.hstack([F, G])


def test_every_problem_that_is_a_formula_has_a_peer():
    assert set(FORMULAS) == RECORDED.keys() == peers.PEERS.keys()


@pytest.mark.parametrize("name", RECORDED)
def test_the_formula_gives_the_values_recorded_from_a_peer(name):
    """In plain Python, since a kernel takes half a second to compile. The next test has those."""
    problem = get(name)
    X = peers.points(problem, len(RECORDED[name]))
    F = np.array([problem.f(x) for x in X])
    G = np.array([problem.g(x) for x in X]) if hasattr(problem, "g") else problem.constraints(X)
    assert close_to(RECORDED[name]) == (F if G is None else np.hstack([F, G]))


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDED)
def test_the_kernels_give_the_values_of_a_peer(name):
    problem = get(name)
    assert close_to(RECORDED[name]) == values_of(problem, peers.points(problem, len(RECORDED[name])))
    for library in peers.LIBRARIES:
        pytest.importorskip(library)
    assert close_to(peers.values(name, 2000)) == values_of(problem, peers.points(problem, 2000))


def test_the_ends_of_the_suites_published_fronts():
    """They tell the bounds and the sign in which its supplement differs."""
    assert get("re24").f(get("re24").lower) == pytest.approx((60.5, 44.2819), rel=1e-5)
    assert get("re25").f(get("re25").lower) == pytest.approx((0.03759, 2.22467e6), rel=1e-4)
    assert get("re61").f(get("re61").lower)[5] == pytest.approx(93789.3, rel=1e-6)


def test_a_new_problem_is_a_box_and_a_formula():
    class Cone(ByFormula):
        bounds = (1, 3), (0, 2)
        whole = (0,)

        @staticmethod
        def f(x):
            return x[0] * x[1], x[0] - x[1], x[1]

        @staticmethod
        def g(x):
            return (x[1] - 1,)

    cone = Cone()
    assert (cone.name, cone.n_obj, cone.integer.tolist(), cone.upper.tolist()) == ("cone", 3, [True, False], [3, 2])
    assert values_of(cone, np.array([[2, 1.5], [3, 0]])).tolist() == [[3, 0.5, 1.5, 0.5], [0, 3, 0, -1]]
    assert cone.evaluate(np.empty((0, 2))).shape == (0, 3)
    assert cone.formula() is not None
    with pytest.raises(moea.InputError, match="has not been searched for"):
        cone.pareto_front()


def test_more_or_fewer_variables_repeat_the_last_bounds():
    assert get("lz6", n_var=5).lower.tolist() == [0, 0, -2, -2, -2]
    assert get("ctp2", n_var=7).upper.tolist() == [1] + [5.12] * 6
    assert get("lz1", n_var=3).f(np.array([0.25, 0.5, 0.5625])) == (0.25 + 2 * 0.5**2, 0.5)


@pytest.mark.parametrize("name", NEGATED)
@pytest.mark.parametrize("n_obj", [2, 5])
def test_minus_negates_pymoos_values(name, n_obj, rng):
    ours = get(name, n_obj=n_obj, minus=True)
    theirs = get_problem(name, n_obj=n_obj, n_var=ours.n_var)
    X = ours.points_at(rng.random((50, ours.n_var)))
    assert close_to(-theirs.evaluate(X)) == ours.evaluate(X)


@pytest.mark.parametrize(("name", "peak"), [("dtlz1", 5 * 220.2600), ("dtlz2", 2.5), ("dtlz3", 10 * 220.2600)])
def test_the_negated_front_lies_where_g_is_greatest(name, peak):
    plain, negated = get(name), get(name, minus=True)
    X = np.zeros((200_001, plain.n_var))
    X[:, 2:] = np.linspace(0, 0.5, len(X))[:, None]
    farthest = plain.evaluate(X).max() / plain.pareto_front(3).max()
    assert farthest == pytest.approx(1 + peak, rel=1e-5)
    assert negated.pareto_front(50) == pytest.approx(-farthest * plain.pareto_front(50), rel=1e-8)


def test_the_salesmans_costs_are_those_of_eq_4():
    plain, correlated = (get("tsp", n_obj=3, correlation=value).costs for value in (0, -0.2))
    assert np.array_equal(plain, plain.transpose(0, 2, 1)) and not plain.diagonal(axis1=1, axis2=2).any()
    assert np.histogram(plain[:, *np.triu_indices(30, 1)], 3, (0, 1))[0] == pytest.approx([435] * 3, abs=50)
    second = -0.2 * plain[0] + 1.2 * plain[1]
    assert close_to([plain[0], second, -0.2 * second + 1.2 * plain[2]]) == correlated
    assert not np.array_equal(get("tsp", instance=2).costs, get("tsp").costs)


def test_a_tour_costs_what_pymoo_says_and_the_same_from_any_city_in_either_direction(rng):
    from pymoo.problems.single.traveling_salesman import TravelingSalesman

    ours, theirs = get("tsp", n_obj=4, correlation=0.2), TravelingSalesman(np.zeros((30, 2)))
    X = rng.random((50, 30)).argsort(axis=1)
    for costs, found in zip(ours.costs, ours.evaluate(X).T, strict=True):
        theirs.D = costs
        assert close_to(theirs.evaluate(X).ravel()) == found
    assert np.array_equal(ours.evaluate(np.roll(X[:, ::-1], 7, axis=1)), ours.evaluate(X))


def test_the_list_groups_the_problems_by_family(moea_cli):
    sections = moea_cli("list")[1].split("\nalgorithms")[0].split("problems: ")[1:]
    listed = {lines[0]: [line.split()[0] for line in lines[1:] if line] for lines in map(str.splitlines, sections)}
    assert listed == FAMILIES


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: get("dtlz7", minus=True), "minus is for dtlz1 to dtlz4 and wfg4 to wfg9, not for dtlz7"),
        (lambda: get("wfg1", minus=True), "not for wfg1"),
        (lambda: get("dtlz2", minus="yes"), "minus must be"),
        (lambda: get("uf8", n_var=4), "n_var must be a whole number of at least 5"),
        (lambda: get("re21", n_var=4), "unknown re21 option 'n_var'"),
        (lambda: get("tsp", correlation=1), "correlation must lie strictly between -1 and 1"),
        (lambda: get("tsp", cities=10**6), "cities must be at most 2,000"),
        (lambda: get("tsp").pareto_front(), "known for up to 10 cities, not 30"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(moea.InputError, match=message):
        call()
