"""Arranges the league's results as a page."""

import functools
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from moea.algorithms import ALGORITHMS
from moea.league import _ideas
from moea.league import _protocol as protocol
from moea.league._advice import QUICK_WARNING, UNKNOWN, advice, call_of, is_confirmed, marked, sentences
from moea.league._problems import FAMILIES
from moea.league._standings import behind, standings, typical
from moea.report import (
    Block,
    Figure,
    Link,
    Paragraph,
    Report,
    Section,
    Table,
    factor_map,
    frame_table,
    lines,
    quality_and_time,
    with_written_names,
)

# More curves than these cannot be told apart.
_CURVES = ("nsga2", "spea2-sde", "hsnsga2", "adaptive-nsga2†", "nsga3", "moead", "rvea", "sms-emoa")
_PANELS = (2, 3, 5)  # the numbers of objectives that have enough problems for curves of their own


def report(scores: pd.DataFrame, targets: pd.DataFrame, quick: bool) -> Report:
    """Return the page. `targets` has the mean share `y` that each `series` reached by `x` evaluations, by n_obj."""
    advised, factors = advice(scores), behind(scores)
    sections = [
        Section("", "", list(_opening(advised, factors, scores.evaluations.max()))),
        Section("", "Every algorithm", [_map(advised, factors), *_standings_by_family(scores), _entrants()]),
        Section("", "Which ideas help?", list(_ideas.blocks(scores))),
        Section("", "Quality and cost", list(_cost(scores, targets))),
        Section("", "Method", list(_method(scores))),
    ]
    page = Report("The league: which algorithm to use", sections, QUICK_WARNING if quick else "", offers_csv=False)
    return with_written_names(page, keep=map(call_of, protocol.ENTRANTS))


def _opening(advised: pd.DataFrame, factors: pd.DataFrame, evaluations: int) -> Iterator[Block]:
    unknown = advised.iloc[0]
    yield sentences(advised)[0]
    yield (
        f"{marked(unknown.chosen)}: {_described(unknown.chosen)}. In Python it is "
        f"moea.algorithms.{call_of(unknown.chosen)}. No "
        f"algorithm is safe on every problem: on its worst one, this ends {unknown.behind_at_worst:.0f} times as far."
    )
    yield (
        f"{len(factors.columns)} algorithms ran on {len(factors)} problems, with "
        f"{evaluations:,} evaluations a run. The front is the set of optimal trade-offs, and a run's "
        "score, IGD+, is its distance from that. The best of many looks better than it is on the problems that chose "
        "it. So each choice is made on one half of the problems, and the numbers here are from the other half."
    )
    yield _advice_table(advised)
    yield Paragraph(["† Reconstructed, because part of its definition is not available."], aside=True)


def _advice_table(advised: pd.DataFrame) -> Table:
    described = {family.name: f"{family.name}: {family.description}" for family in FAMILIES}
    rows = [
        [
            described.get(row.family, "not known"),
            marked(row.chosen) if is_confirmed(row) else f"no advice: {marked(row.chosen)} was not confirmed",
            f"{row.place_when_confirming} of {row.entrants}",
            f"{row.behind:.2f}",
            f"{row.baseline_behind:.2f}",
            f"{row.beats_baseline} / {row.loses_to_baseline} of {row.problems}",
            f"{row.time_over_baseline:.1f}",
        ]
        for row in advised.itertuples()
    ]
    caption = (
        "A family's choice has the best mean rank. The distance is IGD+ over that of each problem's best algorithm, "
        "as a geometric mean; for a front that is not known, it and the place are those of the worst family."
    )
    header = ["your problem", "use", "its place", "its distance", "NSGA-II's distance"]
    header += ["better / worse than NSGA-II", "time over NSGA-II's"]
    bold = {(place, 1) for place, row in enumerate(advised.itertuples()) if is_confirmed(row)}
    return Table("advice", caption, header, rows, advised, bold=bold, prose=True)


def _map(advised: pd.DataFrame, factors: pd.DataFrame) -> Figure:
    chosen = advised.set_index("family").chosen
    table = typical(factors).T
    table["worst family"] = table.max(axis=1)
    data = table.sort_values("worst family").stack().rename_axis(["row", "series"]).reset_index(name="ratio")
    data["bold"] = data.row == data.series.replace("worst family", UNKNOWN).map(chosen)
    data["row"] = [f"{marked(label)}*" if factors[label].isna().any() else marked(label) for label in data.row]
    caption = (
        "How far each algorithm typically ends from the front, over the best on each problem, on both halves. 1 is the "
        "best, and the choices are bold. * On the problems of up to three objectives only."
    )
    return Figure("behind", caption, data, functools.partial(factor_map, label="IGD+ over the best algorithm's"))


def _standings_by_family(scores: pd.DataFrame) -> Iterator[Block]:
    ranks = {
        name: standings(part).set_index("algorithm").mean_rank for name, part in scores.groupby("family", sort=False)
    }
    table = pd.DataFrame(ranks).round(1)
    table = table.loc[table.mean(axis=1).sort_values(kind="stable").index].rename(index=marked)
    rows = [[label, *(f"{rank:.1f}" for rank in row)] for label, row in table.iterrows()]
    caption = "Mean ranks by family, over both halves; 1 is best."
    yield Table("ranks-by-family", caption, ["algorithm", *table.columns], rows, table.reset_index(), folded=True)


def _described(label: str) -> str:
    docstring = ALGORITHMS[protocol.ENTRANTS[label]["name"]].__doc__ or ""
    return protocol.VARIANTS.get(label) or docstring.partition("\n")[0].rstrip(".")


def _entrants() -> Table:
    rows = [[marked(label), _described(label), call_of(label)] for label in protocol.ENTRANTS]
    header = ["algorithm", "what it is", "in moea.algorithms"]
    return Table("entrants", "What each algorithm is.", header, rows, prose=True, folded=True, offers_latex=False)


def _cost(scores: pd.DataFrame, targets: pd.DataFrame) -> Iterator[Block]:
    data = pd.concat(targets[targets.series == series] for series in _CURVES)
    data = data[data.n_obj.isin(_PANELS)]
    data = data.assign(panel=data.n_obj.map("{} objectives".format))[["panel", "series", "x", "y"]]
    caption = (
        "The share of targets reached, by evaluations, over all problems. The targets are values of IGD+ from 1 down "
        "to 0.001, evenly spaced on a log scale, in units of the true front's range."
    )
    draw = functools.partial(lines, x="evaluations", y="share of targets reached", share="y")
    yield Figure("targets", caption, data, draw)
    table = standings(scores[scores.n_obj <= min(protocol.MOST_OBJECTIVES.values())])
    table = table.assign(algorithm=table.algorithm.map(marked))[["algorithm", "mean_rank", "seconds"]]
    caption = (
        "Quality against run time, on the problems of two and three objectives, which every algorithm runs. A line "
        "joins the algorithms that no other beats in both."
    )
    yield Figure("quality-time", caption, table, quality_and_time)


def _method(scores: pd.DataFrame) -> Iterator[Block]:
    populations = ", ".join(f"{size} for {n_obj}" for n_obj, size in protocol.POPULATIONS.items())
    plain = " and ".join(family.name for family in FAMILIES if not family.has_units)
    yield (
        f"{scores.run.max()} runs of at most {scores.evaluations.max():,} evaluations, with a population of "
        f"{populations} objectives. Every algorithm has its default options, but may evaluate a point twice, as in its "
        f"paper. It is told to normalise the objectives, except in {plain}, where they are of like size. The advice "
        "holds for that budget, and a family has too few problems to tell its first several algorithms apart by a test."
    )
    yield (
        "The score is IGD+: the mean distance from each point of the true front to the nearest point found, counting "
        "only the objectives in which that is worse, and in units of the front's range. An algorithm's score on a "
        f"problem is the median of its runs. Scores below {protocol.FINEST} tie, since the reference fronts are no "
        "finer. Tests are two-sided rank-sum tests at 0.05, with Holm's correction over a half's problems."
    )
    yield (
        "SMS-EMOA is too slow beyond three objectives. It is ranked last there, and is no choice for an unknown front. "
        "HSNSGA-II has a crossover of its own, with a spread factor from SBX: in Deb's form half of the variables get "
        "one, and children are clipped to the bounds. The textbook's SBX comes with the textbook's mutation. A run's "
        "time is the geometric mean over the problems of its median CPU time, evaluations included, with every core "
        "in use."
    )
    named = scores.assign(problem=scores.problem + scores.n_obj.map(" ({})".format))
    halves = named.groupby(["family", "half"], sort=False).problem.agg(lambda names: ", ".join(names.unique()))
    caption = (
        "The two halves, with each problem's number of objectives. A negated problem has its front upside down. A "
        "shifted one has every variable moved, by +1 in ZDT and by −0.5 in DTLZ, which exposes a liking for the origin."
    )
    yield replace(frame_table("problems", caption, halves.reset_index(name="problems"), prose=True), offers_latex=False)
    yield Paragraph([Link("scores.csv", "scores.csv"), " has the score of every run."])
