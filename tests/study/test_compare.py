import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import moea
from moea.study._figures import attainment_surface
from tests.pages import broken_links

EXAMPLES = Path(__file__).parents[2] / "examples"
VALID = 'problems = ["zdt1"]\nalgorithms = ["nsga2"]\n'


def test_the_examples(tmp_path, moea_cli, monkeypatch):
    assert all(len(path.read_text().splitlines()) < 40 for path in EXAMPLES.glob("*.*"))
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    cheapest = float(subprocess.check_output([sys.executable, "beam.py"], cwd=tmp_path).split()[3])
    assert 2.38 <= cheapest < 4  # 2.381 is the known optimum of cost alone
    monkeypatch.chdir(tmp_path)
    assert moea_cli("run", "beam:beam", "--generations", 5)[1].startswith("f1,f2,x1,x2,x3,x4\n")
    study = tmp_path / "study.toml"
    study.write_text(study.read_text().replace("runs = 10", "runs = 4").replace(', "hypervolume"', ""))
    status, out, _ = moea_cli("compare", "study.toml", "--out", "out", "--jobs", 1)
    assert (status, "pooled from all runs for beam" in out) == (0, True)
    results = pd.read_csv(tmp_path / "out/results.csv")
    assert list(results) == ["problem", "algorithm", "run", "indicator", "value"]
    assert len(results.dropna()) == 3 * 3 * 4
    assert not broken_links(tmp_path / "out")
    opening = (tmp_path / "out/README.md").read_text().split("\n\n")[1]
    best = results.query("indicator == 'igd' and problem == 'zdt1'").groupby("algorithm").value.mean().idxmin()
    assert opening.startswith("The best mean igd") and f"{best} on zdt1" in opening
    solutions = pd.read_csv(tmp_path / "out/problems/zdt1-solutions.csv").query("algorithm == 'tree' and run == 4")
    score = results.query("problem == 'zdt1' and algorithm == 'tree' and run == 4 and indicator == 'igd'").value.item()
    assert score == pytest.approx(
        moea.indicators.igd(solutions[["f1", "f2"]], moea.problems.get("zdt1").pareto_front())
    )


def test_labels_stay_text_and_awkward_problems_are_reported(tmp_path, moea_cli):
    labels = ["<b>", "a_b & 50%", "../x", "=1+1", "_$^\\|[x](y)"]
    (tmp_path / "awkward.py").write_text(
        "import moea\n"
        "up = moea.Problem(lambda X: X, [0, 0], [1, 1], maximize=[True, True], constraints=lambda X: X.sum(1) - 1)\n"
        "never = moea.Problem(lambda X: X, [0, 0], [1, 1], constraints=lambda X: 1 + X)\n"
    )
    algorithms = ", ".join(f"{{ name = 'nsga2', label = '{label}' }}" for label in labels)
    problems = (
        "{ name = 'awkward:up', label = '../../up' }, 'awkward:never', { name = 'dtlz5', n_obj = 4, label = '<i>' }"
    )
    (tmp_path / "s.toml").write_text(
        "runs = 2\npop_size = 10\ngenerations = 20\nindicators = ['hypervolume']\n"
        f"problems = [{problems}]\nalgorithms = [{algorithms}]",
        encoding="utf-8-sig",
    )
    status, _, err = moea_cli("compare", tmp_path / "s.toml", "--out", tmp_path / "deep/out", "--jobs", 1)
    assert status == 0, err
    out = tmp_path / "deep/out"
    assert [path.name for path in out.parent.iterdir()] == ["out"]
    assert not broken_links(out)
    page = (out / "index.html").read_text()
    assert "<b>" not in page + (out / "README.md").read_text()
    assert "&lt;b&gt;" in page and "found no feasible point in 2 of 2 runs" in page
    assert r"a\_b \& 50\%" in (out / "indicators/hypervolume.tex").read_text()
    results = pd.read_csv(out / "results.csv")
    assert results.algorithm.unique().tolist() == [label.replace("=", "'=") for label in labels]
    assert results.query("problem == '../../up'").value.between(0.3, 0.71).all()  # a triangle and its margin
    assert results.query("problem == 'awkward:never'").value.isna().all()


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (VALID + "run = 3", "did you mean 'runs'"),
        (VALID + "runs = 0", "runs must be"),
        (VALID + 'indicators = ["hypervolum"]', "did you mean 'hypervolume'"),
        (VALID + "runs = ", "line 3|end of document"),
        (VALID.replace("nsga2", "nsga22"), "did you mean 'nsga2'"),
        (VALID.replace('"nsga2"', '"nsga2", "NSGA2"'), "two algorithms are called 'nsga2'"),
        (VALID.replace('"nsga2"', '{ name = "nsga2", lable = "x" }'), "did you mean 'label'"),
        (VALID.replace('"nsga2"', '{ name = "nsga2", truncaton = "spea2" }'), "did you mean 'truncation'"),
        (VALID.replace("zdt1", "dtlz2") + 'indicators = ["delta"]', "on dtlz2: indicator delta needs 2"),
        ('problems = ["dtlz2"]\nalgorithms = [{ name = "nsga2", sorter = "bnsa" }]', "needs 2 objectives"),
        (VALID + "generations = 5\nevaluations = 900", "not both"),
        (VALID.replace('"zdt1"', '{ name = "zdt1", evaluations = 50 }'), "on zdt1: evaluations=50 does not pay"),
        (VALID.replace('"nsga2"', '{ name = "nsga2", pop_size = 1.5 }'), "pop_size must be a whole number"),
        (VALID.replace('"nsga2"', '{ files = "{run}.csv" }'), "need a label"),
        (VALID.replace('"nsga2"', '{ files = "{run}.csv", label = "x" }'), "there is no file"),
        (VALID.replace("nsga2", "moea.algorithms:Algorithm"), "needs a method offspring"),
        (VALID.replace("nsga2", "math:pi"), "must be an algorithm"),
        (VALID.replace('"nsga2"', '{ name = "pymoo.algorithms.moo.nsga2:NSGA2", n_ofsprings = 5 }'), "'n_offsprings'"),
        ('problems = "zdt1"', "problems must be a list"),
    ],
)
def test_a_faulty_study_is_refused_before_any_run(study, message, tmp_path, moea_cli):
    (tmp_path / "s.toml").write_text(study)
    status, _, err = moea_cli("compare", tmp_path / "s.toml", "--out", tmp_path / "out", "--allow-code")
    assert (status, err.count("\n"), (tmp_path / "out").exists()) == (2, 1, False)
    assert any(part in err for part in message.split("|"))


def test_an_undecodable_study_is_not_sent_to_a_flag_that_compare_lacks(tmp_path, moea_cli):
    (tmp_path / "s.toml").write_bytes(VALID.encode() + b"# \x81\n")
    status, _, err = moea_cli("compare", tmp_path / "s.toml", "--out", tmp_path / "out")
    assert (status, "line 3" in err, "save the file as UTF-8" in err, "--encoding" in err) == (2, True, True, False)


@pytest.mark.parametrize("level", [1, 2, 3, 4, 7])
def test_attainment_against_counting(level, rng):
    runs = [rng.random((6, 2)) for _ in range(7)]
    surface, goals = attainment_surface(runs, level), rng.random((2000, 1, 2))
    attained = sum((run <= goals).all(axis=2).any(axis=1) for run in runs) >= level
    assert np.array_equal((surface <= goals).all(axis=2).any(axis=1), attained)
