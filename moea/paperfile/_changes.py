"""The entries of a protocol, and the changes that it makes to some of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from moea.core import InputError, flag
from moea.paperfile._keys import Keys, Source
from moea.study import SIZES, labels_of

Table = dict[str, Any]
GUEST = "a guest"  # the label of a last column, which takes what changes every algorithm
_KEYS = ("on", "of", "problem", "algorithm", *SIZES, "indicators", "leave_out")


def entries_of(key: str, listed: object, source: Source) -> dict[str, Table]:
    """As a study has them, by label. A problem may have `indicators` of its own."""
    if isinstance(listed, dict):
        listed = [_as_table(entry) | {"label": label} for label, entry in listed.items()]
    if not isinstance(listed, list):
        raise InputError(f'{key} must be a list with at least one entry, as in {key} = ["..."]')
    tables = [source.with_own_objects(_as_table(entry)) for entry in listed]
    labels = labels_of(key, [_without(table, "indicators") for table in tables], source.folder)
    return {label: _without(table, "label") | {"label": label} for label, table in zip(labels, tables, strict=True)}


def _as_table(entry: object) -> Table:
    return entry if isinstance(entry, dict) else {"name": entry}


def _without(table: Table, *keys: str) -> Table:
    return {key: value for key, value in table.items() if key.lower() not in keys}


@dataclass(frozen=True)
class Change:
    """To the algorithms `of` on the problems `on`. None stands for all, and for a guest too."""

    on: Sequence[str] | None
    of: Sequence[str] | None
    keys: Keys
    scope: Sequence[str] | None = None  # the algorithms of the diagnosis that it is included from

    @classmethod
    def read(cls, given: object, problems: Sequence[str], algorithms: Sequence[str], source: Source) -> "Change":
        keys = Keys(given, _KEYS)
        keys |= {part: source.with_own_objects(keys.table(part)) for part in ("problem", "algorithm")}
        on = keys.labels("on", "problem", problems) if "on" in keys else None
        return cls(on, keys.labels("of", "algorithm", algorithms) if "of" in keys else None, keys)

    def within(self, on: Sequence[str] | None, of: Sequence[str] | None) -> "Change":
        """As another diagnosis includes it: no wider than the problems and algorithms of its own."""
        return replace(self, on=self.on or on, scope=self.scope or of)

    @property
    def is_for_all(self) -> bool:
        """Whether its options go to every algorithm that knows them."""
        return self.of is None and "name" not in self.keys["algorithm"]

    def applies_to(self, problem: str, algorithm: str) -> bool:
        return problem in (self.on or [problem]) and algorithm in (self.of or self.scope or [algorithm])


@dataclass(frozen=True)
class Cell:
    """One algorithm on one problem, as entries of a study.

    `for_all` are options from changes to every algorithm, which those that lack them pass over.
    """

    problem: Table
    algorithm: Table
    indicators: list[Any]
    for_all: Table = field(default_factory=dict)
    is_left_out: bool = False

    @classmethod
    def of(cls, problem: Table, algorithm: Table, indicators: list[Any], changes: Sequence[Change]) -> "Cell":
        cell = cls(_without(problem, "indicators"), algorithm, problem.get("indicators", indicators))
        for change in changes:
            if change.applies_to(problem["label"], algorithm["label"]):
                cell = cell._changed(change)
        return cell

    @property
    def label(self) -> str:
        return self.algorithm["label"]

    def likeness(self) -> object:
        """What it must share with its column's cell on another problem, for the two to be run as one part."""
        return _without(self.algorithm, *SIZES), self.for_all, self.indicators

    def _changed(self, change: Change) -> "Cell":
        keys, for_all = change.keys, self.for_all
        algorithm = self.algorithm
        if "files" not in algorithm:  # another tool's results are what they are
            if change.is_for_all:
                for_all = for_all | keys["algorithm"]
            elif self.label != GUEST:
                algorithm, for_all = _updated(algorithm, keys["algorithm"]), _without(for_all, *keys["algorithm"])
            budget = ("generations", "evaluations") if keys.keys() & {"generations", "evaluations"} else ()
            algorithm = _without(algorithm, *budget) | {size: keys[size] for size in SIZES if size in keys}
        return Cell(
            _updated(self.problem, keys["problem"]),
            algorithm,
            keys.get("indicators", self.indicators),
            for_all,
            flag("leave_out", keys.get("leave_out", self.is_left_out)),
        )


def _updated(entry: Table, options: Table) -> Table:
    """Options with a name are another problem or algorithm, under the same label and at the same sizes."""
    kept = {key: value for key, value in entry.items() if "name" not in options or key in ("label", "latex", *SIZES)}
    return kept | options
