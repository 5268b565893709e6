"""A study under a library's conventions."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import moea
from moea.core import InputError
from moea.study import Source, build_study
from moea.study.conventions import LIBRARIES


def setup_of(conventions, problem="dtlz2", algorithm="nsga2", **keys):
    keys = {"conventions": conventions, "problems": [problem], "algorithms": [algorithm], "indicators": ["igd"]} | keys
    (setup,) = build_study("study", keys, Source(Path(), print)).setups
    return setup


def scorer_of(conventions, problem, indicator):
    return setup_of(conventions, problem, indicators=[indicator]).scorers[0]


@pytest.mark.parametrize(
    ("conventions", "name", "n_obj", "asked", "expected"),
    [
        ("platemo", "nsga3", 3, 100, 91),
        ("platemo", "moead", 6, 20, 12),
        ("platemo", "rvea", 10, 280, 275),
        ("platemo", "nsga2", 3, 100, 100),
        ("jmetal", "nsga3", 3, 100, 92),
        ("none", "nsga3", 3, 100, 100),
    ],
)
def test_the_population_is_cut_down_to_the_lattice(conventions, name, n_obj, asked, expected):
    assert setup_of(conventions, {"name": "dtlz2", "n_obj": n_obj}, name, pop_size=asked).setting.pop_size == expected


def test_the_entries_own_settings_override_the_conventions():
    usual = setup_of("platemo", {"name": "wfg4", "n_obj": 5}, "moead")
    assert (usual.problem.n_var, usual.setting.pop_size, usual.setting.evaluations) == (14, 85, 10_000)
    assert (usual.algorithm.decomposition, usual.algorithm.neighbours, usual.algorithm.variation) == (
        "pbi",
        9,
        "clipped-sbx",
    )
    entry = {"name": "moead", "decomposition": "tchebycheff", "neighbours": 20, "pop_size": 90}
    own = setup_of("platemo", {"name": "wfg4", "n_obj": 5, "k": 8}, entry, generations=3)
    assert (own.problem.n_var, own.setting.pop_size, own.setting.evaluations) == (18, 90, None)
    assert (own.algorithm.decomposition, own.algorithm.neighbours) == ("tchebycheff", 20)
    de = setup_of("platemo", "zdt1", {"name": "moead", "variation": "de"}).algorithm
    assert (de.decomposition, de.clip_to_bounds, de.neighbours) == ("tchebycheff", True, 10)
    assert setup_of("jmetal", "zdt1", "moead").algorithm.clip_to_bounds
    with pytest.raises(InputError, match="platemo"):
        setup_of("platmo")


def test_a_users_problem_gets_its_options_as_they_are_spelled(tmp_path):
    (tmp_path / "with_capitals.py").write_text(
        "import moea\ndef make(N):\n    return moea.problems.get('zdt1', n_var=N)\n"
    )
    keys = {"conventions": "platemo", "problems": [{"name": "with_capitals:make", "N": 5}], "algorithms": ["nsga2"]}
    (setup,) = build_study("study", keys, Source(tmp_path, print)).setups
    assert setup.problem.n_var == 5


@pytest.mark.parametrize("conventions", LIBRARIES)
def test_every_algorithm_takes_them_on_any_kind_of_problem(conventions):
    keys = {
        "conventions": conventions,
        "problems": ["re21", "srn", "zdt5", "wfg1"],
        "algorithms": moea.algorithms.names(),
    }
    assert len(build_study("study", keys, Source(Path(), print)).setups) == 4 * len(moea.algorithms.names())
    assert setup_of(conventions, "tsp", "moead", indicators=["spacing"]).algorithm.variation == "sbx"


# The sizes and the sums are those of the sets that PlatEMO's own code makes.
@pytest.mark.parametrize(
    ("name", "n_obj", "size", "total"),
    [
        ("dtlz1", 5, 8855, 2446.7763158),
        ("dtlz2", 10, 7007, 38538.5),
        ("dtlz5", 6, 10000, 50312.5),
        ("dtlz7", 5, 10000, 2688040.0907),
        ("dtlz7", 8, 16384, 16039647.947),
        ("uf6", 2, 5001, 4377.1875188),
        ("uf9", 3, 5023, 5554.7769784),
        ("wfg1", 5, 8855, 165143.24171),
        ("wfg2", 3, 7425, 84168.913541),
        ("wfg2", 6, 7958, 216828.12467),
        ("wfg3", 8, 10000, 8180164.8881),
        ("wfg4", 6, 8568, 2518992),
        ("zdt3", 2, 2658, 2119.3766542),
        ("zdt6", 2, 10000, 11955.933523),
    ],
)
def test_platemos_reference_sets(name, n_obj, size, total):
    problem = moea.problems.get(name, **({"n_obj": n_obj} if name[0] in "dw" else {}))
    front = LIBRARIES["platemo"].reference(problem).front
    assert (len(front), float((front**2 @ np.arange(1, n_obj + 1)).sum())) == (size, pytest.approx(total, rel=1e-9))


def test_a_scaled_or_shifted_problem_keeps_its_own_front():
    def reference(name, **options):
        return LIBRARIES["platemo"].reference(moea.problems.get(name, **options))

    for name in ("dtlz1", "dtlz5", "dtlz7"):
        assert reference(name, scale=10, shift=2).front == pytest.approx(reference(name).front * [1, 10, 100], abs=1e-9)
    assert reference("dtlz2", minus=True) is None


def test_platemos_hypervolume_by_hand():
    on_zdt6 = scorer_of("platemo", "zdt6", "hypervolume")  # from the origin, though its front begins at 0.28
    assert on_zdt6(np.array([[0.55, 0.0]])) == pytest.approx(0.5)
    on_zdt3, largest = scorer_of("platemo", "zdt3", "hypervolume"), 0.8518
    assert on_zdt3(np.array([[0.0, -0.5]])) == pytest.approx(1)  # from the set's least value, and not the front's
    assert on_zdt3(np.array([[largest, -0.5], [2, -1]])) == pytest.approx((1 - 1 / 1.1) * (1 - 0.5 / 2.2), rel=1e-3)
    plain = scorer_of("platemo", "zdt6", {"name": "hypervolume", "reference_point": 2})
    assert plain(np.array([[0.5, 0.0]])) == pytest.approx(3)


def test_jmetal_scales_and_takes_the_root_of_summed_squares():
    F = np.array([[0.3, 0.95], [0.9, 0.3]])
    f1 = np.linspace(0.280775, 1, 1000)
    front = np.column_stack([f1, 1 - f1**2])
    F_scaled, front_scaled = ((each - front.min(axis=0)) / np.ptp(front, axis=0) for each in (F, front))
    nearest = np.linalg.norm(front_scaled[:, None] - F_scaled, axis=2).min(axis=1)
    assert scorer_of("jmetal", "zdt6", "igd")(F) == pytest.approx(np.sqrt((nearest**2).sum()) / 1000)
    assert scorer_of("jmetal", "zdt6", {"name": "igd", "root_sum_square": False})(F) == pytest.approx(nearest.mean())
    assert scorer_of("jmetal", "zdt6", "hypervolume")(F) == pytest.approx(np.prod(1 - F_scaled[1]))


@pytest.mark.parametrize("name", ["zdt1", "zdt2", "zdt3", "zdt4", "zdt6", "dtlz1", "dtlz2", "dtlz3", "dtlz4"])
def test_sizes_and_scores_are_those_of_a_live_pymoo(name, rng):
    from pymoo.indicators import gd, igd, igd_plus
    from pymoo.problems import get_problem

    theirs, ours = get_problem(name), setup_of("pymoo", name, indicators=["igd", "igd_plus", "gamma"])
    F = rng.random((40, theirs.n_obj))
    expected = [indicator(theirs.pareto_front())(F) for indicator in (igd.IGD, igd_plus.IGDPlus, gd.GD)]
    assert ours.problem.n_var == theirs.n_var
    assert [scorer(F) for scorer in ours.scorers] == pytest.approx(expected, rel=1e-4)


def test_only_the_librarys_own_parts_and_reference_count_as_a_match():
    assert setup_of("platemo", algorithm={"name": "nsga2", "crossover_index": 30}).matched == ["igd"]
    assert not setup_of("platemo", algorithm={"name": "nsga2", "variation": "sbx"}).matched
    assert not setup_of("platemo", algorithm={"name": "nsga2", "truncation": "spanning-tree"}).matched
    assert not setup_of("platemo", indicators=[{"name": "igd", "points": 500}]).matched
    assert not setup_of("platemo", algorithm="rvea").matched
    assert "no default reference point" in setup_of("pymoo", indicators=["hypervolume"]).mismatches["hypervolume"]
    assert not setup_of("pymoo", indicators=[{"name": "hypervolume", "reference_point": 2}]).mismatches
    assert setup_of("jmetal", "wfg8").mismatches
    assert not setup_of("jmetal", "wfg8", indicators=[{"name": "igd", "reference": [[0, 4], [2, 0]]}]).mismatches


def test_platemos_tables_have_the_form_of_the_journals(tmp_path):
    algorithms = {"Slow": {"name": "nsga2", "crossover_rate": 0}, "Twin": {"name": "nsga2", "crossover_rate": 0.9}}
    problems = ["zdt1", {"name": "dtlz2", "n_obj": 4}, "dtlz2"]
    sizes = {"runs": 9, "pop_size": 20, "evaluations": 600, "jobs": 1}
    comparison = moea.compare(problems, algorithms | {"Mine": "nsga2"}, conventions="platemo", **sizes)
    table = comparison.table("igd")
    assert table.header == ["Problem", "M", "D", "Slow", "Twin", "Mine"]
    assert [row[:3] for row in table.rows] == [
        ["ZDT1", "2", "30"],
        ["DTLZ2", "4", "13"],
        ["DTLZ2", "3", "12"],
        ["+/-/=", "", ""],
    ]
    cell = r"\d\.\d{4}e[+-]\d \(\d\.\d\de[+-]\d\)"
    assert all(re.fullmatch(rf"{cell} [-+=]\|{cell} [-+=]\|{cell}", "|".join(row[3:])) for row in table.rows[:-1])
    runs = comparison.results.query("indicator == 'igd'").groupby(["problem", "algorithm"]).value
    for row in table.data.query("algorithm != 'Mine'").itertuples():
        samples = (runs.get_group((row.problem, each)) for each in (row.algorithm, "Mine"))
        assert row.p == pytest.approx(stats.mannwhitneyu(*samples).pvalue)
    assert table.rows[0][3].endswith("-") and "from Mine" in comparison.summary("igd")
    comparison.write(tmp_path)
    assert "clipped-sbx" in (tmp_path / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("conventions", LIBRARIES)
def test_moea_score_gives_what_a_study_does(conventions, tmp_path, moea_cli):
    F = moea.minimize("dtlz7", pop_size=20, generations=60, seed=1).F
    with_a_dominated_point = np.vstack([F, F[0] + 0.1])
    np.savetxt(tmp_path / "front.csv", with_a_dominated_point, delimiter=",")
    for flags in ([], ["--indicator", "igd", "--indicator", "gamma", "--indicator", "hypervolume"]):
        command = ("score", tmp_path / "front.csv", "--problem", "dtlz7", "--format", "json", *flags)
        (row,) = json.loads(moea_cli(*command, "--conventions", conventions)[1])
        for name in ("igd", "gamma", "hypervolume"):
            points = F if conventions == "platemo" else with_a_dominated_point
            assert row[name] == pytest.approx(scorer_of(conventions, "dtlz7", name)(points))
