"""A table of a paper file, whose keys are checked as they are read."""

import contextlib
import fnmatch
import importlib
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from moea.core import InputError, match
from moea.plugins import load

_REFERENCE = re.compile(r"[A-Za-z_][\w.]*:[A-Za-z_]\w*")


@dataclass(frozen=True)
class Source:
    """Where a paper's files lie. A built-in paper's modules are those of its `package`."""

    folder: Path
    package: str | None
    warn: Callable[[str], None]

    def load(self, reference: str) -> Any:
        if self.package is None:
            return load(reference, self.folder)
        module, _, name = reference.partition(":")
        return getattr(importlib.import_module(f"{self.package}.{module}"), name)

    def with_own_objects(self, entry: dict[str, Any]) -> dict[str, Any]:
        """A built-in paper's `module:name` as the object. A user's is left to the study, which gives it its options."""
        return {
            key: self.load(value) if self.package and is_reference(value) else value for key, value in entry.items()
        }


def is_reference(value: object) -> bool:
    return isinstance(value, str) and bool(_REFERENCE.fullmatch(value))


class Keys(dict[str, Any]):
    def __init__(self, given: object, valid: Collection[str]) -> None:
        if not isinstance(given, dict):
            raise InputError(f"{given!r} must be a table of keys, as in {{ {next(iter(valid))} = ... }}")
        super().__init__({match("key", key, valid): value for key, value in given.items()})

    def text(self, key: str, default: str = "") -> str:
        """Line breaks mean nothing in it."""
        if not isinstance(text := self.get(key, default), str):
            raise InputError(f"{key} must be text in quotation marks, not {text!r}")
        return " ".join(text.split())

    def listed(self, key: str) -> list[Any]:
        """One item may stand for a list of it."""
        items = self.get(key, [])
        return items if isinstance(items, list) else [items]

    def table(self, key: str) -> dict[str, Any]:
        if not isinstance(table := self.get(key, {}), dict):
            raise InputError(f"{key} must be a table of keys, as in {key} = {{ name = ... }}, not {table!r}")
        return table

    def labels(self, key: str, kind: str, valid: Iterable[str]) -> list[str]:
        return chosen(self.listed(key), kind, valid)


def chosen(wanted: Iterable[object], kind: str, valid: Iterable[str]) -> list[str]:
    """The labels that are `wanted`, where * stands for any text."""
    labels, found = list(valid), []
    for label in wanted:
        if label in labels:
            found.append(str(label))
        else:
            pattern = str(label).replace("[", "[[]").replace("?", "[?]")
            found += [each for each in labels if fnmatch.fnmatchcase(each, pattern)] or [match(kind, label, labels)]
    return list(dict.fromkeys(found))


@contextlib.contextmanager
def within(place: object) -> Iterator[None]:
    """Says where an error lies."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
