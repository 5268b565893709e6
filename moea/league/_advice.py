"""Which algorithm to use: the league's answers as data and as sentences."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from moea.algorithms import ALGORITHMS
from moea.core import InputError
from moea.league import _protocol as protocol
from moea.league._standings import choice, distances, safest
from moea.report import as_written

UNKNOWN = "unknown"
QUICK_WARNING = "Quick preview, not the league's protocol: do not cite."


def advice(scores: pd.DataFrame) -> pd.DataFrame:
    """Return a row for a front that is not known, and one for each family."""
    choices = [(UNKNOWN, scores, safest(scores))]
    choices += [(name, part, choice(part)) for name, part in scores.groupby("family", sort=False)]
    return pd.DataFrame({"family": name} | made | distances(part, made["chosen"]) for name, part, made in choices)


def is_confirmed(row: Any) -> bool:
    """Return whether the choice in a row of the advice beats NSGA-II on the half that did not choose it."""
    return bool(row.beats_baseline > row.loses_to_baseline)


def sentences(advised: pd.DataFrame) -> list[str]:
    """Return the advice for an unknown front, and that for all the families."""
    unknown, *families = advised.itertuples()
    by_entrant: dict[str, list[str]] = {}
    unconfirmed = []
    for row in families:
        if is_confirmed(row):
            by_entrant.setdefault(row.chosen, []).append(row.family)
        else:
            unconfirmed.append(row.family)
    by_family = []
    if by_entrant:
        choices = "; ".join(f"{marked(label)} for {' and '.join(names)}" for label, names in by_entrant.items())
        by_family.append(f"If you do know, the first choice is {choices}.")
    if unconfirmed:
        by_family.append(
            f"For {' and '.join(unconfirmed)} we give no advice, since the winner on one half of the problems was not "
            "shown to beat NSGA-II on the other half."
        )
    return [
        f"If you do not know what your front is like, use {marked(unknown.chosen)}. In its worst family of problems it "
        f"ends {unknown.behind:.1f} times as far from the optimal trade-offs as each problem's best algorithm, where "
        f"NSGA-II ends {unknown.baseline_behind:.1f} times as far.",
        " ".join(by_family),
    ]


def read_advice(folder: Path) -> list[str]:
    """Return the advice of the league whose report is in `folder`."""
    try:
        said = [as_written(sentence) for sentence in sentences(pd.read_csv(folder / "advice.csv"))]
        quick = json.loads((folder / "manifest.json").read_bytes())["quick"]
    except (OSError, ValueError, LookupError, AttributeError, TypeError) as error:
        raise InputError(f"{folder} does not hold a league's advice.csv and manifest.json") from error
    return [QUICK_WARNING, *said] if quick else said


def marked(label: str) -> str:
    """Return an entrant's label, with a dagger if it is reconstructed."""
    return f"{label}†" if ALGORITHMS[protocol.ENTRANTS[label]["name"]].reconstructed else label


def call_of(label: str) -> str:
    """Return the call of `moea.algorithms.get` that makes an entrant."""
    options = dict(protocol.ENTRANTS[label])
    arguments = [json.dumps(options.pop("name"))]
    arguments += [f"{key}={json.dumps(value) if isinstance(value, str) else value}" for key, value in options.items()]
    return f"get({', '.join(arguments)})"
