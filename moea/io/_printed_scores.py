"""Read scores as papers print them: `1.23e-3 (4.5e-4) +`, `0.12 ± 0.01`, `1.2 × 10^-3`."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from moea.core import InputError
from moea.io._numbers import decimal_mark, is_missing, normalize_number, parse

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMERAL = r"-?(?:\d(?:[\d.,]*\d)?|[.,]\d+)(?:e[+-]?\d+)?"
_SIGNS = r"[-+=≈~\u223c†‡*§•°↑↓▲▼^ ]"  # of significance
_MARKS = rf"(?:{_SIGNS}|\({_SIGNS}+\))*"
_SPREAD = rf"\( ?±? ?(?P<bracketed>{_NUMERAL}) ?\)|\[ ?(?P<squared>{_NUMERAL}) ?\]|(?:±|_ ?±?) ?(?P<after>{_NUMERAL})"
_RANK = r"(?:\[\d{1,2}\]|\(\d{1,2}\))"
_SCORE = re.compile(rf"(?:[†‡*+] ?)?(?P<value>{_NUMERAL})?{_MARKS}(?:(?:{_SPREAD}){_MARKS}(?:{_RANK}{_MARKS})?)?")
_SHARED_EXPONENT = re.compile(r"\( ?([\d.,]+) ?± ?([\d.,]+) ?\) ?(e[+-]?\d+)")
_NOT_A_NUMBER = re.compile(rf"nan{_MARKS}(?:_ ?nan{_MARKS})?")  # no run was feasible
_TALLY = re.compile(r"\d+ ?/ ?\d+ ?/ ?\d+")


class PrintedScore(NamedTuple):
    """A value and its spread. Either may be NaN, since a deviation can have a cell of its own."""

    value: float
    spread: float


def is_score(cell: str | float) -> bool:
    """Return whether a cell holds a value, a spread, or both."""
    return isinstance(cell, float) or bool(_numerals(cell))


def has_no_score(cell: str | float) -> bool:
    """Return whether a cell is blank, a dash, NaN, a sign of significance, or a tally of such signs."""
    if isinstance(cell, float):
        return False
    text = _plain(cell)
    return is_missing(text) or bool(
        _NOT_A_NUMBER.fullmatch(text) or re.fullmatch(_MARKS, text) or _TALLY.fullmatch(text)
    )


def decimal_mark_of(cells: Iterable[tuple[str, str | float]]) -> str:
    """Return the decimal mark of (place, cell) pairs. The first unambiguous number decides for all."""
    numerals = [(place, each) for place, cell in cells if isinstance(cell, str) for each in _numerals(cell).values()]
    try:
        return decimal_mark([[numeral for _, numeral in numerals]], range(len(numerals)), None)
    except InputError:
        place, numeral = next(each for each in numerals if "," in each[1])
        raise InputError(
            f'{place}: {numeral!r} may have a decimal mark or a thousands separator; set decimal = "." or ","'
        ) from None


def read_score(cell: str | float, place: str, decimal: str, *, has_ranks: bool = False) -> PrintedScore:
    """Read the value and the spread in a cell of a printed table.

    Parameters
    ----------
    cell : str or float
        The cell.
    place : str
        Where it is, for error messages.
    decimal : {".", ","}
        The table's decimal mark.
    has_ranks : bool
        Whether a small whole number in brackets after the value is known to be no deviation.
    """
    if isinstance(cell, float):
        return PrintedScore(cell, math.nan)
    numerals = _numerals(cell)
    if not numerals:
        raise InputError(f"{place}: {cell.strip()[:60]!r} is no score, such as 1.23e-3 (4.5e-4) or 0.12 ± 0.01")
    value = numerals.pop("value", None)
    spread = next(iter(numerals.values()), None)
    is_small_and_whole = spread and "after" not in numerals and re.fullmatch(r"[1-9]\d?", spread)
    if value and is_small_and_whole and decimal in value and not has_ranks:
        raise InputError(
            f"{place}: in {cell.strip()!r}, {spread} may be a deviation, a rank, or the last digits of a deviation; "
            'write it after ±, or leave all such out with spread = "none"'
        )
    score = PrintedScore(*(_number(numeral, place, decimal) for numeral in (value, spread)))
    if math.isinf(score.value) or math.isinf(score.spread):
        raise InputError(f"{place}: {cell.strip()[:60]!r} is too large a number")
    return score


def _number(numeral: str | None, place: str, decimal: str) -> float:
    return math.nan if numeral is None else float(parse([numeral], lambda _: place, decimal, "")[0][0])


def _numerals(cell: str) -> dict[str, str]:
    found = _SCORE.fullmatch(_plain(cell))
    return {role: numeral for role, numeral in found.groupdict().items() if numeral} if found else {}


def _plain(cell: str) -> str:
    """Return a cell with one spelling of dashes, spaces, powers of ten and ±."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: f"^{raised[0].translate(_RAISED)}", cell)
    text = " ".join(unicodedata.normalize("NFKC", normalize_number(text)).lower().split())
    text = re.sub(r"[\u2010-\u2015]", "-", text).replace("\u200b", "")
    text = re.sub(r"(?<=\S) ?\[ ?\d+(?:[.,]\d+)? ?% ?\]", "", text)  # the share of feasible runs
    text = re.sub(r"\( ?nan ?\)|± ?nan", "", text)  # the deviation of fewer than two feasible runs
    text = re.sub(r"\+ ?/? ?-(?= ?[\d.,])", "±", text)
    text = re.sub(r"(?<=[\d)]) ?(?:e|[×x*·] ?10 ?(?:\^|(?=-))) ?([+-]?) ?(?=\d)", r"e\1", text)
    return _SHARED_EXPONENT.sub(r"\1\3 ± \2\3", text)
