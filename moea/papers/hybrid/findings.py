"""The finding, tables and figures for Table 1, and Figs. 1 and 2."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from moea.papers.hybrid import first_column, run_count
from moea.papers.hybrid.claims import LEVY_LIMIT, REPEATS
from moea.papers.hybrid.runs import PARENTS, POP_SIZE, PROPOSED, levy_sample
from moea.replication import PRINTED, Evidence, answer, pairs, paper_shows, wins_and_losses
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
    caption = "Fig. 1: repeated parents in each generation, counted in two ways. "
    caption += paper_shows(evidence, f"about {REPEATS} places that repeat", "repeats")
    draw = functools.partial(lines, x="generation", y=f"count, of {POP_SIZE} parents", guides=["published mean"])
    return Figure("fig1", caption, pd.concat(curves), draw)


def _levy_steps(evidence: Evidence) -> Figure:
    data = pd.DataFrame({"x": np.arange(1, 101), "y": levy_sample(evidence.request.seed)[:100], "limit": LEVY_LIMIT})
    shows = paper_shows(evidence, f"93 of them within ±{LEVY_LIMIT}", "levy-range")
    return Figure("fig2", f"Fig. 2: 100 Lévy steps by eqs. 3–4. {shows}", data, functools.partial(samples, y="L"))


def finding(evidence: Evidence) -> str:
    cases = evidence.cases(PRINTED)

    def wins_on_zdt(protocol: str) -> int:
        tests = evidence.test(protocol, "igd", pairs(cases, [PROPOSED], ["nsga2"]))
        return wins_and_losses({pair: test for pair, test in tests.items() if pair.case.startswith("zdt")})[0]

    _, lost = wins_and_losses(evidence.test(PRINTED, "igd", pairs(cases, [PROPOSED], ["nsga2"])))
    text = f"{answer(evidence, 'improves-nsga2')} It loses to NSGA-II on {lost} of {len(cases)} problems."
    if evidence.request.printed:
        return text
    return (
        f"{text} On the form of the five ZDT problems that we believe the paper ran, it wins "
        f"{wins_on_zdt('unnormalised-zdt') or 'none'}; with ZDT's optimum moved away from zero, it wins "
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
