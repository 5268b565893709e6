"""What a paper's file makes of its entries, changes, indicators and claims."""

import math

import moocore
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import moea
from moea.core import InputError
from moea.diversity import reference_directions
from moea.replication import PRINTED, Request, SampleKey, cells, replicate
from moea.replication._extra_algorithms import admitted
from tests.replication.made_up import evidence_of, judgement, measured, sample, samples, setups_of

CHANGES = """
pop_size = 20
generations = 10
operators = { crossover_rate = 0.7, neighbours = 5 }
algorithms = [{ name = "nsga2", label = "NSGA-II", crossover_rate = 1 }, { name = "moead", label = "SPEA2" }]
changes = [{ on = "DTLZ*", of = "SPEA2", evaluations = 300, pop_size = 15 }]
[diagnoses.mutation]
problems = ["ZDT1"]
changes = [{ algorithm = { mutation_rate = 0.5, crossover_rate = 0.1 } }]
[diagnoses.both]
includes = ["mutation"]
changes = [{ of = "SPEA2", algorithm = { name = "spea2" } }, { on = "DTLZ2", problem = { n_var = 5 } }]
[experiments.new]
runs = 7
problems = [{ name = "zdt2" }]
algorithms = ["NSGA-II"]
"""


def test_changes_reach_the_cells_that_they_name_and_no_others(read):
    paper = read(keys=CHANGES)

    def described(protocol):
        request = Request(1, extra_algorithms={"guest": moea.algorithms.get("spea2", mutation_rate=0.2)})
        return {
            " ".join(cell): f"{setting.problem.n_var} {setting.pop_size} {setting.generations} {algorithm!r}"
            for cell, (setting, algorithm, _) in setups_of(paper, protocol, request).items()
        }

    assert described(PRINTED) == {
        "ZDT1 NSGA-II": "30 20 10 nsga2(crossover_rate=1.0)",
        "ZDT1 SPEA2": "30 20 10 moead(crossover_rate=0.7, neighbours=5)",
        "ZDT1 guest": "30 20 10 spea2(crossover_rate=0.7, mutation_rate=0.2)",
        "DTLZ2 NSGA-II": "12 20 10 nsga2(crossover_rate=1.0)",
        "DTLZ2 SPEA2": "12 15 None moead(crossover_rate=0.7, neighbours=5)",
        "DTLZ2 guest": "12 20 10 spea2(crossover_rate=0.7, mutation_rate=0.2)",
    }
    assert described("both") == {
        "ZDT1 NSGA-II": "30 20 10 nsga2(crossover_rate=0.1, mutation_rate=0.5)",
        "ZDT1 SPEA2": "30 20 10 spea2(crossover_rate=0.1, mutation_rate=0.5)",
        "ZDT1 guest": "30 20 10 spea2(crossover_rate=0.1, mutation_rate=0.2)",
        "DTLZ2 NSGA-II": "5 20 10 nsga2(crossover_rate=1.0)",
        "DTLZ2 SPEA2": "5 15 None spea2(crossover_rate=0.7)",
        "DTLZ2 guest": "5 20 10 spea2(crossover_rate=0.7, mutation_rate=0.2)",
    }
    assert list(described("mutation")) == ["ZDT1 NSGA-II", "ZDT1 SPEA2", "ZDT1 guest"]
    ((_, _, part),) = setups_of(paper, "new").values()
    assert (part.runs, paper.protocols["new"].is_judged, part.case) == (7, False, "zdt2")


def test_an_option_for_all_sets_the_population_that_it_needs(read):
    paper = read(keys='algorithms = [{ name = "rvea", label = "SPEA2" }]\noperators = { divisions = 13 }')
    assert [setting.pop_size for setting, _, _ in setups_of(paper).values()] == [14, 105]


def test_each_run_of_an_unknown_instance_draws_its_own_which_all_algorithms_share(read):
    keys = 'problems = [{ name = "tsp", instance = "unknown", label = "ZDT1" }]\nindicators = ["spacing"]\nruns = 3'
    paper = read(keys=keys)
    first_costs = [trial.job.arguments["problem"].costs[0, 0, 1] for s in (1, 2) for trial in paper.trials(Request(s))]
    assert first_costs[0:3] + first_costs[6:9] == first_costs[3:6] + first_costs[9:] and len(set(first_costs)) == 6
    runs = samples("spacing", ["ZDT1"], {"SPEA2": sample(0.16, 0.03, 200)})
    assert cells(evidence_of(paper, runs)).verdict[0] == "inconclusive"
    assert (
        cells(evidence_of(read(keys=keys.replace('"unknown"', "1").replace("= 3", "= 200")), runs)).verdict[0]
        == "worse"
    )


def scored(read, indicator, F, problem='{ name = "dtlz2", scale = 10, label = "DTLZ2" }'):
    paper = read(keys=f"problems = [{problem}]\nindicators = [{indicator}]")
    (score,) = measured(setups_of(paper)["DTLZ2", "SPEA2"][2], {"F": F}).values()
    return score


def test_the_conventions_against_their_definitions(read, rng, tmp_path):
    scale = np.array([1, 10, 100])
    F = rng.uniform(0.3, 1, (30, 3)) * scale
    front = moea.problems.get("dtlz2", scale=10).pareto_front(500)
    distances = cdist(front, F)
    assert scored(read, '{ name = "igd", points = 500 }', F) == pytest.approx(distances.min(axis=1).mean())
    for name, nearest in (("igd", distances.min(axis=1)), ("gamma", distances.min(axis=0))):
        found = scored(read, f'{{ name = "{name}", points = 500, root_sum_square = true, factor = 100 }}', F)
        assert found == pytest.approx(100 * math.sqrt((nearest**2).sum()) / len(nearest))
    lattice = reference_directions(3, 12)
    on_the_sphere = lattice / np.linalg.norm(lattice, axis=1, keepdims=True)
    found = scored(read, '{ name = "igd", divisions = 12, normalize = true }', F)
    assert found == pytest.approx(cdist(on_the_sphere, F / scale).min(axis=1).mean())
    found = scored(read, '{ name = "igd", divisions = 12 }', F, '{ name = "dtlz1", label = "DTLZ2" }')
    assert found == pytest.approx(cdist(lattice / 2, F).min(axis=1).mean())
    np.savetxt(tmp_path / "DTLZ2.pf", front[:7])
    assert scored(read, '{ name = "igd", reference = "{problem}.pf" }', F) == pytest.approx(
        distances[:7].min(axis=1).mean()
    )
    found = scored(read, '{ name = "hypervolume", reference_point = [2, 11, 101], share = true }', F)
    assert found == pytest.approx(moocore.hypervolume(F, ref=[2, 11, 101]) / (2 * 11 * 101))
    found = scored(read, '{ name = "hypervolume", reference_point = 1.1, normalize = true }', F)
    assert found == pytest.approx(moocore.hypervolume(F / scale, ref=[1.1] * 3), rel=1e-3)


def test_an_infeasible_front_has_no_score(read):
    _, _, part = setups_of(read(keys='problems = [{ name = "tnk", label = "ZDT1" }]'))["ZDT1", "SPEA2"]
    record = {"F": np.array([[9.0, 9], [0, 0]]), "sizes": [1, 1]}
    scores = [measured(part, record | {"feasible": [True, last]})["igd"] for last in (True, False)]
    assert (part.probe.__name__, np.isnan(scores).tolist()) == ("history", [False, True])


def cell_of(read, text, runs, keys="", case="ZDT1", metric="igd"):
    paper = read(f"Problem,SPEA2\n{case},{text}\n", keys)
    return next(cells(evidence_of(paper, samples(metric, [case], {"SPEA2": runs}))).itertuples())


A_MEAN = 'indicators = [{ name = "igd", points = 1000, root_sum_square = false }]'
SHARE = 'indicators = [{ name = "hypervolume", reference_point = 2, share = true }]'


@pytest.mark.parametrize(
    ("case", "keys", "text", "runs", "flag"),
    [
        ("ZDT1", "", "0.00341", 0.0048, ""),  # jMetal's formula or pymoo's reference set can give it
        ("ZDT1", "pop_size = 50", "1.00e-5", 0.01, "no 50 points can have less than 0.007"),
        ("ZDT1", A_MEAN, "0.00341", 0.0048, "no 100 points can have less than 0.0035"),
        ("ZDT1", "", "0.00352", 0.0048, ""),
        ("ZDT1", "", "0.004", 0.0048, ""),
        ("ZDT1", "pop_size = 200", "0.00341", 0.0048, ""),
        ("ZDT1", f"archive = true\n{A_MEAN}", "0.00341", 0.0048, ""),
        ("ZDT1", 'indicators = [{ name = "igd", root_sum_square = true }]', "1.5e-4", 2e-4, ""),
        ("ZDT1", "", "-0.1", 0.0048, "never negative"),
        ("DTLZ2", A_MEAN, "0.00136", 0.06, "no 100 points can have less than 0.02"),
        ("DTLZ2", 'changes = [{ on = "DTLZ2", indicators = [{ name = "igd", divisions = 12 }] }]', "0.00136", 0.06, ""),
        ("ZDT1", "", "0.0101 (0.0480)", 0.0048, "cannot deviate by more than 0.0452"),
        ("ZDT1", "", "0.0101 (0.0452)", 0.0048, ""),
        ("DTLZ2", SHARE, "0.950", 0.92, "the whole true front has less than 0.939"),
        ("DTLZ2", SHARE, "0.934", 0.92, ""),
        ("DTLZ2", SHARE, "0.927 (0.100)", 0.92, "none above 0.939"),
    ],
)
def test_what_cannot_be_right_is_flagged(read, case, keys, text, runs, flag):
    cell = cell_of(read, text, runs, keys, case, "hypervolume" if keys == SHARE else "igd")
    assert flag in cell.flag and bool(flag) == bool(cell.flag)
    assert (cell.reason == "impossible deviation") == ("deviate" in cell.flag)


def test_a_hypervolume_near_its_limit_has_a_closer_margin(read):
    limit = 1 - math.pi / 6 / 8

    def judged(printed, ours, keys=SHARE):
        return cell_of(read, printed, [ours] * 20, keys, "DTLZ2", "hypervolume")

    assert judged("0.8000", 0.8).margin == pytest.approx(0.15 * (limit / 0.8 - 1), rel=0.02)
    assert [judged("0.9270", ours).verdict for ours in (0.9265, 0.92, 0.93)] == ["agrees", "worse", "better"]
    assert judged("0.9270", 0.92, SHARE.replace("true", "true, margin = 0.05")).verdict == "agrees"


def test_a_claim_compares_each_problem_by_its_own_indicator_and_in_its_direction(read):
    keys = """changes = [{ on = "DTLZ2", indicators = ["hypervolume"] }]
[[claims]]
statement = "Better."
better = "SPEA2"
than = "NSGA-II"
[[claims]]
statement = "Far better."
better = "SPEA2"
than = ["NSGA-II"]
at_least = 3
[[claims]]
statement = "As good."
as_good = "SPEA2"
as = "NSGA-II"
by = "igd"
"""
    paper = read(keys=keys)

    def verdicts(igd, volume):
        made = samples("igd", ["ZDT1"], {"SPEA2": igd, "NSGA-II": 1})
        made |= samples("hypervolume", ["DTLZ2"], {"SPEA2": volume, "NSGA-II": 1})
        return [judgement(paper, f"claim-{k}", made).verdict for k in (1, 2, 3)]

    assert verdicts(0.25, 4) == ["reproduced"] * 3
    assert verdicts(0.5, 4) == ["reproduced", "partly", "reproduced"]
    assert verdicts(1.1, 2) == ["partly", "not reproduced", "reproduced"]
    assert verdicts(1.2, 0.5) == ["not reproduced"] * 3
    assert paper.proposed == "SPEA2"


CLAIM = '[[claims]]\nstatement = "S."\n'


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("titel = 'T'", "unknown key 'titel'; did you mean 'title'"),
        ("title = 3", "title should be a valid string, not 3"),
        ("runs = 0", "runs"),
        ("title = ", "paper.toml: Invalid value"),
        ("published = []", "needs the printed table"),
        ("problems = 3", "problems must be a list"),
        ("algorithms = ['nsga2', 'nsga2']", "two algorithms are called"),
        ("indicators = ['idg']", "did you mean 'igd'"),
        ("indicators = [{ name = 'igd', point = 5 }]", "did you mean 'points'"),
        ("indicators = [{ name = 'igd', share = true }]", "indicator igd: unknown key 'share'"),
        ("indicators = [{ name = 'igd', points = 5, divisions = 3 }]", "only one of them"),
        ("indicators = ['igd', { name = 'igd', points = 5 }]", "listed twice"),
        ("indicators = [{ name = 'igd', divisions = 3 }]", "on ZDT1: .* a plane or a sphere"),
        ("indicators = [{ name = 'igd', reference = 'none.csv' }]", "none.csv"),
        ("indicators = [{ name = 'hypervolume', reference_point = [1, 1] }]", "on DTLZ2: .* has 2 values"),
        ("indicators = ['delta']", "on DTLZ2: indicator delta needs 2 objectives"),
        ("problems = [{ name = 'dtlz5', n_obj = 4 }]", "no simple true front.*reference ="),
        ("operators = { crosover_rate = 1 }", "did you mean 'crossover_rate'"),
        ("changes = [{ on = 'ZDT2' }]", "changes: unknown problem 'ZDT2'"),
        ("changes = [{ leave_out = true }]", "nothing is left to run"),
        ("[diagnoses.d]\nchanges = [{ algorithm = { theta = 1 } }]", "diagnosis d: unknown option"),
        (
            "[diagnoses.d]\nchanges = [{ of = 'SPEA2', algorithm = { crossover_rate = 2 } }]",
            "diagnosis d: .*crossover_rate",
        ),
        ("[diagnoses.d]\nruns = 5", "paper's own number of runs"),
        ("[diagnoses.'../x']", "its name must be new, and of small letters"),
        (
            "best_reading = 'd'\n[diagnoses.d]\nproblems = ['ZDT1']",
            "must cover the whole table, and d lacks NSGA-II on DTLZ2",
        ),
        ("[[claims]]\nbetter = 'SPEA2'", "claim 1: it needs a statement"),
        (CLAIM, "claim 1: it needs one of"),
        (CLAIM + "better = 'SPEA2'", "must name different algorithms"),
        (CLAIM + "better = 'SPEA2'\nthan = 'NSGAII'", "did you mean 'NSGA-II'"),
        (CLAIM + "better = 'SPEA2'\nthan = 'NSGA-II'\nby = 'hypervolume'", "unknown indicator"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(read, keys, message):
    with pytest.raises(InputError, match=message):
        read(keys=keys)


def test_a_claim_about_an_algorithm_that_is_not_run_is_not_testable(read, remarks):
    paper = read("Problem,Ours,SPEA2\nZDT1,0.1,0.2\n", CLAIM + "better = 'Ours'\nthan = 'SPEA2'")
    found = judgement(paper, "claim-1", {SampleKey(PRINTED, "ZDT1", "SPEA2", "igd"): sample(1)})
    assert (found.verdict, found.evidence) == ("not testable", "Ours is in the table, but has no entry and is not run.")


def test_a_file_with_the_rough_cost_of_an_evaluation_still_opens(read):
    assert len(read(keys="microseconds = 500").published.numbers) == 4


def test_an_extra_algorithm_that_refuses_a_problem_is_known_before_any_run(read, tmp_path, batches, capsys):
    paper = read(keys="pop_size = 10")
    extra = {"big": moea.algorithms.get("moead", divisions=12), "plain": moea.algorithms.get("nsga2")}
    request = Request(1, extra_algorithms=extra)
    with pytest.raises(InputError, match=r"big cannot take part in paper: on ZDT1: .* at least 13, not 10"):
        replicate([paper], request, tmp_path / "out")
    assert not batches
    assert list(admitted(request, paper, is_only_paper=False).extra_algorithms) == ["plain"]
    assert "it is left out there" in capsys.readouterr().err


def test_an_indicators_label_is_its_name_in_the_table_unless_it_is_listed_twice(read):
    table = "Problem,Indicator,SPEA2\nZDT1,D-metric,0.1\nZDT1,Coarse,0.2\n"
    once = read(table, 'indicators = [{ name = "igd", label = "D-metric" }]')
    assert [key.metric for key in once.published.numbers] == ["igd"]
    twice = read(
        table, 'indicators = [{ name = "igd", label = "D-metric" }, { name = "igd", label = "Coarse", points = 9 }]'
    )
    assert [key.metric for key in twice.published.numbers] == ["D-metric", "Coarse"]


@pytest.mark.parametrize(
    ("problem", "indicator", "is_scaled"),
    [
        ("re24", '"igd"', True),
        ("sch", '"igd"', False),
        ("re24", '{ name = "igd", normalize = false }', False),
        ("re24", '{ name = "hypervolume", reference_point = [600, 50] }', False),
    ],
)
def test_a_real_design_is_scored_on_scaled_objectives_unless_the_file_says_otherwise(
    problem, indicator, is_scaled, read
):
    paper = read(keys=f'problems = [{{ name = "{problem}", label = "ZDT1" }}]\nindicators = [{indicator}]')
    _, _, setup = setups_of(paper)["ZDT1", "SPEA2"]
    (scorer,), problem = setup.scorers, setup.problem
    front = problem.pareto_front()
    span, F = np.ptp(front, axis=0) if is_scaled else 1, front[::50]
    is_igd = scorer.label == "igd"
    expected = moea.indicators.igd(F / span, front / span) if is_igd else moea.indicators.hypervolume(F, [600, 50])
    assert scorer(F) == pytest.approx(expected)
    assert ("objectives scaled" in scorer.describe(2)) == is_scaled


def test_a_reference_file_that_maximises_what_the_problem_minimises_is_refused(read, tmp_path):
    (tmp_path / "front.csv").write_text("f1,f2,directions\n0.1,0.9,min max\n0.5,0.3,min max\n")
    problems = 'problems = [{ name = "zdt1", label = "ZDT1" }]'
    with pytest.raises(InputError, match="it says that f2 is maximised"):
        read(keys=problems + '\nindicators = [{ name = "igd", reference = "front.csv" }]')
