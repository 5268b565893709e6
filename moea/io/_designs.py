"""Read known designs to start a run from."""

import functools
from pathlib import Path

import numpy as np

from moea.core import Columns, Floats, InputError, Problem
from moea.io._decoding import Warn
from moea.io._reader import read_result_file
from moea.io._result_file import ResultFile
from moea.writing import escape_formula, variable_values


def read_designs(path: Path, problem: Problem, warn: Warn) -> Floats:
    """Read the decision variables from a front, a log, or a file that holds nothing else.

    Parameters
    ----------
    path : Path
        The file.
    problem : Problem
        The problem, whose variables are looked up by their own names or as x1, x2, ...
    warn : callable
        Receives each warning as a string.

    Returns
    -------
    ndarray of shape (n_designs, n_var)
    """
    n_var, columns = problem.n_var, problem.as_columns()
    read_columns = functools.partial(read_result_file, path, encoding=None, decimal=None, runs=(), feasible="all")
    peek = read_columns(columns=["1"], warn=lambda message: None, skip_failed=True, keep_infinite=True)
    header = [name.lower() for name in peek.names]
    own = [escape_formula(name).strip() for name in columns.of_variables(n_var)]
    for names in (own, Columns().of_variables(n_var)):
        if {name.lower() for name in names} <= set(header) and f"x{n_var + 1}" not in header:
            if columns.options and names is own:
                return _with_choices(path, [header.index(name.lower()) for name in own], peek, columns)
            return read_columns(columns=names, warn=warn).F
    needed = ", ".join(own) if columns.variables else f"x1 to x{n_var}"
    if columns.options and peek.has_header:
        raise InputError(f"{path} needs the columns {needed}")
    if len(header) != n_var or (peek.has_header and "f1" in header):
        raise InputError(f"{path} needs the columns {needed}, or {n_var} columns of variables and no others")
    return read_columns(columns=[str(k + 1) for k in range(n_var)], warn=warn).F


def _with_choices(path: Path, places: list[int], file: ResultFile, columns: Columns) -> Floats:
    """Return designs whose choices are given as the options themselves, not as their numbers."""
    rows = zip(*(map(str, file.columns[place]) for place in places), strict=True)
    try:
        return np.array(variable_values(rows, columns))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
