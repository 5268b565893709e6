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
    report_files,
)
from moea.study._histories import ProblemRuns
from moea.study._results import Results
from moea.study._scores import FEASIBLE_RATE, listed
from moea.study._study import Study
from moea.writing import header_with_directions, needs_directions

_HOW_TO_READ_FOR_A_JOURNAL = (
    "Tables give the mean over runs and, in brackets, the standard deviation, with the best mean in bold. M and D are "
    "the numbers of objectives and variables. A sign says that the column is better than (+), worse than (-) or not "
    "distinguishable from (=) the last one, by a two-sided rank-sum test at 0.05. The tests are not corrected for "
    "their number, so between equally good algorithms one test in twenty still gives + or -."
)


def folder_for(study: Study, out: Path, with_report: bool = True) -> ReportFolder:
    """Return the folder for the study's files, or refuse it if they would replace any that are not its own."""
    folder, names = ReportFolder(out, "study"), ["results.csv", "runs.csv", "manifest.json"]
    if with_report:
        stems = ["algorithms", "spent", "targets", "targets-by-problem"]
        stems += [f"conventions-{study.conventions.name}"] if study.conventions else []
        of_an_indicator = ("", "-ranks", "-runs", "-critical-difference", "-convergence")
        stems += [
            f"indicators/{file_name(name)}{ending}" for name in study.higher_is_better for ending in of_an_indicator
        ]
        stems.append(f"indicators/{file_name(FEASIBLE_RATE)}")
        of_a_problem = ("-fronts", "-attainment", "-solutions")
        stems += [f"problems/{file_name(label)}{ending}" for label in study.problems for ending in of_a_problem]
        names += [*PAGES, *(name for stem in stems for name in files_of(stem))]
    folder.check(names)
    return folder


def score_files(comparison: Results) -> dict[str, str | bytes]:
    """Return the CSV files of the scores and of the runs, by name."""
    return {"results.csv": csv_text(comparison.results), "runs.csv": csv_text(comparison.runs)}


def study_files(comparison: Results, processes: int | None = None) -> dict[str, str | bytes]:
    """Return all the files of the report, by name. So many `processes` draw its figures."""
    study = comparison.study
    solutions = {
        f"problems/{file_name(problem)}-solutions.csv": csv_text(_solutions(runs))
        for problem, runs in comparison.by_problem.items()
    }
    sections = [Section("", "", list(_opening(comparison)))]
    sections += [Section("indicators", name, list(comparison.blocks(name))) for name in comparison.indicators]
    if _has_constraints(comparison) and FEASIBLE_RATE not in comparison.indicators:
        sections.append(Section("indicators", FEASIBLE_RATE, [comparison.table(FEASIBLE_RATE)]))
    blocks = [block for problem in study.problems for block in _problem(comparison, problem)]
    sections.append(Section("problems", "Problems", blocks))
    warn_of_labels([label for label in (*study.problems, *study.algorithms) if label not in study.latex])
    report = Report(f"Study: {study.name}", sections, comparison.unequal_budgets)
    return {**score_files(comparison), **solutions, **report_files(report, processes=processes)}


def _has_constraints(comparison: Results) -> bool:
    for problem in comparison.study.problems.values():
        formula = problem.formula()
        if problem.declares_constraints or (formula and formula.constraints is not None):
            return True
    return not comparison.runs.feasible.all()


def warn_of_labels(labels: list[str]) -> None:
    """Warn of the labels that pdflatex cannot set."""
    if foreign := [label for label in labels if not in_pdflatex(label)]:
        warnings.warn(
            f"pdflatex shows numbers for some characters of {', '.join(foreign)}; "
            "XeLaTeX and LuaLaTeX set them, or a study can give a label its own latex",
            stacklevel=1,
        )


def _opening(comparison: Results) -> Iterator[Block]:
    study = comparison.study
    yield from map(comparison.summary, comparison.indicators)
    yield from (remark for remark in comparison.remarks if remark != comparison.unequal_budgets)
    if study.run_here:
        yield comparison.targets_reached()
        if len(study.problems) > 1:
            yield comparison.targets_reached(by_problem=True)
    if study.run_here:
        yield f"{study.run_here[0].runs} runs of each algorithm on each problem, from seed {study.seed}."
    definitions = [
        [f"{label}†" if getattr(algorithm, "reconstructed", False) else label, repr(algorithm)]
        for label, algorithm in study.algorithms.items()
    ]
    caption = "The algorithms. A dagger (†) marks one that is reconstructed."
    yield Table("algorithms", caption, ["label", "definition"], definitions, latex_names=study.latex)
    yield comparison.spent()
    if study.conventions:
        yield study.conventions.table()
    yield _HOW_TO_READ_FOR_A_JOURNAL if comparison.has_journal_tables else HOW_TO_READ


def _problem(comparison: Results, problem: str) -> Iterator[Block]:
    runs = comparison.by_problem[problem]
    yield Heading(problem)
    yield from _settled_options(comparison.study, problem)
    for algorithm, histories in runs.histories.items():
        if empty := sum(not len(history.fronts[-1]) for history in histories):
            yield f"{algorithm} found no feasible point in {empty} of {len(histories)} runs, which rank last, unscored."
    if not runs.most_points:
        return
    measured = [f"{label} is measured {scorer.describe(runs.n_obj)}" for label, scorer in runs.scorers.items()]
    yield f"There are {runs.n_obj} objectives. {'; '.join(measured)}."
    if any(scorer.reference and scorer.reference.is_pooled for scorer in runs.scorers.values()):
        yield "No true front is known, so the reference is pooled from all runs, and scores change as runs are added."
    yield comparison.fronts(problem)
    if runs.n_obj == 2:
        yield comparison.attainment(problem)


def _settled_options(study: Study, problem: str) -> Iterator[str]:
    """Say which algorithms normalised and which avoided copies, since that depends on the problem by default."""
    ours = {
        setup.label: setup.algorithm.for_problem(setup.problem)
        for setup in study.setups
        if setup.case == problem and isinstance(setup.algorithm, Algorithm)
    }
    if labels := [label for label, algorithm in ours.items() if algorithm.normalize]:
        yield f"{listed(labels)} normalised the objectives during the search."
    if labels := [label for label, algorithm in ours.items() if algorithm.eliminate_duplicates]:
        yield f"{listed(labels)} spent no evaluations on copies."


def _solutions(runs: ProblemRuns) -> pd.DataFrame:
    """Return every run's final set, with its variables where they are known."""
    columns, frames = runs.columns, []
    for algorithm, histories in runs.histories.items():
        for run, history in enumerate(histories, start=1):
            frame = pd.DataFrame(np.hstack([history.F, history.X]))
            for k, texts in columns.option_texts().items() if history.X.size else ():
                frame[runs.n_obj + k] = [texts[int(number)] for number in history.X[:, k]]
            frames.append(
                frame.assign(
                    directions=columns.directions(runs.n_obj), algorithm=algorithm, run=run, feasible=history.feasible
                )
            )
    widest = max(frames, key=lambda frame: frame.shape[1]).columns
    further = ["algorithm", "run", "feasible"]
    names = columns.names(runs.n_obj, len(widest) - runs.n_obj - 1 - len(further))
    solutions = pd.concat(frames)[widest].set_axis(header_with_directions(names, further), axis=1)
    return solutions if needs_directions(columns, runs.n_obj) else solutions.drop(columns="directions")
