"""Each operator on 1,000 parents of 30 variables."""

import numpy as np

from ._names import VARIATIONS
from ._registries import Uses, import_or_skip, using
from ._tiers import in_the_full_suite

N, N_VAR = 1000, 30


class _Operator:
    number, repeat, rounds, warmup_time = 1, (5, 100, 0.1), 1, 0

    def uses(self, *parameters: object) -> Uses:
        return using("variation")

    def prepare(self) -> None:
        self.rng = np.random.default_rng(0)
        self.X, self.bounds = self.rng.random((N, N_VAR)), (np.zeros(N_VAR), np.ones(N_VAR))
        self.index = np.full(N, 20.0)


@in_the_full_suite
class Crossover(_Operator):
    params, param_names = (VARIATIONS,), ("variation",)

    def setup(self, name: str) -> None:
        self.prepare()
        self.cross = import_or_skip("moea.variation._registry", "CROSSOVERS")[name].apply
        self.time_cross(name)

    def time_cross(self, name: str) -> None:
        self.cross(self.X.copy(), *self.bounds, np.full(N, 0.9), self.index, self.rng, 2)

    time_cross.version = "2"


@in_the_full_suite
class Mutation(_Operator):
    params, param_names = ([True, False],), ("bounded",)

    def setup(self, bounded: bool) -> None:
        self.prepare()
        self.mutate = import_or_skip("moea.variation._mutation", "bounded_mutation" if bounded else "clipped_mutation")
        self.time_mutate(bounded)

    def time_mutate(self, bounded: bool) -> None:
        self.mutate(self.X, *self.bounds, np.full(N, 1 / N_VAR), self.index, self.rng)

    time_mutate.version = "1"


@in_the_full_suite
class Tournament(_Operator):
    params, param_names = ([False, True],), ("replacement",)

    def setup(self, replacement: bool) -> None:
        self.prepare()
        self.select = import_or_skip("moea.variation._tournament", "crowded_tournament")
        self.rank, self.crowding = self.rng.integers(3, size=N), self.rng.random(N)
        self.time_select(replacement)

    def time_select(self, replacement: bool) -> None:
        self.select(self.rank, self.crowding, self.rng.random(2 * N), replacement)

    time_select.version = "1"


@in_the_full_suite
class ThreeParents(_Operator):
    def setup(self) -> None:
        self.prepare()
        self.cross, self.steps = (
            import_or_skip("moea.variation._levy", name) for name in ("three_parent_crossover", "levy_steps")
        )

    def time_cross(self) -> None:
        self.cross(self.X, self.X, self.X, beta=self.X, L=self.steps(self.X.shape, self.rng))

    time_cross.version = "1"
