"""Which of the user's own algorithms can join a paper's as further columns."""

import sys
from dataclasses import replace
from typing import Any

from moea.algorithms import Algorithm
from moea.core import InputError
from moea.replication._paper import Paper, Request


def changed_option(algorithm: object, name: str) -> Any:
    """Return an option of an algorithm if it differs from the default, and otherwise None."""
    return algorithm.changed_options().get(name) if isinstance(algorithm, Algorithm) else None


def admitted(request: Request, paper: Paper, is_only_paper: bool) -> Request:
    """Return the request without the extra algorithms that cannot take part. With only one paper, they are refused."""
    kept = dict(request.extra_algorithms)
    for label in request.extra_algorithms:
        if objection := _objection(request, paper, label):
            if is_only_paper:
                raise InputError(objection)
            print(f"moea: {objection}; it is left out there", file=sys.stderr)
            del kept[label]
    return replace(request, extra_algorithms=kept)


def _objection(request: Request, paper: Paper, label: str) -> str:
    algorithm = request.extra_algorithms[label]
    if any(label in study.algorithms for study in paper.studies(replace(request, extra_algorithms={}))):
        return f"{paper.name} has a column {label} already"
    if paper.compares_sorters and changed_option(algorithm, "sorter") is None:
        return f"{paper.name} compares sorters, and {label} brings none"
    try:
        paper.studies(replace(request, extra_algorithms={label: algorithm}))
    except InputError as error:
        return f"{label} cannot take part in {paper.name}: {error}"
    return ""
