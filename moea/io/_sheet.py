"""The cells of a printed table, before their meaning is known."""

from dataclasses import dataclass

from moea.core import InputError

_LIMITS = {"rows": 10_000, "cells": 200_000, "tables": 200}  # in one file
SheetRow = list[str | float]  # a float is what a workbook holds as a number


@dataclass(frozen=True)
class Sheet:
    """A table whose `rows` each come with their line in the file. The `title` is a sheet's name or a caption.

    `ruled` holds the places in `rows` of those that have a rule across the table above them.
    """

    rows: list[tuple[int, SheetRow]]
    title: str = ""
    in_workbook: bool = False
    ruled: frozenset[int] = frozenset()

    def place(self, row: int, column: int) -> str:
        """Return the place of a cell as its user would look for it. `column` counts from 0."""
        if not self.in_workbook:
            return f"line {row}, column {column + 1}"
        return f"sheet {self.title!r}, cell {_letters(column)}{row}"


def check_printed_size(n_rows: int, n_cells: int, n_tables: int) -> None:
    for (what, most), count in zip(_LIMITS.items(), (n_rows, n_cells, n_tables), strict=True):
        if count > most:
            raise InputError(f"its {count:,} {what} are over the limit of {most:,} for a file of printed tables")


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
