"""Tables and plots from scores that are already computed."""

import csv
import io
import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

from moea.core import InputError, match
from moea.folders import ReportFolder
from moea.indicators import INDICATORS
from moea.io import decode, read_bytes
from moea.report import HOW_TO_READ, Report, Section, report_files
from moea.study._report import warn_of_labels
from moea.study._scores import COLUMNS, Scores
from moea.writing import escape_formula

_JMETAL_COLUMNS = {"indicatorname": "indicator", "executionid": "run", "indicatorvalue": "value"}
# Whether higher is better. jMetal's normalised hypervolume is 1 - HV / HV(reference), so lower is.
_DIRECTIONS = {name: indicator.higher_is_better for name, indicator in INDICATORS.items()} | {
    "hv": True,
    **dict.fromkeys(("nhv", "ep", "gd", "igd+", "sp", "spread", "gspread", "er", "time"), False),
}


def read_scores(path: Path, maximize: Sequence[str], minimize: Sequence[str], warn: Callable[[str], None]) -> Scores:
    """Return the scores in a study's results.csv, or in jMetal's QualityIndicatorSummary.csv.

    `maximize` and `minimize` name the indicators for which higher, or lower, is better, where the name does not tell.
    `warn` is told of what had to be guessed, and of scores that are missing.
    """
    try:
        results = _results_in(decode(read_bytes(path), None, lambda message: warn(f"{path}: {message}")))
        names = results.indicator.unique().tolist()
        told = {match("indicator", name, names): False for name in minimize}
        told |= {match("indicator", name, names): True for name in maximize}
        if len(told) < len({name.lower() for name in maximize}) + len({name.lower() for name in minimize}):
            raise InputError("an indicator is given to both --maximize and --minimize")
        if unknown := [name for name in names if name not in told and name.lower() not in _DIRECTIONS]:
            raise InputError(
                f"it is not known whether higher or lower is better for {', '.join(unknown)}; "
                f"say so with --maximize {unknown[0]} or --minimize {unknown[0]}"
            )
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None
    if blank := results.value.isna().sum():
        warn(f"{path}: {blank} runs have no score, and rank last")
    counts = results.groupby(["indicator", "problem", "algorithm"]).size()
    if counts.nunique() > 1 or len(counts) < results[["indicator", "problem", "algorithm"]].nunique().prod():
        warn(f"{path}: not every algorithm has the same runs on every problem; each table's CSV has the numbers")
    return Scores(results, {name: told[name] if name in told else _DIRECTIONS[name.lower()] for name in names})


def tabulate(scores: Scores, title: str, out: Path) -> None:
    """Write the report on the scores to `out`, under the `title`."""
    if (out / "runs.sqlite").exists():
        raise InputError(f"{out} holds a study, whose report would be overwritten; choose another output folder")
    unknown = "Scores alone do not tell what each algorithm spent, so see to it that the budgets were equal."
    sections = [Section("", "", [*map(scores.summary, scores.indicators), unknown, HOW_TO_READ])]
    sections += [Section("indicators", name, list(scores.blocks(name))) for name in scores.indicators]
    warn_of_labels([*scores.problems, *scores.algorithms])
    ReportFolder(out, "tables").replace(report_files(Report(f"Scores: {title}", sections)))


def _results_in(text: str) -> pd.DataFrame:
    first_line = text.lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first_line.count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    lines = (cells for cells in reader if any(map(str.strip, cells)))
    header = [name.strip().lower() for name in next(lines, [])]
    header = [_JMETAL_COLUMNS.get(name, name) for name in header]
    if missing := [name for name in COLUMNS if name not in header]:
        raise InputError(
            f"it has no column {missing[0]!r}; it needs {', '.join(COLUMNS)}, "
            "or jMetal's Algorithm, Problem, IndicatorName, ExecutionId, IndicatorValue"
        )
    rows = []
    for cells in lines:
        if len(cells) != len(header):
            raise InputError(f"line {reader.line_num} has {len(cells)} values, not {len(header)}")
        row = dict(zip(header, map(_unguarded, cells), strict=True))
        if blank := [name for name in COLUMNS[:-1] if not row[name]]:
            raise InputError(f"line {reader.line_num} has no {blank[0]}")
        value = row["value"] if delimiter == "," else row["value"].replace(",", ".")
        rows.append(row | {"value": _score(value, reader.line_num), "line": reader.line_num})
    if not rows:
        raise InputError("it holds no scores")
    results = pd.DataFrame(rows)
    if len(repeated := results[results.duplicated(COLUMNS[:-1])]):
        raise InputError(f"line {repeated.line.iloc[0]} scores a run a second time by the same indicator")
    return results[COLUMNS]


def _unguarded(cell: str) -> str:
    """Remove the apostrophe that keeps a spreadsheet from taking a label for a formula."""
    return cell[1:] if cell != cell[1:] and escape_formula(cell[1:]) == cell else cell.strip()


def _score(text: str, line: int) -> float:
    if re.fullmatch(r"|nan?", text, re.IGNORECASE):
        return math.nan
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError(f"line {line}: the score {text!r} is not a finite number; a blank marks a run without one")
