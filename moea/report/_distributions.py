"""Box plots, strip plots and heat maps. Those that need seaborn import it themselves, since that is slow."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.colors import to_rgba_array

from moea.core import Floats, Ints
from moea.report._curves import by_panel, mark_as_empty, plain_log
from moea.report._escape import plotted
from moea.report._names import label_name, metric_name
from moea.report._theme import BLUE, GREY, VERMILION, Canvas, Style, legend, new_canvas, styles

_PUBLISHED: Style = {"color": "k", "marker": "D", "markerfacecolor": "none", "linestyle": "", "markersize": 6}
_VERDICTS = {"agrees": (BLUE, "o"), "inconclusive": (GREY, "s"), "differs": (VERMILION, "^")}
_SATURATION_RATIO = 8  # the ratio at which a heat map's colours end


def boxes(data: pd.DataFrame, *, value: str, columns: int = 3, statistic: str = "mean") -> Canvas:
    """Draw a box of `value` for each series, with each run as a dot and any `published` statistic as a diamond."""
    colours = {name: style["color"] for name, style in styles(data.series.unique()).items()}
    names = list(colours)
    canvas, groups = by_panel(data.reset_index(drop=True), columns, size=(2.9, 0.95 + 0.22 * len(names)))
    for place, (ax, panel) in enumerate(groups):
        scored = panel[np.isfinite(panel.value)]
        if len(scored):
            _draw_boxes(
                ax, scored.value.to_numpy(float), scored.series.map(names.index).to_numpy(), [*colours.values()]
            )
            _count_scored_runs(ax, panel, names)
        if "published" in panel:
            marked = panel.drop_duplicates("series")
            ax.plot(marked.published, marked.series.map(names.index), zorder=4, **_PUBLISHED)
        ax.set_yticks(range(len(names)), [plotted(label_name(name)) for name in names])
        ax.tick_params(labelleft=place % columns == 0)
        ax.set(xlabel=plotted(metric_name(value)), ylabel="", ylim=(len(names) - 0.5, -0.5))
        ax.xaxis.set_major_locator(ticker.MaxNLocator(3))
        shown = panel.filter(["value", "published"]).stack()
        if shown.isna().all():
            mark_as_empty(ax)
        elif shown.min() > 0 and shown.max() > 8 * shown.min():
            plain_log(ax, "x")
    if "published" in data:
        legend(canvas, {f"published {statistic}": _PUBLISHED})
    return canvas


def _draw_boxes(ax: Any, values: Floats, places: Ints, colours: list[str]) -> None:
    """Draw the boxes, whiskers and dots of a panel as two artists. One for each line would take most of the time."""
    from matplotlib.cbook import boxplot_stats
    from matplotlib.collections import LineCollection

    lines, line_colours = [], []
    for y in np.unique(places):
        (box,) = boxplot_stats(values[places == y])
        left, right = box["q1"], box["q3"]
        own = [[(left, y - 0.3), (right, y - 0.3), (right, y + 0.3), (left, y + 0.3), (left, y - 0.3)]]
        own += [[(box["med"], y - 0.3), (box["med"], y + 0.3)]]
        for edge, end in ((left, box["whislo"]), (right, box["whishi"])):
            own += [[(edge, y), (end, y)], [(end, y - 0.15), (end, y + 0.15)]]
        lines += own
        line_colours += [colours[y]] * len(own)
    ax.add_collection(LineCollection(lines, colors=line_colours, linewidths=1, zorder=2))
    ax.scatter(values, places, s=9, c=to_rgba_array(colours)[places], alpha=0.4, linewidths=0, zorder=3)
    ax.grid(False, axis="y")


def _count_scored_runs(ax: Any, panel: pd.DataFrame, names: list[str]) -> None:
    """Say where a box has only some of the runs, since a few feasible ones would otherwise look typical."""
    for name, values in panel.groupby("series").value:
        count = np.isfinite(values).sum()
        if len(values) > max(count, 1):
            text, place = f"{count} of {len(values)} runs", names.index(name) - 0.3
            ax.text(0.99, place, text, transform=ax.get_yaxis_transform(), ha="right", fontsize=6.5, color="#555555")


def published_against_measured(data: pd.DataFrame, *, margin: float, widest: float) -> Canvas:
    """Plot `measured` against `published` for each `panel`, and below that their ratio for each `row`, by `verdict`.

    A band marks the ratios within a factor of 1 + `margin`. Ratios beyond a factor of `widest` are clipped to it.
    """
    import seaborn

    # A log axis has no zero, so a measured zero is drawn at the smallest of the other values.
    least = min(data.published.min(), data.measured[data.measured > 0].min())
    ratios = (data.measured / data.published).clip(1 / widest, widest)
    data = data.assign(measured=data.measured.clip(lower=least), ratio=ratios)
    ends = (least / 3, 3 * max(data.published.max(), data.measured.max()))
    max_ratio = 1.5 * max(data.ratio.max(), 1 / data.ratio.min(), 2)
    rows = list(data.row.unique())
    strips_height = 0.3 + 0.34 * len(rows)
    canvas = new_canvas(7.4, 3.4 + strips_height)
    axes = canvas.subplots(2, data.panel.nunique(), sharey="row", squeeze=False, height_ratios=[2.2, strips_height])
    colours = {name: colour for name, (colour, _) in _VERDICTS.items()}
    markers = {name: marker for name, (_, marker) in _VERDICTS.items()}
    style = {"hue": "verdict", "palette": colours, "style": "verdict", "markers": markers, "legend": False}
    style |= {"s": 14, "alpha": 0.7, "linewidth": 0}
    for (above, below), (title, panel) in zip(axes.T, data.groupby("panel", sort=False), strict=True):
        above.plot(ends, ends, color="k", linewidth=0.6, zorder=0.9)
        seaborn.scatterplot(panel, x="published", y="measured", ax=above, **style)
        above.set(title=title, xscale="log", yscale="log", xlim=ends, ylim=ends)
        above.minorticks_off()
        scatter = panel.groupby("row").cumcount() * 0.618 % 1 - 0.5  # even, and the same on each drawing
        seaborn.scatterplot(panel, x="ratio", y=panel.row.map(rows.index) + 0.6 * scatter, ax=below, **style)
        below.axvspan(1 / (1 + margin), 1 + margin, color="#d9e8f2", zorder=0)
        below.set(
            xlabel="measured ÷ published", ylabel="", xlim=(1 / max_ratio, max_ratio), ylim=(len(rows) - 0.5, -0.5)
        )
        below.set_yticks(range(len(rows)), [plotted(textwrap.fill(row, 17)) for row in rows])
        below.grid(False, axis="y")
        below.set_xscale("log")
        below.xaxis.set_major_formatter("{x:g}")
        counts = panel.groupby("row").verdict.agg(lambda verdicts: f"{(verdicts == 'agrees').sum()}/{len(verdicts)}")
        beside = below.secondary_yaxis("right")
        beside.set_yticks(range(len(rows)), counts.reindex(rows, fill_value=""), color=BLUE)
        beside.tick_params(length=0)
        beside.spines[:].set_visible(False)
        below.annotate("agree", (1, 1), (3, 1), "axes fraction", "offset points", color=BLUE)
    legend(canvas, {name: {"color": colours[name], "marker": markers[name], "linestyle": ""} for name in _VERDICTS})
    return canvas


def ratio_map(data: pd.DataFrame) -> Canvas:
    """Draw a heat map of `ratio` for each `panel`, by `row` and by `series` within `group`. Bold marks `differs`."""
    rows = data.row.unique()
    columns = pd.MultiIndex.from_frame(data[["group", "series"]].drop_duplicates())
    n_panels = data.panel.nunique()
    shape = (1, n_panels) if len(columns) <= 4 else (n_panels, 1)
    width = 1.2 + 0.065 * max(map(len, rows)) + shape[1] * max(0.55 * len(columns), 1.7)
    canvas = new_canvas(max(width, 4.5), 0.3 + shape[0] * (1.25 + 0.21 * len(rows)))
    axes = canvas.subplots(*shape, squeeze=False).ravel()
    for place, (ax, (title, panel)) in enumerate(zip(axes, data.groupby("panel", sort=False), strict=True)):
        grid = panel.pivot(index="row", columns=["group", "series"])
        _grouped_heat_map(ax, *(grid[name].reindex(index=rows, columns=columns) for name in ("ratio", "differs")))
        ax.set_title(title, fontweight="bold")
        ax.tick_params(labelleft=shape[1] == 1 or place == 0)
    bar = canvas.colorbar(
        axes[0].collections[0], ax=axes, label="measured ÷ published", shrink=0.8, aspect=30, extend="both"
    )
    bar.set_ticks(range(-3, 4), labels=["1/8", "1/4", "1/2", "1", "2", "4", "8"])
    bar.outline.set_visible(False)
    return canvas


def factor_map(data: pd.DataFrame, label: str) -> Canvas:
    """Draw a heat map of `ratio`, which is at least 1, by `row` and `series`. The column `bold` marks bold cells."""
    grid = data.pivot(index="row", columns="series")
    ratios, bold = (grid[name].loc[data.row.unique(), data.series.unique()] for name in ("ratio", "bold"))
    canvas = new_canvas(7.5, 0.7 + 0.23 * len(ratios))
    ax = canvas.subplots()
    _annotated_heat_map(ax, ratios, bold, "Reds", lowest=1)
    ax.set_xticks(np.arange(ratios.shape[1]) + 0.5, [textwrap.fill(plotted(name), 11) for name in ratios.columns])
    bar = canvas.colorbar(ax.collections[0], ax=ax, label=label, shrink=0.6, aspect=30, extend="max")
    bar.set_ticks(range(4), labels=["1", "2", "4", "8"])
    bar.outline.set_visible(False)
    ax.xaxis.tick_top()
    return canvas


def _annotated_heat_map(ax: Any, ratios: pd.DataFrame, bold: pd.DataFrame, colours: str, lowest: float) -> None:
    """Write each ratio on a colour that follows its logarithm, and label the rows."""
    import seaborn

    values = ratios.to_numpy(float)
    seaborn.heatmap(
        np.log2(values.clip(lowest, _SATURATION_RATIO)),
        vmin=np.log2(lowest),
        vmax=np.log2(_SATURATION_RATIO),
        cmap=colours,
        annot=[list(map(_ratio_text, row)) for row in values],
        fmt="",
        annot_kws={"fontsize": 8},
        linewidths=0.5,
        cbar=False,
        xticklabels=False,
        yticklabels=False,
        ax=ax,
    )
    for text, is_bold in zip(ax.texts, bold.to_numpy()[~np.isnan(values)], strict=True):
        text.set_fontweight("bold" if is_bold else "normal")
    ax.set_yticks(np.arange(len(ratios)) + 0.5, map(plotted, ratios.index))
    ax.tick_params(length=0)
    ax.grid(False)


def _grouped_heat_map(ax: Any, ratios: pd.DataFrame, differs: pd.DataFrame) -> None:
    _annotated_heat_map(ax, ratios, differs, "RdBu_r", lowest=1 / _SATURATION_RATIO)
    groups, names = zip(*ratios.columns, strict=True)
    ax.set_xticks(np.arange(len(names)) + 0.5, map(plotted, names), rotation=40, ha="right", rotation_mode="anchor")
    starts = {group: groups.index(group) for group in groups}
    for start in filter(None, starts.values()):
        ax.axvline(start, color="white", linewidth=5)
    starts = {group: start for group, start in starts.items() if ratios[group].notna().any(axis=None)}
    above = ax.secondary_xaxis("top")
    above.set_xticks([start + groups.count(group) / 2 for group, start in starts.items()], starts)
    above.tick_params(length=0)
    above.spines[:].set_visible(False)


def _ratio_text(ratio: float) -> str:
    if ratio >= 10:
        return f"{ratio:,.0f}"
    return f"{ratio:.2f}" if ratio >= 0.01 else f"{ratio:.1g}"
