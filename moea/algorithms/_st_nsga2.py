"""NSGA-II with diversity maintained by a spanning tree (Li and Zheng 2009, inferred), section 2."""

from dataclasses import dataclass

from moea.algorithms._nsga2 import NSGA2
from moea.algorithms.steps import truncation_option
from moea.core import compilable
from moea.diversity import TruncationChoice


@compilable
@dataclass(frozen=True, kw_only=True)
class SpanningTreeNSGA2(NSGA2):
    """NSGA-II with the last front cut by a spanning tree (Li and Zheng 2009, inferred).

    Mating is NSGA-II's. The paper's steps 1-7 are `moea.diversity.prune`.
    """

    name = "st-nsga2"

    truncation: TruncationChoice = truncation_option(only="spanning-tree")
