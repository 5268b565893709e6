"""From a paper's entries and changes to its protocols. Each is checked as a study is, before anything runs."""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from moea.algorithms import Algorithm
from moea.core import Problem, flag, is_built_in, match, optional
from moea.execution import Setting, history
from moea.execution.probes import final_front
from moea.paperfile._changes import GUEST, Cell, Table
from moea.paperfile._design import Design
from moea.paperfile._imported import Imported
from moea.paperfile._indicators import Indicators, indicators_of
from moea.paperfile._keys import Keys, Source, within
from moea.problems import Benchmark
from moea.replication import PRINTED, Protocol, Request
from moea.study import SIZES, STUDY_KEYS, Files, Study, specify

UNKNOWN = "unknown"  # as a problem's `instance`
_NO_OPTIONS = ("label", "latex", *SIZES, "archive", "initial")  # of an algorithm's entry


class Builder:
    """Makes the parts of each protocol. Rows and columns share a part while they are alike, in the file's order."""

    def __init__(self, keys: Keys, source: Source) -> None:
        self.latex: dict[str, str] = {}
        self._source = source
        # The study is not given the indicators, whose conventions it does not know.
        self._of_a_study = {key: keys[key] for key in STUDY_KEYS if key in keys} | {"indicators": ["spacing"]}
        self._indicators = keys.get("indicators", STUDY_KEYS["indicators"])
        self._operators = keys.table("operators")
        self._normalize = optional(flag)("normalize", keys.get("normalize"))
        self._measures: dict[str, Indicators] = {}

    def parts(self, design: Design) -> list[Protocol]:
        """Where a guest would join, the algorithm GUEST holds the options that it would get."""
        columns = [*design.algorithms.values(), *[{"name": "nsga2", "label": GUEST}] * design.takes_guests]
        rows: list[list[Protocol]] = []
        last_likeness = None
        for problem in design.problems.values():
            cells = [Cell.of(problem, algorithm, self._indicators, design.changes) for algorithm in columns]
            cells = [cell for cell in cells if not cell.is_left_out]
            alike = itertools.groupby(cells, lambda cell: (cell.problem, cell.indicators))
            row = [part for _, group in alike for part in self._parts_of_a_row(design, list(group))]
            likeness = (
                [cell.likeness() for cell in cells],
                [(*part.algorithms, part.probe, part.instance) for part in row],
            )
            if likeness == last_likeness and not any(isinstance(part, Imported) for part in row):
                row = [replace(a, settings={**a.settings, **b.settings}) for a, b in zip(rows.pop(), row, strict=True)]
            rows.append(row)
            last_likeness = likeness
        parts = [part for row in rows for part in row]
        changes = design.changes[design.n_inherited :]
        for_all = [name for change in changes if change.is_for_all for name in change.keys["algorithm"]]
        known = dict.fromkeys(name for part in parts for each in part.algorithms.values() for name in _options_of(each))
        for name in [*for_all, *self._operators] if design.name == PRINTED else for_all:
            match("option of these algorithms", name, known)
        return parts

    def _parts_of_a_row(self, design: Design, cells: list[Cell]) -> Iterator[Protocol]:
        """The `cells` have the same problem and indicators."""
        entry, measure = cells[0].problem, self._measure(cells[0].indicators)
        label, is_drawn = entry["label"], entry.get("instance") == UNKNOWN

        def instance(seed: int) -> Problem:
            return self._study(entry | {"instance": seed}, [{"name": "nsga2"}]).problems[label]

        problem_entry = entry | {"instance": 1} if is_drawn else entry
        study = self._study(problem_entry, [cell.algorithm for cell in cells])
        if self._operators or any(cell.for_all for cell in cells):  # these may change the population that is needed
            study = self._study(problem_entry, [self._configured(study.columns[cell.label], cell) for cell in cells])
        problem, settings = study.problems[label], study.settings[label]
        self.latex |= study.latex
        with within(f"on {label}"):
            measure.check(problem, max((setting.pop_size for setting in settings.values()), default=1))
        columns = study.columns | {cell.label: self._operators | cell.for_all for cell in cells if cell.label == GUEST}
        common: dict[str, Any] = {"name": design.name, "runs": design.runs, "judged": design.judged}
        common |= {"measure": measure, "conventions": measure.conventions}
        for _, group in itertools.groupby(columns, lambda column: _sizes(settings, column)):
            algorithms = {column: columns[column] for column in group}
            first = next(iter(algorithms))
            if isinstance(files := algorithms[first], Files):
                setting = Setting(problem, max(map(len, files.fronts[label])), evaluations=files.sizes.evaluations)
                yield Imported(**common, settings={label: setting}, algorithms=algorithms)
            else:
                is_plain = self._source.package or _is_plain(problem, algorithms.values())
                yield Protocol(
                    **common,
                    settings={label: settings[first]},
                    algorithms=algorithms,
                    probe=final_front if is_plain else history,
                    instance=functools.cache(instance) if is_drawn else None,
                )

    def _study(self, problem: Table, algorithms: list[Table]) -> Study:
        keys = self._of_a_study | {"problems": [problem], "algorithms": algorithms}
        return specify("paper", keys, self._source.folder, self._source.warn)

    def _configured(self, algorithm: Any, cell: Cell) -> Table:
        """The `cell`'s entry, once its `algorithm` has the options that are for all and that it knows."""
        if cell.label == GUEST or not isinstance(algorithm, Algorithm):
            return cell.algorithm
        known = {name: value for name, value in cell.for_all.items() if name in _options_of(algorithm)}
        with within(f"{cell.label} on {cell.problem['label']}"):
            algorithm = (algorithm.with_options(**known) if known else algorithm).with_defaults(**self._operators)
        rest = {key: value for key, value in cell.algorithm.items() if key.lower() in _NO_OPTIONS}
        return {"name": algorithm} | {key: value for key, value in rest.items() if key not in _options_of(algorithm)}

    def _measure(self, listed: object) -> Indicators:
        if repr(listed) not in self._measures:
            self._measures[repr(listed)] = indicators_of(listed, self._normalize, self._source)
        return self._measures[repr(listed)]


def _is_plain(problem: Problem, algorithms: Iterable[Any]) -> bool:
    """Whether a final front says all. Other runs are recorded as in a study, seeded and with their feasibility."""
    is_unconstrained = isinstance(problem, Benchmark) and problem.constraints(problem.lower[None]) is None
    return is_unconstrained and all(isinstance(each, dict) or is_built_in(each) for each in algorithms)


def _sizes(settings: dict[str, Setting], label: str) -> object:
    setting = settings.get(label)
    return label if setting is None else (setting, None if setting.initial is None else setting.initial.tobytes())


def _options_of(algorithm: object) -> list[str]:
    return [spec.name for spec in dataclasses.fields(algorithm)] if isinstance(algorithm, Algorithm) else []


def for_request(parts: Sequence[Protocol], request: Request, previewed: Sequence[str]) -> Iterator[Protocol]:
    """With the guests in their places. A preview has fewer runs, and only the `previewed` problems if any are named."""
    for part in parts:
        algorithms = {label: each for label, each in part.algorithms.items() if label != GUEST}
        for label, guest in request.guests.items() if GUEST in part.algorithms else ():
            algorithms[label] = guest.with_defaults(**part.algorithms[GUEST]) if isinstance(guest, Algorithm) else guest
        settings = part.settings
        if request.quick and previewed:
            settings = {case: setting for case, setting in settings.items() if case in previewed}
        if algorithms and settings:
            yield replace(part, algorithms=algorithms, settings=settings, runs=request.runs(part.runs))
