"""Stored values are used only for the problem that gave them, and a checkpoint runs no code."""

import functools
import io
import os
import pickle
import runpy
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import moea
from moea.algorithms import NSGA2

RUN = {"pop_size": 10, "seed": 1}
SIMULATOR = """
import pathlib
import moea

HERE = pathlib.Path(__file__).parent


def simulate(x):
    with (HERE / "calls").open("a") as calls:
        calls.write(".")
    if x[0] < CRASHES_BELOW:
        raise RuntimeError("the mesh is broken")
    load = float((HERE / "load.txt").read_text())
    return (x[0] + OFFSET, load * (1 - x[0]) + x[1]), (x[0] - LIMIT,)


problem = moea.Problem(simulate, [0, 0], [1, 1], vectorized=False, constraints=True)
"""
EITHER_FILE = pytest.mark.parametrize("kind", ["checkpoint", "log"])


@pytest.fixture
def simulator(tmp_path):
    """Writes the user's module with these values in its source, and returns its problem."""
    (tmp_path / "load.txt").write_text("1")

    def written(offset=0, limit=0.9, crashes_below=0):
        source = SIMULATOR.replace("OFFSET", str(offset)).replace("LIMIT", str(limit))
        (tmp_path / "simulator.py").write_text(source.replace("CRASHES_BELOW", str(crashes_below)))
        return runpy.run_path(str(tmp_path / "simulator.py"))["problem"]

    written.calls = lambda: len((tmp_path / "calls").read_text())
    return written


def is_true(result, problem):
    F, G = problem.objectives_and_constraints(result.X)
    return np.array_equal(F, result.F) and result.feasible == (G is None or (G <= 0).all())


CHANGES = {
    "an objective": lambda simulator, folder: simulator(offset=5),
    "a tighter constraint": lambda simulator, folder: simulator(limit=0.3),
    "a looser constraint": lambda simulator, folder: simulator(limit=2),
    "a data file": lambda simulator, folder: (folder / "load.txt").write_text("50") and simulator(),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_checkpoint_is_refused_once_the_problem_gives_other_values(change, simulator, tmp_path):
    path = tmp_path / "run"
    first = moea.minimize(simulator(), evaluations=100, checkpoint=path, **RUN)
    content, changed = path.read_bytes(), CHANGES[change](simulator, tmp_path)
    with pytest.raises(moea.InputError, match=r"a point that had the values .* now has .* reuse=True"):
        moea.minimize(changed, evaluations=200, checkpoint=path, **RUN)
    assert path.read_bytes() == content and simulator.calls() <= 106
    assert np.array_equal(moea.minimize(changed, evaluations=100, checkpoint=path, reuse=True, **RUN).F, first.F)


@pytest.mark.parametrize("change", CHANGES)
def test_with_a_log_a_changed_problem_gets_values_of_its_own(change, simulator, tmp_path, capsys):
    run = RUN | {"evaluations": 100, "log": tmp_path / "log.csv"}
    first = moea.minimize(simulator(), **run)
    changed = CHANGES[change](simulator, tmp_path)
    assert is_true(moea.minimize(changed, **run), changed)
    assert "does not give now" in capsys.readouterr().err
    assert pd.read_csv(run["log"]).problem.value_counts().to_dict() == {"simulate": 100, "simulate (2)": 100}
    (tmp_path / "load.txt").write_text("1")
    calls = simulator.calls()
    assert np.array_equal(moea.minimize(simulator(), **run).F, first.F)
    assert simulator.calls() - calls <= 9


def beam(X, load):
    return np.column_stack([X[:, 0], load * (1 - X[:, 0])])


class Loaded(moea.Problem):
    def __init__(self, load):
        super().__init__(self.values, 0, [1])
        self.load = load

    def values(self, X):
        return beam(X, self.load)


@pytest.mark.parametrize(
    "make",
    [
        lambda load: moea.Problem(functools.partial(beam, load=load), 0, [1]),
        lambda load: moea.Problem(lambda X: beam(X, load), 0, [1]),
        Loaded,
    ],
    ids=["partial", "closure", "attribute"],
)
def test_problems_of_one_name_share_a_log_and_each_resumes_its_own_run(make, tmp_path):
    log = tmp_path / "log.csv"
    for load in (1, 10, 1, 10):
        assert is_true(moea.minimize(make(load), generations=3, log=log, **RUN), make(load))
    assert len(pd.read_csv(log)) == 80


@EITHER_FILE
def test_an_edit_that_no_stored_point_shows_is_still_refused(kind, simulator, tmp_path):
    moea.minimize(simulator(), evaluations=100, **RUN | {kind: tmp_path / "file"})
    content = (tmp_path / "file").read_bytes()
    with pytest.raises(moea.InputError, match=r"code or the data of simulate have changed.* reuse=True"):
        moea.minimize(simulator(offset="5 * (x[1] == 0.123)"), evaluations=200, **RUN | {kind: tmp_path / "file"})
    assert (tmp_path / "file").read_bytes() == content


@pytest.mark.parametrize("n_lost", [1, 5, 17, 18])
def test_a_last_row_that_is_cut_within_its_fingerprint_does_not_hide_an_edit(n_lost, simulator, tmp_path):
    log = tmp_path / "log.csv"
    moea.minimize(simulator(), evaluations=20, log=log, **RUN)
    log.write_bytes(log.read_bytes()[:-n_lost])
    for evaluations in (20, 30):
        with pytest.raises(moea.InputError, match="code or the data of simulate have changed"):
            moea.minimize(simulator(offset="5 * (x[1] == 0.123)"), evaluations=40, log=log, **RUN)
        moea.minimize(simulator(), evaluations=evaluations, log=log, **RUN)
    assert pd.read_csv(log).evaluation.tolist() == list(range(1, 31))


@pytest.mark.parametrize("files", [["checkpoint"], ["log"], ["checkpoint", "log"]], ids=str)
def test_after_a_crash_is_fixed_the_message_leads_on_and_little_is_paid_again(files, simulator, tmp_path, moea_process):
    command = ["run", "simulator:problem", "--pop-size", 10, "--evaluations", 300, "--seed", 1]
    command += [word for kind in files for word in (f"--{kind}", kind)]
    simulator(crashes_below=0.01)
    status, _, errors = moea_process(*command)
    assert status == 1 and "the mesh is broken" in errors and "the same command resumes" in errors
    assert simulator.calls() > 20
    fixed = simulator()
    status, _, errors = moea_process(*command)
    assert status == 2 and "took 3 evaluations" in errors and "--reuse" in errors
    status, front, _ = moea_process(*command, "--reuse")
    assert status == 0 and simulator.calls() == 300 + 1 + 3  # the budget, the crash, and the check
    assert moea_process(*command)[:2] == (0, front)  # from now on the fixed function is the file's own
    assert simulator.calls() == 300 + 1 + 6
    unbroken = moea.minimize(fixed, evaluations=300, **RUN)
    assert np.array_equal(pd.read_csv(io.StringIO(front), float_precision="round_trip")[["f1", "f2"]], unbroken.F)


@EITHER_FILE
def test_a_function_that_keeps_count_or_gets_other_settings_is_the_same_problem(kind, tmp_path):
    calls = []

    def counting(X):
        calls.append(len(X))
        return beam(X, 1)

    moea.minimize(moea.Problem(counting, 0, [1]), generations=2, **RUN | {kind: tmp_path / "file"})
    tolerant = moea.Problem(counting, 0, [1], on_error="rank-last", on_nan="rank-last")
    assert moea.minimize(tolerant, generations=4, **RUN | {kind: tmp_path / "file"}).evaluations == 50
    assert sum(calls) == 50 + 3


@EITHER_FILE
def test_noisy_values_cannot_be_confirmed(kind, tmp_path):
    noisy = moea.Problem(lambda X: beam(X, 1) + np.random.default_rng().normal(0, 0.01, (len(X), 2)), 0, [1])
    run = RUN | {"generations": 2, kind: tmp_path / "file"}
    first = moea.minimize(noisy, **run)
    with pytest.raises(moea.InputError, match=r"noisy.* reuse=True"):
        moea.minimize(noisy, **run)
    assert np.array_equal(moea.minimize(noisy, **run, reuse=True).F, first.F)


@EITHER_FILE
def test_a_simulator_that_is_down_confirms_nothing(kind, simulator, tmp_path):
    moea.minimize(simulator(), evaluations=20, **RUN | {kind: tmp_path / "file"})
    (tmp_path / "load.txt").unlink()
    with pytest.raises(moea.InputError, match=r"FileNotFoundError.* reuse=True"):
        moea.minimize(simulator(), evaluations=40, **RUN | {kind: tmp_path / "file"})


def test_points_are_evaluated_again_where_the_run_evaluates_them(tmp_path):
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    with Counting(2) as executor:
        for _ in range(2):
            moea.minimize(Loaded(1), generations=1, checkpoint=tmp_path / "run", executor=executor, **RUN)
    assert executor.tasks == 20 + 3


@EITHER_FILE
def test_a_second_process_is_refused_while_the_first_has_the_file(kind, tmp_path):
    second = [sys.executable, "-m", "moea", "run", "zdt1", f"--{kind}", tmp_path / "file"]
    answers = []

    def start_another(result):
        answers.append(subprocess.run(second, capture_output=True, text=True))
        return True

    moea.minimize("zdt1", callback=start_another, **RUN | {kind: tmp_path / "file"})
    assert answers[0].returncode == 2 and f"another run is using the {kind}" in answers[0].stderr
    assert moea.minimize("zdt1", generations=2, **RUN | {kind: tmp_path / "file"}).evaluations == 30
    assert not list(tmp_path.glob("*.lock"))


def test_a_file_of_the_users_in_the_place_of_the_previous_checkpoint_is_left(tmp_path):
    (tmp_path / "run.previous").write_text("notes")
    with pytest.raises(moea.InputError, match="is not a checkpoint"):
        moea.minimize("zdt1", checkpoint=tmp_path / "run", **RUN)
    assert (tmp_path / "run.previous").read_text() == "notes"


class Call:
    def __init__(self, function, *arguments):
        self.call = function, arguments

    def __reduce__(self):
        return self.call


def helper(path):
    path.touch()


class Mine(NSGA2):
    pass


@pytest.mark.parametrize("number", [1, 3, 4])
@pytest.mark.parametrize(
    "call",
    [
        lambda path: Call(os.mkdir, str(path)),
        lambda path: Call(eval, f"open({str(path)!r}, 'w')"),
        lambda path: Call(io.FileIO, str(path), "w"),
        lambda path: Call(moea.writing.write_file, path, ""),
        lambda path: Call(moea.cli.main, ["run", "sch", "--out", str(path)]),
        lambda path: Call(helper, path),
    ],
    ids=["a function", "a built-in", "a class", "a function of moea", "a command", "a function beside the algorithm"],
)
def test_a_pickled_state_calls_nothing(number, call, tmp_path):
    content = pickle.dumps({"state": call(tmp_path / "marker")})
    if number > 1:
        np.savez(file := io.BytesIO(), about=np.array(b'{"identity": {}}'), progress=np.frombuffer(content, np.uint8))
        content = file.getvalue()
    length = len(content).to_bytes(8) if number > 1 else b""
    (tmp_path / "run").write_bytes(
        b"moea checkpoint %d\n" % number + zlib.crc32(content).to_bytes(4) + length + content
    )
    with pytest.raises(moea.InputError, match="may hold only arrays, plain data, and classes"):
        moea.minimize("zdt1", Mine, checkpoint=tmp_path / "run", reuse=True, **RUN)
    assert not (tmp_path / "marker").exists()


class WithAFunctionInItsState(NSGA2):
    def start(self, P, run):
        run.state = functools.partial(np.multiply, 0.9)
        return P

    def offspring(self, P, run):
        return run.state(super().offspring(P, run))


class WithStateOnItself(NSGA2):
    def start(self, P, run):
        self.factor = 1.0
        return P

    def offspring(self, P, run):
        self.factor *= 0.9
        return self.factor * super().offspring(P, run)


@pytest.mark.parametrize("algorithm", [WithAFunctionInItsState, WithStateOnItself])
def test_a_state_that_cannot_be_stored_is_made_again_from_the_evaluations(algorithm, simulator, tmp_path):
    for evaluations in (50, 80, 120):
        resumed = moea.minimize(simulator(), algorithm, evaluations=evaluations, checkpoint=tmp_path / "run", **RUN)
    assert simulator.calls() == 120 + 2 * 3
    assert np.array_equal(resumed.X, moea.minimize(simulator(), algorithm, evaluations=120, **RUN).X)
