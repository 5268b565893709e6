import numpy as np
import pytest

import moea
from moea import papers
from moea.execution import probes
from moea.papers.hybrid import claims, findings, first_column, run_count
from moea.papers.hybrid.first_column import OTHER_BUDGET
from moea.papers.hybrid.runs import PARENTS, PROPOSED, SUBSTITUTED
from moea.replication import PRINTED, SampleKey, cells
from tests.replication.made_up import evidence_of, judgement, measured, own_table, sample, samples, setups_of, verdict

PAPER = papers.load("hybrid")
ALGORITHMS = (PROPOSED, "nsga2", "nnia", "pesa2", "spea2", "moea-igd-ns", "adc-nsga2")
PROBLEMS = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "dtlz1", "dtlz2", "dtlz3", "dtlz4", "dtlz5")
UNNORMALISED, PER_CHILD, NNIA_GENERATIONS = "unnormalised-zdt", "levy-per-child", "nnia-equal-generations"
SHIFTED, EACH_STRATEGY = "shifted", "each-strategy"
PLATEMO_NSGA2 = moea.algorithms.get(
    "nsga2", variation="clipped-sbx", crossover_rate=1.0, tournament="replacement", normalize=False
)
GENERATIONS = dict(zip(PROBLEMS, [100, 100, 100, 100, 100, 700, 250, 1000, 250, 250], strict=True))


def table_with(value, protocol=PRINTED):
    return samples("igd", PROBLEMS, dict.fromkeys(ALGORITHMS, 1) | {PROPOSED: value}, protocol)


def first_runs(protocol):
    """The arguments of each job, by problem and then by column."""
    found = {}
    for (case, label), (setting, algorithm, part) in setups_of(PAPER, protocol).items():
        assert part.runs == 20
        found.setdefault(case, {})[label] = (setting, algorithm)
    return found


@pytest.mark.parametrize(
    ("claim", "holds_at", "fails_at"),
    [("leads", 0.5, 2), ("trails", 2, 0.5), ("improves-nsga2", 0.5, 2), ("beats-igd-ns", 0.5, 2)],
)
def test_a_claim_in_both_directions_and_on_its_own_table(claim, holds_at, fails_at):
    assert verdict(PAPER, claim, table_with(holds_at)) == "reproduced"
    assert verdict(PAPER, claim, table_with(fails_at)) == "not reproduced"
    assert verdict(PAPER, claim, own_table(PAPER)) == "reproduced"


@pytest.mark.parametrize("rival", ALGORITHMS[1:])
def test_each_claim_reads_its_own_rivals(rival):
    made = table_with(0.5) | samples("igd", PROBLEMS, {rival: 0.1})
    failed = {
        name for name in ("leads", "improves-nsga2", "beats-igd-ns") if verdict(PAPER, name, made) != "reproduced"
    }
    special = {"nsga2": {"leads", "improves-nsga2"}, "moea-igd-ns": {"beats-igd-ns"}, "adc-nsga2": set()}
    assert failed == special.get(rival, {"leads"})
    assert verdict(PAPER, "beats-adc", made) == "not testable"


@pytest.mark.parametrize(("won", "expected"), [(5, "not reproduced"), (6, "reproduced")])
def test_most_problems_means_six(won, expected):
    result = judgement(PAPER, "improves-nsga2", table_with(2) | samples("igd", PROBLEMS[:won], {PROPOSED: 0.5}))
    assert result.verdict == expected
    assert f"wins {won} and loses {10 - won} of 10" in result.evidence


def test_trailing_needs_the_worse_mean_too():
    mostly_better = [0.01] * 17 + [50] * 3
    result = judgement(PAPER, "trails", table_with(2) | samples("igd", ["dtlz4"], {"nsga2": mostly_better}))
    assert result.verdict == "partly"
    assert "wins 3 and" in result.evidence and "On dtlz4 it wins, but not by" in result.evidence


@pytest.mark.parametrize(
    ("proposed_misses", "nsga2_misses", "expected"),
    [(2, 18, "reproduced"), (18, 2, "not reproduced"), (0, 8, "not reproduced"), (12, 20, "not reproduced")],
)
def test_the_last_segment(proposed_misses, nsga2_misses, expected):
    misses = {PROPOSED: np.arange(20) < proposed_misses, "nsga2": np.arange(20) < nsga2_misses}
    assert verdict(PAPER, "last-segment", samples("misses_last_segment", ["zdt3"], misses)) == expected


@pytest.mark.parametrize(("f1", "misses"), [(0.81, True), (0.83, False)])
def test_the_last_segment_starts_at_0_82(f1, misses):
    _, _, setup = setups_of(PAPER)["zdt3", "nsga2"]
    assert measured(setup, {"F": np.array([[0, 1], [f1, 0]])})["misses_last_segment"] == misses


@pytest.mark.parametrize(("places", "expected"), [(12, "not reproduced"), (17, "reproduced"), (18, "not reproduced")])
def test_repeats(places, expected):
    made = {}
    for metric, value in {"repeated_places": places, "most_repeated_places": 30, "repeated_individuals": 15}.items():
        made |= samples(metric, ["zdt2"], {"nsga2": value}, PARENTS)
    assert verdict(PAPER, "repeats", made) == expected


@pytest.mark.parametrize(("inside", "expected"), [(90, "not reproduced"), (93, "reproduced"), (96, "not reproduced")])
def test_the_levy_range(monkeypatch, inside, expected):
    monkeypatch.setattr(claims, "levy_sample", lambda seed: np.where(np.arange(100) < inside, 1.79, -1.81))
    assert verdict(PAPER, "levy-range", {}) == expected


@pytest.mark.parametrize("protocol", [PRINTED, UNNORMALISED, PER_CHILD])
def test_every_column_has_the_printed_evaluations(protocol):
    runs = first_runs(protocol)
    assert tuple(runs) == PROBLEMS
    for name, columns in runs.items():
        assert set(columns) == set(ALGORITHMS)
        for label, (setting, algorithm) in columns.items():
            assert (algorithm.name, setting.pop_size, setting.problem.n_obj) == (label, 50, 2)
            assert setting.evaluations == 50 + 50 * GENERATIONS[name]
        assert columns["nsga2"][1] == PLATEMO_NSGA2
        assert columns["nnia"][1].clones == 100
        assert columns[PROPOSED][1].levy_per == ("child" if protocol == PER_CHILD else "gene")


@pytest.mark.parametrize(
    ("protocol", "g"),
    [(PRINTED, 10), (EACH_STRATEGY, 10)]
    + [(name, 262) for name in (UNNORMALISED, PER_CHILD, NNIA_GENERATIONS, SUBSTITUTED, OTHER_BUDGET)],
)
def test_which_zdt_is_run(protocol, g):
    for setting, _ in first_runs(protocol)["zdt1"].values():
        assert setting.problem.evaluate(np.array([[0.0] + [1.0] * 29]))[0, 1] == pytest.approx(g)


def test_the_best_fit_runs_no_hsnsga2_and_judges_no_claim():
    assert PAPER.best_fit.name == SUBSTITUTED
    assert not any(SUBSTITUTED in (*claim.protocols, *claim.also_reads) for claim in PAPER.claims)
    for columns in first_runs(SUBSTITUTED).values():
        assert columns[PROPOSED][1] == PLATEMO_NSGA2
        larger = {
            label for label, (setting, _) in columns.items() if (setting.pop_size, setting.evaluations) == (100, 10_000)
        }
        assert larger == {PROPOSED, "adc-nsga2"}


def test_the_experiments():
    columns = first_runs(OTHER_BUDGET)["dtlz3"]
    assert {(setting.pop_size, setting.evaluations) for setting, _ in columns.values()} == {(100, 10_000)}
    assert columns["levy only"][1].changed_options() == {"three_parents": False}
    assert columns["three parents only"][1].changed_options() == {"levy": False}
    assert first_runs(NNIA_GENERATIONS)["zdt1"]["nnia"][0].generations == 100
    shifted = first_runs(SHIFTED)
    assert [shifted[name][PROPOSED][0].problem.lower[0] for name in ("zdt1", "dtlz2")] == [1, -0.5]


@pytest.fixture(scope="module")
def known_factors():
    """At the other budget, NSGA-II has half of each printed HSNSGA-II mean, and HSNSGA-II 30 times it."""
    made = table_with(0.5) | table_with(4, SHIFTED) | own_table(PAPER, SUBSTITUTED) | table_with(0.5, UNNORMALISED)
    made |= samples("igd", PROBLEMS[3:], {PROPOSED: 2}, UNNORMALISED)
    for case in PROBLEMS:
        printed = PAPER.published.value(case, PROPOSED, "igd")
        made[SampleKey(OTHER_BUDGET, case, "nsga2", "igd")] = sample(printed / 2)
        made[SampleKey(OTHER_BUDGET, case, PROPOSED, "igd")] = sample(printed * 30)
    return evidence_of(PAPER, made)


def test_the_finding_gives_the_wins_on_the_zdt_that_the_paper_ran(known_factors):
    assert "a factor of 2.0 apart, where HSNSGA-II at that budget is 30.0 off" in findings.headline(known_factors)
    assert "loses to NSGA-II on 0 of 10" in findings.finding(known_factors)
    explanation = findings.explanation(known_factors)
    assert "it wins on 3 of them" in explanation and explanation.endswith("it wins on none.")


def test_the_fit_to_the_first_column(known_factors):
    fit = first_column.fit(known_factors).set_index("algorithm")
    assert fit["median factor"].to_dict() == pytest.approx({"nsga2": 2, PROPOSED: 30})
    assert fit.loc[PROPOSED, ["agree", "inconclusive", "differ"]].tolist() == [0, 0, 10]
    sentence = first_column.budget_alone(known_factors)
    assert "on 7 of the 7" in sentence
    assert "on 3 of the 3" in sentence


def test_a_mean_and_a_deviation_give_the_collapses_away():
    values = np.array([0.74] * 2 + [0.01] * 5)
    split = run_count.best_split(values.mean(), values.std(ddof=1), 0.74)
    assert (split.collapses, split.runs, split.others) == (2, 7, pytest.approx(0.01))
    assert run_count.largest_deviation(0.25, 1, 4) == pytest.approx(np.std([0, 0, 0, 1], ddof=1))
    table = run_count.too_wide(evidence_of(PAPER, {})).set_index("column")
    assert table["collapses that fit best"].to_dict() == {PROPOSED: "1 of 5", "pesa2": "1 of 2", "spea2": "1 of 2"}


def test_two_printed_deviations_are_impossible():
    rows = cells(evidence_of(PAPER, own_table(PAPER))).query("reason == 'impossible deviation'")
    assert rows[["problem", "algorithm"]].to_numpy().tolist() == [["dtlz1", "adc-nsga2"], ["dtlz4", "adc-nsga2"]]


def test_repeated_parents_match_the_odds():
    algorithm = moea.algorithms.get("nsga2", tournament="replacement")
    record = probes.repeated_parents(problem="zdt2", algorithm=algorithm, pop_size=50, generations=400, seed=1)
    chance = (2 * np.arange(50) + 1) / 2500  # of winning one tournament, from the worst to the best
    assert np.mean(record["places"]) == pytest.approx(((1 - chance) ** 50).sum(), rel=0.05)
