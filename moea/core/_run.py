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
    """The columns of X that take whole numbers only; those of them that take only two; and those that take more,
    without an order."""

    columns: Ints
    bits: Ints
    categories: Ints = field(default_factory=lambda: np.empty(0, np.int64))


@record
@dataclass(slots=True, eq=False)
class Run:
    """The second argument of an algorithm's steps.

    lower, upper: the bounds of the variables.
    integers: None if all variables are real, or form a permutation.
    pop_size: the size of the first population.
    rng: the only source of random numbers that lets a seed repeat the run.
    budget, evaluations: how many evaluations the run may spend, and has spent.
    generation_size: the evaluations that count as a generation, in however many batches.
    generations, generation: the same two in generations. The first population is generation 0.
    progress: the share of the budget after the first population that is spent, from 0 to 1.
    comparisons, counts_comparisons: the key comparisons spent on sorting, and whether any sorter has counted.
    state: the algorithm's own, for whatever it keeps between steps. It is saved with a checkpoint.
    n_given: how many rows of the first population the user gave; they come before the random ones.
    surplus: how many more the user gave, which were evaluated with it and then left out.
    is_permutation: whether each point must be an order of the numbers 0 to n - 1.
    penalty_thresholds: for each objective, the value beyond which it holds a penalty; empty unless the run normalises.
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
        self.evaluations += evaluations
        first = self.pop_size + self.surplus
        self.generation = (self.evaluations - first) // self.generation_size
        self.progress = (self.evaluations - first) / max(self.budget - first, 1)

    def end_of(self, generation: int) -> int:
        """In evaluations."""
        return self.pop_size + self.surplus + generation * self.generation_size

    def allow(self, budget: int) -> None:
        self.budget = budget
        self.generations = max((budget - self.end_of(0)) // self.generation_size, 1)  # schedules divide by it
        if self.evaluations:
            self.spend(0)

    def count(self, comparisons: int | None) -> None:
        if comparisons is not None:
            self.comparisons += comparisons
            self.counts_comparisons = True


def new_run(problem: Problem, pop_size: int, generation_size: int, budget: int, seed: int, surplus: int = 0) -> Run:
    """A run that has spent nothing yet."""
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
    """The evaluations that a run may spend, from whichever of the two was given. It begins with `n_first` points."""
    if evaluations is None:
        generations = GENERATIONS if generations is None else whole_number("generations", generations, 0)
        return min(n_first + generations * generation_size, UNLIMITED)
    if generations is not None:
        raise InputError("give generations or evaluations, not both")
    if whole_number("evaluations", evaluations, 1) < n_first:
        raise InputError(f"evaluations={evaluations} does not pay for the first population of {n_first}")
    return min(int(evaluations), UNLIMITED)
