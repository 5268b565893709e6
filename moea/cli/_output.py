"""Results go to standard output, and everything else to standard error."""

import io
import sys
from collections.abc import Sequence

from rich.cells import cell_len


class Interrupted(Exception):
    """Raised after Ctrl-C, with a message that says what the command has saved."""


def tell(message: str) -> None:
    """Print a message to standard error."""
    print(f"moea: {message}", file=sys.stderr)


def show(text: str) -> None:
    """Write text to standard output, as UTF-8 whatever the locale so that no label is lost."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout.write(text)


def show_columns(rows: Sequence[Sequence[str]]) -> None:
    """Write rows to standard output in aligned columns."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        show("  ".join(padded).rstrip() + "\n")
