"""Arranges a finished study as a report."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from moea.report import (
    HOW_TO_READ,
    Block,
    Heading,
    Report,
    Section,
    Table,
    file_name,
    in_pdflatex,
    number,
    write_csv,
    write_report,
)
from moea.study._files import Files
from moea.study._measurement import Outcome
from moea.study._results import Results
from moea.writing import declared_header, directions_of, maximised_names


def write_scores(comparison: Results, out: Path) -> None:
    write_csv(out / "results.csv", comparison.results)
    write_csv(out / "runs.csv", comparison.runs)


def write_study(comparison: Results, out: Path, processes: int | None = None) -> None:
    study = comparison.study
    write_scores(comparison, out)
    for problem, outcome in comparison.outcomes.items():
        path = out / "problems" / f"{file_name(problem)}-solutions.csv"
        write_csv(path, _solutions(outcome), [] if outcome.columns.is_named else maximised_names(outcome.signs))
    sections = [Section("", "", list(_opening(comparison)))]
    sections += [Section("indicators", name, list(comparison.blocks(name))) for name in study.indicators]
    blocks = [block for problem in study.problems for block in _problem(comparison, problem)]
    sections.append(Section("problems", "Problems", blocks))
    warn_of_labels([label for label in (*study.problems, *study.columns) if label not in study.latex])
    write_report(Report(f"Study: {study.name}", sections, comparison.unequal_budgets), out, processes=processes)


def warn_of_labels(labels: list[str]) -> None:
    if foreign := [label for label in labels if not in_pdflatex(label)]:
        warnings.warn(
            f"pdflatex shows numbers for some characters of {', '.join(foreign)}; "
            "XeLaTeX and LuaLaTeX set them, or a study can give a label its own latex",
            stacklevel=1,
        )


def _opening(comparison: Results) -> Iterator[Block]:
    study = comparison.study
    yield from map(comparison.summary, study.indicators)
    yield from (remark for remark in comparison.remarks if remark != comparison.unequal_budgets)
    if study.algorithms:
        yield comparison.targets_reached()
        if len(study.problems) > 1:
            yield comparison.targets_reached(by_problem=True)
    units = "scaled to the range of the reference" if study.normalize else "measured in their own units"
    yield f"{study.runs} runs of each algorithm on each problem, from seed {study.seed}. Objectives are {units}."
    definitions = []
    for label, column in study.columns.items():
        if isinstance(column, Files):
            runs = len(next(iter(column.fronts.values())))
            definitions.append([label, f"{runs} runs from the files {column.pattern}"])
        else:
            definitions.append([label + "†" * column.reconstructed, repr(column)])
    caption = "The algorithms. A dagger (†) marks one that is reconstructed."
    yield Table("algorithms", caption, ["label", "definition"], definitions, latex_names=study.latex)
    yield comparison.spent()
    yield HOW_TO_READ


def _problem(comparison: Results, problem: str) -> Iterator[Block]:
    outcome = comparison.outcomes[problem]
    yield Heading(problem)
    for algorithm, traces in outcome.traces.items():
        if empty := sum(not len(trace.fronts[-1]) for trace in traces):
            yield f"{algorithm} found no feasible point in {empty} of {len(traces)} runs, which rank last, unscored."
    reference = outcome.reference
    if reference is None or not outcome.most_points:
        return
    source = "the true front"
    if reference.pooled:
        source = "pooled from all runs, since no true front is known; scores change as runs are added"
    corner = ", ".join(map(number, reference.point * outcome.signs))
    yield f"{outcome.n_obj} objectives. The reference ({len(reference.front):,} points) is {source}."
    yield f"Hypervolume is measured to ({corner})."
    yield comparison.fronts(problem)
    if outcome.n_obj == 2:
        yield comparison.attainment(problem)


def _solutions(outcome: Outcome) -> pd.DataFrame:
    """Every run's final set, with its variables where they are known."""
    columns, frames = outcome.columns, []
    for algorithm, traces in outcome.traces.items():
        for run, trace in enumerate(traces, start=1):
            frame = pd.DataFrame(np.hstack([trace.F, trace.X]))
            frames.append(
                frame.assign(
                    directions=directions_of(columns, outcome.n_obj),
                    algorithm=algorithm,
                    run=run,
                    feasible=trace.feasible,
                )
            )
    widest = max(frames, key=lambda frame: frame.shape[1]).columns
    further = ["algorithm", "run", "feasible"]
    names = columns.names(outcome.n_obj, len(widest) - outcome.n_obj - 1 - len(further))
    solutions = pd.concat(frames)[widest].set_axis(declared_header(names, further), axis=1)
    return solutions if columns.is_named else solutions.drop(columns="directions")
