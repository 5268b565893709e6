"""The table that every format is turned into, the reader's options, and the limits on size."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from moea.core import Floats, InputError, Ints, match
from moea.io._numbers import ParsedColumn
from moea.io._roles import Role, role_of

MAX_COLUMNS = 10_000
MAX_CELLS = 20_000_000  # in JSON, in bracketed lists and in workbooks
Column = Sequence[str] | Floats


@dataclass(kw_only=True)
class ReadOptions:
    """What the user has said about a file. `read_fronts` describes the fields that have no comment."""

    columns: Sequence[str] | None = None
    encoding: str | None = None
    decimal: str | None = None
    header: bool | None = None
    table: str | None = None
    runs: Sequence[str] | None = None
    feasible: str | None = None
    skip_failed: bool = False
    like: Sequence[str] = ()  # another file's objectives, which are chosen here too if the header has them all
    keep_infinite: bool = False  # whether `skip_failed` keeps rows with an infinite objective

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if isinstance(self.columns, str):
            self.columns = self.columns.split(",")
        if isinstance(self.runs, str):
            self.runs = [] if self.runs.lower() == "none" else self.runs.split(",")
        if self.feasible:
            self.feasible = match("value of feasible", self.feasible, ("nonpositive", "nonnegative", "all"))


@dataclass(kw_only=True)
class RawTable:
    """The columns of a file, before the objectives are chosen and converted to numbers."""

    names: list[str] | None
    columns: list[Column]
    lines: Ints  # where each row stands in the file
    numeric: list[int]  # the columns that hold numbers
    unit: str = "line"  # what `lines` counts
    part: str = ""  # the sheet or the array, where a file can have several
    delimiter: str | None = None
    decimal: str | None = None  # the decimal mark, if the format fixes it
    run_starts: Sequence[int] = ()
    divider: str = "blank lines or comments"  # what marks `run_starts`
    has_snapshots: bool = False
    generated_names: set[int] = field(default_factory=set)  # the columns that the file does not name
    notes: dict[str, str] = field(default_factory=dict)  # the texts `within` which a tool is recognised

    # What the file says of itself.
    objectives: list[int] | None = None
    roles: dict[int, Role] = field(default_factory=dict)
    has_unnamed_variables: bool = False
    conditions: dict[int, str] = field(default_factory=dict)  # what meets a constraint
    states_conditions: bool = False  # false if the conditions are only the tool's convention
    directions: list[list[str] | dict[str, str]] = field(default_factory=list)  # in order, or by name
    perhaps_negated: bool = False

    def role(self, k: int) -> Role:
        return self.roles.get(k) or (role_of(self.names[k]) if self.names else Role.UNKNOWN)

    def is_empty(self, k: int) -> bool:
        """Return whether a column has neither a name nor values, as a trailing delimiter leaves it."""
        cells = self.columns[k]
        if isinstance(cells, np.ndarray | ParsedColumn):
            return False
        return not ((self.names and self.names[k]) or any(map(str.strip, cells)))

    def name(self, k: int) -> str:
        return (self.names[k] if self.names else "") or f"column{k + 1}"

    def where(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def labels(self, k: int, count: int | None = None) -> list[str]:
        """Return a column as text, or its first `count` cells."""
        cells = self.columns[k][:count]
        if isinstance(cells, np.ndarray):
            return [str(value).removesuffix(".0") for value in cells.tolist()]
        return [cell.strip() for cell in cells]

    def append(self, name: str, cells: Column, *, is_numeric: bool, is_generated: bool = False) -> None:
        """Add a column. `is_generated` says that its name is ours and not the file's."""
        assert self.names is not None
        if is_numeric:
            self.numeric.append(len(self.columns))
        if is_generated:
            self.generated_names.add(len(self.columns))
        self.names.append(name)
        self.columns.append(cells)

    def keep(self, rows: Ints) -> None:
        """Drop all rows but these."""
        places = rows.tolist()
        self.columns = [
            cells[rows] if isinstance(cells, np.ndarray) else [cells[row] for row in places] for cells in self.columns
        ]
        self.lines = self.lines[rows]
        self.run_starts = np.searchsorted(rows, self.run_starts).tolist()


def check_size(n_rows: int, n_columns: int, limit: int = MAX_CELLS) -> None:
    if n_columns > MAX_COLUMNS:
        raise InputError(f"its {n_columns:,} columns are over the limit of {MAX_COLUMNS:,}; a point must be a row")
    if n_rows * n_columns > limit:
        raise InputError(f"its {n_rows:,} rows of {n_columns:,} values are over the limit of {limit:,} values")


def join_names(names: Sequence[str], most: int = 12) -> str:
    """Join names for a message, and shorten a long list."""
    return ", ".join(names) if len(names) <= most else f"{', '.join(names[: most - 1])}, … {names[-1]}"
