"""The runs behind Tables 1 to 3, their diagnoses, and the timing of the truncations alone."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from moea import algorithms, problems
from moea.diversity import TruncationChoice
from moea.experiment import Job, Record, Setting, run_seed
from moea.experiment.probes import timed_front, timed_truncation
from moea.papers.spanning_tree.variants import (
    clustering_at_random,
    clustering_keeps_child,
    clustering_keeps_child_and_ends,
)
from moea.replication import (
    PRINTED,
    Measurement,
    Protocol,
    Request,
    Trial,
    case_of,
    indicators_of,
    option_of,
    timed_rounds,
)

PROPOSED = "st-nsga2"
RIVALS = ("nsga2", "spea2", "c-nsga2")
ALGORITHMS = (PROPOSED, *RIVALS)
PROBLEMS = {
    2: ("sch", "fon", "zdt1", "zdt2", "zdt3", "zdt4", "zdt6"),
    3: ("dtlz1", "dtlz2", "dtlz4", "dtlz5", "dtlz7"),
    4: ("dtlz2",),
}
CASES = [case_of(name, n_obj) for n_obj, names in PROBLEMS.items() for name in names]
POP_SIZES = {2: 100, 3: 200, 4: 300}
EVALUATIONS = {2: 20_000, 3: 100_000, 4: 300_000}
RUNS = 20
# NSGA-II against the three others. It leads the tree by a fifth, so with one to spare a single slow run can hide that.
TIMED_ROUNDS = timed_rounds(n_tests=len(RIVALS) * len(CASES), spare=5)

SCH_MUTATION = "sch-mutation"
ZDT6_FREQUENCY = "zdt6-frequency"
TIE_AT_RANDOM = "tie-at-random"
TIE_TO_CHILD = "tie-to-child"
CLIPPED_MUTATION = "clipped-mutation"
MUTATION_INDEX = "mutation-index-10"
COMBINED = "combined"
VARIANTS_TRIED = 9  # prose.toml lists them
GROWTH = "growth"  # the truncations timed alone
GROWTH_RUNS = 5
TRUNCATIONS = ("spanning-tree", "crowding", "spea2", "clustering")


@dataclass(frozen=True)
class Shape:
    """Of a front that is halved."""

    n_points: int
    n_obj: int

    @property
    def case(self) -> str:
        return f"{self.n_points} points of {self.n_obj} objectives"


BY_POINTS = [Shape(n_points, n_obj=3) for n_points in (250, 500, 1000, 2000, 4000)]
BY_OBJECTIVES = [Shape(n_points=1000, n_obj=n_obj) for n_obj in (2, 4, 8, 16)]


def _setting(name: str, n_obj: int, **options: int) -> Setting:
    if n_obj > 2:
        options["n_obj"] = n_obj
    pop_size = POP_SIZES[n_obj]
    return Setting(problems.get(name, **options), pop_size, EVALUATIONS[n_obj] // pop_size - 1)


def _seconds(record: Record, setting: Setting) -> Iterator[Measurement]:
    yield Measurement("time_s", record["seconds"])


def protocols(request: Request) -> list[Protocol]:
    def entrants(**operators: Any) -> dict[str, Any]:
        return request.entrants(map(algorithms.get, ALGORITHMS), **operators)

    def clustered(truncation: TruncationChoice, **operators: Any) -> dict[str, Any]:
        return {"c-nsga2": algorithms.get("nsga2", truncation=truncation, **operators)}

    whole_table = [_setting(name, n_obj) for n_obj, names in PROBLEMS.items() for name in names]
    table_1 = [_setting(name, 2) for name in PROBLEMS[2]]
    sch = [_setting("sch", 2)]
    slower_zdt6 = [_setting("zdt6", 2, frequency=4)]
    the_rest = [setting for setting in whole_table if setting.problem.name not in ("sch", "zdt6")]

    def protocol(name: str, settings: list[Setting], entered: dict[str, Any]) -> Protocol:
        measure = indicators_of("spacing", "evenness", "extent")
        return Protocol(name=name, settings=settings, algorithms=entered, runs=request.runs(RUNS), measure=measure)

    def best_reading(settings: list[Setting], **operators: Any) -> Protocol:
        entered = entrants(**operators) | clustered(clustering_keeps_child_and_ends, **operators)
        return protocol(COMBINED, settings, entered)

    printed = protocol(PRINTED, whole_table, entrants())
    return [
        printed,
        replace(printed, runs=request.runs(TIMED_ROUNDS), probe=timed_front, measure=_seconds, timed=True),
        protocol(SCH_MUTATION, sch, entrants(mutation_rate=0.1)),
        protocol(ZDT6_FREQUENCY, slower_zdt6, entrants()),
        protocol(TIE_AT_RANDOM, table_1, clustered(clustering_at_random)),
        protocol(TIE_TO_CHILD, table_1, clustered(clustering_keeps_child)),
        protocol(CLIPPED_MUTATION, [*table_1, _setting("dtlz1", 3)], entrants(mutation="clipped-polynomial")),
        protocol(MUTATION_INDEX, table_1, entrants(mutation_index=10)),
        best_reading(sch, mutation_rate=0.1),
        best_reading(slower_zdt6 + the_rest),
    ]


def _milliseconds(record: Record) -> Iterator[Measurement]:
    yield Measurement("time_ms", 1000 * record["seconds"])


def _timed_halving(label: str, method: TruncationChoice, shape: Shape, seed: int, run: int) -> Trial:
    own_seed = run_seed(seed, shape.n_points, shape.n_obj, run)
    arguments = {"method": method, "n": shape.n_points, "n_obj": shape.n_obj, "seed": own_seed}
    job = Job(f"{label} on {shape.case}", timed_truncation, arguments, timed=True, large=True)
    return Trial(protocol=GROWTH, case=shape.case, algorithm=label, run=run, job=job, measure=_milliseconds)


def extras(request: Request) -> list[Trial]:
    methods: dict[str, TruncationChoice] = {name: name for name in TRUNCATIONS}
    for label, guest in request.guests.items():
        if method := option_of(guest, "truncation"):
            methods[label] = method
    shapes = BY_POINTS + BY_OBJECTIVES
    return [  # the sizes take turns, or a machine's drift would be in the exponents
        _timed_halving(label, method, shape, request.seed, run)
        for run in range(request.runs(GROWTH_RUNS))
        for label, method in methods.items()
        for shape in (shapes[::-1] if run % 2 else shapes)
    ]
