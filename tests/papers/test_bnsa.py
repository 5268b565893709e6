from types import SimpleNamespace

import numpy as np
import pytest

import moea
from moea import papers
from moea.execution import probes
from moea.execution.probes import combined_populations
from moea.papers.bnsa import findings
from moea.papers.bnsa.replay import NarrowSCH, counted_sorts
from moea.papers.bnsa.runs import SORTERS, TIMED_ROUNDS
from moea.replication import PRINTED, Request, SampleKey
from tests.replication.made_up import evidence_of, judgement, measured, own_table, samples, setups_of, study_of, verdict

SEVEN = ["sch", "pol", "fon", "kur", "zdt1", "zdt2", "zdt3"]
LAST_TWO = ["zdt4", "zdt6"]
PROBLEMS = SEVEN + LAST_TWO
PAPER = papers.load("bnsa")
HORIZONS = SIZES = (200, 400, 600, 800, 1000)
COSTS = {"comparisons": "comparisons", "time": "time_ms"}


@pytest.mark.parametrize("unit", COSTS)
@pytest.mark.parametrize("claim", ["apns", "presorted", "high-rate", "low-rate"])
def test_its_own_costs_pass_and_the_reversed_ones_fail(claim, unit):
    table = own_table(PAPER)
    assert verdict(PAPER, f"{claim}-{unit}", table) == "reproduced"
    reversed_table = table | {key: 1 / runs for key, runs in table.items() if key.metric == COSTS[unit]}
    assert verdict(PAPER, f"{claim}-{unit}", reversed_table) == "not reproduced"


@pytest.mark.parametrize(
    "claim", ["fewest-fronts", "fronts-fall-with-rate", "three-fronts", "three-to-four-fronts", "n-log-n"]
)
def test_its_own_fronts_pass_and_the_reversed_ones_fail(claim):
    table = own_table(PAPER)
    assert verdict(PAPER, claim, table) == "reproduced"
    reversed_table = table | {key: 100 / runs for key, runs in table.items() if key.metric == "fronts"}
    assert verdict(PAPER, claim, reversed_table) == "not reproduced"


@pytest.mark.parametrize("unit", COSTS)
@pytest.mark.parametrize(("apns", "expected"), [(2.1, "reproduced"), (1.9, "not reproduced")])
def test_a_little_and_far_cheaper_part_at_twice(unit, apns, expected):
    made = samples(COSTS[unit], PROBLEMS, {"fnsa": 4, "apns": apns, "nsto": 1, "bnsa": 1}, runs=TIMED_ROUNDS)
    assert verdict(PAPER, f"apns-{unit}", made) == expected
    assert verdict(PAPER, f"presorted-{unit}", made) == expected


def test_the_seven_problems_are_the_papers_whatever_our_rate():
    made = own_table(PAPER) | samples("rate_percent", ["sch"], {"nsga2": 39})
    made |= samples("comparisons", ["sch"], {"bnsa": 3000})
    assert judgement(PAPER, "high-rate-comparisons", made).evidence.startswith("Holds in 6 of 7 (not sch)")
    assert [case for case in PROBLEMS if PAPER.published.value(case, "nsga2", "rate_percent") > 40] == SEVEN


@pytest.mark.parametrize(
    ("claim", "cases", "inside", "outside"),
    [
        ("three-fronts", SEVEN, 2.9, 3.1),
        ("three-to-four-fronts", LAST_TWO, 3.1, 2.9),
        ("three-to-four-fronts", LAST_TWO, 3.9, 4.1),
        ("n-log-n", PROBLEMS, 7.6, 7.7),
    ],
)
def test_bounds_on_the_fronts(claim, cases, inside, outside):
    assert verdict(PAPER, claim, samples("fronts", cases, {"bnsa": inside})) == "reproduced"
    assert verdict(PAPER, claim, samples("fronts", cases, {"bnsa": outside})) == "not reproduced"


def test_a_weak_correlation_is_not_enough():
    made = {}
    for rate, (case, fronts) in enumerate(zip(PROBLEMS, [5, 9, 2, 7, 4, 8, 1, 6, 3], strict=True), start=1):
        made |= samples("rate_percent", [case], {"nsga2": rate}) | samples("fronts", [case], {"bnsa": fronts})
    assert verdict(PAPER, "fronts-fall-with-rate", made) == "not reproduced"


def test_one_sort_that_differs_is_seen():
    made = samples("sorts_that_differ", PROBLEMS, {sorter: [0, 0] for sorter in SORTERS})
    assert verdict(PAPER, "same-population", made) == "reproduced"
    assert verdict(PAPER, "same-population", made | samples("sorts_that_differ", ["kur"], {"apns": [0, 1]})) == "partly"


def by_horizon(nsto, bnsa):
    made = {}
    for k, horizon in enumerate(HORIZONS):
        costs = {"fnsa": 20, "apns": 15, "nsto": nsto[k], "bnsa": bnsa[k]}
        made |= samples(f"comparisons_until_{horizon}", PROBLEMS, costs)
    return made


def test_best_late_counts_each_horizon_beyond_400():
    assert verdict(PAPER, "best-late", by_horizon([2] * 5, [3, 3, 1, 1, 1])) == "reproduced"
    assert verdict(PAPER, "best-late", by_horizon([2] * 5, [1, 1, 3, 1, 1])) == "not reproduced"
    assert verdict(PAPER, "best-late", by_horizon([2] * 5, [1, 1, 1, 1, 3])) == "not reproduced"


def test_a_speed_up_rises_as_the_cost_falls():
    rising = [1, 2, 3, 4, 5]
    falling = rising[::-1]
    assert verdict(PAPER, "trends", by_horizon(nsto=rising, bnsa=falling)) == "reproduced"
    assert verdict(PAPER, "trends", by_horizon(nsto=falling, bnsa=falling)) == "partly"
    assert verdict(PAPER, "trends", by_horizon(nsto=falling, bnsa=rising)) == "not reproduced"


def growing(source, exponents):
    return {
        SampleKey(source, f"{n} points", sorter, "comparisons"): np.full(2, float(n) ** power)
        for sorter, power in zip(("fnsa", "apns", "nsto", "bnsa"), exponents, strict=True)
        for n in SIZES
    }


def test_growth():
    assert verdict(PAPER, "growth", growing("growth-zdt1", [2, 1.95, 1.2, 1.1])) == "reproduced"
    assert verdict(PAPER, "growth", growing("growth-zdt1", [2.15, 1.85, 1.3, 1])) == "not reproduced"
    assert verdict(PAPER, "worst-case", growing("growth-chain", [1, 1, 1, 1.95])) == "reproduced"
    assert verdict(PAPER, "worst-case", growing("growth-chain", [2, 2, 2, 1.85])) == "not reproduced"
    assert verdict(PAPER, "memory-and-ease", {}) == "not testable"


def test_ratios_read_as_their_sentences_say():
    made = samples("comparisons", PROBLEMS, {"fnsa": 12, "apns": 8, "nsto": 4, "bnsa": 2})
    for claim, ratio in {"apns": "0.667", "presorted": "0.167 to 0.5", "high-rate": "0.5", "low-rate": "2"}.items():
        assert f"is {ratio} times the other's" in judgement(PAPER, f"{claim}-comparisons", made).evidence


def test_the_finding_and_the_speed_ups_keep_time_and_comparisons_apart():
    made = samples("comparisons", PROBLEMS, {"fnsa": 60, "apns": 50, "nsto": 5, "bnsa": 10})
    made |= samples("time_ms", PROBLEMS, {"fnsa": 4, "nsto": 2, "bnsa": 1}) | samples("time_ms", ["sch"], {"nsto": 0.5})
    found = findings.finding(evidence_of(PAPER, made))
    assert "NSGA-II's sort makes 6 times as many" in found and "more on 0 of 9" in found
    assert verdict(PAPER, "ahead-on-most", made) == "not reproduced"
    assert verdict(PAPER, "ahead-on-most", own_table(PAPER)) == "reproduced"
    on_time = findings.on_time(evidence_of(PAPER, made))
    assert "takes 4.0 times as long" in on_time and "on 8 of 9" in on_time
    drawn = findings._in_comparisons_and_time(evidence_of(PAPER, made)).data.query("row == 'sch' and series == 'bnsa'")
    assert drawn.value.tolist() == pytest.approx([6, 4])
    assert drawn.published.iloc[0] == pytest.approx(16486.4 / 1999.1)


def test_the_protocols():
    by_protocol = {name: setups_of(PAPER, name) for name in PAPER.protocols}
    printed = by_protocol[PRINTED]
    assert list(printed) == [(case, label) for case in PROBLEMS for label in ("nsga2", *SORTERS)]
    for (case, _), (setting, _, setup) in printed.items():
        assert (setting.problem.name, setting.pop_size, setting.generations) == (case, 100, 1000)
        assert (setup.runs, setup.arguments["checked"]) == (25, 250)
    options = {name: found["sch", "bnsa"][1].changed_options() for name, found in by_protocol.items()}
    assert options == {name: {} for name in by_protocol} | {"sch-mutation": {"mutation_rate": 0.1}}
    narrow = {name for name, found in by_protocol.items() if found["sch", "bnsa"][0].problem.upper[0] == 5}
    assert narrow == {"sch-range", "combined"}
    first_runs = [trial for trial in study_of(PAPER).trials() if (trial.case, trial.run) == ("zdt1", 0)]
    assert (len(first_runs), len({trial.job.key for trial in first_runs})) == (5 + 4, 2)  # counted, and timed
    fig5 = [trial.job.arguments for trial in PAPER.extra_trials(Request(1)) if trial.protocol == "growth-zdt1"]
    assert len(fig5) == 25 * len(SIZES) * len(SORTERS)
    assert {(2 * run["pop_size"], run["generations"]) for run in fig5} == {(n, 250) for n in SIZES}


def test_narrow_sch():
    problem = NarrowSCH()
    assert (problem.name, problem.lower.tolist(), problem.upper.tolist()) == ("sch", [-5], [5])
    assert problem.objectives_and_constraints(np.array([[3.0]]))[0].tolist() == [[9, 1]]


def test_the_replay_of_the_papers_example():
    F = np.array(list(findings.EXAMPLE.values()), float)
    record = counted_sorts(("fnsa", "bnsa"), 1, lambda **run: iter([F, F]), pop_size=5, generations=2)
    assert (record["comparisons"][:, 0] == 45).all()
    assert (record["comparisons"][:, 1] - record["presort"][:, 1] == 14).all()
    assert record["fronts"][0].tolist() == [4, 2]
    assert record["same"].tolist() == [[True, True]]
    assert record["rate"].tolist() == [40]


def test_the_measures_of_a_replay():
    early = np.arange(1000)[:, None] < 250
    assert setups_of(PAPER)["sch", "bnsa"][2].arguments["sorters"] == (*SORTERS, "fnsa-incremental")
    record = {
        "comparisons": np.where(early, [19900, 9000, 2500, 2000, 12000], [19900, 9000, 2500, 1000, 12000]),
        "presort": np.tile([0, 0, 1750, 1750, 0], (1000, 1)),
        "fronts": np.where(early, [10, 10, 10, 2, 10], 1),
        "same": np.arange(1250).reshape(250, 5) != 3,
        "rate": np.full(250, 60),
    }

    def column(label, protocol=PRINTED):
        return measured(setups_of(PAPER, protocol)["sch", label][2], record)

    assert column("nsga2") == {"rate_percent": 60}
    assert [column(sorter)["comparisons"] for sorter in SORTERS] == [19900, 9000, 2500, 2000]
    assert column("bnsa")["comparisons_until_1000"] == 1250
    assert column("bnsa")["fronts"] == column("bnsa")["first_fronts"] == 2
    assert [column(sorter)["sorts_that_differ"] for sorter in ("nsto", "bnsa")] == [0, 1]
    for name in set(PAPER.protocols) - {PRINTED}:
        assert column("fnsa", name)["comparisons"] == 12000
        is_one_per_search = name in ("one-per-search", "combined")
        assert column("nsto", name)["comparisons"] == (1750 + 199 + 190 if is_one_per_search else 2500)


@pytest.mark.parametrize("compiled", [False, True])
def test_the_replayed_populations_are_those_of_the_plain_run(compiled):
    run = {"problem": "zdt3", "algorithm": moea.algorithms.get("nsga2"), "pop_size": 20, "generations": 40, "seed": 2}
    optimizer, expected = moea.Optimizer(**run), []
    while not optimizer.done:
        F = optimizer.problem.evaluate(optimizer.ask())
        if optimizer.evaluations:
            expected.append(np.vstack([optimizer.population.F, F]))
        optimizer.tell(F)
    np.testing.assert_array_equal(combined_populations(**run, compiled=compiled), expected)
    assert run["algorithm"].parts.sorter.function is moea.sorting.auto


def test_a_machine_that_slows_down_does_not_move_the_ratio_of_two_sorters(monkeypatch):
    machine = SimpleNamespace(now=0.0, pace=1.0)

    def sorter_that_costs(cost):
        def sort(F, needed):
            machine.now += cost * machine.pace
            machine.pace += 0.01

        return SimpleNamespace(unchecked=sort)

    monkeypatch.setattr(probes, "combined_populations", lambda **run: [None] * 200)
    monkeypatch.setattr(probes, "sorter_for", sorter_that_costs)
    monkeypatch.setattr(probes, "time", SimpleNamespace(perf_counter=lambda: machine.now))
    cheap, dear = probes.timed_sorts((1, 3), pop_size=20)["seconds"]
    assert cheap == pytest.approx(np.mean([1, machine.pace - 0.01]))
    assert dear / cheap == pytest.approx(3)
