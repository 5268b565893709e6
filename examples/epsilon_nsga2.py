"""NSGA-II with epsilon-constraint handling: at first a small violation counts as none, then less and less does."""

from dataclasses import dataclass

import numpy as np

from moea.algorithms import NSGA2, bounded_archive, fill_by_fronts, sort_into_fronts


@dataclass(frozen=True, kw_only=True)
class EpsilonNSGA2(NSGA2):
    tolerated: float = 0.2  # the share of the first population that counts as feasible
    strict_from: float = 0.8  # the share of the budget from which epsilon is 0

    def start(self, P, run):
        largest = P.G.max(axis=0, initial=0, where=np.isfinite(P.G))  # a failed point's are infinite
        run.state = {"units": np.where(largest > 0, largest, 1), "best": P[:0]}
        run.state["epsilon"] = min(np.sort(violation(P, run))[int(self.tolerated * len(P))], P.G.shape[1])
        return self.survive(P[:0], P, run)

    def survive(self, P, Q, run):
        run.state["best"] = bounded_archive(run.state["best"] + Q, run.pop_size, run)
        epsilon = run.state["epsilon"] * max(1 - run.progress / self.strict_from, 0) ** 2
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, violation=violation(R, run) - epsilon)
        return fill_by_fronts(R, ranks, run.pop_size)

    def answer(self, P, run):
        """Return the best points by the true constraints, which the population may have left behind."""
        return run.state["best"]


def violation(P, run):
    """Return the total violation, with each constraint divided by its largest excess in the first population."""
    return (np.maximum(P.G, 0) / run.state["units"]).sum(axis=1)
