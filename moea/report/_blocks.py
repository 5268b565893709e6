"""What a report is made of. A plain string is a paragraph."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from moea.core import match
from moea.report._contents import Drawing, Grid
from moea.report._latex import as_latex
from moea.report._pictures import pictures
from moea.report._tables import as_html, as_text, number
from moea.writing import write_file


@dataclass(frozen=True)
class Link:
    """To a file, or to the page of a folder if `target` ends in a slash. It is relative to this page."""

    text: str
    target: str

    def address(self, page: str) -> str:
        return self.target + page if self.target.endswith("/") else self.target


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    """Text and links, joined as they are. An `aside` is in smaller print, and a `lead` opens it in bold."""

    parts: Sequence[str | Link]
    aside: bool = False
    lead: str = ""


class Table(Grid):
    """A grid that can show itself."""

    def to_latex(
        self, *, caption: str | None = None, label: str | None = None, labels: Mapping[str, str] | None = None
    ) -> str:
        """A float that fits the page and needs no package.

        caption: plain text in place of the table's own.
        label: for \\ref; by default "tab:" and the table's name.
        labels: LaTeX for some algorithms or problems, by their labels. It is used as it stands.
        """
        return as_latex(self, self.caption if caption is None else caption, label, labels)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)


def frame_table(name: str, caption: str, data: pd.DataFrame, *, prose: bool = False, folded: bool = False) -> Table:
    rows = [
        [number(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in data.itertuples(index=False)
    ]
    return Table(name, caption, list(data.columns), rows, data, prose=prose, folded=folded)


class Figure(Drawing):
    """A drawing that can show itself."""

    def save(self, path: str | Path) -> None:
        """Write the picture as PNG, PDF or SVG, by the ending of `path`."""
        kind = match("plot format", Path(path).suffix[1:], ("png", "pdf", "svg"))
        write_file(Path(path), pictures(self, (kind,))[kind])

    def __repr__(self) -> str:
        return f"<figure {self.name}: {self.caption}>"

    def _repr_png_(self) -> bytes:
        return pictures(self, ("png",))["png"]


Block = str | Paragraph | Heading | Table | Figure


@dataclass(frozen=True)
class Section:
    """Its files go in `folder`, or beside the page if that is empty."""

    folder: str
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Report:
    """A page.

    Attributes:
        warning: is repeated on the page, and on every table and figure.
        links: stand above the title.
        offers_csv: whether the page links to the data of each table and figure.
        unlisted: tables that have their files, and no place on the page.
        formats: of each figure. The page shows the PNG.
    """

    title: str
    sections: list[Section]
    warning: str = ""
    links: Sequence[Link] = ()
    offers_csv: bool = True
    unlisted: Sequence[Table] = ()
    formats: tuple[str, ...] = ("png", "pdf")
