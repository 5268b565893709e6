"""The entries of a study's lists of problems and algorithms."""

import difflib
import inspect
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from moea.algorithms import Algorithm, External, external, is_pymoo_algorithm
from moea.core import InputError, Problem, name_of, whole_number
from moea.plugins import load

SIZES = {"pop_size": 2, "generations": 0, "evaluations": 1}  # each with its least value
OF_A_RUN = ("archive", "initial")  # further arguments of `minimize`
_KEYS = ("name", "label", "latex", "files")
_MOST_ENTRIES = 1_000
_MOST_RUNS = 1_000_000  # of all algorithms on all problems


@dataclass(frozen=True)
class Sizes:
    """A population and a budget, as far as they are given."""

    pop_size: int | None = None
    generations: int | None = None
    evaluations: int | None = None

    def __post_init__(self) -> None:
        for name, least in SIZES.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(name, getattr(self, name), least))
        if self.generations is not None and self.evaluations is not None:
            raise InputError("give generations or evaluations, not both")

    def over(self, wider: "Sizes") -> "Sizes":
        """These, with the wider ones where these say nothing."""
        budget = wider if self.generations is None and self.evaluations is None else self
        return replace(budget, pop_size=self.pop_size or wider.pop_size)


@dataclass(frozen=True)
class Entry:
    """`what` is a name or an object, and `options` are for it. A column of others' results has `files` instead."""

    what: Any
    label: str = ""
    latex: str | None = None
    files: str | None = None
    sizes: dict[str, Any] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    of_a_run: dict[str, Any] = field(default_factory=dict)


def entries_of(key: str, listed: object, folder: Path) -> list[Entry]:
    """From a list, or a dict by label. Each gets a label, and no two the same."""
    if isinstance(listed, Mapping | list | tuple) and len(listed) > _MOST_ENTRIES:
        raise InputError(f"the {len(listed):,} {key} are over the limit of {_MOST_ENTRIES:,}")
    if isinstance(listed, Mapping) and listed:
        entries = [_entry(key, {**_as_table(item), "label": label}) for label, item in listed.items()]
    elif isinstance(listed, list | tuple) and listed:
        entries = [_entry(key, _as_table(item)) for item in listed]
    else:
        raise InputError(f'{key} must be a list with at least one entry, as in {key} = ["..."]')
    entries = [_with_keys_of_a_run(entry, folder) for entry in entries]
    uses = Counter(_name(entry.what) for entry in entries if not entry.label)
    entries = [replace(entry, label=entry.label or _label(entry, uses[_name(entry.what)] > 1)) for entry in entries]
    for label, count in Counter(entry.label for entry in entries).items():
        if count > 1:
            raise InputError(f"two {key} are called {label!r}; give one another label")
    return entries


def check_count_of_runs(n_problems: int, n_algorithms: int, runs: int) -> None:
    if (count := n_problems * n_algorithms * runs) > _MOST_RUNS:
        raise InputError(f"{count:,} runs in all are over the limit of {_MOST_RUNS:,}")


def labels_of(key: str, listed: object, folder: Path) -> list[str]:
    return [entry.label for entry in entries_of(key, listed, folder)]


def _as_table(item: object) -> dict[str, Any]:
    if not isinstance(item, dict):
        return {"name": item}
    return {key.lower() if key.lower() in (*_KEYS, *SIZES) else key: value for key, value in item.items()}


def _entry(key: str, table: dict[str, Any]) -> Entry:
    options = dict(table)
    for given in options.keys() - {"name", "label"}:
        for meant in difflib.get_close_matches(given.lower(), {"name", "label"} - options.keys(), cutoff=0.75):
            raise InputError(f"unknown key {given!r} in {key}; did you mean {meant!r}?")
    what = options.pop("name", None)
    label = options.pop("label", None)
    latex = options.pop("latex", None)
    files = options.pop("files", None) if key == "algorithms" and what is None else None
    if files is None and (what is None or isinstance(what, int | float | list | dict)):
        raise InputError(f"an entry of {key} is a name, or a table with a 'name', not {table.get('name', table)!r}")
    for role, text in (("label", label), ("latex", latex)):
        if text is not None and not (isinstance(text, str) and text.strip() and text.isprintable()):
            raise InputError(f"the {role} of {files or _name(what)} must be one line of text, not {text!r}")
    if files is not None and label is None:
        raise InputError(f"the files {files} need a label")
    if isinstance(what, str) and ":" not in what:
        what = what.lower()
    sizes = {name: options.pop(name) for name in table if name in SIZES}
    return Entry(what, label or "", latex, None if files is None else str(files), sizes, options)


def _with_keys_of_a_run(entry: Entry, folder: Path) -> Entry:
    """A user's problem or algorithm keeps an option of such a name, if it could take one."""
    given = {name: value for name, value in entry.options.items() if name in OF_A_RUN}
    if not given or entry.files is not None:
        return entry
    maker = load(entry.what, folder) if isinstance(entry.what, str) and ":" in entry.what else entry.what
    of_a_run = {name: value for name, value in given.items() if not _takes(maker, name, value)}
    return replace(entry, of_a_run=of_a_run, options={k: v for k, v in entry.options.items() if k not in of_a_run})


def _takes(maker: Any, name: str, value: object) -> bool:
    if is_pymoo_algorithm(maker):  # whose own `archive` is an object
        return name == "archive" and not isinstance(value, bool)
    if name in getattr(maker, "__dataclass_fields__", ()):
        return True
    function = maker.function if isinstance(maker, External) else maker
    parameters = inspect.signature(function).parameters.values() if callable(function) else ()
    return any(parameter.name == name or parameter.kind is parameter.VAR_KEYWORD for parameter in parameters)


def _name(what: object) -> str:
    if is_pymoo_algorithm(what):
        return external(what).name
    if isinstance(what, Algorithm | External):
        return repr(what).removesuffix("()")
    if isinstance(what, Problem):
        return what.name
    return what if isinstance(what, str) else name_of(what)


def _label(entry: Entry, has_namesake: bool) -> str:
    options = entry.options
    if has_namesake:
        options = options | entry.sizes | entry.of_a_run
        if isinstance(entry.what, Problem):
            options = {"n_obj": entry.what.n_obj, "n_var": entry.what.n_var} | options
    if not options or (options.keys() == {"n_obj"} and not has_namesake):
        return _name(entry.what)
    shown = {name: name_of(value) if callable(value) else value for name, value in options.items()}
    has_rows = {*entry.of_a_run, *(["directions"] if isinstance(entry.what, str) and ":" not in entry.what else [])}
    shown |= {
        name: f"{len(shown[name])} rows" for name in has_rows if isinstance(shown.get(name), list | tuple | np.ndarray)
    }
    return f"{_name(entry.what)}({', '.join(f'{name}={value}' for name, value in shown.items())})"
