"""Tables 2 and 3, Figs. 1 to 5, and what the paper does not draw."""

import functools
from collections.abc import Iterator

import pandas as pd

from moea.papers.adaptive.measures import delta_against_gamma, gamma_floors
from moea.papers.adaptive.protocol import (
    GENERATIONS,
    IMPROVED,
    POP_SIZE,
    PROBLEMS,
    PROPOSED,
    REFERENCE_POINTS,
    RIVALS,
    UNBOUNDED,
)
from moea.papers.adaptive.schedules import schedules
from moea.replication import (
    PRINTED,
    Evidence,
    Findings,
    agreement,
    distributions,
    metric_tables,
    pairs,
    wins_and_losses,
)
from moea.report import Block, Figure, band, frame_table, lines


def _count_bands(evidence: Evidence, protocol: str, case: str, panel: str) -> Iterator[pd.DataFrame]:
    for algorithm in evidence.algorithms(protocol, "levels_off"):
        counts = [record["counts"] for record in evidence.records(protocol, case, algorithm) if "counts" in record]
        yield band(panel, evidence.marked(algorithm), range(GENERATIONS + 1), counts)


def _non_dominated_counts(evidence: Evidence) -> Iterator[Figure]:
    draw = functools.partial(lines, x="generation", y=f"non-dominated points, of {2 * POP_SIZE}", columns=2, share="xy")
    for number, case in enumerate(PROBLEMS, start=1):
        bands = list(_count_bands(evidence, PRINTED, case, f"{case}, as printed"))
        if not evidence.request.printed:
            bands += _count_bands(evidence, UNBOUNDED, case, f"{case}, best reading")
        runs = len(evidence.runs(PRINTED, case, PROPOSED, "levels_off"))
        caption = f"Fig. {number}: the non-dominated count of the combined population on {case.upper()}, {runs} runs."
        yield Figure(f"fig{number}", caption, pd.concat(bands), draw)


def found(evidence: Evidence) -> str:
    def record(protocol: str) -> str:
        return wins_and_losses(evidence.test(protocol, "gamma", pairs(IMPROVED, [PROPOSED], ["nsga2"])))

    reread = "" if evidence.request.printed else f", and with another crossover {record(UNBOUNDED)}"
    return (
        f"We had to reconstruct part of the method; in closeness it is {record(PRINTED)} of those problems{reread}, "
        f"while {agreement(evidence, PRINTED, 'delta')} published values of spread come back by the paper's own "
        "formula."
    )


def headline(evidence: Evidence) -> str:
    """The printed delta against eq. 12, and the tests of gamma as printed and under the best reading."""

    def record(protocol: str) -> str:
        tests = evidence.test(protocol, "gamma", pairs(IMPROVED, [PROPOSED], RIVALS)).values()
        return f"wins {sum(test.wins for test in tests)} and loses {sum(test.loses for test in tests)} of {len(tests)}"

    measured = evidence.mean(PRINTED, "zdt1", "nsga2", "delta")
    printed = evidence.paper.published.value("zdt1", "nsga2", "delta")
    reread = "" if evidence.request.printed else f", and {record(UNBOUNDED)} with an SBX that exchanges no genes"
    return (
        f"Of the printed spreads (delta), {agreement(evidence, PRINTED, 'delta')} agree with eq. 12: for NSGA-II on "
        f"ZDT1 it gives {measured:.2f}, where {printed:.2g} is printed. On ZDT1, 2, 3 and 6, against NSGA-II and "
        f"ramped-nsga2, our reconstruction {record(PRINTED)} tests of gamma with Deb's SBX{reread}."
    )


def _blocks(evidence: Evidence) -> Iterator[Block]:
    yield from metric_tables(evidence, PRINTED, "gamma", "Table 2: convergence, gamma; lower is better.")
    if not evidence.request.printed:
        floors = (
            "The gamma of points exactly on the front: values near it say little about convergence. The filtered "
            f"reference of ZDT3 is what is non-dominated among {REFERENCE_POINTS} even steps in x1."
        )
        yield frame_table("gamma-floors", floors, gamma_floors(evidence))
    yield from metric_tables(evidence, PRINTED, "delta", "Table 3: spread, delta; lower is better.")
    if not evidence.request.printed:
        lines_through = (
            "Delta against gamma. The published r and slope are of the line through the four algorithms' means. The "
            "predicted slope is that of eq. 12 without its absolute value, for points that all lie a little behind an "
            "unbroken front on which f1 is x1. Where r is near 1, delta measures convergence a second time."
        )
        yield frame_table("delta-against-gamma", lines_through, delta_against_gamma(evidence))
    yield from _non_dominated_counts(evidence)
    yield schedules(evidence)
    yield distributions(evidence, PRINTED, "gamma", "Table 2, run by run: convergence, gamma; lower is better.")


def findings(evidence: Evidence) -> Findings:
    return Findings(found(evidence), headline(evidence), list(_blocks(evidence)))
