"""The reference fronts, against the accuracy that the manual states for them."""

import re
from pathlib import Path

import numpy as np
import pytest

import moea
from moea.indicators import epsilon, true_reference
from moea.problems import PROBLEMS, get
from moea.problems._pareto_sets import as_designs, file_of
from tests.problems.every import FORMULAS, case
from tests.problems.test_suites import NEGATED

MANUAL = (Path(__file__).parents[2] / "docs" / "problems-and-indicators.md").read_text()
STATED = {
    (kind, int(n_obj)): (float(gap), float(error))
    for kind, counts, gap, error in re.findall(
        r"\| (Computed|Tiny pieces|Searched) \| ([\d, ]+) \| ([\d.]+) \| ([\d.]+) \|", MANUAL
    )
    for n_obj in counts.split(",")
}
SEARCHED = [name for name in PROBLEMS if file_of(name).exists()]
SETTINGS = [(name, {}) for name in FORMULAS]
SETTINGS += [(name, {"minus": True, "n_obj": n_obj}) for name in NEGATED for n_obj in (2, 3, 5)]
RIVALS = {
    "nsga2": {},
    "spea2": {"density": "shifted", "normalize": True},
    "moead": {"variation": "de", "normalize": True},
}


def lead(found, front):
    """By how much of its range the front must move to cover all that was found, and how far a point of it is beaten."""
    found, front = found / np.ptp(front, axis=0), front / np.ptp(front, axis=0)
    return epsilon(front, found), max((front - point).min(axis=1).max() for point in found)


def stated_for(problem):
    return STATED["Searched" if problem.name in SEARCHED else "Computed", problem.n_obj]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), SETTINGS, ids=str)
def test_no_long_run_of_three_algorithms_beats_a_front_by_more_than_is_stated(name, options):
    problem = get(name, **options)
    front, sizes = true_reference(problem).front, {"pop_size": {4: 286, 5: 330, 6: 252}.get(problem.n_obj, 300)}
    for rival, own in RIVALS.items():
        result = moea.minimize(problem, moea.algorithms.get(rival, **own), evaluations=300_000, seed=2, **sizes)
        assert result.feasible
        assert np.less_equal(lead(result.F, front), stated_for(problem)).all()


@pytest.mark.parametrize(("name", "options"), [("ctp6", {}), ("re23", {}), ("wfg4", {"minus": True, "n_obj": 2})])
def test_a_run_reaches_the_front_and_would_show_one_that_is_moved_or_lacks_a_piece(name, options):
    problem = get(name, **options)
    front, found = true_reference(problem).front, moea.minimize(problem, pop_size=200, generations=500, seed=1).F
    gap, error = stated_for(problem)
    assert np.less_equal(lead(found, front), (gap, error)).all()
    assert lead(found, front + 0.002 * np.ptp(front, axis=0))[1] > error
    assert lead(found, np.delete(front, slice(300, 340), axis=0))[0] > gap


@pytest.mark.parametrize("name", list(map(case, SEARCHED)))
def test_a_stored_front_is_of_feasible_designs_and_its_first_points_span_it(name):
    problem = get(name)
    X = as_designs(np.load(file_of(name)), problem)
    F, G = problem.objectives_and_constraints(X)
    assert G is None or (G <= 0).all()
    assert np.array_equal(X[:, problem.integer], X[:, problem.integer].round())
    assert np.array_equal(np.unique(F, axis=0), problem.pareto_front(10**6))
    assert np.array_equal(problem.pareto_front(10).min(axis=0), F.min(axis=0))


@pytest.mark.parametrize(
    ("name", "size", "ends"),
    [
        ("ctp2", 1000, [0, 1, 0.98447, 0.28724]),
        ("ctp3", 13, [0, 1, 0.97082, 0.29466]),
        ("ctp5", 1000, [0, 1, 0.99084, 0.28011]),
        ("ctp6", 1000, [0, 3.69575, 1, 0.88126]),
        ("ctp7", 1000, [0, 1.04462, 1, 0]),
    ],
)
def test_the_ends_of_ctps_fronts_are_genoxides(name, size, ends):
    front = get(name).pareto_front(1000)
    assert (len(front), front[[0, -1]].ravel()) == (size, pytest.approx(ends, abs=2e-5))


@pytest.mark.parametrize("name", ["uf5", "uf6", "uf7", "uf9"])
def test_a_front_is_what_the_formula_gives_on_the_pareto_set(name):
    problem = get(name, n_var=5)
    front, j = problem.pareto_front(60), np.arange(1, 6)
    for point in front:
        x1, x2 = point[0] ** (5 if name == "uf7" else 1), 0
        if name == "uf9":
            x2 = 1 - point[2]
            x1 = point[0] / x2 if x2 else 0
        x = 2 * x2 * np.sin(2 * np.pi * x1 + j * np.pi / 5) if name == "uf9" else np.sin(6 * np.pi * x1 + j * np.pi / 5)
        x[: problem.n_obj - 1] = [x1, x2][: problem.n_obj - 1]
        assert problem.f(x) == pytest.approx(point, abs=1e-9)
