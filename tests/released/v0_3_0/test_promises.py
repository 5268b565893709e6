"""The files that 0.3.0 (e2616db) stored keep opening. Never edit what it recorded."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

import moea
from tests.released.recording import digest_of
from tests.released.test_promises import stored_runs
from tests.released.v0_3_0 import recording

HERE = recording.HERE
RELEASE = json.loads((HERE / "release.json").read_text())
pytestmark = pytest.mark.filterwarnings("ignore:an evaluation raised")


def counted(problem, monkeypatch):
    """Returns a list that gains the number of points in each call of the problem."""
    calls, evaluate = [], type(problem).objectives_and_constraints

    def counting(self, X):
        calls.append(len(X))
        return evaluate(self, X)

    monkeypatch.setattr(type(problem), "objectives_and_constraints", counting)
    return calls


LOGS = ["real-design", "own-problem", "simulator", "choices"]


@pytest.mark.filterwarnings("ignore:.*has a schedule")
@pytest.mark.parametrize("name", RELEASE["results"])
def test_a_released_checkpoint_holds_the_result_at_which_it_was_stopped(name, tmp_path):
    expected = RELEASE["results"][name]
    run = recording.interrupted_runs()[name] | {"generations": None, "evaluations": int(expected.split()[1])}
    assert digest_of(moea.minimize(**run, checkpoint=shutil.copy(HERE / "checkpoints" / name, tmp_path))) == expected


@pytest.mark.parametrize(
    ("file", "name"), [*((name, name) for name in RELEASE["results"]), ("within-a-generation", "simulator")]
)
def test_a_released_checkpoint_goes_on_to_the_end(file, name, tmp_path):
    run, seen = recording.interrupted_runs()[name], []
    checkpoint = shutil.copy(HERE / "checkpoints" / file, tmp_path)
    resumed = moea.minimize(**run | {"seed": None}, checkpoint=checkpoint, callback=seen.append)
    assert seen[0].generation == recording.STOPPED_AT + 1
    assert 80 < resumed.evaluations <= 90
    assert digest_of(moea.minimize(**run, checkpoint=checkpoint)) == digest_of(resumed)


@pytest.mark.filterwarnings("error:at evaluation")
@pytest.mark.parametrize("name", LOGS)
def test_a_released_log_leads_to_the_result_at_which_it_was_stopped_and_keeps_its_rows(name, tmp_path):
    run, results = recording.interrupted_runs()[name], []
    log = shutil.copy(HERE / "logs" / f"{name}.csv", tmp_path)
    released = pd.read_csv(log, dtype=str)
    for _ in range(2):
        seen = []
        results.append(moea.minimize(**run, log=log, callback=seen.append))
        if name != "simulator":  # its batches lack their copies, and so have other sizes now
            assert digest_of(seen[recording.STOPPED_AT]) == RELEASE["results"][name]
        now = pd.read_csv(log, dtype=str)
        assert now.evaluation.astype(int).tolist() == list(range(1, results[-1].evaluations + 1))
        pd.testing.assert_frame_equal(now[released.columns][: len(released)], released)
    assert digest_of(results[0]) == digest_of(results[1])


def test_a_released_log_does_not_steer_a_run_with_another_first_population(tmp_path):
    run = recording.interrupted_runs()["own-problem"] | {"pop_size": 14}
    with pytest.warns(UserWarning, match="at evaluation 11 this run comes to another point"):
        resumed = moea.minimize(**run, log=shutil.copy(HERE / "logs" / "own-problem.csv", tmp_path))
    run["algorithm"] = moea.algorithms.get("spea2", normalize=False)
    assert digest_of(resumed) == digest_of(moea.minimize(**run))


@pytest.mark.parametrize(("folder", "file"), [("checkpoints", "within-a-generation"), ("logs", "simulator.csv")])
def test_the_evaluations_in_a_released_file_are_not_paid_for_again(folder, file, tmp_path, monkeypatch):
    run = recording.interrupted_runs()["simulator"]
    stored = 45 if folder == "checkpoints" else len(pd.read_csv(HERE / folder / file))
    calls = counted(run["problem"], monkeypatch)
    resumed = moea.minimize(**run, **{folder.removesuffix("s"): shutil.copy(HERE / folder / file, tmp_path)})
    assert 0 <= sum(calls) - (resumed.evaluations - stored) <= 3


@pytest.mark.parametrize("file", ["front.csv", "named-front.csv"])
def test_a_released_front_keeps_its_maximised_objective(file, moea_cli):
    F = pd.read_csv(HERE / file).to_numpy()[:, :2].astype(float)
    assert (np.diff(F[:, 1]) >= 0).all()  # so with both minimised, one point would dominate the rest
    status, out, _ = moea_cli("score", HERE / file, "--format", "json")
    assert (status, json.loads(out)[0]["non_dominated"]) == (0, len(F))


def test_a_released_store_gives_its_runs_to_its_study(tmp_path, moea_cli):
    out = tmp_path / "out"
    out.mkdir()
    store = shutil.copy(HERE / "store.sqlite", out / "runs.sqlite")
    released = stored_runs(store)
    # The changelog's settings for the defaults of 0.3.0.
    study = (
        (HERE / "study.toml").read_text().replace('"spea2"', '{ name = "spea2", normalize = false, label = "spea2" }')
    )
    (tmp_path / "study.toml").write_text(f"normalize = false\n{study}")
    assert moea_cli("compare", tmp_path / "study.toml", "--out", out, "--allow-code", "--jobs", 1, "--reuse")[0] == 0
    assert released <= stored_runs(store)
    assert json.loads((out / "manifest.json").read_text())["runs_reused"] == len(released) == 18
    pd.testing.assert_frame_equal(pd.read_csv(out / "results.csv"), pd.read_csv(HERE / "results.csv"), rtol=1e-9)


def test_a_released_store_exports_every_run(tmp_path, moea_cli):
    assert moea_cli("export", HERE / "store.sqlite", "--out", tmp_path)[0] == 0
    assert len(json.loads((tmp_path / "index.json").read_text())) == 18


def test_a_released_paper_file_gives_the_same_numbers_within_their_scatter(tmp_path, moea_cli):
    assert moea_cli("replicate", HERE / "paper.toml", "--out", tmp_path, "--jobs", 1)[0] == 0
    columns = ["protocol", "problem", "algorithm", "metric", "published", "runs"]
    now, released = (pd.read_csv(folder / "cells.csv") for folder in (tmp_path, HERE))
    pd.testing.assert_frame_equal(now[columns], released[columns], rtol=1e-9)
    standard_error = np.hypot(now["std"], released["std"]) / np.sqrt(now.runs)
    assert ((now.measured - released.measured).abs() < 4 * standard_error).all()
    assert (now.verdict[released.verdict == "worse"] == "worse").all()
