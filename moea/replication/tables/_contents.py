"""The cells of a file of printed tables, each with all that the file says about it."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path

from moea.core import InputError
from moea.io import read_sheets
from moea.replication.tables._captions import KIND, is_written_by_jmetal
from moea.replication.tables._headings import INDICATOR, N_OBJ, SIZES, STATISTIC, Vocabulary, folded
from moea.replication.tables._layout import TableCell, cells_of


def read_cells(
    path: Path, sheet: str, words: Vocabulary, warn: Callable[[str], None], conventions: str | None
) -> tuple[list[TableCell], str | None]:
    """Return the cells of every table, and the library whose names they use: jMetal's, or else `conventions`."""
    sheets = read_sheets(path, sheet or None, warn)
    cells = [found for each in sheets for found in cells_of(each, words)]
    has_jmetals_names = any(folded(found.tags.get(INDICATOR, "")) in ("ep", "nhv") for found in cells)
    is_jmetals = has_jmetals_names or any(is_written_by_jmetal(each.title) for each in sheets)
    return cells, "jmetal" if is_jmetals else conventions


def ambiguous_names(library: str | None, listed: Collection[str]) -> dict[str, str]:
    """Return what SP and Spread stand for, as far as the library or else the indicators that are `listed` tell."""
    if library == "jmetal":
        return {"sp": "delta", "spread": "delta"}
    if library == "platemo":  # its Spread is the generalised one, which moea lacks
        return {"sp": "spacing"}
    names = {"sp": "delta", "spread": "delta"} if "delta" in listed else {}
    return names | ({"sp": "spacing"} if "spacing" in listed else {})


def with_one_statistic(cells: list[TableCell], stated: str) -> Iterator[tuple[TableCell, bool]]:
    """Yield each cell, and whether its table is of the kind that is judged.

    That is the `stated` statistic, or else the means, or else the medians. A stated statistic that no caption has
    overrides the captions.
    """
    kinds = {found.tags.get(KIND) for found in cells}
    wanted = stated or ("median" if "median" in kinds and "mean" not in kinds else "mean")
    for found in cells:
        kind = found.tags.get(KIND)
        has_its_own = found.tags.get(STATISTIC) == wanted
        is_overridden = kind in ("mean", "median") and wanted not in kinds
        is_judged = kind in (None, wanted) or has_its_own or is_overridden
        if is_judged and STATISTIC not in found.tags and (stated or kind == "median"):
            found = replace(found, tags=found.tags | {STATISTIC: wanted})
        yield found, is_judged


def sizes_of(found: TableCell) -> dict[str, int]:
    """Return the sizes that a cell's row gives, with its number of objectives."""
    given = {kind: found.tags[kind] for kind in (N_OBJ, *SIZES) if kind in found.tags}
    for kind, text in given.items():
        if not (text.isdecimal() and int(text)):
            raise InputError(f"{found.place}: its row has {text!r} for {kind}, which is no whole number above 0")
    return {kind: int(text) for kind, text in given.items()}
