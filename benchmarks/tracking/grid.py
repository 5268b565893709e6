"""The report's section on the BNSA paper's sorters, for every population with every number of generations."""

import ast
import functools
from typing import Any

import pandas as pd

from moea.report import Block, Figure, Section, panels

from .cases import Case
from .commits import Commit
from .estimates import CONFIDENCE, Estimate, ratio_of_samples

_BASELINE = "nsga2/fnsa"


def sections(commit: Commit, values: dict[Case, float], samples: dict[Case, list[float]]) -> list[Section]:
    counts, times = _by_point(values, "track_comparisons"), _by_point(samples, "time_run")
    savings = {point: Estimate.exact(counts[*point[:2], _BASELINE] / count) for point, count in counts.items()}
    speed_ups = {point: ratio_of_samples(times[*point[:2], _BASELINE], own) for point, own in times.items()}
    if not (savings and speed_ups):
        return []
    blocks: list[Block] = [
        "NSGA-II on ZDT1 with the four sorters of the BNSA paper. Each cell is the cost of a whole run with FNSA over "
        "its cost with the sorter above the map, so FNSA's own cells would all be 1.",
        _figure("comparisons", savings, "The speed-up in key comparisons. These are exact counts for one seed."),
        _figure(
            "time",
            speed_ups,
            "The speed-up in time. It is smaller, since a run does more than sort. "
            f"The CSV file has each cell's {CONFIDENCE:.0%} interval.",
        ),
    ]
    return [Section("grid", f"The BNSA paper's sorters by population and generations at {commit}", blocks)]


def _by_point(results: dict[Case, Any], method: str) -> dict[tuple[Any, ...], Any]:
    """Return the grid's results by population, generations and sorter."""
    name = f"sweeps.GridOfSorters.{method}"
    return {
        tuple(map(ast.literal_eval, case.parameters)): result
        for case, result in results.items()
        if case.benchmark["name"] == name
    }


def _figure(name: str, speed_ups: dict[tuple[Any, ...], Estimate], caption: str) -> Figure:
    records = [
        (variant.partition("/")[2], pop_size, generations, *speed_up)
        for (pop_size, generations, variant), speed_up in speed_ups.items()
        if variant != _BASELINE
    ]
    data = pd.DataFrame(records, columns=["sorter", "pop_size", "generations", "speed_up", "low", "high"])
    return Figure(name, caption, data, functools.partial(_draw, label=f"speed-up in {name}"))


def _draw(data: pd.DataFrame, label: str) -> Any:
    import seaborn
    from matplotlib.colors import LogNorm

    sorters = list(data.groupby("sorter", sort=False))
    canvas, axes = panels(len(sorters), 3, size=(3.2, 3))
    scale = LogNorm(min(data.speed_up.min(), 1), data.speed_up.max())
    for ax, (sorter, rows) in zip(axes, sorters, strict=True):
        cells = rows.pivot(index="pop_size", columns="generations", values="speed_up").iloc[::-1]
        seaborn.heatmap(cells, norm=scale, cmap="Blues", annot=True, fmt=".1f", linewidths=0.5, cbar=False, ax=ax)
        ax.set(title=sorter.upper(), ylabel="population" if ax is axes[0] else "")
        ax.tick_params(length=0, rotation=0)
        ax.grid(False)
    marks = [mark for mark in (1, 2, 5, 10, 20, 50, 100, 200) if mark <= data.speed_up.max()]
    bar = canvas.colorbar(axes[0].collections[0], ax=axes, label=label, ticks=marks, format="%g")
    bar.minorticks_off()
    return canvas
