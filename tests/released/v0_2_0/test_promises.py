"""The stores and checkpoints from 0.2.0 (88d6b0f) keep working. Never edit what it recorded."""

import json
import shutil

import pandas as pd
import pytest

import moea
from tests.released import recording as earlier
from tests.released.test_promises import stored_runs
from tests.released.v0_2_0 import recording

RELEASE = json.loads((recording.HERE / "release.json").read_text())


@pytest.mark.parametrize("algorithm", RELEASE["options"])
def test_options_keep_their_defaults_on_a_synthetic_problem(algorithm):
    assert RELEASE["options"][algorithm].items() <= vars(moea.Optimizer("zdt1", algorithm).algorithm).items()


@pytest.mark.parametrize("flags", [[], ["--reuse"]])
def test_a_released_study_runs_in_its_released_store_whose_runs_give_the_same_scores(flags, tmp_path, moea_cli):
    store = shutil.copy(recording.HERE / "with-details.sqlite", tmp_path / "runs.sqlite")
    released = stored_runs(store)
    assert moea_cli("compare", recording.HERE / "study.toml", "--out", tmp_path, "--jobs", 1, *flags)[0] == 0
    assert len(released) == 16
    assert released <= stored_runs(store)
    expected = pd.read_csv(recording.HERE / "results.csv")
    expected = expected if flags else expected.drop(columns="value")  # new runs have other children
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "results.csv")[expected.columns], expected, rtol=1e-9)
    assert set(RELEASE["columns"]["runs.csv"]) <= set(pd.read_csv(tmp_path / "runs.csv").columns)
    if flags:
        assert json.loads((tmp_path / "manifest.json").read_text())["runs_reused"] == 16


def test_the_released_store_gives_up_its_runs_with_their_details(tmp_path, moea_cli):
    assert moea_cli("export", recording.HERE / "with-details.sqlite", "--out", tmp_path)[0] == 0
    runs = json.loads((tmp_path / "index.json").read_text())
    assert len(runs) == 16
    assert all(run["settings"]["pop_size"] in (8, 12) and run["cpu_seconds"] > 0 for run in runs)


@pytest.mark.filterwarnings("ignore:.*has a schedule")
@pytest.mark.parametrize("name", RELEASE["checkpoints"])
def test_a_released_checkpoint_holds_the_result_at_which_it_was_stopped(name, tmp_path):
    expected = RELEASE["checkpoints"][name]
    run = recording.interrupted_runs()[name] | {"generations": None, "evaluations": int(expected.split()[1])}
    checkpoint = shutil.copy(recording.HERE / "checkpoints" / name, tmp_path)
    assert earlier.digest_of(moea.minimize(**run, checkpoint=checkpoint)) == expected


@pytest.mark.parametrize(
    ("file", "name", "next_generation"),
    [*((name, name, [4]) for name in RELEASE["checkpoints"]), ("unstarted", "spea2", [0]), ("finished", "spea2", [])],
)
def test_a_released_checkpoint_goes_on_to_the_end(file, name, next_generation, tmp_path):
    run, seen = recording.interrupted_runs()[name], []
    checkpoint = shutil.copy(recording.HERE / "checkpoints" / file, tmp_path)
    resumed = moea.minimize(**run | {"seed": None}, checkpoint=checkpoint, callback=seen.append)
    assert [result.generation for result in seen[:1]] == next_generation
    assert 80 < resumed.evaluations <= 90
    assert earlier.digest_of(moea.minimize(**run, checkpoint=checkpoint)) == earlier.digest_of(resumed)
