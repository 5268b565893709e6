"""What 0.2.0 (88d6b0f) added to the promises. Running this module on that commit records it beside the tests."""

import json
import shutil
import tempfile
from pathlib import Path

import pandas as pd

import moea
import moea.cli
from tests.released import recording as earlier
from tests.released.v0_2_0.keeper import Keeper

HERE = Path(__file__).parent
NEW = ["nsga3", "moead", "rvea", "sms-emoa"]
RELEASED_ALGORITHMS = [*json.loads((earlier.HERE / "release.json").read_text())["names"]["algorithms"], *NEW]
STOPPED_AT = 3  # the generation of a checkpoint


def interrupted_runs():
    """The arguments of `minimize` behind each checkpoint, by the file's name."""
    own = moea.Problem(
        lambda X: (X[:, :2] * X[:, 2:], X[:, :1] + X[:, 1:2] - 5),
        [0, 0, 1],
        [4, 4, 3],
        constraints=True,
        integer=[True, False, False],
        maximize=[False, True],
    )
    runs = {name: {"problem": "srn", "algorithm": name} for name in RELEASED_ALGORITHMS}
    runs["many-objectives"] = {"problem": "dtlz2", "algorithm": moea.algorithms.get("moead", variation="de")}
    runs["bits"] = {"problem": "zdt5", "algorithm": moea.algorithms.get("nsga2", eliminate_duplicates=True)}
    runs["own-problem"] = {"problem": own, "initial": [[1, 2.5, 3]]}
    runs["own-algorithm"] = {"problem": "srn", "algorithm": Keeper}
    return {name: run | {"pop_size": 10, "generations": 8, "seed": 5} for name, run in runs.items()}


def record_checkpoints():
    def fails(X):
        raise ZeroDivisionError

    folder = HERE / "checkpoints"
    shutil.rmtree(folder, ignore_errors=True)
    runs = interrupted_runs()
    stopped = {
        name: moea.minimize(**run, checkpoint=folder / name, callback=lambda result: result.generation == STOPPED_AT)
        for name, run in runs.items()
    }
    moea.minimize(**runs["spea2"], checkpoint=folder / "finished")
    unstarted = moea.problems.get("srn")
    unstarted.objectives_and_constraints = fails
    try:
        moea.minimize(**runs["spea2"] | {"problem": unstarted}, checkpoint=folder / "unstarted")
    except ZeroDivisionError:
        return {name: earlier.digest_of(result) for name, result in stopped.items()}


def record_study():
    with tempfile.TemporaryDirectory() as out:
        assert moea.cli.main(["compare", str(HERE / "study.toml"), "--out", out, "--jobs", "1"]) == 0
        shutil.copy(Path(out, "runs.sqlite"), HERE / "with-details.sqlite")
        shutil.copy(Path(out, "results.csv"), HERE)
        files = [Path(out, "runs.csv"), *Path(moea.__file__).parents[1].glob("figures/*.csv")]
        return {file.name: list(pd.read_csv(file).columns) for file in sorted(files, key=lambda file: file.name)}


def record():
    parts = {
        "flags": earlier.flags(),
        "names": earlier.names(),
        "options": {name: earlier.options(name) for name in moea.algorithms.names()},
        "columns": record_study(),
        "checkpoints": record_checkpoints(),
    }
    earlier.write(HERE, parts)


if __name__ == "__main__":
    record()
