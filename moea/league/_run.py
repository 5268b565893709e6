"""The league from start to end: a study for each family and number of objectives, then one report."""

import contextlib
import itertools
import json
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd

from moea.core import InputError
from moea.execution import provenance
from moea.folders import PAGES, ReportFolder
from moea.league import _protocol as protocol
from moea.league._advice import advice
from moea.league._problems import FAMILIES, entry
from moea.league._report import report
from moea.report import csv_text, json_text, links_back, report_files
from moea.study import Comparison, compare


def run_league(
    out: Path, stores: Path, seed: int = 1, quick: bool = False, jobs: int | None = None, scheduler: str | None = None
) -> pd.DataFrame:
    """Write the report, and return the advice for an unknown front and for each family.

    Parameters
    ----------
    out : Path
        The folder for the report.
    stores : Path
        The folder for the runs, from which the same call resumes.
    quick : bool
        Whether to make a preview from few and short runs.
    seed, jobs, scheduler
        As for `moea.compare`.
    """
    start = time.perf_counter()
    if quick and _holds_a_full_league(out):
        raise InputError(f"{out} holds a full league, which --quick must not overwrite; choose another --out")
    folder = ReportFolder(out, "league")
    folder.check([*PAGES, "scores.csv", "advice.csv", "manifest.json"])
    scores, targets = [], []
    for family, n_obj in itertools.product(FAMILIES, protocol.POPULATIONS):
        if not (halves := family.halves(n_obj)):
            continue
        comparison = compare(
            {label: entry(label, n_obj) for label in halves},
            protocol.entries(n_obj, normalize=family.has_units),
            runs=protocol.QUICK_RUNS if quick else protocol.RUNS,
            pop_size=protocol.POPULATIONS[n_obj],
            evaluations=protocol.QUICK_EVALUATIONS if quick else protocol.EVALUATIONS,
            indicators=[protocol.INDICATOR],
            normalize=True,
            seed=seed,
            out=stores / f"{family.name.split()[0]}-{n_obj}-objectives",
            jobs=jobs,
            scheduler=scheduler,
            report=False,
        )
        runs = _scores(comparison)
        scores.append(runs.assign(family=family.name, n_obj=n_obj, half=runs.problem.map(halves)))
        targets += [comparison.targets_reached().data.assign(n_obj=n_obj)] * len(halves)  # each problem counts alike
    all_scores = pd.concat(scores, ignore_index=True)
    reached = pd.concat(targets).groupby(["n_obj", "series", "x"], sort=False).y.mean().reset_index()
    files = report_files(replace(report(all_scores, reached, quick), links=links_back(out)))
    files["scores.csv"] = csv_text(all_scores[["family", "n_obj", "half", "problem", "algorithm", "run", "value"]])
    summary = {"seed": seed, "quick": quick, "wall_time_s": round(time.perf_counter() - start, 1)}
    folder.replace(files | {"manifest.json": json_text(provenance() | summary)})
    return advice(all_scores)


def _scores(comparison: Comparison) -> pd.DataFrame:
    spent = comparison.runs[["problem", "algorithm", "run", "evaluations", "cpu_seconds"]]
    return comparison.results.merge(spent).rename(columns={"cpu_seconds": "seconds"})


def _holds_a_full_league(out: Path) -> bool:
    with contextlib.suppress(OSError, ValueError, AttributeError):
        return json.loads((out / "manifest.json").read_bytes()).get("quick") is False
    return False
