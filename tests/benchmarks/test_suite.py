import cProfile
import functools
import importlib
import itertools
import json
import math
import os
import pstats
import subprocess
import sys
from pathlib import Path

import pytest

import moea
from benchmarks import _inputs, _registries, headline, startup, sweeps
from benchmarks._tiers import FULL_SUITE
from benchmarks.tracking import reach
from benchmarks.tracking.cases import cases_of

ROOT = Path(__file__).parents[2]
BASELINE = Path(__file__).with_name("comparisons.json")
SUBJECTS = [path.stem for path in sorted((ROOT / "benchmarks").glob("[a-z]*.py"))]
SUITES = [
    suite
    for subject in SUBJECTS
    for name, suite in vars(importlib.import_module(f"benchmarks.{subject}")).items()
    if isinstance(suite, type) and suite.__module__ == f"benchmarks.{subject}" and name[0] != "_"
]
WITHOUT_A_SORT = "moead", "moeadd", "rvea", "sms-emoa", "ibea"


def test_asv_check(tmp_path):
    command = [sys.executable, "-m", "asv", "check", "--python=same"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, env=os.environ | {"HOME": str(tmp_path)})
    assert "No problems found" in done.stdout, done.stdout + done.stderr


def test_the_quick_suite_has_the_sweeps_and_few_counts_and_no_cold_start():
    listing = "import sys, asv_runner.discovery as d; d.list_benchmarks('benchmarks', sys.stdout)"
    output = subprocess.check_output([sys.executable, "-c", listing], cwd=ROOT, env=os.environ | {FULL_SUITE: ""})
    cases = [case for case in cases_of({each["name"]: each for each in json.loads(output)}) if not case.is_skipped]
    names = {case.name for case in cases}
    for sweep, method in itertools.product(("ByPopulation", "ByGenerations"), ("time_run", "track_comparisons")):
        for variant in [*moea.algorithms.names(), *(f"nsga2/{sorter}" for sorter in moea.sorting.names())]:
            assert {f"sweeps.{sweep}.{method}('{variant}', {size})" for size in (200, 1000)} <= names
    assert 0 < sum(case.kind == "instructions" for case in cases) < 20
    assert not [name for name in names if name.startswith(("startup.", "memory."))]


@pytest.mark.parametrize("variant", ["nsga2/bnsa", "spea2"])
def test_a_sweep_takes_its_count_from_the_timed_run(variant, in_miniature):
    timed, counting = sweeps.ByPopulation(), sweeps.ByPopulation()
    counting.setup(variant, 400)
    of_its_own_run = counting.track_comparisons(variant, 400)
    timed.setup(variant, 400)
    timed.time_run(variant, 400)
    timed.teardown(variant, 400)
    counting.run = None
    assert counting.track_comparisons(variant, 400) == of_its_own_run > 0
    counting.setup(variant, 600)
    assert not counting.count_file.exists()


@pytest.fixture
def in_miniature(monkeypatch, tmp_path):
    """Runs too short for a compiled loop, which would cost ten seconds an algorithm, and no huge sort."""
    monkeypatch.chdir(tmp_path)
    minimize, compare, points = moea.minimize, moea.compare, headline._points
    small, plain = {"pop_size": 12, "generations": 3}, {"compiled": False}
    monkeypatch.setattr(moea, "minimize", lambda *names, **options: minimize(*names, **options | small | plain))
    monkeypatch.setattr(moea, "compare", lambda *names, **options: compare(*names, **options | small | {"runs": 2}))
    monkeypatch.setattr(headline, "_points", lambda sort, seed: points(sort._replace(n=min(sort.n, 2000)), seed))
    monkeypatch.setattr(startup, "_compile_for", lambda code: None)


def assert_reaches(uses, profile):
    """The gate would not measure the case after a change to any other file."""
    files = {Path(file) for file, _, function in pstats.Stats(profile).stats if not function.startswith("<")}
    for file in (file.relative_to(ROOT) for file in files if file.is_relative_to(ROOT / "moea")):
        assert this_package().reaches(file.as_posix(), *map(tuple, uses)), file


@functools.cache
def this_package():
    return reach.Package(ROOT)


@pytest.mark.parametrize(
    ("file", "reached"),
    [
        ("compiler/extensions/borrowing.py", {"moead", "st-nsga2", "bnsa", "tree", "reader"}),
        ("algorithms/_moead.py", {"moead"}),
        ("algorithms/_nsga2.py", {"st-nsga2"}),
        ("variation/_sbx.py", {"moead", "st-nsga2"}),
        ("diversity/_spanning_tree.py", {"moead", "st-nsga2", "tree"}),
        ("diversity/_clustering.py", {"moead", "st-nsga2"}),
        ("io/__init__.py", {"reader"}),
        ("report/templates/page.html", set()),
        ("sorting/_removed.py", {"moead", "st-nsga2", "bnsa", "tree"}),
        ("__init__.py", {"moead", "st-nsga2", "bnsa", "tree", "reader"}),
    ],
)
def test_what_a_file_can_reach(file, reached):
    uses = {name: _registries.using("optimizer", algorithm=name) for name in ("moead", "st-nsga2")}
    uses["bnsa"], uses["reader"] = _registries.using("sorting", sorter="bnsa"), _registries.using("io")
    uses["tree"] = _registries.using("diversity", truncation="spanning-tree")
    assert {name for name in uses if this_package().reaches(f"moea/{file}", *map(tuple, uses[name]))} == reached


@pytest.mark.parametrize(("source", "is_reached"), [("", False), ("import moea.other", True), ("def (", True)])
def test_the_imports_are_those_of_the_given_folder(source, is_reached, tmp_path):
    for name, text in {"": "", "used": source, "other": ""}.items():
        (tmp_path / "moea" / name).mkdir()
        (tmp_path / "moea" / name / "__init__.py").write_text(text)
    assert reach.Package(tmp_path).reaches("moea/other/__init__.py", ("used",), ()) == is_reached


@pytest.mark.parametrize("suite", SUITES, ids=lambda suite: f"{suite.__module__}.{suite.__name__}")
def test_every_benchmark_runs_in_miniature(suite, in_miniature):
    names, *sizes = getattr(suite, "params", [[]])
    methods = [name for name in dir(suite) if name.startswith(("time", "track_", "peakmem_"))]
    assert methods
    for arguments in [(name, *(values[0] for values in sizes)) for name in names] or [()]:
        benchmark = suite()
        benchmark.setup(*arguments)
        for method in methods:
            assert getattr(suite, method).version
            if method == "track_instructions":
                continue
            with cProfile.Profile() as profile:
                value = getattr(benchmark, method)(*arguments)
            if hasattr(benchmark, "uses"):
                assert_reaches(benchmark.uses(*arguments), profile)
            if method.startswith("track_") and "auto" not in str(arguments[0]):
                counts_nothing = method == "track_comparisons" and arguments[0] in WITHOUT_A_SORT
                assert math.isnan(value) if counts_nothing else value > 0
            elif isinstance(value, tuple):  # it would empty the kernels' cache
                assert compile("\n".join(value), method, "exec")
            elif method.startswith("timeraw_"):
                exec(value, {})
        if hasattr(benchmark, "teardown"):
            benchmark.teardown(*arguments)


def test_what_a_commit_lacks_is_skipped():
    for lacking in (("moea.algorithms", "nsga9"), ("moea.nothing", "nsga2"), ("moea.indicators", "igd")):
        with pytest.raises(NotImplementedError):
            _registries.require(*lacking)


def test_comparison_counts_are_those_of_the_baseline():
    """After a change that is meant to alter them, run this once with MOEA_NEW_BASELINE=1."""
    counts = {}
    for sorter, shape, n_obj in itertools.product(moea.sorting.names(), _inputs.SHAPES, (2, 3, 5)):
        try:
            with _registries.skipping_refusals():
                results = [moea.sorting.rank(F, sorter, needed=len(F) // 2) for F in _inputs.populations(shape, n_obj)]
        except NotImplementedError:
            continue
        if results[0].comparisons is not None:
            counts[f"{sorter} {shape} {n_obj}"] = sum(result.comparisons for result in results)
    if os.environ.get("MOEA_NEW_BASELINE"):
        BASELINE.write_text(json.dumps(counts, indent=1) + "\n")
    baseline = json.loads(BASELINE.read_text())
    assert {case: counts.get(case) for case in baseline} == baseline
