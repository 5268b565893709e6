import pickle

import numpy as np
import pytest

from moea.problems import PROBLEMS, get, names
from tests.problems.every import case

SHIFTED = [(name, {"shift": 0.3}) for name in ("zdt1", "zdt4", "dtlz6", "wfg1")]


@pytest.mark.parametrize(("name", "options"), [case(name, {}) for name in names()] + SHIFTED)
def test_the_kernels_give_the_problems_values_a_row_at_a_time(name, options, rng):
    problem = get(name, **options)
    X = problem.points_at(np.vstack([np.zeros(problem.n_var), np.ones(problem.n_var), rng.random((5, problem.n_var))]))
    untouched = X.copy()
    F, G = problem.objectives_and_constraints(X)
    formula = problem.formula()
    assert np.isfinite(F[name == "re22" :]).all() and not np.isnan(F).any()  # a beam may have no width
    assert (formula.constraints is None) == (G is None)
    for i in range(len(X)):
        assert np.array_equal(formula.objectives(X[i : i + 1], formula.parameters), F[i : i + 1])
        assert G is None or np.array_equal(formula.constraints(X[i : i + 1], formula.parameters), G[i : i + 1])
    assert np.array_equal(X, untouched)
    assert not np.shares_memory(F, X)


@pytest.mark.parametrize("method", ["evaluate", "constraints", "objectives_and_constraints"])
def test_a_replaced_method_withholds_the_formula(method):
    assert type("Own", (PROBLEMS["zdt1"],), {method: lambda self, X: X})().formula() is None
    problem = get("zdt1")
    setattr(problem, method, lambda X: X)
    assert problem.formula() is None


def test_a_subclass_is_evaluated_as_written():
    class Renamed(PROBLEMS["sch"]):
        pass

    class Doubled(PROBLEMS["sch"]):
        def evaluate(self, X):
            return 2 * super().evaluate(X)

    assert Renamed().formula() is not None
    assert Doubled().objectives_and_constraints(np.array([[3.0]]))[0].tolist() == [[18, 2]]


def test_kernels_are_not_pickled_with_a_problem():
    assert b"numba" not in pickle.dumps(get("tnk"))
