"""A run that stays in compiled code behaves as one in Python does."""

import collections
import gc
import os
import signal
import threading

import numba
import numpy as np
import pytest
from numba.core.runtime import _nrt_python, rtsys

import moea
from moea.algorithms import get
from moea.optimizer import _compiling

SMALL = {"pop_size": 20, "generations": 30, "seed": 4}


@numba.njit
def bowls(x):
    """Fails in a ring that a run reaches only after some generations."""
    distance = abs(x[0] - 0.5) + abs(x[1])
    if x[2] == 1 and distance < 0.02:
        raise ValueError("no mesh")
    return x[0] ** 2 + x[1] ** 2, np.nan if x[2] == 2 and distance < 0.02 else -((x[0] - 1) ** 2) - x[1] ** 2


def of_bowls(mode, **options):
    return moea.Problem(bowls, [-5, -5, mode], [5, 5, mode], vectorized=False, maximize=[False, True], **options)


def both_ways(problem, algorithm="nsga2", **sizes):
    optimizer = moea.Optimizer(problem, algorithm, compiled=True, **SMALL | sizes)
    optimizer.run()
    assert optimizer._compiling.loop is not None
    plain = moea.minimize(problem, algorithm, compiled=False, **SMALL | sizes)
    assert np.array_equal(optimizer.result().X, plain.X)
    assert np.array_equal(optimizer.result().F, plain.F)


def test_a_numba_function_stays_compiled():
    both_ways(of_bowls(0))


def test_a_python_problem_is_called_from_compiled_code_once_for_each_batch():
    constr, calls = moea.problems.get("constr"), []

    def objectives(X):
        calls.append(len(X))
        return constr.evaluate(X) * [1, -1]

    both_ways(
        moea.Problem(
            objectives, [0.1, 0], [1, 5], constraints=lambda X: 6 - 9 * X[:, 0] - X[:, 1], maximize=[False, True]
        )
    )
    assert calls == [20] * 31 * 2


@pytest.mark.parametrize("fault", [ZeroDivisionError(), KeyboardInterrupt(), np.nan, "shape"], ids=repr)
def test_a_python_problems_fault_costs_no_evaluation_and_no_generation(fault):
    calls = []

    def function(X):
        calls.append(X)
        F = moea.problems.get("fon").evaluate(X)
        if len(calls) == 25 and isinstance(fault, BaseException):
            raise fault
        return F if len(calls) != 25 else F[:, 0] if fault == "shape" else F * fault

    optimizer = moea.Optimizer(moea.Problem(function, [-4] * 3, [4] * 3), compiled=True, **SMALL)
    with pytest.raises(type(fault) if isinstance(fault, BaseException) else moea.InputError):
        optimizer.run()
    assert (optimizer._compiling.loop is not None, len(calls), optimizer.result().generation) == (True, 25, 23)
    optimizer.run()
    assert np.array_equal(optimizer.result().X, moea.minimize("fon", **SMALL).X)


def test_an_objective_may_make_a_run_of_its_own():
    inner = moea.Problem(lambda X: np.hstack([X, -X]), [0], [1])

    def outer(X):
        moea.minimize(inner, pop_size=2, generations=9, compiled=True)
        return moea.problems.get("fon").evaluate(X)

    result = moea.minimize(moea.Problem(outer, [-4] * 3, [4] * 3), compiled=True, **SMALL)
    assert np.array_equal(result.X, moea.minimize("fon", **SMALL).X)


def test_parts_are_exchanged_without_compiling_the_loop_again():
    both_ways("dtlz4", get("nsga2", variation="clipped-sbx", mutation="clipped-polynomial", mutation_rate=0.2))
    both_ways("zdt1", get("nsga2", variation="de-reset"))
    both_ways("srn", get("nsga2", variation="de", clip_to_bounds=True, tournament_by="dominance"))
    both_ways("dtlz7", get("nsga3", hyperplane="anew", axis_tolerance=0))
    both_ways("constr", get("moead", variation="de", decomposition="pbi", normalize=True))


def test_a_budget_that_ends_within_a_batch():
    both_ways("zdt1", generations=None, evaluations=510)


def test_a_nan_is_explained_or_ranked_last_as_in_python():
    with pytest.raises(moea.InputError, match=r"generation [1-9]\d*: the objectives of row \d+ contain NaN"):
        moea.minimize(of_bowls(2), compiled=True, **SMALL)
    both_ways(of_bowls(2, on_nan="rank-last"))


def test_an_exception_leaves_compiled_code():
    with pytest.raises(ValueError, match="no mesh") as caught:
        moea.minimize(of_bowls(1), compiled=True, **SMALL)
    assert len(caught.value.result.F)


@pytest.mark.parametrize("name", ["nsga2", "moead"])
def test_a_callback_sees_every_generation(name):
    seen = []
    result = moea.minimize("zdt1", name, compiled=True, callback=lambda now: seen.append(now.evaluations), **SMALL)
    assert seen == list(range(20, 621, 20))
    assert np.array_equal(result.X, moea.minimize("zdt1", name, compiled=False, **SMALL).X)


def test_ctrl_c_stops_an_endless_run_at_a_whole_generation():
    moea.minimize("zdt1", compiled=True, **SMALL)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            moea.minimize("zdt1", **SMALL | {"generations": 10**12})
    finally:
        signal.signal(signal.SIGINT, before)
    result = caught.value.result
    assert np.array_equal(result.X, moea.minimize("zdt1", **SMALL | {"generations": result.generation}).X)


@pytest.mark.parametrize("name", ["nsga2", "moead"])
def test_a_run_frees_what_it_allocates(name):
    moea.minimize("zdt1", name, compiled=True, **SMALL)
    gc.collect()
    _nrt_python.memsys_enable_stats()
    try:
        before = rtsys.get_allocation_stats()
        moea.minimize("zdt1", name, compiled=True, **SMALL)
        gc.collect()
        after = rtsys.get_allocation_stats()
    finally:
        _nrt_python.memsys_disable_stats()
    assert after.alloc - before.alloc == after.free - before.free > 100


@pytest.mark.parametrize(
    ("is_cached", "batch", "expected"), [(False, 1, "----+"), (True, 100, "----+"), (True, 1, "-++++")]
)
def test_a_process_waits_for_a_loop_only_once_that_pays(is_cached, batch, expected, monkeypatch):
    monkeypatch.setattr(_compiling, "_evaluations_asked", collections.Counter())
    monkeypatch.setattr(_compiling, "_loaded", set())
    monkeypatch.setattr(_compiling, "has_a_loop_cached", lambda algorithm: is_cached)
    answers = [_compiling.is_worth_compiling(get("moead"), budget, batch, np.inf) for budget in (2100, *[25_100] * 4)]
    assert "".join("-+"[answer] for answer in answers) == expected
