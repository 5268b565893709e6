"""A paper small enough to check by eye. It proposes "ours", and has a second protocol called "other"."""

import math

from moea.replication import PRINTED, BestFit, CellKey, Findings, Paper, Protocol, Published, PublishedNumber
from moea.study import Study


def printed(value, deviation=math.nan, **more):
    return PublishedNumber(**{"table": 1, "problem": "p", "n_obj": 2, "value": value, "deviation": deviation} | more)


def only_printed(*setups):
    """The fields of a paper that has one study, of these setups."""
    return {
        "protocols": {PRINTED: Protocol("As printed")},
        "study": lambda name, request: Study(name, setups, request.seed),
        "best_fit": BestFit(name=PRINTED),
    }


def toy_paper(numbers, statistic="mean", **changes):
    declared = {
        "name": "toy",
        "title": "Toy",
        "citation": "Nobody.",
        "says": "It claims much.",
        "choices": "No choices.",
        "protocols": {
            PRINTED: Protocol("As printed", "As it says."),
            "other": Protocol("Another way", "Other."),
            "experiment": Protocol("Something new", "New.", is_judged=False),
        },
        "study": lambda name, request: Study(name, []),
        "published": Published({CellKey(*key): number for key, number in numbers.items()}, 20, statistic),
        "proposed": "ours",
        "claims": [],
        "findings": lambda evidence: Findings("We found little.", "A headline.", []),
        "best_fit": BestFit(name="other"),
    }
    return Paper(**declared | changes)
