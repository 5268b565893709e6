"""MOEA/IGD-NS (Tian, Zhang, Cheng and Jin 2016). `run.state` is its archive of reference points."""

from dataclasses import dataclass

from moea.algorithms.steps import (
    GeneticAlgorithm,
    breed,
    check_sizes,
    fixed_rates,
    in_pairs,
    last_front,
    non_dominated,
    of_objectives,
    sort_into_fronts,
    sorter_option,
    surviving_rows,
)
from moea.compiler import rows_of, stacked, step
from moea.core import Floats, Population, Run, compilable
from moea.diversity import truncate_by_igd_ns, unit_range, widest_angles
from moea.sorting import SorterChoice, distinct_rows, lexicographic_order

_ARCHIVE_PER_MEMBER = 5


@compilable
@dataclass(frozen=True, kw_only=True)
class MOEAIGDNS(GeneticAlgorithm):
    """Cuts the last front by the IGD-NS indicator against an archive (Tian et al. 2016)."""

    name = "moea-igd-ns"

    sorter: SorterChoice = sorter_option()

    def start(self, P: Population, run: Run) -> Population:
        run.state = of_objectives(P.F[:0], P.violation[:0])
        return self.survive(P[:0], P, run)

    def offspring(self, P: Population, run: Run) -> Floats:
        parents = run.rng.integers(0, len(P), in_pairs(run.pop_size))
        rates = fixed_rates(self, len(parents), run)
        return breed(P, parents, self.parts.variation, rates, run)[: run.pop_size]

    def survive(self, P: Population, Q: Population, run: Run) -> Population:
        front = non_dominated(run.state + of_objectives(Q.F, Q.violation), run, self.parts.sorter)
        archive = run.state = _spread_by_angle(
            front, _ARCHIVE_PER_MEMBER * run.pop_size, self.normalize, run.penalty_thresholds
        )
        R = P + Q
        ranks = sort_into_fronts(R, run.pop_size, run, self.parts.sorter)
        last = last_front(ranks, run.pop_size)
        kept = last.rows
        if last.n_free < len(kept):
            front_then_archive = stacked(rows_of(R.F, kept), archive.F)
            if self.normalize:
                front_then_archive = unit_range(front_then_archive, archive.F, run.penalty_thresholds)
            kept = rows_of(kept, truncate_by_igd_ns(front_then_archive, len(kept), last.n_free))
        return R.take(surviving_rows(ranks, last.rank, kept))

    def check(self, pop_size: int, n_obj: int | None) -> None:
        check_sizes(self, (_ARCHIVE_PER_MEMBER + 1) * pop_size, n_obj)


@step
def _spread_by_angle(front: Population, size: int, normalize: bool | None, thresholds: Floats) -> Population:
    """Return at most `size` distinct points of a front, whose members all have the same violation."""
    F, _ = distinct_rows(front.F, lexicographic_order(front.F))
    if len(F) > size:
        F = rows_of(F, widest_angles(unit_range(F, F, thresholds) if normalize else F, size))
    return of_objectives(F, front.violation[: len(F)])
