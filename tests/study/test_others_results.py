"""Fronts and scores that another tool wrote."""

import numpy as np
import pandas as pd
import pytest

import moea
from moea.study import read_scores
from tests.io.samples import OWN, TURNED, lines
from tests.pages import broken_links

FRONT = moea.problems.get("zdt1").pareto_front()


@pytest.fixture
def theirs(tmp_path):
    """As jMetal writes them: in capitals, and counted from 0. Each has a dominated point."""
    (tmp_path / "ZDT1").mkdir()
    for run in range(2):
        np.savetxt(tmp_path / f"ZDT1/FUN.{run}.tsv", [*FRONT[::200] + run, (9, 9)], delimiter="\t")
    return {"label": "theirs", "files": f"{tmp_path}/{{problem}}/FUN.{{run}}.tsv"}


def test_files_are_a_column_that_is_scored_like_the_others(compare, theirs):
    comparison = compare(["zdt1"], ["nsga2", theirs], evaluations=50, indicators=["gamma"])
    expected = [moea.indicators.gamma(FRONT[::200] + run, FRONT) for run in range(2)]
    assert comparison.results.query("algorithm == 'theirs'").value.tolist() == pytest.approx(expected)
    assert comparison.table().rows[-1] == ["evaluations", "50", "not stated"]
    assert set(comparison.targets.algorithm) == set(comparison.convergence().data.series) == {"nsga2"}
    with pytest.warns(UserWarning, match="theirs spent 25,000 evaluations and nsga2 50"):
        compare(["zdt1"], ["nsga2", theirs | {"evaluations": 25_000}], evaluations=50)


def test_one_file_may_hold_all_runs_in_the_problems_own_signs(compare, tmp_path):
    (tmp_path / "all.txt").write_text("1 1\n0 0\n\n0.5 0.5\n\n0 0\n")
    problem = moea.Problem(lambda X: X, [0, 0], [1, 1], maximize=[True, True])
    with pytest.warns(UserWarning, match="more runs than the first 2"):
        comparison = compare([problem], {"theirs": {"files": tmp_path / "all.txt"}})
    assert comparison.results.value.tolist() == pytest.approx([0, 0.5**0.5])


def test_a_files_directions_must_be_the_problems_or_be_settled(compare, tmp_path):
    def igd(problem, content, **options):
        (tmp_path / "front").write_text(content)
        entry = {"files": tmp_path / "front", "runs": 1, **options}
        return compare([problem], {"theirs": entry}, indicators=["igd"]).results.value.tolist()

    class Known(moea.Problem):
        def pareto_front(self, n_points=1000):
            return FRONT

    gain = Known(lambda X: X, [0, 0], [1, 1], maximize=[False, True])
    expected = igd("zdt1", lines("{a} {b}"))
    assert igd(gain, OWN) == igd(gain, OWN, maximize=["f2"]) == igd(gain, lines("{a} {b}", TURNED)) == expected
    assert igd(gain, lines("{a} {b}"), maximize=[]) == expected
    with pytest.raises(moea.InputError, match=r"f2.*maximize = "):
        igd("zdt1", OWN)
    assert igd("zdt1", OWN, maximize="f2") == igd("zdt1", lines("{a} {b}", TURNED), maximize=[2]) == expected


def test_a_run_of_infinite_points_stays_a_run(compare, tmp_path):
    (tmp_path / "all.csv").write_text("run,f1,f2\n1,inf,inf\n2,0,1\n2,nan,nan\n3,1,0\n")
    with pytest.warns(UserWarning, match="skipped as failed: 1 of 4|more runs|infinite") as said:
        comparison = compare(["zdt1"], {"theirs": {"files": tmp_path / "all.csv", "skip_failed": True}})
    assert comparison.results.value.isna().tolist() == [True, False]
    assert any("not scored, the first at line 2" in str(warning.message) for warning in said)


@pytest.mark.parametrize(
    ("problems", "change", "message"),
    [
        (["zdt1"], {"runs": 3}, r"no file .*FUN\.2\.tsv"),
        (["zdt1", "zdt2"], {}, r"no file .*zdt2"),
        ([{"name": "dtlz2", "label": "zdt1"}], {}, "has 2 objectives, not 3"),
        (["zdt1", {"name": "zdt1", "n_var": 5}], {}, "would stand for both"),
        (["zdt1", "zdt2"], {"files": "FUN.{run}"}, "need {problem}"),
        (["zdt1"], {"colums": [1, 2]}, "did you mean 'columns'"),
    ],
)
def test_files_that_do_not_fit_are_refused_before_any_run(problems, change, message, compare, theirs, tmp_path):
    with pytest.raises(moea.InputError, match=message):
        compare(problems, ["nsga2", theirs | change])
    assert not (tmp_path / "out").exists()


def test_tabulate_gives_a_studys_own_table(compare, tmp_path):
    comparison = compare(["sch", "fon"], {"=a": "nsga2", "NA": "spea2"}, generations=2, indicators=["hypervolume"])
    scores = read_scores(tmp_path / "out/results.csv", [], [], pytest.fail)
    table, own = scores.table(), comparison.table()
    assert (table.header, table.rows, table.bold) == (["problem", "=a", "NA"], own.rows[:-1], own.bold)


def test_tabulate_reads_jmetals_summary(tmp_path, moea_cli):
    rows = [
        f"{algorithm},{problem},{indicator},{run},{level + run / 100}"
        for indicator in ("HV", "../Mine")
        for algorithm, level in (("First", 1), ("Second", 2))
        for problem in ("ZDT1", "ZDT2")[:level]
        for run in range(6)
    ]
    path = tmp_path / "summary.csv"
    path.write_text("\n".join(["Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue", *rows]))
    status, _, err = moea_cli("tabulate", path, "--out", tmp_path / "out")
    assert status == 2 and "--maximize ../Mine or --minimize ../Mine" in err
    status, out, err = moea_cli("tabulate", path, "--out", tmp_path / "out", "--minimize", "../Mine")
    assert (status, broken_links(tmp_path / "out")) == (0, [])
    assert "The best mean HV is that of Second on ZDT1 and ZDT2. " in out
    assert "from First, Second is better on 1 of 1." in out and "from First, Second is worse on 1 of 1." in out
    assert "The best mean ../Mine is that of First on ZDT1; Second on ZDT2" in out
    assert "not every algorithm has the same runs" in err
    (table,) = (tmp_path / "out/indicators").glob("hv-??????.csv")
    assert pd.read_csv(table)["mean"].tolist() == pytest.approx([1.025, 2.025, 2.025])
    assert read_scores(path, ["../mine"], [], print).higher_is_better == {"HV": True, "../Mine": True}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "no scores"),
        ("p,a,1,igd,x", "line 2: the score 'x'"),
        ("p,a,1,igd,inf", "not a finite number"),
        ("p,a,1,igd", "line 2 has 4 values"),
        ("p,,1,igd,1", "line 2 has no algorithm"),
        ("p,a,1,igd,1\np,a,1,igd,2", "line 3 scores a run a second time"),
    ],
)
def test_faulty_scores_are_refused(rows, message, tmp_path):
    (tmp_path / "s.csv").write_text(f"problem,algorithm,run,indicator,value\n{rows}")
    with pytest.raises(moea.InputError, match=message):
        read_scores(tmp_path / "s.csv", [], [], print)
