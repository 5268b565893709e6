"""The libraries take turns on fresh inputs, and every answer is checked."""

import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._inputs import front
from . import _optimisers, _processes, _readers, _sorters, quality

Row = dict[str, Any]
_LEAST_ROUNDS = 3
_IGD_LEVEL = 1.25
_QUADRATIC_UP_TO = 2000  # pygmo's and pymoo's sorts need minutes and gigabytes beyond


def race(
    work: str, libraries: list[Callable[..., Any]], inputs: Callable[[int], Any], rounds: int, seconds_each: float = 4
) -> tuple[list[Row], dict[str, list[Any]]]:
    """Median seconds, and the answers. Round 0 is not timed; a slow library drops out after three more."""
    from moea.compiler import Stopwatch

    seconds: dict[str, list[float]] = defaultdict(list)
    answers: dict[str, list[Any]] = defaultdict(list)
    for turn in range(rounds + 1):
        arguments = inputs(turn)
        for library in libraries if turn % 2 else libraries[::-1]:
            name = library.__name__
            if turn > _LEAST_ROUNDS and sum(seconds[name]) > seconds_each:
                continue
            watch = Stopwatch()
            with watch.running():
                start = time.perf_counter()  # the watch's own presses would count in a race of microseconds
                answer = library(*arguments)
                elapsed = time.perf_counter() - start
            if turn:
                if watch.may_have_compiled:
                    raise SystemExit(f"{work}: {name} may have compiled or loaded a kernel in a timed round")
                seconds[name].append(elapsed)
                answers[name].append(answer)
    rows = [
        {"work": work, "library": name, "seconds": statistics.median(times), "repeats": len(times)}
        for name, times in seconds.items()
    ]
    return rows, answers


def optimiser_race(work: str, algorithm: str, problem: str, pop_size: int) -> list[Row]:
    import moea

    libraries = [_optimisers.moea, _optimisers.genoxide, _optimisers.pymoo]
    if algorithm == "nsga2":
        libraries.append(_optimisers.fcmaes if problem == "numpy" else _optimisers.pygmo)
    rows, fronts = race(work, libraries, lambda turn: (algorithm, problem, pop_size if turn else 20, turn), 21)
    return _if_level(work, rows, fronts, moea.problems.get(problem.replace("numpy", "zdt1")).pareto_front(10_000))


def baseline_race(work: str, case: quality.Case) -> list[Row]:
    """Against genoxide alone: pymoo takes many seconds for one run of a steady-state algorithm."""

    def moea(seed: int) -> Any:
        return quality.by_moea(case, seed, compiled=True)

    def genoxide(seed: int) -> Any:
        return quality.by_genoxide(case, seed)

    rows, fronts = race(work, [moea, genoxide], lambda turn: (turn,), 11)
    return _if_level(work, rows, fronts, case.own_problem().pareto_front(10_000))


def process_race() -> list[Row]:
    import moea

    work = "moea run zdt1, the whole process"
    rows, fronts = race(work, [_processes.moea, _processes.genoxide], lambda turn: (turn,), 11, seconds_each=20)
    return _if_level(work, rows, fronts, moea.problems.get("zdt1").pareto_front(10_000))


def _if_level(work: str, rows: list[Row], fronts: dict[str, list[Any]], reference: Any) -> list[Row]:
    import moea

    igd = {name: statistics.median(moea.indicators.igd(F, reference) for F in runs) for name, runs in fronts.items()}
    if max(igd.values()) > _IGD_LEVEL * min(igd.values()):
        raise SystemExit(f"{work}: the fronts are not level, so the times cannot be compared: IGD {igd}")
    return [row | {"igd": igd[row["library"]]} for row in rows]


def sorter_race(n_obj: int, n: int, single_front: bool = False) -> list[Row]:
    work = f"rank, {n_obj} objectives, {n:,} points" + ", one front" * single_front
    libraries = [_sorters.moea, _sorters.moocore] + [_sorters.pygmo, _sorters.pymoo] * (n <= _QUADRATIC_UP_TO)

    def points(turn: int) -> tuple[Any]:
        return (front(n, n_obj, turn) if single_front else np.random.default_rng(turn).random((n, n_obj)),)

    # The slow libraries race apart, so that they do not empty the caches between the turns of the fast.
    rows, ranks = race(work, libraries[:2], points, min(max(2_000_000 // n, 9), 1001))
    slow_rows, slow_ranks = race(work, libraries[2:], points, 9)
    for name, answers in (ranks | slow_ranks).items():
        if not all(map(np.array_equal, answers, ranks["moea"])):
            raise SystemExit(f"{work}: {name} and moea give different ranks")
    return rows + slow_rows


def reader_race(form: str, suffix: str, n: int) -> list[Row]:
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


def of_runs() -> Iterator[list[Row]]:
    yield optimiser_race("NSGA-II, ZDT1, 100 × 250", "nsga2", "zdt1", 100)
    yield optimiser_race("NSGA-II, ZDT1, 1000 × 250", "nsga2", "zdt1", 1000)
    yield optimiser_race("NSGA-II, DTLZ2 (3 objectives), 100 × 250", "nsga2", "dtlz2", 100)
    yield optimiser_race("NSGA-II, ZDT1 in numpy, 100 × 250", "nsga2", "numpy", 100)
    yield optimiser_race("SPEA2, ZDT1, 100 × 250", "spea2", "zdt1", 100)
    yield baseline_race("NSGA-III, DTLZ2 (5 objectives), 212 × 350", quality.Case("nsga3", 5, 6, 350, pop_size=212))
    yield baseline_race("MOEA/D, ZDT1, 100 × 250", quality.Case("moead", 2, 99, 250, "tchebycheff", "zdt1"))
    yield baseline_race("SMS-EMOA, ZDT1, 100 × 250", quality.Case("sms-emoa", 2, 99, 250, problem="zdt1"))
    yield process_race()


def of_ranks() -> Iterator[list[Row]]:
    for n_obj, n in ((2, 200), (2, 2000), (2, 1_000_000), (3, 20_000), (5, 2000), (5, 20_000)):
        yield sorter_race(n_obj, n)
    for n_obj in (2, 3, 5):
        yield sorter_race(n_obj, 20_000, single_front=True)


def of_readers() -> Iterator[list[Row]]:
    yield reader_race("plain text", ".txt", 1_000_000)
    yield reader_race("CSV", ".csv", 1_000_000)
