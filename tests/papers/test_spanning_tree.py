import numpy as np
import pytest

from moea import papers
from moea.diversity import truncate
from moea.papers.spanning_tree import findings, variants
from moea.papers.spanning_tree.runs import ALGORITHMS, BY_OBJECTIVES, BY_POINTS, PROPOSED, TIMED_ROUNDS
from moea.replication import PRINTED, SampleKey
from tests.replication.made_up import evidence_of, judgement, own_table, samples, setups_of, study_of, verdict

TWO = ["sch", "fon", "zdt1", "zdt2", "zdt3", "zdt4", "zdt6"]
THREE = [f"dtlz{k} (3 objectives)" for k in (1, 2, 4, 5, 7)]
FOUR = ["dtlz2 (4 objectives)"]
CASES = TWO + THREE + FOUR
PAPER = papers.load("spanning-tree")


def level(metric, changed, cases=CASES, protocol=PRINTED):
    """Every algorithm at 1, but for those that are `changed`."""
    runs = TIMED_ROUNDS if metric == "time_s" else 20
    return samples(metric, cases, dict.fromkeys(ALGORITHMS, 1) | changed, protocol, runs)


@pytest.mark.parametrize(
    ("claim", "metric", "cases", "holds_at", "fails_at"),
    [
        ("as-uniform-as-spea2-2", "spacing", TWO, 1.14, 1.16),
        ("as-uniform-as-spea2-4", "spacing", FOUR, 1.14, 1.16),
        ("slightly-behind-spea2-3", "spacing", THREE, 1.14, 1.16),
        ("slightly-behind-spea2-3", "spacing", THREE, 1.02, 0.98),
        ("more-uniform-2", "spacing", ["zdt2"], 0.9, 1.1),
        ("more-uniform-3", "spacing", ["dtlz2 (3 objectives)"], 0.9, 1.1),
        ("more-uniform-4", "spacing", FOUR, 0.9, 1.1),
        ("widest-2", "extent", TWO, 1.01, 0.99),
        ("widest-3", "extent", THREE, 1.01, 0.99),
        ("faster-than-clustering", "time_s", CASES, 0.9, 1.1),
        ("far-faster-than-spea2", "time_s", CASES, 0.49, 0.51),
    ],
)
def test_a_claim_in_both_directions_and_on_its_own_cases_alone(claim, metric, cases, holds_at, fails_at):
    holds = level(metric, {PROPOSED: fails_at}) | level(metric, {PROPOSED: holds_at}, cases)
    fails = level(metric, {PROPOSED: holds_at}) | level(metric, {PROPOSED: fails_at}, cases)
    assert verdict(PAPER, claim, holds) == "reproduced"
    assert verdict(PAPER, claim, fails) == "not reproduced"


@pytest.mark.parametrize(
    ("claim", "metric", "winner", "ahead", "rivals"),
    [
        ("as-uniform-as-spea2-2", "spacing", PROPOSED, 0.8, {"spea2"}),
        ("more-uniform-3", "spacing", PROPOSED, 0.8, {"nsga2", "c-nsga2"}),
        ("widest-2", "extent", PROPOSED, 1.2, {"nsga2", "spea2", "c-nsga2"}),
        ("nsga2-fastest", "time_s", "nsga2", 0.8, {PROPOSED, "spea2", "c-nsga2"}),
        ("faster-than-clustering", "time_s", PROPOSED, 0.8, {"c-nsga2"}),
        ("far-faster-than-spea2", "time_s", PROPOSED, 0.4, {"spea2"}),
    ],
)
def test_only_the_rivals_that_the_paper_names_can_overturn_a_claim(claim, metric, winner, ahead, rivals):
    assert verdict(PAPER, claim, level(metric, {winner: ahead})) == "reproduced"
    for other in set(ALGORITHMS) - {winner}:
        made = level(metric, {winner: ahead, other: ahead**2})
        assert verdict(PAPER, claim, made) == ("not reproduced" if other in rivals else "reproduced")


@pytest.mark.parametrize(
    ("claim", "metric", "cases", "short_of_it"),
    [
        ("widest-2", "extent", TWO[:4], "not reproduced"),
        ("slightly-behind-spea2-3", "spacing", THREE[:3], "not reproduced"),
    ],
)
def test_most_is_more_than_half(claim, metric, cases, short_of_it):
    never = level(metric, {PROPOSED: 0.9})
    assert verdict(PAPER, claim, never | level(metric, {PROPOSED: 1.1}, cases)) == "reproduced"
    assert verdict(PAPER, claim, never | level(metric, {PROPOSED: 1.1}, cases[1:])) == short_of_it


def test_extent_is_judged_by_means_and_the_medians_are_told():
    result = judgement(PAPER, "widest-2", level("extent", {PROPOSED: [0.9] * 19 + [9]}))
    assert result.verdict == "reproduced"
    assert result.evidence.endswith("it holds in 0.")


@pytest.mark.parametrize(
    "claim", [claim.name for claim in PAPER.claims if not claim.timed and claim.name != "ua"] + ["nsga2-fastest"]
)
def test_its_own_table_passes(claim):
    # The text still says that a lost or misprinted extent is not the largest, and that the lost time is the least.
    unreadable = level("extent", {}) | samples("time_s", CASES, {"nsga2": 1})
    assert verdict(PAPER, claim, unreadable | own_table(PAPER)) == "reproduced"


@pytest.mark.parametrize("claim", ["faster-than-clustering", "far-faster-than-spea2"])
def test_its_own_times_pass(claim):
    assert verdict(PAPER, claim, own_table(PAPER)) == "reproduced"


def test_no_evenness_gives_a_verdict_on_ua():
    assert verdict(PAPER, "ua", level("evenness", {PROPOSED: 2, "spea2": 2})) == "not testable"


@pytest.mark.parametrize(
    ("in_points", "in_objectives", "expected"),
    [(2.1, 1.1, "reproduced"), (2.3, 1, "partly"), (2, 1.3, "partly"), (3, 2, "not reproduced")],
)
def test_cost(in_points, in_objectives, expected):
    made = {
        SampleKey("growth", shape.case, "spanning-tree", "time_ms"): np.full(
            5, float(shape.n_points) ** in_points * shape.n_obj**in_objectives
        )
        for shape in BY_POINTS + BY_OBJECTIVES
    }
    assert verdict(PAPER, "cost", made) == expected


def test_ratios_read_as_their_sentences_say():
    values = {"spacing": {PROPOSED: 0.5, "nsga2": 2, "spea2": 0.4}, "time_s": {"spea2": 3}}
    made = level("spacing", values["spacing"]) | level("time_s", values["time_s"])
    assert "1.25 times the other's" in judgement(PAPER, "as-uniform-as-spea2-2", made).evidence
    assert "1.25 times SPEA2's" in judgement(PAPER, "slightly-behind-spea2-3", made).evidence
    assert "0.25 to 0.5 times the other's" in judgement(PAPER, "more-uniform-2", made).evidence
    assert "Its time is 0.333 times" in judgement(PAPER, "far-faster-than-spea2", made).evidence
    found = findings.finding(evidence_of(PAPER, made))
    assert "0.25 times NSGA-II's and 1.25 times SPEA2's" in found
    assert "SPEA2 takes 3.0 times as long, where the paper has 2.6 to 6.8" in findings.on_time(evidence_of(PAPER, made))


def test_runs_that_are_too_wide_are_counted():
    made = level("extent", {"spea2": [1.2] * 17 + [1.4] * 3})  # DTLZ1's front has an extent of 0.866
    assert findings.too_wide(evidence_of(PAPER, made), PRINTED, THREE[0]) == "st-nsga2 0, nsga2 0, spea2 3, c-nsga2 0"


def test_the_printed_protocol():
    printed, found = study_of(PAPER), setups_of(PAPER).values()
    assert {setup.runs for _, _, setup in found} == {20}
    assert list(printed.problems) == TWO + THREE + FOUR
    sizes = {(s.problem.n_obj, s.pop_size, s.evaluations) for s, _, _ in found}
    assert sizes == {(2, 100, 20_000), (3, 200, 100_000), (4, 300, 300_000)}
    assert list(printed.algorithms) == ["st-nsga2", "nsga2", "spea2", "c-nsga2"]
    for label, algorithm in printed.algorithms.items():
        assert (algorithm.name, algorithm.changed_options()) == (label, {})
        assert (algorithm.crossover_rate, algorithm.mutation_rate) == (0.9, None)
        assert algorithm.crossover_index == algorithm.mutation_index == 20


@pytest.mark.parametrize(
    ("name", "cases", "options"),
    [
        ("sch-mutation", ["sch"], {"mutation_rate": 0.1}),
        ("zdt6-frequency", ["zdt6"], {}),
        ("tie-at-random", TWO, {"truncation": variants.clustering_at_random}),
        ("tie-to-child", TWO, {"truncation": variants.clustering_keeps_child}),
        ("clipped-mutation", [*TWO, THREE[0]], {"mutation": "clipped-polynomial"}),
        ("mutation-index-10", TWO, {"mutation_index": 10}),
    ],
)
def test_a_diagnosis_changes_one_thing(name, cases, options):
    study = study_of(PAPER, name)
    assert list(study.problems) == cases
    assert all(setup.algorithm.changed_options() == options for setup in study.setups)


def test_the_best_fit():
    found = setups_of(PAPER, PAPER.best_fit.name)
    assert len(found) == 4 * len(CASES)
    for (case, label), (_, algorithm, _) in found.items():
        options = {"mutation_rate": 0.1} if case == "sch" else {}
        options |= {"truncation": variants.clustering_keeps_child_and_ends} if label == "c-nsga2" else {}
        assert algorithm.changed_options() == options
    for setting, _, _ in (found["zdt6", "spea2"], setups_of(PAPER, "zdt6-frequency")["zdt6", "spea2"]):
        assert setting.problem.pareto_front(2)[0, 0] == pytest.approx(0.388, abs=0.001)  # 0.281 in the standard one


def test_the_tie_in_a_cluster_of_two():
    f1 = np.array([0, 10, 20, 1, 11, 21.0])  # three parents, and a child near each
    F = np.column_stack([f1, -f1])
    assert truncate(F, 3, "clustering").tolist() == [0, 1, 2]
    assert sorted(variants.clustering_keeps_child(F, 3)) == [3, 4, 5]
    assert sorted(variants.clustering_keeps_child_and_ends(F, 3)) == [0, 4, 5]
    assert variants.clustering_keeps_child_and_ends(F, 1).tolist() in ([0], [5])
    draws = np.array([variants.clustering_at_random(F + shift, 3) for shift in range(200)])
    assert (np.sort(draws % 3) == [0, 1, 2]).all()
    assert (draws < 3).mean() == pytest.approx(0.5, abs=0.07)
    assert variants.clustering_at_random(F + 1, 3).tolist() == draws[1].tolist()
