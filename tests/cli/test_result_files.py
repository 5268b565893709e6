import csv
import io
import json
import sys
from pathlib import Path

import numpy as np
import pytest


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "designs.csv").write_text("name,cost,gain\n=1+1,0,1\nB,1,3\nC,2,2\n-D,4,4\n")


def test_rank(moea_cli):
    table = rows(moea_cli("rank", "designs.csv", "--maximize", "gain")[1])
    assert [row["name"] for row in table] == ["'=1+1", "B", "C", "'-D"]
    assert [(row["rank"], row["crowding"]) for row in table] == [("0", "inf"), ("0", "2.0"), ("1", "inf"), ("0", "inf")]
    assert [row["rank"] for row in rows(moea_cli("rank", "designs.csv")[1])] == ["0", "1", "1", "2"]


def test_runs_are_ranked_apart_and_the_output_ranks_again(moea_cli, tmp_path):
    (tmp_path / "runs.dat").write_text("0 0\n1 1\n\n5 5\n")
    out = moea_cli("rank", "runs.dat")[1]
    assert out == "f1,f2,run,rank,crowding\n0,0,1,0,inf\n1,1,1,1,inf\n5,5,2,0,inf\n"
    (tmp_path / "ranked.csv").write_text(out)
    assert [row["rank"] for row in rows(moea_cli("rank", "ranked.csv")[1])] == ["0", "1", "0"]


def test_score(moea_cli, tmp_path):
    (tmp_path / "set.csv").write_text("a,b\n0,3\n2,0\n")
    (tmp_path / "reference.csv").write_text("b,a\n2,0\n0,1\n")
    flags = "--reference", "reference.csv", "--no-normalize", "--format", "json"
    (scores,) = json.loads(moea_cli("score", "set.csv", *flags)[1])
    assert (scores["points"], scores["igd"], scores["gamma"], scores["spacing"]) == (2, 1, 1, 0)
    (scores,) = rows(moea_cli("score", "set.csv", "--problem", "dtlz2", "--format", "csv")[1])
    assert float(scores["gamma"]) == pytest.approx(1.5)
    assert moea_cli("score", "set.csv")[1].split()[:7] == [
        "file",
        "run",
        "points",
        "non_dominated",
        "spacing",
        "extent",
        "evenness",
    ]


POINTS = np.array([[0, 1], [0.25, 0.5], [0.5, 0.3], [0.75, 0.6], [1, 0]])


def save(name, F, header=""):
    np.savetxt(name, F, delimiter=",", header=header, comments="")


@pytest.fixture
def score(moea_cli):
    """The rows of `moea score`, without the file's name; `score.said` is then its standard error."""

    def score(*arguments):
        status, out, score.said = moea_cli("score", *arguments, "--format", "json")
        assert status == 0, score.said
        return [{name: value for name, value in row.items() if name != "file"} for row in json.loads(out)]

    return score


def test_a_set_for_each_algorithm_and_run(moea_cli, score):
    """The columns are those of a study's solutions."""
    lines = [
        f"{a + shift},{b + shift},0.5,{algorithm},{run},{(algorithm, run) != ('B', 2)}\n"
        for shift, algorithm in enumerate("AB")
        for run in (1, 2)
        for a, b in POINTS
    ]
    Path("solutions.csv").write_text("f1,f2,x1,algorithm,run,feasible\n" + "".join(lines))
    table = score("solutions.csv", "--problem", "zdt1")
    assert [(row["run"], row["algorithm"], row["points"], row["infeasible"], "igd" in row) for row in table] == [
        ("A/1", "A", 5, 0, True),
        ("A/2", "A", 5, 0, True),
        ("B/1", "B", 5, 0, True),
        ("B/2", "B", 0, 5, False),
    ]
    assert "objectives f1, f2; 4 runs, divided by algorithm and run; 15 of 20 rows feasible" in score.said
    _, out, err = moea_cli("rank", "solutions.csv")
    assert "".join(row["rank"] for row in rows(out)) == "00010" * 3 + "00000"
    assert out.startswith("f1,f2,x1,algorithm,run,feasible,rank,crowding\n")
    assert "objectives f1, f2; 4 runs" in err


def test_the_infeasible_rank_last_by_their_violation(moea_cli):
    Path("set.csv").write_text("f1,f2,g1,g2\n0,0,2,1\n1,1,-1,0\n2,2,-1,-1\n0,0,1,-5\n")
    assert [row["rank"] for row in rows(moea_cli("rank", "set.csv", "--feasible", "nonpositive")[1])] == list("3012")


@pytest.mark.parametrize(
    "against",
    [
        "--reference named.csv",
        "--reference named.csv --maximize mass",
        "--reference named.csv --maximize 2 --columns 1,2",
        "--reference nameless.csv",
        "--problem zdt1",
    ],
)
def test_columns_are_matched_by_name(against, score):
    F = POINTS * [1, 7]
    save("named.csv", F[:3] - 0.1, "cost,mass")
    save("nameless.csv", F[:3] - 0.1)
    save("first.csv", F, "cost,mass")
    save("second.csv", F[:, ::-1], "Mass,Cost")
    first, second = score("first.csv", "second.csv", *against.split())
    assert first == second == score("first.csv", *against.split())[0]


def test_the_reference_is_matched_to_each_file(score, moea_cli):
    F = POINTS * [1, 7]
    save("reference.csv", np.hstack([F, F[:, :1]]), "Cost (EUR),mass [kg],x1")
    save("optuna.csv", F[:, ::-1], "values_mass,values_cost")
    save("nameless.csv", F)
    save("numbered.csv", F[:, ::-1], "f2,f1")
    save("from-zero.csv", F, "f0,f1")
    table = score("optuna.csv", "nameless.csv", "numbered.csv", "--reference", "reference.csv")
    assert [row["igd"] for row in table + score("numbered.csv", "--reference", "from-zero.csv")] == [0] * 4
    save("grams.csv", F, "cost,mass (g)")
    status, _, err = moea_cli("score", "grams.csv", "--reference", "reference.csv")
    assert (status, "units are not converted" in err) == (2, True)
    save("crossed.csv", F[:, ::-1], "weight,cost")
    status, _, err = moea_cli("score", "crossed.csv", "--reference", "reference.csv")
    assert (status, "neither by name nor by position" in err) == (2, True)


def test_the_reference_has_its_own_header_flag(score, moea_cli):
    Path("set.csv").write_text("0,1\n2,3\n3,2\n")
    command = "set.csv", "--header", "--reference", "set.csv"
    assert "--reference-header or --no-reference-header" in moea_cli("score", *command)[2]
    assert score(*command, "--no-reference-header")[0]["igd"] > 0
    assert score("set.csv", "--header", "--reference", "set.csv", "--reference-header")[0]["igd"] == 0


def test_normalised_scores_do_not_depend_on_units(score):
    front = POINTS[[0, 1, 4]]
    for name, F in {"set": POINTS + 0.05, "worse": 2 * POINTS + 1, "front": front}.items():
        save(f"{name}.csv", F, "cost,gain")
        save(f"{name}-in-units.csv", F * [1e6, -1e-3] + [5e6, 0.004], "cost,gain")
    in_units = "set-in-units.csv", "worse-in-units.csv", "--maximize", "gain"
    for plain, reference in (("--reference", "front.csv"), ("--reference", "front-in-units.csv")), ((), ()):
        expected = score("set.csv", "worse.csv", *plain, "--no-normalize")  # whose ranges are 1
        assert "in their own units" in score.said and "normalised" not in score.said
        for flags in ([], ["--normalize"]):
            assert score(*in_units, *reference, *flags) == [pytest.approx(row) for row in expected]
            assert "normalised by" in score.said
        assert score(*in_units, *reference, "--no-normalize")[0]["extent"] > 1e5


def test_many_objectives(score):
    save("wide.csv", np.eye(32)[:3] + 0.5, ",".join(f"f{k}" for k in range(32)))
    (row,) = score("wide.csv", "--reference", "wide.csv")
    assert (row["igd"], "hypervolume" in row) == (0, False)
    assert "hypervolume is left out: it " in score.said


def test_an_approximate_hypervolume_is_labelled(score):
    first = np.linspace(0, 1, 21)
    F = np.column_stack([first, 1 - first, np.zeros((21, 9))])
    save("many.csv", F)
    save("few.csv", F[:20])
    many, few = score("many.csv", "few.csv", "--reference", "many.csv")
    assert (many["approximate"], "approximate" in few) == ("hypervolume", False)
    assert "hypervolume is approximate for more than 20" in score.said


def test_released_columns_come_first_and_wfg_takes_the_files_objectives(moea_cli):
    save("set.csv", POINTS * [2, 4])
    header = moea_cli("score", "set.csv", "--problem", "wfg4", "--format", "csv")[1].splitlines()[0]
    assert (
        header == "file,run,points,non_dominated,igd,igd_plus,gamma,delta,hypervolume,spacing,extent,evenness,epsilon"
    )


def test_standard_input(moea_cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"trial,a,b\n1,1,1\n2,,\n3,0,0\n")))
    _, out, err = moea_cli("rank", "-", "--skip-failed")
    assert [(row["trial"], row["rank"]) for row in rows(out)] == [("1", "1"), ("3", "0")]
    assert "standard input: skipped as failed: 1 of 3 rows" in err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("rank missing.csv", "No such file"),
        ("rank designs.csv --maximize gian", "did you mean 'gain'"),
        ("score designs.csv --problem zdt1 --reference designs.csv", "not both"),
        ("score - --reference -", "only once"),
        ("rank designs.csv --feasible some", "nonpositive"),
        ("score designs.csv --format xml", "unknown format"),
    ],
)
def test_bad_input_is_one_line_and_status_2(command, message, moea_cli):
    status, out, err = moea_cli(*command.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
