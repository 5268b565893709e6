"""Arranges the league's results as a page."""

import functools
import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from moea.core import InputError
from moea.league import _protocol as protocol
from moea.league._standings import choice, ideas, standings
from moea.plugins import load_algorithm
from moea.report import (
    Block,
    Figure,
    Link,
    Paragraph,
    Report,
    Section,
    Table,
    as_written,
    critical_difference,
    frame_table,
    lines,
    quality_and_time,
    with_written_names,
)

# More curves than these cannot be told apart. The standings have everyone's last value.
_CURVES = ("nsga2", "st-nsga2", "hsnsga2", "adaptive-nsga2†", "nsga3", "moead", "rvea", "sms-emoa")
_QUICK_WARNING = "Quick preview, not the league's protocol: do not cite."


def answers(scores: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"n_obj": n_obj} | choice(of_n_obj) for n_obj, of_n_obj in scores.groupby("n_obj"))


def report(scores: pd.DataFrame, targets: pd.DataFrame, quick: bool) -> Report:
    """targets: the mean `y` share reached by `x` evaluations, by n_obj and `series`."""
    opening: list[Block] = [
        "Every algorithm runs on the same problems with the same number of evaluations. The best is chosen on one half "
        "of the problems, and has to confirm its place on the other.",
        *map(_sentence, answers(scores).itertuples()),
        _ideas_table(ideas(scores)),
        "The fast bi-objective sort is not among the ideas: a sorter changes no result, only the time.",
        _targets_figure(targets),
    ]
    sections = [Section("", "", opening)]
    for n_obj, of_n_obj in scores.groupby("n_obj"):
        reached = targets[targets.n_obj == n_obj].groupby("series").y.last()
        table = standings(of_n_obj).assign(algorithm=lambda rows: rows.algorithm.map(marked))
        sections.append(Section("", f"{n_obj} objectives", list(_standings_blocks(n_obj, table, reached))))
    sections.append(Section("", "Method", list(_method(scores))))
    page = Report("League: which ideas help?", sections, _QUICK_WARNING if quick else "", offers_csv=False)
    return with_written_names(page)


def read_answers(folder: Path) -> list[str]:
    """A sentence for each number of objectives, from the league whose report is in `folder`."""
    try:
        sentences = [as_written(_sentence(row)) for row in pd.read_csv(folder / "answers.csv").itertuples()]
        quick = json.loads((folder / "manifest.json").read_bytes())["quick"]
    except (OSError, ValueError, LookupError, AttributeError, TypeError) as error:
        raise InputError(f"{folder} does not hold a league's answers.csv and manifest.json") from error
    return [_QUICK_WARNING] * bool(quick) + sentences


def _sentence(answer: pd.Series) -> str:
    first = "" if answer.place_when_confirming == 1 else f" ({marked(answer.best_when_confirming)} is first)"
    text = (
        f"With {answer.n_obj} objectives, {marked(answer.chosen)} has the best mean rank over one half of the "
        f"problems, and takes place {answer.place_when_confirming} of {answer.entrants} over the other{first}."
    )
    if answer.chosen == protocol.BASELINE:
        return text
    return (
        f"{text} There it beats NSGA-II on {answer.beats_baseline} of {answer.problems} problems and loses on "
        f"{answer.loses_to_baseline or 'none'}. It takes {answer.time_over_baseline:.1f} times as long as NSGA-II."
    )


def marked(label: str) -> str:
    """An entrant's label, with a dagger if it is reconstructed."""
    return label + "†" * bool(load_algorithm(protocol.ENTRANTS[label]["name"], {}).reconstructed)


def _ideas_table(data: pd.DataFrame) -> Table:
    rows = [
        [
            row.idea,
            str(row.n_obj),
            row.verdict,
            f"{row.better_choosing} / {row.worse_choosing}",
            f"{row.better_confirming} / {row.worse_confirming}",
            f"{row.median_ratio:.2f}",
        ]
        for row in data.itertuples()
    ]
    caption = (
        "Each idea against the same algorithm without it: the problems of each half on which it is significantly "
        "better / worse, and its IGD+ over the other's on the median problem. It helps or hurts only if both halves "
        "say so."
    )
    header = ["idea", "objectives", "verdict", "choosing", "confirming", "IGD+ ratio"]
    return Table("ideas", caption, header, rows, data, key_columns=2)


def _targets_figure(targets: pd.DataFrame) -> Figure:
    data = pd.concat(targets[targets.series == series] for series in _CURVES)
    data = data.assign(panel=data.n_obj.map("{} objectives".format))[["panel", "series", "x", "y"]]
    caption = (
        "The share of targets reached, by evaluations, over all problems. The targets are values of IGD+ from 1 down "
        "to 0.001, evenly spaced on a log scale, in units of the true front's range."
    )
    draw = functools.partial(lines, x="evaluations", y="share of targets reached", share="y")
    return Figure("targets", caption, data, draw)


def _standings_blocks(n_obj: int, table: pd.DataFrame, reached: pd.Series) -> Iterator[Block]:
    ranks = table.rename(columns={"algorithm": "series"})[["series", "mean_rank", "critical_difference"]]
    caption = "Mean ranks over both halves. A bar joins algorithms that Nemenyi's test at 0.05 cannot tell apart."
    yield Figure(f"ranks-{n_obj}", caption, ranks, critical_difference)
    caption = "Quality against run time. A line joins the algorithms that no other beats in both."
    yield Figure(f"quality-time-{n_obj}", caption, table[["algorithm", "mean_rank", "seconds"]], quality_and_time)
    shown = pd.DataFrame(
        {
            "place": range(1, len(table) + 1),
            "algorithm": table.algorithm,
            "mean rank": table.mean_rank,
            "choosing": table[protocol.CHOOSING],
            "confirming": table[protocol.CONFIRMING],
            "targets reached": table.algorithm.map(reached),
            "CPU ms": 1000 * table.seconds,
        }
    )
    yield frame_table(f"standings-{n_obj}", "Mean ranks of the median IGD+; 1 is best.", shown, folded=True)


def _method(scores: pd.DataFrame) -> Iterator[Block]:
    populations = ", ".join(f"{size} for {n_obj} objectives" for n_obj, size in protocol.POPULATIONS.items())
    yield (
        f"{scores.run.max()} runs of at most {scores.evaluations.max():,} evaluations, with a population of "
        f"{populations}. Every algorithm has its default options, and none normalises unless "
        "its definition does. The score is IGD+ to the true front, scaled to that front's range. Tests are two-sided "
        "rank-sum tests at 0.05, with Holm's correction over a half's problems."
    )
    yield (
        "A shifted ZDT problem has every variable moved by +1, so that its optimum leaves the origin; a shifted DTLZ "
        "problem by −0.5, which puts its optimum there. SMS-EMOA sits out five objectives, where it is too slow. "
        "A dagger (†) marks what is reconstructed, and no evidence against the original. A run's time is the geometric "
        "mean over the problems of its median CPU time, evaluations included, with every core in use."
    )
    halves = scores.groupby(["n_obj", "half"]).problem.agg(lambda names: ", ".join(names.unique())).reset_index()
    halves = halves.set_axis(["objectives", "half", "problems"], axis=1)
    yield replace(frame_table("problems", "The two halves.", halves, prose=True), offers_latex=False)
    yield Paragraph([Link("scores.csv", "scores.csv"), " has the score of every run."])
