"""Timed runs, for the papers that claim something about speed."""

from collections.abc import Iterable
from dataclasses import replace

from moea.algorithms import Algorithm
from moea.execution import Record
from moea.execution.probes import timed_front
from moea.execution.statistics import runs_needed
from moea.study import Measurement, Setup


def timed_rounds(n_tests: int, spare: int = 1) -> int:
    """Return the rounds to time for a family of tests: as many as a rank-sum test would need, and some to spare."""
    return runs_needed(n_tests) + spare


def timed_copies(setups: Iterable[Setup], rounds: int) -> list[Setup]:
    """Return setups that make the first runs of these again, one at a time, and measure their seconds.

    An optimiser with a loop of its own is not timed.
    """
    return [
        replace(setup, runs=rounds, probe=timed_front, scorers=(), measures=[_seconds], timed=True)
        for setup in setups
        if isinstance(setup.algorithm, Algorithm)
    ]


def _seconds(record: Record, setup: Setup) -> list[Measurement]:
    return [Measurement("time_s", record["seconds"])]
