"""Running one algorithm on one problem."""

from moea.optimizer._confirming import N_POINTS, Verdict, compared, values_at
from moea.optimizer._minimize import minimize
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._points import given_points
from moea.optimizer._processes import end_programs, exit_with_programs, new_mark, outlast_interrupts
from moea.optimizer._result import Result, result_of

__all__ = [
    "N_POINTS",
    "Optimizer",
    "Result",
    "Verdict",
    "compared",
    "end_programs",
    "exit_with_programs",
    "given_points",
    "minimize",
    "new_mark",
    "outlast_interrupts",
    "result_of",
    "values_at",
]
