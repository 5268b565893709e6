"""Read numpy's files, and choose among the named arrays of any format. Nothing is ever unpickled."""

import io
import json
import math
import tokenize
import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from moea.core import InputError, match
from moea.io._decoding import MAX_BYTES
from moea.io._roles import Role, array_kind, role_of
from moea.io._table import RawTable, check_size, join_names

MAX_VALUES = MAX_BYTES // 8
MAX_RUNS = 1_000_000
Array = NDArray[Any]
_FEASIBILITY_ROLES = (Role.CONSTRAINT, Role.VIOLATION, Role.FEASIBLE)
_ROW_ROLES = (*_FEASIBILITY_ROLES, Role.POSSIBLE_CONSTRAINT, Role.RUN, Role.GROUP, Role.STATE, Role.TIME)


def load_npy(content: bytes) -> Array | None:
    """Return the array, or None if it holds Python objects. Its size is checked before memory is allocated."""
    file = io.BytesIO(content)
    try:
        is_first_version = np.lib.format.read_magic(file) == (1, 0)
        read_header = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if dtype.hasobject:
            return None
        if math.prod(max(length, 1) for length in shape) > MAX_VALUES:
            raise ValueError(f"its shape {shape} is over the limit of {MAX_VALUES:,} values")
        if math.prod(shape) * dtype.itemsize > len(content):
            raise ValueError(f"it is too short for its shape {shape}")
        return np.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, EOFError, SyntaxError, TypeError, tokenize.TokenError) as error:
        raise InputError(f"it is not a plain array of numbers: {error}") from None


def from_npy(content: bytes) -> RawTable:
    array = load_npy(content)
    if array is None:
        raise InputError("it is not a plain array of numbers: it holds Python objects, which are never unpickled")
    if array.dtype.names:
        return from_named({name: array[name] for name in array.dtype.names}, None)
    return _from_matrix(array)


def load_npz(archive: zipfile.ZipFile) -> dict[str, Array | None]:
    arrays, n_values = {}, 0
    for member in archive.infolist():
        with archive.open(member) as file:
            array = arrays[member.filename.removesuffix(".npy")] = load_npy(file.read(member.file_size))
        if (n_values := n_values + np.size(0 if array is None else array)) > MAX_VALUES:
            raise InputError(f"its arrays are over the limit of {MAX_VALUES:,} values")
    return arrays


def from_npz(archive: zipfile.ZipFile, wanted: str | None) -> RawTable:
    arrays = load_npz(archive)
    readable = {name: array for name, array in arrays.items() if array is not None}
    for name in arrays:
        if name not in readable and (name == wanted or not readable or (not wanted and array_kind(name) in ("f", "g"))):
            raise InputError(f"{name!r} holds Python objects, which are never unpickled; save an array of numbers")
    if {"F", "sizes", "evaluations"} <= readable.keys() and readable["sizes"].size > 1:
        raise InputError(
            "it is the whole record of a run, with its earlier fronts; the final one is in the .csv beside it"
        )
    return from_named(readable, wanted)


def last_word(path: str) -> str:
    """Return the last part of a dotted name, such as the F of result.F."""
    return path.rpartition(".")[2]


def choose_array(candidates: list[str], wanted: str | None) -> str:
    """Return the array that the user wants, or else the one named like objectives, or else the only one."""
    if wanted is not None:
        return wanted if wanted in candidates else match("table", wanted, candidates)
    named = [name for name in candidates if array_kind(last_word(name)) == "f"]
    possible = named or [name for name in candidates if not _has_other_role(last_word(name))]
    if len(possible) != 1:
        raise InputError(f"which of {join_names(possible or candidates)} holds the objectives? Name it with --table")
    return possible[0]


def _has_other_role(name: str) -> bool:
    return array_kind(name) is not None or role_of(name) in _ROW_ROLES


def affects_feasibility(name: str) -> bool:
    return array_kind(name) == "g" or role_of(name) in _FEASIBILITY_ROLES


def siblings(name: str, others: Mapping[str, Any]) -> dict[str, Any]:
    """Return the constraints and labels that are in the same structure as the objectives."""
    parent = name.rpartition(".")[0]
    beside = {
        last_word(key): value for key, value in others.items() if key != name and key.rpartition(".")[0] == parent
    }
    return {key: value for key, value in beside.items() if array_kind(key) in ("g", "h") or role_of(key) in _ROW_ROLES}


def from_named(arrays: Mapping[str, Array], wanted: str | None) -> RawTable:
    """Return one matrix with its constraints and labels or, if there is none, the vectors as columns."""
    matrices = [name for name, array in arrays.items() if array.ndim > 1 and array.size]
    vectors = {name: array for name, array in arrays.items() if array.ndim == 1 and array.size}
    numeric = [name for name in vectors if vectors[name].dtype.kind in "fiu" and not _has_other_role(name)]
    if wanted is None and all(_has_other_role(name) and array_kind(name) != "f" for name in matrices) and numeric[1:]:
        if len({len(vector) for vector in vectors.values()}) > 1:
            raise InputError(f"its vectors {join_names(list(vectors))} differ in length, so they are not columns")
        table = RawTable(names=[], columns=[], lines=np.arange(1, len(vectors[numeric[0]]) + 1), numeric=[], unit="row")
        for name in [*vectors, *matrices]:
            _add(table, last_word(name), arrays[name], (len(table.lines),))
        return table
    if not matrices:
        raise InputError(f"it holds no matrix with a row per point (found: {join_names(list(arrays)) or 'nothing'})")
    name = choose_array(matrices, wanted)
    table = _from_matrix(arrays[name])
    table.part = f"array {name!r}"
    table.names = [f"f{k + 1}" for k in range(len(table.columns))]
    table.generated_names = set(table.numeric)
    settings = {last_word(key): array for key, array in arrays.items() if array.size <= len(table.columns)}
    table.notes["json"] = json.dumps({key: array.ravel().tolist() for key, array in settings.items()}, default=str)
    for key, array in siblings(name, arrays).items():
        _add(table, key, array, arrays[name].shape[:-1])
    return table


def _from_matrix(array: Array) -> RawTable:
    if array.ndim not in (2, 3) or array.dtype.kind not in "fiu" or not array.size:
        raise InputError(
            f"it holds {array.dtype} of shape {array.shape}, not (points, objectives) or (runs, points, objectives)"
        )
    matrix = array.reshape(-1, array.shape[-1])
    check_size(*matrix.shape, limit=MAX_VALUES)
    if array.ndim == 3 and len(array) > MAX_RUNS:
        raise InputError(f"its {len(array):,} runs are over the limit of {MAX_RUNS:,}")
    every = list(range(matrix.shape[1]))
    return RawTable(
        names=None,
        columns=list(matrix.T),
        lines=np.arange(1, len(matrix) + 1),
        numeric=list(every),
        objectives=every,
        unit="row",
        run_starts=range(array.shape[-2], len(matrix), array.shape[-2]),
        divider="the first axis",
    )


def _add(table: RawTable, name: str, array: Array, rows: tuple[int, ...]) -> None:
    """Add the columns of an array that has an entry for each row."""
    if array.size == 1 and role_of(name) == Role.FEASIBLE:  # one value holds for all rows
        array = np.full(rows, array.item())
    if array.shape[: len(rows)] != rows or array.dtype.kind not in "fiubU" or not array.size:
        if affects_feasibility(name) and array.size > 1:
            raise InputError(f"{name!r} has shape {array.shape}, which does not fit the objectives' rows, {rows}")
        return
    matrix = array.reshape(len(table.lines), -1)
    check_size(len(matrix), len(table.columns) + matrix.shape[1], limit=MAX_VALUES)
    letter, is_numeric, is_wide = array_kind(name), array.dtype.kind in "fiu", matrix.shape[1] > 1
    for k, values in enumerate(matrix.T, start=1):
        numbered = f"{letter}{k}" if letter else f"{name}_{k}" if is_wide else name
        cells = values if is_numeric else list(map(str, values.tolist()))
        table.append(numbered, cells, is_numeric=is_numeric, is_generated=is_wide)
