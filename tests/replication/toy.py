"""A paper small enough to check by eye. It proposes "ours", and has a second protocol called "other"."""

import math

from moea.replication import PRINTED, Entry, Findings, Number, Paper, Prose, Protocol, Published, Reading


def printed(value, deviation=math.nan, **more):
    return Number(**{"table": 1, "problem": "p", "n_obj": 2, "value": value, "deviation": deviation} | more)


def _protocols(request):
    return [
        Protocol(name=name, settings={}, algorithms={}, runs=20, measure=None, judged=name != "experiment")
        for name in (PRINTED, "other", "experiment")
    ]


def toy_paper(numbers, statistic="mean", **changes):
    declared = {
        "name": "toy",
        "prose": Prose(
            "Toy",
            "Nobody.",
            "It claims much.",
            "No choices.",
            {PRINTED: "As it says.", "other": "Other.", "experiment": "New."},
            {"other": "Another way", "experiment": "Something new"},
        ),
        "published": Published({Entry(*entry): number for entry, number in numbers.items()}, 20, statistic),
        "proposed": "ours",
        "protocols": _protocols,
        "claims": [],
        "findings": lambda evidence: Findings("We found little.", "A headline.", []),
        "best_reading": Reading("other"),
    }
    return Paper(**declared | changes)
