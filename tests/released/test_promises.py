"""The flags, study files and stores from 0.1.0 (e7047dc) keep working. Never edit what it recorded."""

import contextlib
import json
import shutil
import sqlite3

import pandas as pd
import pytest

from tests.released import recording

RELEASE = json.loads((recording.HERE / "release.json").read_text())


@pytest.mark.parametrize("release", ["release.json", "v0_2_0/release.json"])
def test_no_flag_or_name_is_lost(release):
    released, flags, names = json.loads((recording.HERE / release).read_text()), recording.flags(), recording.names()
    for command, parameters in released["flags"].items():
        assert {flag for flag in parameters if flag.startswith("--")} <= set(flags[command])
    for package, listed in released["names"].items():
        assert set(listed) <= set(names[package])


@pytest.mark.parametrize("algorithm", RELEASE["options"])
def test_options_keep_their_defaults(algorithm):
    assert RELEASE["options"][algorithm].items() <= recording.options(algorithm).items()


def stored_runs(path):
    with contextlib.closing(sqlite3.connect(path)) as database:
        return set(database.execute("SELECT key, label, result FROM runs"))


def test_a_released_study_runs_in_its_released_store_and_gives_the_same_scores(tmp_path, moea_cli):
    store = shutil.copy(recording.HERE / "format-1.sqlite", tmp_path / "runs.sqlite")
    released = stored_runs(store)
    assert moea_cli("compare", recording.HERE / "study.toml", "--out", tmp_path, "--jobs", 1, "--reuse")[0] == 0
    assert len(released) == 12
    assert released <= stored_runs(store)
    expected = pd.read_csv(recording.HERE / "results.csv")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "results.csv")[expected.columns], expected, rtol=1e-9)
