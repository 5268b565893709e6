from itertools import product

import numpy as np
import pytest

import moea
from moea import papers
from moea.papers.adaptive import findings, measures
from moea.papers.adaptive.measures import filtered_reference, signed_delta
from moea.papers.adaptive.runs import ALGORITHMS, PROPOSED, STAGED, UNBOUNDED, levelling_generation
from moea.replication import PRINTED
from tests.replication.made_up import (
    evidence_of,
    judgement,
    measured,
    own_table,
    sample,
    samples,
    setups_of,
    study_of,
    verdict,
)

PAPER = papers.load("adaptive")
PROBLEMS = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"]
REMEASURED = "other-measures"


def table_with(metric, value, protocol=PRINTED):
    return samples(metric, PROBLEMS, dict.fromkeys(ALGORITHMS, 1) | {PROPOSED: value}, protocol)


@pytest.mark.parametrize(
    ("claim", "metric", "holds_at", "fails_at"),
    [
        ("best-gamma", "gamma", 0.5, 2),
        ("best-delta", "delta", 0.5, 2),
        ("zdt4-gamma", "gamma", 2, 0.5),
        ("zdt4-delta", "delta", 2, 0.5),
        ("levels-off-first", "levels_off", 0.5, 2),
        ("zdt4-fewest", "final_count", 0.5, 2),
    ],
)
def test_a_claim_in_both_directions(claim, metric, holds_at, fails_at):
    for value, expected in ((holds_at, "reproduced"), (fails_at, "not reproduced")):
        result = judgement(PAPER, claim, table_with(metric, value))
        assert result.verdict == expected
        assert f"is {1 / value if 'zdt4-' + metric == claim else value:g} times the other's" in result.evidence


@pytest.mark.parametrize(
    ("rival", "expected"), [("nsga2", "not reproduced"), ("ramped-nsga2", "not reproduced"), (STAGED, "reproduced")]
)
def test_only_the_reconstructed_rival_does_not_count(rival, expected):
    assert verdict(PAPER, "best-gamma", table_with("gamma", 0.5) | samples("gamma", PROBLEMS, {rival: 0.1})) == expected


@pytest.mark.parametrize(("mean", "deviation", "expected"), [(2, 0.01, "reproduced"), (0.5, 0.3, "not reproduced")])
def test_least_variance_is_not_about_the_mean(mean, deviation, expected):
    values = dict.fromkeys(ALGORITHMS, sample(1, 0.05)) | {PROPOSED: sample(mean, deviation)}
    assert verdict(PAPER, "least-variance", samples("delta", PROBLEMS, values)) == expected


def test_one_wild_run_costs_the_least_variance():
    values = dict.fromkeys(ALGORITHMS, sample(1, 0.05)) | {PROPOSED: [*sample(1, 0.001), 9]}
    assert verdict(PAPER, "least-variance", samples("delta", PROBLEMS, values)) == "not reproduced"


@pytest.mark.parametrize(("below", "expected"), [(6, "reproduced"), (5, "not reproduced")])
def test_ending_below_the_population(below, expected):
    counts = np.where(np.arange(10) < below, 199, 200)
    assert verdict(PAPER, "zdt4-below-n", samples("final_count", ["zdt4"], {PROPOSED: counts})) == expected


@pytest.mark.parametrize("claim", ["best-gamma", "best-delta", "zdt4-gamma", "zdt4-delta", "least-variance"])
def test_its_own_table_passes(claim):
    assert verdict(PAPER, claim, own_table(PAPER)) == "reproduced"


@pytest.mark.parametrize(
    ("name", "runs", "operators"),
    [(PRINTED, [100, 10], {}), (REMEASURED, [100], {}), (UNBOUNDED, [100, 10], {"crossover": "unbounded-sbx"})],
)
def test_the_constants(name, runs, operators):
    setups = study_of(PAPER, name).setups
    assert [(each.runs, each.problem.name, each.label) for each in setups] == [*product(runs, PROBLEMS, ALGORITHMS)]
    for setup in setups:
        assert (setup.setting.pop_size, setup.setting.generations) == (200, 500)
        rate = {} if setup.label in (STAGED, PROPOSED) else {"crossover_rate": 0.8}
        assert setup.algorithm.changed_options() == rate | operators


@pytest.mark.parametrize(("name", "as_printed"), [(PRINTED, True), (REMEASURED, False), (UNBOUNDED, False)])
def test_which_measures_are_taken(name, as_printed):
    zdt3, _, setup = setups_of(PAPER, name)["zdt3", "nsga2"]
    scores = measured(setup, {"F": zdt3.problem.pareto_front(500)})
    assert (scores["gamma"] == 0) == as_printed
    assert (scores["delta"] > 0.1) == as_printed


def test_the_counts():
    counts = np.minimum(np.arange(500), 200)
    assert levelling_generation(counts) == 186
    assert measured(study_of(PAPER).setups[-1], {"counts": counts}) == {"levels_off": 186, "final_count": 200}


def test_the_signed_delta_sees_only_the_ends():
    reference = np.array([[0, 9], [6, 0]])
    for middle in ([3, 4], [0.6, 7.2]):
        assert signed_delta(np.array([[0, 8], middle, [6, 0]]), reference) == pytest.approx(1 / 11)


def test_the_filtered_reference_is_on_zdt3():
    problem = moea.problems.get("zdt3")
    reference = filtered_reference(problem)
    X = np.zeros((136, 30))
    X[:, 0] = reference[:, 0]
    assert problem.evaluate(X) == pytest.approx(reference)


def test_the_predicted_slope_on_zdt2():
    """With g = 1 + e, f2 rises by e (1 + f1²): by 3e at the two ends together, and less along the normal."""
    f1 = np.linspace(0, 1, 1000)
    stretch = np.sqrt(1 + 4 * f1**2)
    expected = 3 / stretch.mean() / ((1 + f1**2) / stretch).mean()
    assert measures.predicted_slope(moea.problems.get("zdt2")) == pytest.approx(expected, rel=0.03)


def test_the_published_line_and_the_floors():
    evidence = evidence_of(PAPER, own_table(PAPER) | own_table(PAPER, UNBOUNDED))
    assert measures.delta_against_gamma(evidence)["published slope"][0] == pytest.approx(2.16, abs=0.01)
    zdt3 = measures.gamma_floors(evidence).iloc[2]
    assert zdt3["least published"] == 0.00496
    assert zdt3["floor, filtered"] / zdt3["floor as printed"] == pytest.approx(500 / 136, rel=0.1)


def test_the_finding_is_as_printed_and_the_explanation_has_the_other_crossover():
    made = table_with("gamma", 2) | table_with("delta", 1)
    assert "worse than NSGA-II on 4 of those 4 problems, but" in findings.finding(evidence_of(PAPER, made))
    assert findings.finding(evidence_of(PAPER, table_with("gamma", 0.5))).endswith("on none of those 4 problems.")
    for gamma, wins in ((0.5, "4"), (2, "none")):
        explanation = findings.explanation(evidence_of(PAPER, made | table_with("gamma", gamma, UNBOUNDED)))
        assert f"better than NSGA-II on {wins} of the 4" in explanation
    assert "gives 1.00, where 0.0084 is printed" in findings.headline(evidence_of(PAPER, made))
