"""GDE3 (Kukkonen and Lampinen 2005) as an algorithm of your own. Try `moea run zdt1 --algorithm gde3:GDE3`."""

from dataclasses import dataclass

import numpy as np

from moea.algorithms import Algorithm, dominates, fill_by_fronts, sort_into_fronts


@dataclass(frozen=True, kw_only=True)
class GDE3(Algorithm):
    CR: float = 0.1  # the chance that a gene comes from the mutant
    F: float = 0.5  # the weight of the difference

    def offspring(self, P, run):
        """Return a trial point for each member, by DE/rand/1/bin."""
        n, n_var = P.X.shape
        others = run.rng.random((n, n - 1)).argsort(axis=1)[:, :3] + 1  # three steps away, so never itself
        a, b, c = P.X[(np.arange(n)[:, None] + others).T % n]
        crosses = run.rng.random((n, n_var)) < self.CR
        crosses[np.arange(n), run.rng.integers(n_var, size=n)] = True
        return np.clip(np.where(crosses, a + self.F * (b - c), P.X), run.lower, run.upper)

    def survive(self, P, Q, run):
        """Keep the better of each member and its trial point, or both. Then select by fronts and crowding."""
        trial_wins = dominates(Q, P, weakly=True)
        R = P[~trial_wins] + Q[trial_wins | ~dominates(P, Q)]
        return fill_by_fronts(R, sort_into_fronts(R, run.pop_size, run), run.pop_size)
