"""Tables and figures that more than one paper has."""

import contextlib
import functools
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from moea.core import InputError
from moea.experiment.statistics import Comparison
from moea.replication._cells import IMPOSSIBLE, LOST, MISPRINT, NOT_PRINTED, agreement, cells, count_differing
from moea.replication._claims import NOT_REPRODUCED, NOT_TESTABLE, PARTLY, REPRODUCED, counted
from moea.replication._conventions import true_front
from moea.replication._intervals import BETTER, NOT_JUDGED, WORSE, count_strays, strays_drive_mean
from moea.replication._metrics import higher_is_better
from moea.replication._paper import Evidence
from moea.replication._protocol import PRINTED
from moea.replication._published import Entry
from moea.replication._samples import Pair
from moea.report import Figure, Table, boxes, frame_table, fronts, metric_name, number, plus_minus, points, score_table

_CAME_BACK = {
    REPRODUCED: "That comes back.",
    PARTLY: "That comes back in part.",
    NOT_REPRODUCED: "That does not come back.",
    NOT_TESTABLE: "These runs are too few to tell whether that comes back.",
}


def paper_shows(evidence: Evidence, what: str, claim: str, protocol: str = PRINTED, case: str = "") -> str:
    """For a caption: `what` the paper's own figure shows, and whether the `claim` holds, on that figure's `case`."""
    outcome = evidence.outcome(claim, protocol)
    verdict = outcome.verdict if case not in outcome.holds else REPRODUCED if outcome.holds[case] else NOT_REPRODUCED
    return f"The paper shows {what}. {_CAME_BACK[verdict]}"


def metric_tables(evidence: Evidence, protocol: str, metric: str, caption: str) -> list[Table]:
    """A `metric` under a `protocol` beside its published numbers and verdicts; then any means that strays drive."""
    table = cells(evidence)
    printed = table[(table.protocol == protocol) & (table.metric == metric) & (table.reason != NOT_PRINTED)]
    tests = _signs(evidence, protocol, metric)
    if evidence.paper.published.statistic == "median":
        return [_median_table(evidence, protocol, metric, caption, printed, tests)]
    digits = 6 if len(printed) and (printed.margin < 0.01).any() else 4
    texts = {(row.case, evidence.marked(row.algorithm)): _published_text(row, digits) for row in printed.itertuples()}
    samples = {
        (key.case, evidence.marked(key.algorithm)): evidence.samples[key] for key in evidence.keys(protocol, metric)
    }
    marked = {(case, evidence.marked(algorithm)): test for (case, algorithm), test in tests.items()}
    baseline = evidence.marked(evidence.paper.proposed)
    means = score_table(
        f"{protocol}-{metric}", caption, samples, baseline, marked, higher_is_better(metric), texts, digits
    )
    explained = means.caption.replace(f"Signs are against {baseline}.", _meaning_of_signs(baseline))
    return [replace(means, caption=explained), *_stray_table(evidence, protocol, metric)]


def _meaning_of_signs(baseline: str) -> str:
    return f"The sign + means that an algorithm beats {baseline}, and − that {baseline} beats it."


def _signs(evidence: Evidence, protocol: str, metric: str) -> dict[tuple[str, str], Comparison]:
    """Each column against the paper's own method. A claim's test of the same pair wins, so that the two never clash."""
    own, keys = evidence.paper.proposed, evidence.keys(protocol, metric)
    others = [key for key in keys if key.algorithm != own and key._replace(algorithm=own) in evidence.samples]
    tests = evidence.test(protocol, metric, [Pair(key.case, key.algorithm, own) for key in others])
    for claim in evidence.paper.claims[::-1]:
        for (by, pair), test in claim.tests(evidence, protocol).items() if protocol in claim.protocols else ():
            if by == metric and pair.second == own:
                tests[pair] = test
            elif by == metric and pair.first == own:
                tests[Pair(pair.case, pair.second, own)] = replace(test, effect=1 - test.effect)
    return {(pair.case, pair.first): test for pair, test in tests.items()}


def _published_text(cell: Any, digits: int) -> str:
    shown = number(cell.published) if cell.is_time else plus_minus(cell.published, cell.published_std, digits)
    if cell.verdict in (BETTER, WORSE):
        return f"{shown} (ours {cell.verdict})"
    if cell.verdict != NOT_JUDGED:
        return f"{shown} ({cell.verdict})"
    return f"{shown} ({cell.reason})" if cell.reason in (LOST, MISPRINT, IMPOSSIBLE) else shown


def _stray_table(evidence: Evidence, protocol: str, metric: str) -> list[Table]:
    rows = []
    for key in evidence.keys(protocol, metric):
        runs = evidence.samples[key]
        if np.isfinite(runs).all() and strays_drive_mean(metric, runs):
            rows.append(
                {
                    "problem": key.case,
                    "algorithm": evidence.marked(key.algorithm),
                    "published": evidence.paper.published.value(key.case, key.algorithm, metric),
                    "mean": float(runs.mean()),
                    "median": float(np.median(runs)),
                    "stray runs": count_strays(runs),
                    "runs": len(runs),
                }
            )
    if not rows:
        return []
    caption = f"The means of {metric_name(metric)} that stray runs drive."
    return [replace(frame_table(f"{protocol}-{metric}-strays", caption, pd.DataFrame(rows)), key_columns=2)]


def _median_table(
    evidence: Evidence,
    protocol: str,
    metric: str,
    caption: str,
    printed: pd.DataFrame,
    tests: dict[tuple[str, str], Comparison],
) -> Table:
    cases = evidence.cases(protocol)
    verdicts = {Entry(cell.case, cell.algorithm, metric): cell.verdict for cell in printed.itertuples()}
    rows = []
    for key in sorted(evidence.keys(protocol, metric), key=lambda key: cases.index(key.case)):
        test = tests.get((key.case, key.algorithm))
        entry = Entry(key.case, key.algorithm, metric)
        runs = evidence.samples[key]
        theirs = evidence.paper.published.numbers.get(entry)
        rows.append(
            {
                "problem": key.case,
                "algorithm": evidence.marked(key.algorithm),
                "best": float(runs.max() if higher_is_better(metric) else runs.min()),
                "median": float(np.median(runs)),
                "worst": float(runs.min() if higher_is_better(metric) else runs.max()),
                "published best": theirs.best if theirs else np.nan,
                "published median": theirs.value if theirs else np.nan,
                "published worst": theirs.worst if theirs else np.nan,
                "verdict": verdicts.get(entry, ""),
                "sign": test.sign if test else "",
            }
        )
    if tests:
        caption += f" {_meaning_of_signs(evidence.paper.proposed)}"
    shown = pd.DataFrame(rows).dropna(axis="columns", how="all")
    return replace(frame_table(f"{protocol}-{metric}", caption, shown), key_columns=2)


def median_fronts(
    evidence: Evidence, name: str, caption: str, *, protocol: str, case: str, metric: str, algorithms: Iterable[str]
) -> Figure:
    """A figure called `name`: for each of the `algorithms` on a `case`, the front of its median run by `metric`."""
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
    """Box plots of every run's `metric` under a `protocol`, with the published number marked."""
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
    return Figure(f"{protocol}-{metric}-runs", caption, pd.concat(parts), draw)
