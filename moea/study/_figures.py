"""A study's figures of fronts and of progress. `shown` gives each algorithm's label in a figure."""

import functools

import numpy as np
import pandas as pd

from moea.core import Floats, InputError, Ints
from moea.execution.statistics import median_run
from moea.indicators import INDICATORS
from moea.report import Figure, band, curve, file_name, fronts, lines, metric_name, objective_labels, points
from moea.study._measurement import TARGETS, Outcome

_MOST_STEPS = 60  # of a curve


def convergence(indicator: str, outcomes: dict[str, Outcome], shown: dict[str, str]) -> Figure:
    bands = []
    for problem, outcome in outcomes.items():
        for algorithm, label in shown.items():
            traces = outcome.traces[algorithm]
            counts = [np.asarray(trace.evaluations) for trace in traces]
            scores = [np.array([outcome.score(indicator, front) for front in trace.fronts]) for trace in traces]
            bands.append(band(problem, label, *_on_one_grid(counts, scores, before=np.nan)))
    name = metric_name(indicator)
    caption = (
        f"The mean {name} by evaluations, shaded from the 10th to the 90th percentile, once every run is feasible."
    )
    log = "" if INDICATORS[indicator].higher_is_better else "y"
    draw = functools.partial(lines, x="evaluations", y=name, log=log)
    return Figure(f"{indicator}-convergence", caption, pd.concat(bands), draw)


def targets(reached: pd.DataFrame, by_problem: bool) -> Figure:
    """`reached` is `Comparison.targets`."""
    curves = []
    panels = reached.assign(panel=reached.problem if by_problem else "all problems")
    for (panel, algorithm), rows in panels.groupby(["panel", "algorithm"], sort=False):
        runs = [run for _, run in rows.groupby(["problem", "run"], sort=False)]
        counts = [run.evaluations.to_numpy() for run in runs]
        grid, shares = _on_one_grid(counts, [run.share.to_numpy() for run in runs], before=0.0)
        curves.append(curve(panel, algorithm, grid, shares.mean(axis=0)))
    caption = (
        f"The share of targets reached, by evaluations. The {len(TARGETS)} targets are values of IGD+ from "
        f"{TARGETS[0]:g} down to {TARGETS[-1]:g}, evenly spaced on a log scale, in units of the reference's range."
    )
    draw = functools.partial(lines, x="evaluations", y="share of targets reached", share="y")
    if by_problem:
        return Figure("targets-by-problem", "The same on each problem.", pd.concat(curves), draw)
    return Figure("targets", caption, pd.concat(curves), draw)


def _on_one_grid(counts: list[Ints], values: list[Floats], before: float) -> tuple[Ints, Floats]:
    """Counts of evaluations, and at each the latest value of every run."""
    grid = np.unique(np.concatenate(counts))
    if len(grid) > _MOST_STEPS:
        grid = grid[np.linspace(0, len(grid) - 1, _MOST_STEPS).round().astype(int)]
    runs = zip(counts, values, strict=True)
    return grid, np.array([np.append(before, own)[np.searchsorted(spent, grid, "right")] for spent, own in runs])


def median_fronts(
    problem: str, outcome: Outcome, shown: dict[str, str], indicator: str, scores: dict[str, Floats]
) -> Figure:
    reference = outcome.reference
    if reference is None or not outcome.most_points:
        raise InputError(f"no run on {problem} found a feasible point")
    sign = -1 if INDICATORS[indicator].higher_is_better else 1
    medians = [
        points(label, outcome.finals(algorithm)[median_run(sign * scores[algorithm])] * outcome.signs)
        for algorithm, label in shown.items()
    ]
    name = "pooled reference" if reference.pooled else "true front"
    behind = points(name, reference.front * outcome.signs, backdrop=True)
    caption = f"The median run by {metric_name(indicator)}."
    labels = objective_labels(outcome.columns, outcome.n_obj)
    draw = functools.partial(fronts, labels=labels)
    return Figure(f"{file_name(problem)}-fronts", caption, _with_directions([*medians, behind], outcome), draw, labels)


def attainment(problem: str, outcome: Outcome, shown: dict[str, str]) -> Figure:
    if outcome.n_obj != 2:
        raise InputError(f"attainment surfaces are drawn for 2 objectives, and {problem} has {outcome.n_obj}")
    curves = []
    for panel, share in (("some run", 0), ("half of the runs", 0.5), ("every run", 1)):
        for algorithm, label in shown.items():
            runs = outcome.finals(algorithm)
            level = max(int(np.ceil(share * len(runs))), 1)
            curves.append(curve(panel, label, *(attainment_surface(runs, level) * outcome.signs).T))
    caption = "Attainment surfaces: the edge of the region that some, half or all of the runs dominate."
    labels = objective_labels(outcome.columns, 2)
    draw = functools.partial(lines, x=labels[0], y=labels[1], share="xy")
    return Figure(f"{file_name(problem)}-attainment", caption, _with_directions(curves, outcome), draw, labels)


def _with_directions(parts: list[pd.DataFrame], outcome: Outcome) -> pd.DataFrame:
    points = pd.concat(parts)
    return points.assign(directions=outcome.columns.directions(outcome.n_obj)) if outcome.signs.min() < 0 else points


def attainment_surface(runs: list[Floats], level: int) -> Floats:
    """The corners of the staircase that at least `level` of the runs attain."""
    import moocore

    runs = [front for front in runs if len(front)]
    if level > len(runs):
        return np.empty((0, 2))
    sets = np.repeat(np.arange(len(runs)), list(map(len, runs)))
    steps = moocore.eaf(np.vstack(runs), sets, percentiles=[100 * (level - 0.5) / len(runs)])[:, :2]
    steps = steps[np.argsort(steps[:, 0], kind="stable")]
    return np.column_stack([np.repeat(steps[:, 0], 2)[1:], np.repeat(steps[:, 1], 2)[:-1]])
