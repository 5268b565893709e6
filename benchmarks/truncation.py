"""Each truncation halving a front."""

from ._inputs import front
from ._names import TRUNCATIONS
from ._registries import Uses, import_or_skip, require, using
from ._tiers import in_the_full_suite


@in_the_full_suite
class Truncations:
    params = (TRUNCATIONS, [200, 2000], [2, 3, 5])
    param_names = ("truncation", "points", "objectives")
    number, repeat, rounds, warmup_time = 1, (5, 40, 0.1), 1, 0

    def uses(self, method: str, n: int, n_obj: int) -> Uses:
        return using("diversity", truncation=method)

    def setup(self, method: str, n: int, n_obj: int) -> None:
        require("moea.diversity", method)
        self.truncate = import_or_skip("moea.diversity", "truncate")
        self.fronts = [front(n, n_obj, seed) for seed in range(4)]
        self.truncate(self.fronts[0][:20], 10, method)

    def time_truncate(self, method: str, n: int, n_obj: int) -> None:
        for F in self.fronts:
            self.truncate(F, n // 2, method)

    time_truncate.version = "1"
