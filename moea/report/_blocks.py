"""The blocks that a report is made of. A plain string is a paragraph."""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import pandas as pd

from moea.core import match
from moea.report._latex import as_latex
from moea.report._tables import TableContent, as_html, as_text, number
from moea.report._theme import Canvas, themed
from moea.writing import write_file

_LONGEST_LEAD = 50


@dataclass(frozen=True)
class Link:
    """A relative link to a file, or to a folder's page if `target` ends in a slash."""

    text: str
    target: str

    def address(self, page: str) -> str:
        """Return the link's address, where `page` is the file name of a folder's page."""
        return self.target + page if self.target.endswith("/") else self.target


@dataclass(frozen=True)
class Heading:
    """A heading within a section."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """Text and links, joined without separators. An `aside` is in smaller print, and a `lead` opens it in bold."""

    parts: Sequence[str | Link]
    aside: bool = False
    lead: str = ""


@dataclass(frozen=True)
class Bullets:
    """A list with one paragraph in each item."""

    items: Sequence[Paragraph]


@dataclass(frozen=True)
class Picture:
    """A figure that another page has drawn. `file` is its relative path, and the rest is as in `Figure`."""

    file: str
    caption: str
    comparison: str


@dataclass(frozen=True)
class Gallery:
    """Pictures that stand side by side where the page is wide enough."""

    pictures: Sequence[Picture]


def split_lead(text: str) -> tuple[str, str]:
    """Return the few words with which a text opens, such as "Holds.", and the rest. A long opening is no lead."""
    lead, stop, rest = text.partition(". ")
    return (f"{lead}.", f" {rest}") if stop and len(lead) <= _LONGEST_LEAD else ("", text)


def with_lead(text: str) -> Paragraph:
    """Return the text as a paragraph whose first few words are bold."""
    lead, rest = split_lead(text)
    return Paragraph([rest], lead=lead)


class Table(TableContent):
    """A table of a report. It prints as aligned text, and a notebook displays it."""

    def to_latex(
        self, *, caption: str | None = None, label: str | None = None, labels: Mapping[str, str] | None = None
    ) -> str:
        r"""Return the table as a LaTeX float that fits the page and needs no package.

        Parameters
        ----------
        caption
            Plain text to use instead of the table's own caption.
        label
            The label for ``\ref``. The default is "tab:" followed by the table's name.
        labels
            LaTeX to use for some algorithms or problems, by their labels. It is not escaped.

        Returns
        -------
        str
            One ``table`` environment, or several if the table is longer than a page.
        """
        return as_latex(self, self.caption if caption is None else caption, label, labels)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return as_html(self)


def frame_table(name: str, caption: str, data: pd.DataFrame, *, prose: bool = False, folded: bool = False) -> Table:
    """Return a table that shows a data frame, with its floats rounded."""
    rows = [
        [number(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in data.itertuples(index=False)
    ]
    return Table(name, caption, list(data.columns), rows, data, prose=prose, folded=folded)


@dataclass(frozen=True)
class Figure:
    """A figure of a report. A notebook displays it.

    Attributes
    ----------
    name, caption
        The stem of the figure's files, and its caption as plain text.
    data
        The values that it shows, which a report saves beside the image.
    draw
        The function that makes a matplotlib figure from `data`.
    comparison
        If it redraws a figure of a paper, a line that says whether the two match.
    """

    name: str
    caption: str
    data: pd.DataFrame
    draw: Callable[[pd.DataFrame], Canvas]
    comparison: str = ""

    def save(self, path: str | Path) -> None:
        """Draw the figure and write it to a file.

        Parameters
        ----------
        path
            The file, whose suffix chooses the format: .png, .pdf or .svg.
        """
        suffix = match("plot format", Path(path).suffix[1:], ("png", "pdf", "svg"))
        write_file(Path(path), pictures(self, (suffix,))[suffix])

    def __repr__(self) -> str:
        return f"<figure {self.name}: {self.caption}>"

    def _repr_png_(self) -> bytes:
        return pictures(self, ("png",))["png"]


def pictures(figure: Figure, formats: tuple[str, ...], warning: str = "") -> dict[str, bytes]:
    """Draw the figure, with any `warning` above it, and return the content of its file in each format."""
    files = {}
    with themed():
        canvas = figure.draw(figure.data)
        if warning:
            canvas.suptitle(warning, color="#b00020", fontsize="small")
        # Saving would draw the figure a second time, only to lay it out.
        if engine := canvas.get_layout_engine():
            canvas.set_dpi(matplotlib.rcParams["savefig.dpi"])
            engine.execute(canvas)
            canvas.set_layout_engine(None)
        for suffix in formats:
            file = io.BytesIO()
            canvas.savefig(file, format=suffix, metadata={"CreationDate": None} if suffix == "pdf" else None)
            files[suffix] = file.getvalue()
    return files


Block = str | Paragraph | Bullets | Heading | Table | Figure | Gallery


@dataclass(frozen=True)
class Section:
    """A part of a page. Its files are written to `folder`, or beside the page if `folder` is ""."""

    folder: str
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Report:
    """A page with its tables and figures.

    Attributes
    ----------
    warning
        Text that is repeated on the page and on every table and figure.
    links
        The links above the title.
    offers_csv
        Whether the page links to the data of each table and figure.
    unlisted
        Tables whose files are written, but which the page does not show.
    formats
        The file formats of each figure. The page shows the PNG.
    """

    title: str
    sections: list[Section]
    warning: str = ""
    links: Sequence[Link] = ()
    offers_csv: bool = True
    unlisted: Sequence[Table] = ()
    formats: tuple[str, ...] = ("png", "pdf")
