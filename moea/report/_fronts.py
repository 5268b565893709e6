"""Plots of points in objective space. Each takes a frame with a `series` and columns f1, f2, ..."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from moea.core import Columns, Floats, RunError
from moea.report._blocks import Figure
from moea.report._escape import plotted
from moea.report._names import label_name, objective_labels, objective_name
from moea.report._theme import BLUE, GREY, VERMILION, Canvas, legend, panels, styles


def points(series: str, F: Floats, *, backdrop: bool = False) -> pd.DataFrame:
    """Return rows for `fronts`. A backdrop is drawn in grey behind every panel."""
    objectives = {f"f{k + 1}": values for k, values in enumerate(F.T)}
    return pd.DataFrame({"series": series, "backdrop": backdrop, **objectives})


def front_figure(title: str, F: Floats, columns: Columns, true_front: Floats | None = None) -> Figure:
    """Return a figure of one run's finite points, with the true front behind them if it is given."""
    parts = [points(title, F[np.isfinite(F).all(axis=1)])]
    if parts[0].empty:
        raise RunError("there is no finite point to plot")
    if true_front is not None:
        parts.append(points("true front", true_front, backdrop=True))
    labels = objective_labels(columns, F.shape[1])
    return Figure("front", title, pd.concat(parts), functools.partial(fronts, labels=labels))


def fronts(data: pd.DataFrame, *, columns: int = 2, labels: Sequence[str] = ()) -> Canvas:
    """Draw a panel per series on common axes: a scatter plot for 2 or 3 objectives, otherwise parallel coordinates."""
    from matplotlib.collections import LineCollection

    names = list(data.filter(regex=r"^f\d+$"))
    labels = list(map(plotted, labels or map(objective_name, names)))
    background, found = data[data.backdrop], data[~data.backdrop]
    style_of = styles(found.series.unique())
    options: dict[str, Any] = {"projection": "3d", "computed_zorder": False} if len(names) == 3 else {}
    canvas, axes = panels(len(style_of), columns, (3.9, 3.6 if options else 3.2), **options)
    low, high = data[names].min(), data[names].max()
    for ax, (series, style) in zip(axes, style_of.items(), strict=True):
        shown = found.loc[found.series == series, names]
        ax.set_title(plotted(label_name(series)))
        if len(names) in (2, 3):
            flat = {"depthshade": False} if options else {}
            ax.scatter(*background[names].T.to_numpy(), s=1.2 if options else 2, color="#c4c4c4", linewidths=0, **flat)
            collapsed = (shown.max() - shown.min() < 0.02 * (high - low)).all()  # and so easily overlooked
            ax.scatter(*shown.T.to_numpy(), s=70 if collapsed else 12 if options else 9, linewidths=0, **style, **flat)
            for axis, name, label in zip("xyz", names, labels, strict=False):
                margin = 0.04 * (high[name] - low[name]) or 0.5
                limits = (low[name] - margin, high[name] + margin)
                ax.set(**{f"{axis}label": label, f"{axis}lim": limits})
            if options:
                ax.view_init(25, 45)
                ax.set_box_aspect(None, zoom=0.85)
                ax.locator_params(nbins=4)
        else:
            for rows, colour in (
                (background[names][:: max(len(background) // 300, 1)], "#dddddd"),
                (shown, style["color"]),
            ):
                scaled = ((rows - low) / (high - low).replace(0, 1)).to_numpy()
                paths = [np.column_stack([np.arange(len(names)), row]) for row in scaled]
                ax.add_collection(LineCollection(paths, color=colour, linewidth=0.6, alpha=0.6))
            slant = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if max(map(len, labels)) > 4 else {}
            ax.set_xticks(range(len(names)), labels, **slant)
            ax.set(
                xlabel="objective",
                ylabel="value, scaled to its range",
                xlim=(-0.1, len(names) - 0.9),
                ylim=(-0.03, 1.03),
            )
    if len(background):
        legend(canvas, {background.series.iloc[0]: {"color": "#c4c4c4", "linewidth": 3}})
    return canvas


def labelled_fronts(data: pd.DataFrame) -> Canvas:
    """Plot points with their `label`, and join those of each front. The backdrop holds the unranked points."""
    canvas, (ax,) = panels(1)
    style_of = {name: style | {"markersize": 7} for name, style in styles(data.series[~data.backdrop].unique()).items()}
    style_of |= {name: {"color": GREY, "marker": "o", "linestyle": ""} for name in data.series[data.backdrop]}
    for name, rows in data.sort_values("f1").groupby("series"):
        ax.plot(rows.f1, rows.f2, **style_of[name])
    for row in data.itertuples():
        ax.annotate(row.label, (row.f1, row.f2), xytext=(6, 5), textcoords="offset points")
    ax.set(xlabel="f₁", ylabel="f₂")
    ax.margins(0.08)
    legend(canvas, style_of)
    return canvas


def trees(data: pd.DataFrame) -> Canvas:
    """Draw a tree per `panel`. Rows are edges from `a` at (x_a, y_a) to `b`, and `next_out` is the point to remove."""
    canvas, axes = panels(data.panel.nunique(), size=(3.1, 3.0))
    shortest, leaving = (
        {"color": VERMILION, "linewidth": 3},
        {"color": VERMILION, "marker": "X", "markersize": 10, "linestyle": ""},
    )
    for ax, (title, edges) in zip(axes, data.groupby("panel", sort=False), strict=True):
        places: dict[str, tuple[float, float]] = {}
        for edge in edges.itertuples():
            ax.plot([edge.x_a, edge.x_b], [edge.y_a, edge.y_b], **(shortest if edge.shortest else {"color": GREY}))
            places |= {edge.a: (edge.x_a, edge.y_a), edge.b: (edge.x_b, edge.y_b)}
        for name, place in places.items():
            ax.plot(*place, **(leaving if name == edges.next_out.iloc[0] else {"color": BLUE, "marker": "o"}))
            joined = [*edges.b[edges.a == name], *edges.a[edges.b == name]]
            offset = 12 * _open_direction(np.array([places[other] for other in joined]) - place)
            ax.annotate(name, place, xytext=offset, textcoords="offset points", ha="center", va="center")
        ax.update_datalim(np.vstack([data[["x_a", "y_a"]], data[["x_b", "y_b"]]]))
        ax.margins(0.12)
        ax.set(
            title=title, xlabel="(f₁ − f₂) / √2", ylabel="(f₁ + f₂ − 2f₃) / √6", aspect="equal", adjustable="datalim"
        )
    legend(canvas, {"shortest edge": shortest, "removed next": leaving})
    return canvas


def _open_direction(edges: Floats) -> Floats:
    """Return the direction that bisects the widest angle between a point's edges."""
    angles = np.sort(np.arctan2(edges[:, 1], edges[:, 0]))
    widths = np.diff(angles, append=angles[0] + 2 * np.pi)
    middle = (angles + widths / 2)[widths.argmax()]
    return np.array([np.cos(middle), np.sin(middle)])
