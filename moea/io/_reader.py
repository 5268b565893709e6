"""Read a result file in any format, dropping and guessing nothing without saying so."""

import functools
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from moea.core import Bools, Floats, InputError
from moea.io._annotation import annotate
from moea.io._decoding import Warn, read_bytes, read_standard_input
from moea.io._directions import stated_directions
from moea.io._feasibility import feasibility
from moea.io._formats import parse_table
from moea.io._numbers import decimal_mark, has_commas, parse
from moea.io._objectives import (
    in_numbered_order,
    mark_possible_constraints,
    objective_columns,
    places,
    rows_marked_as_failed,
    rows_without_value,
)
from moea.io._result_file import ResultFile
from moea.io._roles import Role
from moea.io._runs import divide_into_runs, refuse_pairs_of_rows
from moea.io._table import Column, RawTable, ReadOptions, join_names


def read_fronts(
    path: str | os.PathLike[str],
    *,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    table: str | None = None,
    runs: Sequence[str] | None = None,
    feasible: str | None = None,
    skip_failed: bool = False,
    quiet: bool = False,
) -> list[Floats]:
    """Read the feasible objective vectors of each run in a result file.

    The values keep their signs. A warning says if the file calls some objectives maximised, and names whatever is
    left out.

    Parameters
    ----------
    path : str or path-like
        A text, JSON, workbook, .npy, .npz or .mat file. "-" is standard input.
    columns : sequence of str, optional
        The objectives, by name or by number from 1.
    encoding : str, optional
        The encoding of a text file, if it is detected wrongly.
    decimal : {".", ","}, optional
        The decimal mark, if the file leaves it open.
    header : bool, optional
        Whether a first row of numbers, such as pandas' 0,1, is a header.
    table : str, optional
        The sheet, array or JSON key to read, if several could hold the objectives.
    runs : sequence of str, optional
        The columns whose values tell runs apart. "none" takes all rows as one run, and "snapshot" takes each
        snapshot as a run.
    feasible : {"nonpositive", "nonnegative", "all"}, optional
        The values that meet a constraint. "all" keeps every row.
    skip_failed : bool
        Whether to leave out rows that lack a finite objective, or whose state says that they failed.
    quiet : bool
        If true, standard error is not told which columns were taken and how the runs were divided.

    Returns
    -------
    list of ndarray
        An array of shape (n_points, n_obj) for each run, with the rows in the file's order.

    Raises
    ------
    InputError
        If the file is broken or ambiguous. The message gives the place and the cause. Where it names a flag, such as
        --skip-failed, use the parameter of that name.
    """
    file = read_result_file(
        Path(path),
        columns=columns,
        encoding=encoding,
        decimal=decimal,
        warn=functools.partial(warnings.warn, stacklevel=2),
        header=header,
        table=table,
        runs=runs,
        feasible=feasible,
        skip_failed=skip_failed,
    )
    if said := file.doubt or (file.maximised and f"it says that these are maximised: {join_names(file.maximised)}"):
        warnings.warn(f"{file.source}: {said}; the values are returned as they stand", stacklevel=2)
    if not quiet:
        print(f"moea: {file.summary}", file=sys.stderr)
    return [file.F.take(rows, axis=0) for rows in file.runs.values()]


def read_result_file(path: Path, *, warn: Warn, **keywords: Any) -> ResultFile:
    """Read a result file with all its columns, and with what it says about directions and feasibility.

    Parameters
    ----------
    path : Path
        The file, or ``-`` for standard input.
    warn : callable
        Receives each warning as a string.
    **keywords
        The fields of `ReadOptions`, which are the keywords of `read_fronts` and two more.
    """
    options = ReadOptions(**keywords)
    is_piped = str(path) == "-"
    source = "standard input" if is_piped else str(path)

    def remark(message: str) -> None:
        warn(f"{source}: {message}")

    try:
        found = parse_table(read_standard_input() if is_piped else read_bytes(path), options, remark)
        source += f", {found.part}" if found.part else ""
        return _interpret(found, source, options, remark)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _interpret(table: RawTable, source: str, options: ReadOptions, warn: Warn) -> ResultFile:
    annotate(table, options, warn)
    mark_possible_constraints(table)
    names, chosen = _names_and_objectives(table, options, warn)
    directions, doubt = stated_directions(table, names, chosen)
    F, columns, decimal = _objective_values(table, names, chosen, options, warn)
    if len(chosen) > max(len(F), 10) and table.names is None and not options.columns:
        raise InputError(
            f"it would have {len(F)} points of {len(chosen)} objectives; if each point is a column, transpose it, "
            "and otherwise name the objectives with --columns"
        )

    def constraint(k: int) -> Floats:
        cells = table.columns[k]
        has_own_mark = not isinstance(cells, np.ndarray) and not table.decimal and has_commas(cells)
        mark = (options.decimal or ",") if has_own_mark and table.delimiter != "," else decimal
        return _numbers(table, k, names[k], mark, "; --feasible all ignores the constraints")[0]

    judged = feasibility(table, chosen, options.feasible, constraint, warn)
    division = divide_into_runs(table, names, chosen, options.runs, warn)
    if not (options.columns or division.columns or table.names):
        refuse_pairs_of_rows(F, division)
    is_feasible = judged.violation == 0
    summary = f"{source}: objectives {join_names([names[k] for k in chosen], 40)}; {division.how}"
    if judged.how:
        summary += f"; {is_feasible.sum():,} of {len(F):,} rows feasible {judged.how}"
    kept = [k for k in range(len(names)) if k in chosen or not table.is_empty(k)]
    return ResultFile(
        source=source,
        where=table.where,
        names=[names[k] for k in kept],
        columns=[columns[k] for k in kept],
        chosen=[kept.index(k) for k in chosen],
        F=F,
        directions=directions,
        doubt=doubt,
        runs={label: rows[is_feasible[rows]] for label, rows in division.rows.items()},
        all_rows=division.rows,
        violation=judged.violation,
        has_stated_bounds=judged.has_stated_bounds,
        dividing=[kept.index(k) for k in division.columns],
        has_header=table.names is not None,
        is_named=table.names is not None and not table.generated_names.issuperset(chosen),
        has_chosen_columns=bool(options.columns),
        summary=summary,
    )


def _names_and_objectives(table: RawTable, options: ReadOptions, warn: Warn) -> tuple[list[str], list[int]]:
    names = [table.name(k) for k in range(len(table.columns))]
    if table.names is None:
        for number, k in enumerate(table.objectives or table.numeric, start=1):
            names[k] = f"f{number}"
    lowered = ["" if k in table.generated_names else name.lower() for k, name in enumerate(table.names or ())]
    if options.columns:
        return names, places(options.columns, names)
    if options.like and all(lowered.count(name.lower()) == 1 for name in options.like):
        chosen = in_numbered_order(table, sorted(lowered.index(name.lower()) for name in options.like))
        if unused := [name for k, name in enumerate(names) if k not in chosen and table.role(k) == Role.OBJECTIVE]:
            warn(f"it has more objectives than what it is compared with; left out: {join_names(unused)}")
        return names, chosen
    if not (chosen := objective_columns(table, warn, knows_constraints=bool(options.feasible))):
        raise InputError("it holds no rows of numbers")
    return names, chosen


def _objective_values(
    table: RawTable, names: list[str], chosen: list[int], options: ReadOptions, warn: Warn
) -> tuple[Floats, list[Column], str]:
    """Return F, all columns with the objectives respelled, and the decimal mark. Skipped rows leave the table."""
    lines, failed = table.lines, rows_marked_as_failed(table, chosen)

    def which() -> str:
        return f"{failed.sum():,} of {len(lines):,} rows, the first at {table.unit} {lines[int(failed.argmax())]}"

    if options.skip_failed:
        failed |= rows_without_value(table, chosen)
        _drop(table, failed)
    texts = [cells for k in chosen if not isinstance(cells := table.columns[k], np.ndarray)]
    decimal = table.decimal or options.decimal or decimal_mark(texts, table.lines, table.delimiter)
    parsed = {k: _numbers(table, k, names[k], decimal, "; --skip-failed skips such rows") for k in chosen}
    F = np.column_stack([values for values, _ in parsed.values()])
    infinite = np.asarray(np.isinf(F).any(axis=1))
    if options.skip_failed and not options.keep_infinite and infinite.any():
        failed[np.flatnonzero(~failed)[infinite]] = True
        _drop(table, infinite)
        F, parsed = F[~infinite], {k: _numbers(table, k, names[k], decimal, "") for k in chosen}
    if failed.any() and options.skip_failed:
        warn(f"skipped as failed: {which()}")
    elif failed.any() and options.feasible != "all":
        raise InputError(f"{which()}, are marked as failed; --skip-failed skips them, and --feasible all keeps them")
    return F, [parsed[k][1] if k in parsed else cells for k, cells in enumerate(table.columns)], decimal


def _drop(table: RawTable, rows: Bools) -> None:
    if rows.all():
        raise InputError("every row has failed, or lacks an objective")
    if rows.any():
        table.keep(np.flatnonzero(~rows))


def _numbers(table: RawTable, k: int, name: str, decimal: str, if_missing: str) -> tuple[Floats, Column]:
    """Return a column's values, and its cells with a decimal point. `if_missing` ends the message about a blank."""
    cells = table.columns[k]
    if not isinstance(cells, np.ndarray):
        return parse(cells, lambda row: f"{table.where(row)}, column {name!r}", decimal, if_missing)
    if np.isnan(cells).any():
        raise InputError(f"{table.where(int(np.isnan(cells).argmax()))}, column {name!r}: it is NaN{if_missing}")
    return cells.astype(float), cells
