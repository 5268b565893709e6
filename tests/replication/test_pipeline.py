"""From protocols to pages, with jobs that only echo their arguments."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import moea
from moea.core import InputError
from moea.execution.probes import WITH_THE_FINAL_FRONT, final_front, timed_front
from moea.indicators import true_front
from moea.replication import (
    PRINTED,
    Claim,
    Evidence,
    Pair,
    Request,
    SampleKey,
    metric_tables,
    replicate,
    tally,
    timed_copies,
    timed_rounds,
)
from moea.replication._replication import Replication
from moea.replication.pages._diagnoses import diagnoses
from moea.report import Table
from moea.study import Measurement, Study
from tests.pages import broken_links
from tests.replication.echoing import BASE, NSGA2, PAPER, ZDT1, echo
from tests.replication.made_up import evidence_of, sample, samples
from tests.replication.toy import only_printed, printed, toy_paper


def trials_of(*setups):
    return Study(PRINTED, setups).trials()


def test_a_recheck_marks_what_changes_and_times_nothing(tmp_path, batches):
    board = replicate([PAPER], Request(1, extra_algorithms={"guest": NSGA2}, rechecks=(2, 3)), tmp_path)
    claims = pd.read_csv(tmp_path / "claims.csv", dtype=str, keep_default_na=False)
    assert claims[
        ["claim", "verdict", "changes_with_seed", "verdict_seed_2", "verdict_seed_3"]
    ].to_numpy().tolist() == [
        *[["steady", "reproduced", "False", "reproduced", "reproduced"]] * 2,
        ["fickle", "reproduced", "True", "reproduced", "not reproduced"],
        *[["quick", "not reproduced", "", "", ""]] * 2,
    ]
    assert pd.read_csv(tmp_path / "toy" / "claims.csv")["other seeds"].tolist() == [
        "the same",
        "CHANGES: reproduced with seed 2, not reproduced with seed 3",
        "not timed again",
    ]
    assert board.claims[0] == "2 reproduced, 1 not reproduced; 1 of the 2 rechecked change with the seed"
    assert "Claims about time were not timed again" in (tmp_path / "rules" / "index.html").read_text()
    assert json.loads((tmp_path / "manifest.json").read_text())["rechecks"] == [2, 3]
    assert pd.read_csv(tmp_path / "readings.csv").seed.tolist() == [1, 1, 2, 2, 3, 3]
    assert [len(jobs) for jobs in batches.values()] == [3 * 11, 2 * 6, 2 * 6]
    seeds = [{job.arguments["seed"] for job in jobs} for jobs in batches.values()]
    assert not (seeds[0] & seeds[1] or seeds[1] & seeds[2])
    assert [any(job.timed for job in jobs) for jobs in batches.values()] == [True, False, False]


def test_a_recheck_runs_what_a_claim_also_reads(tmp_path, batches):
    claim = Claim("c", "C.", lambda e, _: tally({"p": e.mean("experiment", "zdt1", "ours", "igd") == 9}))
    paper = replace(PAPER, claims=[replace(claim, also_reads=("experiment",))])
    assert "0 of the 1 rechecked" in replicate([paper], Request(1, rechecks=(2,)), tmp_path).claims[0]


def test_the_pages_and_their_files(tmp_path, batches):
    (row,) = replicate([PAPER], Request(1), tmp_path).to_dict("records")
    counts = "1 of 2 agree (2 expected), 1 differs, 0 inconclusive; median factor 1.50"
    assert row == {
        "paper": "toy",
        "claims": "2 reproduced, 1 not reproduced",
        "cells": f"{counts}; of 1 time ratios 0 agree and 1 differ",
        "best fit": f"other (exploratory: the best of 32 variants) fixes 1 and breaks 1: {counts}. "
        "Claims: 2 reproduced, 1 not reproduced.",
        "main finding": "We found little.",
    }
    differing = pd.read_csv(tmp_path / "toy" / "disagreements.csv", keep_default_na=False)
    assert differing[["algorithm", "measured", "verdict", "best fit", "its verdict", "remark"]].to_numpy().tolist() == [
        ["ours", 3, "better", 6, "agrees", "A remark."],
        ["rival†", 3, "agrees", 6, "worse", ""],
    ]
    assert pd.read_csv(tmp_path / "toy" / "flags.csv").algorithm.tolist() == ["absent"]
    assert pd.read_csv(tmp_path / "toy" / "diagnosed-claims.csv").protocol.tolist() == ["other", "experiment"]
    assert set(pd.read_csv(tmp_path / "cells.csv").query("reconstructed").algorithm) == {"rival"}
    (found,) = pd.read_csv(tmp_path / "findings.csv", keep_default_na=False).to_numpy().tolist()
    assert found[:5] == ["toy", "Toy", "It claims much.", "We found little.", "We found little."]
    assert found[5:] == [False, "Another way", 32, "", "", "Nobody.", True]
    for name in ("index.html", "README.md"):
        first = (tmp_path / name).read_text()
        assert "It claims much." in first and "We found little." in first and "league" not in first
    assert pd.read_csv(tmp_path / "agreement.csv").measured.tolist() == [3, 3, 6, 6]
    assert pd.read_csv(tmp_path / "toy" / "ratios.csv").ratio.tolist() == [0.5, 1, 1, 2, 0.5]
    assert r"\label{tab:toy:other-igd}" in (tmp_path / "toy" / "other-igd.tex").read_text()
    page = (tmp_path / "toy" / "index.html").read_text()
    assert all(text in page for text in ("<h3>Another way", "<h3>Something new", "It fixes 1 and breaks 1", ">ZDT1<"))
    assert "Quick preview" not in page
    assert not broken_links(tmp_path)


def test_a_diagnosis_shows_only_what_it_changes():
    numbers = {(case, "ours", "igd"): printed(2.0) for case in "pq"}
    claims = [
        Claim(
            case,
            case,
            lambda e, name, case=case: tally({case: e.mean(name, case, "ours", "igd") < 3}),
            (PRINTED, "other"),
        )
        for case in "pq"
    ]
    made = samples("igd", "pq", {"ours": [4.0] * 5}) | samples("igd", "p", {"ours": [4.0] * 5}, "other")
    made |= samples("igd", "q", {"ours": [2.0] * 5}, "other")
    blocks = diagnoses(Replication.of(evidence_of(toy_paper(numbers, claims=claims), made), {}))
    cells, verdicts = (block.data.to_numpy().tolist() for block in blocks if isinstance(block, Table))
    assert cells == [["q", "ours", "igd", 2, 4, 2, "worse", "agrees"]]
    assert [row[:3] for row in verdicts] == [["q", "not reproduced", "reproduced"]]


def test_what_is_refused_before_any_run(tmp_path, batches, capsys):
    sorting = replace(PAPER, name="sorting", compares_sorters=True)
    with pytest.raises(InputError, match="seed of the replication itself"):
        replicate([PAPER], Request(4, rechecks=(4,)), tmp_path)
    with pytest.raises(InputError, match="brings none"):
        replicate([sorting], Request(1, extra_algorithms={"outsider": object()}), tmp_path)
    assert not batches
    guests = {"plain": NSGA2, "sorts": moea.algorithms.get("nsga2", sorter="ens")}
    replicate([PAPER, sorting], Request(1, extra_algorithms=guests), tmp_path)
    assert "plain brings none" in capsys.readouterr().err
    assert set(pd.read_csv(tmp_path / "cells.csv").query("algorithm == 'plain'").paper) == {"toy"}
    batches.clear()
    with pytest.raises(InputError, match="must not overwrite"):
        replicate([PAPER], Request(1, quick=True), tmp_path)
    assert not batches


def test_joint_samples_read_the_records_and_join_the_others():
    key = SampleKey(PRINTED, "zdt1", "ours", "joint")
    paper = replace(PAPER, joint_samples=lambda evidence: {key: [len(evidence.records(PRINTED, "zdt1", "ours"))]})
    evidence = Evidence.measured(paper, Request(1), trials_of(BASE), echo)
    assert (evidence.runs(*key), evidence.mean(PRINTED, "zdt1", "ours", "igd")) == ([3], 3)


def test_algorithms_take_turns_and_a_timed_run_is_a_scored_one_again():
    trials = PAPER.trials(Request(1))
    timed = [trial for trial in trials if trial.is_timed]
    assert [(each.run, each.algorithm) for each in timed] == [(0, "ours"), (0, "rival"), (1, "rival"), (1, "ours")]
    assert [each.job.arguments["seed"] for each in timed] == [trials[k].job.arguments["seed"] for k in (0, 3, 4, 1)]
    evidence = Evidence.measured(PAPER, Request(1), trials, echo)
    assert [record["timed"] for record in evidence.records(PRINTED, "zdt1", "ours")] == [False] * 3
    assert [record["generations"] for record in evidence.records("other", "zdt1", "rival")] == [6] * 3


def test_a_timed_run_is_not_made_again_to_be_scored(tmp_path, batches):
    replicate([PAPER.as_printed()], Request(1), tmp_path)
    jobs = {job.key: job for job in batches["toy"]}.values()
    assert sorted(job.timed for job in jobs) == [False] * 2 + [True] * 4
    assert len({job.arguments["seed"] for job in jobs}) == 6
    assert set(pd.read_csv(tmp_path / "cells.csv").query("metric == 'igd' and algorithm != 'absent'").runs) == {3}


@pytest.mark.parametrize("probe", WITH_THE_FINAL_FRONT)
@pytest.mark.parametrize("name", ["nsga2", "spea2", "moead"])
def test_a_run_that_stands_in_ends_with_the_same_front(probe, name):
    run = {"problem": "zdt1", "algorithm": moea.algorithms.get(name), "pop_size": 20, "generations": 30, "seed": 3}
    np.testing.assert_array_equal(probe(**run)["F"], final_front(**run, compiled=False)["F"])


def test_the_median_front_is_the_median_runs():
    trials = trials_of(replace(BASE, runs=5, measures=[lambda record, _: [Measurement("igd", record["F"])]]))
    evidence = Evidence.measured(PAPER, Request(1), trials, echo)
    seeds = sorted(trial.job.arguments["seed"] for trial in trials)
    assert evidence.median_front(PRINTED, "zdt1", "ours", "igd") == seeds[2]


def test_setups_that_overlap_are_refused_and_variants_are_kept_apart():
    with pytest.raises(ValueError, match="twice in run 1"):
        Evidence.measured(PAPER, Request(1), trials_of(BASE) * 2, echo)
    evidence = Evidence.measured(PAPER, Request(1), trials_of(BASE, replace(BASE, case="zdt1 (scaled)")), echo)
    assert evidence.cases(PRINTED) == ["zdt1", "zdt1 (scaled)"]
    np.testing.assert_array_equal(evidence.runs(PRINTED, "zdt1 (scaled)", "ours", "igd"), [3, 3, 3])


def test_a_cell_in_doubt_gets_further_runs_within_its_budget_and_keeps_its_measured_value(tmp_path, batches):
    def noisy(record, setup):
        yield Measurement("igd", 1 + 0.6 * (record["F"] % 1000 / 1000 - 0.5))

    settings = {
        "near": ZDT1,
        "far": ZDT1,
        "costly": replace(ZDT1, generations=9999),
        "dear": replace(ZDT1, generations=10**6),
    }
    numbers = {(case, "ours", "igd"): printed(9 if case == "far" else 1.13) for case in settings}
    setups = [replace(BASE, case=case, setting=each, runs=20, measures=[noisy]) for case, each in settings.items()]
    paper = toy_paper(numbers, **only_printed(*setups))
    replicate([paper], Request(1), tmp_path)
    rows = pd.read_csv(tmp_path / "cells.csv")
    assert (rows.all_runs.tolist(), set(rows.runs)) == ([200, 20, 30, 20], {20})
    assert rows.measured[0] == rows.measured_in_all_runs[1] != rows.measured_in_all_runs[0]
    assert rows.high[0] - rows.low[0] < 0.85 * (rows.high[3] - rows.low[3])
    assert len({job.arguments["seed"] for job in batches["toy, cells in doubt"]}) == 180
    batches.clear()
    replicate([paper], Request(1, quick=True), tmp_path / "quick")
    assert list(batches) == ["toy"]


@pytest.mark.parametrize(("scatter", "found"), [(0.01, "100.0%"), (6, "0.0%")])
def test_the_error_rates_stand_on_the_rules_page(tmp_path, batches, scatter, found):
    def noisy(record, setup):
        yield Measurement("igd", np.exp(scatter * np.random.default_rng(record["F"]).normal()))

    setup = replace(BASE, runs=20, measures=[noisy])
    paper = toy_paper({("zdt1", "ours", "igd"): printed(1.0)}, **only_printed(setup))
    replicate([paper], Request(1, rechecks=(2, 3)), tmp_path)
    (_, row) = pd.read_csv(tmp_path / "rules" / "error-rates.csv").to_dict("records")
    assert (row["factor of two found"] == "100.0%") == (row["wrongly differ"] == "0.0%") == (found == "100.0%")
    assert f"is found in {row['factor of two found']}" in (tmp_path / "rules" / "index.html").read_text()


def test_a_tables_sign_is_that_of_the_claim_that_tests_the_same_pair():
    cases = [str(k) for k in range(30)]
    made = samples("igd", cases, {"ours": sample(1, 0.1), "rival": sample(1.08, 0.1)})
    pair = Pair("0", "ours", "rival")
    claim = Claim("c", "C.", None, tests=lambda e, protocol: {("igd", pair): e.test(protocol, "igd", [pair])[pair]})
    paper = toy_paper({("0", "ours", "igd"): printed(1.0)}, claims=[claim])
    (table,) = metric_tables(evidence_of(paper, made), PRINTED, "igd", "")
    assert table.data.query("algorithm == 'rival'").sign.tolist() == ["−"] + ["="] * 29
    assert "otherwise" not in table.caption

    def on_all(evidence, protocol):
        tests = evidence.test(protocol, "igd", [Pair(case, "ours", "rival") for case in cases])
        return {("igd", pair): test for pair, test in tests.items()}

    paper = replace(paper, claims=[claim, Claim("all", "All.", None, tests=on_all)])
    (table,) = metric_tables(evidence_of(paper, made), PRINTED, "igd", "")
    assert table.data.query("algorithm == 'rival'").sign.tolist() == ["="] * 30
    assert table.caption.endswith("one counts this otherwise: rival on 0.")


def test_an_optimiser_with_its_own_loop_is_not_timed():
    outsider = replace(BASE, label="outsider", algorithm=moea.algorithms.external(lambda problem, evaluations: None))
    (copy,) = timed_copies([BASE, outsider], rounds=5)
    assert (copy.label, copy.runs, copy.timed, copy.probe) == ("ours", 5, True, timed_front)


def test_problems_that_are_made_alike_share_a_true_front():
    front = true_front(moea.problems.get("dtlz2"), 30)
    assert true_front(moea.problems.get("dtlz2"), 30) is front
    assert len(true_front(moea.problems.get("dtlz2"), 20)) == 20
    np.testing.assert_allclose(true_front(moea.problems.get("dtlz2", scale=10), 30), front * [1, 10, 100])


def test_how_many_runs():
    assert [Request(1).runs(20), Request(1, quick=True).runs(20), Request(1, quick=True).runs(1)] == [20, 2, 1]
    assert [timed_rounds(n_tests) for n_tests in (1, 13, 36)] == [5, 7, 8]
