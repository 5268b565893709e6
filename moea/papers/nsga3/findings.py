"""The finding, tables and figures for Tables III, VII and VIII."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from moea import indicators
from moea.indicators import true_front
from moea.papers.nsga3.claims import PBI, against_pbi
from moea.papers.nsga3.measures import DIVISIONS, targets
from moea.replication import PRINTED, Evidence, judged_cells, median_factor, paper_shows, wins_and_losses
from moea.report import Block, Figure, curve, lines, published_points

_DENSE = 10_000


def _printed_record(evidence: Evidence) -> tuple[int, int]:
    """Return the numbers of unscaled problems on which the paper's own median is lower for NSGA-III, and higher."""
    median = evidence.paper.published.value
    ratios = [
        median(case, first, "igd") / median(case, second, "igd")
        for case, first, second in against_pbi(evidence, PRINTED)
    ]
    return sum(ratio < 1 for ratio in ratios), sum(ratio > 1 for ratio in ratios)


def finding(evidence: Evidence) -> str:
    family = against_pbi(evidence, PRINTED)
    ahead = sum(evidence.typical_ratio(PRINTED, "igd", pair) < 1 for pair in family)
    return (
        f"NSGA-III has a better median than MOEA/D on {ahead} of {len(family)} unscaled problems, and in the paper's "
        f"own table on {_printed_record(evidence)[0]}."
    )


def explanation(evidence: Evidence) -> str:
    scaled = [evidence.judgement("scaled", each).verdict for each in (PRINTED, evidence.paper.best_fit.name)]
    if scaled[0] != scaled[1] == "reproduced":
        return "Its lead on every scaled problem needs the weaker MOEA/D that the paper seems to have run."
    return ""


def headline(evidence: Evidence) -> str:
    def factor(protocol: str, algorithm: str) -> str:
        rows = judged_cells(evidence, protocol)
        return f"{median_factor(rows[rows.algorithm == algorithm]):.2f}"

    won, lost = wins_and_losses(against_pbi(evidence, PRINTED))
    text = (
        f"By the tests, NSGA-III wins on {won} of the unscaled problems and loses on {lost}; the paper's own medians "
        f"stand {' to '.join(map(str, _printed_record(evidence)))}. Its IGD is typically off by a factor of "
        f"{factor(PRINTED, 'nsga3')}, one way or the other, and MOEA/D-PBI's by {factor(PRINTED, PBI)}."
    )
    if (best_fit := evidence.paper.best_fit.name) != PRINTED:
        text += f" Under the best fit the factors are {factor(best_fit, 'nsga3')} and {factor(best_fit, PBI)}."
    return text


def _which_igd(evidence: Evidence) -> str:
    case = "dtlz2 (3 objectives)"
    F, problem = evidence.median_front(PRINTED, case, "nsga3", "igd"), evidence.problem(PRINTED, case)
    return (
        "The paper's IGD is the distance from the points where the reference lines meet the front, and not from the "
        f"whole front. On DTLZ2 with three objectives NSGA-III's median run has "
        f"{indicators.igd(F, targets(problem)):.2g} by the paper's measure, and "
        f"{indicators.igd(F, true_front(problem, _DENSE)):.2g} against {_DENSE:,} points of the front. The paper "
        f"prints {evidence.paper.published.value(case, 'nsga3', 'igd'):.2g}."
    )


def _curves(evidence: Evidence, name: str, scaled: bool) -> Iterator[pd.DataFrame]:
    panel, suffix = (f"scaled {name}", ", scaled") if scaled else (name, "")
    cases = [f"{name} ({n_obj} objectives{suffix})" for n_obj in DIVISIONS]
    for algorithm in ["nsga3"] if scaled else ["nsga3", PBI]:
        runs = np.array([evidence.runs(PRINTED, case, algorithm, "igd") for case in cases])
        measured = curve(panel, algorithm, list(DIVISIONS), np.median(runs, axis=1))
        yield measured.assign(low=runs.min(axis=1), high=runs.max(axis=1))
        published = [evidence.paper.published.value(case, algorithm, "igd") for case in cases]
        yield published_points(panel, algorithm, list(DIVISIONS), published)


def _by_objectives(evidence: Evidence) -> Figure:
    parts = [part for name in ("dtlz1", "dtlz2", "dtlz3", "dtlz4") for part in _curves(evidence, name, False)]
    parts += [part for name in ("dtlz1", "dtlz2") for part in _curves(evidence, name, True)]
    caption = "Tables III and VIII: the median IGD by the number of objectives, shaded from the best run to the worst."
    comparison = paper_shows(evidence, "each algorithm ahead on some problems", "each-best-somewhere")
    draw = partial(lines, x="objectives", y="IGD", log="y", share="xy")
    return Figure("igd-by-objectives", caption, pd.concat(parts), draw, comparison)


def exhibits(evidence: Evidence) -> Iterator[Block]:
    yield _which_igd(evidence)
    if not evidence.request.quick:
        yield _by_objectives(evidence)
