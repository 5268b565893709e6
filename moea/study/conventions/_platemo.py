"""The conventions of PlatEMO (Tian, Cheng, Zhang and Jin 2017)."""

import math

import numpy as np

from moea.algorithms import usual_grid_divisions
from moea.core import Floats
from moea.indicators import INDICATORS, Indicator, approximate_hypervolume
from moea.study.conventions import _reference_sets as sets
from moea.study.conventions import _sets_of_recent_suites as recent
from moea.study.conventions._conventions import (
    CONSTRAINED_SUITES,
    DC_DTLZ,
    ROOT_SUM_SQUARE,
    BySize,
    Cells,
    Conventions,
    Formula,
)

_MOST_EXACT_OBJECTIVES = 6  # PlatEMO itself estimates it from four objectives on, by a million random samples
_HOW_IT_SCALES = "scaled from 0, or the set's least value if that is negative, to 1.1 times the way to the largest"


def _hypervolume(F: Floats, reference: Floats) -> float:
    least = np.minimum(F.min(axis=0), 0)
    span = 1.1 * (reference.max(axis=0) - least)
    if (span <= 0).any():
        return 0.0
    measure = INDICATORS["hypervolume"].function if F.shape[1] <= _MOST_EXACT_OBJECTIVES else approximate_hypervolume
    return measure((F - least) / span, np.ones(F.shape[1]))


def _hypervolume_caveat(n_points: int, n_obj: int) -> str | None:
    if n_obj > _MOST_EXACT_OBJECTIVES:
        return f"is approximate for more than {_MOST_EXACT_OBJECTIVES} objectives"
    return INDICATORS["hypervolume"].caveat(n_points, n_obj)


_HYPERVOLUME = Indicator(
    "hypervolume",
    _hypervolume,
    higher_is_better=True,
    non_negative=True,
    size_error=INDICATORS["hypervolume"].size_error,
    caveat=_hypervolume_caveat,
    units=f"to 1 on objectives {_HOW_IT_SCALES} of these",
)
_WITHOUT_CONSTRAINTS = "spea2 spea2-sde moead moead-de ibea grea sms-emoa pesa2 nnia moea-igd-ns"
_TENTH_OF_THE_POPULATION = BySize("N / 10, rounded up", lambda size: max(math.ceil(size.N / 10), 2))

PLATEMO = Conventions(
    name="platemo",
    title="PlatEMO",
    source="PlatEMO 4, as of May 2026",
    evaluations=10_000,
    operators={
        "variation": "clipped-sbx",
        "crossover_rate": 1,
        "crossover_index": 20,
        "mutation_index": 20,
        "tournament": "replacement",
        "clip_to_bounds": True,
        "least_weight": 1e-6,
        "normalize": False,
        "form": "platemo",
    },
    algorithms={
        "nsga3": {"hyperplane": "anew", "axis_tolerance": 0},
        "moead": {"decomposition": "pbi", "neighbours": _TENTH_OF_THE_POPULATION},
        "moead-de": {"neighbours": _TENTH_OF_THE_POPULATION},
        "moeadd": {"neighbours": _TENTH_OF_THE_POPULATION},
        "grea": {"grid_divisions": BySize("moea's default for N = 100", lambda size: usual_grid_divisions(size.M))},
        "nnia": {"clones": 100},
    },
    on_a_lattice={"nsga3": 1, "moead": 1, "rvea": 1, "moeadd": 1, "ctaea": 1},
    problems={
        "wfg1-9": {"k": BySize("M − 1", lambda size: size.M - 1), "n_var": BySize("k + 10", lambda size: size.k + 10)},
        "wfg1": {"rounded": True},
        "maf8-9": {"n_obj": 10},
        "mw4 mw6 mw11 mw13-14 dascmop1-3 dascmop9 c1-dtlz3 " + DC_DTLZ: {"form": "platemo"},
    },
    reference_sets=[
        ("zdt1-4 zdt6 uf1-4 uf6-7 lz1-5 lz7-9", sets.even_steps(10_000)),
        ("uf5", sets.even_steps(21)),
        ("dtlz1-4 wfg4-9 uf8-10 lz6", sets.projected_lattice(10_000)),
        ("maf5 maf12 maf14 lircmop13-14 c1-dtlz1 c1-dtlz3 dc2-dtlz1 dc2-dtlz3", sets.projected_lattice(10_000)),
        ("dtlz5-6 maf6", sets.degenerate_curve(10_000)),
        ("dtlz7 maf7 mw14", sets.grid_over_segments(10_000)),
        ("wfg1-2 maf10-11", sets.wfg_along_directions(10_000)),
        ("wfg3", sets.wfg3_line(10_000)),
        ("maf1-4 maf13 maf15 c3-dtlz4", recent.bent_lattice(10_000)),
        ("maf8-9", recent.grid_in_polygon(100)),
        ("mw4 mw8 dascmop7-9 c2-dtlz2 dc1-dtlz1 dc1-dtlz3 dc3-dtlz1 dc3-dtlz3", recent.feasible_lattice(10_000)),
        ("mw1-2 mw6 lircmop1-6 lircmop9-10 dascmop1 dascmop4", recent.feasible_steps(10_000)),
        ("mw3 mw7 mw9-13 lircmop7-8 dascmop2 dascmop5", recent.pushed_steps(10_000)),
        ("mw5 lircmop11-12 dascmop3 dascmop6", recent.LISTED_POINTS),
    ],
    formulas={
        "gamma": ROOT_SUM_SQUARE,
        "hypervolume": Formula(f"to 1, on objectives {_HOW_IT_SCALES} of the reference set", indicator=_HYPERVOLUME),
    },
    only_non_dominated=True,
    journal_tables=True,
    matches=[
        Cells(
            algorithms="nsga2 nsga3 spea2 spea2-sde moead ar-moea",
            problems="zdt1-4 zdt6 dtlz1-7 wfg1-9 maf1-7",
            indicators="igd hypervolume",
        )
    ],
    mismatches={
        Cells(algorithms="sms-emoa", objectives=range(3, 1000)): (
            "PlatEMO's SMS-EMOA estimates contributions from random samples if there are more than two objectives."
        ),
        Cells(algorithms="nsga3", problems="dtlz6", objectives=range(3, 1000)): (
            "With three objectives, our IGD is about 8% above PlatEMO's, for a reason that we have not found."
        ),
        Cells(algorithms=_WITHOUT_CONSTRAINTS, problems=CONSTRAINED_SUITES): (
            "In PlatEMO these algorithms ignore the constraints, while ours put feasible points first."
        ),
    },
)
