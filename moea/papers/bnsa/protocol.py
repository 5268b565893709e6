"""The runs behind Table 3 and Figs. 4 and 5, and their diagnoses.

Every sorter gives the same fronts, so one run of NSGA-II is replayed through all of them. NSGA-II does not
look ahead, so the first 250 generations of a run of 1,000 are a run of 250.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moea import algorithms, problems
from moea.core import Floats, Problem
from moea.experiment import Job, Record, Setting, run_seed
from moea.experiment.probes import chain_sorts, timed_sorts
from moea.papers.bnsa.replay import NarrowSCH, counted_sorts
from moea.replication import PRINTED, Measurement, Protocol, Request, Trial, option_of, timed_rounds
from moea.sorting import SorterChoice

PROPOSED = "bnsa"
RIVALS = ("fnsa", "apns", "nsto")
SORTERS = (*RIVALS, PROPOSED)
HIGH_RATE = ("sch", "pol", "fon", "kur", "zdt1", "zdt2", "zdt3")  # over 40% non-dominated in the paper's Table 3
LOW_RATE = ("zdt4", "zdt6")
PROBLEMS = (*HIGH_RATE, *LOW_RATE)
RUNS = 25
TIMED_ROUNDS = timed_rounds(n_tests=4 * len(PROBLEMS))  # NSTO and BNSA against FNSA and APNS
POP_SIZE = 100
GENERATIONS = 250
HORIZONS = (200, 400, 600, 800, 1000)  # the generations in Fig. 4
SIZES = (200, 400, 600, 800, 1000)  # the combined populations in Fig. 5

INCREMENTAL = "incremental-fnsa"
ONE_PER_SEARCH = "one-per-search"
SCH_MUTATION = "sch-mutation"
SCH_RANGE = "sch-range"
COMBINED = "combined"
VARIANTS_TRIED = 6  # prose.toml lists them
ON_ZDT1 = "growth-zdt1"  # the runs of Fig. 5
ON_A_CHAIN = "growth-chain"


def comparisons_until(generation: int) -> str:
    """The name of the metric behind Fig. 4."""
    return f"comparisons_until_{generation}"


def size_case(n: int) -> str:
    """The name of a case in Fig. 5."""
    return f"{n} points"


@dataclass(frozen=True, kw_only=True)
class Replay:
    """Reads the record of a replay, whose arrays have a place for each of `sorters`, as columns of Table 3."""

    sorters: dict[str, SorterChoice]
    incremental_fnsa: bool = False
    one_per_search: bool = False

    @classmethod
    def of(cls, request: Request, own: tuple[str, ...]) -> "Replay":
        guests = {label: option_of(guest, "sorter") for label, guest in request.guests.items()}
        return cls(sorters={name: name for name in own} | guests)

    @property
    def arguments(self) -> dict[str, Any]:
        return {"sorters": tuple(self.sorters.values())}

    def by_column(self, values: Floats) -> dict[str, Floats]:
        columns = {label: values[..., k].astype(float) for k, label in enumerate(self.sorters)}
        incremental = columns.pop("fnsa-incremental", None)
        if self.incremental_fnsa and incremental is not None:
            columns["fnsa"] = incremental
        return columns

    def counts(self, record: Record, setting: Setting) -> Iterator[Measurement]:
        comparisons = self.by_column(record["comparisons"])
        fronts = self.by_column(record["fronts"])
        presort = self.by_column(record["presort"])
        if self.one_per_search:
            n = 2 * setting.pop_size
            tests_against_last_front = n - 1
            searches = n - fronts["nsto"]  # a point that opens a front needs none
            comparisons["nsto"] = presort["nsto"] + tests_against_last_front + searches
        yield Measurement("rate_percent", record["rate"][:GENERATIONS].mean(dtype=float))
        yield from _means("comparisons", comparisons, GENERATIONS)
        yield from _means("fronts", fronts, GENERATIONS)
        yield from _means("presort", presort, GENERATIONS)
        yield Measurement("first_fronts", fronts[PROPOSED][0], PROPOSED)
        for horizon in HORIZONS:
            if horizon <= setting.generations:
                yield from _means(comparisons_until(horizon), comparisons, horizon)
        for column, same in self.by_column(record["same"]).items():
            yield Measurement("sorts_that_differ", int(np.count_nonzero(same == 0)), column)

    def times(self, record: Record, setting: Setting) -> Iterator[Measurement]:
        for column, seconds in self.by_column(record["seconds"]).items():
            yield Measurement("time_ms", 1000 * float(seconds), column)

    def comparisons(self, record: Record) -> Iterator[Measurement]:
        return _means("comparisons", self.by_column(np.atleast_2d(record["comparisons"])), GENERATIONS)


def _means(metric: str, by_column: dict[str, Floats], generations: int) -> Iterator[Measurement]:
    for column, values in by_column.items():
        mean = values[:generations].mean()
        if not np.isnan(mean):  # a guest's sorter need not count
            yield Measurement(metric, mean, column)


def protocols(request: Request) -> list[Protocol]:
    def counted(
        name: str, replay: Replay, cases: list[Problem], generations: int = max(HORIZONS), **options: float
    ) -> Protocol:
        return Protocol(
            name=name,
            settings=[Setting(problem, POP_SIZE, generations) for problem in cases],
            algorithms={"nsga2": algorithms.get("nsga2", **options)},
            runs=request.runs(RUNS),
            probe=counted_sorts,
            arguments=replay.arguments | {"checked": GENERATIONS},
            measure=replay.counts,
        )

    def timed(name: str, replay: Replay) -> Protocol:
        return replace(
            counted(name, replay, standard, GENERATIONS),
            runs=request.runs(TIMED_ROUNDS),
            probe=timed_sorts,
            arguments=replay.arguments,
            measure=replay.times,
            timed=True,
        )

    standard: list[Problem] = [problems.get(case) for case in PROBLEMS]
    with_narrow_sch = [NarrowSCH() if problem.name == "sch" else problem for problem in standard]
    as_printed = Replay.of(request, SORTERS if request.printed else (*SORTERS, "fnsa-incremental"))
    incremental = replace(as_printed, incremental_fnsa=True)
    one_per_search = replace(incremental, one_per_search=True)
    return [
        counted(PRINTED, as_printed, standard),
        timed(PRINTED, as_printed),
        counted(INCREMENTAL, incremental, standard),
        timed(INCREMENTAL, incremental),
        counted(ONE_PER_SEARCH, one_per_search, standard),
        counted(SCH_MUTATION, incremental, [problems.get("sch")], GENERATIONS, mutation_rate=0.1),
        counted(SCH_RANGE, incremental, [NarrowSCH()]),
        counted(COMBINED, one_per_search, with_narrow_sch),
    ]


def extras(request: Request) -> list[Trial]:
    replay = Replay.of(request, SORTERS)
    nsga2 = algorithms.get("nsga2")
    trials = []
    for n in SIZES:
        setting = Setting(problems.get("zdt1"), n // 2, GENERATIONS)
        for run in range(request.runs(RUNS)):
            chain = {**replay.arguments, "n": n, "seed": run_seed(request.seed, "chain", n, run)}
            jobs = {
                ON_ZDT1: setting.job(counted_sorts, nsga2, request.seed, run, checked=1, **replay.arguments),
                ON_A_CHAIN: Job(f"a chain of {n} points", chain_sorts, chain),
            }
            trials += [
                Trial(protocol=name, case=size_case(n), algorithm="nsga2", run=run, job=job, measure=replay.comparisons)
                for name, job in jobs.items()
            ]
    return trials
