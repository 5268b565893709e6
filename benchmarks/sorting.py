"""Each sorter ranking half of its input, as survival asks."""

from ._in_advance import measured_in_advance
from ._inputs import SHAPES, populations
from ._instructions import instructions_of
from ._names import SORTERS
from ._registries import Uses, import_or_skip, require, skipping_refusals, using
from ._tiers import IS_FULL


class Sorters:
    params = (SORTERS, SHAPES, [2, 3, 5])
    param_names = ("sorter", "input", "objectives")
    number, repeat, rounds, warmup_time = 1, (5, 40, 0.1), 1, 0

    def uses(self, sorter: str, shape: str, n_obj: int) -> Uses:
        return using("sorting", sorter=sorter)

    def setup(self, sorter: str, shape: str, n_obj: int) -> None:
        require("moea.sorting", sorter)
        self.rank, self.populations = import_or_skip("moea.sorting", "rank"), populations(shape, n_obj)
        with skipping_refusals():
            self.rank(self.populations[0][:20], sorter)

    def time_rank(self, sorter: str, shape: str, n_obj: int) -> None:
        for F in self.populations:
            self.rank(F, sorter, needed=len(F) // 2)

    @measured_in_advance
    def track_comparisons(self, sorter: str, shape: str, n_obj: int) -> float:
        counts = [self.rank(F, sorter, needed=len(F) // 2).comparisons for F in self.populations]
        return float("nan") if None in counts else sum(counts)

    time_rank.version = track_comparisons.version = "1"
    track_comparisons.unit = "comparisons"
    time_rank.skip_benchmark = not IS_FULL


class OnRecordedPopulations:
    """The case of `Sorters` whose instructions are counted: two objectives, which every sorter takes."""

    params, param_names = (SORTERS,), ("sorter",)
    number, repeat, rounds, warmup_time = 1, (5, 40, 0.05), 1, 0

    def uses(self, sorter: str) -> Uses:
        return using("sorting", sorter=sorter)

    def setup(self, sorter: str) -> None:
        self.sorters = Sorters()
        self.sorters.setup(sorter, "recorded", 2)

    def time_rank(self, sorter: str) -> None:
        self.sorters.time_rank(sorter, "recorded", 2)

    time_rank.version = "1"
    track_instructions = instructions_of(time_rank)
