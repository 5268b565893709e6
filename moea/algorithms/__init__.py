"""The algorithms by name, and the base class and the functions with which to write another.

Each algorithm has a module here. `steps` holds what they share, and `adapters` runs those of other libraries.
"""

from typing import Any

from moea.algorithms._adaptive_nsga2 import AdaptiveNSGA2
from moea.algorithms._adc_nsga2 import ADCNSGA2
from moea.algorithms._ar_moea import ARMOEA, AdaptedReferences
from moea.algorithms._c_nsga2 import ClusteredNSGA2
from moea.algorithms._ccmo import CCMO, Helper
from moea.algorithms._ctaea import CTAEA, TwoArchives
from moea.algorithms._grea import GrEA, usual_grid_divisions
from moea.algorithms._hsnsga2 import HSNSGA2
from moea.algorithms._ibea import IBEA
from moea.algorithms._knea import KnEA, Knees
from moea.algorithms._moea_igd_ns import MOEAIGDNS
from moea.algorithms._moead import MOEAD, Subproblems
from moea.algorithms._moeadd import MOEADD, Subregions
from moea.algorithms._nnia import NNIA
from moea.algorithms._nsga2 import NSGA2
from moea.algorithms._nsga3 import NSGA3, Hyperplane
from moea.algorithms._pesa2 import PESA2
from moea.algorithms._ramped_nsga2 import RampedNSGA2
from moea.algorithms._rvea import RVEA, ReferenceVectors
from moea.algorithms._sms_emoa import SMSEMOA
from moea.algorithms._spea2 import SPEA2
from moea.algorithms._st_nsga2 import SpanningTreeNSGA2
from moea.algorithms._staged_nsga2 import StagedNSGA2
from moea.algorithms.adapters import External, ExternalRun, external, is_pymoo_algorithm
from moea.algorithms.steps import (
    Fitness,
    associate,
    bounded_archive,
    configured_for,
    crowded_tournament,
    differential_evolution,
    distances,
    dominates,
    fill_by_fronts,
    non_dominated,
    normalized,
    polynomial_mutation,
    random_points,
    sbx_and_mutation,
    select_by_strength,
    sort_into_fronts,
    strength_fitness,
    tournament,
)
from moea.core import Algorithm, InputError, Population, Run, checked_options, look_up

__all__ = [
    "ALGORITHMS",
    "MOEAD",
    "NSGA2",
    "STATES",
    "Algorithm",
    "External",
    "ExternalRun",
    "Population",
    "Run",
    "as_algorithm",
    "associate",
    "bounded_archive",
    "configured_for",
    "crowded_tournament",
    "differential_evolution",
    "distances",
    "dominates",
    "external",
    "fill_by_fronts",
    "get",
    "is_pymoo_algorithm",
    "names",
    "non_dominated",
    "normalized",
    "polynomial_mutation",
    "random_points",
    "sbx_and_mutation",
    "select_by_strength",
    "sort_into_fronts",
    "strength_fitness",
    "tournament",
    "usual_grid_divisions",
]

ALGORITHMS: dict[str, type[Algorithm]] = {
    algorithm.name: algorithm
    for algorithm in (
        NSGA2,
        SpanningTreeNSGA2,
        ClusteredNSGA2,
        SPEA2,
        HSNSGA2,
        NNIA,
        PESA2,
        MOEAIGDNS,
        ADCNSGA2,
        AdaptiveNSGA2,
        StagedNSGA2,
        RampedNSGA2,
        NSGA3,
        MOEAD,
        RVEA,
        SMSEMOA,
        IBEA,
        ARMOEA,
        KnEA,
        GrEA,
        MOEADD,
        CTAEA,
        CCMO,
    )
}
# What the algorithms keep in `run.state`, under the names by which checkpoints know them. A name is never changed.
STATES: dict[str, type] = {
    "AdaptedReferences": AdaptedReferences,
    "Fitness": Fitness,
    "Helper": Helper,
    "Hyperplane": Hyperplane,
    "Knees": Knees,
    "ReferenceVectors": ReferenceVectors,
    "Subproblems": Subproblems,
    "Subregions": Subregions,
    "TwoArchives": TwoArchives,
}


def names() -> list[str]:
    """Return the names that `get` accepts."""
    return list(ALGORITHMS)


def get(name: str, **options: Any) -> Algorithm:
    """Return a built-in algorithm with these options. An option that it would ignore is refused.

    Parameters
    ----------
    name : str
        One of `names()`, in any case.
    **options
        The algorithm's options. A part may be given by name or as a function: `sorter(F)` returns the ranks,
        `truncation(F, keep)` returns the indices to keep, and `variation`, `crossover` or `mutation(parents, lower,
        upper, rng)` returns a child for each parent.

    Returns
    -------
    Algorithm
        A frozen configuration, which can be used for any number of runs.

    Examples
    --------
    >>> get("nsga2", sorter="BNSA", crossover_rate=0.8)
    nsga2(crossover_rate=0.8, sorter='bnsa')
    """
    recipe = look_up("algorithm", name, ALGORITHMS)
    return recipe(**checked_options(recipe.name, recipe, options))


def as_algorithm(algorithm: object) -> Algorithm:
    """Return an `Algorithm`, given its name, its class or the algorithm itself."""
    if isinstance(algorithm, External) or is_pymoo_algorithm(algorithm):
        raise InputError(
            f"{external(algorithm).name} has a loop of its own, and cannot be run a step at a time; "
            "give it to moea.compare, a study or moea replicate --with"
        )
    if isinstance(algorithm, str):
        return get(algorithm)
    if isinstance(algorithm, type) and issubclass(algorithm, Algorithm):
        algorithm = algorithm()
    if not isinstance(algorithm, Algorithm):
        raise InputError(
            f"an algorithm is a name, the result of moea.algorithms.get, or a subclass of Algorithm, not {algorithm!r}"
        )
    return algorithm
