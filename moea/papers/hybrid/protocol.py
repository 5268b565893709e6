"""The runs behind Table 1 and Figs. 1 to 3, their diagnoses, and three experiments that the paper lacks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from moea import algorithms, problems
from moea.core import Floats
from moea.experiment import Record, Setting, run_seed
from moea.experiment.probes import repeated_parents
from moea.replication import PRINTED, Measurement, Protocol, Request, Trial, indicators_of, true_front
from moea.variation import levy_steps

PROPOSED = "hsnsga2"
TRADITIONAL = ("nsga2", "nnia", "pesa2", "spea2")
RECENT = "moea-igd-ns"
RIVALS = (*TRADITIONAL, RECENT)
RECONSTRUCTED = "adc-nsga2"
ALGORITHMS = (PROPOSED, *RIVALS, RECONSTRUCTED)
ZDT = ("zdt1", "zdt2", "zdt3", "zdt4", "zdt6")
DTLZ = ("dtlz1", "dtlz2", "dtlz3", "dtlz4", "dtlz5")
PROBLEMS = (*ZDT, *DTLZ)
DIVIDED_G = ("zdt1", "zdt2", "zdt3", "zdt6")  # whose g has a division by n - 1
GENERATIONS = dict.fromkeys(ZDT, 100) | {"dtlz1": 700, "dtlz2": 250, "dtlz3": 1000, "dtlz4": 250, "dtlz5": 250}
RUNS = 20
POP_SIZE = 50
CLONES = 100
REFERENCE_POINTS = 10_000
PLATEMO: dict[str, Any] = {"variation": "clipped-sbx", "crossover_rate": 1.0, "tournament": "replacement"}
OTHER_POP_SIZE = 100
OTHER_EVALUATIONS = 10_000

UNNORMALISED = "unnormalised-zdt"
PER_CHILD = "levy-per-child"
NNIA_GENERATIONS = "nnia-equal-generations"
SUBSTITUTED = "nsga2-in-the-hsnsga2-column"  # runs no HSNSGA-II, so no claim is judged under it
OTHER_BUDGET = "population-100"
SHIFTED = "shifted"
EACH_STRATEGY = "each-strategy"
PARENTS = "parents"  # the runs of Fig. 1

_igd = indicators_of("igd", reference_points=REFERENCE_POINTS)


def _setting(name: str, **options: Any) -> Setting:
    if name in DTLZ:
        options["n_obj"] = 2
    return Setting(problems.get(name, **options), POP_SIZE, GENERATIONS[name])


def _unnormalised(name: str) -> Setting:
    return _setting(name, normalized=False) if name in DIVIDED_G else _setting(name)


def _at_the_other_budget(name: str) -> Setting:
    generations = OTHER_EVALUATIONS // OTHER_POP_SIZE - 1  # the first population is evaluated too
    return Setting(_unnormalised(name).problem, OTHER_POP_SIZE, generations)


def _measure(record: Record, setting: Setting) -> Iterator[Measurement]:
    yield from _igd(record, setting)
    if setting.problem.name == "zdt3":
        f1 = true_front(setting.problem, REFERENCE_POINTS)[:, 0]
        jumps = np.flatnonzero(np.diff(f1) > 0.05)
        start_of_last_segment = f1[jumps[-1] + 1]
        yield Measurement("misses_last_segment", record["F"][:, 0].max() < start_of_last_segment)


def _with_nnia(protocol: Protocol, nnia: dict[str, Any]) -> list[Protocol]:
    """The `protocol`, and a part in which NNIA has the generations that give it the same evaluations."""
    settings = [replace(setting, generations=setting.generations * POP_SIZE // CLONES) for setting in protocol.settings]
    return [protocol, replace(protocol, settings=settings, algorithms=nnia)]


def _without(columns: dict[str, Any], *labels: str) -> dict[str, Any]:
    return {label: algorithm for label, algorithm in columns.items() if label not in labels}


def protocols(request: Request) -> list[Protocol]:
    own = [algorithms.get(name, clones=CLONES) if name == "nnia" else algorithms.get(name) for name in ALGORITHMS]
    everyone = request.entrants(own, **PLATEMO)
    nnia = {"nnia": everyone["nnia"]}
    variants = {
        PROPOSED: everyone[PROPOSED],
        "levy per child": algorithms.get(PROPOSED, levy_per="child"),
        "levy only": algorithms.get(PROPOSED, three_parents=False),
        "three parents only": algorithms.get(PROPOSED, levy=False),
        "nsga2": everyone["nsga2"],
    }
    printed = Protocol(
        name=PRINTED,
        settings=[_setting(name) for name in PROBLEMS],
        algorithms=_without(everyone, "nnia"),
        runs=request.runs(RUNS),
        measure=_measure,
        uncompiled=set(ALGORITHMS) - {"nsga2", "spea2"} if request.printed else (),  # those two serve other papers
    )
    unnormalised = replace(printed, name=UNNORMALISED, settings=[_unnormalised(name) for name in PROBLEMS])
    per_child = replace(
        unnormalised, name=PER_CHILD, algorithms=printed.algorithms | {PROPOSED: variants["levy per child"]}
    )
    nnia_generations = replace(
        printed, name=NNIA_GENERATIONS, settings=[_unnormalised(name) for name in ZDT], algorithms=nnia
    )
    other_budget = replace(
        printed,
        name=OTHER_BUDGET,
        settings=[_at_the_other_budget(name) for name in PROBLEMS],
        algorithms=variants,
        judged=False,
    )
    substituted_columns = replace(
        printed,
        name=SUBSTITUTED,
        settings=other_budget.settings,
        algorithms={PROPOSED: everyone["nsga2"], RECONSTRUCTED: everyone[RECONSTRUCTED]},
    )
    other_columns = replace(
        unnormalised, name=SUBSTITUTED, algorithms=_without(printed.algorithms, PROPOSED, RECONSTRUCTED)
    )
    shifted = replace(
        printed,
        name=SHIFTED,
        settings=[_setting(name, shift=1.0 if name in ZDT else -0.5) for name in PROBLEMS],
        algorithms={label: everyone[label] for label in (PROPOSED, "nsga2", *request.guests)},
        judged=False,
    )
    return [
        *_with_nnia(printed, nnia),
        *_with_nnia(unnormalised, nnia),
        *_with_nnia(per_child, nnia),
        nnia_generations,
        substituted_columns,
        *_with_nnia(other_columns, nnia),
        other_budget,
        shifted,
        replace(printed, name=EACH_STRATEGY, algorithms=variants, judged=False),
    ]


def _repeats(record: Record, setting: Setting) -> Iterator[Measurement]:
    yield Measurement("repeated_places", record["places"].mean())
    yield Measurement("most_repeated_places", record["places"].max())
    yield Measurement("repeated_individuals", record["individuals"].mean())


def extras(request: Request) -> list[Trial]:
    parents = Protocol(
        name=PARENTS,
        settings=[_setting("zdt2")],
        algorithms={"nsga2": algorithms.get("nsga2", **PLATEMO)},
        runs=request.runs(RUNS),
        probe=repeated_parents,
        measure=_repeats,
    )
    return parents.trials(request.seed)


def levy_sample(seed: int) -> Floats:
    """A million steps by eqs. 3 and 4, of which Fig. 2 shows the first hundred."""
    return levy_steps((10**6,), np.random.default_rng(run_seed(seed, "levy")))
