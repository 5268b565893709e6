import numpy as np
import pytest

from moea import indicators, papers, problems
from moea.indicators import true_front
from moea.papers.nsga2 import findings
from moea.papers.nsga2.claims import ON_GLOBAL_FRONT
from moea.papers.nsga2.measures import delta_within_pieces
from moea.replication import CellKey, Request
from tests.replication.made_up import evidence_of, judgement, own_table, samples, setups_of, verdict

PAPER = papers.load("nsga2")
NINE = ["sch", "fon", "pol", "kur", "zdt1", "zdt2", "zdt3", "zdt4", "zdt6"]
LONGER = [f"{name} (500 generations)" for name in ("pol", "kur", "zdt3", "zdt4", "zdt6")]
WIDER = ["zdt4 (mutation index 10)"]


def gamma(cases, value):
    return samples("gamma", cases, {"nsga2": value}, runs=10)


def test_its_spread_is_a_variance():
    assert PAPER.published.numbers[CellKey("zdt1", "nsga2", "gamma")].deviation == pytest.approx(0.00475**0.5)


@pytest.mark.parametrize(
    ("claim", "cases", "holds_at", "fails_at"),
    [
        ("close-after-500", LONGER[:4], 0.09, 0.11),
        ("longer-is-better", LONGER[2:4], 0.01, 2),
        ("wider-mutation", WIDER, [0.06] * 9 + [0.04], [0.06] * 10),
    ],
)
def test_a_claim_on_its_own_table_and_in_both_directions(claim, cases, holds_at, fails_at):
    table = own_table(PAPER)
    assert verdict(PAPER, claim, table) == "reproduced"
    assert verdict(PAPER, claim, table | gamma(cases, holds_at)) == "reproduced"
    assert verdict(PAPER, claim, table | gamma(cases, fails_at)) == "not reproduced"


@pytest.mark.parametrize(("worst", "expected"), [(0.06, "reproduced"), (0.04, "not reproduced")])
def test_one_stuck_run_bears_out_the_figure_of_one(worst, expected):
    made = samples("gamma", ["zdt4"], {"nsga2": [0.01] * 199 + [worst]}, "many-runs-on-zdt4")
    assert verdict(PAPER, "stuck-on-zdt4", made) == expected


@pytest.mark.parametrize("claim", ["convergence", "spread"])
def test_a_claim_about_rivals_that_are_not_run_has_no_verdict(claim):
    assert verdict(PAPER, claim, own_table(PAPER)) == "not testable"


def test_sentences_say_what_was_measured():
    made = gamma(NINE, 0.0004) | gamma(LONGER, 0.0001) | gamma(["sch"], 1)
    assert "Mean gamma is 0.25 of that after 250" in judgement(PAPER, "longer-is-better", made).evidence
    headline = findings.headline(evidence_of(PAPER, made))
    assert findings.finding(evidence_of(PAPER, made)).endswith("worse in 1.")
    assert "is 0.0004, where 0.033 is printed with a deviation of 0.069" in headline


def test_the_threshold_parts_the_global_front_of_zdt4_from_the_nearest_local_one():
    zdt4 = problems.get("zdt4")
    X = np.zeros((100, 10))
    X[:, 0] = np.linspace(0, 1, 100)
    assert indicators.gamma(zdt4.evaluate(X), true_front(zdt4, 500)) < ON_GLOBAL_FRONT / 10
    X[:, 1] = 0.5
    assert indicators.gamma(zdt4.evaluate(X), true_front(zdt4, 500)) > 2 * ON_GLOBAL_FRONT


def test_the_printed_protocol():
    found = setups_of(PAPER)
    assert [case for case, _ in found] == NINE + LONGER + WIDER
    for (case, _), (setting, nsga2, part) in found.items():
        assert (part.runs, setting.pop_size, setting.evaluations) == (10, 100, 50_000 if case in LONGER else 25_000)
        assert (nsga2.crossover_rate, nsga2.mutation_rate) == (0.9, None)
        assert (nsga2.crossover_index, nsga2.mutation_index) == (20, 10 if case in WIDER else 20)


def test_what_the_other_protocols_change():
    changed = {
        f"{study.name} {setup.case}": options
        for study in PAPER.studies(Request(1))[1:]
        for setup in study.setups
        if setup.label == "nsga2" and (options := setup.algorithm.changed_options())
    }
    assert changed == {
        "sch-mutation sch": {"mutation_rate": 0.1},
        **{f"textbook-operators {name}": {"variation": "unbounded-sbx"} for name in NINE[4:]},
        "combined sch": {"mutation_rate": 0.1},
        f"combined {WIDER[0]}": {"mutation_index": 10},
        "tutorial zdt1": {"crossover_index": 15},
    }


@pytest.mark.parametrize(("name", "gaps"), [("zdt1", 0), ("zdt6", 0), ("zdt3", 4)])
def test_delta_within_pieces_leaves_out_the_gaps_of_the_front_and_no_other(name, gaps):
    problem = problems.get(name)
    F = true_front(problem, 500)[[*range(0, 499, 5), 499]]
    within = np.diff(F[:, 0]) < 0.05
    assert np.count_nonzero(~within) == gaps
    steps = np.linalg.norm(np.diff(F, axis=0), axis=1)[within]
    (found,) = delta_within_pieces({"F": F}, setups_of(PAPER)[name, "nsga2"][2])
    assert found.value == pytest.approx(np.abs(steps - steps.mean()).sum() / steps.sum())
