"""Tables III, VII and VIII, and the fronts of Figs. 5 to 10, 13 to 17 and 24 to 29."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from moea import indicators
from moea.papers.nsga3.protocol import AXIS_TOLERANCE, DIVISIONS, GENERATIONS, PBI, PROPOSED, SCALED, SCALES, targets
from moea.replication import (
    BETTER,
    PRINTED,
    WORSE,
    Evidence,
    Findings,
    case_of,
    cells,
    median_fronts,
    metric_tables,
    pairs,
    true_front,
    wins_and_losses,
)
from moea.report import Block, Figure, curve, lines, published_points

_FRONTS = {
    "dtlz1-fronts": (case_of("dtlz1", 3), "Figs. 5 to 7: DTLZ1."),
    "dtlz2-fronts": (case_of("dtlz2", 3), "Figs. 8 to 10: DTLZ2."),
    "dtlz4-fronts": (case_of("dtlz4", 3), "Figs. 13 to 15: DTLZ4."),
    "dtlz4-value-paths": (case_of("dtlz4", 10), "Figs. 16 and 17: DTLZ4 with 10 objectives, a line for each point."),
    "scaled-dtlz1-fronts": (case_of("dtlz1", 3, SCALED), "Figs. 24 to 26: scaled DTLZ1."),
    "scaled-dtlz2-fronts": (case_of("dtlz2", 3, SCALED), "Figs. 27 to 29: scaled DTLZ2."),
}
_DENSE = 10_000


def _column(evidence: Evidence, protocol: str, algorithm: str) -> pd.DataFrame:
    table = cells(evidence)
    return table[(table.protocol == protocol) & (table.algorithm == algorithm) & (table.runs > 0)]


def _column_text(evidence: Evidence, protocol: str, algorithm: str) -> str:
    rows = _column(evidence, protocol, algorithm)
    return (
        f"{rows.factor.median():.2f} times the printed ones at the median, with {(rows.verdict == WORSE).sum()} of "
        f"{len(rows)} worse and {(rows.verdict == BETTER).sum()} better"
    )


def found(evidence: Evidence) -> str:
    cases = [key.case for key in evidence.keys(PRINTED, "igd") if key.algorithm == PBI]
    record = wins_and_losses(evidence.test(PRINTED, "igd", pairs(cases, [PROPOSED], [PBI])))
    text = (
        f"Against the form of MOEA/D that the paper favours, we found it {record} of {len(cases)} problems; its "
        f"distance from the optimal trade-offs is typically {_column(evidence, PRINTED, PROPOSED).factor.median():.2f} "
        "times the published one"
    )
    if evidence.request.printed:
        return f"{text}."
    reread = _column(evidence, AXIS_TOLERANCE, PROPOSED).factor.median()
    return f"{text}, and {reread:.2f} times under the best reading."


def headline(evidence: Evidence) -> str:
    text = f"NSGA-III's IGDs are {_column_text(evidence, PRINTED, PROPOSED)}. "
    if not evidence.request.printed:
        text += (
            "With a tolerance in the search for extreme points, which is the default in moea, and scaled DTLZ1 in the "
            f"units of the plain one, they are {_column_text(evidence, AXIS_TOLERANCE, PROPOSED)}. "
        )
    return f"{text}MOEA/D-PBI's are {_column_text(evidence, PRINTED, PBI)}."


def _which_igd(evidence: Evidence) -> str:
    case = case_of("dtlz2", 3)
    F = evidence.median_front(PRINTED, case, PROPOSED, "igd")
    dense = true_front(evidence.problem(PRINTED, case), _DENSE)
    return (
        "The paper's IGD is the distance from the points where the reference lines meet the front, and not from the "
        f"whole front. On DTLZ2 with three objectives NSGA-III's median run has "
        f"{indicators.igd(F, targets('dtlz2', 3)):.2g} by the paper's measure, and {indicators.igd(F, dense):.2g} "
        f"against {_DENSE:,} points of the front. The paper prints "
        f"{evidence.paper.published.value(case, PROPOSED, 'igd'):.2g}."
    )


def _curves(evidence: Evidence, name: str, variant: str) -> Iterator[pd.DataFrame]:
    cases = [case_of(name, n_obj, variant) for n_obj in DIVISIONS]
    panel = f"{variant} {name}".strip()
    for algorithm in [PROPOSED] if variant else [PROPOSED, PBI]:
        runs = np.array([evidence.runs(PRINTED, case, algorithm, "igd") for case in cases])
        measured = curve(panel, algorithm, list(DIVISIONS), np.median(runs, axis=1))
        yield measured.assign(low=runs.min(axis=1), high=runs.max(axis=1))
        published = [evidence.paper.published.value(case, algorithm, "igd") for case in cases]
        yield published_points(panel, algorithm, list(DIVISIONS), published)


def _by_objectives(evidence: Evidence) -> Figure:
    parts = [part for name in GENERATIONS for part in _curves(evidence, name, "")]
    parts += [part for name in SCALES for part in _curves(evidence, name, SCALED)]
    caption = "The median IGD by the number of objectives, shaded from the best run to the worst."
    draw = partial(lines, x="objectives", y="IGD", log="y", share="xy")
    return Figure("igd-by-objectives", caption, pd.concat(parts), draw)


def findings(evidence: Evidence) -> Findings:
    blocks: list[Block] = [_which_igd(evidence)]
    if not evidence.request.quick:
        blocks.append(_by_objectives(evidence))
    blocks += metric_tables(evidence, PRINTED, "igd", "Tables III, VII and VIII: IGD; lower is better.")
    for name, (case, caption) in _FRONTS.items():
        if shown := [key.algorithm for key in evidence.keys(PRINTED, "igd") if key.case == case]:
            blocks.append(
                median_fronts(evidence, name, caption, protocol=PRINTED, case=case, metric="igd", algorithms=shown)
            )
    return Findings(found(evidence), headline(evidence), blocks)
