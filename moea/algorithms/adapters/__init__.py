"""Adapters for optimisers that have their own loop, such as those of other libraries."""

from typing import Any

from moea.algorithms.adapters._external import SIGNATURE, External, ExternalRun
from moea.algorithms.adapters._pymoo import PymooAlgorithm, is_pymoo_algorithm
from moea.core import InputError

__all__ = ["External", "ExternalRun", "external", "is_pymoo_algorithm"]


def external(function: Any) -> External:
    """Wrap an optimiser that has its own loop, so that it can take part in a study or a replication.

    Parameters
    ----------
    function : callable
        A function `f(problem, pop_size, evaluations, seed)` that returns X, the variables of its final solutions. Any
        further parameters are its options. `problem` has `lower`, `upper`, `n_var`, `n_obj`, `constraints(X)` and
        `evaluate(X)`, which returns objectives to minimise. It counts the evaluations, and stops the run at the budget.
        A pymoo algorithm, or the class of one, may be given in place of a function.

    Examples
    --------
    >>> @external
    ... def guess(problem, pop_size, evaluations, seed, share=0.5):
    ...     return [problem.lower + share * (problem.upper - problem.lower)]
    >>> guess.with_options(share=0.25)
    guess(share=0.25)
    """
    if isinstance(function, External):
        return function
    if is_pymoo_algorithm(function):
        return PymooAlgorithm(function=function)
    if not callable(function):
        raise InputError(f"external takes a function {SIGNATURE}, not {function!r}")
    return External(function=function)
