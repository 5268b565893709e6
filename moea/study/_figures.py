"""A study's figures of fronts and of progress. `shown` gives each algorithm's label in a figure."""

import functools

import numpy as np
import pandas as pd

from moea.core import Floats, InputError, Ints
from moea.execution.statistics import median_run
from moea.report import Figure, band, curve, file_name, fronts, lines, metric_name, objective_labels, points
from moea.study._histories import TARGETS, ProblemRuns

_MOST_STEPS = 60  # in one curve


def convergence(indicator: str, by_problem: dict[str, ProblemRuns], shown: dict[str, str], higher: bool) -> Figure:
    """Return the curves of an indicator by evaluations. `higher` says whether higher scores are better."""
    bands = []
    for problem, runs in by_problem.items():
        for algorithm, label in shown.items():
            counts = [np.asarray(history.evaluations) for history in runs.histories[algorithm]]
            scores = [runs.scores_along(indicator, history) for history in runs.histories[algorithm]]
            grid, values = _on_one_grid(counts, scores, before=np.nan)
            bands.append(band(problem, label, grid, values).assign(feasible_rate=np.isfinite(values).mean(axis=0)))
    name, data = metric_name(indicator), pd.concat(bands)
    caption = f"The mean {name} by evaluations, shaded from the 10th to the 90th percentile."
    if data.feasible_rate.min() < 1:
        caption += " Only the runs that are feasible by then count, so a curve can get worse when another joins them."
    else:
        data = data.drop(columns="feasible_rate")
    draw = functools.partial(lines, x="evaluations", y=name, log="" if higher or (data.y < 0).any() else "y")
    return Figure(f"{file_name(indicator)}-convergence", caption, data, draw)


def targets(reached: pd.DataFrame, by_problem: bool) -> Figure:
    """Return the curves of the share of targets reached. `reached` is `Comparison.targets`."""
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
    """Return common counts of evaluations, and at each of them the latest value of every run."""
    grid = np.unique(np.concatenate(counts))
    if len(grid) > _MOST_STEPS:
        grid = grid[np.linspace(0, len(grid) - 1, _MOST_STEPS).round().astype(int)]
    runs = zip(counts, values, strict=True)
    return grid, np.array([np.append(before, own)[np.searchsorted(spent, grid, "right")] for spent, own in runs])


def median_fronts(
    problem: str, runs: ProblemRuns, shown: dict[str, str], indicator: str, scores: dict[str, Floats]
) -> Figure:
    """Return each algorithm's median run by its `scores`, in front of the reference."""
    reference = runs.reference
    if reference is None or not runs.most_points:
        raise InputError(f"no run on {problem} found a feasible point")
    sign = -1 if runs.scorers[indicator].indicator.higher_is_better else 1
    medians = [
        points(label, runs.final_fronts(algorithm)[median_run(sign * scores[algorithm])] * runs.signs)
        for algorithm, label in shown.items()
    ]
    name = "pooled reference" if reference.is_pooled else "reference" if reference.is_chosen else "true front"
    behind = points(name, reference.front * runs.signs, backdrop=True)
    among = ", among those that found a feasible point" if any(np.isnan(own).any() for own in scores.values()) else ""
    caption = f"The median run by {metric_name(indicator)}{among}."
    labels = objective_labels(runs.columns, runs.n_obj)
    draw = functools.partial(fronts, labels=labels)
    return Figure(f"{file_name(problem)}-fronts", caption, _with_directions([*medians, behind], runs), draw)


def attainment(problem: str, runs: ProblemRuns, shown: dict[str, str]) -> Figure:
    """Return the attainment surfaces of the algorithms on a problem with two objectives."""
    if runs.n_obj != 2:
        raise InputError(f"attainment surfaces are drawn for 2 objectives, and {problem} has {runs.n_obj}")
    curves = []
    for panel, share in (("some run", 0), ("half of the runs", 0.5), ("every run", 1)):
        for algorithm, label in shown.items():
            finals = runs.final_fronts(algorithm)
            level = max(int(np.ceil(share * len(finals))), 1)
            curves.append(curve(panel, label, *(attainment_surface(finals, level) * runs.signs).T))
    caption = "Attainment surfaces: the edge of the region that some, half or all of the runs dominate."
    labels = objective_labels(runs.columns, 2)
    draw = functools.partial(lines, x=labels[0], y=labels[1], share="xy")
    return Figure(f"{file_name(problem)}-attainment", caption, _with_directions(curves, runs), draw)


def _with_directions(parts: list[pd.DataFrame], runs: ProblemRuns) -> pd.DataFrame:
    points = pd.concat(parts)
    return points.assign(directions=runs.columns.directions(runs.n_obj)) if runs.signs.min() < 0 else points


def attainment_surface(runs: list[Floats], level: int) -> Floats:
    """Return the corners of the staircase that at least `level` of the runs attain."""
    import moocore

    runs = [front for front in runs if len(front)]
    if level > len(runs):
        return np.empty((0, 2))
    sets = np.repeat(np.arange(len(runs)), list(map(len, runs)))
    steps = moocore.eaf(np.vstack(runs), sets, percentiles=[100 * (level - 0.5) / len(runs)])[:, :2]
    steps = steps[np.argsort(steps[:, 0], kind="stable")]
    return np.column_stack([np.repeat(steps[:, 0], 2)[1:], np.repeat(steps[:, 1], 2)[:-1]])
