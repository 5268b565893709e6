"""The files that 0.3.0 (e2616db) stores. Running this module on that commit records them beside the tests."""

import json
import os
import runpy
import shutil
import tempfile
from pathlib import Path

import moea
import moea.cli
from tests.released.recording import digest_of
from tests.released.v0_3_0 import plate

HERE = Path(__file__).parent
STOPPED_AT = 3  # the generation after which a run was stopped


def in_a_script():
    """The algorithm as a script defines it. A pickle of 0.3.0 then holds the code of its classes."""
    return runpy.run_path(os.path.relpath(plate.__file__), run_name="__main__")["Remembering"]


def interrupted_runs():
    """The arguments of `minimize` behind each checkpoint and log, by the file's name."""
    named = plate.plate(variable_names=["thickness", "ribs"], objective_names=["mass", "stiffness"])
    runs = {name: {"problem": "srn", "algorithm": name} for name in ("nsga2", "spea2", "nsga3", "moead", "rvea")}
    runs["real-design"] = {"problem": "re21", "algorithm": "moead"}
    runs["own-problem"] = {"problem": plate.field(), "algorithm": "spea2", "archive": True}
    runs["simulator"] = {"problem": named, "algorithm": moea.algorithms.get("spea2", eliminate_duplicates=True)}
    runs["choices"] = {"problem": plate.Network()}
    runs["own-algorithm"] = {"problem": "srn", "algorithm": plate.Remembering}
    runs["own-script"] = {"problem": "srn", "algorithm": in_a_script()}
    return {name: run | {"pop_size": 10, "generations": 8, "seed": 5} for name, run in runs.items()}


def record_runs():
    runs, stopped = interrupted_runs(), {}
    for name, run in runs.items():
        files = {"checkpoint": HERE / "checkpoints" / name}
        if name in ("real-design", "own-problem", "simulator", "choices"):
            files["log"] = HERE / "logs" / f"{name}.csv"
        stopped[name] = moea.minimize(**run, **files, callback=lambda result: result.generation == STOPPED_AT)
    record_a_crash(runs["simulator"])
    for previous in HERE.glob("checkpoints/*.previous"):
        previous.unlink()
    return {name: digest_of(result) for name, result in stopped.items()}


def record_a_crash(run):
    """This checkpoint ends with the evaluations of half a generation."""
    problem, calls = run["problem"], []
    evaluate = problem.objectives_and_constraints

    def until_interrupted(X):
        calls.append(X)
        if len(calls) > 45:
            raise KeyboardInterrupt
        return evaluate(X)

    problem.objectives_and_constraints = until_interrupted
    try:
        moea.minimize(**run, checkpoint=HERE / "checkpoints" / "within-a-generation")
    except KeyboardInterrupt:
        del problem.objectives_and_constraints


def command(*arguments):
    assert moea.cli.main(list(map(str, arguments))) == 0


def record_commands():
    sizes = ["--pop-size", 12, "--generations", 10, "--seed", 1]
    command("run", f"{plate.__name__}:field", *sizes, "--out", HERE / "front.csv")
    names = ["--objective-names", "cost,yield"]
    command("run", f"{plate.__name__}:field", *sizes, *names, "--out", HERE / "named-front.csv")
    with tempfile.TemporaryDirectory() as out:
        command("compare", HERE / "study.toml", "--out", out, "--jobs", 1)
        for name, kept_as in (("runs.sqlite", "store.sqlite"), ("results.csv", "results.csv")):
            shutil.copy(Path(out, name), HERE / kept_as)
        files = sorted(file.relative_to(out).as_posix() for file in Path(out).rglob("*") if file.is_file())
        for name in ("manifest.json", "index.html"):
            shutil.copy(Path(out, name), HERE / f"study-{name}")
    with tempfile.TemporaryDirectory() as out:
        command("replicate", HERE / "paper.toml", "--out", out, "--jobs", 1)
        shutil.copy(Path(out, "cells.csv"), HERE)
    return files


if __name__ == "__main__":
    recorded = {"results": record_runs(), "files of the study's report": record_commands()}
    (HERE / "release.json").write_text(json.dumps(recorded, indent=1) + "\n")
