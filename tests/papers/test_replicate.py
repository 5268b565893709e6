import json
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from moea import papers
from moea.execution import Setting
from moea.replication.pages._rules import LEAST_FOUND, MOST_WRONGLY_DIFFERING
from tests.pages import broken_links, linked_files, links_of

FIGURES = Path(__file__).parents[2] / "figures"
KEYS = ["table", "problem", "n_obj", "algorithm", "metric"]
EXTRA_ALGORITHMS = """
def by_moocore(F):
    return __import__("moocore").pareto_rank(F)
def first(F, keep):
    return list(range(keep))
def guess(problem, pop_size, evaluations, seed):
    return __import__("numpy").random.default_rng(seed).uniform(problem.lower, problem.upper, (500, problem.n_var))
"""
ADVICE = """\
family,chosen,behind,baseline_behind,beats_baseline,loses_to_baseline
unknown,adc-nsga2,1.5,4,3,0
bent sets,moead-de,1.1,2,3,0
"""


def check(out, names):
    cells, claims = pd.read_csv(out / "cells.csv"), pd.read_csv(out / "claims.csv")
    released = "paper,table,protocol,problem,n_obj,algorithm,metric,published,measured,std,runs,verdict"
    assert ",".join(cells.columns[:12]) == released
    assert ",".join(claims.columns[:6]) == "paper,claim,protocol,statement,evidence,verdict"
    assert not cells.duplicated(["paper", "protocol", *KEYS]).any()
    assert not claims.duplicated(["paper", "claim", "protocol"]).any()
    assert set(claims.paper) == set(names)
    for name in names:
        printed = papers.load(name).published.numbers
        numbers = pd.DataFrame(entry._asdict() | vars(number) for entry, number in printed.items())
        twins = numbers.query("metric != 'ua'").merge(
            cells.query("paper == @name and protocol == 'printed'"), "left", KEYS
        )
        unmeasured = twins[twins.measured.isna()]  # most runs of C-TAEA's rivals on DC2 find no feasible point
        assert set(unmeasured.problem) <= {"dc2-dtlz1", "dc2-dtlz3"}
        assert (unmeasured.runs > 0).all() and (unmeasured.algorithm != "ctaea").all()
        assert twins.published.fillna(0).tolist() == pytest.approx(twins.value.fillna(0).tolist())
    assert not broken_links(out)
    first_page = (out / "README.md").read_text()
    findings = pd.read_csv(out / "findings.csv")
    assert list(findings.paper) == list(names)
    assert all(row.claims in first_page and row.found_times_aside[-20:] in first_page for row in findings.itertuples())
    assert {out.resolve() / name / "index.html" for name in [*names, "rules"]} <= linked_files(out)
    return cells


def test_the_committed_report_is_whole():
    assert json.loads((FIGURES / "manifest.json").read_text())["quick"] is False
    scored = check(FIGURES, papers.PAPERS).query("metric not in ('ua', 'time_s', 'time_ms')")
    runs = scored.groupby("paper").runs.agg(set).to_dict()
    assert runs == {name: {papers.load(name).published.runs} for name in papers.PAPERS}
    assert sum(path.stat().st_size for path in linked_files(FIGURES)) < 20e6
    assert (FIGURES / "benchmarks" / "index.html").resolve() in linked_files(FIGURES)


# Runs this short can end with one point, which has no gaps to take delta from.
@pytest.mark.filterwarnings("ignore:Mean of empty slice", "ignore:invalid value encountered in scalar divide")
def test_a_preview_with_extra_algorithms_and_a_recheck(tmp_path, moea_cli, monkeypatch):
    (tmp_path / "visitors.py").write_text(EXTRA_ALGORITHMS)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    paper = papers.load("nsga2")

    def shorter(name, request):
        study = paper.study(name, request)
        return replace(study, setups=[replace(each, setting=Setting(each.problem, 100, 9)) for each in study.setups])

    monkeypatch.setattr(papers, "load", lambda name: replace(paper, study=shorter))
    league = tmp_path / "preview" / "league"
    league.mkdir(parents=True)
    for name, text in {
        "advice.csv": ADVICE,
        "manifest.json": '{"quick": false}',
        "index.html": "",
        "README.md": "",
    }.items():
        (league / name).write_text(text)
    extra = "--with", "visitors:by_moocore", "--with", "visitors:first", "--with", "visitors:guess"
    status, shown, errors = moea_cli("replicate", "nsga2", "--quick", "--jobs", 1, *extra, *["--recheck", 5] * 2)
    assert status == 0, errors
    out = tmp_path / "preview"
    for text in (shown, *((out / name).read_text() for name in ("index.html", "README.md", "scoreboard.tex"))):
        assert "Quick preview" in text
    assert "your front is like, use ADCNSGA-II†" in (out / "index.html").read_text()
    page = (out / "nsga2" / "README.md").read_text()
    assert "| NSGA-II | visitors:by\\_moocore |" in page and "| ZDT1 |" in page and "zdt1" not in page
    measured = check(out, ["nsga2"]).set_index(["algorithm", "protocol", "case", "metric"]).measured.sort_index()
    assert measured["visitors:by_moocore"].equals(measured["nsga2"])
    assert measured["visitors:first", "printed", "fon", "delta"] > measured["nsga2", "printed", "fon", "delta"]
    assert measured["visitors:guess", "printed", "zdt1", "gamma"] > measured["nsga2", "printed", "zdt1", "gamma"]
    assert json.loads((out / "manifest.json").read_text())["rechecks"] == [5]
    assert errors.count("nsga2, seed 5:") == 1
    assert pd.read_csv(out / "claims.csv").verdict_seed_5.notna().all()


def test_the_rule_is_as_seldom_wrong_as_its_page_says():
    made = json.loads((FIGURES / "manifest.json").read_text())["papers"]
    total = sum((Counter(paper["error_counts"]) for paper in made.values()), Counter())
    assert total["unchanged"] / (2 * total["drawn"]) < MOST_WRONGLY_DIFFERING == 0.03
    assert total["factor_two"] / (2 * total["drawn"]) > LEAST_FOUND == 0.85


def test_every_page_links_back():
    for page in FIGURES.glob("*/index.html"):
        assert (FIGURES / "index.html").resolve() in links_of(page.parent)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_latex_tables_compile(tmp_path):
    tables = "\\clearpage\n".join(path.read_text() for path in sorted(FIGURES.rglob("*.tex")))
    (tmp_path / "all.tex").write_text("\\documentclass{article}\\begin{document}\n" + tables + "\\end{document}\n")
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-1000:]
