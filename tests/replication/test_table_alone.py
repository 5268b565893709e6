"""A table with no paper file, the conventions that it is found to follow, and the margin that they bring."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import moea
from moea.core import InputError
from moea.execution import Runner, Store
from moea.replication import PRINTED, Request, SampleKey, TableSettings, cells, read_paper, read_report, read_table
from moea.replication._cells import keys_in_doubt, runs_for
from moea.replication._recognition import recognised
from moea.study.conventions import LIBRARIES
from tests.replication.made_up import evidence_of, sample, setups_of

ROOT = Path(__file__).parents[2]
MADE_BY_THE_LIBRARIES = ROOT / "moea" / "papers" / "libraries"


@pytest.fixture
def draft(tmp_path, remarks):
    def draft(text, name="table.csv", **settings):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_table(
            tmp_path / name, TableSettings(**{"runs": 30, "evaluations": 1000} | settings), remarks.append
        )

    return draft


def test_names_and_sizes_come_from_the_table_and_the_file_gives_the_same_paper(draft, tmp_path, remarks):
    paper = draft(
        'IGD\nProblem,M,D,NSGAII [3],MOEA/D-DE,RVEA*,"New ""EA"""\nDTLZ2,3,12,1,2,3,4\n,5,30,5,6,7,8\n'
        "LZ09_F1,2,10,9,10,11,12\nIMOP1,3,12,1,1,1,1\n",
        conventions="platemo",
    )
    assert "read 6 numbers" in remarks[0] and all(name in " ".join(remarks) for name in ("RVEA*", 'New "EA"', "IMOP1"))
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "table.toml").write_text(paper.drafted_file(tmp_path / "out", True), encoding="utf-8")
    again = read_paper(tmp_path / "out" / "table.toml", print)
    assert [each.job.key for each in again.trials(Request(1))] == [each.job.key for each in paper.trials(Request(1))]
    setting, algorithm, _ = setups_of(again)["DTLZ2 (M = 5)", "MOEA/D-DE"]
    assert (setting.problem.n_var, setting.pop_size, algorithm.variation) == (30, 85, "de")
    assert again.published.value("DTLZ2 (M = 5)", "MOEA/D-DE", "igd") == 6


def test_what_cannot_be_run_is_named_and_the_rest_is_kept(draft, remarks):
    table = "IGD\nProblem,M,NSGA-II,SMS-EMOA\nDTLZ5,6,1,2\nDTLZ2,6,3,4\n"
    assert len(setups_of(draft(table))) == 2  # PlatEMO has a reference set for DTLZ5
    assert len(setups_of(draft(table, conventions="none"))) == 1
    assert all(reason in " ".join(remarks) for reason in ("sms-emoa takes 2 to 5", "no simple true front"))


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        ("Problem,RVEA\nZDT1,1\n", {}, "does not say which indicator"),
        ("EP\nProblem,RVEA\nZDT1,1\n", {"indicator": "IGD"}, "holds EP, and not igd"),
        ("SP\nProblem,RVEA\nZDT1,1\n", {}, "holds SP"),
        ("IGD\nProblem,RVEA\nZDT1,1\n", {"runs": None}, "--runs"),
        ("IGD\nProblem,RVEA\nZDT1,1\n", {"evaluations": None}, "--evaluations"),
        ("IGD\nProblem,FE,RVEA\nZDT1,500,1\n", {}, "evaluations = 500 for ZDT1, and --evaluations is 1,000"),
        ("IGD\nProblem,D,RVEA\nZDT1,many,1\n", {}, "'many' for n_var"),
        ("IGD\nProblem,ToP\nZDT1,1\n", {}, "none of its numbers"),
        ("IGD\nProblem,RVEA\nZDT1,1\n", {"runs": 10**9}, "over the limit"),
        ("IGD (×10^-2)\nProblem,RVEA\nZDT1,1\n", {}, "power of ten"),
    ],
)
def test_what_the_table_and_the_flags_leave_open_is_refused(draft, text, settings, message):
    with pytest.raises(InputError, match=message):
        draft(text, **settings)


def test_the_files_name_may_say_the_indicator(draft):
    (key,) = draft("Problem,RVEA\nZDT1,0.5\n", name="all_HV.csv").published.numbers
    assert key.metric == "hypervolume"


def test_a_tables_flags_are_refused_for_a_paper(read, tmp_path, moea_cli):
    read()
    for arguments in ((tmp_path / "paper.toml", "--runs", 3), ("sde", "--conventions", "pymoo")):
        status, _, errors = moea_cli("replicate", *arguments, "--out", tmp_path / "out")
        assert status and "is for a printed table" in errors


def recognition_of(paper, tmp_path):
    with Store(tmp_path / "runs.sqlite") as store:
        found = recognised(paper, Request(1), Runner(store, 1))
    return found.conventions and found.conventions.name, found.close_margin


def test_a_table_that_pymoo_made_is_recognised(draft, tmp_path):
    table = pd.read_csv(MADE_BY_THE_LIBRARIES / "pymoo.csv").query("algorithm in ['NSGA-II', 'NSGA-III']")
    paper = draft(table.query("problem != 'WFG4'").to_csv(index=False), runs=20, evaluations=10_000)
    assert recognition_of(paper, tmp_path) == ("pymoo", True)


@pytest.mark.parametrize(
    ("made_under", "changed", "factor", "expected"),
    [
        ("platemo", "nsga2", 1.4, ("platemo", True)),
        ("none", "", 1, (None, False)),
        ("jmetal", "", 2, ("jmetal", False)),
    ],
)
def test_the_conventions_that_made_a_table_are_found_again(
    draft, tmp_path, monkeypatch, made_under, changed, factor, expected
):
    monkeypatch.setattr("moea.replication._recognition._MOST_RUNS", 8)
    sizes = {"runs": 10, "pop_size": 30, "evaluations": 3000}
    study = moea.compare(
        ["dtlz2", "wfg4", "wfg5", "wfg7", "wfg9"],
        ["nsga2", "nsga3", "spea2"],
        indicators="igd",
        conventions=made_under,
        seed=5,
        jobs=1,
        **sizes,
    )
    table = study.table().data[["problem", "algorithm", "mean", "std"]]
    table = table.assign(mean=table["mean"] * np.where(table.algorithm.str.startswith(changed), factor, 1))
    assert recognition_of(draft(table.to_csv(index=False), indicator="igd", **sizes), tmp_path) == expected


def verdict_of(read, printed, runs, keys, algorithm="NSGA-II"):
    paper = read(f"Problem,{algorithm}\nDTLZ2,{printed}\n", f"runs = 30\n{keys}")
    return cells(evidence_of(paper, {SampleKey(PRINTED, "DTLZ2", algorithm, "igd"): runs})).verdict.item()


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ('conventions = "platemo"', "better"),
        ('conventions = "platemo"\nclose_margin = false', "agrees"),
        ('conventions = "platemo"\nindicators = [{ name = "igd", points = 500 }]', "agrees"),
        ('conventions = "jmetal"', "agrees"),
        ("", "agrees"),
    ],
)
def test_a_baseline_that_is_a_tenth_worse_is_found_only_where_we_match_the_library(read, keys, verdict):
    assert verdict_of(read, "0.0770 (0.0022)", sample(0.07, 0.002, 30), keys) == verdict


def test_a_rare_run_that_shows_in_the_printed_deviation_is_no_difference(read):
    ours, keys = sample(0.02, 0.002, 30), 'conventions = "platemo"'
    theirs = np.append(ours[:-1], 0.5)
    assert verdict_of(read, f"{theirs.mean():.4f} ({theirs.std(ddof=1):.4f})", ours, keys) == "inconclusive"
    assert verdict_of(read, f"{theirs.mean():.4f} (0.0020)", ours, keys) == "better"


def test_a_difference_among_widely_varying_runs_is_confirmed_by_further_runs(read):
    key, paper = SampleKey(PRINTED, "DTLZ2", "NSGA-II", "igd"), read("Problem,NSGA-II\nDTLZ2,0.700\n")
    assert keys_in_doubt(evidence_of(paper, {key: sample(0.07, 0.03)})) == [key]
    assert keys_in_doubt(evidence_of(paper, {key: sample(0.07, 0.003)})) == []


@pytest.mark.parametrize(("deviation", "expected"), [(0.0115, 200), (0.07, 30)])
def test_costly_further_runs_are_made_only_if_they_promise_a_verdict(draft, deviation, expected):
    paper = draft("IGD\nProblem,NSGA-II\nDTLZ2,0.07700\n", evaluations=100_000, conventions="platemo")
    key, setup = SampleKey(PRINTED, "DTLZ2", "NSGA-II", "igd"), setups_of(paper)["DTLZ2", "NSGA-II"][2]
    evidence = evidence_of(paper, {key: sample(0.07, deviation, 30)}, trials=[setup.trial(PRINTED, 1, 0)])
    evidence = replace(evidence, scores=evidence.scores.set_axis([0] * 30))  # as if that trial had made them
    assert cells(evidence).verdict.item() == "inconclusive"
    assert runs_for(evidence, key) == expected


def test_where_we_do_not_match_the_library_nothing_differs(read):
    assert verdict_of(read, "0.140", sample(0.07, 0.002, 30), 'conventions = "jmetal"', "SPEA2") == "inconclusive"
    assert verdict_of(read, "0.140", sample(0.07, 0.002, 30), 'conventions = "platemo"', "SPEA2") == "better"


def test_a_hypervolume_that_one_library_can_give_is_not_called_impossible(read):
    def flag(printed):
        keys = 'problems = ["zdt3"]\nindicators = ["hypervolume"]\nconventions = "jmetal"'
        paper = read(f"Problem,NSGA-II\nZDT3,{printed}\n", keys)
        return cells(
            evidence_of(paper, {SampleKey(PRINTED, "zdt3", "NSGA-II", "hypervolume"): sample(0.51)})
        ).flag.item()

    assert not flag(0.599) and "the whole true front has less" in flag(2.5)


@pytest.mark.parametrize("name", LIBRARIES)
def test_the_report_shows_each_match_that_is_claimed(name):
    shown = read_report(ROOT / "figures" / "libraries").papers[name].cells
    setups = setups_of(read_paper(MADE_BY_THE_LIBRARIES / f"{name}.toml", print))
    close = shown[[row.metric in setups[row.case, row.algorithm][2].matched for row in shown.itertuples()]]
    assert shown.verdict.isin(["better", "worse"]).mean() <= 0.05
    for claimed in LIBRARIES[name].matches:
        assert (close.verdict == "agrees").mean() > 0.7
        assert close.algorithm.nunique() == len(claimed.algorithms.split())
        assert set(close.metric) == set(claimed.indicators.split())
