"""The finding, tables and figures for Table 1, and Figs. 1 and 2."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from moea.execution.statistics import Difference
from moea.papers.hybrid import first_column, run_count
from moea.papers.hybrid.claims import LEVY_LIMIT, REPEATS
from moea.papers.hybrid.runs import PARENTS, POP_SIZE, PROPOSED, levy_sample
from moea.replication import PRINTED, Evidence, Pair, pairs, paper_shows, wins_and_losses
from moea.report import Block, Figure, band, curve, lines, samples


def _repeated_parents(evidence: Evidence) -> Figure:
    panel = "nsga2 on zdt2"
    records = evidence.records(PARENTS, "zdt2", "nsga2")
    generations = np.arange(1, len(records[0]["places"]) + 1)
    curves = [
        band(panel, "places that repeat", generations, [record["places"] for record in records]),
        band(panel, "individuals repeated", generations, [record["individuals"] for record in records]),
        curve(panel, "published mean", generations[[0, -1]], REPEATS),
    ]
    caption = "Fig. 1: how often NSGA-II's tournaments choose a parent again, counted in two ways."
    comparison = paper_shows(evidence, f"about {REPEATS} of the {POP_SIZE} places going to a repeat", "repeats")
    comparison += f" Here {evidence.mean(PARENTS, 'zdt2', 'nsga2', 'repeated_places'):.0f} do."
    draw = functools.partial(lines, x="generation", y=f"count, of {POP_SIZE} parents", guides=["published mean"])
    return Figure("fig1", caption, pd.concat(curves), draw, comparison)


def _levy_steps(evidence: Evidence) -> Figure:
    steps = levy_sample(evidence.request.seed)
    data = pd.DataFrame({"x": np.arange(1, 101), "y": steps[:100], "limit": LEVY_LIMIT})
    shows = paper_shows(evidence, f"93 of them within ±{LEVY_LIMIT}", "levy-range")
    shows += f" Of {len(steps):,} steps, {np.mean(np.abs(steps) <= LEVY_LIMIT):.0%} are."
    return Figure(
        "fig2", "Fig. 2: 100 Lévy steps by the paper's eqs. 3–4.", data, functools.partial(samples, y="L"), shows
    )


def _against_nsga2(evidence: Evidence, protocol: str) -> dict[Pair, Difference]:
    return evidence.test(protocol, "igd", pairs(evidence.cases(PRINTED), [PROPOSED], ["nsga2"]))


def finding(evidence: Evidence) -> str:
    tests = _against_nsga2(evidence, PRINTED)
    won, lost = wins_and_losses(tests)
    return (
        f"Run as the paper describes, the method loses to NSGA-II on {lost} of {len(tests)} problems and wins on {won}."
    )


def explanation(evidence: Evidence) -> str:
    def wins_on_zdt(protocol: str) -> int:
        tests = _against_nsga2(evidence, protocol)
        return wins_and_losses({pair: test for pair, test in tests.items() if pair.case.startswith("zdt")})[0]

    return (
        f"On the form of the five ZDT problems that we believe the paper ran, it wins on "
        f"{wins_on_zdt('unnormalised-zdt') or 'none'} of them. With ZDT's optimum moved away from zero, it wins on "
        f"{wins_on_zdt('shifted') or 'none'}."
    )


def headline(evidence: Evidence) -> str:
    if evidence.request.printed:
        return ""
    return (
        "The printed HSNSGA-II column is like that of plain NSGA-II with population 100 and 10,000 evaluations, on the "
        f"unnormalised ZDT: their means are typically a factor of {first_column.typical_factor(evidence, 'nsga2'):.1f} "
        f"apart, where HSNSGA-II at that budget is {first_column.typical_factor(evidence, PROPOSED):.1f} off. The "
        "best-fitting settings therefore run NSGA-II in that column."
    )


def exhibits(evidence: Evidence) -> Iterator[Block]:
    yield _repeated_parents(evidence)
    yield _levy_steps(evidence)
    if not evidence.request.printed:
        yield from first_column.blocks(evidence)
        yield from run_count.blocks(evidence)
