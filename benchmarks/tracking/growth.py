"""The report's sections on the sweeps: how time and key comparisons grow with population and generations."""

import ast
import functools
import math
from typing import Any

import pandas as pd

from moea.execution.statistics import growth_exponent
from moea.report import Block, Figure, Section, Table, lines

from .cases import Case
from .commits import Commit
from .estimates import UNKNOWN, Estimate, as_factor, mean_of, milliseconds, ratio_of_samples, typical

Point = tuple[str, str, str, int]  # series, sweep, quantity and size
Measured = dict[Point, list[float] | float]  # a time in each repetition, or a count

_SWEEPS = {"ByPopulation": "population", "ByGenerations": "generations", "ByPopulationOnDTLZ2": "population on DTLZ2"}
_QUANTITIES = {"time_run": "seconds", "track_comparisons": "key comparisons"}
_FIGURES = {"seconds": "time", "key comparisons": "comparisons"}
_SIZES = (
    "On ZDT1, one of the population and the generations grows while the other stays at 200. "
    "On DTLZ2, which has three objectives, the population grows and a run has 40 generations."
)
_ALGORITHMS = (
    "One whole run of each algorithm. Its key comparisons are counted with the sorter jensen, since the default sorter "
    "counts nothing. A dash means that the algorithm does not sort."
)
_SORTERS = (
    "One whole run of NSGA-II with each sorter. FNSA is NSGA-II's fast non-dominated sorting algorithm, APNS sorts by "
    "the arena's principle, BNSA is the bi-objective non-dominated sorting algorithm, and ens the efficient "
    "non-dominated sort. NSTO is Jensen's sort for two objectives, jensen his sort for any number, and auto the "
    "default."
)


def sections(commit: Commit, values: dict[Case, float], samples: dict[Case, list[float]]) -> list[Section]:
    algorithms: Measured = {}
    sorters: Measured = {}
    for case, value in values.items():
        sweep, _, method = case.benchmark["name"].removeprefix("sweeps.").partition(".")
        if sweep in _SWEEPS and (method == "track_comparisons" or case in samples):
            variant, size = map(ast.literal_eval, case.parameters)
            algorithm, _, sorter = variant.partition("/")
            point = sorter or algorithm, _SWEEPS[sweep], _QUANTITIES[method], size
            (sorters if sorter else algorithms)[point] = samples.get(case, value)
    return [
        Section(folder, f"{title} at {commit}", [f"{text} {_SIZES}", *_blocks(measured, baseline, heading)])
        for folder, title, heading, measured, baseline, text in (
            ("algorithms", "The algorithms", "Algorithm", algorithms, "nsga2", _ALGORITHMS),
            ("sorters", "NSGA-II by its sorter", "Sorter", sorters, "fnsa", _SORTERS),
        )
        if measured
    ]


def _value(result: list[float] | float | None) -> Estimate:
    return typical([[each] for each in result]) if isinstance(result, list) else Estimate.exact(result or math.nan)


def _speed_up(measured: Measured, point: Point, baseline: str) -> Estimate:
    own, base = measured.get(point), measured.get((baseline, *point[1:]))
    if isinstance(own, list) and isinstance(base, list) and own is not base:
        return ratio_of_samples(base, own)
    return Estimate.exact(_value(base).value / _value(own).value)


def _exponent(measured: Measured, series: str, sweep: str, quantity: str) -> Estimate:
    """Fit the k of value = c size^k by least squares on the logarithms. Times are fitted in each repetition."""
    own = {point[3]: result for point, result in measured.items() if point[:3] == (series, sweep, quantity)}
    if len(own) < 2:
        return UNKNOWN
    values = [result if isinstance(result, list) else [result] for result in own.values()]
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
    data = pd.DataFrame(records, columns=columns)
    data = data.sort_values("sweep", key=lambda sweeps: sweeps.map([*_SWEEPS.values()].index), kind="stable")
    blocks: list[Block] = []
    for quantity, name in _FIGURES.items():
        if len(rows := data[data.quantity == quantity]):
            subject = "Time" if quantity == "seconds" else quantity.capitalize()
            draw = functools.partial(_draw, columns=["value", "low", "high"], label=quantity)
            blocks.append(Figure(name, f"{subject} in the three sweeps. Both axes are logarithmic.", rows, draw))
    ratios = data[data.quantity == "seconds"].dropna()
    if heading == "Sorter" and (ratios.series != baseline).any():  # the algorithms' speed-ups are in their tables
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
        record: dict[str, Any] = {"series": series, sweep.split()[0]: largest}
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
        f"by-{sweep}".replace(" ", "-").lower(),
        f"By {sweep}: the values at {largest}, those of {baseline} over them, and the exponent k of a "
        f"least-squares fit of log value = c + k log size to the whole sweep. A time includes the run's "
        "start, which puts the exponent of a quick algorithm below 1.",
        [heading, "Time (ms)", "Speed-up", "Time's exponent", "Comparisons", "Saving", "Comparisons' exponent"],
        rows,
        pd.DataFrame(records),
        folded=sweep == "generations",
    )


def _plain(estimate: Estimate, form: str) -> str:
    value, low, high = estimate
    if math.isnan(value):
        return "–"
    return f"{value:{form}}" + ("" if low == high else f" ({low:{form}} to {high:{form}})")
