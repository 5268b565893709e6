"""The points in a file. moocore reads no CSV, so it gets the same numerals as plain text in either race."""

from pathlib import Path
from typing import Any


def moea(path: Path) -> Any:
    import moea

    return moea.read_fronts(path, quiet=True)[0]


def moocore(path: Path) -> Any:
    import moocore

    return moocore.read_datasets(path.with_suffix(".txt"))[:, :-1]


def pandas(path: Path) -> Any:
    import pandas as pd

    return (pd.read_csv(path) if path.suffix == ".csv" else pd.read_csv(path, sep=" ", header=None)).to_numpy()
