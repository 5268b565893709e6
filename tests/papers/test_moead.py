import numpy as np
import pytest

import moea
from moea import papers
from moea.diversity import divisions_within, reference_directions
from moea.execution import Setting
from moea.papers.moead import findings, measures, runs
from moea.papers.moead.problems import DTLZ1, DTLZ2, ScaledZDT1
from moea.papers.moead.variants import AuthorsNSGA2, least_crowded_in_raw_units
from moea.replication import PRINTED, Request, SampleKey
from moea.replication.pages import FindingsWriter
from tests.replication.made_up import evidence_of, judgement, measured, own_table, samples, setups_of, study_of, verdict

PAPER = papers.load("moead")
DTLZ = ["dtlz1 (3 objectives)", "dtlz2 (3 objectives)"]
CASES = ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6", *DTLZ]
ZDT1 = Setting(moea.problems.get("zdt1"), 100, 249)


def test_the_problems_against_the_standard_ones(rng):
    X = rng.random((50, 10))
    np.testing.assert_allclose(DTLZ1().evaluate(X), 2 * moea.problems.get("dtlz1", n_var=10).evaluate(X))
    centred = np.hstack([X[:, :2], X[:, 2:] - 0.5])
    np.testing.assert_allclose(DTLZ2().evaluate(centred), moea.problems.get("dtlz2", n_var=10).evaluate(X))
    X = rng.random((50, 30))
    np.testing.assert_allclose(ScaledZDT1().evaluate(X), ZDT1.problem.evaluate(X) * [1, 10])
    assert (DTLZ1().lower.tolist(), DTLZ2().lower.tolist()) == ([0] * 10, [0] * 2 + [-1] * 8)
    assert all((problem.upper == 1).all() and problem.formula() for problem in (DTLZ1(), DTLZ2(), ScaledZDT1()))


def test_their_fronts_and_reference_points():
    for front in (DTLZ1().pareto_front(990), measures.reference(DTLZ1())):
        assert front.sum(axis=1) == pytest.approx([1] * 990)
    for front in (DTLZ2().pareto_front(990), measures.reference(DTLZ2())):
        assert (front**2).sum(axis=1) == pytest.approx([1] * 990)
    f1, f2 = measures.reference(ScaledZDT1()).T
    assert (len(f1), f2) == (500, pytest.approx(10 * (1 - np.sqrt(f1))))


def test_the_printed_protocol():
    found = setups_of(PAPER)
    settings = [setting for (_, label), (setting, _, _) in found.items() if label == "moead"]
    sizes = [(s.problem.name, s.problem.n_var, s.pop_size, s.pop_size * (s.generations + 1)) for s in settings]
    assert sizes == [
        *[(name, 30, 100, 25_000) for name in ("zdt1", "zdt2", "zdt3")],
        *[(name, 10, 100, 25_000) for name in ("zdt4", "zdt6")],
        *[(name, 10, 300, 75_000) for name in ("dtlz1", "dtlz2")],
    ]
    assert {part.runs for _, _, part in found.values()} == {30}
    assert [case for case, label in found if label == "moead-pbi"] == DTLZ
    entrants = {label: algorithm for (_, label), (_, algorithm, _) in found.items()}
    for each in entrants.values():
        assert (each.crossover_rate, each.mutation_rate, each.crossover_index, each.mutation_index) == (1, None, 20, 20)
    for label, decomposition in (("moead", "tchebycheff"), ("moead-pbi", "pbi")):
        each = entrants[label]
        assert (each.decomposition, each.neighbours, each.theta, each.normalize) == (decomposition, 20, 5, None)
    timed = [setup for setup in study_of(PAPER).setups if setup.timed]
    assert [(each.case, each.label) for each in timed] == [(case, a) for case in CASES for a in ("moead", "nsga2")]
    assert {each.algorithm.sorter for each in timed if each.label == "nsga2"} == {"fnsa"}
    for n_obj, pop_size in ((2, 100), (3, 300)):
        assert len(reference_directions(n_obj, divisions_within(n_obj, pop_size))) == pop_size


def test_the_experiments():
    by_name = {study.name: study for study in PAPER.studies(Request(1))}
    assert {setup.runs for study in by_name.values() for setup in study.setups if not setup.timed} == {30}
    assert {name for name, protocol in PAPER.protocols.items() if protocol.is_judged} == {PRINTED, "authors-nsga2"}
    normalised = {label: each.normalize for label, each in by_name["normalisation"].algorithms.items()}
    assert normalised == {"moead": None, "moead-normalised": True}
    neighbours = {label: each.neighbours for label, each in by_name["neighbourhood"].algorithms.items()}
    assert neighbours == {f"T = {size}": size for size in (3, 10, 20, 50, 100)}
    assert {(s.setting.pop_size, s.setting.generations) for s in by_name["small-population"].setups} == {(20, 249)}
    grown = [setup.setting for setup in by_name["scalability"].setups]
    assert [(s.problem.n_var, s.pop_size, s.generations) for s in grown] == [(n, 100, 999) for n in (10, 40, 70, 100)]


def test_coverage_counts_the_dominated_and_not_the_equal():
    A = np.array([[1.0, 1.0], [0.0, 3.0]])
    B = np.array([[1.0, 2.0], [2.0, 2.0], [1.0, 1.0], [3.0, 0.0], [0.0, 2.5]])
    assert (measures.coverage(A, B), measures.coverage(B, A)) == (40, 50)


def test_the_worse_front_is_the_covered_one():
    def record_of(job):
        last = [[1.0, 1.0]] if job.arguments["algorithm"].name == "moead" else [[2.0, 2.0], [0.0, 3.0]]
        return {"F": np.array([[9.0, 9.0], *last]), "sizes": [1, len(last)]}

    request = Request(1, quick=True)
    made = runs.coverages(evidence_of(PAPER, {}, request, study_of(PAPER, PRINTED, request).trials(), record_of))
    assert made[SampleKey(PRINTED, "zdt2", "nsga2", "covered")].tolist() == [50, 50]
    assert made[SampleKey(PRINTED, "zdt2", "moead", "covered")].tolist() == [0, 0]


def taken(measure, record):
    return dict(measure(record, study_of(PAPER).setups[0]))


def test_the_measures_of_a_history(monkeypatch):
    monkeypatch.setattr(measures, "reference", lambda problem: np.zeros((1, 2)))
    F = np.array([[0, 4], [5, 5], [0, 0.004], [0, 0.0005]])
    record = {"F": F, "sizes": [2, 1, 1], "evaluations": np.array([100, 200, 300])}
    assert taken(measures.igd_over_run, record) == pytest.approx({"igd_over_run": 0.02})
    assert taken(measures.igd_over_run, {"F": F}) == {}
    assert taken(measures.evaluations_needed, record) == {"evaluations": 200}
    assert taken(measures.evaluations_needed, record | {"F": 11 * F}) == {"evaluations": np.inf}


def test_spacing_is_in_units_of_the_range():
    F = np.array([[0, 40], [1, 30], [4, 0]])
    _, _, setup = setups_of(PAPER, "normalisation")["scaled zdt1", "moead"]
    found = measured(setup, {"F": F})
    assert found == pytest.approx({"spacing": np.std([2, 2, 6], ddof=1)})


@pytest.mark.parametrize("claim", ["better-igd", "slightly-worse-igd", "coverage", "faster", "pbi"])
def test_the_papers_own_table_bears_out_the_claim(claim):
    made = own_table(PAPER)
    # Two of NSGA-II's deviations exceed their means, and say nothing of ranks. There the mean stands alone.
    made |= samples("igd", ["zdt4"], {"nsga2": 0.0182}, runs=30) | samples("igd", DTLZ[:1], {"nsga2": 0.0648}, runs=30)
    assert verdict(PAPER, claim, made) == "reproduced"


@pytest.mark.parametrize(
    ("claim", "metric", "name", "winner", "losers", "cases"),
    [
        ("better-igd", "igd", PRINTED, "moead", ["nsga2"], ["zdt4", "zdt6", *DTLZ]),
        ("slightly-worse-igd", "igd", PRINTED, "nsga2", ["moead"], ["zdt1", "zdt2", "zdt3"]),
        ("coverage", "covered", PRINTED, "moead", ["nsga2"], ["zdt1", "zdt2", "zdt3", "zdt6", *DTLZ]),
        ("converges-sooner", "igd_over_run", PRINTED, "moead", ["nsga2"], ["zdt4", "zdt6", *DTLZ]),
        ("faster", "time_s", PRINTED, "moead", ["nsga2"], CASES),
        ("pbi", "igd", PRINTED, "moead-pbi", ["moead", "nsga2"], DTLZ),
        ("normalisation", "spacing", "normalisation", "moead-normalised", ["moead"], ["scaled zdt1", "zdt3"]),
        ("small-t", "igd", "neighbourhood", "T = 20", ["T = 3"], ["zdt1"]),
    ],
)
def test_a_claim_in_both_directions(claim, metric, name, winner, losers, cases):
    made = samples(metric, cases, {winner: 1} | dict.fromkeys(losers, 4), name)
    found = judgement(PAPER, claim, made)
    assert found.verdict == "reproduced"
    assert ("means are 4.00" if claim == "slightly-worse-igd" else "0.25 times") in found.evidence
    for loser in losers:
        assert verdict(PAPER, claim, made | samples(metric, cases, {loser: 0.5}, name)) == "not reproduced"
    for case in cases if len(cases) > 1 else []:
        assert verdict(PAPER, claim, made | samples(metric, [case], {winner: 8}, name)) == "partly"


@pytest.mark.parametrize("size", [10, 50, 100])
@pytest.mark.parametrize(("igd", "expected"), [(0.5, "reproduced"), (1.1, "reproduced"), (1.2, "not reproduced")])
def test_insensitive_to_the_neighbourhood(size, igd, expected):
    values = {"T = 3": 9, "T = 10": 1, "T = 20": 1, "T = 50": 1, "T = 100": 1, f"T = {size}": igd}
    assert verdict(PAPER, "insensitive-to-t", samples("igd", ["zdt1"], values, "neighbourhood")) == expected


@pytest.mark.parametrize(
    ("cost", "expected"),
    [
        (lambda n: [500 * n] * 3, "reproduced"),
        (lambda n: [500 * n**1.1] * 3, "reproduced"),
        (lambda n: [500 * n**1.2] * 3, "partly"),
        (lambda n: [5 * n**2] * 3, "partly"),
        (lambda n: [500 * n, 500 * n, np.inf], "partly"),
        (lambda n: [np.inf] * 3, "not reproduced"),
    ],
)
def test_scalability(cost, expected):
    made = {}
    for n in (10, 40, 70, 100):
        made |= samples("evaluations", [f"zdt1 ({n} variables)"], {"moead": cost(n)}, "scalability")
    assert verdict(PAPER, "scalability", made) == expected


@pytest.mark.parametrize(
    ("moead", "nsga2", "expected"),
    [(0.009, 0.021, "reproduced"), (0.011, 0.021, "not reproduced"), (0.009, 0.019, "not reproduced")],
)
def test_one_run_of_each_bears_out_the_figure_of_one(moead, nsga2, expected):
    values = {"moead": [moead] + [1] * 29, "nsga2": [nsga2] + [0] * 29}
    assert verdict(PAPER, "small-population", samples("gamma", ["zdt1"], values, "small-population")) == expected


def test_the_finding_counts_tests_and_divides_times():
    made = own_table(PAPER) | samples("igd", CASES, {"moead": 1, "nsga2": 2}) | samples("igd", DTLZ, {"moead": 3})
    timed = evidence_of(PAPER, made | samples("time_s", CASES, {"moead": 1, "nsga2": 3}))
    assert findings.finding(timed) == "MOEA/D beats NSGA-II on 5 of 7 problems, and loses on 2."
    assert "NSGA-II takes 3.0 times as long" in findings.on_time(timed)
    preview = {key: values[:2] for key, values in made.items()}
    assert FindingsWriter({}, [], {})(evidence_of(PAPER, preview)).found.startswith("Too few runs to tell.")


def test_the_authors_nsga2_crowds_in_raw_units_and_keeps_no_copies():
    F = np.array([[0, 100], [0.1, 40], [0.2, 30], [0.9, 20], [1, 0]])
    assert sorted(least_crowded_in_raw_units(F, 3)) == [0, 1, 4]
    assert sorted(moea.diversity.truncate(F, 3, "crowding")) == [0, 3, 4]
    _, rival, _ = setups_of(PAPER, "authors-nsga2")["zdt1", "nsga2"]
    assert (type(rival), rival.crossover_rate, rival.eliminate_duplicates) == (AuthorsNSGA2, 1, True)
