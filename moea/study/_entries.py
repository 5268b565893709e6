"""The entries in a study's lists of problems and algorithms, and their labels."""

import difflib
from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, ConfigDict, model_validator

from moea.algorithms import Algorithm, External, external, is_pymoo_algorithm
from moea.core import InputError, Problem, name_of, whole_number
from moea.study._indicator_entries import IndicatorList
from moea.study._validation import Count, Flag, Line, Model, checked, validated

_MOST_ENTRIES = 1_000
_BUDGET = ("generations", "evaluations")
_SIZES = ("pop_size", *_BUDGET)


class Sizes(Model):
    """A population size and a budget, as far as they are given."""

    pop_size: Annotated[int, checked(whole_number, 2)] | None = None
    generations: Annotated[int, checked(whole_number, 0)] | None = None
    evaluations: Count | None = None

    @model_validator(mode="after")
    def _has_one_budget(self) -> Self:
        if self.generations is not None and self.evaluations is not None:
            raise InputError("give generations or evaluations, not both")
        return self

    @property
    def sizes(self) -> dict[str, int]:
        """The sizes that are given, by their keys."""
        return {key: size for key in _SIZES if (size := getattr(self, key)) is not None}


class RunKeys(Sizes):
    """The arguments of `minimize` that a whole study, a problem or an algorithm may set."""

    archive: Flag = False
    initial: Any = None


class Entry(RunKeys):
    """A problem or an algorithm. Its `name` is a built-in name, `module:name` or an object; other keys are options."""

    model_config = ConfigDict(extra="allow")
    SHORT_FORM = "name"

    name: Any = None
    label: Line
    latex: Line | None = None

    def changed(self, keys: Mapping[str, Any]) -> Self:
        """Return the entry with these keys. A new name drops the old options, and keeps the label and the sizes."""
        keys = self.table_of(keys)
        dropped = _BUDGET if keys.keys() & _BUDGET else ()
        kept = {"latex", *_SIZES} if "name" in keys else self.model_fields_set
        own = {key: value for key, value in self if key in kept and key not in dropped}
        return validated(type(self), own | keys | {"label": self.label})


class ProblemEntry(Entry):
    """A problem, which may be scored by indicators of its own."""

    indicators: IndicatorList | None = None


class AlgorithmEntry(Entry):
    """An algorithm to run, or the `files` in which another tool has left its results."""

    files: Annotated[str, BeforeValidator(str)] | None = None

    @model_validator(mode="after")
    def _is_run_or_read(self) -> Self:
        if self.files is not None and (given := self.model_fields_set & {"name", "archive", "initial"}):
            raise InputError(f"{min(given)} does not go with files, whose runs are made already")
        return self


def labelled(key: str, listed: object) -> list[dict[str, Any]]:
    """Return the tables of the `key` "problems" or "algorithms", from a list or a dict by label, each with a label."""
    if not isinstance(listed, Mapping | list | tuple) or not listed:
        raise InputError(f'{key} must be a list with at least one entry, as in {key} = ["..."]')
    if len(listed) > _MOST_ENTRIES:
        raise InputError(f"the {len(listed):,} {key} are over the limit of {_MOST_ENTRIES:,}")
    model = ProblemEntry if key == "problems" else AlgorithmEntry
    if isinstance(listed, Mapping):
        tables = [model.table_of(item) | {"label": label} for label, item in listed.items()]
    else:
        tables = [model.table_of(item) for item in listed]
    for table in tables:
        _check_name(key, table)
    uses = Counter(_name(table["name"]) for table in tables if table.get("label") is None)
    for table in tables:
        if table.get("label") is None:
            table["label"] = _label(table, has_namesake=uses[_name(table["name"])] > 1)
    for label, count in Counter(str(table["label"]) for table in tables).items():
        if count > 1:
            raise InputError(f"two {key} are called {label!r}; give one another label")
    return tables


def _check_name(key: str, table: dict[str, Any]) -> None:
    for given in table.keys() - {"name", "label"}:
        for meant in difflib.get_close_matches(str(given).lower(), {"name", "label"} - table.keys(), cutoff=0.75):
            raise InputError(f"unknown key {given!r}; did you mean {meant!r}?")
    if key == "algorithms" and table.get("files") is not None:
        if table.get("label") is None:
            raise InputError(f"the files {table['files']} need a label")
    elif isinstance(table.get("name"), int | float | list | dict | None):
        raise InputError(f"an entry is a name, or a table with a 'name', not {table.get('name', table)!r}")


def _name(what: object) -> str:
    if is_pymoo_algorithm(what):
        return external(what).name
    if isinstance(what, Algorithm | External):
        return repr(what).removesuffix("()")
    if isinstance(what, Problem):
        return what.name
    if isinstance(what, str):
        return what if ":" in what else what.lower()
    return name_of(what)


def _label(table: dict[str, Any], has_namesake: bool) -> str:
    """Return the name with the options. An entry that shares its name with another also shows its sizes."""
    what = table["name"]
    not_options = ("name", "label", "latex", "indicators", *RunKeys.model_fields)
    shown = {key: value for key, value in table.items() if key not in not_options}
    if has_namesake:
        shown |= {key: table[key] for keys in (_SIZES, ("archive", "initial")) for key in table if key in keys}
        if isinstance(what, Problem):
            shown = {"n_obj": what.n_obj, "n_var": what.n_var} | shown
    if not shown or (shown.keys() == {"n_obj"} and not has_namesake):
        return _name(what)
    with_rows = ("initial", "directions") if isinstance(what, str) and ":" not in what else ("initial",)
    for key, value in shown.items():
        if callable(value):
            shown[key] = name_of(value)
        elif key in with_rows and isinstance(value, list | tuple | np.ndarray):
            shown[key] = f"{len(value)} rows"
    return " ".join(f"{_name(what)}({', '.join(f'{key}={value}' for key, value in shown.items())})".split("\n"))
