import math

import numpy as np
import pytest
from pymoo.problems import get_problem
from scipy.spatial.distance import cdist

import moea
from moea.problems import get, names
from moea.problems._fronts import searched_front
from tests import oracles
from tests.problems.every import FORMULAS, RECENT, case

DTLZ = [name for name in names() if name.startswith("dtlz")]


def sample(problem, rng, n=50):
    return rng.uniform(problem.lower, problem.upper, (n, problem.n_var))


@pytest.mark.parametrize("name", ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "kur", "srn", "tnk"])
def test_values_against_pymoo(name, rng):
    ours, theirs = get(name), get_problem({"kur": "kursawe"}.get(name, name))
    X = sample(ours, rng, 500)
    F, G = theirs.evaluate(X, return_values_of=["F", "G"])
    assert ours.evaluate(X) == pytest.approx(F, rel=1e-12)
    assert np.allclose([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    assert G.size == 0 or np.array_equal(ours.constraints(X) <= 0, G <= 0)


@pytest.mark.parametrize("name", DTLZ)
@pytest.mark.parametrize("n_obj", [2, 3, 6])
def test_dtlz_against_pymoo(name, n_obj, rng):
    ours = get(name, n_obj=n_obj)
    assert ours.n_var == n_obj + {"dtlz1": 4, "dtlz7": 19}.get(name, 9)
    X = sample(ours, rng)
    assert ours.evaluate(X) == pytest.approx(get_problem(name, n_obj=n_obj, n_var=ours.n_var).evaluate(X))


@pytest.mark.parametrize(
    ("name", "options", "x", "expected"),
    [
        ("sch", {}, [3], [9, 1]),
        ("fon", {}, [3**-0.5] * 3, [0, 1 - math.exp(-4)]),
        ("pol", {}, [1, 2], [1, 25]),
        ("pol", {}, [0, 0], [1 + (0.8736486 + 3.5) ** 2 + (2.7485724 + 1.5) ** 2, 10]),
        ("constr", {}, [0.5, 2], [0.5, 6]),
        ("zdt6", {}, [0.25] + [0] * 9, [0.6321205588, 0.6004235991]),
        ("zdt1", {}, [0] + [1] * 29, [0, 10]),
        ("zdt1", {"normalized": False}, [0] + [1] * 29, [0, 262]),
        ("zdt6", {"frequency": 4}, [0.25] + [0] * 9, [1, 0]),
    ],
)
def test_values_by_hand(name, options, x, expected):
    assert get(name, **options).evaluate([x])[0] == pytest.approx(expected)


@pytest.mark.parametrize("name", ["zdt4", "zdt6", "dtlz2", "wfg1"])
def test_a_shift_moves_the_box_and_nothing_else(name, rng):
    X, shifted = sample(get(name), rng), get(name, shift=0.3)
    assert shifted.evaluate(X + 0.3) == pytest.approx(get(name).evaluate(X))
    assert shifted.lower == pytest.approx(get(name).lower + 0.3)
    assert np.array_equal(shifted.pareto_front(9), get(name).pareto_front(9))


SETTINGS = [(name, {}) for name in names() if name not in ("zdt5", "wfg3", "tsp", *FORMULAS, *RECENT)]
SETTINGS += [(name, {"n_obj": 2}) for name in DTLZ]
FURTHER = [("dtlz1", {"n_obj": 5}), ("dtlz7", {"n_obj": 5}), ("dtlz1", {"minus": True}), ("wfg4", {"minus": True})]
FINITE = {"uf5": 21, "ctp3": 13, "ctp4": 13, "re36": 28}


@pytest.mark.parametrize(("name", "options"), SETTINGS + FURTHER + [case(name, {}) for name in FORMULAS])
def test_a_front_is_n_distinct_points_and_none_dominates(name, options):
    problem = get(name, **options)
    for n in (500,) if name in ("pol", "kur") else (1, 2, 500):  # a search takes a second
        front = problem.pareto_front(n)
        assert np.unique(front, axis=0).shape == (min(n, FINITE.get(name, n)), problem.n_obj)
        assert not oracles.dominance(front).any()


@pytest.mark.parametrize(("name", "options"), [s for s in SETTINGS if get(s[0], **s[1]).n_obj == 2])
def test_a_long_run_reaches_the_whole_front_and_never_passes_it(name, options):
    problem = get(name, **options)
    front = problem.pareto_front(2000)
    variation = "clipped-sbx" if name == "dtlz6" else "sbx"  # its optimum is exactly on a bound
    algorithm = moea.algorithms.get("nsga2", variation=variation)
    found = moea.minimize(problem, algorithm, pop_size=500, generations=1500, seed=3).F
    scale = np.ptp(front, axis=0)
    assert moea.indicators.igd(found / scale, front / scale) < 0.003
    assert moea.indicators.gamma(found / scale, front / scale) < 0.003
    assert ((front[:, None] - found) / scale).min(axis=2).max() < 1e-4


def test_the_search_finds_a_front_that_is_known():
    a, b = np.sqrt(-np.log(1 - searched_front(get("fon"), 500))).T  # distances to two centres, 2 apart
    assert a + b == pytest.approx(2, abs=1e-4)
    assert get("kur").pareto_front(500)[0].tolist() == pytest.approx([-20, 0], abs=1e-6)


def test_three_objective_fronts_have_the_right_shape_and_no_holes(rng):
    assert get("dtlz1").pareto_front(99).sum(axis=1) == pytest.approx(0.5)
    assert cdist(oracles.front(rng, 500, 3), get("dtlz2").pareto_front(2000)).min(axis=1).max() < 0.06
    for name in ("dtlz5", "dtlz7"):
        found = moea.minimize(name, "spea2", pop_size=200, generations=400, seed=1).F
        assert moea.indicators.igd(found, get(name).pareto_front(2000)) < 0.05


@pytest.mark.parametrize("name", DTLZ)
def test_scale_multiplies_values_and_fronts(name, rng):
    plain, scaled = get(name), get(name, scale=10)
    X = sample(plain, rng)
    assert np.array_equal(scaled.evaluate(X), plain.evaluate(X) * [1, 10, 100])
    assert np.array_equal(scaled.pareto_front(50), plain.pareto_front(50) * [1, 10, 100])


def test_zdt5(rng):
    problem = get("zdt5")
    assert problem.integer.tolist() == [True] * 80
    X = (rng.random((200, 80)) < rng.random((200, 1))).astype(float)
    assert problem.evaluate(X) == pytest.approx(get_problem("zdt5", normalize=False).evaluate(X), rel=1e-12)
    assert problem.evaluate([[0] * 80]).tolist() == [[1, 20]]  # the deceptive front
    optimal = np.hstack([np.tri(31, 30, -1), np.ones((31, 50))])
    assert np.array_equal(problem.pareto_front(1000), problem.evaluate(optimal))
    assert problem.pareto_front(3)[:, 0].tolist() == [1, 16, 31]


def test_arrays_belong_to_the_caller():
    problem = get("ZDT1")
    problem.lower[:] = 7
    assert not problem.lower.any()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: get("ztd1"), "did you mean 'zdt1'"),
        (lambda: get("dtlz2", nobj=3), "did you mean 'n_obj'"),
        (lambda: get("sch", n_var=3), "unknown sch option 'n_var'"),
        (lambda: get("dtlz2", n_obj=5, n_var=4), "n_var must be a whole number of at least 5"),
        (lambda: get("dtlz5", n_obj=4).pareto_front(10), "no simple true front"),
        (lambda: get("dtlz2", scale=0), "scale must be positive"),
        (lambda: get("dtlz2", n_obj=15, scale=1e30), r"scale\^14 between"),
        (lambda: get("tnk").constraints([[0]]), r"shape \(N, 2\)"),
        (lambda: get("zdt1").evaluate([[0, 1]]), r"shape \(N, 30\)"),
        (lambda: moea.Problem(abs, [0, 2], [1, 1]), "variable 1 has its lower bound 2.0 above"),
        (lambda: moea.Problem(abs, [0], [np.inf]), "finite bounds"),
        (lambda: moea.Problem(abs, [0], [1, 1]), "a number per variable"),
        (lambda: moea.Problem(abs, [0], [1], maximize=[0, 1]), "one bool per objective"),
        (lambda: moea.Problem(3, [0], [1]), "must be callable"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
