"""Reading known designs, to start a run from."""

import functools
from pathlib import Path

from moea.core import Columns, Floats, InputError, Problem
from moea.io._decoding import Warn
from moea.io._reader import read
from moea.writing import spreadsheet


def read_designs(path: Path, problem: Problem, warn: Warn) -> Floats:
    """The columns of the variables, as a front or a log has them; or a file of nothing but the variables."""
    n_var = problem.n_var
    read_columns = functools.partial(read, path, encoding=None, decimal=None, runs=(), feasible="all")
    peek = read_columns(columns=["1"], warn=lambda message: None, skip_failed=True, keep_infinite=True)
    header = [name.lower() for name in peek.names]
    own = problem.as_columns().of_variables(n_var)
    for variables in (own, Columns().of_variables(n_var)):
        names = [spreadsheet(name).strip() for name in variables]
        if {name.lower() for name in names} <= set(header) and f"x{n_var + 1}" not in header:
            return read_columns(columns=names, warn=warn).F
    needed = ", ".join(own) if problem.as_columns().variables else f"x1 to x{n_var}"
    if problem.as_shown().options and peek.has_header:
        raise InputError(f"{path} needs the columns {needed}, in which a choice is its option's number from 0")
    if len(header) != n_var or (peek.has_header and "f1" in header):
        raise InputError(f"{path} needs the columns {needed}, or {n_var} columns of variables and no others")
    return read_columns(columns=[str(k + 1) for k in range(n_var)], warn=warn).F
