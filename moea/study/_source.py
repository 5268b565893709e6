"""Where the code and the data files that a specification names are found."""

import importlib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from moea.core import Problem
from moea.plugins import allowing_code, load, load_algorithm, load_problem


def names_code(value: object) -> bool:
    """Return whether the value has the form `module:name`."""
    return isinstance(value, str) and bool(re.fullmatch(r"[^\W\d][\w.]*:[^\W\d]\w*", value))


def with_problem_filled_in(pattern: str, names: Sequence[str]) -> list[str]:
    """Return the file names in which {problem} stands for each of the names, as it is and in capitals."""
    return [pattern.replace("{problem}", spelling) for name in names for spelling in (name, name.upper())]


@dataclass(frozen=True)
class Source:
    """The place of a study or paper file. All the code that the file names is loaded through it.

    Attributes
    ----------
    folder : Path
        Files and modules are looked for here.
    warn : callable
        It is told of whatever had to be guessed or left out.
    code_folders : sequence of Path, or None
        The only folders whose modules may run, besides moea's and pymoo's problems and algorithms. None allows any.
    package : str or None
        The package that holds the modules of a built-in paper.
    """

    folder: Path
    warn: Callable[[str], None]
    code_folders: Sequence[Path] | None = None
    package: str | None = None

    def load(self, reference: str) -> Any:
        """Return the object that `module:name` stands for."""
        if self.package:
            module, _, name = reference.partition(":")
            return getattr(importlib.import_module(f"{self.package}.{module}"), name)
        with allowing_code(self.code_folders):
            return load(reference, self.folder)

    def problem(self, name: Any, options: Mapping[str, Any]) -> Problem:
        """Return the problem that an entry describes."""
        return self._made(load_problem, name, options)

    def algorithm(self, name: Any, options: Mapping[str, Any]) -> Any:
        """Return the `Algorithm` or the `External` optimiser that an entry describes."""
        return self._made(load_algorithm, name, options)

    def _made(self, make: Callable[..., Any], name: Any, options: Mapping[str, Any]) -> Any:
        def resolved(value: Any) -> Any:
            return self.load(value) if self.package and names_code(value) else value

        with allowing_code(self.code_folders):
            return make(resolved(name), {key: resolved(value) for key, value in options.items()}, self.folder)
