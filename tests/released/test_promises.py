"""Programs, seeds, study files and stores from 0.1.0 (e7047dc) keep working. Never edit what it recorded."""

import contextlib
import json
import shutil
import sqlite3

import pandas as pd
import pytest

from tests.released import recording

RELEASE = json.loads((recording.HERE / "release.json").read_text())


@pytest.mark.parametrize("name", RELEASE["interface"])
def test_a_released_name_takes_the_released_calls(name):
    check_calls(RELEASE["interface"][name], recording.interface()[name])


def check_calls(then, now):
    assert set(then["members"]) <= set(now["members"])
    positional_then = [parameter for parameter, positional, _ in then["parameters"] if positional]
    positional_now = [parameter for parameter, positional, _ in now["parameters"] if positional]
    assert positional_now[: len(positional_then)] == positional_then
    assert {parameter for parameter, *_ in then["parameters"]} <= {parameter for parameter, *_ in now["parameters"]}
    required_then = {parameter for parameter, _, required in then["parameters"] if required}
    assert {parameter for parameter, _, required in now["parameters"] if required} <= required_then


@pytest.mark.parametrize("part", ["flags", "names"])
def test_no_flag_or_name_is_lost(part):
    now = getattr(recording, part)()
    for owner, released in RELEASE[part].items():
        assert set(released) <= set(now[owner])


@pytest.mark.parametrize("algorithm", RELEASE["options"])
def test_options_keep_their_defaults(algorithm):
    assert RELEASE["options"][algorithm].items() <= recording.options(algorithm).items()


@pytest.mark.parametrize(("problem", "algorithm", "options", "digest"), RELEASE["runs"])
def test_a_seed_gives_the_released_run(problem, algorithm, options, digest):
    assert recording.digest(problem, algorithm, options) == digest


def stored_runs(path):
    with contextlib.closing(sqlite3.connect(path)) as database:
        return set(database.execute("SELECT key, label, result FROM runs"))


def test_a_released_study_runs_in_its_released_store_and_gives_the_same_scores(tmp_path, moea_cli):
    store = shutil.copy(recording.HERE / "format-1.sqlite", tmp_path / "runs.sqlite")
    released = stored_runs(store)
    assert moea_cli("compare", recording.HERE / "study.toml", "--out", tmp_path, "--jobs", 1)[0] == 0
    assert len(released) == 12
    assert released <= stored_runs(store)
    expected = pd.read_csv(recording.HERE / "results.csv")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "results.csv")[expected.columns], expected, rtol=1e-9)
