"""The time to read a front from a file, and to compute each indicator."""

import functools
import tempfile
from pathlib import Path

import numpy as np

from ._inputs import front
from ._registries import Uses, import_or_skip, using
from ._tiers import in_the_full_suite

_WITHOUT_REFERENCE = ["spacing", "extent", "evenness"]
_WITH_REFERENCE_SET = ["igd", "igd_plus", "gamma", "epsilon", "delta"]
_WITH_REFERENCE_POINT = ["hypervolume", "approximate_hypervolume"]


@in_the_full_suite
class Indicators:
    params = ([*_WITH_REFERENCE_SET, *_WITH_REFERENCE_POINT, *_WITHOUT_REFERENCE], [2, 5])
    param_names = ("indicator", "objectives")
    number, repeat, rounds, warmup_time = 1, (2, 40, 0.1), 1, 0

    def uses(self, name: str, n_obj: int) -> Uses:
        return using("indicators")

    def setup(self, name: str, n_obj: int) -> None:
        if name == "delta" and n_obj != 2:
            raise NotImplementedError
        self.indicator, self.F = import_or_skip("moea.indicators", name), 1.05 * front(500, n_obj)
        self.against = [front(5000, n_obj, seed=1)] if name in _WITH_REFERENCE_SET else []
        self.against += [np.full(n_obj, 1.1)] if name in _WITH_REFERENCE_POINT else []
        self.indicator(self.F[:5], *self.against)

    def time_measure(self, name: str, n_obj: int) -> None:
        self.indicator(self.F, *self.against)

    time_measure.version = "1"


@functools.cache
def _text(layout: str, rows: int) -> str:
    lines = [" ".join(map(repr, point)) for point in front(rows, 3).tolist()]
    if layout == "runs between blank lines":
        return "\n\n".join("\n".join(lines[start : start + 100]) for start in range(0, rows, 100))
    table = "\n".join(["cost mass drag", *lines])
    return table.replace(" ", ",") if "CSV" in layout else table.replace(" ", ";").replace(".", ",")


@in_the_full_suite
class Reader:
    params, param_names = (["CSV", "decimal commas", "runs between blank lines", "long CSV"],), ("layout",)
    number, repeat, rounds, warmup_time = 1, (2, 20, 0.2), 1, 0

    def uses(self, layout: str) -> Uses:
        return using("io")

    def setup(self, layout: str) -> None:
        self.read = import_or_skip("moea", "read_fronts")
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name, "front.txt")
        first, timed = (100_000, 100_000) if layout == "long CSV" else (200, 50_000)  # pandas reads the long one
        self.path.write_text(_text(layout, first))
        self.time_read(layout)
        self.path.write_text(_text(layout, timed))

    def teardown(self, layout: str) -> None:
        self.folder.cleanup()

    def time_read(self, layout: str) -> None:
        self.read(self.path)

    time_read.version = "1"
