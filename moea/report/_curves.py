"""Line and point plots. Each takes a tidy data frame, whose `panel` column gives one panel per value."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from numpy.typing import ArrayLike

from moea.report._escape import plotted
from moea.report._names import as_written, label_name
from moea.report._theme import BLUE, GREY, VERMILION, Canvas, Style, legend, panels, styles

_GUIDES = ("--", ":", "-.")
_LINE_STYLES = ("-", "--", ":")
_HOLLOW: Style = {"linestyle": "", "markerfacecolor": "none", "markersize": 8}
_PUBLISHED = {"published": {"color": "#555555", "marker": "o"} | _HOLLOW}


def band(panel: str, series: str, x: ArrayLike, runs: ArrayLike) -> pd.DataFrame:
    """Return rows for `lines` with the mean and the 10th and 90th percentiles of a (run, x) array.

    NaN is left out.
    """
    values = pd.DataFrame(np.asarray(runs, float))
    (low, high), mean = values.quantile([0.1, 0.9]).to_numpy(), values.mean().to_numpy()
    return pd.DataFrame({"panel": panel, "series": series, "x": x, "y": mean, "low": low, "high": high})


def curve(panel: str, series: str, x: ArrayLike, y: ArrayLike) -> pd.DataFrame:
    """Return rows for `lines` with one curve."""
    return pd.DataFrame({"panel": panel, "series": series, "x": x, "y": y})


def published_points(panel: str, series: str, x: ArrayLike, published: ArrayLike) -> pd.DataFrame:
    """Return rows for `lines` with the values that a paper prints for a series."""
    return pd.DataFrame({"panel": panel, "series": series, "x": x, "published": published})


def by_panel(data: pd.DataFrame, columns: int, **options: Any) -> tuple[Canvas, list[tuple[Any, pd.DataFrame]]]:
    """Return a new figure, and the axes and rows of each of the data's panels."""
    groups = list(data.groupby("panel", sort=False))
    canvas, axes = panels(len(groups), columns, **options)
    for ax, (title, _) in zip(axes, groups, strict=True):
        ax.set_title(plotted(label_name(str(title))))
    return canvas, [(ax, group) for ax, (_, group) in zip(axes, groups, strict=True)]


def mark_as_empty(ax: Any) -> None:
    """Say why a panel is empty, in place of axes that mean nothing."""
    ax.text(0.5, 0.5, "no run has a score", color="#555555", ha="center", va="center", transform=ax.transAxes)
    ax.tick_params(bottom=False, labelbottom=False, left=False)
    ax.grid(False)


def plain_log(ax: Any, axis: str) -> None:
    """Make the "x" or "y" axis logarithmic, with a few readable ticks even over a narrow range."""
    getattr(ax, f"set_{axis}scale")("log")
    low, high = getattr(ax, f"get_{axis}lim")()
    ticks, decades = getattr(ax, f"{axis}axis"), 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high))
    ticks.set_minor_locator(ticker.NullLocator())
    for steps in ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 4, 6)):
        places = [place for place in np.outer(decades, steps).ravel() if low <= place <= high]
        if len(places) >= 3:
            break
    if steps == (1,) and (len(places) > 4 or high > 1e5 or low < 1e-4):
        return
    places = places[:: 1 + (len(places) > 4)]
    ticks.set_major_locator(ticker.FixedLocator(places) if len(places) >= 3 else ticker.MaxNLocator(3, min_n_ticks=2))
    ticks.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value:g}"))


def lines(
    data: pd.DataFrame, *, x: str, y: str, log: str = "", share: str = "", columns: int = 3, guides: Iterable[str] = ()
) -> Canvas:
    """Plot `y` against `x` for each `series`, shaded from `low` to `high`, with `published` values as hollow marks.

    `log` and `share` name axes, such as "xy". The series named in `guides` are drawn as grey reference lines.
    """
    dashes = dict(zip(guides, _GUIDES, strict=False))
    style_of: dict[str, Style] = styles(name for name in data.series.unique() if name not in dashes)
    colours = [style["color"] for style in style_of.values()]
    for k, style in enumerate(style_of.values()):  # algorithms of different papers can share a colour
        style["linestyle"] = _LINE_STYLES[colours[:k].count(colours[k]) % len(_LINE_STYLES)]
    style_of |= {name: {"color": "#555555", "linestyle": dash, "linewidth": 1} for name, dash in dashes.items()}
    canvas, groups = by_panel(data, columns, share=share)
    for place, (ax, panel) in enumerate(groups):
        for k, (name, rows) in enumerate(panel.groupby("series", sort=False)):
            if "published" in rows:
                ax.plot(rows.x, rows.published, **style_of[name] | _HOLLOW)
                rows = rows[rows.published.isna()]
            every = max(len(rows) // 8, 1)
            ax.plot(rows.x, rows.y, markevery=(k * every // 5 % every, every), **style_of[name])
            if "low" in rows and rows.low.notna().any():
                shade = {"color": style_of[name]["color"], "alpha": 0.18, "linewidth": 0}
                ax.fill_between(rows.x, rows.low, rows.high, **shade)
        ax.set(xlabel=plotted(x), ylabel="" if place % columns else plotted(y))
        ax.xaxis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        if panel.filter(["y", "published"]).isna().all(axis=None):
            mark_as_empty(ax)
            ax.tick_params(labelleft=False)
    for ax, panel in groups:  # only now are the shared limits known
        for axis in log:
            if (data if axis in share else panel)[axis].min() > 0:
                plain_log(ax, axis)
    legend(canvas, style_of | (_PUBLISHED if "published" in data else {}))
    return canvas


def samples(data: pd.DataFrame, *, y: str) -> Canvas:
    """Plot heavy-tailed values `y` in the order `x`, on an axis that is logarithmic beyond ± `limit`."""
    canvas, (ax,) = panels(1)
    limit, guide = data.limit.iloc[0], {"color": "#555555", "linestyle": "--", "linewidth": 1}
    ax.plot(data.x, data.y, "o", color=VERMILION, markersize=3.5)
    for level in (-limit, limit):
        ax.axhline(level, **guide)
    ax.set_yscale("symlog", linthresh=limit)
    ax.yaxis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value:g}"))
    ax.set(xlabel="sample", ylabel=f"{y} (logarithmic beyond ±{limit})")
    legend(canvas, {f"±{limit}": guide})
    return canvas


def crosses(data: pd.DataFrame, *, x: str, y: str, columns: int = 4) -> Canvas:
    """Plot each series at the median of its runs' `x` and `y`, with bars between the quartiles, on log axes.

    Its `published` value of `y` is a hollow mark above or below.
    """
    style_of = styles(data.series.unique())
    canvas, groups = by_panel(data, columns, size=(2.5, 2.1))
    for ax, panel in groups:
        for name, rows in panel.groupby("series", sort=False):
            (x1, y1), (x2, y2), (x3, y3) = np.percentile(rows[["x", "y"]], [25, 50, 75], axis=0)
            ax.errorbar(x2, y2, [[y2 - y1], [y3 - y2]], [[x2 - x1], [x3 - x2]], markersize=6, **style_of[name])
            ax.plot(x2, rows.published.iloc[0], **style_of[name] | _HOLLOW)
        ax.set(xlabel=x, ylabel=y)
        for axis in "xy":
            plain_log(ax, axis)
    legend(canvas, {name: style | {"linestyle": ""} for name, style in style_of.items()} | _PUBLISHED)
    return canvas


def dots(data: pd.DataFrame, *, x: str) -> Canvas:
    """Plot each series' mean `value` and `published` value for each `row`, on a log axis that the panels share."""
    style_of, rows = styles(data.series.unique()), list(data.row.unique())
    canvas, groups = by_panel(data, 2, size=(3.0, 0.6 + 0.1 * len(rows) * len(style_of)), share="xy")
    offsets = dict(zip(style_of, np.linspace(-0.5, 0.5, len(style_of) + 2)[1:-1], strict=True))
    for ax, panel in groups:
        for name, own in panel.groupby("series", sort=False):
            means = own.groupby("row")[["value", "published"]].mean()
            places = means.index.map(rows.index) + offsets[name]
            ax.hlines(places, means.value, means.published.fillna(means.value), style_of[name]["color"], linewidth=0.5)
            ax.plot(means.published, places, **style_of[name] | _HOLLOW)
            ax.plot(means.value, places, linestyle="", **style_of[name])
        ax.set_yticks(range(len(rows)), map(plotted, rows))
        ax.set(xlabel=x, ylim=(len(rows) - 0.5, -0.5))
        ax.label_outer()
    plain_log(groups[0][0], "x")
    legend(canvas, {name: style | {"linestyle": ""} for name, style in style_of.items()} | _PUBLISHED)
    return canvas


def critical_difference(data: pd.DataFrame) -> Canvas:
    """Draw Demšar's diagram of `mean_rank` by `series`. A bar joins those within the `critical_difference`."""
    style_of, ordered = styles(data.series), data.sort_values("mean_rank", kind="stable")
    ranks, difference, k = ordered.mean_rank.to_numpy(), data.critical_difference.iloc[0], len(data)
    last_within = np.searchsorted(ranks, ranks + difference, side="right") - 1
    cliques = [(i, j) for i, j in enumerate(last_within) if j > i and (i == 0 or j > last_within[i - 1])]
    canvas, (ax,) = panels(1)
    canvas.set_size_inches(6.5, 1.5 + 0.24 * k + 0.1 * len(cliques))
    for level, (i, j) in enumerate(cliques):
        ax.plot([ranks[i] - 0.02, ranks[j] + 0.02], [0.4 * (level + 1)] * 2, color="k", linewidth=3, zorder=3)
    depths = 0.4 * len(cliques) + 1 + np.arange(k)
    for name, rank, depth in zip(ordered.series, ranks, depths, strict=True):
        ax.plot([rank, rank, 0.7], [0, depth, depth], markevery=[0], clip_on=False, **style_of[name])
    names = (plotted(label_name(name)) for name in ordered.series)
    ax.set_yticks(depths, [f"{name} ({rank:.2f})" for name, rank in zip(names, ranks, strict=True)])
    ax.set(xlim=(0.7, k + 0.3), ylim=(depths[-1] + 0.5, 0), xticks=range(1, k + 1, 1 + k // 13))
    ax.set_title(f"mean rank (1 is best); critical difference {difference:.2f}")
    ax.tick_params(top=True, labeltop=True, bottom=False, labelbottom=False, left=False)
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.spines["top"].set(visible=True, color=GREY)
    ax.grid(False)
    return canvas


def quality_and_time(data: pd.DataFrame) -> Canvas:
    """Plot each algorithm's `mean_rank` against its `seconds`. Points are numbered, since names would overlap."""
    canvas, (ax,) = panels(1)
    canvas.set_size_inches(7.5, max(4.4, 0.7 + 0.17 * len(data)))  # the key has a line for each
    ms = 1000 * data.seconds
    non_dominated = ms == ms.cummin()  # the rows are in order of rank
    ax.plot(ms[non_dominated], data.mean_rank[non_dominated], color=BLUE, zorder=1)
    key = []
    for place, row in enumerate(data.itertuples(), start=1):
        ax.plot(ms[row.Index], row.mean_rank, "o", markersize=11, color="white", markeredgecolor=BLUE, alpha=0.85)
        ax.annotate(str(place), (ms[row.Index], row.mean_rank), ha="center", va="center_baseline", fontsize=6.5)
        key.append(f"{place}  {as_written(row.algorithm)}")
    ax.text(1.03, 1, "\n".join(key), transform=ax.transAxes, va="top", fontsize=8, linespacing=1.45)
    ax.set(xlabel="CPU time of a run (ms)", ylabel="mean rank (lower is better)")
    plain_log(ax, "x")
    return canvas
