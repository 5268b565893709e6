"""The figure of the four algorithms' rates by generation, which the paper does not draw."""

import functools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moea.papers.adaptive.runs import ALGORITHMS, GENERATIONS, POP_SIZE, PROPOSED, STAGED
from moea.replication import Evidence
from moea.report import Figure, curve, lines
from moea.variation import Rates, adaptive_rates, distribution_index, same_rates, staged_rates

N_VAR = 30
N_FRONTS = 2
CROSSOVER_RATE = 0.8
FIXED_INDEX = 20.0


@dataclass(frozen=True)
class _Series:
    label: str
    algorithm: str
    front: int = 1
    non_dominated: int = 0


def _rates(series: _Series, t: int) -> Rates:
    """Return the rates of one parent in generation t."""
    if series.algorithm == PROPOSED:
        i_rank = np.array([series.front])
        return adaptive_rates(t, GENERATIONS, N_VAR, i_rank, R=N_FRONTS, r=series.non_dominated, N=POP_SIZE)
    if series.algorithm == STAGED:
        return staged_rates(t, GENERATIONS, N_VAR, n_parents=1)
    mutation_index = distribution_index(t, GENERATIONS) if series.algorithm == "ramped-nsga2" else FIXED_INDEX
    return same_rates(1, CROSSOVER_RATE, 1 / N_VAR, FIXED_INDEX, mutation_index)


def schedules(evidence: Evidence) -> Figure:
    solid = [_Series(evidence.marked(name), name) for name in ALGORITHMS]
    dashed = [
        _Series("adaptive†, first front of 1.2 N", PROPOSED, non_dominated=round(1.2 * POP_SIZE)),
        _Series("adaptive†, last front", PROPOSED, front=N_FRONTS),
    ]
    generations = range(GENERATIONS + 1)
    curves = []
    for series in solid + dashed:
        by_generation = [_rates(series, t) for t in generations]
        for name in Rates._fields:
            values = [getattr(rates, name)[0] for rates in by_generation]
            curves.append(curve(name.replace("_", " "), series.label, generations, values))
    caption = (
        f"The schedules of eqs. 1–10 for {N_VAR} variables, which the paper does not draw. The solid lines are for "
        "the first front while it has fewer than N members."
    )
    draw = functools.partial(lines, x="generation", y="value", columns=2, guides=[series.label for series in dashed])
    return Figure("schedules", caption, pd.concat(curves), draw)
