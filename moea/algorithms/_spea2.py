"""SPEA2 (Zitzler, Laumanns and Thiele 2001). Its archive is the population P, and `run.state` holds their fitness."""

from dataclasses import dataclass

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    fixed_rates,
    in_pairs,
    strength_tournament,
    strongest_rows,
    tournament_option,
)
from moea.core import Floats, Population, Run, compilable, one_of, option


def _is_shifted(algorithm: "SPEA2") -> bool:
    return algorithm.density == "shifted"


@compilable
@dataclass(frozen=True, kw_only=True)
class SPEA2(GeneticAlgorithm):
    """Fitness from dominance strength and k-th neighbour density (Zitzler et al. 2001).

    Parameters
    ----------
    density : {"euclidean", "shifted"}
        "shifted" gives SPEA2+SDE (Li, Yang and Liu 2014), which is meant for many objectives.
    """

    name = "spea2"

    density: str = option("euclidean", one_of("euclidean", "shifted"), is_shifted=_is_shifted)
    tournament: str = tournament_option("replacement")

    def start(self, P: Population, run: Run) -> Population:
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        # Step 5: binary tournaments on fitness.
        parents = strength_tournament(run.state, in_pairs(run.pop_size), run.rng, self.parts.tournament)
        # Step 6: variation.
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        # Steps 2 and 3: fitness assignment and environmental selection.
        R = P + Q
        rows, run.state = strongest_rows(R, run.pop_size, run, self.normalize, self.parts.is_shifted, False)
        return R.take(rows)
