"""Which of the user's algorithms can take part in a paper."""

import sys
from dataclasses import replace

from moea.algorithms import suited_to
from moea.core import InputError
from moea.replication._paper import Paper
from moea.replication._protocol import Request, option_of


def admitted(request: Request, paper: Paper, alone: bool) -> Request:
    """Without the guests that cannot take part in the paper. If it is the only paper, they are refused."""
    guests = dict(request.guests)
    for label in request.guests:
        if objection := _objection(request, paper, label):
            if alone:
                raise InputError(objection)
            print(f"moea: {objection}; it is left out there", file=sys.stderr)
            del guests[label]
    return replace(request, guests=guests)


def _objection(request: Request, paper: Paper, label: str) -> str:
    guest = request.guests[label]
    if any(label in part.algorithms for part in paper.protocols(replace(request, guests={}))):
        return f"{paper.name} has a column {label} already"
    if paper.compares_sorters and option_of(guest, "sorter") is None:
        return f"{paper.name} compares sorters, and {label} brings none"
    for protocol in paper.protocols(replace(request, guests={label: guest})):
        for case, setting in protocol.settings.items() if label in protocol.algorithms else ():
            try:
                suited_to(setting.problem, protocol.algorithms[label]).check(setting.pop_size, setting.problem.n_obj)
            except InputError as error:
                return f"{label} cannot run {paper.name}'s {case}: {error}"
    return ""
