"""What the paper's file cannot say: the timed runs, and the timing of the truncations alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from moea.diversity import TruncationChoice
from moea.execution import Job, Record, run_seed
from moea.execution.probes import timed_truncation
from moea.replication import Request, changed_option, timed_copies, timed_rounds
from moea.study import Measurement, Study, Trial

PROPOSED = "st-nsga2"
RIVALS = ("nsga2", "spea2", "c-nsga2")
ALGORITHMS = (PROPOSED, *RIVALS)
# NSGA-II against the three others on 13 problems. It leads the tree by a fifth, which one slow run could hide.
TIMED_ROUNDS = timed_rounds(n_tests=len(RIVALS) * 13, spare=5)
GROWTH = "growth"  # the truncations timed alone
GROWTH_RUNS = 5
TRUNCATIONS = ("spanning-tree", "crowding", "spea2", "clustering")


@dataclass(frozen=True)
class Shape:
    """The size of a front that is halved."""

    n_points: int
    n_obj: int

    @property
    def case(self) -> str:
        return f"{self.n_points} points of {self.n_obj} objectives"


BY_POINTS = [Shape(n_points, n_obj=3) for n_points in (250, 500, 1000, 2000, 4000)]
BY_OBJECTIVES = [Shape(n_points=1000, n_obj=n_obj) for n_obj in (2, 4, 8, 16)]


def adjust_studies(studies: list[Study], request: Request) -> list[Study]:
    """Add the timed runs of Tables 1 to 3."""
    printed, *others = studies
    timed = timed_copies(printed.setups, request.runs(TIMED_ROUNDS))
    return [replace(printed, setups=[*printed.setups, *timed]), *others]


def _milliseconds(record: Record) -> Iterator[Measurement]:
    yield Measurement("time_ms", 1000 * record["seconds"])


def _timed_halving(label: str, method: TruncationChoice, shape: Shape, seed: int, run: int) -> Trial:
    own_seed = run_seed(seed, shape.n_points, shape.n_obj, run)
    arguments = {"method": method, "n": shape.n_points, "n_obj": shape.n_obj, "seed": own_seed}
    job = Job(f"{label} on {shape.case}", timed_truncation, arguments, timed=True, large=True)
    return Trial(protocol=GROWTH, case=shape.case, algorithm=label, run=run, job=job, measure=_milliseconds)


def extra_trials(request: Request) -> list[Trial]:
    """Return the timings of each truncation alone, on fronts of growing size."""
    methods: dict[str, TruncationChoice] = {name: name for name in TRUNCATIONS}
    for label, algorithm in request.extra_algorithms.items():
        if method := changed_option(algorithm, "truncation"):
            methods[label] = method
    shapes = BY_POINTS + BY_OBJECTIVES
    return [  # the sizes take turns, or a machine's drift would be in the exponents
        _timed_halving(label, method, shape, request.seed, run)
        for run in range(request.runs(GROWTH_RUNS))
        for label, method in methods.items()
        for shape in (shapes[::-1] if run % 2 else shapes)
    ]
