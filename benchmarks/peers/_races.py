"""The libraries take turns on fresh inputs, and every answer is checked."""

import importlib
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._inputs import front
from . import _commands, _optimisers, _readers, _recent_baselines, _sorters, quality

Timing = dict[str, Any]
EXAMPLE = "examples/ccmo.py"
_MIN_ROUNDS = 3
_MAX_IGD_RATIO = 1.25
_QUADRATIC_UP_TO = 2000  # pygmo's and pymoo's sorts need minutes and gigabytes beyond


def race(
    work: str, libraries: list[Callable[..., Any]], inputs: Callable[[int], Any], rounds: int, seconds_each: float = 4
) -> tuple[list[Timing], dict[str, list[Any]]]:
    """Return each library's median time and its answers. Round 0 is not timed, and a slow library stops after 3."""
    from moea.compiler import Stopwatch

    seconds: dict[str, list[float]] = defaultdict(list)
    answers: dict[str, list[Any]] = defaultdict(list)
    for seed in range(rounds + 1):  # each round has the next seed
        arguments = inputs(seed)
        for library in libraries if seed % 2 else libraries[::-1]:
            name = library.__name__
            if seed > _MIN_ROUNDS and sum(seconds[name]) > seconds_each:
                continue
            watch = Stopwatch()
            with watch.running():
                start = time.perf_counter()  # starting and stopping the watch would count in a race of microseconds
                answer = library(*arguments)
                elapsed = time.perf_counter() - start
            if seed:
                if watch.may_have_compiled:
                    raise SystemExit(f"{work}: {name} may have compiled or loaded a kernel in a timed round")
                seconds[name].append(elapsed)
                answers[name].append(answer)
    rows = [
        {"work": work, "library": name, "seconds": statistics.median(times), "repeats": len(times)}
        for name, times in seconds.items()
    ]
    return rows, answers


def optimiser_race(work: str, algorithm: str, problem: str, pop_size: int) -> list[Timing]:
    import moea

    libraries = [_optimisers.moea, _optimisers.genoxide, _optimisers.pymoo]
    if algorithm == "nsga2":
        libraries.append(_optimisers.fcmaes if problem == "numpy" else _optimisers.pygmo)
    rows, fronts = race(work, libraries, lambda seed: (algorithm, problem, pop_size if seed else 20, seed), 21)
    return _with_checked_igd(
        work, rows, fronts, moea.problems.get(problem.replace("numpy", "zdt1")).pareto_front(10_000)
    )


def baseline_race(work: str, case: quality.Configuration) -> list[Timing]:
    """Race against genoxide only, since pymoo takes many seconds for one run of a steady-state algorithm."""

    def moea(seed: int) -> Any:
        return quality.by_moea(case, seed, compiled=True)

    def genoxide(seed: int) -> Any:
        return quality.by_genoxide(case, seed)

    rows, fronts = race(work, [moea, genoxide], lambda seed: (seed,), 11)
    return _with_checked_igd(work, rows, fronts, case.own_problem().pareto_front(10_000))


def named_race(work: str, problem: str, generations: int, **libraries: Callable[..., Any]) -> list[Timing]:
    """Race functions of the problem, the generations and the seed."""
    import moea

    def entrant(name: str, run: Callable[..., Any]) -> Callable[[int], Any]:
        def once(seed: int) -> Any:
            needs_no_warming_up = seed == 0 and name not in ("moea", EXAMPLE)
            return run(problem, 2 if needs_no_warming_up else generations, seed)

        once.__name__ = name
        return once

    rows, fronts = race(work, [entrant(*each) for each in libraries.items()], lambda seed: (seed,), 11)
    return _with_checked_igd(work, rows, fronts, moea.problems.get(problem).pareto_front(10_000))


def _run_of(algorithm: Any) -> Callable[[str, int, int], Any]:
    import moea

    return lambda problem, generations, seed: (
        moea.minimize(problem, algorithm, generations=generations, seed=seed, compiled=isinstance(algorithm, str)).F
    )


def process_race() -> list[Timing]:
    import moea

    work = "moea run zdt1, the whole process"
    rows, fronts = race(work, [_commands.moea, _commands.genoxide], lambda seed: (seed,), 11, seconds_each=20)
    return _with_checked_igd(work, rows, fronts, moea.problems.get("zdt1").pareto_front(10_000))


def _with_checked_igd(work: str, rows: list[Timing], fronts: dict[str, list[Any]], reference: Any) -> list[Timing]:
    import moea

    igd = {name: statistics.median(moea.indicators.igd(F, reference) for F in runs) for name, runs in fronts.items()}
    if max(igd.values()) > _MAX_IGD_RATIO * min(igd.values()):
        raise SystemExit(f"{work}: the fronts differ in quality, so the times cannot be compared: IGD {igd}")
    return [row | {"igd": igd[row["library"]]} for row in rows]


def sorter_race(n_obj: int, n: int, single_front: bool = False) -> list[Timing]:
    work = f"rank, {n_obj} objectives, {n:,} points" + (", one front" if single_front else "")
    fast = [_sorters.moea, _sorters.moocore]
    slow = [_sorters.pygmo, _sorters.pymoo] if n <= _QUADRATIC_UP_TO else []

    def points(seed: int) -> tuple[Any]:
        return (front(n, n_obj, seed) if single_front else np.random.default_rng(seed).random((n, n_obj)),)

    # The slow libraries race apart, so that they do not empty the caches between the turns of the fast.
    rows, ranks = race(work, fast, points, min(max(2_000_000 // n, 9), 1001))
    slow_rows, slow_ranks = race(work, slow, points, 9)
    for name, answers in (ranks | slow_ranks).items():
        if not all(map(np.array_equal, answers, ranks["moea"])):
            raise SystemExit(f"{work}: {name} and moea give different ranks")
    return rows + slow_rows


def reader_race(form: str, suffix: str, n: int) -> list[Timing]:
    work, F = f"read {n:,} × 2 as {form}", np.random.default_rng(0).random((n, 2))
    text = "".join(f"{a!r} {b!r}\n" for a, b in F.tolist())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "front.txt").write_text(text)
        Path(folder, "front.csv").write_text("f1,f2\n" + text.replace(" ", ","))
        libraries = [_readers.moea, _readers.moocore, _readers.pandas]
        rows, points = race(work, libraries, lambda _: (Path(folder, f"front{suffix}"),), 7, seconds_each=20)
    for name, answers in points.items():
        if not all(np.array_equal(answer, F) for answer in answers):
            raise SystemExit(f"{work}: {name} does not read the numbers exactly")
    return rows


def run_races() -> Iterator[list[Timing]]:
    yield optimiser_race("NSGA-II, ZDT1, 100 × 250", "nsga2", "zdt1", 100)
    yield optimiser_race("NSGA-II, ZDT1, 1000 × 250", "nsga2", "zdt1", 1000)
    yield optimiser_race("NSGA-II, DTLZ2 (3 objectives), 100 × 250", "nsga2", "dtlz2", 100)
    yield optimiser_race("NSGA-II, ZDT1 in numpy, 100 × 250", "nsga2", "numpy", 100)
    yield optimiser_race("SPEA2, ZDT1, 100 × 250", "spea2", "zdt1", 100)
    yield baseline_race(
        "NSGA-III, DTLZ2 (5 objectives), 212 × 350", quality.Configuration("nsga3", 5, 6, 350, pop_size=212)
    )
    yield baseline_race("MOEA/D, ZDT1, 100 × 250", quality.Configuration("moead", 2, 99, 250, "tchebycheff", "zdt1"))
    yield baseline_race("SMS-EMOA, ZDT1, 100 × 250", quality.Configuration("sms-emoa", 2, 99, 250, problem="zdt1"))
    yield process_race()


def recent_baseline_races() -> Iterator[list[Timing]]:
    """IBEA's race is short because jMetalPy takes half a second for a generation. No peer has the last five."""
    runs = _recent_baselines
    ibea = {"moea": runs.ibea_by_moea, "jmetalpy": runs.ibea_by_jmetalpy, "platypus-opt": runs.ibea_by_platypus}
    yield named_race("IBEA, DTLZ2, 100 × 30", "dtlz2", 30, **ibea)
    yield named_race("C-TAEA, C2-DTLZ2, 91 × 250", "c2-dtlz2", 250, moea=runs.ctaea_by_moea, pymoo=runs.ctaea_by_pymoo)
    for name in ("AR-MOEA", "KnEA", "GrEA", "MOEA/DD"):
        yield named_race(f"{name}, DTLZ2, 100 × 250", "dtlz2", 250, moea=_run_of(name.lower().replace("/", "")))
    example = importlib.import_module("examples.ccmo").CCMO()
    for problem in ("C2-DTLZ2", "MW3"):
        work = f"CCMO, {problem}, 100 × 250"
        yield named_race(work, problem.lower(), 250, moea=_run_of("ccmo"), **{EXAMPLE: _run_of(example)})


def sorting_races() -> Iterator[list[Timing]]:
    for n_obj, n in ((2, 200), (2, 2000), (2, 1_000_000), (3, 20_000), (5, 2000), (5, 20_000)):
        yield sorter_race(n_obj, n)
    for n_obj in (2, 3, 5):
        yield sorter_race(n_obj, 20_000, single_front=True)


def reading_races() -> Iterator[list[Timing]]:
    yield reader_race("plain text", ".txt", 1_000_000)
    yield reader_race("CSV", ".csv", 1_000_000)
