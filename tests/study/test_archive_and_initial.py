"""A study's runs are those of `minimize`, with an archive or from known designs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

import moea
from examples.climbers import weighted_climbs
from moea.algorithms import NSGA2
from moea.study import Source, build_study, read_study
from tests.optimizer.test_declared_problems import named

STUDY = """
runs = 2
pop_size = 8
generations = 6
indicators = ["igd"]
problems = [{ name = "sch", initial = "known.csv" }, "fon"]
algorithms = [
    "nsga2",
    { name = "nsga2", archive = true },
    { name = "moead", initial = [], directions = [[1, 0], [1, 3]] },
]
"""


def test_a_study_file_takes_them_by_entry(tmp_path, moea_cli):
    (tmp_path / "known.csv").write_text("x1\n" + "\n".join(map(str, np.linspace(0, 2, 30))))
    (tmp_path / "study.toml").write_text(STUDY)
    assert list(read_study(tmp_path / "study.toml", print).algorithms) == [
        "nsga2",
        "nsga2(archive=True)",
        "moead(directions=2 rows)",
    ]
    status, out, err = moea_cli("compare", tmp_path / "study.toml", "--out", tmp_path / "out", "--jobs", 1)
    assert (status, "nsga2(archive=True) is scored on up to" in out + err) == (0, True)
    runs = pd.read_csv(tmp_path / "out/runs.csv").query("problem == 'sch' and run == 1")
    assert (runs.evaluations.tolist(), runs.points.tolist()[:2]) == ([78, 78, 56], [8, 30])


@pytest.mark.filterwarnings("ignore:.*more than the population", "ignore:.*raised", "ignore:.*global random")
def test_names_and_failures_reach_the_report(tmp_path):
    def fragile(X):
        assert (X[:, 1] != 2).all()
        return X[:, :1] * [1, 1] + X[:, 1:]

    problem = named(variables=("run", "ribs")).redeclared(on_error="rank-last")
    problem._function = fragile
    sizes = {"runs": 2, "pop_size": 8, "evaluations": 80, "indicators": ["igd"], "jobs": 1}
    comparison = moea.compare({"plate": problem}, ["nsga2", weighted_climbs], archive=True, out=tmp_path, **sizes)
    assert (comparison.runs.failures > 0).all() and (comparison.runs.points > 8).all()
    assert any("raised an error, and were ranked last" in remark for remark in comparison.remarks)
    solutions = tmp_path / "problems/plate-solutions.csv"
    assert list(pd.read_csv(solutions))[:7] == ["mass", "stiffness", "run", "ribs", "directions", "algorithm", "run_"]
    with pytest.warns(UserWarning, match="these are maximised: stiffness"):
        assert list(map(len, moea.read_fronts(solutions))) == comparison.runs.points.tolist()
    for figure in (comparison.fronts(), comparison.attainment("plate")):
        assert figure.draw(figure.data).axes[0].get_ylabel() == "stiffness (maximised)"


@dataclass(frozen=True, kw_only=True)
class Archiving(NSGA2):
    archive: int = 10


def test_the_key_is_the_studys_and_an_option_of_that_name_is_set_on_an_object(tmp_path):
    keys = {"problems": ["sch"], "algorithms": [{"name": Archiving(archive=50), "archive": True}]}
    (setup,) = build_study("s", keys, Source(tmp_path, print)).setups
    assert (setup.algorithm.archive, setup.setting.archive) == (50, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"initial": [[0, 0]]}, "on sch: initial must have a row per point and 1 columns"),
        ({"initial": [[0]], "algorithms": [weighted_climbs]}, "has a loop of its own, and cannot be given initial"),
        ({"initial": "missing.csv"}, "missing.csv"),
        ({"archive": 5}, "archive must be true or false"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(moea.InputError, match=message):
        moea.compare(**{"problems": ["sch"], "algorithms": ["nsga2"]} | arguments)
