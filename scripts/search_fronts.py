"""Search for the fronts that no formula gives, and write their designs into the package.

It uses none of the algorithms that the fronts will judge. An archive of non-dominated designs grows by random steps of
every size. Then an even selection of it is polished, by steps that no objective loses from.
"""

import argparse

import moocore
import numpy as np

from moea import problems
from moea.core import Floats, Ints
from moea.problems import Benchmark
from moea.problems._by_formula import ByFormula
from moea.problems._fronts import far_apart
from moea.problems._pareto_sets import as_designs, file_of

ROUNDS, BATCH = 200, 40_000
ARCHIVE_PER_POINT = 8
POLISHING_ROUNDS = 2000
# RE33's front has no end in its violation. No design with x2 < x1 has more than this.
OBJECTIVE_LIMITS = {"re33": (np.inf, np.inf, 25.0)}


class Search:
    def __init__(self, problem: Benchmark) -> None:
        self.problem = problem
        self.size = 1000 if problem.n_obj == 2 else 5000  # as many as an indicator asks for
        self.rng = np.random.default_rng(1)
        self.cells_per_axis = float(self.size)

    def designs(self) -> Floats:
        X, F = self.evaluated(self.problem.points_at(self.rng.random((10 * BATCH, self.problem.n_var))))
        for _ in range(ROUNDS):
            X, F = self.thinned(X, F)
            best_of_each = np.repeat(F.argmin(axis=0), BATCH // 50)  # the ends set the scale of every score
            parents = np.append(self.rng.integers(len(X), size=BATCH), best_of_each)
            X_new, F_new = self.evaluated(self.stepped(X[parents], X))
            X, F = np.vstack([X, X_new]), np.vstack([F, F_new])
        X, F = self.polished(*self.spread(*self.thinned(X, F), 2 * self.size))
        return self.spread(*self.non_dominated(X, F), self.size)[0]

    def evaluated(self, X: Floats) -> tuple[Floats, Floats]:
        """Round the designs as a file would hold them, and evaluate them. Invalid ones get infinite objectives."""
        X = np.where(self.problem.integer, np.rint(X), X)
        X = as_designs(X.astype(np.float32).astype(np.float64), self.problem)
        F, G = self.problem.objectives_and_constraints(X)
        F[~(np.isfinite(F) & (OBJECTIVE_LIMITS.get(self.problem.name, np.inf) >= F)).all(axis=1)] = np.inf
        if G is not None:
            F[(G > 0).any(axis=1)] = np.inf
        return X, F

    def stepped(self, X: Floats, others: Floats) -> Floats:
        """Move some variables of each design, by a normal step or along the line to another design."""
        size = 10 ** self.rng.uniform(-6, 0, (len(X), 1))
        normal = self.rng.standard_normal(X.shape) * (self.problem.upper - self.problem.lower)
        normal *= self.rng.random(X.shape) < self.rng.random((len(X), 1))
        along = (others[self.rng.integers(len(others), size=len(X))] - X) * self.rng.standard_normal((len(X), 1))
        return X + size * np.where(self.rng.random((len(X), 1)) < 0.7, normal, along)

    def non_dominated(self, X: Floats, F: Floats) -> tuple[Floats, Floats]:
        rows = np.flatnonzero(np.isfinite(F[:, 0]))
        rows = rows[moocore.is_nondominated(F[rows])]
        return X[rows], F[rows]

    def thinned(self, X: Floats, F: Floats) -> tuple[Floats, Floats]:
        """Keep the extreme points and one non-dominated point per cell of a grid that adapts until few are left."""
        X, F = self.non_dominated(X, F)
        kept, capacity = np.arange(len(F)), self.size * ARCHIVE_PER_POINT
        while len(kept) > capacity:
            kept = _one_per_cell(_scaled(F), self.cells_per_axis)
            self.cells_per_axis *= 0.8 if len(kept) > capacity else 1.1
        kept = np.union1d(kept, F.argmin(axis=0))
        return X[kept], F[kept]

    def spread(self, X: Floats, F: Floats, count: int) -> tuple[Floats, Floats]:
        """Select the best design in each objective, and then repeatedly the farthest from those selected."""
        ends = np.unique(F.argmin(axis=0))
        order = np.append(ends, np.setdiff1d(np.arange(len(F)), ends))
        chosen = order[far_apart(_scaled(F[order]), min(count, len(F)), len(ends))]
        return X[chosen], F[chosen]

    def polished(self, X: Floats, F: Floats) -> tuple[Floats, Floats]:
        for _ in range(POLISHING_ROUNDS):
            X_new, F_new = self.evaluated(self.stepped(X, X))
            is_better = (F_new <= F).all(axis=1)
            X[is_better], F[is_better] = X_new[is_better], F_new[is_better]
        return X, F


def _scaled(F: Floats) -> Floats:
    return (F - F.min(axis=0)) / np.where(np.ptp(F, axis=0) > 0, np.ptp(F, axis=0), 1)


def _one_per_cell(scaled: Floats, cells_per_axis: float) -> Ints:
    """Return the point with the least sum of objectives in each cell."""
    cells = np.floor(scaled * cells_per_axis)
    order = np.lexsort((scaled.sum(axis=1), *cells.T))
    return order[np.append(True, np.diff(cells[order], axis=0).any(axis=1))]


def main() -> None:
    searched = [name for name, cls in problems.PROBLEMS.items() if getattr(cls, "_front", None) is ByFormula._front]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", help=f"of {', '.join(searched)}; by default all")
    names = parser.parse_args().problems or searched
    if unknown := set(names) - set(searched):
        parser.error(f"{', '.join(sorted(unknown))}: not among {', '.join(searched)}")
    for name in names:
        X = Search(problems.get(name)).designs()
        np.save(file_of(name), X.astype(np.float32))
        print(f"{name}: {len(X)} designs", flush=True)


if __name__ == "__main__":
    main()
