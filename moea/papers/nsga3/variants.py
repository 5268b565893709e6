"""MOEA/D with the normalisation of its authors' program, which the paper ran."""

from dataclasses import dataclass, field

import numpy as np

from moea.algorithms import MOEAD
from moea.algorithms.steps import improved_subproblems
from moea.compiler import kernel, record
from moea.core import Floats, Ints, Population, Run, compilable
from moea.diversity import lower_ideal


@record
@dataclass
class _State:
    """MOEA/D's state and one more field. Row k of `extremes` is the point that is best so far in objective k."""

    weights: Floats
    neighbours: Ints
    everyone: Ints
    ideal: Floats
    per_unit: Floats
    turn: int
    pool: Ints
    extremes: Floats = field(default_factory=lambda: np.empty((0, 0)))
    _fixed = ("weights", "neighbours", "everyone", "ideal")


@compilable
@dataclass(frozen=True, kw_only=True)
class MOEADByExtremes(MOEAD):
    """Divides each objective by its range over the M points that are best so far in one objective each."""

    def start(self, P: Population, run: Run) -> Population:
        P = super().start(P, run)
        own = {name: getattr(run.state, name) for name in _State.__annotations__ if name != "extremes"}
        run.state = _State(**own, extremes=P.F[P.F.argmin(axis=0)])
        return P

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        state = run.state
        lower_ideal(state.ideal, Q.F)
        update_extremes(state.extremes, Q.F, state.per_unit)
        is_pbi = self.parts.is_pbi
        replaced = improved_subproblems(
            P.F, P.violation, Q.F, 0.0, state.pool, state.weights, state.ideal, state.per_unit, is_pbi, self.theta
        )
        P.overwrite(replaced, Q)
        return P


@kernel
def update_extremes(extremes: Floats, child_F: Floats, per_unit: Floats) -> None:
    """An objective in which all the extremes are equal keeps the unit that it had."""
    n_obj = len(extremes)
    for k in range(n_obj):
        if child_F[0, k] < extremes[k, k]:
            for m in range(n_obj):
                extremes[k, m] = child_F[0, m]
    for m in range(n_obj):
        greatest = extremes[m, m]
        for k in range(n_obj):
            greatest = max(greatest, extremes[k, m])
        if greatest > extremes[m, m]:
            per_unit[m] = min(1 / (greatest - extremes[m, m]), 1e308)
