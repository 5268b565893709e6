"""The cases of the working tree's suite, which are the same for every commit."""

import itertools
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._tiers import FULL_SUITE
from . import commits

_COUNT = "track_instructions"


@dataclass(frozen=True)
class Case:
    """A benchmark with one choice of its parameters, named as `asv run --bench` names it."""

    name: str
    index: int = field(compare=False)
    parameters: tuple[str, ...] = field(compare=False)
    benchmark: dict[str, Any] = field(compare=False, repr=False)

    @property
    def kind(self) -> str:
        """What the case measures: "time", "peakmemory", "instructions" or "track"."""
        return "instructions" if self.benchmark["unit"] == "instructions" else self.benchmark["type"]

    @property
    def id(self) -> str:
        return self.benchmark["name"] + (f"-{self.index}" if self.parameters else "")

    @property
    def suite(self) -> str:
        """The module and class of the benchmark."""
        return self.benchmark["name"].rpartition(".")[0]

    @property
    def is_a_call(self) -> bool:
        """Whether it times a call in its own process, which can also be counted and profiled."""
        return self.benchmark["name"].rpartition(".")[2].startswith("time_")

    @property
    def timed_name(self) -> str:
        """The name of the case whose instructions this one counts, or its own name if it counts none."""
        return self.name.replace(_COUNT, self.benchmark.get("counts", _COUNT), 1)

    @property
    def timed_id(self) -> str:
        """The id of the case whose instructions this one counts."""
        return self.id.replace(_COUNT, self.benchmark["counts"], 1)

    @property
    def is_skipped(self) -> bool:
        """Whether the benchmark tells asv to skip these parameters."""
        return any(tuple(map(repr, each)) == self.parameters for each in self.benchmark.get("skip_params", []))

    @property
    def is_measured_in_advance(self) -> bool:
        return "in_advance" in self.benchmark and self.parameters[0] not in self.benchmark["not_in_advance"]

    @property
    def counted(self) -> "Case":
        """The case that counts this one's instructions, whether or not the suite tracks it."""
        name = f"{self.suite}.{_COUNT}"
        benchmark = self.benchmark | {"name": name, "unit": "instructions"}
        return Case(self.name.replace(self.benchmark["name"], name, 1), self.index, self.parameters, benchmark)


def suite_folder() -> Path:
    return commits.ROOT / "benchmarks"


def configuration() -> Any:
    """Return asv's configuration, with absolute paths."""
    # asv makes a lock when it is imported, which the processes that draw the report would leave behind.
    from asv.config import Config

    config = Config.load(commits.ROOT / "asv.conf.json")
    for key in ("benchmark_dir", "env_dir", "results_dir"):
        setattr(config, key, str(commits.ROOT / getattr(config, key)))
    config.branches = []  # discovery would try each in turn
    return config


def discover() -> Any:
    """Return asv's description of the benchmarks of the full suite."""
    from asv.benchmarks import Benchmarks
    from asv.environment import ExistingEnvironment

    from .. import _names  # noqa: F401  (it finds the names once, for all later processes)

    variables = {("nobuild", name): str(commits.ROOT) for name in ("ASV_PYTHONPATH", "PYTHONPATH")}
    variables["nobuild", FULL_SUITE] = "1"
    environment = ExistingEnvironment(configuration(), sys.executable, {}, variables)
    return Benchmarks.discover(configuration(), None, [environment], [None])


def cases_of(benchmarks: Any) -> list[Case]:
    """Return a case for each benchmark and each choice of its parameters."""
    return [
        Case(f"{name}({', '.join(parameters)})".removesuffix("()"), index, parameters, benchmark)
        for name, benchmark in sorted(benchmarks.items())
        for index, parameters in enumerate(itertools.product(*benchmark["params"]))
    ]


def matching(pattern: str, cases: list[Case]) -> list[Case]:
    """Return the case that has this name, or else those that match it as a regular expression."""
    if named := [case for case in cases if case.name == pattern]:
        return named
    try:
        return [case for case in cases if re.search(pattern, case.name)]
    except re.error as error:
        raise SystemExit(f"{pattern!r} is neither a case's name nor a regular expression: {error}") from None


def by_subject(cases: list[Case]) -> list[list[Case]]:
    """Group the cases by their algorithm, sorter or other first parameter."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(case.parameters[0] if case.parameters else case.name, []).append(case)
    return list(groups.values())


def of_kind(kind: str, cases: list[Case]) -> list[Case]:
    return [case for case in cases if case.kind == kind]
