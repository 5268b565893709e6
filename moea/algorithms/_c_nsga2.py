"""Clustered NSGA-II (Deb, Mohan and Mishra 2003), section 3.1."""

from dataclasses import dataclass

from moea.algorithms._nsga2 import NSGA2
from moea.algorithms.steps import truncation_option
from moea.core import compilable
from moea.diversity import TruncationChoice


@compilable
@dataclass(frozen=True, kw_only=True)
class ClusteredNSGA2(NSGA2):
    """NSGA-II with the last front cut by clustering (Deb, Mohan and Mishra 2003).

    Mating is NSGA-II's. The last front is merged into as many clusters as there are places left in the population.
    """

    name = "c-nsga2"

    truncation: TruncationChoice = truncation_option(only="clustering")
