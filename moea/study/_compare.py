"""A study from start to end: specify, run, store, measure, judge, draw."""

import os
import shutil
import tempfile
import time
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from moea.core import InputError, flag, whole_number
from moea.execution import Job, Runner, Store, history, provenance
from moea.report import json_text
from moea.study._comparison import Comparison
from moea.study._files import Files
from moea.study._measurement import Outcome, imported_trace, stored_trace
from moea.study._report import folder_for, score_files, study_files
from moea.study._specification import Study, specify


def compare(
    problems: Sequence[Any] | Mapping[str, Any],
    algorithms: Sequence[Any] | Mapping[str, Any],
    *,
    runs: int = 20,
    pop_size: int | None = None,
    generations: int | None = None,
    evaluations: int | None = None,
    indicators: Sequence[str] = ("igd", "hypervolume"),
    normalize: bool | None = None,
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

    problems, algorithms: each a list, or a dict by label. An entry is a name, an object (pymoo's too), or a dict as
        in a study file, whose "name" may be an object.
    runs: of each algorithm on each problem.
    pop_size: by default 100, or what an algorithm's `divisions` need.
    generations, evaluations: the budget, one or the other; by default 250 generations. Only evaluations are the
        same for every algorithm.
    indicators: what to score by.
    normalize: scale each objective to the reference's range before scoring. By default this is done on every
        problem but the literature's synthetic test problems. The algorithms have an option of their own.
    archive: score each run by the best of all that it evaluated.
    initial: rows of X, or a file of them, that join every first population. An entry may have its own of either.
    seed: the same one gives the same results, wherever the runs are made.
    out: a folder for the stored runs and the report. Without one, nothing is kept.
    jobs, scheduler: so many worker processes, by default one per core; or the address of a Dask scheduler.
    reuse: accept stored runs of the same configuration that other code made, or on a noisy problem.
    force: make stored runs again.
    report: False writes only the scores to `out`, and draws nothing.
    """
    if jobs is not None and scheduler is not None:
        raise InputError("jobs has no effect with a scheduler, where the cluster sets the number of workers")
    keys = {
        "problems": [problems] if isinstance(problems, str) else problems,
        "algorithms": [algorithms] if isinstance(algorithms, str) else algorithms,
        "indicators": [indicators] if isinstance(indicators, str) else indicators,
        "runs": runs,
        "seed": seed,
        "pop_size": pop_size,
        "generations": generations,
        "evaluations": evaluations,
        "normalize": normalize,
        "archive": archive,
        "initial": initial,
    }
    name = "comparison" if out is None else Path(out).resolve().name
    study = specify(name, keys, Path(), lambda message: warnings.warn(message, stacklevel=1))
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
    """Make the runs that the store in `out` lacks, and write the results there. The rest is as for `compare`."""
    start = time.perf_counter()
    folder = folder_for(study, out, with_report=report)
    jobs = {problem: _jobs_on(problem, study) for problem in study.problems}
    with Store(out / "runs.sqlite") as store:
        runner = Runner(store, n_workers, scheduler, reuse=reuse, force=force)
        runner.run(study.name, (job for on_problem in jobs.values() for runs in on_problem.values() for job in runs))
        outcomes = {problem: _outcome(problem, study, jobs[problem], runner) for problem in study.problems}
        comparison = Comparison(study, outcomes)
        for remark in comparison.remarks:
            warnings.warn(remark, stacklevel=3)
        files = study_files(comparison, n_workers) if report else score_files(comparison)
        populations = {setting.pop_size for settings in study.settings.values() for setting in settings.values()}
        manifest = {
            **provenance(),
            "seed": study.seed,
            "runs": study.runs,
            **asdict(study.sizes),
            "pop_size": populations.pop() if len(populations) == 1 else study.sizes.pop_size,
            **runner.counts(),
            "runs_by_other_code": int(comparison.runs.other_code.sum()),
            "wall_time_s": round(time.perf_counter() - start, 1),
        }
        folder.replace(files | {"manifest.json": json_text(manifest)})
    return comparison


def _jobs_on(problem: str, study: Study) -> dict[str, list[Job]]:
    return {
        label: [
            study.settings[problem][label].job(history, algorithm, study.seed, run, label=f"{label} on {problem}")
            for run in range(study.runs)
        ]
        for label, algorithm in study.algorithms.items()
    }


def _outcome(label: str, study: Study, jobs: dict[str, list[Job]], runner: Runner) -> Outcome:
    problem = study.problems[label]
    traces = {}
    for algorithm, column in study.columns.items():
        if isinstance(column, Files):
            traces[algorithm] = [imported_trace(F, problem) for F in column.fronts[label]]
        else:
            traces[algorithm] = [
                stored_trace(runner.record(job), problem, runner.details(job), runner.made_by_other_code(job))
                for job in jobs[algorithm]
            ]
    return Outcome(problem, traces, problem.normalizes(study.normalize))
