"""The finding, tables and figures for Table 3, and Figs. 1, 4 and 5."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.papers.bnsa.claims import speed_up
from moea.papers.bnsa.runs import (
    GENERATIONS,
    HORIZONS,
    ON_A_CHAIN,
    ON_ZDT1,
    POP_SIZE,
    PROPOSED,
    SIZES,
    SORTERS,
    size_case,
)
from moea.replication import PRINTED, Evidence, Pair, agreement, pairs, paper_shows, span
from moea.report import Block, Figure, band, curve, dots, labelled_fronts, lines, points, published_points
from moea.sorting import rank

# Section 3.8, in the paper's order.
EXAMPLE = {
    "s5": (5, 2),
    "s1": (1, 5),
    "s6": (6, 7),
    "s8": (8, 1),
    "s3": (3, 3),
    "s9": (9, 4),
    "s7": (7, 9),
    "s10": (9, 6),
    "s2": (2, 10),
    "s4": (4, 5),
}


def _example() -> Figure:
    F = np.array(list(EXAMPLE.values()), float)
    result = rank(F, PROPOSED, needed=5)
    data = points("", F).assign(
        series=[f"front {k + 1}" if k >= 0 else "not needed" for k in result.ranks],
        backdrop=result.ranks < 0,
        label=list(EXAMPLE),
    )
    tests = (result.comparisons or 0) - (result.presort_comparisons or 0)
    caption = "Fig. 1: the paper's example, in which BNSA ranks the best five of ten points."
    comparison = "Matches." if (result.n_fronts, tests) == (2, 14) else "Does not match."
    comparison += f" In the paper that takes 2 fronts and 14 dominance tests, and here {result.n_fronts} and {tests}."
    return Figure("fig1", caption, data.sort_values("series"), labelled_fronts, comparison)


def _published_speed_up(evidence: Evidence, case: str, sorter: str, metric: str) -> float:
    return evidence.paper.published.value(case, "fnsa", metric) / evidence.paper.published.value(case, sorter, metric)


def _in_comparisons_and_time(evidence: Evidence) -> Figure:
    rows = [
        {
            "panel": panel,
            "row": key.case,
            "series": key.algorithm,
            "value": evidence.ratio_of_means(PRINTED, metric, Pair(key.case, "fnsa", key.algorithm)),
            "published": _published_speed_up(evidence, key.case, key.algorithm, metric),
        }
        for metric, panel in (("comparisons", "in key comparisons"), ("time_ms", "in time"))
        for key in evidence.keys(PRINTED, metric)
        if key.algorithm != "fnsa"
    ]
    caption = "Table 3 as a figure: each sort's speed-up over FNSA, which is NSGA-II's own. Hollow marks are published."
    shows = "NSTO and BNSA making far fewer comparisons than the other two"
    comparison = paper_shows(evidence, shows, "presorted-comparisons")
    return Figure("speed-up", caption, pd.DataFrame(rows), functools.partial(dots, x="speed-up over FNSA"), comparison)


def _speed_ups(evidence: Evidence, protocol: str, name: str, caption: str) -> Figure:
    def by_horizon(case: str, sorter: str) -> Floats:
        return np.column_stack([speed_up(evidence, protocol, case, sorter, horizon) for horizon in HORIZONS])

    bands = [
        band(case, sorter, HORIZONS, by_horizon(case, sorter))
        for case in evidence.cases(PRINTED)
        for sorter in evidence.algorithms(protocol, "comparisons")
        if sorter != "fnsa"
    ]
    marks = [
        published_points(case, sorter, [GENERATIONS], _published_speed_up(evidence, case, sorter, "comparisons"))
        for case in evidence.cases(PRINTED)
        for sorter in SORTERS
        if sorter != "fnsa"
    ]
    draw = functools.partial(lines, x="generations", y="speed-up in comparisons", share="xy")
    shows = paper_shows(evidence, "BNSA ahead of all others beyond 400 generations", "best-late", protocol)
    return Figure(name, f"{caption} The hollow marks are from Table 3.", pd.concat(bands + marks), draw, shows)


def _growth(evidence: Evidence) -> Figure:
    sizes = np.array(SIZES)
    panels = {ON_ZDT1: "zdt1", ON_A_CHAIN: "a chain: every point its own front"}
    guides = {"N²": sizes**2, "N log₂ N": sizes * np.log2(sizes)}
    curves = []
    for source, panel in panels.items():
        for sorter in evidence.algorithms(source, "comparisons"):
            by_size = [evidence.runs(source, size_case(n), sorter, "comparisons") for n in SIZES]
            curves.append(band(panel, sorter, sizes, np.column_stack(by_size)))
        curves += [curve(panel, name, sizes, values) for name, values in guides.items()]
    for sorter in SORTERS:
        in_table_3 = evidence.paper.published.value("zdt1", sorter, "comparisons")
        curves.append(published_points("zdt1", sorter, [2 * POP_SIZE], in_table_3))
    caption = "Fig. 5: how the comparisons grow with the population on ZDT1. We add BNSA's worst input on the right, "
    caption += "where APNS equals FNSA."
    comparison = paper_shows(evidence, "FNSA and APNS growing as N², and the other two as N log N", "growth")
    draw = functools.partial(
        lines, x="combined population N", y="key comparisons per sort", log="xy", share="xy", guides=list(guides)
    )
    return Figure("fig5", caption, pd.concat(curves), draw, comparison)


def _presort_share(evidence: Evidence) -> str:
    presort = np.array([evidence.mean(PRINTED, case, PROPOSED, "presort") for case in evidence.cases(PRINTED)])
    total = np.array([evidence.mean(PRINTED, case, PROPOSED, "comparisons") for case in evidence.cases(PRINTED)])
    share = span(presort / total, ".0%")
    return f"The presort, a quicksort, makes {span(presort, ',.0f')} comparisons: {share} of BNSA's."


def _sch_fronts(evidence: Evidence) -> str:
    first = evidence.mean(PRINTED, "sch", PROPOSED, "first_fronts")
    least = (first + GENERATIONS - 1) / GENERATIONS
    printed = evidence.paper.published.value("sch", PROPOSED, "fronts")
    return (
        f"On SCH as printed, BNSA's first sort alone builds {first:.0f} fronts. If every later sort built one, the "
        f"mean would be {least:.2f}; the paper has {printed:.2f}."
    )


def _slowdowns(evidence: Evidence, metric: str, sorter: str) -> list[float]:
    return [
        evidence.ratio_of_means(PRINTED, metric, pair) for pair in pairs(evidence.cases(PRINTED), [sorter], [PROPOSED])
    ]


def finding(evidence: Evidence) -> str:
    ahead = sum(ratio > 1 for ratio in _slowdowns(evidence, "comparisons", "nsto"))
    factors = span(_slowdowns(evidence, "comparisons", "fnsa"), ".0f")
    return (
        f"With a population of {POP_SIZE}, NSGA-II's sort makes {factors} times as many comparisons, and Jensen's "
        f"makes more on {ahead} of {len(evidence.cases(PRINTED))} problems."
    )


def on_time(evidence: Evidence) -> str:
    ahead = sum(ratio > 1 for ratio in _slowdowns(evidence, "time_ms", "nsto"))
    return (
        f"In our timings, NSGA-II's sort takes {span(_slowdowns(evidence, 'time_ms', 'fnsa'), '.1f')} times as long, "
        f"and Jensen's takes longer on {ahead} of {len(evidence.cases(PRINTED))} problems."
    )


def headline(evidence: Evidence) -> str:
    text = f"Of the printed counts of comparisons {agreement(evidence, PRINTED, 'comparisons')} agree"
    if evidence.request.printed:
        return f"{text}."
    return (
        f"{text}, and {agreement(evidence, 'combined', 'comparisons')} if FNSA is its incremental form, NSTO's binary "
        "search counts as one comparison, and SCH's range is [−5, 5]."
    )


def exhibits(evidence: Evidence) -> Iterator[Block]:
    yield _presort_share(evidence)
    yield _sch_fronts(evidence)
    yield _in_comparisons_and_time(evidence)
    yield _example()
    as_printed = "Fig. 4: each sort's speed-up over FNSA, in comparisons. The paper draws SCH, ZDT1 and ZDT4."
    yield _speed_ups(evidence, PRINTED, "fig4", as_printed)
    if not evidence.request.printed:
        yield _speed_ups(evidence, "combined", "fig4-best-fit", "Fig. 4 again, under the best-fitting settings.")
    yield _growth(evidence)
