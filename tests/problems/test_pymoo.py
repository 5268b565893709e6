import numpy as np
import pytest
from pymoo.constraints.as_obj import ConstraintsAsObjective
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.problems import get_problem

import moea
from moea.io import read_designs
from moea.problems import as_problem


class Recording(Problem):
    def __init__(self, **declared):
        super().__init__(n_var=2, n_obj=2, **declared)
        self.batches = []

    def _evaluate(self, X, out):
        self.batches.append(X)
        out["F"] = X * 1.0
        if self.n_ieq_constr:
            out["G"] = X[:, 0] - 1.0
        if self.n_eq_constr:
            out["H"] = X[:, 1] - 1.0


class Mixed(ElementwiseProblem):
    def __init__(self, **variables):
        super().__init__(vars=variables, n_obj=2)

    def _evaluate(self, x, out):
        assert [type(value) for value in x.values()] == [float, int, bool]
        out["F"] = [x["width"] + x["teeth"], -x["width"] * x["hollow"]]


@pytest.mark.parametrize("vtype", [int, np.int64, np.uint8, "int32", bool, np.bool_, float, None])
def test_the_problem_is_handed_its_own_type(vtype):
    theirs = Recording(xl=0, xu=1, vtype=vtype)
    ours = as_problem(theirs)
    assert ours.integer.tolist() == [vtype not in (float, None)] * 2
    assert ours.evaluate([[0, 1]]).tolist() == [[0, 1]]
    assert theirs.batches[0].dtype == np.dtype(vtype)


def test_bounds_become_whole():
    assert as_problem(Recording(vtype=bool)).upper.tolist() == [1, 1]
    problem = as_problem(Recording(xl=-0.5, xu=3.5, vtype=int))
    assert [problem.lower.tolist(), problem.upper.tolist()] == [[0, 0], [3, 3]]


def test_mixed_variables():
    problem = as_problem(Mixed(width=Real(bounds=(0, 2)), teeth=Integer(bounds=(1, 3)), hollow=Binary()))
    assert problem.integer.tolist() == [False, True, True]
    assert [problem.lower.tolist(), problem.upper.tolist()] == [[0, 1, 0], [2, 3, 1]]
    assert problem.evaluate([[0.5, 3, 1], [1.5, 1, 0]]).tolist() == [[3.5, -0.5], [2.5, 0]]
    assert problem.evaluate([[0.5, 3, 1]]).shape == (1, 2)


@pytest.mark.parametrize(("n_ieq", "n_eq", "expected"), [(1, 0, [2]), (0, 1, [0.9999]), (1, 1, [2, 0.9999])])
def test_constraints_come_from_the_same_call(n_ieq, n_eq, expected):
    theirs = Recording(xl=0, xu=5, n_ieq_constr=n_ieq, n_eq_constr=n_eq)
    assert as_problem(theirs).objectives_and_constraints(np.array([[3.0, 0.0]]))[1][0] == pytest.approx(expected)
    theirs.batches.clear()
    moea.minimize(theirs, pop_size=8, generations=3, seed=1)
    assert [len(X) for X in theirs.batches] == [8] * 4


def test_a_problem_that_returns_no_constraints_runs():
    theirs = ConstraintsAsObjective(get_problem("bnh"))
    result = moea.minimize(theirs, pop_size=8, generations=3, seed=1)
    assert pytest.approx(get_problem("bnh").evaluate(result.X)[0]) == result.F[:, 1:]


class Tour(Problem):
    """A user's own, which only its operators would show to be an order."""

    def __init__(self, n, upper):
        super().__init__(n_var=n, n_obj=2, xl=0, xu=upper, vtype=int)


def test_integers_that_may_be_a_permutation_must_be_declared():
    with pytest.raises(moea.InputError, match=r"set problem\.is_permutation = True"):
        as_problem(tour := Tour(8, upper=7))
    for tour.is_permutation in (True, False):
        assert as_problem(tour).is_permutation is tour.is_permutation
    assert not as_problem(Tour(8, upper=20)).is_permutation


@pytest.mark.parametrize("failing", ["F", "G"])
def test_the_advice_about_nan_works(failing):
    class Fragile(Recording):
        def _evaluate(self, X, out):
            super()._evaluate(X, out)
            out[failing][X[:, 1] < 0.3] = np.nan

    declared, run = {"xl": 0, "xu": 2, "n_ieq_constr": 1}, {"pop_size": 20, "generations": 5, "seed": 1}
    with pytest.raises(moea.InputError, match=r"give the pymoo problem replace_nan_values_by=np.inf"):
        moea.minimize(Fragile(**declared), **run)
    result = moea.minimize(Fragile(**declared, replace_nan_values_by=np.inf), **run)
    assert result.feasible and result.X[:, 1].min() >= 0.3


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Recording(), "Recording: variable 0 needs a lower and an upper bound"),
        (Recording(xl=0, xu=300, vtype=np.uint8), "not a range of uint8"),
        (Recording(xl=0.2, xu=0.8, vtype=int), "not a range of int64"),
        (Mixed(colour=Choice(options=[])), "'colour' is a choice without options"),
        (Mixed(width=Real()), "'width' needs a lower and an upper bound"),
    ],
)
def test_bad_input(problem, message):
    with pytest.raises(ValueError, match=message):
        as_problem(problem)


def test_a_choice_is_a_category_and_its_options_reach_the_problem_and_the_table(tmp_path):
    class Painted(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = [x["size"], {"red": 3, None: 0, (1, 2): 5}[x["colour"]] - x["size"]]

    problem = Painted(vars={"size": Real(bounds=(0, 1)), "colour": Choice(options=["red", None, (1, 2)])}, n_obj=2)
    assert moea.problems.as_problem(problem).categorical_mask().tolist() == [False, True]
    result = moea.minimize(problem, pop_size=10, generations=30, seed=1)
    assert (np.median(result.X[:, 1]), list(result.to_frame())) == (1, ["f1", "f2", "size", "colour"])
    assert result.to_frame().colour.tolist() == [["red", None, (1, 2)][int(k)] for k in result.X[:, 1]]
    assert np.array_equal(moea.Optimizer(problem, pop_size=10, initial=result.to_frame()).ask(), result.X)
    (tmp_path / "known.csv").write_text("size,colour\n0.5,2\n")
    with pytest.raises(moea.InputError, match="'2' is none of the options of colour"):
        read_designs(tmp_path / "known.csv", as_problem(problem), print)
    for content in ('size,colour\n0.5,"(1, 2)"\n0.25,None\n', "x1,x2\n0.5,2\n0.25,1\n"):  # the second as 0.3.0 wrote it
        (tmp_path / "known.csv").write_text(content)
        assert read_designs(tmp_path / "known.csv", as_problem(problem), print).tolist() == [[0.5, 2], [0.25, 1]]
