"""Crossover and mutation as an algorithm applies them: in place, and to real and integer variables alike."""

from typing import Any

import numpy as np

from moea.compiler import step
from moea.core import Floats, IntegerVariables, Run
from moea.variation._integers import (
    category_mutation,
    copy_columns,
    from_any_parent,
    round_columns,
    two_point_crossover,
    uniform_crossover,
    whole_number_mutation,
)
from moea.variation._rates import Rates

Operators = Any  # what `operators_for` returns


@step
def cross_and_mutate(X: Floats, operators: Operators, rates: Rates, run: Run) -> Floats:
    """Turn the parents X, which are paired in order, into as many children in place, and return them."""
    return mutated(crossed(X, operators, rates, run, 2), operators, rates, run)


@step
def crossed(X: Floats, operators: Operators, rates: Rates, run: Run, needed: int) -> Floats:
    """Cross the rows of X in pairs, in place, and return X. Only the first `needed` rows of a pair need be children."""
    _cross(X, operators, rates, run, needed, run.integers)
    return X


@step
def mutated(X: Floats, operators: Operators, rates: Rates, run: Run) -> Floats:
    """Mutate the rows of X in place, and return X."""
    _mutate(X, operators, rates, run, run.integers)
    return X


@step
def _cross(
    X: Floats, operators: Operators, rates: Rates, run: Run, needed: int, integers: IntegerVariables | None
) -> None:
    """Cross X in place. Integers are crossed as real numbers are, bits at two points, and categories uniformly."""
    if integers is None:
        operators.crossover(X, run.lower, run.upper, rates.crossover_rate, rates.crossover_index, run.rng, needed)
        return
    parents = X.copy()
    operators.crossover(X, run.lower, run.upper, rates.crossover_rate, rates.crossover_index, run.rng, needed)
    if not operators.own_crossover:
        copy_columns(parents, X, integers.bits)
        uniforms = run.rng.random((len(X) // 2, 3))
        two_point_crossover(X, integers.bits, rates.crossover_rate, uniforms)
        if len(integers.categories):
            copy_columns(parents, X, integers.categories)
            coins = run.rng.random((len(X) // 2, len(integers.categories)))
            uniform_crossover(X, integers.categories, uniforms[:, 0].copy(), rates.crossover_rate, coins)


@step
def inherit_categories(X: Floats, parents: Floats, integers: IntegerVariables | None, rng: np.random.Generator) -> None:
    """Give each child its categories from its parents, since an arithmetic crossover cannot mix them.

    Child i has the parents i, i + len(X), and so on.
    """
    if integers is None:
        return
    if len(integers.categories):
        from_any_parent(X, parents, integers.categories, rng.random((len(X), len(integers.categories))))


@step
def _mutate(X: Floats, operators: Operators, rates: Rates, run: Run, integers: IntegerVariables | None) -> None:
    rate, index = rates.mutation_rate[: len(X)], rates.mutation_index
    if integers is None:
        operators.mutation(X, run.lower, run.upper, rate, index, run.rng)
        return
    round_columns(X, integers.columns)
    before = X.copy()
    operators.mutation(X, run.lower, run.upper, rate, index, run.rng)
    if not operators.own_mutation:
        copy_columns(before, X, integers.columns)
        uniforms = run.rng.random((len(X), len(integers.columns)))
        whole_number_mutation(X, integers.columns, run.lower, run.upper, rate, index, uniforms)
        if len(integers.categories):
            copy_columns(before, X, integers.categories)
            uniforms = run.rng.random((len(X), len(integers.categories)))
            category_mutation(X, integers.categories, run.lower, run.upper, rate, uniforms)
    round_columns(X, integers.columns)


def leave_as_is(X: Floats, lower: Floats, upper: Floats, rate: Floats, index: Floats, rng: np.random.Generator) -> None:
    """Do nothing. This is the mutation after a user's variation, which has already crossed and mutated."""
