"""Stored runs after an upgrade or an edit."""

import importlib
import json
import shutil
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

import moea
from moea.execution import Store, _job

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RELEASED = Path(__file__).parents[1] / "released"
STUDY = tomllib.loads((RELEASED / "study.toml").read_text())
MODULE = "import moea\nW = {}\ndef f(X):\n    return X * W\nproblem = moea.Problem(f, [0, 0], [1, 1])\n"


def counts(tmp_path):
    manifest = json.loads((tmp_path / "out/manifest.json").read_text())
    return manifest["runs_computed"], manifest["runs_by_other_code"]


def test_after_an_upgrade_runs_are_reused_on_request_and_the_tables_say_so(compare, tmp_path, monkeypatch, capfd):
    before = compare(["zdt1"], ["nsga2"], generations=2)
    monkeypatch.setattr(_job, "numeric_digest", lambda: "upgraded")
    after = compare(["zdt1"], ["nsga2", "spea2"], generations=2, reuse=True)
    assert counts(tmp_path) == (2, 2)
    assert after.results[:2].equals(before.results) and after.runs.cpu_seconds[:2].equals(before.runs.cpu_seconds)
    assert "2 of 4 runs, of nsga2, were made by other code" in after.table().caption
    assert compare(["zdt1"], ["nsga2", "spea2"], generations=2).remarks == []
    assert counts(tmp_path) == (2, 0)
    assert "it has 2 more that other code made, which compare --reuse accepts" in capfd.readouterr().err
    compare(["zdt1"], ["nsga2", "spea2"], generations=2, force=True)
    assert counts(tmp_path) == (4, 0)


def test_a_comment_in_the_users_module_is_other_code_but_other_data_is_another_problem(compare, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    found = []
    for text in (MODULE.format(1), "# a comment\n" + MODULE.format(1), MODULE.format(2)):
        (tmp_path / "edited.py").write_text(text)
        sys.modules.pop("edited", None)
        compare([importlib.import_module("edited").problem], ["nsga2"], generations=1, reuse=True)
        found.append(counts(tmp_path))
    assert found == [(2, 0), (0, 2), (2, 0)]


def in_the_released_store(compare, tmp_path, **changes):
    (tmp_path / "out").mkdir()
    shutil.copy(RELEASED / "format-1.sqlite", tmp_path / "out/runs.sqlite")
    return compare(**STUDY | changes, reuse=True)


def test_the_runs_of_a_released_store_are_reused(compare, tmp_path):
    comparison = in_the_released_store(compare, tmp_path)
    assert counts(tmp_path) == (0, 12)
    pd.testing.assert_frame_equal(comparison.results, pd.read_csv(RELEASED / "results.csv"), rtol=1e-9)
    assert comparison.runs.wall_seconds.isna().all()
    with Store(tmp_path / "out/runs.sqlite") as store:
        assert len(store.labels()) == 12


class Namesake(moea.algorithms.NSGA2):
    name = "nsga2"


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 8},
        {"pop_size": 14, "generations": 5},  # as many evaluations
        {"generations": 7},
        {"algorithms": {"nsga2": {"name": "nsga2", "variation": "clipped-sbx"}, "tree": "st-nsga2"}},
        {"algorithms": {"nsga2": Namesake}},
        {"problems": {"zdt1": {"name": "zdt1", "shift": 0.5}, "dtlz2": {"name": "dtlz2", "n_var": 13}}},
        {"problems": {"zdt1": {"name": "zdt1", "normalized": False}}},
    ],
    ids=str,
)
def test_a_released_run_of_another_configuration_is_not_taken_for_its_label(change, compare, tmp_path):
    in_the_released_store(compare, tmp_path, **{"algorithms": ["nsga2"], "runs": 1} | change)
    assert counts(tmp_path)[1] == 0
