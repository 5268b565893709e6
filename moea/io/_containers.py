"""Read zip files, workbooks and MATLAB files."""

import io
import json
import os
import subprocess
import sys
import zipfile
import zlib
from typing import Any

from moea.core import InputError, match
from moea.io import _unpacker
from moea.io._arrays import MAX_VALUES, from_named, from_npz, last_word, load_npz
from moea.io._decoding import Warn, check_byte_count
from moea.io._layout import table_from_rows
from moea.io._numbers import decimal_mark, is_number
from moea.io._roles import array_kind
from moea.io._rows import TextRows, join_rows
from moea.io._table import MAX_CELLS, RawTable, ReadOptions, join_names

MAX_MEMBERS = 10_000
MAX_MEMORY = 2 * 2**30
_EXPORT = (
    "in MATLAB, save a plain matrix: F = Population.objs (PlatEMO) or table2array(T); save('front.mat', 'F', '-v7')"
)


def from_zip(content: bytes, options: ReadOptions, warn: Warn) -> RawTable:
    if content.count(b"PK\x01\x02") > MAX_MEMBERS:
        raise InputError(f"it is over the limit of {MAX_MEMBERS:,} members")
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        members, names = archive.infolist(), archive.namelist()
        check_byte_count(sum(member.file_size for member in members))
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise InputError("it is a zip file with an unusual compression; unpack it first")
        if all(name.endswith(".npy") for name in names):
            return from_npz(archive, options.table)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"it is a damaged or encrypted zip file ({error})") from None
    if not any(name.lower().startswith("xl/") or name == "content.xml" for name in names):
        raise InputError(f"it is a zip file of {join_names(names, 4)}, not a workbook or .npz; unpack it first")
    return from_workbook(content, options, warn)


def unpack_workbook(content: bytes) -> dict[str, dict[str, Any]]:
    """Return a workbook's sheets by name, each with its rows, where they begin, and whether it is hidden."""
    return json.loads(_unpack("workbook", content, MAX_CELLS))


def from_workbook(content: bytes, options: ReadOptions, warn: Warn) -> RawTable:
    """Return the sheet that the user names, or else the only visible one that has a table of numbers."""
    sheets = unpack_workbook(content)
    if options.table is not None:
        name = match("sheet", options.table, sheets)
    else:
        found = [name for name, sheet in sheets.items() if not sheet["hidden"] and _has_points(sheet["rows"])]
        if len(found) > 1:
            raise InputError(f"which of the sheets {join_names(found)} holds the objectives? Name it with --table")
        if not found:
            raise InputError(f"no visible sheet has a row of two numbers (sheets: {join_names(list(sheets))})")
        (name,) = found
    try:
        table = _from_sheet(sheets[name]["rows"], sheets[name]["first_row"], options, warn)
    except InputError as error:
        raise InputError(f"sheet {name!r}: {error}") from None
    table.part = f"sheet {name!r}"
    return table


def _has_points(rows: list[list[Any]]) -> bool:
    return any(sum(is_number(str(cell)) for cell in row if cell != "") >= 2 for row in rows)


def _from_sheet(rows: list[list[Any]], first_row: int, options: ReadOptions, warn: Warn) -> RawTable:
    # Only numbers that were typed as text can have a decimal comma. The others are then spelled to suit.
    typed = {
        cell: number
        for number, row in enumerate(rows, start=first_row)
        for cell in row
        if isinstance(cell, str) and "," in cell and is_number(cell)
    }
    decimal = options.decimal or decimal_mark([list(typed)], list(typed.values()), None)

    def spelled(cell: Any) -> str:
        return str(cell).removesuffix(".0").replace(".", decimal) if isinstance(cell, float) else str(cell)

    table = table_from_rows(TextRows(join_rows(map(spelled, row) for row in rows), ",", [first_row]), options, warn)
    table.unit, table.decimal = "row", decimal
    return table


def from_matlab(content: bytes, wanted: str | None) -> RawTable:
    if content.startswith(b"MATLAB 7.3"):
        raise InputError(f"it is a MATLAB 7.3 file, which is HDF5; {_EXPORT}")
    arrays, has_objects = {}, False
    for name, array in load_npz(zipfile.ZipFile(io.BytesIO(_unpack("matlab", content, MAX_VALUES)))).items():
        if array is None or (array.ndim == 0 and array.item() == _unpacker.OBJECT):
            has_objects = True
        elif array.size > 1:
            is_vector = array.size == max(array.shape) and not (array_kind(last_word(name)) == "f" and len(array) == 1)
            arrays[name] = array.ravel() if is_vector else array
    if has_objects and all(array.ndim < 2 for array in arrays.values()):
        raise InputError(f"it holds MATLAB objects, which only MATLAB can open; {_EXPORT}")
    table = from_named(arrays, wanted)
    if table.divider == "the first axis" and any(
        table.part == f"array {n!r}" and a.ndim > 2 for n, a in arrays.items()
    ):
        raise InputError(f"{table.part} has three dimensions, any of which may count the runs; save a matrix per run")
    return table


def _unpack(kind: str, content: bytes, max_values: int) -> bytes:
    """Run `_unpacker` on the content, in a process of its own."""
    command = [sys.executable, "-P", _unpacker.__file__, kind, str(max_values), str(MAX_MEMORY)]
    # Each of numpy's threads would count against the limit on memory.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    done = subprocess.run(command, input=content, capture_output=True, env=environment, check=False)
    what = "a workbook" if kind == "workbook" else "a MATLAB file"
    if done.returncode == _unpacker.REFUSED:
        raise InputError(f"it cannot be read as {what}: {done.stdout.decode()[:300]}")
    if done.returncode:
        advice = "; look for a stray cell far from the table" if kind == "workbook" else ""
        raise InputError(
            f"it is damaged, or as {what} is over the limit of {MAX_MEMORY // 2**30} GiB of memory{advice}"
        )
    check_byte_count(len(done.stdout))
    return done.stdout
