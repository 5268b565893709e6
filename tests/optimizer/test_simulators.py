"""Evaluations are precious: none is repeated, and none is lost."""

import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pymoo.problems import get_problem

import moea
from examples.gde3 import GDE3
from moea.algorithms import get
from moea.core import RunError

SMALL = {"pop_size": 10, "generations": 6, "seed": 4}


def simulator(x):
    return (x[0], (1 + x[1]) / x[0]), (6 - 9 * x[0] - x[1], 1 - 9 * x[0] + x[1])


def constr(function=simulator):
    return moea.Problem(function, [0.1, 0], [1, 5], vectorized=False, constraints=True)


class Fragile:
    """The simulator, which counts its calls and raises at one of them."""

    def __init__(self, fatal_call=None, error=None):
        self.calls, self.fatal_call, self.error = [], fatal_call, error

    def __call__(self, x):
        self.calls.append(x)
        if len(self.calls) == self.fatal_call:
            raise self.error
        return simulator(x)


def test_one_call_gives_objectives_and_constraints():
    function, expected = Fragile(), moea.minimize("constr", **SMALL)
    assert np.array_equal(moea.minimize(constr(function), **SMALL).X, expected.X)
    assert len(function.calls) == 70
    batches = moea.Problem(moea.problems.get("constr").objectives_and_constraints, [0.1, 0], [1, 5], constraints=True)
    assert np.array_equal(moea.minimize(batches, **SMALL).X, expected.X)


def test_tell_does_not_call_such_a_simulator_again_or_lose_its_constraints():
    optimizer = moea.Optimizer(constr(None), **SMALL)
    with pytest.raises(moea.InputError, match="needs G"):
        optimizer.tell(optimizer.ask())


def test_workers_give_the_serial_result(tmp_path):
    def marking(x):
        (tmp_path / str(os.getpid())).touch()
        return simulator(x)

    expected = moea.minimize(constr(), **SMALL).X
    assert np.array_equal(moea.minimize(constr(marking), jobs=2, **SMALL).X, expected)
    assert str(os.getpid()) not in {path.name for path in tmp_path.iterdir()}
    with ThreadPoolExecutor(3) as threads:
        assert np.array_equal(moea.minimize(constr(), executor=threads, **SMALL).X, expected)
        assert np.array_equal(moea.minimize("constr", executor=threads, **SMALL).X, expected)


def test_a_worker_that_dies_is_an_error_and_not_a_hang():
    with pytest.raises(RunError, match="a worker died"):
        moea.minimize(constr(lambda x: os._exit(3)), jobs=2, **SMALL)


@pytest.mark.parametrize("error", [KeyboardInterrupt(), ZeroDivisionError("no mesh")])
def test_an_error_carries_the_front_so_far_and_names_the_point(error):
    function = Fragile(35, error)
    with pytest.raises(type(error)) as caught:
        moea.minimize(constr(function), **SMALL)
    assert (caught.value.result.evaluations, caught.value.result.generation) == (34, 2)
    if isinstance(error, Exception):
        assert caught.value.__notes__ == [f"at x = {function.calls[-1].tolist()}"]


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_a_checkpoint_resumes_to_the_very_same_result(name, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        moea.minimize(constr(Fragile(45, KeyboardInterrupt())), name, checkpoint=tmp_path / "run", **SMALL)
    function = Fragile()
    resumed = moea.minimize(constr(function), name, checkpoint=tmp_path / "run", reuse=True, **SMALL | {"seed": None})
    assert np.array_equal(resumed.X, moea.minimize(constr(), name, **SMALL).X)
    assert (len(function.calls), resumed.evaluations, resumed.seed) == (26, 70, 4)
    assert np.array_equal(moea.minimize(constr(function), name, checkpoint=tmp_path / "run", **SMALL).X, resumed.X)
    assert len(function.calls) == 26 + 3


@pytest.mark.parametrize(
    ("spoil", "change", "message"),
    [
        (bytes, {"seed": 5}, r"other seed \(4, not 5\)"),
        (bytes, {"generations": 5}, "has spent 70 evaluations, more than this budget of 60"),
        (bytes, {"archive": True}, r"other archive \(False, not True\)"),
        (bytes, {"algorithm": get("nsga2", crossover_rate=0.5)}, "other algorithm"),
        (bytes, {"problem": "tnk"}, "other problem"),
        (bytes, {"initial": [[1, 1]]}, "other initial points"),
        (lambda content: content[:-9], {}, "damaged"),
        (lambda content: pickle.dumps("the user's own"), {}, "not a checkpoint"),
    ],
)
def test_a_checkpoint_of_something_else_is_refused_and_left(spoil, change, message, tmp_path):
    arguments = {"problem": "constr", "checkpoint": tmp_path / "run", **SMALL}
    moea.minimize(**arguments)
    (tmp_path / "run.previous").unlink()
    content = spoil((tmp_path / "run").read_bytes())
    (tmp_path / "run").write_bytes(content)
    with pytest.raises(moea.InputError, match=message):
        moea.minimize(**arguments | change)
    assert (tmp_path / "run").read_bytes() == content


def dtlz2(**options):
    return moea.problems.get("dtlz2", n_var=12, **options)


def own(n_obj=2, **options):
    return moea.Problem(lambda X: X[:, :n_obj], [0, 0, 0], [1, 1, 1], **options)


@pytest.mark.parametrize("algorithm", ["nsga2", GDE3])
@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (dtlz2(), dtlz2(n_obj=5), r"other objectives \(3, not 5\)"),
        (dtlz2(), dtlz2(scale=10), "a point that had the values"),
        (
            moea.problems.get("wfg4", n_var=12, k=2),
            moea.problems.get("wfg4", n_var=12, k=4),
            "a point that had the values",
        ),
        (get_problem("dtlz4"), get_problem("dtlz4", alpha=2), "a point that had the values"),
        (own(), own(constraints=lambda X: X - 0.5), "other constraints"),
        (own(integer=True), own(categorical=True), "other categorical variables"),
        (own(), own(repair=np.round), "other repair"),
        (own(), own(maximize=[True, False]), "other signs"),
    ],
)
def test_so_is_that_of_a_problem_with_the_same_name_and_bounds(first, second, message, algorithm, tmp_path):
    moea.minimize(first, algorithm, checkpoint=tmp_path / "run", **SMALL)
    moea.minimize(first, algorithm, checkpoint=tmp_path / "run", **SMALL)
    with pytest.raises(moea.InputError, match=message):
        moea.minimize(second, algorithm, checkpoint=tmp_path / "run", **SMALL)


@pytest.mark.parametrize(
    "spoil", [lambda whole: b"", lambda whole: whole[:7], lambda whole: whole[:-9], lambda whole: bytes(len(whole))]
)
def test_after_a_power_loss_the_last_good_checkpoint_is_used(spoil, tmp_path):
    path, function = tmp_path / "run", Fragile()
    moea.minimize(constr(Fragile()), checkpoint=path, callback=lambda result: result.generation == 4, **SMALL)
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.warns(UserWarning, match="goes on from run.previous, after 40 evaluations"):
        resumed = moea.minimize(constr(function), checkpoint=path, **SMALL)
    assert np.array_equal(resumed.X, moea.minimize(constr(), **SMALL).X)
    assert len(function.calls) == 20 + 3  # it also holds the evaluations that followed it


def test_an_empty_checkpoint_with_none_before_it_is_pointed_out(tmp_path):
    (tmp_path / "run").touch()
    with pytest.warns(UserWarning, match="is empty, so the run starts afresh"):
        assert moea.minimize(constr(), checkpoint=tmp_path / "run", **SMALL).evaluations == 70


def test_a_deleted_checkpoint_starts_afresh_and_takes_its_predecessor_along(tmp_path):
    path = tmp_path / "run"
    moea.minimize(constr(), checkpoint=path, **SMALL)
    path.unlink()
    with pytest.raises(KeyboardInterrupt):
        moea.minimize(constr(Fragile(1, KeyboardInterrupt())), checkpoint=path, **SMALL | {"seed": 5})
    assert [file.name for file in tmp_path.iterdir()] == ["run"]


def test_a_checkpoint_is_on_the_disk_before_it_gets_its_name(tmp_path, monkeypatch):
    synced, fsync = [], os.fsync
    monkeypatch.setattr(os, "fsync", lambda file: synced.append((os.fstat(file).st_ino, path.exists())) or fsync(file))
    path = tmp_path / "run"
    with pytest.raises(KeyboardInterrupt):
        moea.minimize(constr(Fragile(1, KeyboardInterrupt())), checkpoint=path, **SMALL)
    assert synced[:2] == [(path.stat().st_ino, False), (tmp_path.stat().st_ino, True)]


@pytest.mark.parametrize("name", moea.algorithms.names())
def test_known_designs_join_the_first_population(name):
    best = np.full((2, 12), 0.5)
    best[:, :2] = [(0, 0), (1, 1)]
    result = moea.minimize("dtlz2", name, pop_size=20, generations=0, initial=best, seed=1)
    assert all((x == result.X).all(axis=1).any() for x in best)
    assert result.evaluations == 20


def test_the_progress_bar_counts_evaluations(capfd):
    result = moea.minimize(constr(), progress=True, **SMALL)
    assert "70/70 evaluations" in capfd.readouterr().err
    assert np.array_equal(result.X, moea.minimize(constr(), **SMALL).X)
