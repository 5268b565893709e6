from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import moea
from moea import papers
from moea.papers import nsga3
from moea.papers.nsga3 import findings
from moea.papers.nsga3.measures import targets
from moea.papers.nsga3.variants import MOEADByExtremes, update_extremes
from moea.replication import PRINTED, Request, SampleKey
from tests.replication.made_up import evidence_of, judgement, measured, own_table, samples, setups_of, verdict

PAPER = papers.load("nsga3")
BEST_FIT = PAPER.best_fit.name
TABLE = pd.read_csv(Path(nsga3.__file__).with_name("published.csv"), dtype={"divisions": str})
CASES = list(dict.fromkeys(entry.case for entry in PAPER.published.numbers))


@pytest.mark.parametrize(("name", "tolerance"), [(PRINTED, 0), ("axis-tolerance", 0.001), (BEST_FIT, 0.001)])
def test_each_row_is_run_as_the_tables_say(name, tolerance):
    found = setups_of(PAPER, name)
    assert len(found) == len(TABLE) == 58
    for row in TABLE.itertuples():
        scaled = row.table != 3
        setting, algorithm, part = found[row.case, row.algorithm]
        assert (part.runs, setting.pop_size, setting.generations + 1) == (20, row.population, row.generations)
        assert np.ravel(algorithm.divisions).tolist() == [int(layer) for layer in row.divisions.split("+")]
        assert setting.problem.n_var == row.n_obj - 1 + (5 if row.problem == "dtlz1" else 10)
        x = np.full((1, setting.problem.n_var), 0.99)
        factors = setting.problem.evaluate(x) / moea.problems.get(row.problem, n_obj=row.n_obj).evaluate(x)
        assert factors[0] == pytest.approx(row.scale ** np.arange(row.n_obj))
        assert (algorithm.crossover_rate, algorithm.mutation_rate, algorithm.mutation_index) == (1, None, 20)
        if row.algorithm == "nsga3":
            assert (algorithm.name, algorithm.crossover_index, algorithm.axis_tolerance) == ("nsga3", 30, tolerance)
        else:
            assert (algorithm.crossover_index, algorithm.neighbours, algorithm.theta) == (20, 20, 5)
            assert algorithm.decomposition == {"moead-pbi": "pbi", "moead-tch": "tchebycheff"}[row.algorithm]
            by_extremes = scaled and name == BEST_FIT
            assert (bool(algorithm.normalize), type(algorithm) is MOEADByExtremes) == (
                scaled and not by_extremes,
                by_extremes,
            )


def test_the_best_fit_is_the_default_nsga3():
    assert (
        setups_of(PAPER, BEST_FIT)[CASES[0], "nsga3"][1].axis_tolerance == moea.algorithms.get("nsga3").axis_tolerance
    )


def test_a_preview_has_three_objectives_and_an_extra_algorithm_gets_the_directions():
    found = setups_of(PAPER, PRINTED, Request(1, quick=True, extra_algorithms={"guest": moea.algorithms.get("rvea")}))
    assert {setting.problem.n_obj for setting, _, _ in found.values()} == {3}
    setting, guest, _ = found["dtlz2 (3 objectives, scaled)", "guest"]
    assert (setting.pop_size, guest.divisions) == (92, 12)


@pytest.mark.parametrize(("n_obj", "count"), [(3, 91), (5, 210), (8, 156), (10, 275), (15, 135)])
def test_the_targets_lie_on_the_front(n_obj, count):
    assert targets(moea.problems.get("dtlz1", n_obj=n_obj)).sum(axis=1) == pytest.approx([0.5] * count)
    assert (targets(moea.problems.get("dtlz3", n_obj=n_obj)) ** 2).sum(axis=1) == pytest.approx([1] * count)


@pytest.mark.parametrize(
    ("name", "problem", "variant", "expected"),
    [
        (PRINTED, "dtlz1", "", 0.001),
        (PRINTED, "dtlz2", "", 0.001),
        (PRINTED, "dtlz1", "scaled", 0.002),
        (PRINTED, "dtlz2", "scaled", 0.001),
        ("dtlz1-units", "dtlz1", "scaled", 0.001),
        ("axis-tolerance", "dtlz1", "scaled", 0.001),
    ],
)
def test_the_igd_of_targets_that_are_each_missed_by_a_thousandth(name, problem, variant, expected):
    _, _, setup = setups_of(PAPER, name, Request(1, quick=True))[
        f"{problem} (3 objectives{', scaled' * bool(variant)})", "nsga3"
    ]
    F = (targets(moea.problems.get(problem)) + np.array([0, 0, 0.001])) * ([1, 10, 100] if variant else 1)
    assert measured(setup, {"F": np.vstack([F, [9e3, 9e3, 9e3]])}) == {"igd": pytest.approx(expected)}


@pytest.mark.parametrize("claim", [claim.name for claim in PAPER.claims])
def test_the_papers_own_table_bears_out_each_claim(claim):
    assert verdict(PAPER, claim, own_table(PAPER) | own_table(PAPER, "dtlz1-units")) == "reproduced"


def ranked(*algorithms):
    return samples("igd", CASES, {algorithm: 2.0**place for place, algorithm in enumerate(algorithms)})


@pytest.mark.parametrize(
    ("claim", "order"),
    [
        ("pbi-over-tchebycheff", ["moead-pbi", "nsga3", "moead-tch"]),
        ("dtlz2", ["moead-pbi", "moead-tch", "nsga3"]),
        ("dtlz3", ["moead-pbi", "moead-tch", "nsga3"]),
        ("dtlz4", ["nsga3", "moead-tch", "moead-pbi"]),
        ("scaled", ["nsga3", "moead-tch", "moead-pbi"]),
    ],
)
def test_a_claim_in_both_directions(claim, order):
    assert verdict(PAPER, claim, ranked(*order)) == "reproduced"
    assert verdict(PAPER, claim, ranked(*order[::-1])) == "not reproduced"
    assert "0.25" in judgement(PAPER, claim, ranked(*order)).evidence


@pytest.mark.parametrize("claim", ["dtlz4", "scaled"])
def test_nsga3_must_beat_both_forms(claim):
    for first, last in (("moead-tch", "moead-pbi"), ("moead-pbi", "moead-tch")):
        assert verdict(PAPER, claim, ranked(first, "nsga3", last)) == "not reproduced"


def test_the_winner_on_dtlz1_depends_on_the_size():
    assert "3 of 4 (not dtlz1 (5 objectives))" in judgement(PAPER, "dtlz1", ranked("nsga3", "moead-pbi")).evidence
    assert "1 of 4 (dtlz1 (5 objectives))" in judgement(PAPER, "dtlz1", ranked("moead-pbi", "nsga3")).evidence


def test_each_must_win_somewhere():
    claim = "each-best-somewhere"
    assert (
        "(not moead-pbi). Of 20 tests on the problems that are not scaled, NSGA-III wins 20"
        in judgement(PAPER, claim, ranked("nsga3", "moead-pbi")).evidence
    )
    assert "(not nsga3)" in judgement(PAPER, claim, ranked("moead-pbi", "nsga3")).evidence
    assert verdict(PAPER, claim, samples("igd", CASES, {"nsga3": 1, "moead-pbi": 1})) == "not reproduced"
    assert verdict(PAPER, claim, samples("igd", CASES, {"nsga3": 1, "moead-pbi": 2}, runs=2)) == "not testable"


@pytest.mark.parametrize(("scaled", "expected"), [(4, "reproduced"), (1, "not reproduced"), (0.5, "not reproduced")])
def test_scaling_hurts_pbi_only_in_the_same_units(scaled, expected):
    made = samples("igd", CASES, {"moead-pbi": 1})
    made |= samples("igd", ["dtlz2 (3 objectives, scaled)"], {"moead-pbi": scaled})
    made |= samples("igd", ["dtlz1 (3 objectives, scaled)"], {"moead-pbi": 2 * scaled})
    made |= samples("igd", ["dtlz1 (3 objectives, scaled)"], {"moead-pbi": scaled}, "dtlz1-units")
    found = judgement(PAPER, "scaling-hurts-pbi", made)
    assert found.verdict == expected
    assert f"by {scaled} on dtlz1 and {scaled} on dtlz2" in found.evidence


def test_errors_in_both_directions_do_not_cancel_and_the_papers_own_record_is_given():
    made = {
        SampleKey(name, *entry): np.full(20, number.value * (1 if name == BEST_FIT else 2.0 ** (k // 3 % 2 * 2 - 1)))
        for name in (PRINTED, BEST_FIT)
        for k, (entry, number) in enumerate(PAPER.published.numbers.items())
    }
    headline = findings.headline(evidence_of(PAPER, made))
    assert "off by a factor of 2.00, one way or the other" in headline and "are 1.00 and 1.00" in headline
    medians = TABLE.query("table == 3").pivot(index="case", columns="algorithm", values="median")
    ahead = (medians["nsga3"] < medians["moead-pbi"]).sum()
    assert f"stand {ahead} to {20 - ahead}" in headline
    assert f"on {ahead} of 20 unscaled problems, and in the paper's own table on {ahead}." in findings.finding(
        evidence_of(PAPER, own_table(PAPER) | own_table(PAPER, BEST_FIT))
    )


def test_the_authors_normalisation_is_the_range_over_each_objectives_best_point(rng):
    points = rng.random((200, 3)) * [1, 10, 100]
    extremes, per_unit = points[[0, 0, 0]], np.ones(3)
    for count in range(2, 200):
        update_extremes(extremes, points[count - 1 : count], per_unit)
        best = points[points[:count].argmin(axis=0)]
        np.testing.assert_array_equal(extremes, best)
        assert count < 9 or 1 / per_unit == pytest.approx(np.ptp(best, axis=0))
