"""How the runs behind Table 3 and Figs. 4 and 5 are read.

Every sorter gives the same fronts, so one run of NSGA-II is replayed through all of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from moea import algorithms, problems
from moea.core import Floats
from moea.execution import Job, Record, Setting, run_seed
from moea.execution.probes import chain_sorts, timed_sorts
from moea.papers.bnsa.replay import counted_sorts
from moea.replication import PRINTED, Measurement, Protocol, Request, Trial, option_of, timed_rounds
from moea.sorting import SorterChoice

PROPOSED = "bnsa"
RIVALS = ("fnsa", "apns", "nsto")
SORTERS = (*RIVALS, PROPOSED)
RUNS = 25
TIMED_ROUNDS = timed_rounds(n_tests=4 * 9)  # NSTO and BNSA against FNSA and APNS, on nine problems
POP_SIZE = 100
GENERATIONS = 250
HORIZONS = (200, 400, 600, 800, 1000)  # the generations in Fig. 4
SIZES = (200, 400, 600, 800, 1000)  # the combined populations in Fig. 5

# How the diagnoses count, by their names.
INCREMENTAL = ("incremental-fnsa", "one-per-search", "sch-mutation", "sch-range", "combined")
ONE_PER_SEARCH = ("one-per-search", "combined")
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


def protocols(parts: list[Protocol], request: Request) -> list[Protocol]:
    """Each part's NSGA-II is replayed through the sorters, the guests' among them."""
    every = Replay.of(request, SORTERS if request.printed else (*SORTERS, "fnsa-incremental"))
    made = []
    for part in parts:
        replay = replace(every, incremental_fnsa=part.name in INCREMENTAL, one_per_search=part.name in ONE_PER_SEARCH)
        counted = replace(
            part,
            algorithms={"nsga2": part.algorithms["nsga2"]},
            probe=counted_sorts,
            arguments=replay.arguments | {"checked": GENERATIONS},
            measure=replay.counts,
            conventions=(),
        )
        made.append(counted)
        if part.name in (PRINTED, "incremental-fnsa"):
            settings = {case: replace(setting, generations=GENERATIONS) for case, setting in part.settings.items()}
            timed = replace(counted, settings=settings, runs=request.runs(TIMED_ROUNDS), timed=True)
            made.append(replace(timed, probe=timed_sorts, arguments=replay.arguments, measure=replay.times))
    return made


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
