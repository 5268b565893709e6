"""Runs the races, prints their tables as Markdown, and writes the figure and its CSV to results/peers."""

import importlib.metadata
import os
import sys
from pathlib import Path
from typing import Any

from . import _alone, _races

LIBRARIES = ["moea", "genoxide", "moocore", "pygmo", "pymoo", "fcmaes", "pandas", "jmetalpy", "platypus-opt"]
OUT = Path("results/peers")


def _duration(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{seconds * scale:.3g} {unit}"


def _with_ratios(race: list[_races.Timing]) -> list[_races.Timing]:
    print(race[0]["work"], file=sys.stderr)
    own = next(row["seconds"] for row in race if row["library"] == "moea")
    return [row | {"ratio": row["seconds"] / own} for row in race]


def _table(races: list[list[_races.Timing]]) -> tuple[list[str], list[list[str]]]:
    """Return the header and rows of a table of moea's time, and each peer's time divided by it."""
    cells = [{row["library"]: _cell(row) for row in race} for race in races]
    names = [name for name in (*LIBRARIES, _races.EXAMPLE) if any(name in each for each in cells)]
    rows = [[race[0]["work"], *(each.get(name, "") for name in names)] for race, each in zip(races, cells, strict=True)]
    return ["Work", *names], rows


def _cell(row: _races.Timing) -> str:
    if row["library"] == "moea":
        return _duration(row["seconds"])
    return f"{row['ratio']:.{2 if row['ratio'] < 1 else 1 if row['ratio'] < 10 else 0}f}×"


def _draw(data: Any) -> Any:
    from moea.report import BLUE, GREEN, ORANGE, PURPLE, legend, panels, plain_log

    canvas, (ax,) = panels(1)
    canvas.set_size_inches(8, 6)
    data = data[data.library.isin(LIBRARIES[1:])]
    works = list(data.work.unique())
    appearances = zip(LIBRARIES[1:], (ORANGE, BLUE, GREEN, PURPLE, "k", "grey", ORANGE, BLUE), "os^Dx+v*", strict=True)
    styles = {
        name: {"color": colour, "marker": marker, "linestyle": "", "markersize": 6}
        for name, colour, marker in appearances
    }
    for name, style in styles.items():
        rows = data[data.library == name]
        ax.plot(rows.ratio, [works.index(work) for work in rows.work], **style)
    ax.axvline(1, color="k", linewidth=1)
    ax.set_yticks(range(len(works)), works)
    ax.set(xlabel="the peer's time over moea's (right of 1: moea is faster)", ylim=(len(works) - 0.5, -0.5))
    plain_log(ax, "x")
    legend(canvas, styles)
    return canvas


def main() -> None:
    import pandas as pd

    from moea.execution import processor
    from moea.report import Figure, Table, as_markdown, csv_text, pictures
    from moea.writing import write_file

    first_time = _alone.first_time()  # while this process still has all the cores
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    kinds = _races.run_races, _races.recent_baseline_races, _races.sorting_races, _races.reading_races
    groups = [list(map(_with_ratios, races())) for races in kinds]
    data = pd.DataFrame([row for group in groups for race in group for row in race])
    write_file(OUT / "peers.csv", csv_text(data))
    write_file(OUT / "peers.png", pictures(Figure("", "", data, _draw), ("png",))["png"])
    print(processor() + "; " + ", ".join(f"{name} {importlib.metadata.version(name)}" for name in LIBRARIES))
    for header, body in (
        *map(_table, groups),
        (["Work", "Time", "Memory"], list(_alone.growth())),
        (
            ["Run", "Keeps", "250 generations", "Time", "Memory", "2,500", "Time", "Memory"],
            list(_alone.archives_and_logs()),
        ),
        (["Command", "Time"], [*_alone.startup_times(), first_time]),
    ):
        print("\n" + as_markdown(Table("", "", header, body)))


if __name__ == "__main__":
    main()
