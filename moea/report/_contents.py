"""What a table and a figure hold, which is all that setting or drawing them needs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True)
class Grid:
    """`rows` are shown; `data`, where given, is the CSV behind them, at full precision."""

    name: str
    caption: str
    header: list[str]
    rows: list[list[str]]
    data: pd.DataFrame | None = None
    bold: set[tuple[int, int]] = field(default_factory=set)
    prose: bool = False  # its cells are sentences, and wrap
    folded: bool = False
    key_columns: int = 1  # the leading columns that name a row
    latex_names: Mapping[str, str] = field(default_factory=dict)  # the user's own LaTeX for a label
    offers_latex: bool = True  # whether the page links to it
    # The words with which a cell opens, which a page sets in bold; and the folder whose page they link to, if any.
    leads: Mapping[tuple[int, int], tuple[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Drawing:
    """`draw` sees nothing but `data`, which is saved beside the picture. `texts` are any others that it sets."""

    name: str
    caption: str
    data: pd.DataFrame
    draw: Callable[[pd.DataFrame], Canvas]
    texts: Sequence[str] = ()
