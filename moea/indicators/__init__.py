"""Quality indicators, and the scorer through which studies, papers and `moea score` apply them.

The indicator functions take objectives that are all minimised, and measure a set as it is given: copies and dominated
points are not removed, and nothing is normalised. They refuse empty sets and infinite values.
"""

import importlib
import pkgutil

from moea.indicators._floor import igd_floor
from moea.indicators._measures import (
    approximate_hypervolume,
    delta,
    ends_and_gaps,
    epsilon,
    evenness,
    extent,
    gamma,
    hypervolume,
    igd,
    igd_plus,
    spacing,
)
from moea.indicators._references import Reference, pooled_reference, true_front, true_reference, where_directions_meet
from moea.indicators._registry import INDICATORS, Indicator
from moea.indicators._scorer import Scale, Scorer

__all__ = [
    "INDICATORS",
    "Indicator",
    "Reference",
    "Scale",
    "Scorer",
    "approximate_hypervolume",
    "delta",
    "ends_and_gaps",
    "epsilon",
    "evenness",
    "extent",
    "gamma",
    "hypervolume",
    "igd",
    "igd_floor",
    "igd_plus",
    "pooled_reference",
    "spacing",
    "true_front",
    "true_reference",
    "where_directions_meet",
]

# A new file in this folder registers its indicators without being named here.
for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
