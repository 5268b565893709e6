"""Decide which columns are the objectives, and which rows are failed evaluations."""

import re
from collections.abc import Sequence

import numpy as np

from moea.core import Bools, InputError, match
from moea.io._decoding import Warn
from moea.io._numbers import ParsedColumn, has_no_value, is_number
from moea.io._roles import FAILED, Role, bare_name, normalize_name, objective_number, objective_prefix
from moea.io._rows import SAMPLE
from moea.io._table import RawTable, join_names

_COUNT = re.compile(r"(n_|num_|function_)?(evaluations|iterations|generations)|evals|epoch|step")
_EXPECTED = (
    Role.VARIABLE,
    Role.RUN,
    Role.GROUP,
    Role.CONSTRAINT,
    Role.POSSIBLE_CONSTRAINT,
    Role.VIOLATION,
    Role.FEASIBLE,
)
_MAYBE_CONSTRAINT = re.compile(
    r"(user_attrs_)?(g|([ch]|gx)_?\d+|(g|con|cons|eq)_.+|(.+_|nl|nonl)?(con|cons|const)_?\d*"
    r"|cv_?(\d+|total|sum|max)|(slack|restriction).*)"
)


def column_index(kind: str, name: str, names: list[str]) -> int:
    """Return the index of a column that is given by name or by number from 1. A message calls it a `kind`."""
    name = str(name).strip()
    if name not in names and name.isdecimal() and 1 <= int(name) <= len(names):
        return int(name) - 1
    if name not in names and len(ends := [other for other in names if bare_name(other) == name.lower()]) == 1:
        name = ends[0]
    name = name if name in names else match(kind, name, names)
    if names.count(name) > 1:
        raise InputError(f"{names.count(name)} columns are named {name!r}; give the {kind}'s number instead")
    return names.index(name)


def places(columns: Sequence[str], names: list[str]) -> list[int]:
    chosen = [column_index("column", name, names) for name in columns]
    if len(set(chosen)) < len(chosen):
        raise InputError(f"a column is chosen twice in {', '.join(map(str, columns))}")
    return chosen


def mark_possible_constraints(table: RawTable) -> None:
    """Mark columns with names such as c1 or g_load, if they have a value of 0 or below."""
    terse = [
        k for k in table.numeric if k not in table.roles and _MAYBE_CONSTRAINT.fullmatch(normalize_name(table.name(k)))
    ]
    if len(table.numeric) - len(terse) >= 2:
        for k in terse:
            is_free = table.role(k) in (Role.UNKNOWN, Role.BOOKKEEPING)
            if is_free and re.search(r"(?m)^(-|\+?[0.,]+([eE].*)?$)", "\n".join(table.labels(k))):
                table.roles[k] = Role.POSSIBLE_CONSTRAINT


def objective_columns(table: RawTable, warn: Warn, knows_constraints: bool) -> list[int]:
    """Return the objectives' columns. If `knows_constraints`, whatever looks like a constraint is one."""
    if table.objectives is not None:
        return table.objectives
    names = set(map(normalize_name, table.names or ()))
    if {"indicatorname", "indicatorvalue"} <= names or {"indicator", "value"} <= names:
        raise InputError("it holds the values of indicators, not points; `moea tabulate` makes tables of those")
    chosen = table.numeric if table.names is None else _by_name(table, warn, knows_constraints)
    if len(chosen) < 2:
        found = join_names([table.name(k) for k in chosen]) or "none"
        raise InputError(f"from {table.where(0)} on, it needs two columns of numbers (found: {found})")
    for k, cells in enumerate(table.columns):
        if k not in table.numeric and not isinstance(cells, np.ndarray):
            _check_text_column(table, k, cells[:SAMPLE], warn)
    if len(chosen) > 2 and _counts_the_rows(table, chosen[0]):
        raise InputError(f"{table.name(chosen[0])!r} counts the rows; {_question(table, chosen)}")
    return chosen


def _counts_the_rows(table: RawTable, k: int) -> bool:
    cells = table.columns[k]
    if isinstance(cells, ParsedColumn) and cells.values[0] not in (0, 1):  # which spares splitting its text
        return False
    first = table.labels(k, SAMPLE)
    return len(first) > 2 and first in ([str(row + start) for row in range(len(first))] for start in (0, 1))


def _by_name(table: RawTable, warn: Warn, knows_constraints: bool) -> list[int]:
    assert table.names
    roles = {k: table.role(k) for k in range(len(table.names))}
    for k in table.numeric:
        if roles[k] in (Role.FEASIBLE, Role.STATE) and len(set(table.labels(k))) > 3:  # a measure, not a yes or no
            roles[k] = Role.UNKNOWN
    candidates = [k for k in table.numeric if roles[k] != Role.INDEX and not _is_run(table, k)]
    # A declared objective counts even if it holds no numbers, so that it is refused and not lost.
    declared = [
        k for k, role in roles.items() if role == Role.OBJECTIVE and (k in candidates or _is_numbered(table, k))
    ]
    families = {objective_prefix(table.name(k)) for k in declared}
    if len(declared) >= 2 * len(families) > 2:
        raise InputError(_question(table, declared))
    is_declared = len(declared) >= 2 and len(families) == 1
    if is_declared:
        chosen = in_numbered_order(table, declared)
    else:
        chosen = [k for k in candidates if roles[k] in (Role.OBJECTIVE, Role.UNKNOWN)]
        if (
            table.has_unnamed_variables
            and len(candidates) > 2
            and (len(chosen) > 2 or Role.OBJECTIVE in roles.values())
        ):
            raise InputError(_question(table, candidates))
        suspects = [table.name(k) for k in candidates if roles[k] == Role.POSSIBLE_CONSTRAINT]
        if suspects and len(chosen) >= 2 and not knows_constraints:
            raise InputError(
                f"{join_names(suspects)} may be a constraint or an objective; say what meets it with --feasible, "
                "or name the objectives with --columns"
            )
    if len(chosen) < 2 <= len(candidates):
        if len(candidates) > 2 and len({roles[k] for k in candidates}) > 1:
            raise InputError(_question(table, candidates))
        chosen = candidates
    explained = [k for k, role in roles.items() if (is_declared and role in _EXPECTED) or _is_run(table, k)]
    if left_out := [table.name(k) for k in sorted(set(table.numeric) - {*chosen, *explained})]:
        warn(f"not taken as objectives: {join_names(left_out)}; --columns chooses others")
    if len(chosen) > 2 and (
        counts := [table.name(k) for k in chosen if _COUNT.fullmatch(normalize_name(table.name(k)))]
    ):
        raise InputError(f"{join_names(counts)} may only keep count; {_question(table, chosen)}")
    return chosen


def in_numbered_order(table: RawTable, columns: list[int]) -> list[int]:
    """Sort columns so that f1 comes before f2, and f2 before f10."""
    return sorted(columns, key=lambda k: objective_number(table.name(k)) or 0)


def _is_run(table: RawTable, k: int) -> bool:
    return table.name(k).lower() == "run"


def _is_numbered(table: RawTable, k: int) -> bool:
    return objective_number(table.name(k)) is not None


def _question(table: RawTable, candidates: list[int]) -> str:
    return f"which of {join_names([table.name(k) for k in candidates])} are the objectives? Name them with --columns"


def _check_text_column(table: RawTable, k: int, cells: Sequence[str], warn: Warn) -> None:
    """Warn or refuse if a column of text may have been meant as numbers."""
    if all(map(_is_cut_from_a_list, cells)):
        raise InputError(
            f"{table.where(0)}: {cells[0].strip()[:40]!r} is part of a list in brackets, with more beside the list; "
            "put each list on a line of its own, or remove the brackets"
        )
    if all(cell.strip().endswith((";", ",")) and is_number(cell.strip()[:-1]) for cell in cells) and k > 0:
        raise InputError(f"{table.where(0)}: {cells[0].strip()[:40]!r} ends in a second kind of delimiter; remove it")
    if all(is_number(cell.rpartition("=")[2]) and "=" in cell for cell in cells):
        warn(f"column {k + 1}, such as {cells[0].strip()[:40]!r}, is taken as labels")
    elif any(map(is_number, cells)):
        if table.role(k) == Role.UNKNOWN:
            warn(f"column {k + 1} holds more text than numbers, and is taken as labels")
    elif table.names and table.role(k) == Role.UNKNOWN and not "".join(cells).strip():
        warn(f"column {table.names[k]!r} is empty, or holds formulas without values, and is left out")


def _is_cut_from_a_list(cell: str) -> bool:
    opened, closed = sum(map(cell.count, "[({<")), sum(map(cell.count, "])}>"))
    return opened != closed and any(map(is_number, re.split(r"[\[\](){}<>]", cell)))


def rows_without_value(table: RawTable, chosen: list[int]) -> Bools:
    """Return for each row whether an objective is blank, NaN or a word."""
    missing = np.zeros(len(table.lines), bool)
    for k in chosen:
        cells = table.columns[k]
        if isinstance(cells, np.ndarray):
            missing |= np.isnan(cells)
        elif not isinstance(cells, ParsedColumn):
            missing |= list(map(has_no_value, cells))
    return missing


def rows_marked_as_failed(table: RawTable, chosen: list[int]) -> Bools:
    failed = np.zeros(len(table.lines), bool)
    for k, name in enumerate(table.names or ()):
        if k not in chosen and table.role(k) == Role.STATE:
            labels = table.labels(k)
            bad = {label for label in set(labels) if FAILED.fullmatch(label)}
            bad |= {"0"} if re.search("success|valid", name.lower()) else set()
            failed |= [label in bad for label in labels]
    return failed
