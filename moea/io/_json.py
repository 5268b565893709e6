"""Read JSON and JSON Lines: lists of points, records, and what pandas writes."""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from moea.core import InputError
from moea.io._arrays import affects_feasibility, choose_array, last_word, siblings
from moea.io._numbers import is_number
from moea.io._roles import array_kind
from moea.io._table import MAX_CELLS, RawTable, check_size

MAX_DEPTH = 20
_TOO_DEEP = f"it is nested over the limit of {MAX_DEPTH} levels"
_SURELY_JSON = re.compile(r"""[\s\[]*+\{\s*+["'}]""")
_START = re.compile(r"(?:\s++|(?:#|//).*+)*+(?=[\[{])")  # comments may come first
_SPACE = re.compile(r"\s*")


def from_json(text: str, wanted: str | None) -> RawTable | None:
    """Return the table, or None if the text is not JSON."""
    if not (start := _START.match(text)):
        return None
    text = "\n" * start[0].count("\n") + text[start.end() :]
    if sum(map(text.count, ",:[{")) > MAX_CELLS:
        raise InputError(f"it is over the limit of {MAX_CELLS:,} values, keys and lists")
    try:
        documents = _documents(text, several=bool(_SURELY_JSON.match(text)))
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError as error:
        if _SURELY_JSON.match(text):
            raise InputError(f"it is not valid JSON: {error}") from None
        return None
    content = documents if len(documents) > 1 else documents[0]
    table = _from_object(content, wanted) if isinstance(content, dict) else _from_list(content, {})
    table.notes["json"] = text
    return table


def _documents(text: str, several: bool) -> list[Any]:
    if not several:
        return [json.loads(text)]
    decoder, documents, place = json.JSONDecoder(), [], 0
    while (space := _SPACE.match(text, place)) and space.end() < len(text):
        document, place = decoder.raw_decode(text, space.end())
        documents.append(document)
    return documents


def _from_object(content: dict[str, Any], wanted: str | None) -> RawTable:
    if isinstance(names := content.get("columns"), list) and isinstance(content.get("data"), list):  # pandas' "split"
        table = _from_list(content["data"], {})
        if len(names) == len(table.columns):
            table.names, table.objectives, table.generated_names = list(map(str, names)), None, set()
        return table
    members = dict(_members(content, "", 0))
    lists = [name for name, value in members.items() if _is_nested(value) and name != "schema.fields"]
    if wanted is not None or any(array_kind(last_word(name)) in ("f", None) for name in lists):
        name = choose_array(lists, wanted)
        table = _from_list(members[name], _beside(name, members))
        table.part = f"key {name!r}"
        return table
    if content and all(isinstance(value, dict) for value in content.values()):
        by_column = all(key.isdecimal() for key in next(iter(content.values())))  # pandas' default
        if not by_column:
            return _from_list([{"name": name, **record} for name, record in content.items()], {})
        index = list(dict.fromkeys(key for column in content.values() for key in column))
        check_size(len(index), len(content))
        return _from_columns({name: [column.get(key) for key in index] for name, column in content.items()})
    if any(array_kind(name) == "f" for name in content):
        return _from_list([content], {})
    columns = {name: value for name, value in content.items() if isinstance(value, list) and value}
    if len({len(column) for column in columns.values()}) != 1:
        raise InputError("it holds neither a list of points nor columns of one length")
    return _from_columns(columns)


def _beside(name: str, members: dict[str, Any]) -> dict[str, list[Any]]:
    """Return the constraints and labels that go with a list of points. A single true or false holds for all."""
    n_rows = len(members[name])
    found = {
        key: value if isinstance(value, list) else [value] * n_rows for key, value in siblings(name, members).items()
    }
    for key, values in found.items():
        if affects_feasibility(key) and len(values) not in (0, n_rows):
            raise InputError(f"{key!r} has {len(values)} entries, which does not fit the objectives' rows, {n_rows}")
    return found


def _members(content: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    for key, value in content.items():
        if isinstance(value, dict):
            yield from _members(value, f"{prefix}{key}.", depth + 1)
        elif isinstance(value, list | bool):
            yield prefix + key, value


def _is_nested(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, list | dict) for item in value[:100])


def _from_list(items: list[Any], beside: dict[str, list[Any]]) -> RawTable:
    """Return the table of a list of points or records, or of such a list per run. `beside` are nested alike."""
    if all(isinstance(item, dict) for item in items) and (runs := _runs_in_records(items)):
        return runs
    starts: list[int] = []
    if items and all(isinstance(item, list) for item in items) and any(map(_is_nested, items[:100])):
        starts = list(itertools.accumulate(map(len, items[:-1])))
        beside = {key: _joined(value) for key, value in beside.items() if len(value) == len(items)}
        items = _joined(items)
    if not _is_nested(items) or _is_nested(items[0]):
        raise InputError("it holds no list of points, each a list of numbers or a record")
    if any(isinstance(item, dict) for item in items):
        table = _from_columns({"": items})
    else:
        table = _from_columns({"f": items} | {key: value for key, value in beside.items() if len(value) == len(items)})
        if not beside:
            table.names = None
        table.objectives = [k for k in table.objectives or () if k in table.numeric or not any(table.labels(k))]
    table.run_starts, table.divider = starts, "the outer list"
    return table


def _joined(lists: list[Any]) -> list[Any]:
    return [item for inner in lists for item in (inner if isinstance(inner, list) else [inner])]


def _runs_in_records(records: list[dict[str, Any]]) -> RawTable | None:
    """Return the table if each record holds a whole run, such as {"seed": 1, "F": [[0, 1], [1, 0]]}."""
    nested = [key for key, value in records[0].items() if _is_nested(value)] if records else []
    if not nested or any(array_kind(key) == "f" and key not in nested for key in records[0]):
        return None
    key = choose_array(nested, None)
    runs: list[Any] = [record[key] if isinstance(record.get(key), list) else [] for record in records]
    beside = {
        name: [
            value if isinstance(value := record.get(name), list) else [value] * len(run)
            for record, run in zip(records, runs, strict=True)
        ]
        for name in siblings(key, records[0])
    }
    return _from_list(runs, beside)


def _from_columns(columns: dict[str, list[Any]]) -> RawTable:
    n_rows = len(next(iter(columns.values())))
    table = RawTable(names=[], columns=[], lines=np.arange(1, n_rows + 1), numeric=[], unit="row", decimal=".")
    for name, values in columns.items():
        _add(table, name, values, 0)
    if not table.numeric:
        raise InputError("it holds no rows of numbers")
    return table


def _add(table: RawTable, name: str, values: list[Any], depth: int) -> None:
    """Add a column, or one for each item of the lists or records that it holds."""
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    kinds, letter, first = set(map(type, values)), array_kind(name), len(table.columns)
    if dict in kinds:
        keys = dict.fromkeys(key for value in values if isinstance(value, dict) for key in value)
        check_size(len(values), first + len(keys))
        prefix = {"f": "", "x": "params_", "g": "constraint_"}.get(letter or "", f"{name}_" if name else "")
        for key in keys:
            inner = [value.get(key) if isinstance(value, dict) else None for value in values]
            is_whole = not letter and array_kind(key) and _is_nested(inner)
            _add(table, key if is_whole else prefix + key, inner, depth + 1)
    elif list in kinds:
        width = max(len(value) for value in values if isinstance(value, list))
        check_size(len(values), first + width)
        for k in range(width):
            inner = [value[k] if isinstance(value, list) and k < len(value) else None for value in values]
            _add(table, f"{letter}{k + 1}" if letter else f"{name}_{k + 1}", inner, depth + 1)
        table.generated_names.update(range(first, len(table.columns)) if width > 1 else ())
    else:
        check_size(len(values), first + 1)
        cells = ["" if value is None else str(value) for value in values]
        is_numeric = bool(kinds & {int, float}) or (str in kinds and all(is_number(cell) for cell in cells if cell))
        table.append(name, cells, is_numeric=is_numeric)
        return
    if letter == "f" and table.objectives is None and len(table.columns) > first + 1:
        table.objectives = list(range(first, len(table.columns)))
