"""A user's algorithm whose state holds a population, the run itself, and a function of moea's."""

from moea.algorithms import NSGA2, non_dominated


class Archive:
    def __init__(self, P, run):
        self.members, self.run, self.sift = P, run, non_dominated

    def add(self, Q):
        self.members = self.sift(self.members + Q, self.run)

    def pick(self):
        return self.members[self.run.rng.integers(len(self.members), size=self.run.generation + 1)]


class Keeper(NSGA2):
    def start(self, P, run):
        run.state = {"archive": Archive(P, run)}
        return P

    def survive(self, P, Q, run):
        run.state["archive"].add(Q)
        return super().survive(P, Q + run.state["archive"].pick(), run)
