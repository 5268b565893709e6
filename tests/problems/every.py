"""The names of all problems, for tests that evaluate each."""

import pytest

from moea.problems import PROBLEMS
from moea.problems._by_formula import ByFormula

FORMULAS = [name for name, problem in PROBLEMS.items() if issubclass(problem, ByFormula)]
RECENT = [name for name in PROBLEMS if name.startswith(("maf", "mw", "lircmop", "dascmop")) or "-dtlz" in name]
_ONE_OF_A_KIND = ("lz2", "ctp2", "ctp3", "ctp5", "ctp6", "ctp7", "re23")  # CTP's share a kernel


def case(name, *rest):
    """The kernel of a formula takes half a second to compile, and all are made alike. So most wait for test-slow."""
    return pytest.param(name, *rest, marks=[pytest.mark.slow] * (name in FORMULAS and name not in _ONE_OF_A_KIND))
