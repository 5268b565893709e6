import numpy as np
import pytest

from moea.execution.statistics import Difference, Equivalence
from moea.replication import (
    PRINTED,
    BestFit,
    Judgement,
    MissingEvidence,
    Pair,
    Request,
    best_fit_counts,
    by_equivalence,
    by_tests,
    pairs,
    span,
    tally,
)
from moea.replication._best_fit import AgreementCounts
from tests.replication.made_up import evidence_of, sample, samples
from tests.replication.toy import printed, toy_paper

PAPER = toy_paper({})
PAIR = Pair("p", "a", "b")
WIN = Difference(0.01, 0.9, True)
DRAW = Difference(0.2, 0.6, True)
LOSS = Difference(0.01, 0.1, True)


def test_a_tally_names_the_fewer_side():
    assert tally({"a": True, "b": True}, "Note.") == Judgement("reproduced", "Holds in 2 of 2. Note.")
    assert tally({"a": True, "b": False}) == Judgement("partly", "Holds in 1 of 2 (not b).")
    assert tally({"a": True, "b": False, "c": False}) == Judgement("partly", "Holds in 1 of 3 (a).")
    assert tally({"a": False}) == Judgement("not reproduced", "Fails on a.")
    assert tally({}) == by_tests({}) == by_equivalence({}) == Judgement("not testable", "There is no case to test.")


def test_most_is_more_than_half():
    assert [tally(dict(enumerate(holds)), most=True).verdict for holds in ([1, 1], [0, 0])] == [
        "reproduced",
        "not reproduced",
    ]
    assert tally({"a": True, "b": False}, most=True) == Judgement("not reproduced", "Holds in 1 of 2 (not b).")
    assert tally({"a": True, "b": True, "c": False}, most=True).verdict == "reproduced"


def test_a_test_that_is_won_without_the_claim_holding_says_so():
    assert "On p it wins, but not by what is claimed" in by_tests({PAIR: WIN}, provided=lambda pair: False).evidence


def test_a_case_needs_all_of_its_tests_won():
    same_case = Pair("p", "a", "c")
    other_case = Pair("q", "a", "b")
    assert by_tests({PAIR: WIN, same_case: WIN}).verdict == "reproduced"
    assert by_tests({PAIR: DRAW, same_case: WIN}).verdict == "not reproduced"
    assert by_tests({PAIR: WIN, other_case: WIN}, provided=lambda pair: pair.case == "p").verdict == "partly"
    assert by_tests({PAIR: WIN, other_case: Difference(0.1, 1, False)}).verdict == "not testable"
    assert by_tests({PAIR: WIN, same_case: WIN, other_case: LOSS, Pair("q", "a", "c"): DRAW}, "Note.") == Judgement(
        "partly", "Holds in 1 of 2 (not q). a wins 2 and loses 1 of 4 tests; A is 0.10 to 0.90. Note."
    )


def test_a_claim_of_equivalence():
    shown = Equivalence(0.04, 0.4, True)
    assert by_equivalence({PAIR: shown, Pair("q", "a", "b"): Equivalence(0.06, 0.5, True)}) == Judgement(
        "partly", "Holds in 1 of 2 (not q). Equivalence tests: 1 of 2 passed; A is 0.40 to 0.50."
    )
    assert by_equivalence({PAIR: shown, Pair("q", "a", "b"): Equivalence(0.2, 1, False)}).verdict == "not testable"


@pytest.mark.parametrize(
    ("metric", "lower_wins"),
    [(name, True) for name in ("igd", "igd_plus", "gamma", "delta", "spacing", "comparisons", "time_s")]
    + [(name, False) for name in ("hypervolume", "extent", "evenness")],
)
def test_each_metrics_direction(metric, lower_wins):
    evidence = evidence_of(PAPER, samples(metric, ["p"], {"a": 1, "b": 2}))
    assert evidence.test(PRINTED, metric, [PAIR])[PAIR].sign == ("+" if lower_wins else "−")


def test_the_machines_drift_hides_no_difference_in_time_and_an_extra_algorithm_sways_none(rng):
    drift = rng.uniform(1, 3, 20)
    costs = {name: cost * drift * rng.uniform(0.99, 1.01, 20) for name, cost in {"a": 1, "b": 1.1, "c": 2}.items()}
    costs["guest"] = rng.lognormal(0, 3, 20)
    made = samples("time_s", ["p"], costs) | samples("gamma", ["p"], costs)
    made |= samples("time_s", ["q"], {"c": costs["guest"]})
    evidence = evidence_of(PAPER, made, Request(1, extra_algorithms={"guest": None}))
    assert evidence.test(PRINTED, "time_s", [PAIR])[PAIR].effect == 1
    assert not evidence.test(PRINTED, "gamma", [PAIR])[PAIR].wins


def test_ratios_and_missing_samples():
    values = {"a": [1, 2, 9], "b": [4, 1, 1]}
    evidence = evidence_of(
        PAPER, samples("igd", ["p"], values) | samples("time_s", ["p"], {"a": [1, 2, 9], "b": [4, 8, 1]})
    )
    assert evidence.ratio_of_means(PRINTED, "igd", Pair("p", "b", "a")) == 0.5
    assert evidence.typical_ratio(PRINTED, "igd", Pair("p", "b", "a")) == 0.5
    assert evidence.typical_ratio(PRINTED, "time_s", PAIR) == 0.25
    assert (evidence.mean(PRINTED, "p", "a", "igd"), evidence.median(PRINTED, "p", "a", "igd")) == (4, 2)
    assert (evidence.cases("other"), evidence.algorithms(PRINTED, "gamma")) == ([], [])
    for ask in (evidence.records, lambda *place: evidence.runs(*place, "gamma"), lambda *_: evidence.problem("x", "p")):
        with pytest.raises(MissingEvidence):
            ask(PRINTED, "p", "a")


def test_a_best_fit_is_charged_for_what_it_breaks():
    vague = sample(1, 0.9)
    as_printed = {"mended": 4, "blurred": 8, "broken": 1, "kept": 1, "still": 0.1, "vague": vague, "also": 3}
    reread = {"mended": 1, "blurred": vague, "broken": 0.5, "kept": 1.1, "still": 0.2, "vague": 3, "also": 1.05}
    paper = toy_paper({("p", name, "igd"): printed(1.0) for name in reread})
    made = samples("igd", ["p"], as_printed) | samples("igd", ["p"], reread, "other")
    assert best_fit_counts(evidence_of(paper, made)) == AgreementCounts(
        cells=7,
        agree=3,
        inconclusive=1,
        differ=3,
        mended=3,
        broken=2,
        median_factor=pytest.approx(1.1),
        median_factor_as_printed=pytest.approx(3),
        ceiling=pytest.approx(6),
    )


def test_a_best_fit_must_cover_the_whole_table():
    numbers = {(case, "ours", "igd"): printed(1.0) for case in "pq"}
    made = samples("igd", "pq", {"ours": 0.25}) | samples("igd", "p", {"ours": 1}, "other")
    with pytest.raises(ValueError, match="leaves out 1 cells"):
        best_fit_counts(evidence_of(toy_paper(numbers), made))
    as_printed = best_fit_counts(evidence_of(toy_paper(numbers, best_fit=BestFit(name=PRINTED)), made))
    assert (as_printed.differ, as_printed.mended, as_printed.median_factor) == (2, 0, pytest.approx(4))


def test_pairs_spans_and_made_up_samples():
    assert pairs(["p"], ["a"], ["b", "c"]) == [PAIR, Pair("p", "a", "c")]
    assert (span([3, 1, 2]), span([1.001, 1.002])) == ("1 to 3", "1")
    skewed = sample(2, 8)
    assert [skewed.mean(), np.std(skewed, ddof=1)] == pytest.approx([2, 8])
    assert skewed.min() > 0
