"""MaF, MW, LIR-CMOP, DAS-CMOP and the constrained DTLZ problems, against PlatEMO, pymoo and jMetalPy."""

import inspect
import json
from pathlib import Path

import numpy as np
import pytest
from pymoo.problems import get_problem

import moea
from moea.indicators import igd, true_front
from moea.problems import PROBLEMS, as_problem, get
from moea.study.conventions import LIBRARIES
from tests import oracles
from tests.problems import peers
from tests.problems.every import RECENT
from tests.problems.test_fronts import STATED, lead
from tests.problems.test_suites import close_to, values_of

# What PlatEMO's own code gave under Octave: F and G at `points`, and the size and the mean of its reference set.
PLATEMO = json.loads(Path(__file__).with_name("platemo.json").read_text())
PLATEMO_CONVENTIONS = LIBRARIES["platemo"]


def is_scalable(name):
    return "n_obj" in inspect.signature(PROBLEMS[name]).parameters


def as_in_platemo(case):
    name, _, n_obj = case.partition(" ")
    return get(name, **PLATEMO_CONVENTIONS.problem_options(name, {"n_obj": int(n_obj)} if n_obj else {}))


def points(problem, count):
    """Those of MaF8 and MaF9 are drawn towards the polygon."""
    return peers.points(problem, count) / (2000 if problem.name in ("maf8", "maf9") else 1)


def test_every_problem_has_a_peer():
    assert {case.split()[0] for case in PLATEMO} == set(RECENT) - {"c3-dtlz1"}  # which pymoo has


@pytest.mark.parametrize("case", PLATEMO)
def test_the_sizes_and_values_are_platemos(case):
    problem, recorded = as_in_platemo(case), PLATEMO[case]
    X = points(problem, len(recorded["values"]))
    assert problem.n_var == recorded["n_var"]
    assert close_to(recorded["values"]) == (problem.evaluate(X) if problem.name == "maf9" else values_of(problem, X))


@pytest.mark.parametrize("case", [case for case in PLATEMO if "mean" in PLATEMO[case]])
def test_the_reference_sets_are_platemos(case):
    front, recorded = PLATEMO_CONVENTIONS.reference(as_in_platemo(case)).front, PLATEMO[case]
    if case in ("dascmop1", "dascmop4"):  # rounding errors make it drop a tenth of their points, all along the front
        assert len(front) == pytest.approx(recorded["size"], rel=0.1)
        assert front.mean(axis=0) == pytest.approx(recorded["mean"], abs=0.05)
    else:  # on DC3-DTLZ1, rounding decides about directions that lie on a boundary
        assert len(front) == recorded["size"]
        assert front.mean(axis=0) == pytest.approx(recorded["mean"], abs=1e-3 if case == "dc3-dtlz1 3" else 1e-4)


@pytest.mark.parametrize("n_obj", [5, 8])
def test_maf9_forbids_the_points_that_platemo_draws_anew(n_obj):
    problem = get("maf9", n_obj=n_obj)
    forbidden = np.flatnonzero(problem.constraints(points(problem, 100)) > 0)
    assert forbidden.tolist() == PLATEMO[f"maf9 {n_obj}"]["forbidden"]
    assert get("maf9", n_obj=4).constraints(np.zeros((1, 2))) is None


IN_PYMOO = [(name, {}) for name in RECENT if name.startswith("mw")]
IN_PYMOO += [(name, {"n_obj": M}) for name in RECENT if name[0] != "m" and is_scalable(name) for M in (3, 5)]
IN_PYMOO += [(name, {"n_obj": 5}) for name in ("mw4", "mw8", "mw14")]
IN_PYMOO += [(f"dascmop{k}", {"difficulty": each}) for k in range(1, 10) for each in ((0.25, 0, 0.75), (0.5, 1, 0.5))]


@pytest.mark.parametrize(("name", "options"), IN_PYMOO, ids=str)
def test_the_bounds_values_and_feasibility_are_pymoos(name, options):
    ours = get(name, **options)
    arguments = [options["difficulty"]] if "difficulty" in options else []
    theirs = get_problem(name.replace("-", ""), *arguments, **({} if arguments else options | {"n_var": ours.n_var}))
    X = peers.points(ours, 200)
    F, G = theirs.evaluate(X, return_values_of=["F", "G"])
    assert np.allclose([ours.lower, ours.upper], [theirs.xl, theirs.xu])
    assert close_to(F) == ours.evaluate(X)
    assert close_to(np.sort(G)) == np.sort(ours.constraints(X))


def test_lircmop1_is_jmetalpys():
    """Its LIR-CMOP2 to 4 have other distances than PlatEMO's, and its later ones mistype a constant or fail."""
    theirs = pytest.importorskip("jmetal.problem.multiobjective.lircmop").LIRCMOP1()
    X = peers.points(get("lircmop1"), 20)
    assert close_to(peers.by_jmetal(theirs, X)) == get("lircmop1").evaluate(X)


@pytest.mark.parametrize("name", RECENT)
def test_a_front_has_distinct_points_and_none_dominates(name):
    for options in ({"n_obj": 3}, {"n_obj": 6}) if is_scalable(name) else ({},):
        problem = get(name, **options)
        front = problem.pareto_front(200)
        size = {"mw5": 16, "lircmop11": 9, "lircmop12": 8, "dascmop3": 12, "dascmop6": 12}.get(name, 200)
        assert np.unique(front, axis=0).shape == (size, problem.n_obj)
        assert not oracles.dominance(front).any()


def excess(found, front):
    """The gap and the error of a reference front, each as a share of what the manual allows."""
    kind = "Tiny pieces" if len(front) < 50 else "Computed"
    return np.divide(lead(found, front), STATED[kind, front.shape[1]])


@pytest.mark.parametrize("name", ["mw3", "mw12"])
def test_a_run_reaches_a_front_on_a_boundary_and_does_not_pass_it(name):
    front = true_front(get(name))
    found = moea.minimize(name, "ccmo", evaluations=60_000, seed=1, compiled=False).F
    assert igd(found, front) < 0.02
    assert (excess(found, front) <= 1).all()
    assert excess(found, front + 0.002 * np.ptp(front, axis=0))[1] > 1


@pytest.mark.slow
@pytest.mark.parametrize("name", RECENT)
def test_no_long_run_beats_a_front_by_more_than_is_stated(name):
    problem, get_algorithm = get(name), moea.algorithms.get
    rivals = get_algorithm("ccmo"), get_algorithm("ccmo", variation="de"), get_algorithm("moead", variation="de")
    results = [moea.minimize(problem, each, pop_size=153, evaluations=300_000, seed=2) for each in rivals]
    found = np.vstack([result.F for result in results if result.feasible])
    assert (excess(found, true_front(problem)) <= 1).all()


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("maf8", {"n_obj": 2}, "n_obj must be .* at least 3"),
        ("maf14", {"n_var": 6}, "leaves one of the 3 objectives without variables"),
        ("dascmop1", {"difficulty": 8}, "three numbers"),
        ("dascmop1", {"difficulty": (0, 2, 0)}, "difficulty must be"),
        ("dc1-dtlz1", {"g_divisor": 100}, "no effect on DC1"),
        ("mw6", {"form": "jmetal"}, "pymoo, platemo"),
    ],
)
def test_bad_options_are_refused(name, options, message):
    with pytest.raises(moea.InputError, match=message):
        get(name, **options)


def test_a_pymoo_problem_has_its_own_front_or_that_of_the_same_built_in_one(monkeypatch):
    monkeypatch.setattr("urllib.request.urlretrieve", lambda *_: pytest.fail("a front was downloaded"))
    assert np.array_equal(as_problem(get_problem("mw3")).pareto_front(), get_problem("mw3").pareto_front())
    for theirs, ours in [
        (get_problem("dascmop2", 4), get("dascmop2", difficulty=(0.25, 0.25, 0.25))),  # whose own is a download
        (get_problem("dc1dtlz1"), get("dc1-dtlz1")),  # which inherits DTLZ1's
        (get_problem("wfg4", 24, 3), get("wfg4")),  # whose own is random
    ]:
        assert np.array_equal(as_problem(theirs).pareto_front(50), ours.pareto_front(50))


def test_a_changed_pymoo_problem_does_not_inherit_a_front():
    class ZDT1(type(get_problem("zdt1"))):
        def _evaluate(self, x, out):
            super()._evaluate(x, out)
            out["F"] += 1

    for problem in (ZDT1(), get_problem("ctp2"), get_problem("welded_beam")):
        with pytest.raises(moea.InputError, match=r"true front .* is not known"):
            as_problem(problem).pareto_front()
