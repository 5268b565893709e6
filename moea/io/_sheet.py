"""A table of text as someone laid it out, before anything is made of it."""

from dataclasses import dataclass

from moea.core import InputError

_MOST = {"rows": 10_000, "cells": 200_000, "tables": 200}  # in one file
Cells = list[str | float]  # a float is what a workbook holds as a number


@dataclass(frozen=True)
class Sheet:
    """`rows` have their numbers in the file. The `title` is a sheet's name or a tabular's caption."""

    rows: list[tuple[int, Cells]]
    title: str = ""
    in_workbook: bool = False

    def place(self, row: int, column: int) -> str:
        """Of a cell, as its user would look for it. `column` counts from 0."""
        if not self.in_workbook:
            return f"line {row}, column {column + 1}"
        return f"sheet {self.title!r}, cell {_letters(column)}{row}"


def check_printed_size(n_rows: int, n_cells: int, n_tables: int) -> None:
    for (what, most), count in zip(_MOST.items(), (n_rows, n_cells, n_tables), strict=True):
        if count > most:
            raise InputError(f"its {count:,} {what} are over the limit of {most:,} for a file of printed tables")


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
