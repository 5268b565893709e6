"""The report's sections on the sweeps: how time, instructions and comparisons grow with population and generations."""

import ast
import functools
import math
from typing import Any

import pandas as pd

from moea.execution.statistics import growth_exponent
from moea.report import Block, Figure, Section, Table, lines

from .cases import Case
from .commits import Commit
from .estimates import (
    UNKNOWN,
    Estimate,
    Times,
    as_factor,
    by_repetition,
    mean_of,
    milliseconds,
    ratio_of_medians,
    typical,
)
from .runner import Value

Point = tuple[str, str, str, int]  # series, sweep, quantity and size
Measured = dict[Point, Times | float]

_SWEEPS = {"ByPopulation": "population", "ByGenerations": "generations"}
_QUANTITIES = {"time_run": "seconds", "track_instructions": "instructions", "track_comparisons": "key comparisons"}
_FIGURES = {"seconds": "time", "instructions": "instructions", "key comparisons": "comparisons"}
_COUNTING = (
    "An algorithm's key comparisons are counted with the sorter ens, since auto counts nothing. "
    "A dash means that there is nothing to count."
)
_SORTERS = (
    "One whole run on ZDT1 with each sorter. FNSA is NSGA-II's fast non-dominated sorting algorithm, APNS sorts by the "
    "arena's principle, BNSA is the bi-objective non-dominated sorting algorithm, and ens the efficient non-dominated "
    "sort. NSTO is Jensen's sort for two objectives, jensen his sort for any number, and auto the default."
)


def sections(commit: Commit, results: dict[Case, Times | Value]) -> list[Section]:
    algorithms: Measured = {}
    sorters: Measured = {}
    for case, result in results.items():
        _, sweep, method = case.benchmark["name"].split(".")
        variant, size = map(ast.literal_eval, case.parameters)
        algorithm, _, sorter = variant.partition("/")
        if isinstance(result, list) or (case.kind != "time" and result and result > 0):
            (sorters if sorter else algorithms)[sorter or algorithm, _SWEEPS[sweep], _QUANTITIES[method], size] = result
    return [
        Section(folder, f"{title} at {commit}", [text, *_blocks(measured, baseline, heading)])
        for folder, title, heading, measured, baseline, text in (
            ("algorithms", "The algorithms", "Algorithm", algorithms, "nsga2", f"One run on ZDT1. {_COUNTING}"),
            ("sorters", "NSGA-II by its sorter", "Sorter", sorters, "fnsa", _SORTERS),
        )
        if measured
    ]


def _value(result: Times | float | None) -> Estimate:
    return typical(result) if isinstance(result, list) else Estimate.exact(result or math.nan)


def _speed_up(measured: Measured, point: Point, baseline: str) -> Estimate:
    own, base = measured.get(point), measured.get((baseline, *point[1:]))
    if isinstance(own, list) and isinstance(base, list) and own is not base:
        repetitions = min(len(own), len(base))
        return ratio_of_medians(base[:repetitions], own[:repetitions])
    return Estimate.exact(_value(base).value / _value(own).value)


def _exponent(measured: Measured, series: str, sweep: str, quantity: str) -> Estimate:
    """Fit the k of value = c size^k by least squares on the logarithms. Times are fitted in each repetition."""
    own = {point[3]: result for point, result in measured.items() if point[:3] == (series, sweep, quantity)}
    if len(own) < 2:
        return UNKNOWN
    values = [by_repetition(result) if isinstance(result, list) else [result] for result in own.values()]
    fits = [growth_exponent(list(own), repetition) for repetition in zip(*values, strict=True)]
    return mean_of(fits) if quantity == "seconds" else Estimate.exact(fits[0])


def _blocks(measured: Measured, baseline: str, heading: str) -> list[Block]:
    columns = [
        "series",
        "sweep",
        "quantity",
        "size",
        "value",
        "low",
        "high",
        "speed_up",
        "speed_up_low",
        "speed_up_high",
    ]
    records = [(*point, *_value(result), *_speed_up(measured, point, baseline)) for point, result in measured.items()]
    data = pd.DataFrame(records, columns=columns).sort_values("sweep", ascending=False, kind="stable")
    held = data["size"].min()
    blocks: list[Block] = []
    for quantity, name in _FIGURES.items():
        if len(rows := data[data.quantity == quantity]):
            subject = "Time" if quantity == "seconds" else quantity.capitalize()
            caption = f"{subject} as one of population and generations grows, and the other stays at {held}."
            draw = functools.partial(_draw, columns=["value", "low", "high"], label=quantity)
            blocks.append(Figure(name, f"{caption} Both axes are logarithmic.", rows, draw))
    ratios = data[data.quantity == "seconds"].dropna()
    if (ratios.series != baseline).any():
        caption = f"The time of {baseline} over each one's. It is faster where its band lies above the line at 1."
        blocks.append(Figure("speed-up", caption, ratios, functools.partial(_draw_speed_ups, baseline=baseline)))
    return blocks + [_table(measured, sweep, baseline, heading) for sweep in data.sweep.unique()]


def _draw(data: pd.DataFrame, columns: list[str], label: str) -> Any:
    curves = data[columns].set_axis(["y", "low", "high"], axis=1)
    curves = curves.assign(panel=data.series, series="by " + data.sweep, x=data["size"])
    canvas = lines(curves, x="size", y=label, log="xy", share="xy", columns=4)
    canvas.set_size_inches(min(10, 3.5 * len(canvas.axes)), 0.9 + 1.9 * math.ceil(len(canvas.axes) / 4))
    sizes = sorted(set(data["size"]))
    for place, ax in enumerate(canvas.axes):
        ax.set_xticks(sizes, [str(size) if size != 800 else "" for size in sizes])
        ax.tick_params(labelleft=place % 4 == 0)
        ax.set_xlabel("population or generations" if place >= len(canvas.axes) - 4 else "")
    return canvas


def _draw_speed_ups(data: pd.DataFrame, baseline: str) -> Any:
    canvas = _draw(data[data.series != baseline], ["speed_up", "speed_up_low", "speed_up_high"], "speed-up")
    for ax in canvas.axes:
        ax.axhline(1, color="#555555", linewidth=0.8)
    return canvas


def _table(measured: Measured, sweep: str, baseline: str, heading: str) -> Table:
    largest = max(size for _, own, _, size in measured if own == sweep)
    records, rows = [], []
    for series in dict.fromkeys(series for series, own, *_ in measured if own == sweep):
        record: dict[str, Any] = {"series": series, sweep: largest}
        intervals: dict[str, float] = {}
        row = [series]
        for quantity, column in (("seconds", "seconds"), ("key comparisons", "comparisons")):
            point = series, sweep, quantity, largest
            value, speed_up = _value(measured.get(point)), _speed_up(measured, point, baseline)
            exponent = _exponent(measured, series, sweep, quantity)
            for name, each in {column: value, f"{column}_speed_up": speed_up, f"{column}_exponent": exponent}.items():
                record[name] = each.value
                intervals |= {f"{name}_low": each.low, f"{name}_high": each.high} if quantity == "seconds" else {}
            shown = milliseconds(value.value) if quantity == "seconds" else _plain(value, ",.0f")
            row += [shown, as_factor(speed_up), _plain(exponent, ".2f")]
        records.append(record | intervals)
        rows.append(row)
    return Table(
        f"by-{sweep}",
        f"By {sweep}: the values at {largest}, those of {baseline} over them, and the exponent k of a "
        f"least-squares fit of log value = c + k log {sweep} to the whole sweep. A time includes the run's "
        "start, which puts the exponent of a quick algorithm below 1.",
        [heading, "Time (ms)", "Speed-up", "Time's exponent", "Comparisons", "Saving", "Comparisons' exponent"],
        rows,
        pd.DataFrame(records),
    )


def _plain(estimate: Estimate, form: str) -> str:
    value, low, high = estimate
    if math.isnan(value):
        return "–"
    return f"{value:{form}}" + ("" if low == high else f" ({low:{form}} to {high:{form}})")
