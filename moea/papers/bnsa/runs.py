"""The runs behind Table 3 and Figs. 4 and 5, and what is measured in them.

Every sorter gives the same fronts, so the columns of NSGA-II with each sorter share their runs: one run is made, and
its populations are sorted again by each of the sorters.
"""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from moea import algorithms, problems
from moea.core import Floats
from moea.execution import Job, Record, Setting, run_seed
from moea.execution.probes import chain_sorts, timed_sorts
from moea.papers.bnsa.replay import counted_sorts
from moea.replication import PRINTED, Request, changed_option, timed_rounds
from moea.study import Measure, Measurement, Setup, Study, Trial

PROPOSED = "bnsa"
RIVALS = ("fnsa", "apns", "nsto")
SORTERS = (*RIVALS, PROPOSED)
RUNS = 25
TIMED_ROUNDS = timed_rounds(n_tests=4 * 9)  # NSTO and BNSA against FNSA and APNS, on nine problems
TIMED_PROTOCOLS = (PRINTED, "incremental-fnsa")
POP_SIZE = 100
GENERATIONS = 250
HORIZONS = (200, 400, 600, 800, 1000)  # the generations in Fig. 4
SIZES = (200, 400, 600, 800, 1000)  # the combined populations in Fig. 5
ON_ZDT1 = "growth-zdt1"  # the runs of Fig. 5
ON_A_CHAIN = "growth-chain"


def comparisons_until(generation: int) -> str:
    """Return the name of the metric behind Fig. 4."""
    return f"comparisons_until_{generation}"


def size_case(n: int) -> str:
    """Return the name of a case in Fig. 5."""
    return f"{n} points"


def non_dominated_share(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield the percentage of the combined population that is not dominated."""
    yield Measurement("rate_percent", record["rate"][:GENERATIONS].mean(dtype=float))


def sort_counts(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield one sorter's counts, as means per sort. Its record has a number for each generation."""
    for metric in ("comparisons", "fronts", "presort"):
        yield from _mean(metric, record[metric][:GENERATIONS])
    if setup.label == PROPOSED:
        yield Measurement("first_fronts", record["fronts"][0])
    for horizon in HORIZONS:
        if horizon <= setup.setting.generations:
            yield from _mean(comparisons_until(horizon), record["comparisons"][:horizon])
    yield Measurement("sorts_that_differ", int(np.count_nonzero(record["same"] == 0)))


def one_comparison_per_search(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield NSTO's counts, with a whole binary search as one comparison."""
    n = 2 * setup.setting.pop_size
    tests_against_last_front = n - 1
    searches = n - record["fronts"]  # a point that opens a front needs none
    return sort_counts(record | {"comparisons": record["presort"] + tests_against_last_front + searches}, setup)


def _milliseconds(record: Record, setup: Setup) -> Iterator[Measurement]:
    yield Measurement("time_ms", 1000 * float(record["seconds"]))


def _mean(metric: str, values: Floats) -> Iterator[Measurement]:
    if not np.isnan(mean := values.mean()):  # a user's sorter need not count
        yield Measurement(metric, mean)


def _of_sorter(place: int, measure: Measure, record: Record, setup: Setup) -> Iterable[Measurement]:
    """Apply a measure to one sorter's part of a shared record."""
    return measure({name: values[..., place].astype(float) for name, values in record.items() if name != "rate"}, setup)


def adjust_studies(studies: list[Study], request: Request) -> list[Study]:
    """Let the columns on each problem share the runs of plain NSGA-II, and add the timed runs."""
    chosen = (changed_option(setup.algorithm, "sorter") for study in studies for setup in study.setups)
    sorters = tuple(dict.fromkeys(filter(None, chosen)))
    return [replace(study, setups=list(_replayed(study, sorters, request))) for study in studies]


def _replayed(study: Study, sorters: tuple[Any, ...], request: Request) -> Iterator[Setup]:
    plain = {setup.case: setup.algorithm for setup in study.setups if setup.label == "nsga2"}
    counting = {"sorters": sorters, "checked": GENERATIONS}
    for setup in study.setups:
        shared = replace(setup, algorithm=plain[setup.case], probe=counted_sorts, arguments=counting)
        if setup.label == "nsga2":
            yield shared
            continue
        place = sorters.index(changed_option(setup.algorithm, "sorter"))
        yield replace(shared, measures=[functools.partial(_of_sorter, place, each) for each in setup.measures])
        if study.name in TIMED_PROTOCOLS:
            yield replace(
                shared,
                setting=replace(setup.setting, generations=GENERATIONS),
                runs=request.runs(TIMED_ROUNDS),
                probe=timed_sorts,
                arguments={"sorters": sorters},
                measures=[functools.partial(_of_sorter, place, _milliseconds)],
                timed=True,
            )


def extra_trials(request: Request) -> list[Trial]:
    """Return the runs of Fig. 5: sorts of growing populations on ZDT1, and of a chain of points."""
    own = {label: changed_option(algorithm, "sorter") for label, algorithm in request.extra_algorithms.items()}
    by_label = {name: name for name in SORTERS} | own
    sorters, nsga2 = tuple(by_label.values()), algorithms.get("nsga2")
    trials = []
    for n in SIZES:
        setting = Setting(problems.get("zdt1"), n // 2, GENERATIONS)
        for run in range(request.runs(RUNS)):
            chain = {"sorters": sorters, "n": n, "seed": run_seed(request.seed, "chain", n, run)}
            jobs = {
                ON_ZDT1: setting.job(counted_sorts, nsga2, request.seed, run, checked=1, sorters=sorters),
                ON_A_CHAIN: Job(f"a chain of {n} points", chain_sorts, chain),
            }
            trials += [
                Trial(name, size_case(n), label, run, job, functools.partial(_mean_comparisons, place))
                for name, job in jobs.items()
                for place, label in enumerate(by_label)
            ]
    return trials


def _mean_comparisons(place: int, record: Record) -> Iterator[Measurement]:
    return _mean("comparisons", record["comparisons"][..., place].astype(float))
