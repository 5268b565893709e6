"""The finding, tables and figures for Tables 2 and 3, Figs. 1 to 5, and what the paper does not draw."""

import functools
from collections.abc import Iterator

import pandas as pd

from moea.papers.adaptive.measures import REFERENCE_POINTS, delta_against_gamma, gamma_floors
from moea.papers.adaptive.runs import GENERATIONS, POP_SIZE, PROPOSED, UNBOUNDED
from moea.papers.adaptive.schedules import schedules
from moea.replication import PRINTED, Evidence, agreement, pairs, paper_shows, wins_and_losses
from moea.report import Block, Figure, band, frame_table, lines

IMPROVED = ("zdt1", "zdt2", "zdt3", "zdt6")


def _count_bands(evidence: Evidence, protocol: str, case: str, panel: str) -> Iterator[pd.DataFrame]:
    for algorithm in evidence.algorithms(protocol, "levels_off"):
        n_counted = len(evidence.runs(protocol, case, algorithm, "levels_off"))  # these follow the scored runs
        counts = [record["counts"] for record in evidence.records(protocol, case, algorithm)[-n_counted:]]
        yield band(panel, evidence.marked(algorithm), range(GENERATIONS + 1), counts)


def _non_dominated_counts(evidence: Evidence) -> Iterator[Figure]:
    draw = functools.partial(lines, x="generation", y=f"non-dominated points, of {2 * POP_SIZE}", columns=2, share="xy")
    for number, case in enumerate(evidence.cases(PRINTED), start=1):
        bands = list(_count_bands(evidence, PRINTED, case, f"{case}, as printed"))
        if not evidence.request.printed:
            bands += _count_bands(evidence, UNBOUNDED, case, f"{case}, best fit")
        runs = len(evidence.runs(PRINTED, case, PROPOSED, "levels_off"))
        caption = f"Fig. {number}: the number of non-dominated parents and children on {case.upper()}, in {runs} runs."
        if case in IMPROVED:
            shows = paper_shows(
                evidence, "the adaptive algorithm's count levelling off first", "levels-off-first", case=case
            )
        else:
            shows = paper_shows(
                evidence, "the adaptive algorithm's count staying below the population size", "zdt4-below-n"
            )
        yield Figure(f"fig{number}", caption, pd.concat(bands), draw, shows)


def _wins_and_losses(evidence: Evidence, protocol: str) -> tuple[int, int]:
    return wins_and_losses(evidence.test(protocol, "gamma", pairs(IMPROVED, [PROPOSED], ["nsga2"])))


def finding(evidence: Evidence) -> str:
    _, lost = _wins_and_losses(evidence, PRINTED)
    text = f"Our reconstruction converges worse than NSGA-II on {lost or 'none'} of those {len(IMPROVED)} problems"
    if lost:
        text += ", but that is no evidence against the paper, because our copy of it lacks two equations"
    return f"{text}."


def explanation(evidence: Evidence) -> str:
    won, _ = _wins_and_losses(evidence, UNBOUNDED)
    return (
        "That is with the usual form of the crossover, since the paper does not say which it uses. With the textbook's "
        f"form, our reconstruction converges better than NSGA-II on {won or 'none'} of the {len(IMPROVED)} problems."
    )


def headline(evidence: Evidence) -> str:
    measured = evidence.mean(PRINTED, "zdt1", "nsga2", "delta")
    printed = evidence.paper.published.value("zdt1", "nsga2", "delta")
    return (
        f"Of the printed spreads (delta), {agreement(evidence, PRINTED, 'delta')} agree with the paper's own eq. 12: "
        f"for NSGA-II on ZDT1 it gives {measured:.2f}, where {printed:.2g} is printed."
    )


def exhibits(evidence: Evidence) -> Iterator[Block]:
    if not evidence.request.printed:
        floors = (
            "The gamma of points exactly on the front: values near it say little about convergence. The filtered "
            f"reference of ZDT3 is what is non-dominated among {REFERENCE_POINTS} even steps in x1."
        )
        yield frame_table("gamma-floors", floors, gamma_floors(evidence))
        lines_through = (
            "Delta against gamma. The published r and slope are of the line through the four algorithms' means. The "
            "predicted slope is that of eq. 12 without its absolute value, for points that all lie a little behind an "
            "unbroken front on which f1 is x1. Where r is near 1, delta measures convergence a second time."
        )
        yield frame_table("delta-against-gamma", lines_through, delta_against_gamma(evidence))
    yield from _non_dominated_counts(evidence)
    yield schedules(evidence)
