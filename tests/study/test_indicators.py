"""Indicators with options, and a user's own: in a study, in a paper file and in `moea score`."""

import functools
import io
import sys
from pathlib import Path

import moocore
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import moea
from moea.core import InputError
from moea.indicators import INDICATORS
from moea.study import read_study

MINE = """
import numpy as np
from scipy.spatial.distance import cdist

def covered(F, reference, radius=0.1):
    return float((cdist(reference, F).min(axis=1) <= radius).mean())

covered.higher_is_better = True

def lowest(F, objective):
    return F[:, objective].min() - 10
"""
ENTRIES = [
    '{ name = "own_indicators:covered", radius = 2.5 }',
    '{ name = "own_indicators:lowest", objective = 1, label = "=<b>low</b> $_/.." }',
    '{ name = "igd", reference = "front.csv", root_sum_square = true }',
    '{ name = "hypervolume", reference_point = [2, 9], share = true, factor = 100 }',
]
LABELS = ["covered", "=<b>low</b> $_/..", "igd", "hypervolume"]
KEYS = 'runs = 3\npop_size = 12\ngenerations = 20\nproblems = ["zdt1"]\nalgorithms = ["nsga2"]\n'
KEYS += f"indicators = [{', '.join(ENTRIES)}]\n"
FRONT = np.array([[0, 1], [0.25, 0.5], [1, 0]])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("own_indicators.py").write_text(MINE)
    np.savetxt("front.csv", FRONT, delimiter=",")
    yield tmp_path
    sys.modules.pop("own_indicators", None)


def by_definition(F):
    covered = (cdist(moea.problems.get("zdt1").pareto_front(1000), F).min(axis=1) <= 2.5).mean()
    igd = np.sqrt((cdist(FRONT, F).min(axis=1) ** 2).sum()) / 3
    return [covered, F[:, 1].min() - 10, igd, 100 * moocore.hypervolume(F, ref=[2, 9]) / 18]


def test_a_study_a_paper_file_and_the_command_give_the_scores_of_the_definitions(folder, moea_cli):
    Path("study.toml").write_text(KEYS)
    status, shown, errors = moea_cli("compare", "study.toml", "--out", "study", "--jobs", 1)
    assert status == 0, errors
    assert "covered; higher is better" in shown and "<b>low" not in Path("study/index.html").read_text()
    solutions = pd.read_csv("study/problems/zdt1-solutions.csv")
    expected = np.array([by_definition(run[["f1", "f2"]].to_numpy()) for _, run in solutions.groupby("run")])
    assert pd.read_csv("study/results.csv").value.tolist() == pytest.approx(expected.ravel(), rel=1e-9)

    flags = [part for entry in ENTRIES for part in ("--indicator", entry)]
    arguments = "study/problems/zdt1-solutions.csv", "--problem", "zdt1", "--format", "csv"
    status, shown, errors = moea_cli("score", *arguments, *flags)
    assert status == 0, errors
    assert pd.read_csv(io.StringIO(shown)).iloc[:, 4:8].to_numpy() == pytest.approx(expected, rel=1e-9)

    printed = dict(zip(LABELS, expected.mean(axis=0) * [0.1, 1, 1, 1], strict=True))
    Path("table.csv").write_text(
        "problem,algorithm,indicator,mean\n" + "".join(f"zdt1,nsga2,{k},{v:.6f}\n" for k, v in printed.items())
    )
    Path("paper.toml").write_text(f'{KEYS}published = "table.csv"\nmost_runs = 10\n')
    status, _, errors = moea_cli("replicate", "paper.toml", "--allow-code", "--out", "paper", "--jobs", 1)
    assert status == 0, errors
    cells = pd.read_csv("paper/cells.csv")
    assert cells.measured.tolist() == pytest.approx(expected.mean(axis=0), rel=1e-9)
    assert cells.verdict[0] == "better"
    assert cells.flag.isna().all()  # a user's indicator may well be negative
    assert "<b>low" not in Path("paper/paper/index.html").read_text()


def spread(F, power=1.0):
    return float(np.ptp(F, axis=0).sum() ** power)


def test_a_function_is_an_indicator_and_says_in_which_direction(compare):
    wide = {"name": spread, "label": "wide", "power": 2, "higher_is_better": True}
    by_partial = functools.partial(moea.indicators.hypervolume, reference_point=[2, 9])
    comparison = compare(["zdt1"], ["nsga2"], generations=3, indicators=[spread, wide, by_partial])
    assert comparison.higher_is_better == {"spread": False, "wide": True, "hypervolume": True}
    scores = comparison.results.pivot(index="run", columns="indicator", values="value")
    assert scores.wide.tolist() == pytest.approx((scores.spread**2).tolist())
    assert "with power = 2" in comparison.table("wide").caption


def test_each_problem_may_have_indicators_of_its_own(compare):
    problems = ["zdt1", {"name": "dtlz2", "indicators": [{"name": "igd", "divisions": 4}, "spacing"]}]
    comparison = compare(problems, ["nsga2", "spea2"], generations=3, indicators=["delta", "igd"], report=True)
    scored = comparison.results.groupby("indicator").problem.agg(set).to_dict()
    assert scored == {"delta": {"zdt1"}, "igd": {"zdt1", "dtlz2"}, "spacing": {"dtlz2"}}
    assert "On dtlz2, igd is measured against 15 points" in comparison.table("igd").caption


def test_one_label_cannot_have_two_directions(compare):
    problems = ["zdt1", {"name": "zdt2", "indicators": [{"name": "extent", "label": "igd"}]}]
    with pytest.raises(InputError, match="higher is better for one indicator called 'igd'"):
        compare(problems, ["nsga2"])


def test_a_reference_is_in_the_problems_own_signs(compare):
    def two_goals(X):
        return np.column_stack([X[:, 0], X[:, 0] - X[:, 1]])

    problem = moea.Problem(two_goals, [0, 0], [1, 1], maximize=[False, True])
    front = np.column_stack([np.linspace(0, 1, 50)] * 2)
    entries = [{"name": "gamma", "reference": front}, {"name": "hypervolume", "reference_point": [1, 0]}]
    comparison = compare({"p": problem}, ["nsga2"], runs=1, generations=30, indicators=entries)
    F = comparison.by_problem["p"].histories["nsga2"][0].F
    expected = [cdist(F, front).min(axis=1).mean(), moocore.hypervolume(F, ref=[1, 0], maximise=[False, True])]
    assert comparison.results.value.tolist() == pytest.approx(expected) and expected[1] > 0


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"name": spread, "powr": 2}, "did you mean 'power'"),
        ({"name": "spacing", "reference_point": 2}, "takes no reference_point"),
        ({"name": "igd", "higher_is_better": True}, "cannot be changed for igd"),
        ({"name": "igd", "root_sum_square": "yes"}, "indicator igd: root_sum_square must be"),
        ({"name": "igd", "reference": [[1, 2, 3]]}, "has 3 objectives, and the problem 2"),
        (lambda F, k: 0, "needs a value for 'k'"),
        (lambda F: F, "must return one number"),
        (lambda F: 1 / 0, "on zdt1, run 1 of nsga2: .* raised ZeroDivisionError"),
        (3, "neither an indicator's name nor a function"),
    ],
)
def test_a_faulty_indicator_is_refused_with_its_cause(entry, message, compare):
    with pytest.raises(InputError, match=message):
        compare(["zdt1"], ["nsga2"], generations=1, indicators=[entry])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--indicator", "igd"], "needs --problem or --reference"),
        (["--indicator", "spacing", "--indicator", "spacing"], "another column is called spacing"),
        (["--indicator", "{ name = igd }"], "not a table of TOML"),
        (["--indicator", '{ name = "igd", points = 9 }', "--reference", "front.csv"], "go with --problem"),
    ],
)
def test_the_command_refuses_an_indicator_that_it_cannot_apply(arguments, message, folder, moea_cli):
    status, _, errors = moea_cli("score", "front.csv", *arguments)
    assert status == 2 and message in errors


@pytest.mark.parametrize("name", INDICATORS)
def test_every_built_in_indicator_works_without_options(name, folder, moea_cli):
    Path("study.toml").write_text(f'problems = ["zdt1"]\nalgorithms = ["nsga2"]\nindicators = ["{name}"]')
    (scorer,) = read_study(Path("study.toml"), print).setups[0].scorers
    shown = moea_cli("score", "front.csv", "--problem", "zdt1", "--format", "csv")[1]
    assert pd.read_csv(io.StringIO(shown))[name][0] == pytest.approx(scorer(FRONT))
