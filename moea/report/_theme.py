"""The common style of all figures. An algorithm has the same colour and marker wherever it appears."""

import contextlib
import itertools
import logging
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import matplotlib

from moea.report._escape import plotted
from moea.report._names import label_name, machine_name

# matplotlib's figures take a third of a second to import, and a study from Python often draws none.
if TYPE_CHECKING:
    import matplotlib.figure

    Canvas = matplotlib.figure.Figure
else:
    Canvas = Any

_FALLBACK_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "WenQuanYi Micro Hei", "Droid Sans Fallback"),  # Linux
    *("Microsoft YaHei", "Malgun Gothic"),  # Windows
    "Arial Unicode MS",  # macOS
    "STIXGeneral",  # matplotlib's own, for mathematical symbols
)
_THEME: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "savefig.dpi": 144,
    "pdf.fonttype": 42,
}
GREY = "#9a9a9a"
# Okabe and Ito's palette. The method that a paper proposes is vermilion. No two algorithms of one paper share a colour,
# and no two algorithms at all share both colour and marker.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK = _PALETTE = (
    *("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000"),
)
_STYLES = {
    "nsga2": (BLUE, "o"),
    "st-nsga2": (VERMILION, "^"),
    "c-nsga2": (PURPLE, "D"),
    "spea2": (GREEN, "s"),
    "hsnsga2": (VERMILION, "v"),
    "nnia": (ORANGE, "P"),
    "pesa2": (SKY, "X"),
    "moea-igd-ns": (PURPLE, "<"),
    "adc-nsga2": (BLACK, ">"),
    "adaptive-nsga2": (VERMILION, "D"),
    "staged-nsga2": (GREEN, "p"),
    "ramped-nsga2": (ORANGE, "h"),
    "nsga3": (GREEN, "D"),
    "moead": (ORANGE, "s"),
    "moead-tch": (ORANGE, "^"),
    "moead-pbi": (PURPLE, "o"),
    "rvea": (SKY, "v"),
    "sms-emoa": (BLACK, "P"),
    "fnsa": (BLUE, "s"),
    "fnsa-incremental": (SKY, "D"),
    "apns": (PURPLE, "P"),
    "nsto": (GREEN, "^"),
    "bnsa": (VERMILION, "o"),
}
_TRUNCATION_OF = {"crowding": "nsga2", "spanning-tree": "st-nsga2", "clustering": "c-nsga2"}
Style = dict[str, Any]


@contextlib.contextmanager
def themed() -> Iterator[None]:
    """Apply the common style. matplotlib draws each character with the first of the listed fonts that has it."""
    from matplotlib import font_manager

    installed = font_manager.get_font_names()  # an absent font would be looked up again for every label
    fallbacks = [name for name in _FALLBACK_FONTS if name in installed]
    fonts = ["DejaVu Sans", *matplotlib.rcParams["font.family"], *fallbacks]
    font_log = logging.getLogger("matplotlib.font_manager")
    level = font_log.level
    font_log.setLevel(logging.ERROR)  # or it reports every fallback that has no bold face
    try:
        with matplotlib.rc_context(_THEME | {"font.family": fonts}):
            yield
    finally:
        font_log.setLevel(level)


def new_canvas(width: float, height: float) -> Canvas:
    """Return an empty figure of that size in inches."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def styles(labels: Iterable[str]) -> dict[str, Style]:
    """Return a colour and a marker for each label. Labels that name no built-in algorithm get unused colours first."""
    known = {label: _STYLES.get(_TRUNCATION_OF.get(name := machine_name(label), name)) for label in labels}
    taken = {style[0] for style in known.values() if style}
    colours = sorted((*_PALETTE, "#332288", "#999933"), key=lambda colour: colour in taken)
    markers = "osD^v<>PXph"
    spare = itertools.cycle(
        style
        for shift in range(len(markers))
        for k, colour in enumerate(colours)
        if (style := (colour, markers[(k + shift) % len(markers)])) not in _STYLES.values()
    )
    return {label: dict(zip(("color", "marker"), style or next(spare), strict=True)) for label, style in known.items()}


def panels(
    count: int, columns: int = 3, size: tuple[float, float] = (3.1, 2.6), share: str = "", **options: Any
) -> tuple[Canvas, list[Any]]:
    """Return a new figure and its `count` axes in a grid. `share` names the axes, such as "xy", that all share."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    width, height = size if count > 2 else (size[0] * 1.25, size[1] * 1.2) if count == 2 else (5.6, 3.7)
    canvas = new_canvas(width * columns, height * rows + 0.4)
    first = canvas.add_subplot(rows, columns, 1, **options)
    options |= {f"share{axis}": first for axis in share}
    return canvas, [first, *(canvas.add_subplot(rows, columns, k + 1, **options) for k in range(1, count))]


def legend(canvas: Canvas, entries: Mapping[str, Style]) -> None:
    """Add a legend below the panels."""
    from matplotlib.lines import Line2D

    handles = [Line2D([], [], **style) for style in entries.values()]
    labels = [plotted(label_name(label)) for label in entries]
    entry_width = 0.6 + 0.075 * max(map(len, labels))
    columns = max(1, int(canvas.get_figwidth() / entry_width))
    columns = math.ceil(len(entries) / math.ceil(len(entries) / columns))
    canvas.legend(handles, labels, loc="outside lower center", ncols=columns)
