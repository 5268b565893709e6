"""Studies on real workers: from a script, the command line and a cluster; stopped, and failing."""

import functools
import json
import os
import signal
import subprocess
import sys
import time

import pytest

import moea
from moea.compiler import announce_compiling
from moea.core import RunError
from moea.execution import Job, Runner, Store
from tests.execution.test_cluster import start_cluster

MODULE = """
import os, pathlib, time
import numpy as np
import moea

def slow(X):
    if len(X) > 1 and (log := os.environ.get("CALL_LOG")):
        with open(log, "a") as file:
            file.write(f"{os.getpid()}\\n")
        time.sleep(0.03)
    return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])

@moea.algorithms.external
def guess(problem, pop_size, evaluations, seed):
    X = np.random.rand(evaluations, 2)
    problem.evaluate(X)
    return X[:pop_size]

def raises(F, keep):
    return 1 / 0

def dies(F, keep):
    os._exit(3)

problem = moea.Problem(slow, [0, 0], [1, 1])
"""
STUDY = {"runs": 6, "pop_size": 8, "evaluations": 40, "indicators": ["igd"], "problems": ["running:problem"]}
STUDY["algorithms"] = ["nsga2", "ramped-nsga2", "running:guess"]
pytestmark = pytest.mark.filterwarnings("ignore:.*global random state")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "running.py").write_text(MODULE)
    (folder / "study.toml").write_text("\n".join(f"{key} = {json.dumps(value)}" for key, value in STUDY.items()))
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield folder


def compare(out, **changes):
    """The runs that were made and that were found in the store, and the results."""
    moea.compare(**STUDY | changes, out=out, report=False)
    manifest = json.loads((out / "manifest.json").read_text())
    return manifest["runs_computed"], manifest["runs_reused"], (out / "results.csv").read_text()


@pytest.fixture(scope="module")
def expected(folder):
    """From a script without a guard, on one worker."""
    (folder / "script.py").write_text(f"import moea\nmoea.compare(**{STUDY}, out='script', jobs=1, report=False)")
    subprocess.run([sys.executable, "script.py"], cwd=folder, check=True)
    return (folder / "script/results.csv").read_text()


def test_a_cluster_gives_the_same_results(folder, expected):
    with start_cluster(1) as cluster:
        assert compare(folder / "cluster", scheduler=cluster.scheduler_address) == (18, 0, expected)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_command_resumes(how, folder, tmp_path, expected):
    log = tmp_path / "log"
    process = subprocess.Popen(
        [sys.executable, "-m", "moea", "compare", "study.toml", "--out", tmp_path, "--jobs", "2"],
        cwd=folder,
        env=os.environ | {"CALL_LOG": str(log)},
        preexec_fn=functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
        stderr=subprocess.PIPE,
        text=True,
    )
    while not log.exists() or len(log.read_text().split()) < 25:
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(how)
    _, err = process.communicate(timeout=60)  # returns only once the workers, which share the pipe, have gone too
    assert how == signal.SIGKILL or (process.returncode, "Traceback" in err) == (130, False)
    computed, reused, results = compare(tmp_path, jobs=1)
    assert (computed > 0, reused > 0, results) == (True, True, expected)


def test_failures_are_named_and_the_other_runs_kept(folder, tmp_path, capfd, expected):
    with pytest.raises(RunError, match="2 of 3 runs failed"):
        compare(tmp_path, runs=1, algorithms=["running:dies", "ramped-nsga2", "running:raises"], jobs=1)
    err = capfd.readouterr().err
    assert "running:raises on running:problem, run 1: ZeroDivisionError" in err
    assert "running:dies on running:problem, run 1: its worker" in err
    assert compare(tmp_path, jobs=1) == (17, 1, expected)  # another order and added runs change nothing


def test_workers_that_compile_are_announced_once_and_the_compiler_is_not_timed(tmp_path, monkeypatch, capfd):
    (tmp_path / "fresh.py").write_text("from moea.compiler import kernel\n@kernel\ndef one():\n    return 1\n")
    monkeypatch.syspath_prepend(tmp_path)
    announce_compiling.cache_clear()

    def compiles(number):
        import fresh

        start = time.process_time()
        return {"one": fresh.one(), "seconds": time.process_time() - start}

    jobs = [Job("compiles", compiles, {"number": number}) for number in range(2)]
    with Store(tmp_path / "runs.sqlite") as store:
        runner = Runner(store, 2)
        runner.run("cold", jobs)
        assert min(runner.details(job).cpu_seconds / runner.record(job)["seconds"] for job in jobs) < 1
    assert capfd.readouterr().err.count("compiling kernels") == 1
