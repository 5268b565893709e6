"""`moea run` on a simulator that is slow, fails, or is stopped."""

import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import pytest

import moea

SIMULATOR = """
import os, signal
from pathlib import Path
import moea

def simulate(x):
    with open("calls", "a") as log:
        log.write(".")
    if Path("calls").stat().st_size == int(os.environ.get("FATAL_CALL", 0)):
        if "FATAL_SIGNAL" not in os.environ:
            raise RuntimeError("no mesh")
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
        os.kill(os.getpid(), int(os.environ["FATAL_SIGNAL"]))
    return (x[0], (1 + x[1]) / x[0]), (6 - 9 * x[0] - x[1], 1 - 9 * x[0] + x[1])

part = moea.Problem(simulate, [0.1, 0], [1, 5], vectorized=False, constraints=True)
in_units = moea.Problem(lambda X: moea.problems.get("fon").evaluate(X) * [1e9, 1], [-1] * 3, [1] * 3)
"""
RUN = ["run", "sim:part", "--pop-size", "10", "--evaluations", "65", "--seed", "4", "--out", "front.csv"]


@pytest.fixture(autouse=True)
def simulator(tmp_path, monkeypatch):
    (tmp_path / "sim.py").write_text(SIMULATOR)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    sys.modules.pop("sim", None)


def is_the_front_after(evaluations, and_the_next=0):
    optimizer = moea.Optimizer("constr", pop_size=10, seed=4)
    optimizer.run(evaluations)
    X = np.vstack([optimizer.result().X, optimizer.ask()[:and_the_next]])
    X = X[(optimizer.problem.constraints(X) <= 0).all(axis=1)]
    X = X[moea.sorting.rank(optimizer.problem.evaluate(X)).ranks == 0]
    return np.loadtxt("front.csv", delimiter=",", skiprows=1, ndmin=2)[:, 2:].tolist() == sorted(X.tolist())


def test_a_killed_run_loses_only_the_evaluation_under_way(tmp_path, moea_cli, moea_process, monkeypatch):
    with monkeypatch.context() as fatal:
        fatal.setenv("FATAL_CALL", "37")
        fatal.setenv("FATAL_SIGNAL", str(int(signal.SIGKILL)))
        assert moea_process(*RUN, "--checkpoint", "state")[0] == -signal.SIGKILL
    assert moea_cli(*RUN, "--checkpoint", "state")[0] == 0
    assert is_the_front_after(60)
    assert (tmp_path / "calls").stat().st_size == 60 + 1 + 3  # the last to confirm the checkpoint


def test_ctrl_c_writes_the_front_so_far(moea_process, monkeypatch):
    monkeypatch.setenv("FATAL_CALL", "37")
    monkeypatch.setenv("FATAL_SIGNAL", str(int(signal.SIGINT)))
    status, _, err = moea_process(*RUN)
    assert (status, "interrupted; the front so far is in front.csv" in err) == (130, True)
    assert is_the_front_after(30, and_the_next=6)


def test_an_error_writes_the_front_so_far_and_names_the_point(moea_cli, monkeypatch):
    monkeypatch.setenv("FATAL_CALL", "37")
    status, _, err = moea_cli(*RUN)
    assert (status, err.count("\n")) == (1, 1)
    assert "RuntimeError: no mesh (sim.py, line 11), at x = [" in err
    assert is_the_front_after(30, and_the_next=6)


def test_workers_give_the_same_front_and_leave_with_a_killed_run(tmp_path, moea_cli):
    assert moea_cli(*RUN, "--jobs", 2)[0] == 0
    assert is_the_front_after(60)
    (tmp_path / "calls").unlink()
    command = [sys.executable, "-m", "moea", "run", "sim:part", "--jobs", "2", "--evaluations", "90000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        while not (tmp_path / "calls").exists() and process.poll() is None:
            time.sleep(0.05)
        process.kill()
        assert process.communicate(timeout=60)[0] == b""  # the pipe closes once no worker holds it


def test_a_warm_start_from_an_earlier_front(tmp_path, moea_cli):
    moea_cli("run", "fon", "--pop-size", 10, "--generations", 30, "--seed", 1, "--out", "front.csv")
    designs = np.loadtxt("front.csv", delimiter=",", skiprows=1)[:, 2:]
    np.savetxt("bare.txt", designs)
    for file in ("front.csv", "bare.txt"):
        out = moea_cli("run", "fon", "--pop-size", len(designs), "--generations", 0, "--initial", file)[1]
        assert out == (tmp_path / "front.csv").read_text()
    status, _, err = moea_cli("run", "zdt1", "--initial", "front.csv")
    assert (status, "needs the columns x1 to x30" in err) == (2, True)
    assert moea_cli("run", "pol", "--initial", "front.csv")[0] == 2  # x1 and x2 of a problem with three variables


def test_a_users_problem_is_normalised_unless_a_flag_says_no(moea_cli):
    command = "run", "sim:in_units", "--algorithm", "spea2", "--generations", 5, "--seed", 1
    assert moea_cli(*command)[1] == moea_cli(*command, "--normalize")[1] != moea_cli(*command, "--no-normalize")[1]


def test_the_flags_declare_what_a_problem_and_a_run_can(tmp_path, moea_cli, monkeypatch):
    (tmp_path / "mending.py").write_text("def coarse(X):\n    X[:, 0] = X[:, 0].round(1)\n    return X\n")
    monkeypatch.setenv("FATAL_CALL", "37")
    declared = ["--repair", "mending:coarse", "--categorical", "grade", "--on-error", "rank-last"]
    names = ["--variable-names", "width,grade", "--objective-names", 'mass,"cost, net"']
    status, _, err = moea_cli(*RUN, *declared, *names, "--archive", "--log", "log.csv", "--plot", "front.svg")
    assert (status, "60 evaluations (1 failed)" in err, "raised RuntimeError: no mesh" in err) == (0, True, True)
    front, log = pd.read_csv("front.csv"), pd.read_csv("log.csv")
    assert list(front) == list(log)[:5] == ["mass", "cost, net", "width", "grade", "directions"]
    assert (log.width.round(1) == log.width).all() and (log.grade % 1 == 0).all() and not front.duplicated().any()
    assert "cost, net (minimised)" in (tmp_path / "front.svg").read_text()
    assert moea_cli("run", "sim:part", *names, "--initial", "log.csv", "--pop-size", 4, "--generations", 0)[0] == 0
    assert moea_cli("score", "log.csv", "--skip-failed")[0] == 0
    assert "did you mean 'grade'" in moea_cli(*RUN, *names, "--categorical", "grades")[2]


@pytest.mark.parametrize(("flag", "value"), [("--seconds", 0), ("--patience", 1)])
def test_a_run_says_what_ended_it_early(flag, value, moea_cli):
    assert f"ended by {flag}" in moea_cli("run", "sch", "--pop-size", 10, "--seed", 1, flag, value)[2]
