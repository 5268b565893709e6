"""Draw the README's picture: a panel from one figure of each source paper, from the data that the report has."""

import argparse
from pathlib import Path
from typing import Any

import pandas as pd

from moea.report import BLUE, GREEN, VERMILION, Figure, panels


def _rows(report: Path, paper: str, figure: str) -> pd.DataFrame:
    return pd.read_csv(report / paper / f"{figure}.csv").assign(paper=paper)


def _curves(ax: Any, rows: pd.DataFrame, series: dict[str, tuple[str, str]]) -> None:
    for name, (label, colour) in series.items():
        curve = rows[rows.series == name].dropna(subset="y")
        ax.plot(curve.x, curve.y, color=colour, label=label, linewidth=2)


def _sorts(ax: Any, rows: pd.DataFrame) -> None:
    series = {
        "fnsa": ("NSGA-II's sort", BLUE),
        "nsto": ("Jensen's sort", GREEN),
        "bnsa": ("the paper's sort", VERMILION),
    }
    _curves(ax, rows[rows.panel == "zdt1"], series)
    ax.set(
        title="A fast bi-objective sort\nits Fig. 5: the cost of a sort on ZDT1",
        xlabel="points to sort",
        ylabel="comparisons",
        yscale="log",
    )
    ax.set_ylim(bottom=60)
    ax.legend(loc="lower right", fontsize=8)


def _spheres(ax: Any, rows: pd.DataFrame) -> None:
    """Each front is seen along the diagonal of the three objectives."""
    for shift, (name, label, colour) in enumerate(
        [("nsga2", "NSGA-II", BLUE), ("st-nsga2", "with the tree", VERMILION)]
    ):
        front = rows[rows.series == name]
        x, y = (front.f2 - front.f1) / 2**0.5, (2 * front.f3 - front.f1 - front.f2) / 6**0.5
        ax.scatter(x + 1.7 * shift, y, s=7, color=colour, linewidths=0)
        ax.text(1.7 * shift, -0.75, label, color=colour, ha="center")
    ax.set(
        title="Diversity by a spanning tree\nits Fig. 3: fronts on DTLZ2, with three objectives",
        xlim=(-0.9, 2.6),
        ylim=(-0.8, 0.88),
        aspect="equal",
    )
    ax.set_axis_off()


def _fronts(ax: Any, rows: pd.DataFrame) -> None:
    series = {
        "true front": ("optimal front", "#c4c4c4", 4),
        "nsga2": ("NSGA-II", BLUE, 7),
        "hsnsga2": ("the paper's method", VERMILION, 7),
    }
    for name, (label, colour, size) in series.items():
        front = rows[rows.series == name]
        ax.scatter(front.f1, front.f2, s=size, color=colour, linewidths=0, label=label)
    ax.set(title="Lévy steps and three parents\nits Fig. 3: fronts on ZDT3", xlabel="f₁", ylabel="f₂")
    ax.legend(loc="lower left", fontsize=8, markerscale=1.5)


def _counts(ax: Any, rows: pd.DataFrame) -> None:
    series = {"nsga2": ("NSGA-II", BLUE), "adaptive-nsga2†": ("our reconstruction", VERMILION)}
    _curves(ax, rows[rows.panel == "zdt1, as printed"], series)
    ax.set(
        title="Self-adapting rates\nits Fig. 1: when the count levels off on ZDT1",
        xlabel="generation",
        ylabel="non-dominated points",
    )
    ax.legend(loc="lower right", fontsize=8)


PANELS = {
    "bnsa": ("fig5", _sorts),
    "spanning-tree": ("fig3", _spheres),
    "hybrid": ("fig3", _fronts),
    "adaptive": ("fig1", _counts),
}


def _draw(data: pd.DataFrame) -> Any:
    canvas, axes = panels(len(PANELS), columns=2, size=(4.2, 2.25))
    for ax, (paper, (_, draw)) in zip(axes, PANELS.items(), strict=True):
        draw(ax, data[data.paper == paper])
    return canvas


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="the folder of a report that has the four source papers")
    report = parser.parse_args().report
    data = pd.concat([_rows(report, paper, figure) for paper, (figure, _) in PANELS.items()])
    Figure("overview", "", data, _draw).save(report / "overview.png")
