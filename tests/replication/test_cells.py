import math

import numpy as np
import pytest
from scipy import stats

from moea.replication import PRINTED, SampleKey, SetAside, agreement, cells, metric_tables
from tests.replication.made_up import evidence_of, own_table, sample, samples
from tests.replication.toy import printed, toy_paper


def cell(runs, number, metric="igd", **changes):
    paper = toy_paper({("p", "ours", metric): number}, **changes)
    (row,) = cells(evidence_of(paper, samples(metric, ["p"], {"ours": runs}))).itertuples()
    return row


@pytest.mark.parametrize(
    ("metric", "mean", "deviation", "expected"),
    [
        ("igd", 1.149, 0, "agrees"),
        ("igd", 0.870, 0, "agrees"),
        ("igd", 1.151, 0, "worse"),
        ("igd", 0.869, 0, "better"),
        ("igd", 1.14, 0.1, "inconclusive"),
        ("igd", 1.16, 0.1, "inconclusive"),
        ("igd", 0.88, 0.1, "inconclusive"),
        ("igd", 0.86, 0.1, "inconclusive"),
        ("igd", 1.0, 1.0, "inconclusive"),
        ("igd", 0.01, 0.02, "better"),
        ("hypervolume", 1.2, 0, "better"),
        ("hypervolume", 0.8, 0, "worse"),
        ("extent", 1.019, 0, "agrees"),
        ("extent", 1.021, 0, "differs"),
        ("extent", 0.979, 0, "differs"),
        ("comparisons", 1.1, 0, "agrees"),
        ("comparisons", 0.5, 0, "differs"),
    ],
)
def test_our_runs_against_a_published_mean(metric, mean, deviation, expected):
    assert cell(sample(7 * mean, 7 * deviation), printed(7.0), metric).verdict == expected


def test_a_number_is_judged_by_the_feasible_runs_if_they_are_most():
    judged = cell(np.append(sample(7.0, 0.1), [math.nan] * 5), printed(7.0))
    assert (judged.verdict, judged.measured) == ("agrees", pytest.approx(7.0))


def test_a_wide_printed_deviation_does_not_hide_a_difference_but_rounding_may():
    assert cell(sample(0.01), printed(1.0, 4.0)).verdict == "better"
    assert cell(sample(1.5), printed(1.0, rounding=0.5)).verdict == "inconclusive"
    assert cell(sample(1.8), printed(1.0, rounding=0.5)).verdict == "worse"


@pytest.mark.parametrize("n", [10, 20, 200])
def test_on_normal_runs_the_interval_is_students_for_the_mean_of_twenty_more(n):
    ours = 3 + 0.2 * stats.norm.ppf((np.arange(n) + 0.5) / n)
    half = stats.t.ppf(0.95, n - 1) * ours.std(ddof=1) * math.sqrt(1 / n + 1 / 20)
    row = cell(ours, printed(2.5))
    assert [2.5 * (1 + row.low) - 3, 2.5 * (1 + row.high) - 3] == pytest.approx([-half, half], rel=0.1)
    assert [row.measured, row.std, row.median] == pytest.approx([3, ours.std(ddof=1), 3])
    assert (row.runs, row.published, row.factor) == (n, 2.5, pytest.approx(3 / 2.5))
    assert cell(ours[::-1], printed(2.5)).low == row.low


@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_the_interval_holds_nine_in_ten_of_the_papers_numbers_and_the_expected_agreement_is_the_share_that_agree(
    rng, statistic
):
    cases = [str(k) for k in range(400)]
    theirs = getattr(np, statistic)(rng.lognormal(0, 0.25, (400, 20)), axis=1)
    paper = toy_paper(
        {(case, "ours", "igd"): printed(value) for case, value in zip(cases, theirs, strict=True)}, statistic
    )
    made = {SampleKey(PRINTED, case, "ours", "igd"): rng.lognormal(0, 0.25, 100) for case in cases}
    rows = cells(evidence_of(paper, made))
    assert ((rows.low <= 0) & (rows.high >= 0)).mean() == pytest.approx(0.9, abs=0.04)
    assert rows.verdict.isin(["better", "worse"]).mean() < 0.01
    assert (rows.verdict == "agrees").mean() == pytest.approx(rows.chance_to_agree.mean(), abs=0.07)
    assert 0.1 < rows.chance_to_agree.mean() < 0.7
    assert rows.query("verdict == 'agrees'").factor.between(1 / 1.15, 1.15).all()


def test_one_run_settles_nothing():
    assert cell([9.0], printed(1.0, 0.01)).verdict == "inconclusive"


def test_a_median_ignores_outliers():
    runs = [*sample(1.0, 0.05, 18), 50, 60]
    assert cell(runs, printed(1.0), statistic="median").verdict == "agrees"
    assert cell(runs, printed(1.0)).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("runs", "number", "reason"),
    [
        (1.0, printed(1.0, 4.7), "impossible deviation"),
        (1.0, printed(1.0, 4.47), ""),
        (1.0, printed(math.nan, legibility="lost"), "lost"),
        (1.0, printed(1.0, legibility="misprint"), "misprint"),
        (1.0, printed(1.0, legibility="realigned"), ""),
        (1.0, printed(0.0), "printed as zero"),
        (1.0, printed(-1.0), "printed as negative"),
        ([1.0, math.nan], printed(1.0), "too few runs have a score"),
        ([1.0, math.inf], printed(1.0), "too few runs have a score"),
    ],
)
def test_a_cell_that_is_not_judged_says_why(runs, number, reason):
    row = cell(runs, number)
    assert row.reason == reason
    assert (row.verdict == "not judged") == math.isnan(row.factor) == bool(reason)


def test_which_rows_there_are():
    numbers = {("p", "ours", "ua"): printed(1.0), ("p", "ours", "igd"): printed(1.0, table=2)}
    numbers |= {("p", "twin", "igd"): printed(1.0, table=2), ("p", "twin", "gamma"): printed(1.0, table=3)}
    aside = [SetAside(algorithm="twin", metric="igd", reason="counted once")]
    paper = toy_paper(numbers, substitute_metrics=["evenness"], set_aside=aside)
    made = samples("igd", ["p", "unprinted"], {"ours": 1, "twin": 1, "guest": 1}) | samples("gamma", ["p"], {"twin": 2})
    made |= samples("evenness", ["p"], {"ours": 1}) | samples("unlisted", ["p"], {"ours": 1})
    made |= samples("igd", ["p"], {"ours": 2}, "other") | samples("igd", ["p"], {"ours": 1}, "experiment")
    evidence = evidence_of(paper, made)
    assert cells(evidence)[["protocol", "table", "algorithm", "metric", "reason"]].to_numpy().tolist() == [
        [PRINTED, 2, "ours", "igd", ""],
        [PRINTED, 2, "twin", "igd", "counted once"],
        [PRINTED, 2, "guest", "igd", "not printed"],
        [PRINTED, 3, "twin", "gamma", ""],
        [PRINTED, 1, "ours", "evenness", "not printed"],
        ["other", 2, "ours", "igd", ""],
        [PRINTED, 1, "ours", "ua", "not measured"],
    ]
    assert agreement(evidence, PRINTED) == "1 of 2"
    assert agreement(evidence, PRINTED, "gamma") == agreement(evidence, "other") == "0 of 1"


def test_times_are_judged_as_ratios_round_by_round_and_apart(rng):
    theirs = {"ours": printed(10.0, 0.3), "same": printed(30.0, 1.2), "slow": printed(30.0)}
    paper = toy_paper({("p", name, "time_s"): number for name, number in theirs.items()})
    drift = rng.uniform(1, 3, 8)
    evidence = evidence_of(paper, samples("time_s", ["p"], {"ours": drift, "same": 3 * drift, "slow": 6 * drift}))
    rows = cells(evidence).set_index("algorithm")
    assert rows.verdict.tolist() == ["not judged", "agrees", "differs"]
    assert rows.factor.tolist()[1:] == pytest.approx([1, 2])
    assert rows.high["same"] == pytest.approx(0, abs=1e-12)
    assert rows.measured["same"] == pytest.approx(3 * drift.mean())
    assert agreement(evidence, PRINTED) == "0 of 0"


def test_a_time_needs_a_unit_on_both_sides():
    rival = {("p", "rival", "time_s"): printed(1.0)}
    unprinted = evidence_of(toy_paper(rival), samples("time_s", ["p"], {"rival": 1, "ours": 1}))
    paper = toy_paper(rival | {("p", "ours", "time_s"): printed(1.0)})
    unmeasured = evidence_of(paper, samples("time_s", ["p"], {"rival": 1}))
    assert cells(unprinted).reason[0] == cells(unmeasured).reason[0] == "no time to divide by"


@pytest.mark.parametrize(("least", "greatest", "strays"), [(8, 36, 0), (7.9, 36, 1), (8, 36.1, 1), (7.9, 36.1, 2)])
def test_an_outlier_is_beyond_three_interquartile_ranges(least, greatest, strays):
    assert cell([least, 20, 21, 24, greatest], printed(1.0)).strays == strays


def test_tables_show_verdicts_signs_and_the_means_that_outliers_drive():
    theirs = {"ours": printed(1.0, 0.01), "strays": printed(1.0, 9.0), "mild": printed(1.0), "skewed": printed(9.0)}
    paper = toy_paper({("p", name, "igd"): number for name, number in theirs.items()})
    ours = {
        "ours": 1,
        "strays": [2] * 18 + [50, 70],
        "mild": [2] * 19 + [3],
        "skewed": [2] * 11 + [5] * 9,
        "guest": 0.5,
    }
    evidence = evidence_of(paper, samples("igd", ["p"], ours))
    means, strays = metric_tables(evidence, PRINTED, "igd", "")
    notes = [text.partition("(")[2] for text in means.data.published]
    assert notes == ["agrees)", "impossible deviation)", "ours worse)", "ours better)", ""]
    assert means.data.sign.tolist() == ["", "−", "−", "−", "+"]
    assert strays.data.to_numpy().tolist() == [["p", "strays", 1.0, 7.8, 2.0, 2, 20]]


def test_a_table_of_medians():
    numbers = {
        ("p", "ours", "igd"): printed(2, best=1.9, worst=2.2),
        ("q", "ours", "igd"): printed(5, best=4.8, worst=5.5),
    }
    paper = toy_paper(numbers, "median")
    evidence = evidence_of(paper, own_table(paper))
    (table,) = metric_tables(evidence, PRINTED, "igd", "")
    assert table.data.iloc[0, 2:8].tolist() == pytest.approx([1.9, 2, 2.2] * 2)
    assert table.data.verdict.tolist() == ["agrees"] * 2
    cases = evidence.cases(PRINTED)
    guests = samples("igd", cases, {"guest": 3})
    (table,) = metric_tables(evidence_of(paper, own_table(paper) | guests), PRINTED, "igd", "")
    assert table.data[["problem", "algorithm", "sign"]].to_numpy().tolist() == [
        [cases[0], "ours", ""],
        [cases[0], "guest", "−"],
        [cases[1], "ours", ""],
        [cases[1], "guest", "+"],
    ]
