"""The report's sections on the commits: which commit changed what, and the history of each counted case."""

import ast
import itertools
import math
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from moea.report import BLUE, Block, Figure, Section, Table, legend, panels

from .cases import Case, configuration
from .commits import Commit, count_between
from .estimates import Estimate, as_factor
from .results import History

Steps = dict[tuple[Commit, Commit], dict[Case, float]]  # each value over that at the measured commit before

_FIGURES = {  # by a benchmark's class: the figure's name, its subject, and what precedes a case's parameters
    "headline.Runs": ("runs", "Whole runs, as population x generations", ""),
    "headline.Ranks": ("rank", "Sorting by moea.sorting.rank", "rank, "),
    "sorting.OnRecordedPopulations": ("sorters", "Each sorter on NSGA-II's populations on ZDT1", "sorter "),
}
_STYLES: dict[str, dict[str, Any]] = {
    "instructions": {"color": BLUE, "marker": "o", "markersize": 3.5},
    "time, which drifts with the machine": {"color": "#999999", "marker": "x", "markersize": 4, "linestyle": ""},
}


def sections(history: History) -> list[Section]:
    commits = history.commits
    if len(commits) < 2:
        return []
    steps = {pair: history.ratios(*pair) for pair in itertools.pairwise(commits)}
    newest = history.values(commits[-1])
    rows = [[str(commit), commit.subject] for commit in commits]
    blocks: list[Block] = [
        Table("commits", "The commits, oldest first.", ["Commit", "Subject"], rows, prose=True, folded=True)
    ]
    for suite, (name, subject, _) in _FIGURES.items():
        if counted := [case for case in newest if case.suite == suite and _is_a_count(case)]:
            caption = f"{subject}. Each value is a multiple of the newest commit's, and lower is faster."
            blocks.append(Figure(name, caption, _points(counted, newest, steps), _draw))
    return [Section("commits", "What changed", list(_what_changed(steps))), Section("commits", "Over commits", blocks)]


def _is_a_count(case: Case) -> bool:
    return case.benchmark["name"].endswith(".track_instructions")


def _work(case: Case) -> str:
    return str(ast.literal_eval(case.parameters[0]))


def _title(case: Case) -> str:
    return _FIGURES[case.suite][2] + _work(case) if case.suite in _FIGURES else case.name


def _beyond_their_thresholds(steps: Steps) -> Iterator[tuple[Commit, Commit, Case, float]]:
    """Yield the steps that exceed the thresholds of asv's list of regressions. Times have none, and are left out."""
    thresholds = configuration().regressions_thresholds
    for (earlier, later), ratios in steps.items():
        for case, ratio in ratios.items():
            own = [threshold for pattern, threshold in thresholds.items() if re.match(pattern, case.name)]
            if own and max(ratio, 1 / ratio) > 1 + max(own):
                yield earlier, later, case, ratio


def _what_changed(steps: Steps) -> Iterator[Block]:
    notable = list(_beyond_their_thresholds(steps))
    counts = [step for step in notable if _is_a_count(step[2])]
    others = [step for step in notable if not _is_a_count(step[2])]
    fewer = sum(ratio < 1 for *_, ratio in counts)
    yield (
        f"The history has {len(steps) + 1} commits, from {next(iter(steps))[0]} to {list(steps)[-1][1]}. Of the steps "
        f"in instructions from one to the next, {fewer} went down and {len(counts) - fewer} went up. The number of "
        f"steps in key comparisons or quality is {len(others)}. make dashboard shows every series."
    )
    if counts:
        caption = "Steps in instructions. A speed-up is the count at the measured commit before, over this commit's."
        yield _table("changes", caption, counts, folded=False)
    if others:
        caption = "Steps in key comparisons and in quality. A gain is the earlier value over the later one."
        yield _table("other-changes", caption, others, folded=True)


def _table(name: str, caption: str, steps: list[tuple[Commit, Commit, Case, float]], folded: bool) -> Table:
    records, rows, named = [], [], set()
    for earlier, later, case, ratio in steps:
        work = _title(case) if _is_a_count(case) else case.name
        better, worse = ("faster", "slower") if _is_a_count(case) else ("better", "worse")
        records.append((str(later), str(earlier), work, 1 / ratio))
        commit = "" if later in named else _step(earlier, later)
        rows.append([commit, work, better if ratio < 1 else worse, as_factor(Estimate.exact(1 / ratio))])
        named.add(later)
    factor = "Speed-up" if _is_a_count(steps[0][2]) else "Gain"
    data = pd.DataFrame(records, columns=["commit", "since", "work", factor.lower().replace("-", "_")])
    return Table(name, caption, ["Commit", "Work", "It got", factor], rows, data, prose=True, folded=folded)


def _step(earlier: Commit, later: Commit) -> str:
    count = count_between(earlier, later)
    if count > 1:
        return f"The {count} changes to the package after {earlier}, up to {later}"
    return f"{later}: {later.subject}"


def _points(counted: list[Case], newest: dict[Case, float], steps: Steps) -> pd.DataFrame:
    """Return each value over the newest, as a product of steps, each of which was measured on one machine."""
    commits = [next(iter(steps))[0], *(later for _, later in steps)]

    def relative(case: Case | None) -> list[float]:
        values = [1.0 if case else math.nan]
        for ratios in reversed(steps.values()):
            values.insert(0, values[0] / ratios.get(case, math.nan) if case else math.nan)
        return values

    timed = {(case.suite, case.parameters): case for case in newest if ".time_" in case.benchmark["name"]}
    records = [
        (_work(case), str(commit), instructions, time)
        for case in counted
        for commit, instructions, time in zip(
            commits, relative(case), relative(timed.get((case.suite, case.parameters))), strict=True
        )
    ]
    return pd.DataFrame(records, columns=["work", "commit", "relative_instructions", "relative_time"])


def _draw(data: pd.DataFrame) -> Any:
    works = list(data.groupby("work", sort=False))
    canvas, axes = panels(len(works), 4 if len(works) > 4 else 2, size=(2.6, 2.2) if len(works) > 4 else (4.2, 2.6))
    instructions, time = _STYLES.values()
    for ax, (work, rows) in zip(axes, works, strict=True):
        places, step = range(len(rows)), math.ceil(len(rows) / 14)
        ax.plot(places, rows.relative_time, **time)
        ax.plot(places, rows.relative_instructions, **instructions)
        ax.set_xticks(places[::-step], rows.commit.iloc[::-step], rotation=90, family="monospace", fontsize="small")
        ax.set(title=work, xlim=(-0.5, len(rows) - 0.5))
        shown = pd.concat([rows.relative_time, rows.relative_instructions])
        ax.set_ylim(min(shown.min() / 1.05, 0.75), max(shown.max() * 1.05, 1.35))  # so that no change looks like none
        _mark_multiples(ax)
    legend(canvas, _STYLES if data.relative_time.notna().any() else {"instructions": instructions})
    return canvas


def _mark_multiples(ax: Any) -> None:
    """Make the y axis logarithmic, with a line at 1."""
    low, high = ax.get_ylim()
    marks = [0.5, 0.8, 1, 1.25, 1.5, 2, 3] if high / low < 5 else [2.0**power for power in range(-10, 11)]
    ax.set_yscale("log")
    ax.minorticks_off()
    ax.set_yticks(marks, [f"{mark:g}×" for mark in marks])
    ax.set_ylim(low, high)
    ax.axhline(1, color="#555555", linewidth=0.6)
