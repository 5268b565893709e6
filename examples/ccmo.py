"""CCMO (Tian, Zhang, Xiao, Zhang and Jin 2021), written with the public steps alone."""

import numpy as np

from moea.algorithms import Algorithm, random_points, sbx_and_mutation, select_by_strength, tournament


class CCMO(Algorithm):
    def start(self, P, run):
        P, fitness = select_by_strength(P, run.pop_size, run, normalize=self.normalize)
        run.state = {"fitness": fitness, "helper": P[:0], "helper_fitness": None}
        return P

    def offspring(self, P, run):
        """Return the second initial population, and from then on half of the children from each population."""
        state = run.state
        if not len(state["helper"]):
            return random_points(run.pop_size, run)
        count = run.pop_size + run.pop_size % 2
        own = P.X[tournament(state["fitness"], count, run.rng, replacement=True)]
        helpers = state["helper"].X[tournament(state["helper_fitness"], count, run.rng, replacement=True)]
        return sbx_and_mutation(np.vstack([own, helpers]), run, crossover_rate=1)[::2]

    def survive(self, P, Q, run):
        """Let each population select among itself and all offspring. The helper ignores the constraints."""
        state, size = run.state, run.pop_size
        if len(state["helper"]):
            P, state["fitness"] = select_by_strength(P + Q, size, run, normalize=self.normalize)
        R = state["helper"] + Q
        state["helper"], state["helper_fitness"] = select_by_strength(
            R, size, run, violation=np.zeros(len(R)), normalize=self.normalize
        )
        return P
