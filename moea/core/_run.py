"""What an algorithm knows of its run: the variables, the budget, the generator and its own state."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from moea.compiler import Floats, Ints, record
from moea.core._checks import whole_number
from moea.core._errors import InputError
from moea.core._problem import Problem

GENERATIONS = 250
UNLIMITED = 2**62  # evaluations


@record
@dataclass(slots=True, eq=False)
class IntegerVariables:
    """The indices of the variables that take only whole numbers.

    Attributes
    ----------
    columns : ndarray
        All of these variables.
    bits : ndarray
        Those that take only two values.
    categories : ndarray
        Those that take more than two values, which have no order.
    """

    columns: Ints
    bits: Ints
    categories: Ints = field(default_factory=lambda: np.empty(0, np.int64))


@record
@dataclass(slots=True, eq=False)
class Run:
    """What an algorithm knows about its run. It is the last argument of the algorithm's steps.

    Attributes
    ----------
    lower, upper : ndarray
        The bounds of the variables.
    integers : IntegerVariables or None
        The integer variables. It is None if all variables are real, or if they form a permutation.
    pop_size : int
        The size of the first population.
    rng : numpy.random.Generator
        The random number generator. A seed repeats the run only if the algorithm uses no other.
    budget, evaluations : int
        The number of evaluations that the run may spend, and the number that it has spent.
    generation_size : int
        The number of evaluations that count as a generation, in however many batches they are made.
    generations, generation : int
        The budget and the amount spent, in generations. The first population is generation 0.
    progress : float
        How much of the budget after the first population has been spent, from 0 to 1.
    comparisons : int
        The number of key comparisons spent on sorting.
    counts_comparisons : bool
        Whether any sorter has counted its comparisons.
    state : object
        Whatever the algorithm keeps between its steps. A checkpoint saves it.
    n_given : int
        How many rows of the first population the user gave. They come before the random ones.
    surplus : int
        How many more points the user gave, which were evaluated with the first population and then left out.
    is_permutation : bool
        Whether each point must be a permutation of the numbers 0 to n - 1.
    penalty_thresholds : ndarray
        For each objective, the value beyond which it is taken for a penalty. It is empty unless objectives are scaled.
    """

    lower: Floats
    upper: Floats
    integers: IntegerVariables | None
    pop_size: int
    rng: np.random.Generator
    budget: int
    generation_size: int
    generations: int
    evaluations: int = 0
    generation: int = -1
    progress: float = 0.0
    comparisons: int = 0
    counts_comparisons: bool = False
    state: Any = None
    n_given: int = 0
    surplus: int = 0
    is_permutation: bool = False
    penalty_thresholds: Floats = field(default_factory=lambda: np.empty(0))
    _fixed = ("lower", "upper", "integers", "rng")

    def spend(self, evaluations: int) -> None:
        """Count further evaluations, and update `generation` and `progress`."""
        self.evaluations += evaluations
        first = self.pop_size + self.surplus
        self.generation = (self.evaluations - first) // self.generation_size
        self.progress = (self.evaluations - first) / max(self.budget - first, 1)

    def end_of(self, generation: int) -> int:
        """Return the number of evaluations that have been spent when that generation ends."""
        return self.pop_size + self.surplus + generation * self.generation_size

    def allow(self, budget: int) -> None:
        """Set the budget, and update what depends on it."""
        self.budget = budget
        self.generations = max((budget - self.end_of(0)) // self.generation_size, 1)  # schedules divide by it
        if self.evaluations:
            self.spend(0)

    def count(self, comparisons: int | None) -> None:
        """Add a sorter's key comparisons to the total, unless it did not count them."""
        if comparisons is not None:
            self.comparisons += comparisons
            self.counts_comparisons = True


def new_run(problem: Problem, pop_size: int, generation_size: int, budget: int, seed: int, surplus: int = 0) -> Run:
    """Return a run that has spent no evaluations yet."""
    lower, upper, integers = problem.lower, problem.upper, None
    if problem.integer.any() and not problem.is_permutation:
        bits = problem.integer & (upper - lower == 1)
        categories = problem.categorical_mask() & (upper - lower > 1)
        integers = IntegerVariables(*map(np.flatnonzero, (problem.integer, bits, categories)))
    run = Run(lower, upper, integers, pop_size, np.random.default_rng(seed), 0, generation_size, 0, surplus=surplus)
    run.is_permutation = problem.is_permutation
    run.allow(budget)
    return run


def budget_of(n_first: int, generation_size: int, generations: int | None, evaluations: int | None) -> int:
    """Return the budget in evaluations, from whichever limit was given. The run begins with `n_first` points."""
    if evaluations is None:
        generations = GENERATIONS if generations is None else whole_number("generations", generations, 0)
        return min(n_first + generations * generation_size, UNLIMITED)
    if generations is not None:
        raise InputError("give generations or evaluations, not both")
    if whole_number("evaluations", evaluations, 1) < n_first:
        raise InputError(f"evaluations={evaluations} does not pay for the first population of {n_first}")
    return min(int(evaluations), UNLIMITED)
