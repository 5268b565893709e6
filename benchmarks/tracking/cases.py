"""The cases of the working tree's suite, which are the same for every commit."""

import itertools
import re
import sys
from dataclasses import dataclass, field
from typing import Any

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
        """One of time, peakmemory, instructions and track."""
        return "instructions" if self.benchmark["unit"] == "instructions" else self.benchmark["type"]

    @property
    def id(self) -> str:
        return self.benchmark["name"] + (f"-{self.index}" if self.parameters else "")

    @property
    def suite(self) -> str:
        """Its module and class."""
        return self.benchmark["name"].rpartition(".")[0]

    @property
    def is_a_call(self) -> bool:
        """Whether it times a call in its own process, which can also be counted and profiled."""
        return self.benchmark["name"].rpartition(".")[2].startswith("time_")

    @property
    def timed_name(self) -> str:
        """For a count of instructions, the name of the case that it counts. For any other case, its own."""
        return self.name.replace(_COUNT, self.benchmark.get("counts", _COUNT), 1)

    @property
    def counted(self) -> "Case":
        """The count of a timed call's instructions, whether or not the suite tracks it."""
        name = f"{self.suite}.{_COUNT}"
        benchmark = self.benchmark | {"name": name, "unit": "instructions"}
        return Case(self.name.replace(self.benchmark["name"], name, 1), self.index, self.parameters, benchmark)


def configuration() -> Any:
    # asv makes a lock when it is imported, which the processes that draw the report would leave behind.
    from asv.config import Config

    config = Config.load(commits.ROOT / "asv.conf.json")
    for key in ("benchmark_dir", "env_dir", "results_dir"):
        setattr(config, key, str(commits.ROOT / getattr(config, key)))
    config.branches = []  # discovery would try each in turn
    return config


def discover() -> Any:
    """asv's own description of the benchmarks."""
    from asv.benchmarks import Benchmarks
    from asv.environment import ExistingEnvironment

    from .. import _names  # noqa: F401  (found once here, for every process that follows)

    variables = {("nobuild", name): str(commits.ROOT) for name in ("ASV_PYTHONPATH", "PYTHONPATH")}
    environment = ExistingEnvironment(configuration(), sys.executable, {}, variables)
    return Benchmarks.discover(configuration(), None, [environment], [None])


def cases_of(benchmarks: Any) -> list[Case]:
    return [
        Case(f"{name}({', '.join(parameters)})".removesuffix("()"), index, parameters, benchmark)
        for name, benchmark in sorted(benchmarks.items())
        for index, parameters in enumerate(itertools.product(*benchmark["params"]))
    ]


def matching(pattern: str, cases: list[Case]) -> list[Case]:
    """By a regular expression, or by a name as the gate prints it."""
    if named := [case for case in cases if case.name == pattern]:
        return named
    try:
        return [case for case in cases if re.search(pattern, case.name)]
    except re.error as error:
        raise SystemExit(f"{pattern!r} is neither a case's name nor a regular expression: {error}") from None


def by_subject(cases: list[Case]) -> list[list[Case]]:
    """In groups, by the algorithm, sorter or work that they are about."""
    groups: dict[str, list[Case]] = {}
    for case in cases:
        groups.setdefault(case.parameters[0] if case.parameters else case.name, []).append(case)
    return list(groups.values())


def of_kind(kind: str, cases: list[Case]) -> list[Case]:
    return [case for case in cases if case.kind == kind]
