"""The names and kinds of a problem's objectives and variables, for tables and plots."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from moea.compiler import Bools, Floats
from moea.core._errors import InputError
from moea.core._names import name_of

Names = tuple[str, ...]


class Columns(NamedTuple):
    """The names and kinds of a problem's objectives and variables. Unlike a problem, this can always be pickled.

    Attributes
    ----------
    objectives, variables : tuple of str or None
        Their names. None stands for f1, f2, ... and x1, x2, ...
    signs : ndarray or None
        -1 for each maximised objective and 1 for the others, or None if all are minimised.
    whole : ndarray or None
        Whether each variable is a whole number.
    options : mapping or None
        The options of each variable that is a choice, by the variable's index.
    """

    objectives: Names | None = None
    variables: Names | None = None
    signs: Floats | None = None
    whole: Bools | None = None
    options: Mapping[int, tuple[Any, ...]] | None = None

    @property
    def is_named(self) -> bool:
        return bool(self.objectives or self.variables)

    def names(self, n_obj: int, n_var: int) -> list[str]:
        """Return the names of the objectives, followed by those of the variables."""
        return [*(self.objectives or [f"f{k + 1}" for k in range(n_obj)]), *self.of_variables(n_var)]

    def of_variables(self, n_var: int) -> Sequence[str]:
        """Return the names of the variables. `n_var` is 0 for points whose variables are not known."""
        return (self.variables or [f"x{k + 1}" for k in range(n_var)])[:n_var]

    def objectives_in(self, values: Any) -> Any:
        """Return the objectives' columns of a DataFrame that has them all. Return anything else unchanged."""
        has_them = self.objectives and set(self.objectives) <= set(getattr(values, "columns", ()))
        return values[list(self.objectives or ())] if has_them else values

    def points_in(self, values: Any, n_var: int) -> Any:
        """Return the variables' columns of a DataFrame that has them all. Return anything else unchanged.

        The frame holds a choice as the option itself, as in `Result.to_frame`, and the result holds its index.
        """
        names, header = list(self.of_variables(n_var)), getattr(values, "columns", ())
        if not set(names) <= set(header) or (len(header) == n_var and not self.variables):
            return values
        X = values[names].to_numpy(object, copy=True)
        for k, options in (self.options or {}).items():
            for row, option in enumerate(X[:, k]):
                if option not in options:
                    raise InputError(f"{option!r} is none of the options of {names[k]}")
                X[row, k] = options.index(option)
        return X

    def option_texts(self) -> dict[int, list[str]]:
        """Return, for each variable that is a choice, one line of text for each option. No two of them are the same."""
        texts = {}
        for k, options in (self.options or {}).items():
            lines = [" ".join((name_of(each) if callable(each) else str(each)).split()) for each in options]
            lines = [re.sub(r" at 0x[0-9a-fA-F]+", "", line) for line in lines]  # an address changes with each process
            is_clear = all(lines) and len(set(lines)) == len(lines)
            texts[k] = lines if is_clear else [f"{line}#{number}" for number, line in enumerate(lines)]
        return texts

    def maximised(self, n_obj: int) -> list[bool]:
        """Return whether each objective is maximised."""
        return [False] * n_obj if self.signs is None else (self.signs < 0).tolist()

    def directions(self, n_obj: int) -> str:
        """Return the text of the column `directions`, such as "min max", which has a word for each objective."""
        return " ".join("max" if is_maximised else "min" for is_maximised in self.maximised(n_obj))


def checked_names(argument: str, names: Iterable[str], count: int | None) -> Names:
    if isinstance(names, str | set | frozenset) or not isinstance(names, Iterable):
        raise InputError(f"{argument} must be a list of names, not {names!r}")
    listed = tuple(names)
    if not listed or count not in (None, len(listed)):
        raise InputError(f"{argument} needs {count or 'some'} names, not {len(listed)}")
    for name in listed:
        if not (isinstance(name, str) and name.strip() and name.splitlines() == [name]):
            raise InputError(f"each of {argument} must be one line of text, not {name!r}")
        if re.fullmatch(r"\s*[-+]?([\d.,]+(e[-+]?\d+)?|nan|inf(inity)?)\s*", name, re.IGNORECASE):
            raise InputError(f"{argument} has {name!r}, which a file's reader would take for a value")
    return tuple(map(str, listed))


def check_distinct(columns: Columns, n_obj: int | None, n_var: int) -> None:
    """Refuse a name that is used twice. While the number of objectives is unknown, up to 99 are assumed."""
    for name, count in Counter(columns.names(n_obj or 99, n_var)).items():
        if count > 1:
            raise InputError(f"two of the objectives and variables are called {name!r}")
