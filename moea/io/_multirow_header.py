"""Read headers of several rows: pandas' levels of names, and names above units or directions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from moea.core import Ints
from moea.io._decoding import Warn
from moea.io._numbers import is_missing, is_number, is_quantity
from moea.io._roles import FAILED, Role, array_kind, role_of
from moea.io._table import ReadOptions

_BASE = (
    r"(?:[kMGTcmµμn]?(?:m|g|s|N|J|Wh?|Pa|Hz|V|A|B|[lL]|t|mol|bar|rad)|h|min|sec|d|yr|K|°[CF]?|deg|dB|rpm|ppm|%|px"
    r"|ft|in|lbs?|[kp]si|[kM]?(?:EUR|USD|GBP|CHF|CNY|JPY|[$€£¥])|seconds|minutes|hours|days|years|元)(?:\^?-?\d|[²³])?"
)
_UNIT = re.compile(rf"(?:1/)?{_BASE}(?:[/*·. ]?{_BASE}){{0,3}}|\[.*\]|\(.*\)")
_NO_UNIT = ("", "-", "–", "—", "1", "n/a", "N/A", "none", "None")
_DIRECTION = re.compile(r"(min|max)(imi[sz]e)?", re.IGNORECASE)
_OTHER_ROLES = {Role.VARIABLE, Role.CONSTRAINT, Role.VIOLATION, Role.FEASIBLE}
_GROUPS = {"f": "objective", "x": "variable", "g": "constraint", "h": "eq"}
_Head = list[tuple[int, list[str]]]  # rows of one width with their indices, the last of them all numbers


@dataclass(frozen=True)
class Header:
    """The names of the columns, the index of the first row below them, and any directions stated among them."""

    names: list[str] | None
    end: int
    directions: dict[str, str] = field(default_factory=dict)
    is_comment: bool = False


def multirow_header(rows: _Head, lines: Ints, numeric: list[int], options: ReadOptions, warn: Warn) -> Header | None:
    """Return the header if it has several rows, and None otherwise."""
    for top, (_, cells) in enumerate(rows[:-1]):
        is_title = ": " in cells[0]
        if not (is_title or any(is_quantity(cells[k]) for k in numeric)):
            for find in _levels, _above_units:
                if header := find(rows[top:], lines, numeric, options, warn):
                    return header
    return None


def _is_word(cell: str) -> bool:
    return not (is_quantity(cell) or is_missing(cell) or FAILED.fullmatch(cell))


def _levels(rows: _Head, lines: Ints, numeric: list[int], options: ReadOptions, warn: Warn) -> Header | None:
    """Read names that span several columns, repeated or in merged cells, and are told apart by the row below."""
    levels = [rows[0][1]]
    for _, cells in rows[1:]:
        above = _unmerged(levels[-1], cells)
        paths = list(zip(*levels[:-1], above, strict=True))
        groups: dict[tuple[str, ...], list[str]] = {}
        for path, cell in zip(paths, cells, strict=True):
            groups.setdefault(path, []).append(cell)
        shared = [below for path, below in groups.items() if below[1:] and any(path) and any(below)]
        if not shared or not all(_are_labels(below, is_top=len(groups) <= 2) for below in shared):
            break
        if all(is_number(cells[k]) for k in numeric) and not (options.header or any(map(array_kind, cells))):
            break
        levels[-1:] = [above, cells]
    n_levels, below = len(levels), rows[len(levels) :]
    while levels[1:] and not _is_needed(levels, numeric):
        del levels[0]
    if not levels[1:]:
        return None
    names, last = [_joined(path) for path in zip(*levels, strict=True)], rows[n_levels - 1][0]
    for row, cells in below[:-1]:
        n_index = next((k for k, cell in enumerate(cells) if not cell), len(cells))
        if n_index and all(map(_is_word, cells[:n_index])) and not any(cells[n_index:]):  # pandas' index names
            if numeric[0] >= n_index:
                warn(f"line {lines[row]} is taken as part of the header")
            names[:n_index] = cells[:n_index]
        elif not are_units([cells[k] for k in numeric]):
            break
        last = row
    return Header(names, last + 1)


def _unmerged(above: list[str], below: list[str]) -> list[str]:
    filled = list(above)
    for k in range(1, len(filled)):
        filled[k] = filled[k] or (filled[k - 1] if below[k] and below[k - 1] else "")
    return filled


def _are_labels(cells: list[str], is_top: bool) -> bool:
    counts = set(cells) in ({str(k + start) for k in range(len(cells))} for start in (0, 1))
    return counts or all(_is_word(cell) or (is_top and not cell) for cell in cells)


def _is_needed(levels: list[list[str]], numeric: list[int]) -> bool:
    """Return whether the top level is more than a title: it gives roles, or the rest does not name every column."""
    top = levels[0]
    lower = [_joined(path) for path in zip(*levels[1:], strict=True)]
    names = [lower[k] for k in numeric if top[k] and (k or lower[k])]
    is_incomplete = len(set(names)) < len(names) or not all(name and not is_number(name) for name in names)
    return is_incomplete or (len(set(top) - {""}) > 1 and any(map(array_kind, top)))


def _joined(path: Sequence[str]) -> str:
    name = "_".join(filter(None, path))
    if (letter := array_kind(path[0])) and all(path[:2]) and path[1:] and role_of(name) == Role.UNKNOWN:
        return "_".join(filter(None, [_GROUPS[letter], *path[1:]]))
    return name


def are_units(cells: list[str]) -> bool:
    units = [cell for cell in cells if cell not in _NO_UNIT]
    return bool(units) and all(len(cell) < 40 and _UNIT.fullmatch(cell) and not is_quantity(cell) for cell in units)


def _above_units(rows: _Head, lines: Ints, numeric: list[int], options: ReadOptions, warn: Warn) -> Header | None:
    """Read a row of names above a row of units or of directions."""
    (top, names), (second, cells) = rows[:2]
    upper, lower = ([row[k] for k in numeric if k or names[k]] for row in (names, cells))
    chosen = {name for name in map(str, options.columns or ()) if _is_word(name)}
    if not rows[2:] or not all(upper) or len(set(upper)) < len(upper) or chosen & set(cells) - set(names):
        return None
    said = {names[k]: cells[k] for k in numeric if cells[k] not in _NO_UNIT}
    if said and all(map(_DIRECTION.fullmatch, said.values())) and not are_units(lower):
        # A bare max may as well be a statistic, so it is left as a word that has to be asked about.
        directions = {name: "unclear" if word.lower() == "max" else word for name, word in said.items()}
        return Header(names, second + 1, directions)
    roles = set(map(role_of, upper))
    if not are_units(lower):
        if any(map(FAILED.fullmatch, lower)) and Role.OBJECTIVE in roles and not any(map(_is_word, lower)):
            return Header(names, top + 1)
        # Unknown words are a header under a title, unless that would lose what the upper row says.
        is_lost = chosen or roles & _OTHER_ROLES or roles > {Role.OBJECTIVE}
        are_words = said and all(_is_word(cell) and role_of(cell) == Role.UNKNOWN for cell in said.values())
        if not (set(lower) == {"-"} or (are_words and (is_lost or "-" in lower))):
            return None
        warn(f"line {lines[top]} is taken as the header, and line {lines[second]} as its units")
    third, cells = rows[2]
    return Header(names, (third if are_units([cells[k] for k in numeric]) else second) + 1)
