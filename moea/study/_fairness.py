"""What a reader must know before trusting a comparison. `runs` is `Comparison.runs`."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from moea.study._histories import ProblemRuns
from moea.study._scores import listed
from moea.study.conventions import Conventions


def span(values: pd.Series) -> str:
    """Return a count as text, or the least and the greatest of several."""
    if values.isna().any():
        return "not stated"
    low, high = f"{values.min():,.0f}", f"{values.max():,.0f}"
    return low if low == high else f"{low}–{high}"


def unequal_budgets(runs: pd.DataFrame) -> str:
    """Describe the worst case, if any, in which two algorithms' evaluations differ by more than a last batch."""
    worst_ratio = 1.0
    warning = ""
    for problem, rows in runs.dropna(subset="evaluations").groupby("problem", sort=False):
        spent = rows.groupby("algorithm", sort=False).evaluations.mean()
        ratio = spent.max() / max(spent.min(), 1)
        within_a_batch = spent.max() - spent.min() < rows.pop_size.max() and ratio < 1.25
        if not within_a_batch and ratio > worst_ratio:
            worst_ratio = ratio
            warning = (
                f"Unequal budgets: on {problem}, {spent.idxmax()} spent {spent.max():,.0f} evaluations "
                f"and {spent.idxmin()} {spent.min():,.0f}."
            )
    return warning


def remarks_on_runs(runs: pd.DataFrame) -> Iterator[str]:
    """Yield a sentence for each thing that was irregular about an algorithm's runs."""
    usual_size = runs.pop_size.fillna(runs.groupby("problem").pop_size.transform("max"))
    for algorithm, own in runs.assign(oversized=runs.points > usual_size).groupby("algorithm", sort=False):
        if own.stopped.any():
            yield (
                f"{algorithm} asked for more than its budget in {own.stopped.sum()} of {len(own)} runs, was stopped, "
                "and is scored by the best that it had evaluated."
            )
        if own.oversized.any():
            yield (
                f"{algorithm} is scored on up to {own.points.max():,} points, more than the population; "
                "most indicators favour a larger set."
            )
        if own.failures.any():
            yield (
                f"{own.failures.sum():,} of the {own.evaluations.sum():,.0f} evaluations of {algorithm} raised an "
                "error, and were ranked last."
            )
        if own.drew_globally.any():
            yield f"The runs of {algorithm} drew from the global random state, which was seeded for each."
    if runs.other_code.any():
        owners = runs[runs.other_code].algorithm.unique().tolist()
        yield f"{runs.other_code.sum()} of {len(runs)} runs, of {listed(owners)}, were made by other code and reused."


def remarks_on_scores(
    indicator: str, by_problem: dict[str, ProblemRuns], conventions: Conventions | None
) -> Iterator[str]:
    """Yield a sentence for each way in which an indicator's scores are not the plain ones against the true front."""
    scorers = {problem: runs.scorers[indicator] for problem, runs in by_problem.items() if indicator in runs.scorers}
    if conventions:
        yield f"Runs and scores follow {conventions.title}'s conventions, where the study sets nothing else."
    if scaled := [problem for problem, scorer in scorers.items() if scorer.normalize]:
        where = "" if len(scaled) == len(scorers) else f" for {', '.join(scaled)}"
        yield f"Objectives are scaled to the range of the reference{where}."
    if pooled := [problem for problem, scorer in scorers.items() if scorer.reference and scorer.reference.is_pooled]:
        yield f"The reference is pooled from all runs for {', '.join(pooled)}."
    problems_by_remark = defaultdict(list)
    for problem, scorer in scorers.items():
        runs = by_problem[problem]
        if scorer.is_customised and runs.most_points and not conventions:  # each problem's section has the details
            problems_by_remark[f"is measured {scorer.describe(runs.n_obj)}"].append(problem)
        if caveat := scorer.indicator.caveat(runs.most_points, runs.n_obj):
            problems_by_remark[caveat].append(problem)
    for remark, problems in problems_by_remark.items():
        yield f"On {listed(problems)}, {indicator} {remark}."
