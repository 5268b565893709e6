"""A table of text as someone laid it out, before anything is made of it."""

from dataclasses import dataclass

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


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
