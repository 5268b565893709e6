"""Whatever ends a run, and wherever in a generation, no finished evaluation is lost and none is paid for twice."""

import io
import os
import pickle
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from pymoo.core.problem import ElementwiseProblem

import moea
from examples.smpso import SMPSO
from moea.core import RunError
from tests import oracles
from tests.optimizer.test_simulators import SMALL, Fragile, constr, simulator

pytestmark = pytest.mark.filterwarnings("ignore:an evaluation raised")
EVERYONE = [*moea.algorithms.names(), SMPSO]


def best_of(points):
    F, G = (np.array(values) for values in zip(*map(simulator, points), strict=True))
    F = F[(G <= 0).all(axis=1)]
    return np.unique(F[np.array(oracles.ranks(F)) == 0], axis=0)


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("fatal_call", [9, 10, 11, 59])
def test_the_error_carries_what_was_finished(fatal_call, compiled):
    function = Fragile(fatal_call, ZeroDivisionError())
    with pytest.raises(ZeroDivisionError) as caught:
        moea.minimize(constr(function), compiled=compiled, **SMALL)
    result, n_told = caught.value.result, (fatal_call - 1) // 10 * 10
    earlier = list(moea.minimize(constr(), pop_size=10, evaluations=n_told, seed=4).X) if n_told else []
    assert result.evaluations == fatal_call - 1
    assert np.array_equal(np.unique(result.F, axis=0), best_of(earlier + function.calls[n_told:-1]))


@pytest.mark.parametrize("algorithm", EVERYONE)
def test_a_log_alone_resumes_the_run(algorithm, tmp_path):
    log, first, second = tmp_path / "log.csv", Fragile(45, KeyboardInterrupt()), Fragile()
    with pytest.raises(KeyboardInterrupt):
        moea.minimize(constr(first), algorithm, log=log, **SMALL)
    assert len(pd.read_csv(log)) == 44
    resumed = moea.minimize(constr(second), algorithm, log=log, reuse=True, **SMALL | {"seed": None})
    assert np.array_equal(resumed.X, moea.minimize(constr(), algorithm, **SMALL).X)
    rows = pd.read_csv(log)
    assert rows.evaluation.tolist() == list(range(1, 71))
    assert np.array_equal(rows[["x1", "x2"]], first.calls[:44] + second.calls)
    assert np.array_equal(rows[["f1", "f2", "g1", "g2"]], [sum(simulator(x), ()) for x in rows[["x1", "x2"]].values])


@pytest.mark.parametrize("files", [["log"], ["checkpoint"], ["log", "checkpoint"]], ids="+".join)
def test_a_run_that_is_ended_again_and_again_pays_once(files, tmp_path):
    calls, arguments = [], {name: tmp_path / name for name in files} | SMALL | {"archive": True, "reuse": True}
    for fatal_call in [1, 4, 8, 2, 30, 1, 11]:
        function = Fragile(fatal_call, KeyboardInterrupt())
        with pytest.raises(KeyboardInterrupt):
            moea.minimize(constr(function), **arguments)
        calls += function.calls[:-1]
        for name in files if calls else ():
            with (tmp_path / name).open("a") as file:
                file.write("0.25,7" if name == "log" else "[99, [0.5")  # as a kill within a write leaves it
    result = moea.minimize(constr(function := Fragile()), **arguments)
    assert len(calls + function.calls) == 70
    assert np.array_equal(result.F, best_of(calls + function.calls))
    assert "log" not in files or pd.read_csv(tmp_path / "log").evaluation.tolist() == list(range(1, 71))


@pytest.mark.parametrize("workers", ["jobs", "executor"])
def test_workers_finish_what_they_have_begun(workers, tmp_path):
    fatal = moea.Optimizer(constr(), **SMALL).ask()[4]

    def function(x):
        if np.array_equal(x, fatal) and not (tmp_path / "mended").exists():
            raise ZeroDivisionError
        time.sleep(0.02 * (not (tmp_path / "mended").exists()))
        with (tmp_path / "calls").open("a") as file:
            file.write(".")
        return simulator(x)

    with ThreadPoolExecutor(3) as threads:
        arguments = {"jobs": 2} if workers == "jobs" else {"executor": threads}
        with pytest.raises(ZeroDivisionError) as caught:
            moea.minimize(constr(function), checkpoint=tmp_path / "run", **arguments, **SMALL)
        assert 4 <= caught.value.result.evaluations == (tmp_path / "calls").stat().st_size
        (tmp_path / "mended").touch()
        resumed = moea.minimize(constr(function), checkpoint=tmp_path / "run", executor=threads, **SMALL)
    assert (tmp_path / "calls").stat().st_size == 70 + 3
    assert np.array_equal(resumed.X, moea.minimize(constr(), **SMALL).X)


def test_a_point_that_is_finished_before_an_earlier_one_is_logged_at_once(tmp_path):
    log, first = tmp_path / "log.csv", threading.Lock()

    def function(x):
        if first.acquire(blocking=False):
            for _ in range(3000):
                if len(log.read_text().splitlines()) == 10:
                    return simulator(x)
                time.sleep(0.01)
            raise TimeoutError
        return simulator(x)

    with ThreadPoolExecutor(2) as threads:
        assert moea.minimize(constr(function), log=log, executor=threads, **SMALL).evaluations == 70


def test_the_rest_of_a_batch_with_a_nan_is_kept_and_that_point_is_tried_again(tmp_path):
    sizes = []

    def function(X):
        sizes.append(len(X))
        return np.where((np.arange(len(X)) == 3)[:, None] & (len(sizes) == 2), np.nan, np.hstack([X, -X]))

    problem = moea.Problem(function, [0], [1])
    with pytest.raises(moea.InputError, match="row 3 contain NaN") as caught:
        moea.minimize(problem, log=tmp_path / "log", **SMALL)
    assert caught.value.result.evaluations == 19
    moea.minimize(problem, log=tmp_path / "log", **SMALL)
    assert sizes == [10, 10, 3, 1, 10, 10, 10, 10, 10]


def test_pymoos_elementwise_problems_go_point_by_point_too():
    class Part(ElementwiseProblem):
        def _evaluate(self, x, out):
            out["F"] = function(x)[0]

    function = Fragile(8, ZeroDivisionError())
    with pytest.raises(ZeroDivisionError) as caught:
        moea.minimize(Part(n_var=2, n_obj=2, xl=[0.1, 0], xu=[1, 5]), **SMALL)
    assert caught.value.result.evaluations == 7


def test_an_optimizer_goes_on_from_the_point_that_raised_even_through_a_pickle():
    optimizer = moea.Optimizer(constr(Fragile(25, ZeroDivisionError())), **SMALL)
    with pytest.raises(ZeroDivisionError):
        optimizer.run()
    optimizer = pickle.loads(pickle.dumps(optimizer))
    optimizer.run()
    assert len(optimizer.problem._function.calls) == 71
    assert np.array_equal(optimizer.result().X, moea.minimize(constr(), **SMALL).X)


def test_a_noisy_point_that_comes_twice_keeps_both_its_values(tmp_path, rng):
    noisy = moea.Problem(lambda X: X + rng.random(X.shape), [0, 0], [1, 1], integer=True)
    repeating = moea.algorithms.get("nsga2", eliminate_duplicates=False)
    first, second = (moea.minimize(noisy, repeating, log=tmp_path / "log", reuse=True, **SMALL) for _ in range(2))
    assert np.array_equal(first.F, second.F)
    assert pd.read_csv(tmp_path / "log").f1.nunique() == 70


def test_runs_may_share_a_log_and_take_only_their_own(tmp_path, capsys):
    runs = [("zdt1", "nsga2", 1), ("zdt2", "nsga2", 1), ("zdt1", "nsga2", 2), ("zdt1", "spea2", 1)]
    for problem, algorithm, seed in runs * 2:
        logged = moea.minimize(problem, algorithm, log=tmp_path / "log", **SMALL | {"seed": seed})
        assert np.array_equal(logged.F, moea.minimize(problem, algorithm, **SMALL | {"seed": seed}).F)
    assert pd.read_csv(tmp_path / "log").groupby(["problem", "algorithm", "seed"]).size().tolist() == [70] * 4
    assert capsys.readouterr().err.count("holds 70 evaluations") == 4
    assert list(map(len, moea.read_fronts(tmp_path / "log"))) == [70] * 4


@pytest.mark.parametrize(
    ("second", "change", "message"),
    [
        (moea.problems.get("dtlz2", n_obj=4, n_var=12), str, "line 1, its columns are others"),
        ("dtlz2", lambda text: "my notes", "line 1, its columns are others"),
        ("dtlz2", lambda text: text.replace(",", ";"), "line 1, its columns are others"),
        ("dtlz2", lambda text: text.replace("min min min", "min max min"), "line 2, its directions"),
        ("dtlz2", lambda text: text.replace(",7,4,", ",7,"), "line 8, it has more or fewer values"),
        ("dtlz2", lambda text: text.replace(",7,4,", ",seven,4,"), "line 8, it is not as moea writes it"),
    ],
)
def test_a_file_that_is_not_this_problems_log_is_refused_and_left(second, change, message, tmp_path):
    log = tmp_path / "log.csv"
    moea.minimize("dtlz2", log=log, **SMALL)
    log.write_text(text := change(log.read_text()))
    with pytest.raises(moea.InputError, match=message):
        moea.minimize(second, log=log, **SMALL)
    assert log.read_text() == text


def test_a_test_problem_with_other_options_gets_values_of_its_own(tmp_path):
    for problem in (moea.problems.get("dtlz2"), moea.problems.get("dtlz2", scale=10)):
        result = moea.minimize(problem, log=tmp_path / "log.csv", **SMALL)
        assert np.array_equal(result.F, problem.evaluate(result.X))


@pytest.mark.parametrize("change", [str.rstrip, lambda text: "\ufeff" + text.replace("\n", "\r\n") + "\r\n"])
@pytest.mark.parametrize("n_rows", [0, 30])
def test_a_log_that_an_editor_has_saved_goes_on(change, n_rows, tmp_path):
    log = tmp_path / "log.csv"
    moea.minimize(constr(Fragile()), log=log, **SMALL)
    log.write_bytes(change("".join(io.StringIO(log.read_text()).readlines()[: n_rows + 1])).encode())
    moea.minimize(constr(function := Fragile()), log=log, reuse=True, **SMALL)
    assert (len(function.calls), pd.read_csv(log).evaluation.tolist()) == (70 - n_rows, list(range(1, 71)))


def test_the_log_follows_a_simulator_that_changes_directory_and_fails_before_the_first_point(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case").mkdir()
    moea.minimize(constr(lambda x: os.chdir(tmp_path / "case") or simulator(x)), log="new/log.csv", **SMALL)
    assert len(pd.read_csv(tmp_path / "new/log.csv")) == 70
    with pytest.raises(RunError, match="cannot write"):
        moea.minimize(constr(Fragile(1, AssertionError())), log=tmp_path / "new/log.csv/log.csv", **SMALL)


def test_a_log_is_not_taken_up_with_a_constraint_more_or_less(tmp_path):
    free, bound = (moea.Problem(np.copy, [0, 0], 1, constraints=each) for each in (None, lambda X: 0.9 - X[:, 0]))
    for name, (first, second) in enumerate([(free, bound), (bound, free)]):
        moea.minimize(first, log=tmp_path / str(name), **SMALL)
        with pytest.raises(moea.InputError, match="its columns are others"):
            moea.minimize(second, log=tmp_path / str(name), **SMALL)


def test_a_run_that_leaves_its_log_says_so_and_one_without_time_takes_up_all_of_it(tmp_path):
    first = moea.minimize(constr(), "ramped-nsga2", log=tmp_path / "log", **SMALL)
    assert np.array_equal(moea.minimize(constr(), "ramped-nsga2", log=tmp_path / "log", seconds=0, **SMALL).X, first.X)
    longer = SMALL | {"generations": 60}
    with pytest.warns(UserWarning, match="this run comes to another point than") as caught:
        result = moea.minimize(constr(), "ramped-nsga2", log=tmp_path / "log", **longer)
    assert len(caught) == 1
    assert np.array_equal(result.X, moea.minimize(constr(), "ramped-nsga2", **longer).X)


def test_a_run_that_leaves_the_evaluations_in_its_checkpoint_says_so_too(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        moea.minimize(constr(Fragile(45, KeyboardInterrupt())), checkpoint=tmp_path / "run", **SMALL)
    content = (tmp_path / "run").read_bytes()
    (tmp_path / "run").write_bytes(re.sub(rb"\[44, \[[^,]*", b"[44, [0.5", content))
    with pytest.warns(UserWarning, match="at evaluation 44 this run comes to another point than"):
        result = moea.minimize(constr(function := Fragile()), checkpoint=tmp_path / "run", reuse=True, **SMALL)
    assert len(function.calls) == 70 - 43
    assert np.array_equal(result.X, moea.minimize(constr(), **SMALL).X)


def test_an_error_that_cannot_be_unpickled_is_still_told():
    class Stubborn(Exception):
        def __init__(self, text, code):
            super().__init__(text)

    with pytest.raises(RunError, match=r"Stubborn: no mesh .* at x = "):
        moea.minimize(constr(lambda x: (_ for _ in ()).throw(Stubborn("no mesh", 3))), jobs=2, **SMALL)


def unstable(x):
    if x[1] > 3 or 0.5 < x[0] < 0.55:
        raise ArithmeticError("=no\nmesh")
    return simulator(x)


def in_batches(X):
    return tuple(map(np.array, zip(*map(unstable, X), strict=True)))


def lenient(function=unstable, vectorized=False):
    return moea.Problem(function, [0.1, 0], [1, 5], vectorized=vectorized, constraints=True, on_error="rank-last")


@pytest.mark.parametrize("algorithm", EVERYONE)
def test_a_point_that_raises_is_counted_reported_and_ranked_as_a_nan_is(algorithm, tmp_path):
    def with_nan(x):
        return ((np.nan,) * 2,) * 2 if x[1] > 3 or 0.5 < x[0] < 0.55 else simulator(x)

    nan = moea.Problem(with_nan, [0.1, 0], [1, 5], vectorized=False, constraints=True, on_nan="rank-last")
    with pytest.warns(UserWarning, match=r"raised ArithmeticError: =no\nmesh \(test_\w+.py, line \d+\), at x = "):
        result = moea.minimize(lenient(), algorithm, log=tmp_path / "log", **SMALL)
    assert np.array_equal(result.X, moea.minimize(nan, algorithm, **SMALL).X)
    assert np.array_equal(result.X, moea.minimize(lenient(in_batches, True), algorithm, **SMALL).X)
    rows = pd.read_csv(tmp_path / "log")
    failed = (rows.x2 > 3) | rows.x1.between(0.5, 0.55, "neither")
    assert (result.evaluations, result.failures) == (70, failed.sum())
    assert rows.failure.notna().tolist() == rows.f1.isna().tolist() == failed.tolist()


@pytest.mark.parametrize("way", [{"compiled": True}, {"jobs": 2}, {"checkpoint": "run"}], ids=str)
def test_failures_are_the_same_however_the_run_is_made(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    safe = np.column_stack([np.linspace(0.6, 1, 10), np.ones(10)])  # so that the first failure comes in the loop
    run = SMALL | {"generations": 20, "initial": safe}
    expected = moea.minimize(lenient(), "moead", compiled=False, **run)
    for _ in range(1 + ("checkpoint" in way)):
        result = moea.minimize(lenient(), "moead", **way, **run)
        assert np.array_equal(result.X, expected.X)
        assert result.failures == expected.failures > 0


def test_an_error_of_any_length_leaves_the_log_readable(tmp_path):
    def verbose(x):
        assert x[1] < 3, "residual " * 20_000
        return simulator(x)

    first, second = (moea.minimize(lenient(verbose), log=tmp_path / "log", **SMALL) for _ in range(2))
    assert first.failures == second.failures > 0


def test_a_first_population_that_all_fails_is_an_error_and_is_tried_again_once_mended(tmp_path):
    files = {"log": tmp_path / "log", "checkpoint": tmp_path / "run"}
    with pytest.raises(RunError, match=r"all of the first 10 points failed.*IndexError") as caught:
        moea.minimize(lenient(lambda x: x[5]), **files, **SMALL)
    assert caught.value.result is None
    assert moea.minimize(lenient(lambda x: simulator(x)), **files, **SMALL).failures == 0


@pytest.mark.parametrize(("error", "kind"), [(KeyboardInterrupt(), KeyboardInterrupt), (None, moea.InputError)])
def test_ctrl_c_and_a_wrong_shape_are_not_ranked_last(error, kind):
    function = Fragile(15, error) if error else lambda x: (x[:1] if x[0] > 0.5 else x, x)
    with pytest.raises(kind):
        moea.minimize(lenient(function), **SMALL)
