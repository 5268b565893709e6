"""A report that is made again loses nothing that was not computed again, and is compared with what it was."""

import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from moea.cli import _committed
from moea.core import InputError
from moea.execution import Runner
from moea.replication import Claim, Request, read_report, repetition, replicate
from moea.replication._data_files import data_files
from tests.pages import broken_links
from tests.replication.echoing import NSGA2, PAPER, echo, unless_seed_is

pytestmark = pytest.mark.usefixtures("batches")
FIGURES = Path(__file__).parents[2] / "figures"
LIST = ".moea-replication"  # of the files that a report wrote
SECOND = replace(PAPER, name="second", title="Second")
RECHECKED = Request(1, rechecks=(2, 3))


def files_of(folder):
    records = ("manifest.json", "runs.sqlite", LIST, ".moea-pictures")
    files = (path for path in folder.rglob("*.*") if path.name not in records)
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def with_other_runs(monkeypatch, generations, factor=1.5):
    """As a changed kernel would: the runs of so many generations score otherwise."""

    def record(self, job):
        changed = job.arguments["generations"] == generations
        return echo(job) | ({"generations": generations * factor} if changed else {})

    monkeypatch.setattr(Runner, "record", record)


def other_seeds(out, paper="toy"):
    return pd.read_csv(out / paper / "claims.csv").get("other seeds", pd.Series()).tolist()


@pytest.mark.parametrize("papers", [[PAPER, SECOND], [PAPER], [SECOND]])
@pytest.mark.parametrize("rechecks", [(), (3,)])
def test_the_same_runs_leave_every_file_as_it_was(papers, rechecks, tmp_path, batches):
    replicate([PAPER, SECOND], RECHECKED, tmp_path)
    before = files_of(tmp_path)
    batches.clear()
    board = replicate(papers, Request(1, rechecks=rechecks), tmp_path)
    assert files_of(tmp_path) == before
    assert list(board.paper) == [paper.name for paper in papers]
    assert len(batches) == len(papers) * (1 + len(rechecks))
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert (manifest["rechecks"], list(manifest["protocols"])) == ([2, 3], ["toy", "second"])


def test_one_paper_changes_itself_and_the_first_page_only(tmp_path, monkeypatch, capsys):
    replicate([PAPER, SECOND], RECHECKED, tmp_path)
    before = files_of(tmp_path / "second")
    with_other_runs(monkeypatch, generations=3, factor=2)
    replicate([PAPER], Request(1), tmp_path)
    assert "toy: its runs have changed" in capsys.readouterr().err
    assert files_of(tmp_path / "second") == before
    cells = pd.read_csv(tmp_path / "cells.csv").query("protocol == 'printed' and metric == 'igd' and runs > 0")
    assert cells.groupby("paper").measured.agg(set).to_dict() == {"toy": {6}, "second": {3}}
    assert pd.read_csv(tmp_path / "claims.csv").groupby("paper").verdict_seed_2.count().tolist() == [3, 0]
    assert pd.read_csv(tmp_path / "readings.csv").groupby("paper").seed.max().to_dict() == {"toy": 1, "second": 3}
    assert (tmp_path / "scoreboard.md").read_text().count("rechecked change with the seed") == 1
    assert pd.read_csv(tmp_path / "agreement.csv").groupby("paper").measured.min().tolist() == [3, 6]
    assert not broken_links(tmp_path)


@pytest.mark.parametrize(("is_read", "stay"), [(True, False), (False, True)])
def test_other_seeds_go_with_any_run_beneath_them_even_one_that_is_in_no_cell(is_read, stay, tmp_path, monkeypatch):
    paper = replace(PAPER, claims=[Claim("c", "C.", unless_seed_is(3), also_reads=("experiment",) * is_read)])
    replicate([paper], RECHECKED, tmp_path)
    with_other_runs(monkeypatch, generations=9)
    replicate([paper], Request(1), tmp_path)
    assert bool(other_seeds(tmp_path)) == stay


def test_a_claim_that_is_judged_anew_loses_its_other_seeds_alone(tmp_path, capsys):
    replicate([PAPER], RECHECKED, tmp_path)
    steady, fickle, quick = PAPER.claims
    replicate([replace(PAPER, claims=[replace(steady, statement="Firm."), fickle, quick])], Request(1), tmp_path)
    assert [text[:15] for text in other_seeds(tmp_path)] == ["not rechecked", "CHANGES: reprod", "not timed again"]
    assert "--recheck 2 --recheck 3 makes them again" in capsys.readouterr().err


def test_a_further_seed_or_an_extra_algorithm_joins_the_earlier_seeds_and_another_first_seed_does_not(tmp_path):
    replicate([PAPER, SECOND], Request(1, rechecks=(3,)), tmp_path)
    replicate([PAPER], Request(1, extra_algorithms={"guest": NSGA2}, rechecks=(2,)), tmp_path)
    replicate([PAPER], Request(1), tmp_path)
    assert other_seeds(tmp_path)[1] == "CHANGES: reproduced with seed 2, not reproduced with seed 3"
    replicate([PAPER], Request(7), tmp_path)
    assert (other_seeds(tmp_path), len(other_seeds(tmp_path, "second"))) == ([], 3)
    assert ["The seed is 7." in (tmp_path / name / "README.md").read_text() for name in ("toy", "second")] == [1, 0]


def test_the_committed_report_is_read_back_to_the_byte():
    files = data_files(list(read_report(FIGURES).papers.values()), {})
    for name in ("cells.csv", "claims.csv", "findings.csv", "readings.csv"):
        assert files[name] == (FIGURES / name).read_text(encoding="utf-8")


def test_as_printed_runs_no_diagnosis_and_overwrites_no_full_report(tmp_path, batches, capsys):
    (row,) = replicate([PAPER], Request(1, printed=True), tmp_path).to_dict("records")
    assert {job.arguments["generations"] for job in batches["toy"]} == {3}
    assert (row["claims"], row["best fit"]) == ("2 reproduced, 1 not reproduced", "not run")
    assert f"toy is ready: {tmp_path / 'toy' / 'index.html'}" in capsys.readouterr().err
    for page in ("README.md", "toy/README.md"):
        assert not re.search("best.fit", (tmp_path / page).read_text(), re.IGNORECASE)
    assert not broken_links(tmp_path)
    replicate([SECOND], Request(1), tmp_path)
    assert "has toy from another kind of report" in capsys.readouterr().err
    with pytest.raises(InputError, match="which --printed must not overwrite"):
        replicate([PAPER], Request(1, printed=True), tmp_path)


def test_a_paper_can_be_read_while_the_next_is_still_running(tmp_path, monkeypatch):
    def run_in_turn(self, batches):
        yield batches[0]
        raise KeyboardInterrupt

    monkeypatch.setattr(Runner, "run_in_turn", run_in_turn)
    with pytest.raises(KeyboardInterrupt):
        replicate([PAPER, SECOND], Request(1), tmp_path)
    assert (broken_links(tmp_path), list(read_report(tmp_path).papers)) == ([], ["toy"])


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("cells.csv", lambda text: "<<<<<<< HEAD\n" + text),
        ("cells.csv", lambda text: text[: len(text) // 3]),
        ("cells.csv", lambda text: text.replace(",3,0,3,", ",three,0,3,")),
        ("claims.csv", lambda text: ""),
        ("findings.csv", lambda text: text.replace("title", "heading")),
        ("findings.csv", lambda text: "\n".join(text.splitlines()[:2])),
        ("readings.csv", lambda text: text.replace(",", ";")),
        ("readings.csv", lambda text: text.replace(",", ", ")),
        ("readings.csv", lambda text: text.replace("second,printed,1", "Second,printed,1")),
        ("manifest.json", lambda text: "[]"),
    ],
)
def test_a_damaged_report_is_refused_before_its_other_papers_are_lost(name, spoil, tmp_path, batches):
    replicate([PAPER, SECOND], RECHECKED, tmp_path)
    (tmp_path / name).write_text(spoil((tmp_path / name).read_text()))
    before = files_of(tmp_path)
    batches.clear()
    with pytest.raises(InputError, match=f"holds {name}, which this report did not write, or which were edited"):
        replicate([PAPER], Request(1), tmp_path)
    (tmp_path / LIST).unlink()  # as in the committed report
    with pytest.raises(InputError, match="holds manifest" if name == "manifest.json" else "to start afresh"):
        replicate([PAPER], Request(1), tmp_path)
    assert not batches and files_of(tmp_path) == before


def compared(now, then):
    lines, moved = repetition(list(read_report(now).papers.values()), read_report(then).papers)
    return "\n".join(lines), moved


def test_the_comparison_counts_what_is_identical_and_names_what_moved(tmp_path, monkeypatch):
    replicate([PAPER], Request(1), tmp_path / "then")
    replicate([PAPER, SECOND], Request(1, printed=True, extra_algorithms={"guest": NSGA2}), tmp_path / "same")
    text, moved = compared(tmp_path / "same", tmp_path / "then")
    assert "All 2 numbers that are not times are identical" in text and "It does not have second" in text
    assert "Their 1 ratios moved by 0.0%" in text and moved is None
    with_other_runs(monkeypatch, generations=6, factor=1 + 1e-9)
    replicate([PAPER], Request(1), tmp_path / "now")
    text, moved = compared(tmp_path / "now", tmp_path / "then")
    assert "2 of 4 numbers that are not times are identical, and 2 MOVED" in text
    assert "toy (other), igd of ours on zdt1: 6 -> 6.00000001" in text
    assert moved[["protocol", "algorithm"]].to_numpy().tolist() == [["other", "ours"], ["other", "rival"]]
    replicate([PAPER], Request(2), tmp_path / "now")
    assert compared(tmp_path / "now", tmp_path / "then")[0] == "It has toy with seed 1, so that paper is not compared."


def test_times_are_compared_as_ratios_and_apart():
    then = read_report(FIGURES).papers["spanning-tree"]
    slower = then.cells.is_time & (then.cells.algorithm == "spea2") & (then.cells.case == "zdt4")
    cells = then.cells.assign(
        measured=then.cells.measured.mask(then.cells.is_time, 1.0), factor=then.cells.factor * (1 + 0.25 * slower)
    )
    claims = then.claims.assign(verdict=then.claims.verdict.mask(then.claims.claim == "cost", "not testable"))
    lines, moved = repetition([replace(then, cells=cells, claims=claims)], {then.name: then})
    assert moved is None and lines[1].startswith("All ")
    assert lines[2].endswith("moved by 0.0% at the median, and at most by +25.0%:")
    assert lines[3] == "  spanning-tree (printed), time_s of spea2 on zdt4"
    assert lines[4].startswith("3 of 4 verdicts on time") and lines[5].endswith("-> not testable")


def test_the_committed_report_is_gits_and_not_what_an_earlier_command_left(tmp_path, monkeypatch, capsys):
    figures = tmp_path / "figures"
    monkeypatch.setattr(_committed, "_PLACES", [figures])
    assert _committed.report_to_compare_with(None, quick=False) is None
    assert "will not be compared" in capsys.readouterr().err
    replicate([PAPER], Request(1), figures)
    assert _committed.report_to_compare_with(None, quick=False).title == f"the report that was in {figures}"
    for command in ("init", "add figures", "-c user.name=test -c user.email=test@example.org commit -m report"):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with_other_runs(monkeypatch, generations=3)
    replicate([PAPER], Request(1), figures)
    _committed.show_comparison(["toy"], figures, _committed.report_to_compare_with(None, quick=False))
    shown = capsys.readouterr().out
    assert "Compared with the committed report" in shown and "igd of rival on zdt1: 3 -> 4.5 (agrees -> worse)" in shown
    assert len(pd.read_csv(figures / "moved.csv")) == 2
    replicate([PAPER], Request(1), figures)
    assert not (figures / "moved.csv").exists()
    shutil.rmtree(figures)
    with pytest.raises(InputError, match="there is no report"):
        _committed.report_to_compare_with(figures, quick=False)
