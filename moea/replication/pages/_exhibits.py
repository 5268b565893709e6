"""Tables and figures that more than one paper has."""

import contextlib
import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from moea.core import InputError
from moea.execution.statistics import Difference
from moea.indicators import true_front
from moea.replication._cells import IMPOSSIBLE, LOST, MISPRINT, NOT_PRINTED, agreement, cells, count_differing
from moea.replication._evidence import Evidence
from moea.replication._judgements import counted
from moea.replication._keys import Pair
from moea.replication._rule import BETTER, NOT_JUDGED, WORSE, count_outliers, outliers_drive_mean
from moea.replication.tables import CellKey
from moea.report import (
    Figure,
    Table,
    boxes,
    file_name,
    frame_table,
    fronts,
    metric_name,
    number,
    plus_minus,
    points,
    score_table,
)


def metric_tables(evidence: Evidence, protocol: str, metric: str, caption: str) -> list[Table]:
    """Return the table of a metric with its published numbers and verdicts, and one of the means with outliers."""
    table = cells(evidence)
    printed = table[(table.protocol == protocol) & (table.metric == metric) & (table.reason != NOT_PRINTED)]
    tests, disputed = _signs(evidence, protocol, metric)
    meaning = _meaning_of_signs(evidence, disputed)
    if evidence.paper.published.statistic == "median":
        return [_median_table(evidence, protocol, metric, f"{caption} {meaning}" if tests else caption, printed, tests)]
    digits = 6 if len(printed) and (printed.margin < 0.01).any() else 4
    texts = {(row.case, evidence.marked(row.algorithm)): _published_text(row, digits) for row in printed.itertuples()}
    samples = {
        (key.case, evidence.marked(key.algorithm)): evidence.samples[key] for key in evidence.keys(protocol, metric)
    }
    marked = {(case, evidence.marked(algorithm)): test for (case, algorithm), test in tests.items()}
    baseline = evidence.marked(evidence.paper.proposed)
    means = score_table(
        f"{protocol}-{file_name(metric)}",
        caption,
        samples,
        baseline,
        marked,
        evidence.paper.higher_is_better(metric),
        texts,
        digits,
    )
    explained = means.caption.replace(f"Signs are against {baseline}.", meaning)
    return [replace(means, caption=explained), *_outlier_table(evidence, protocol, metric)]


def _meaning_of_signs(evidence: Evidence, disputed: Sequence[Pair]) -> str:
    own = evidence.marked(evidence.paper.proposed)
    text = f"The sign + means that an algorithm beats {own}, and − that {own} beats it."
    if disputed:
        named = ", ".join(f"{evidence.marked(pair.first)} on {pair.case}" for pair in disputed)
        text += f" Claims correct for different numbers of tests, so one counts this otherwise: {named}."
    return text


def _signs(evidence: Evidence, protocol: str, metric: str) -> tuple[dict[tuple[str, str], Difference], list[Pair]]:
    """Return the test of each column against the paper's own method, and the pairs on which two claims' tests disagree.

    A claim's test of a pair overrides the table's own. Of two claims, the one with more tests decides.
    """
    own, keys = evidence.paper.proposed, evidence.keys(protocol, metric)
    others = [key for key in keys if key.algorithm != own and key._replace(algorithm=own) in evidence.samples]
    tests = evidence.test(protocol, metric, [Pair(key.case, key.algorithm, own) for key in others])
    families = [claim.tests(evidence, protocol) for claim in evidence.paper.claims if protocol in claim.protocols]
    claimed: dict[Pair, list[Difference]] = defaultdict(list)
    for family in sorted(families, key=len, reverse=True):
        for (by, pair), test in family.items():
            if by == metric and pair.second == own:
                claimed[pair].append(test)
            elif by == metric and pair.first == own:
                claimed[Pair(pair.case, pair.second, own)].append(replace(test, effect=1 - test.effect))
    tests |= {pair: each[0] for pair, each in claimed.items()}
    disputed = [pair for pair, each in claimed.items() if len({test.sign for test in each}) > 1]
    return {(pair.case, pair.first): test for pair, test in tests.items()}, disputed


def _published_text(cell: Any, digits: int) -> str:
    shown = number(cell.published) if cell.is_time else plus_minus(cell.published, cell.published_std, digits)
    if cell.verdict in (BETTER, WORSE):
        return f"{shown} (ours {cell.verdict})"
    if cell.verdict != NOT_JUDGED:
        return f"{shown} ({cell.verdict})"
    return f"{shown} ({cell.reason})" if cell.reason in (LOST, MISPRINT, IMPOSSIBLE) else shown


def _outlier_table(evidence: Evidence, protocol: str, metric: str) -> list[Table]:
    rows = []
    for key in evidence.keys(protocol, metric):
        runs = evidence.samples[key]
        if np.isfinite(runs).all() and outliers_drive_mean(metric, runs):
            rows.append(
                {
                    "problem": key.case,
                    "algorithm": evidence.marked(key.algorithm),
                    "published": evidence.paper.published.value(key.case, key.algorithm, metric),
                    "mean": float(runs.mean()),
                    "median": float(np.median(runs)),
                    "outliers": count_outliers(runs),
                    "runs": len(runs),
                }
            )
    if not rows:
        return []
    caption = f"The means of {metric_name(metric)} that outliers drive."
    return [
        replace(frame_table(f"{protocol}-{file_name(metric)}-outliers", caption, pd.DataFrame(rows)), key_columns=2)
    ]


def _median_table(
    evidence: Evidence,
    protocol: str,
    metric: str,
    caption: str,
    printed: pd.DataFrame,
    tests: dict[tuple[str, str], Difference],
) -> Table:
    cases = evidence.cases(protocol)
    verdicts = {CellKey(cell.case, cell.algorithm, metric): cell.verdict for cell in printed.itertuples()}
    rows = []
    for key in sorted(evidence.keys(protocol, metric), key=lambda key: cases.index(key.case)):
        test = tests.get((key.case, key.algorithm))
        entry = CellKey(key.case, key.algorithm, metric)
        runs = evidence.samples[key]
        theirs = evidence.paper.published.numbers.get(entry)
        rows.append(
            {
                "problem": key.case,
                "algorithm": evidence.marked(key.algorithm),
                "best": float(runs.max() if evidence.paper.higher_is_better(metric) else runs.min()),
                "median": float(np.median(runs)),
                "worst": float(runs.min() if evidence.paper.higher_is_better(metric) else runs.max()),
                "published best": theirs.best if theirs else np.nan,
                "published median": theirs.value if theirs else np.nan,
                "published worst": theirs.worst if theirs else np.nan,
                "verdict": verdicts.get(entry, ""),
                "sign": test.sign if test else "",
            }
        )
    shown = pd.DataFrame(rows).dropna(axis="columns", how="all")
    return replace(frame_table(f"{protocol}-{file_name(metric)}", caption, shown), key_columns=2)


def median_fronts(
    evidence: Evidence, name: str, caption: str, *, protocol: str, case: str, metric: str, algorithms: Iterable[str]
) -> Figure:
    """Return a figure with the final front of each algorithm's median run on a case."""
    problem = evidence.problem(protocol, case)
    parts = [
        points(evidence.marked(algorithm), evidence.median_front(protocol, case, algorithm, metric))
        for algorithm in algorithms
    ]
    draw = functools.partial(fronts, columns=3 if len(parts) == 3 else 2)
    with contextlib.suppress(InputError):  # where it is not known
        front = true_front(problem, 500 if problem.n_obj == 2 else 3000)
        parts.append(points("true front", front if problem.signs is None else front * problem.signs, backdrop=True))
    return Figure(name, f"{caption} Each panel is the median run by {metric_name(metric)}.", pd.concat(parts), draw)


def distributions(evidence: Evidence, protocol: str, metric: str, caption: str) -> Figure:
    """Return the box plots of a metric in every run, with the published numbers marked."""
    parts = [
        pd.DataFrame(
            {
                "panel": key.case,
                "series": evidence.marked(key.algorithm),
                "value": evidence.samples[key],
                "published": evidence.paper.published.value(key.case, key.algorithm, metric),
            }
        )
        for key in evidence.keys(protocol, metric)
    ]
    caption += (
        f" The diamonds are the paper's numbers: {agreement(evidence, protocol, metric)} agree with these runs, and "
        f"{counted(count_differing(evidence, protocol, metric), 'differ')}."
    )
    draw = functools.partial(boxes, value=metric, statistic=evidence.paper.published.statistic)
    return Figure(f"{protocol}-{file_name(metric)}-runs", caption, pd.concat(parts), draw)
