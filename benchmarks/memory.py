"""Peak memory of the process, on inputs large enough that a quadratic array would show."""

import contextlib

import numpy as np

from ._inputs import front
from ._names import ALGORITHMS, SORTERS, TRUNCATIONS
from ._registries import Uses, compiled_argument, has_compiled_loop, import_or_skip, require, using
from ._tiers import in_the_full_suite


class _Compiled:
    def setup_cache(self) -> None:
        """asv runs this once, in a process of its own, so that the compiler's memory is in no peak."""
        for subject in (Sorters, Truncations, Algorithms):
            (measure,) = (getattr(subject(), name) for name in vars(subject) if name.startswith("peakmem_"))
            for name in subject.params[0]:
                with contextlib.suppress(NotImplementedError, ValueError):  # a name that this commit lacks
                    measure(name)

    setup_cache.timeout = 900


@in_the_full_suite
class Sorters(_Compiled):
    params, param_names = (SORTERS,), ("sorter",)

    def uses(self, sorter: str) -> Uses:
        return using("sorting", sorter=sorter)

    def setup(self, sorter: str) -> None:
        require("moea.sorting", sorter)

    def peakmem_rank(self, sorter: str) -> None:
        import_or_skip("moea.sorting", "rank")(np.random.default_rng(0).random((8000, 2)), sorter)

    peakmem_rank.version = "1"


@in_the_full_suite
class Truncations(_Compiled):
    params, param_names = (TRUNCATIONS,), ("truncation",)

    def uses(self, method: str) -> Uses:
        return using("diversity", truncation=method)

    def setup(self, method: str) -> None:
        require("moea.diversity", method)

    def peakmem_truncate(self, method: str) -> None:
        import_or_skip("moea.diversity", "truncate")(front(6000, 3), 3000, method)

    peakmem_truncate.version = "1"


@in_the_full_suite
class Algorithms(_Compiled):
    params, param_names = (ALGORITHMS,), ("algorithm",)

    def uses(self, algorithm: str) -> Uses:
        return using("optimizer", algorithm=algorithm)

    def setup(self, algorithm: str) -> None:
        require("moea.algorithms", algorithm)

    def peakmem_run(self, algorithm: str) -> None:
        import_or_skip("moea", "minimize")(
            "fon", algorithm, pop_size=2000, generations=20, seed=1, **compiled_argument(has_compiled_loop(algorithm))
        )

    peakmem_run.version = "2"
