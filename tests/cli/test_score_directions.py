"""Which way each objective goes, and which is which, when files meet."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import moea
from tests.io.samples import OWN, POINTS, TURNED, F, framework, lines, written

PROBLEMS = """
import numpy as np
import moea

class Known(moea.Problem):
    def pareto_front(self, n_points=1000):
        return np.array([[0, 1], [1, 0.0]])

def trade(X):
    return np.column_stack([X[:, 0], X[:, 0] - X[:, 1]])

gain = moea.Problem(trade, [0, 0], [1, 1], maximize=[False, True])
known = Known(trade, [0, 0], [1, 1], maximize=[False, True])
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    contents = {
        "trades.py": PROBLEMS,
        "plain": lines("{a} {b}"),
        "own": OWN,
        "silent": lines("{a} {b}", TURNED),
        "swapped": "f2,f1\n" + lines("{b},{a}", TURNED),
        "minimised": framework(lines("{x} {a} {b} -1")),
        "negated": framework(lines("{a} {b}"), "Maximize"),
    }
    for name, content in contents.items():
        Path(name).write_text(content)
    yield
    sys.modules.pop("trades", None)


@pytest.fixture
def score(moea_cli):
    def score(command):
        status, out, score.said = moea_cli("score", *command.split(), "--format", "json")
        assert status == 0, score.said
        rows = json.loads(out, parse_constant=pytest.fail)
        return [{name: value for name, value in row.items() if name != "file"} for row in rows]

    return score


def test_the_front_of_a_run_says_its_directions_and_keeps_its_columns(moea_cli, score):
    run = "run", "trades:gain", "--pop-size", 12, "--generations", 3, "--seed", 1
    assert moea_cli(*run, "--out", "front.csv")[0] == 0
    result = moea.minimize(sys.modules["trades"].gain, pop_size=12, generations=3, seed=1)
    values = np.hstack([result.F, result.X])
    frame = pd.read_csv("front.csv", float_precision="round_trip")
    assert Path("front.csv").read_text().startswith("f1,f2,x1,x2,directions\n")
    assert np.array_equal(frame.iloc[:, :4], values) and set(frame.directions) == {"min max"}
    assert {line.split(",")[-2] for line in moea_cli("rank", "front.csv")[1].splitlines()[1:]} == {"0"}
    assert score("front.csv")[0]["non_dominated"] == len(values) > 3
    assert moea_cli(*run, "--initial", "front.csv")[0] == 0
    assert moea_cli("run", "sch", "--generations", 0)[1].startswith("f1,f2,x1\n")


@pytest.mark.parametrize(
    "command",
    [
        "own --reference own",
        "own --reference silent",
        "silent --reference own",
        "swapped --reference own",
        "silent own --reference silent",
        "own --reference own --maximize f2",
        "own --reference negated --reference-maximize none",
        "own --reference minimised --reference-maximize none",
        "plain --reference own --reference-maximize f2",
        "negated --reference plain --maximize none",
    ],
)
def test_directions_reach_the_reference_and_the_other_files(command, score):
    (expected,) = score("plain --reference plain")
    assert all(row == expected for row in score(command))


def test_files_share_directions_only_where_they_share_a_measure(score):
    assert score("own plain") == score("plain") * 2
    assert score("own plain --no-normalize") == score("plain plain --no-normalize")
    assert score("own silent --normalize") == score("plain plain --normalize")


def test_a_problem_says_directions_too(score):
    assert score("own --problem trades:known")[0]["igd"] == score("silent --problem trades:known")[0]["igd"] == 0
    assert score("plain --problem trades:known --maximize none")[0]["igd"] == 0
    assert score("own --problem zdt1 --maximize f2") == score("plain --problem zdt1")


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("own --reference minimised", "--maximize"),
        ("own minimised --normalize", "--maximize"),
        ("own --problem zdt1", "--maximize"),
        ("plain --problem zdt1 --maximize f2", "--maximize"),
        ("own --reference negated", "--reference-maximize"),
        ("own --reference negated --maximize f2", "--reference-maximize"),
    ],
)
def test_directions_that_disagree_are_refused(command, flag, moea_cli):
    status, out, err = moea_cli("score", *command.split())
    assert (status, out, flag in err.splitlines()[-1]) == (2, "", True)


FORMS = {
    "text": lambda F: lines("{a} {b}", F).encode(),
    "npz": lambda F: written(np.savez, F=F),
    "records": lambda F: json.dumps([{"objectives": point} for point in F.tolist()]).encode(),
    "lists in cells": lambda F: ("objectives,id,x1\n" + lines('"[{a}, {b}]",{n},{x}', F)).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_invented_names_are_never_matched(form, score):
    Path("set").write_bytes(FORMS[form](F[:, ::-1] * [30, 1]))
    Path("reference").write_bytes(FORMS[form](F * [1, 30]))
    Path("named").write_text("f1,f2\n" + lines("{a},{b}", F * [1, 30]))
    turned = "f2,f1" if form == "lists in cells" else "2,1"
    assert score(f"set --columns {turned} --reference reference")[0]["igd"] == 0
    assert score(f"set --columns {turned} --reference named")[0]["igd"] == 0
    assert score(f"named --reference set --reference-columns {turned}")[0]["igd"] == 0


@pytest.mark.parametrize("cell", ["inf", "-inf", "Infinity", "1e999", "nan", ""])
def test_a_row_without_a_finite_value_is_named_or_skipped(cell, score, moea_cli):
    Path("set").write_text(f"f1,f2\n\n2,{cell}\n" + lines("{a},{b}"))
    for command in "set --reference plain", "plain --reference set":
        status, _, err = moea_cli("score", *command.split())
        assert (status, "set: line 3" in err, "--skip-failed" in err) == (2, True, True)
        assert score("plain --reference plain") == score(f"{command} --skip-failed")
        assert "1 of 6 rows, the first at line 3" in score.said
    assert moea.read_fronts("plain", skip_failed=True)[0].tolist() == POINTS


@pytest.mark.parametrize("row", ["1.797e308 1.797e308", "-1.797e308 1.797e308", "1e200 -1e200"])
@pytest.mark.parametrize("flags", ["", "--problem zdt1", "--reference plain --normalize"])
def test_json_is_valid_when_a_score_overflows(row, flags, score):
    Path("set").write_text(lines("{a} {b}") + row)
    (scores,) = score(f"set {flags} --no-normalize")
    assert (scores["points"], scores["extent"]) == (6, None)
    assert "line 6" in score.said


@pytest.mark.parametrize("command", ["set --normalize", "plain --reference set", "set --reference small --normalize"])
def test_a_scale_that_overflows_is_refused_with_the_line(command, moea_cli):
    Path("set").write_text("0 0\n1.797e308 -1.797e308\n-1.797e308 1.797e308\n")
    Path("small").write_text("0 0.1\n0.1 0\n")
    status, _, err = moea_cli("score", *command.split())
    assert (status, "set: line 2" in err) == (2, True)
