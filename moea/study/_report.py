"""Arranges a finished study as a report."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from moea.core import Algorithm
from moea.folders import PAGES, ReportFolder, files_of
from moea.report import (
    HOW_TO_READ,
    Block,
    Heading,
    Report,
    Section,
    Table,
    csv_text,
    file_name,
    in_pdflatex,
    number,
    report_files,
)
from moea.study._files import Files
from moea.study._measurement import Outcome
from moea.study._results import Results
from moea.study._scores import listed
from moea.study._specification import Study
from moea.writing import declared_header, needs_directions


def folder_for(study: Study, out: Path, with_report: bool = True) -> ReportFolder:
    """Return the folder for the study's files, or refuse it if they would replace any that are not its own."""
    folder, names = ReportFolder(out, "study"), ["results.csv", "runs.csv", "manifest.json"]
    if with_report:
        stems = ["algorithms", "spent", "targets", "targets-by-problem"]
        of_an_indicator = ("", "-ranks", "-runs", "-critical-difference", "-convergence")
        stems += [f"indicators/{name}{ending}" for name in study.indicators for ending in of_an_indicator]
        of_a_problem = ("-fronts", "-attainment", "-solutions")
        stems += [f"problems/{file_name(label)}{ending}" for label in study.problems for ending in of_a_problem]
        names += [*PAGES, *(name for stem in stems for name in files_of(stem))]
    folder.check(names)
    return folder


def score_files(comparison: Results) -> dict[str, str | bytes]:
    return {"results.csv": csv_text(comparison.results), "runs.csv": csv_text(comparison.runs)}


def study_files(comparison: Results, processes: int | None = None) -> dict[str, str | bytes]:
    study = comparison.study
    solutions = {
        f"problems/{file_name(problem)}-solutions.csv": csv_text(_solutions(outcome))
        for problem, outcome in comparison.outcomes.items()
    }
    sections = [Section("", "", list(_opening(comparison)))]
    sections += [Section("indicators", name, list(comparison.blocks(name))) for name in study.indicators]
    blocks = [block for problem in study.problems for block in _problem(comparison, problem)]
    sections.append(Section("problems", "Problems", blocks))
    warn_of_labels([label for label in (*study.problems, *study.columns) if label not in study.latex])
    report = Report(f"Study: {study.name}", sections, comparison.unequal_budgets)
    return {**score_files(comparison), **solutions, **report_files(report, processes=processes)}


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
    yield f"{study.runs} runs of each algorithm on each problem, from seed {study.seed}."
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
    yield from _settled_options(comparison.study, problem)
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
    units = "scaled to the range of the reference" if outcome.is_normalized else "in their own units"
    yield f"Scores are taken on objectives {units}. Hypervolume is measured to ({corner})."
    yield comparison.fronts(problem)
    if outcome.n_obj == 2:
        yield comparison.attainment(problem)


def _settled_options(study: Study, problem: str) -> Iterator[str]:
    """Say which algorithms normalised and which avoided copies, since that depends on the problem by default."""
    ours = {
        label: algorithm.for_problem(study.problems[problem])
        for label, algorithm in study.algorithms.items()
        if isinstance(algorithm, Algorithm)
    }
    if labels := [label for label, algorithm in ours.items() if algorithm.normalize]:
        yield f"{listed(labels)} normalised the objectives during the search."
    if labels := [label for label, algorithm in ours.items() if algorithm.eliminate_duplicates]:
        yield f"{listed(labels)} spent no evaluations on copies."


def _solutions(outcome: Outcome) -> pd.DataFrame:
    """Every run's final set, with its variables where they are known."""
    columns, frames = outcome.columns, []
    for algorithm, traces in outcome.traces.items():
        for run, trace in enumerate(traces, start=1):
            frame = pd.DataFrame(np.hstack([trace.F, trace.X]))
            for k, texts in columns.option_texts().items() if trace.X.size else ():
                frame[outcome.n_obj + k] = [texts[int(number)] for number in trace.X[:, k]]
            frames.append(
                frame.assign(
                    directions=columns.directions(outcome.n_obj), algorithm=algorithm, run=run, feasible=trace.feasible
                )
            )
    widest = max(frames, key=lambda frame: frame.shape[1]).columns
    further = ["algorithm", "run", "feasible"]
    names = columns.names(outcome.n_obj, len(widest) - outcome.n_obj - 1 - len(further))
    solutions = pd.concat(frames)[widest].set_axis(declared_header(names, further), axis=1)
    return solutions if needs_directions(columns, outcome.n_obj) else solutions.drop(columns="directions")
