"""The report's sections on the commits: which commit changed what, and the history of each case."""

import ast
import itertools
import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from moea.report import BLUE, ORANGE, Block, Figure, Section, Table, legend, panels

from .cases import Case
from .changes import LIMITS
from .commits import Commit, count_between
from .estimates import MARGIN, Estimate, as_factor, milliseconds, ratio, typical
from .interleaving import Timings

Counts = dict[tuple[Commit, str], float]  # instructions, by the name of the timed case

_FIGURES = {  # by a benchmark's class; any other benchmark has a figure under its own name
    "headline.Runs": ("runs", "Whole runs, as population x generations"),
    "headline.Ranks": ("rank", "Sorting by moea.sorting.rank"),
    "headline.SpanningTree": ("others", "The spanning tree and the commands"),
    "startup.Commands": ("others", "The spanning tree and the commands"),
}
_NOTABLE = LIMITS["time"]
_STYLES: dict[str, dict[str, Any]] = {
    "time, with its interval": {"color": BLUE, "marker": "o", "markersize": 3.5},
    "instructions": {"color": ORANGE, "marker": "s", "markersize": 3, "linestyle": "--"},
}


class _CaseHistory:
    """The measurements of one case on the commits that can run it."""

    def __init__(self, case: Case, commits: list[Commit], timings: Timings, counts: Counts) -> None:
        self.times = {commit: times for commit in commits if (times := timings.get((commit, case)))}
        self.counts = {commit: counts.get((commit, case.name), math.nan) for commit in self.times}
        self.commits, name = list(self.times), case.benchmark["name"]
        self.work = ", ".join(str(ast.literal_eval(parameter)) for parameter in case.parameters) or name
        self.figure = _FIGURES.get(case.suite, (name, name))
        self.title = f"rank, {self.work}" if self.figure[0] == "rank" else self.work

    def speed_up(self, earlier: Commit, later: Commit) -> Estimate:
        return Estimate.exact(1) if earlier == later else ratio(self.times[earlier], self.times[later])

    def saving(self, earlier: Commit, later: Commit) -> float:
        return self.counts[earlier] / self.counts[later]

    def seconds(self, commit: Commit) -> float:
        """Return the last commit's time scaled by the interleaved ratio, which excludes the machine's drift."""
        return typical(self.times[self.commits[-1]]).value * self.speed_up(commit, self.commits[-1]).value

    @property
    def total(self) -> Estimate:
        return self.speed_up(self.commits[0], self.commits[-1])


def sections(commits: list[Commit], timings: Timings, counts: Counts) -> list[Section]:
    histories = [_CaseHistory(case, commits, timings, counts) for case in dict.fromkeys(case for _, case in timings)]
    if not (histories := sorted((history for history in histories if history.commits), key=_place)):
        return []
    blocks: list[Block] = [_commits(commits)]
    for (name, subject), group in itertools.groupby(histories, lambda history: history.figure):
        own = list(group)
        caption = (
            f"{subject}: time and instructions at each commit, as multiples of the newest's. Lower is faster. "
            "A commit without a point cannot run the case."
        )
        blocks += [Figure(name, caption, _points(own, commits), _draw), _first_and_last(name, own, commits[-1])]
    opening = [Section("commits", "What changed", list(_what_changed(histories, commits)))] if len(commits) > 1 else []
    return [*opening, Section("commits", "Over commits", blocks)]


def _place(history: _CaseHistory) -> tuple[float, str]:
    figures = list(_FIGURES.values())
    return figures.index(history.figure) if history.figure in figures else math.inf, history.figure[0]


def _is_clear(speed_up: Estimate) -> bool:
    """Return whether the interval is clear of 1 by a margin. Of hundreds of ratios, a few miss 1 by chance."""
    return speed_up.low > MARGIN or speed_up.high < 1 / MARGIN


def _is_notable(speed_up: Estimate) -> bool:
    return _is_clear(speed_up) and not 1 / _NOTABLE < speed_up.value < _NOTABLE


def _in_words(speed_up: Estimate) -> str:
    if not _is_clear(speed_up):
        return "no change shown"
    direction = "faster" if speed_up.value > 1 else "slower"
    return direction if _is_notable(speed_up) else f"{direction}, by under {_NOTABLE - 1:.0%}"


def _what_changed(histories: list[_CaseHistory], commits: list[Commit]) -> Iterator[Block]:
    by_gain = sorted(histories, key=lambda history: history.total.value)
    faster = [history for history in by_gain if _is_notable(history.total) and history.total.value > 1]
    slower = [history for history in by_gain if _is_notable(history.total) and history.total.value < 1]
    summary = (
        f"From {commits[0]} to {commits[-1]}, of {len(histories)} cases, {len(faster)} got faster and {len(slower)} "
        f"slower by {_NOTABLE - 1:.0%} or more."
    )
    for which, named in (("gain", faster[-1:]), ("loss", slower[:1])):
        summary += "".join(
            f" The largest {which} is in {each.title}, with a speed-up of {as_factor(each.total)}." for each in named
        )
    yield summary
    records = [
        (str(later), str(earlier), history.title, *speed_up, history.saving(earlier, later))
        for later in commits
        for history in histories
        for earlier, each in itertools.pairwise(history.commits)
        if each == later and _is_notable(speed_up := history.speed_up(earlier, later))
    ]
    if not records:
        return
    columns = ["commit", "since", "work", "speed_up", "speed_up_low", "speed_up_high", "instructions_speed_up"]
    named_as = {str(later): _step(earlier, later) for earlier, later in itertools.pairwise(commits)}
    rows = []
    for commit, _, work, value, low, high, saving in records:
        speed_up = Estimate(value, low, high)
        rows.append([named_as.pop(commit, ""), work, _in_words(speed_up), as_factor(speed_up), _factor(saving)])
    yield Table(
        "changes",
        f"Each step of {_NOTABLE - 1:.0%} or more whose interval stays {MARGIN - 1:.0%} clear of 1. A speed-up is the "
        "time at the measured commit before, over the time at this one.",
        ["Commit", "Work", "It got", "Speed-up", "By instructions"],
        rows,
        pd.DataFrame(records, columns=columns),
        prose=True,
    )


def _step(earlier: Commit, later: Commit) -> str:
    count = count_between(earlier, later)
    if count > 1:
        return f"The {count} changes to the package after {earlier}, up to {later} ({later.subject})"
    return f"{later}: {later.subject}"


def _factor(value: float) -> str:
    return as_factor(Estimate.exact(value))


def _commits(commits: list[Commit]) -> Table:
    rows = [[str(commit), commit.subject] for commit in commits]
    return Table("commits", "The commits, oldest first.", ["Commit", "Subject"], rows, prose=True, folded=True)


def _points(histories: list[_CaseHistory], commits: list[Commit]) -> pd.DataFrame:
    records = []
    for history, commit in itertools.product(histories, commits):
        record: dict[str, Any] = {"work": history.work, "commit": str(commit), "seconds": math.nan}
        if commit in history.times:
            relative = dict(
                zip(("relative", "low", "high"), history.speed_up(commit, history.commits[-1]), strict=True)
            )
            record |= {"seconds": history.seconds(commit), **relative, "instructions": history.counts[commit]}
        records.append(record)
    return pd.DataFrame(records, columns=["work", "commit", "seconds", "relative", "low", "high", "instructions"])


def _first_and_last(name: str, histories: list[_CaseHistory], newest: Commit) -> Table:
    records, rows = [], []
    for history in (history for history in histories if newest in history.times):
        first, gain = history.commits[0], history.total
        then, now, saving = history.seconds(first), history.seconds(newest), history.saving(first, newest)
        records.append((history.work, str(first), then, now, *gain, saving))
        times = [milliseconds(then), milliseconds(now)]
        rows.append([history.work, str(first), *times, as_factor(gain), _in_words(gain), _factor(saving)])
    columns = ["work", "first_commit", "first_seconds", "last_seconds", "speed_up", "speed_up_low", "speed_up_high"]
    return Table(
        f"{name}-speed-ups",
        f"The first commit that runs each case, against {newest}. A speed-up below 1 is a slowdown.",
        ["Work", "First commit", "Then (ms)", "Now (ms)", "Speed-up", "Verdict", "By instructions"],
        rows,
        pd.DataFrame(records, columns=[*columns, "instructions_speed_up"]),
        folded=True,
    )


def _draw(data: pd.DataFrame) -> Any:
    works = list(data.groupby("work", sort=False))
    canvas, axes = panels(len(works), 4 if len(works) > 9 else 3, size=(2.8, 2.3))
    time, instructions = _STYLES.values()
    for ax, (work, rows) in zip(axes, works, strict=True):
        places, step = range(len(rows)), math.ceil(len(rows) / 12)
        counted = rows.instructions / rows.instructions[rows.relative.notna()].iloc[-1]
        ax.plot(places, counted, **instructions)
        ax.errorbar(places, rows.relative, [rows.relative - rows.low, rows.high - rows.relative], capsize=2, **time)
        ax.set_xticks(places[::step], rows.commit.iloc[::step], rotation=90, family="monospace", fontsize="small")
        ax.set(title=work if len(work) <= 32 else ",\n".join(work.rsplit(", ", 1)), xlim=(-0.5, len(rows) - 0.5))
        shown = pd.concat([rows.low, rows.high, counted])
        ax.set_ylim(min(shown.min() / 1.05, 0.75), max(shown.max() * 1.05, 1.35))  # so that no change looks like none
        _mark_multiples(ax)
    legend(canvas, _STYLES if data.instructions.notna().any() else dict([next(iter(_STYLES.items()))]))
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
