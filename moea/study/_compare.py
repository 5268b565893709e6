"""A study from start to end: it is built, run, scored and written as a report."""

import os
import shutil
import tempfile
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from moea.core import InputError, flag, whole_number
from moea.execution import Details, Runner, Store, provenance
from moea.report import json_text
from moea.study._building import build_study
from moea.study._comparison import Comparison
from moea.study._histories import History, ProblemRuns
from moea.study._report import folder_for, score_files, study_files
from moea.study._scoring import scores_of
from moea.study._source import Source
from moea.study._study import Study, Trial


def compare(
    problems: Sequence[Any] | Mapping[str, Any],
    algorithms: Sequence[Any] | Mapping[str, Any],
    *,
    runs: int = 20,
    pop_size: int | None = None,
    generations: int | None = None,
    evaluations: int | None = None,
    indicators: Sequence[Any] = ("igd", "hypervolume"),
    normalize: bool | None = None,
    conventions: str | None = None,
    archive: bool = False,
    initial: ArrayLike | str | os.PathLike[str] | None = None,
    seed: int = 1,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    reuse: bool = False,
    force: bool = False,
    report: bool = True,
) -> Comparison:
    """Run every algorithm on every problem, and score the results. The first algorithm is the baseline.

    Parameters
    ----------
    problems, algorithms : list or dict
        A dict gives the entries by label. An entry is a name, an object (pymoo's too), or a dict as in a study file,
        whose "name" may be an object.
    runs : int
        The number of runs of each algorithm on each problem.
    pop_size : int, optional
        The default is 100, or what an algorithm's `divisions` need.
    generations, evaluations : int, optional
        The budget, given as one or the other. The default is 250 generations. Only a budget in evaluations is the
        same for every algorithm.
    indicators : list
        What to score by. An entry is a built-in name, "module:name", a function, or a dict with one of these as its
        "name" and with options, such as ``{"name": "igd", "reference": "front.csv"}``.
    normalize : bool, optional
        Whether to scale each objective to the reference's range before scoring. By default this is done on every
        problem but the literature's synthetic test problems. The algorithms have an option of their own.
    conventions : {"platemo", "jmetal", "pymoo"}, optional
        The library whose operators, sizes, reference sets and formulas apply wherever an entry sets none of its own.
        With "platemo", tables also take PlatEMO's form, in which the last algorithm is the baseline.
    archive : bool
        Whether to score each run by the best of all the points that it evaluated.
    initial : array_like or path, optional
        Rows of X, or a file of them, that join every first population. An entry may have its own.
    seed : int
        The same seed gives the same results, wherever the runs are made.
    out : path, optional
        A folder for the stored runs and the report. Without one, nothing is kept.
    jobs : int, optional
        The number of worker processes. The default is one for each core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers make the runs.
    reuse : bool
        Whether to accept stored runs of the same configuration that other code made, or that are on a noisy problem.
    force : bool
        Whether to make stored runs again.
    report : bool
        False writes only the scores to `out`, and draws nothing.

    Returns
    -------
    Comparison
        The scores, with a method for each table and figure.
    """
    if jobs is not None and scheduler is not None:
        raise InputError("jobs has no effect with a scheduler, where the cluster sets the number of workers")
    keys = {
        "problems": [problems] if isinstance(problems, str) else problems,
        "algorithms": [algorithms] if isinstance(algorithms, str) else algorithms,
        "indicators": [indicators] if isinstance(indicators, str | Mapping) or callable(indicators) else indicators,
        "runs": runs,
        "seed": seed,
        "pop_size": pop_size,
        "generations": generations,
        "evaluations": evaluations,
        "normalize": normalize,
        "conventions": conventions,
        "archive": archive,
        "initial": initial,
    }
    name = "comparison" if out is None else Path(out).resolve().name
    study = build_study(name, keys, Source(Path(), lambda message: warnings.warn(message, stacklevel=1)))
    jobs = None if jobs is None else whole_number("jobs", jobs, 1)
    how = {"reuse": flag("reuse", reuse), "force": flag("force", force)}
    if out is not None:
        return run_study(study, Path(out), jobs, scheduler, report=flag("report", report), **how)
    folder = Path(tempfile.mkdtemp(prefix="moea-"))
    try:
        comparison = run_study(study, folder, jobs, scheduler, report=False, **how)
    except BaseException as error:
        error.add_note(f"With out={str(folder)!r}, the same call takes up the finished runs.")
        raise
    shutil.rmtree(folder)
    return comparison


def run_study(
    study: Study,
    out: Path,
    n_workers: int | None = None,
    scheduler: str | None = None,
    *,
    reuse: bool = False,
    force: bool = False,
    report: bool = True,
) -> Comparison:
    """Make the runs that the store in `out` lacks, and write the results there. `compare` explains the arguments."""
    start = time.perf_counter()
    folder = folder_for(study, out, with_report=report)
    trials = study.trials()
    with Store(out / "runs.sqlite") as store:
        runner = Runner(store, n_workers, scheduler, reuse=reuse, force=force)
        runner.run(study.name, (trial.job for trial in trials if trial.job))
        by_problem = _runs_by_problem(study, trials, runner)
        # A reference that is pooled from the runs is known only now.
        trials = [replace(trial, scorers=list(by_problem[trial.case].scorers.values())) for trial in trials]
        comparison = Comparison(study, scores_of(trials, runner.record), by_problem)
        for remark in comparison.remarks:
            warnings.warn(remark, stacklevel=3)
        files = study_files(comparison, n_workers) if report else score_files(comparison)
        manifest = {
            **provenance(),
            "seed": study.seed,
            **_common_sizes(study),
            **runner.counts(),
            "runs_by_other_code": int(comparison.runs.other_code.sum()),
            "wall_time_s": round(time.perf_counter() - start, 1),
        }
        folder.replace(files | {"manifest.json": json_text(manifest)})
    return comparison


def _runs_by_problem(study: Study, trials: Sequence[Trial], runner: Runner) -> dict[str, ProblemRuns]:
    histories: dict[str, dict[str, list[History]]] = {case: {} for case in study.problems}
    for trial in trials:
        details = runner.details(trial.job) if trial.job else Details()
        other_code = bool(trial.job and runner.made_by_other_code(trial.job))
        history = History.of(trial.record(runner.record), study.problems[trial.case].signs, details, other_code)
        histories[trial.case].setdefault(trial.algorithm, []).append(history)
    setups = {setup.case: setup for setup in study.setups}
    return {case: ProblemRuns(setups[case], runs) for case, runs in histories.items()}


def _common_sizes(study: Study) -> dict[str, int | None]:
    """Return the sizes for the manifest. One that differs between the study's own runs is None."""
    sizes = [{"runs": setup.runs} | vars(setup.setting) for setup in study.run_here or study.setups]
    values = {key: {each[key] for each in sizes} for key in ("runs", "pop_size", "generations", "evaluations")}
    return {key: each.pop() if len(each) == 1 else None for key, each in values.items()}
