"""A doubt about a file is settled or refused. Each refusal names a flag, and that flag settles it."""

import json
import shlex

import numpy as np
import pandas as pd
import pytest

import moea

FRONT = "0.1,0.7\n0.4,0.4\n0.9,0.1\n"


def lines(template, count=6):
    return "".join(template.format(k=k, a=(k + 1) / 8, b=1 - k / 8, half=k // 3) + "\n" for k in range(count))


@pytest.fixture
def score(tmp_path, moea_cli, monkeypatch):
    """Returns the scores of each run in a file, or the message that refuses it."""
    monkeypatch.chdir(tmp_path)

    def scored(content, flags=""):
        (tmp_path / "front.csv").write_text(content)
        status, out, errors = moea_cli("score", "front.csv", "--format", "json", *shlex.split(flags))
        return json.loads(out) if status == 0 else errors

    return scored


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("last_column", [[0.7, 0.4, 0.0], [7, 4, 0]], ids=["floats", "integers"])
def test_the_header_that_pandas_writes_above_floats_is_no_point(separator, last_column, score):
    frame = pd.DataFrame({0: [0.1, 0.4, 1.0], 1: last_column})
    with_header, without = (frame.to_csv(index=False, sep=separator, header=header) for header in (True, False))
    assert score(with_header, "--problem zdt1") == score(without, "--problem zdt1")


@pytest.mark.parametrize("content", ["0,1\n0.25,0.5\n1,0\n", "0 1\n0.25 0.5\n1 0\n", "0 1\n1 0\n2 -1\n"])
def test_a_front_that_begins_at_that_point_keeps_it(content, score):
    assert score(content)[0]["points"] == 3


@pytest.mark.parametrize(
    ("content", "flags", "points"),
    [
        ("0,1\n12,-45\n20,-60\n", "--header", [2]),
        ("0 1\n0.25 0.5\n0.5 0.3\n", "--no-header", [3]),
        ("f1,f2,state\n0,0,FAIL\n" + lines("{a},{b},COMPLETE"), "--skip-failed", [6]),
        ("f1,f2,valid\n0,0,0\n" + lines("{a},{b},1"), "--feasible all", [7]),
        ("f1,f2,g1\n" + lines("{a},{b},{a}"), "--feasible nonpositive", [0]),
        ("f1,f2,cv\n" + lines("{a},{b},{a}"), "--feasible nonpositive", [0]),
        ("gen,f1,f2\n" + lines("{half},{a},{b}"), "--runs gen", [3, 3]),
        ("gen,f1,f2\n" + lines("{half},{a},{b}"), "--runs none", [6]),
        (lines("{k},{a},{b}"), "--columns 2,3", [6]),
        ("epoch,loss,size\n" + lines("1{k},{a},{b}"), "--columns loss,size", [6]),
        (FRONT + "\n" + FRONT, "--runs none", [6]),
        ("algorithm,f1,f2\n" + lines("Mine,{a},{b}") + lines("mine,{a},{b}"), "--runs algorithm", [6, 6]),
        ("cost,gain (max)\n" + FRONT, "--maximize none", [3]),
        ("0.5 0.5\n0.9 0.8\n\n" * 3, "--columns 1,2", [2, 2, 2]),
        (lines(" ".join(["{a}"] * 12), 2), "--columns 1,2,3", [2]),
    ],
)
def test_a_doubt_is_refused_and_settled_by_the_flag_that_is_named(content, flags, points, score):
    assert flags.split()[0] in score(content)
    assert [run["points"] for run in score(content, flags)] == points


def test_objectives_in_other_units_or_of_other_names_than_the_references_are_refused(score, tmp_path):
    (tmp_path / "reference.csv").write_text("cost,mass (kg)\n" + FRONT)
    assert "another unit" in score("cost,mass (g)\n" + FRONT, "--reference reference.csv")
    assert "--reference-columns" in score("weight,price\n" + FRONT, "--reference reference.csv")
    assert score("price,weight\n" + FRONT, "--reference reference.csv --reference-columns 1,2")[0]["igd"] == 0


@pytest.mark.parametrize("flags", ["", "--reference reference.csv"])
def test_units_change_no_score_unless_the_user_says_so(flags, score, tmp_path):
    def in_units(factor, more=""):
        (tmp_path / "reference.csv").write_text(f"0,{factor}\n0.3,{factor * 0.3}\n1.0,0.0\n")
        return score(f"0.1,{factor * 0.7}\n0.2,{factor * 0.5}\n0.9,{factor * 0.1}\n", f"{flags} {more}")[0]

    assert in_units(1000) == pytest.approx(in_units(2))
    assert in_units(1000, "--no-normalize")["extent"] == pytest.approx(np.hypot(0.8, 600))


@pytest.mark.parametrize(("problem", "is_scaled"), [("re24", True), ("sch", False)])
def test_a_real_design_is_scored_on_scaled_objectives_and_a_test_problem_in_its_own(problem, is_scaled, score):
    front = moea.problems.get(problem).pareto_front()
    span = np.ptp(front, axis=0) if is_scaled else 1
    (scores,) = score(pd.DataFrame(front[::50]).to_csv(index=False, header=["f1", "f2"]), f"--problem {problem}")
    assert scores["igd"] == pytest.approx(moea.indicators.igd(front[::50] / span, front / span))


def test_the_runs_on_each_problem_of_a_file_get_a_scale_of_their_own(score):
    runs = (lines(f"small,{run},{{a}},{{b}}") + lines(f"large,{run},{{a}}e3,{{b}}e3") for run in (1, 2))
    assert [row["extent"] for row in score("problem,run,f1,f2\n" + "".join(runs))] == pytest.approx([2**0.5] * 4)


def test_a_run_that_is_scaled_by_its_own_range_has_no_extent(score):
    wide, narrow = "1,0.0,4.0\n1,4.0,0.0\n", "2,1.0,2.0\n2,2.0,1.0\n"
    assert [row["extent"] for row in score("run,f1,f2\n" + wide + narrow)] == pytest.approx([2**0.5, 2**0.5 / 4])
    assert score("run,f1,f2\n" + narrow)[0]["extent"] is None
    assert score("run,f1,f2\n" + narrow, "--no-normalize")[0]["extent"] == pytest.approx(2**0.5)


@pytest.mark.parametrize(
    "constraints",
    [
        lambda X: X[:, 0] <= 0.4,
        lambda X: pd.DataFrame({"size": X[:, 0] - 1, "is_safe": X[:, 0] <= 0.4}),
        lambda X: [[x - 1, x <= 0.4] for x in X[:, 0]],
    ],
)
def test_constraints_that_are_truth_values_are_refused(constraints):
    with pytest.raises(moea.InputError, match="truth values"):
        moea.minimize(moea.Problem(lambda X: np.hstack([X, -X]), 0, [1], constraints=constraints), generations=1)
    optimizer = moea.Optimizer(moea.Problem(None, 0, [1]))
    X = optimizer.ask()
    with pytest.raises(moea.InputError, match="truth values"):
        optimizer.tell(np.hstack([X, -X]), constraints(X))
