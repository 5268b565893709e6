"""The finding, tables and figures for Tables 1 to 3, Fig. 1, and the cost of each truncation."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

from moea.diversity import prune
from moea.indicators import extent, true_front
from moea.papers.spanning_tree.claims import cases_of, exponents
from moea.papers.spanning_tree.runs import ALGORITHMS, BY_OBJECTIVES, BY_POINTS, GROWTH, PROPOSED, Shape
from moea.replication import PRINTED, CellKey, Evidence, agreement, pairs, paper_shows, span
from moea.report import Block, Figure, Table, band, crosses, frame_table, lines, plus_minus, trees

# Eight points in the plane f1 + f2 + f3 = 0, in its own coordinates, so that they are drawn at their true distances.
EXAMPLE = np.array([(0.4, 5.6), (1.3, 5.0), (4.0, 4.2), (4.6, 5.3), (6.0, 8.0), (6.4, 3.4), (9.4, 1.6), (3.2, 1.0)])
PLANE = np.array([[1, -1, 0], [1, 1, -2]]) / np.sqrt([[2], [6]])
NAMES = "ABCDEFGH"
BEST_FIT = "combined"
TOO_WIDE = 1.5  # times the extent of the true front


def _ua_table(evidence: Evidence) -> Table:
    def printed(case: str, algorithm: str) -> str:
        number = evidence.paper.published.numbers[CellKey(case, algorithm, "ua")]
        return plus_minus(number.value, number.deviation)

    rows = [[case, *(printed(case, name) for name in ALGORITHMS)] for case in evidence.cases(PRINTED)]
    caption = "Tables 1–3: UA as published. Its formula is not available, so it is not measured."
    return Table("published-ua", caption, ["problem", *ALGORITHMS], rows)


def _order_table(evidence: Evidence) -> Table:
    def order(values: list[float]) -> str:
        return " > ".join(ALGORITHMS[k] for k in np.argsort(values)[::-1])

    rows = []
    for case in evidence.cases(PRINTED):
        ua = [evidence.paper.published.value(case, name, "ua") for name in ALGORITHMS]
        evenness = [evidence.mean(PRINTED, case, name, "evenness") for name in ALGORITHMS]
        tau = float(stats.kendalltau(ua, evenness).statistic)
        rows.append(
            {"problem": case, "published UA": order(ua), "measured evenness": order(evenness), "Kendall's tau": tau}
        )
    return frame_table(
        "ua-order", "Tables 1–3: the order of the algorithms by UA, and by evenness.", pd.DataFrame(rows)
    )


def _tie_table(evidence: Evidence) -> Table:
    rules = {
        "parent (as printed)": PRINTED,
        "at random": "tie-at-random",
        "child": "tie-to-child",
        "best fit": BEST_FIT,
    }
    rows = [
        {"problem": case, "published": evidence.paper.published.value(case, "c-nsga2", "spacing")}
        | {rule: evidence.median(protocol, case, "c-nsga2", "spacing") for rule, protocol in rules.items()}
        for case in cases_of(evidence, 2)
    ]
    caption = "C-NSGA-II's median spacing, by which member of a cluster of two is kept, beside the published mean."
    return frame_table("ties", caption, pd.DataFrame(rows))


def too_wide(evidence: Evidence, protocol: str, case: str) -> str:
    """Return, for each algorithm, how many of its runs on a case end far wider than its true front."""
    limit = TOO_WIDE * extent(true_front(evidence.problem(protocol, case), 500))
    counts = {name: np.count_nonzero(evidence.runs(protocol, case, name, "extent") > limit) for name in ALGORITHMS}
    return ", ".join(f"{name} {count}" for name, count in counts.items())


def _outliers(evidence: Evidence) -> str:
    dtlz1 = "dtlz1 (3 objectives)"
    return (
        "One non-dominated point far from the front can multiply a run's spacing and extent, and then a mean. "
        f"Runs on DTLZ1 that end over {TOO_WIDE} times as wide as the true front: "
        f"{too_wide(evidence, PRINTED, dtlz1)}. With clipped mutation: {too_wide(evidence, 'clipped-mutation', dtlz1)}."
    )


def _pruning() -> Figure:
    F = EXAMPLE @ PLANE
    removals, _ = prune(F, 3)
    rows = []
    for step, leaving in enumerate([*(NAMES[k] for k in removals), ""]):
        _, edges = prune(F, len(F) - step)
        lengths = np.linalg.norm(F[edges[:, 0]] - F[edges[:, 1]], axis=1)
        panel = f"({'abcdef'[step]}) {len(F) - step} points" + (f": {leaving} goes" if leaving else "")
        for k, (a, b) in enumerate(edges):
            start = {"a": NAMES[a], "x_a": EXAMPLE[a, 0], "y_a": EXAMPLE[a, 1]}
            end = {"b": NAMES[b], "x_b": EXAMPLE[b, 0], "y_b": EXAMPLE[b, 1]}
            shortest = bool(leaving) and k == lengths.argmin()
            rows.append({"panel": panel, **start, **end, "shortest": shortest, "next_out": leaving})
    caption = "Fig. 1: the tree prunes eight points on a flat three-objective front to three, step by step."
    comparison = "Cannot be compared. The paper does not list its points, so these are our own."
    return Figure("fig1", caption, pd.DataFrame(rows), trees, comparison)


def _uniformity_against_time(evidence: Evidence) -> Figure:
    parts = []
    for key in evidence.keys(PRINTED, "time_s"):
        seconds = evidence.samples[key]
        spacing = evidence.runs(PRINTED, key.case, key.algorithm, "spacing")[: len(seconds)]
        runs = pd.DataFrame({"panel": key.case, "series": key.algorithm, "x": 1000 * seconds, "y": spacing})
        parts.append(runs.assign(published=evidence.paper.published.value(key.case, key.algorithm, "spacing")))
    caption = (
        "Uniformity against time, for the timed runs of Tables 1–3: medians, with bars between the quartiles. "
        "Lower left is better. A hollow mark is the published mean spacing, drawn at our time."
    )
    draw = functools.partial(crosses, x="run time (ms)", y="spacing")
    return Figure("uniformity-time", caption, pd.concat(parts), draw)


def _growth(evidence: Evidence, name: str, *, panel: str, axis: str, shapes: dict[int, Shape]) -> Figure:
    bands = []
    for truncation in evidence.algorithms(GROWTH, "time_ms"):
        times = [evidence.runs(GROWTH, shape.case, truncation, "time_ms") for shape in shapes.values()]
        bands.append(band(panel, truncation, list(shapes), np.column_stack(times)))
    caption = f"Section 2.3 as a figure: the time to halve a spherical front, by the number of {axis}."
    comparison = paper_shows(evidence, "by analysis that the tree's cost is O(MN²)", "cost")
    draw = functools.partial(lines, x=axis, y="time (ms)", log="xy")
    return Figure(name, caption, pd.concat(bands), draw, comparison)


def _exponent_table(evidence: Evidence) -> Table:
    rows = []
    for truncation in evidence.algorithms(GROWTH, "time_ms"):
        fitted = exponents(evidence, truncation)
        rows.append(
            {"truncation": truncation, "exponent in N": fitted.in_points, "exponent in M": fitted.in_objectives}
        )
    return frame_table("growth", "Fitted exponents of each truncation's time.", pd.DataFrame(rows))


def _ratios(evidence: Evidence, metric: str, first: str, second: str) -> list[float]:
    return [evidence.typical_ratio(PRINTED, metric, pair) for pair in pairs(evidence.cases(PRINTED), [first], [second])]


def finding(evidence: Evidence) -> str:
    to_nsga2 = np.median(_ratios(evidence, "spacing", PROPOSED, "nsga2"))
    to_spea2 = np.median(_ratios(evidence, "spacing", PROPOSED, "spea2"))
    return (
        f"Its spacing, where lower is more even, is {to_nsga2:.2f} times NSGA-II's and {to_spea2:.2f} times SPEA2's, "
        f"as a median over {len(evidence.cases(PRINTED))} problems."
    )


def on_time(evidence: Evidence) -> str:
    seconds = evidence.paper.published.value
    printed_slowdown = [
        seconds(case, "spea2", "time_s") / seconds(case, PROPOSED, "time_s") for case in evidence.cases(PRINTED)
    ]
    return (
        f"In our timings, SPEA2 takes {span(_ratios(evidence, 'time_s', 'spea2', PROPOSED), '.1f')} times as long, "
        f"where the paper has {span(printed_slowdown, '.1f')}. Our SPEA2 is much faster than the textbook's, so that "
        "is no evidence against the paper's times."
    )


def headline(evidence: Evidence) -> str:
    text = (
        "The paper's method is called ST-NSGA-II here, or the tree. Of the printed spacings "
        f"{agreement(evidence, PRINTED, 'spacing')} agree"
    )
    if evidence.request.printed:
        return f"{text}, and of the extents {agreement(evidence, PRINTED, 'extent')}."
    return (
        f"{text}, and {agreement(evidence, BEST_FIT, 'spacing')} under the best fit; of the extents, "
        f"{agreement(evidence, PRINTED, 'extent')} and {agreement(evidence, BEST_FIT, 'extent')}."
    )


def exhibits(evidence: Evidence) -> Iterator[Block]:
    if not evidence.request.printed:
        yield _tie_table(evidence)
        yield _outliers(evidence)
    yield _ua_table(evidence)
    yield _order_table(evidence)
    yield _pruning()
    yield _uniformity_against_time(evidence)
    by_points = {shape.n_points: shape for shape in BY_POINTS}
    yield _growth(evidence, "growth-points", panel="3 objectives", axis="points N", shapes=by_points)
    by_objectives = {shape.n_obj: shape for shape in BY_OBJECTIVES}
    yield _growth(evidence, "growth-objectives", panel="1,000 points", axis="objectives M", shapes=by_objectives)
    yield _exponent_table(evidence)
