"""Steps of mating and survival for a user's algorithm, which check their arguments. They run in Python only."""

import numpy as np
from numpy.typing import ArrayLike

from moea.algorithms.steps._survival import fill_by_fronts, non_dominated
from moea.core import (
    NOT_NEGATIVE,
    PROBABILITY,
    Bools,
    Floats,
    InputError,
    Ints,
    Population,
    Run,
    check_permutations,
    check_within_bounds,
    floats,
    objectives,
    whole_number,
)
from moea.diversity import TruncationChoice, crowding, truncate
from moea.variation import (
    PERMUTATION_DEFAULTS,
    Operators,
    cross_and_mutate,
    differential_children,
    inherit_categories,
    mutated,
    operators_for,
    per_gene,
    same_rates,
)
from moea.variation import crowded_tournament as tournament_winners


def dominates(A: Population, B: Population, *, weakly: bool = False) -> Bools:
    """Return whether each point of A dominates the point in the same row of B.

    Two feasible points are compared by their objectives. Otherwise the one with the smaller violation dominates.

    Parameters
    ----------
    A, B : Population
        Two populations of the same size. One of them may be a single point, which is compared with every point of the
        other.
    weakly : bool
        Whether it is enough to be no worse.
    """
    if not (isinstance(A, Population) and isinstance(B, Population)):
        raise InputError("dominates takes two populations, such as P and Q, since it needs their violations too")
    if len(A) != len(B) and 1 not in (len(A), len(B)):
        raise InputError(f"dominates compares row by row, or one point with many, not {len(A)} with {len(B)}")
    are_feasible = (A.violation == 0) & (B.violation == 0)
    no_worse = np.where(are_feasible, (A.F <= B.F).all(axis=1), A.violation <= B.violation)
    better = np.where(are_feasible, (A.F < B.F).any(axis=1), A.violation < B.violation)
    return no_worse if weakly else no_worse & better


def tournament(fitness: ArrayLike, count: int, rng: np.random.Generator, replacement: bool = False) -> Ints:
    """Return the rows that win binary tournaments. The lower fitness wins, and a tie goes to the first drawn.

    Parameters
    ----------
    fitness : array_like
        A number for each member, or a row of several numbers, each of which breaks the ties of those before it.
    count : int
        The number of tournaments.
    rng : numpy.random.Generator
        The run's generator, `run.rng`.
    replacement : bool
        Whether to draw the contestants independently. By default they come from successive shuffles.
    """
    values = floats("fitness", fitness)
    values = objectives(values[:, None] if values.ndim == 1 else values, "fitness")
    if not len(values):
        raise InputError("a tournament needs the fitness of at least one member")
    places = values if values.shape[1] == 1 else np.unique(values, axis=0, return_inverse=True)[1]
    merit = -places.ravel().astype(np.float64)
    uniforms = rng.random(2 * whole_number("count", count, 0))
    return tournament_winners(np.zeros(len(values), np.int64), merit, uniforms, bool(replacement))


def bounded_archive(R: Population, size: int, run: Run, truncation: TruncationChoice | None = None) -> Population:
    """Return at most `size` non-dominated points of R, no two of which have the same objectives.

    The result has the ranks and crowding distances that `crowded_tournament` needs.

    Parameters
    ----------
    R : Population
        The candidates, usually `archive + Q`. Of equal points, the first is kept.
    size : int
        The most points that the archive may hold.
    run : Run
        The run, which counts the sorter's comparisons.
    truncation : str or callable, optional
        A method of `moea.diversity.truncate`. By default the points are added one by one, in their order, and the most
        crowded is dropped each time. That spreads them more evenly than NSGA-II's single cut.
    """
    size = whole_number("size", size, 1)
    if not len(R):
        raise InputError("an archive needs at least one point")
    front = non_dominated(R, run)
    kept = np.sort(np.unique(front.F, axis=0, return_index=True)[1])
    if truncation is not None and len(kept) > size:
        kept = kept[truncate(front.F[kept], size, truncation)]
    kept, newcomers = kept[:size], kept[size:]
    for newcomer in newcomers:
        kept = np.append(kept, newcomer)
        kept = np.delete(kept, crowding(front.F[kept]).argmin())
    return fill_by_fronts(front[kept], np.zeros(len(kept), np.int64), len(kept))


def sbx_and_mutation(
    parents: ArrayLike,
    run: Run,
    *,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    crossover_index: float = 20.0,
    mutation_index: float = 20.0,
) -> Floats:
    """Return a child for each parent, by NSGA-II's simulated binary crossover and polynomial mutation.

    Integers, bits, categories and permutations are varied by operators that suit them.

    Parameters
    ----------
    parents : array_like
        Rows of variables, which are paired in order. If their number is odd, the last is only mutated.
    run : Run
        The run, which gives the bounds, the kinds of variables and the random number generator.
    crossover_rate : float
        The probability that a pair is crossed.
    mutation_rate : float, optional
        The probability that a gene mutates. The default is 1/n_var.
    crossover_index, mutation_index : float
        The distribution indices. The larger they are, the closer a child stays to its parents.
    """
    X = _copy_of_points("parents", parents, run)
    rates = same_rates(
        len(X),
        PROBABILITY("crossover_rate", crossover_rate),
        PROBABILITY("mutation_rate", per_gene(mutation_rate, X.shape[1])),
        NOT_NEGATIVE("crossover_index", crossover_index),
        NOT_NEGATIVE("mutation_index", mutation_index),
    )
    return cross_and_mutate(X, _usual_operators(run), rates, run)


def polynomial_mutation(
    X: ArrayLike, run: Run, *, mutation_rate: float | None = None, mutation_index: float = 20.0
) -> Floats:
    """Return a mutated copy of X, by the mutation that `sbx_and_mutation` uses.

    Parameters
    ----------
    X : array_like
        Rows of variables, within the bounds.
    run : Run
        The run, which gives the bounds, the kinds of variables and the random number generator.
    mutation_rate : float, optional
        The probability that a gene mutates. The default is 1/n_var.
    mutation_index : float
        The distribution index. The larger it is, the smaller the steps are.
    """
    X = _copy_of_points("X", X, run)
    check_within_bounds("polynomial_mutation was given", X, run.lower, run.upper)
    rate = PROBABILITY("mutation_rate", per_gene(mutation_rate, X.shape[1]))
    rates = same_rates(len(X), 0.0, rate, 0.0, NOT_NEGATIVE("mutation_index", mutation_index))
    return mutated(X, _usual_operators(run), rates, run)


def differential_evolution(
    base: ArrayLike,
    first: ArrayLike,
    second: ArrayLike,
    run: Run,
    *,
    scale_factor: float = 0.5,
    crossover_rate: float = 1.0,
) -> Floats:
    """Return children whose genes are base + F (first - second) with probability CR, and otherwise those of base.

    A gene that leaves its bounds is put on the bound. The children are not mutated.

    Parameters
    ----------
    base, first, second : array_like
        Rows of variables, with the same number of rows in each.
    run : Run
        The run, which gives the bounds, the kinds of variables and the random number generator.
    scale_factor, crossover_rate : float
        F and CR.
    """
    if run.is_permutation:
        raise InputError("differential evolution would not keep a permutation; use sbx_and_mutation")
    parents = [_copy_of_points(name, X, run) for name, X in (("base", base), ("first", first), ("second", second))]
    if len(set(map(len, parents))) > 1:
        raise InputError(f"base, first and second must have the same number of rows, not {list(map(len, parents))}")
    F, CR = NOT_NEGATIVE("scale_factor", scale_factor), PROBABILITY("crossover_rate", crossover_rate)
    X, uniforms = np.vstack(parents), run.rng.random((len(parents[0]), 2 * len(run.lower)))
    children = differential_children(X, F, CR, run.lower, run.upper, uniforms, False, True)
    inherit_categories(children, X, run.integers, run.rng)
    return children


def random_points(count: int, run: Run) -> Floats:
    """Return uniformly random points of the problem's kind, as the first population is drawn.

    To evaluate a second initial population, return them from the first call of `offspring`.

    Parameters
    ----------
    count : int
        The number of points.
    run : Run
        The run, which gives the bounds, the kinds of variables and the random number generator.
    """
    shape = whole_number("count", count, 0), len(run.upper)
    if run.is_permutation:
        return run.rng.permuted(np.broadcast_to(np.arange(shape[1]), shape), axis=1).astype(np.float64, order="C")
    upper = run.upper.copy()
    whole = np.empty(0, np.int64) if run.integers is None else run.integers.columns
    upper[whole] += 1  # so that the ends are as likely as any other whole number
    X = run.rng.uniform(run.lower, upper, shape)
    X[:, whole] = np.minimum(np.floor(X[:, whole]), run.upper[whole])
    return X


def _usual_operators(run: Run) -> Operators:
    return operators_for("sbx", **PERMUTATION_DEFAULTS) if run.is_permutation else operators_for("sbx")


def _copy_of_points(name: str, values: ArrayLike, run: Run) -> Floats:
    X = floats(name, values).copy()
    if X.ndim != 2 or X.shape[1] != len(run.lower):
        raise InputError(f"{name} must be rows of variables, with {len(run.lower)} columns, not shape {X.shape}")
    if run.is_permutation:
        check_permutations(f"{name} has", X)
    return X
