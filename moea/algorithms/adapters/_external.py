"""Running an optimiser that has its own loop, within a budget."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

from moea.algorithms.adapters._counted_problem import BudgetSpent, CountedProblem, Snapshot, first_front
from moea.core import POP_SIZE, InputError, Problem, match, name_of

SIGNATURE = "f(problem, pop_size, evaluations, seed)"
_SEEDS = 2**31  # what every library's generator takes


@dataclass(frozen=True)
class ExternalRun:
    """The outcome of an external algorithm's run.

    Attributes
    ----------
    snapshots : list of Snapshot
        The best points that it had evaluated at regular intervals. The last holds the best points that it returned.
    stopped : bool
        Whether it asked for more than the budget. Then the last snapshot, too, holds points that it had evaluated.
    returned : int
        The number of points that it returned.
    failures : int
        The number of evaluations that raised an error and were ranked last.
    """

    snapshots: list[Snapshot]
    stopped: bool
    returned: int
    failures: int


@dataclass(frozen=True, kw_only=True)
class External:
    """An optimiser with its own loop, as `external` returns it. `options` holds further arguments for `function`.

    It has no steps and so is not an `Algorithm`, but it has the methods that a study needs of one.
    """

    reconstructed: ClassVar[bool] = False

    function: Callable[..., Any]
    options: dict[str, Any] = field(default_factory=dict, hash=False)

    @property
    def name(self) -> str:
        return name_of(self.function)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        """Call the function itself, without counting evaluations."""
        return self.function(*arguments, **self.options | options)

    def __repr__(self) -> str:
        options = (f"{k}={name_of(v) if callable(v) else repr(v)}" for k, v in sorted(self.options.items()))
        return f"{self.name}({', '.join(options)})"

    def with_options(self, **options: Any) -> Self:
        """Return a copy that also passes these arguments to the function."""
        parameters = list(inspect.signature(self.function).parameters.values())
        if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
            valid = [parameter.name for parameter in parameters[4:]]
            options = {match(f"{self.name} option", name, valid): value for name, value in options.items()}
        return type(self)(function=self.function, options=self.options | options)

    def population_size(self, n_obj: int | None) -> int:
        """Return the population size to use if the user gives none."""
        return POP_SIZE

    def generation_size(self, pop_size: int) -> int:
        """Return the number of evaluations that count as one generation."""
        return pop_size

    def check(self, pop_size: int, n_obj: int | None) -> None:
        """Raise an `InputError` if the function cannot be called with the arguments of a run."""
        try:
            inspect.signature(self.function).bind("problem", pop_size, "evaluations", "seed", **self.options)
        except TypeError as error:
            raise InputError(f"{self.name} cannot be called as {SIGNATURE}: {error}") from None

    def own_population(self, pop_size: int) -> int:
        """Return the population size that it really uses in a run that asks for `pop_size`."""
        return pop_size

    def solve(self, problem: Problem, pop_size: int, evaluations: int, seed: int, archive: bool = False) -> ExternalRun:
        """Run the optimiser within the budget, and evaluate the points that it returns again.

        With `archive`, the result is instead the non-dominated set of all the points that it evaluated.
        """
        counted = CountedProblem(problem, self.name, self.own_population(pop_size), evaluations, archive)
        try:
            returned = self._search(counted, pop_size, evaluations, seed % _SEEDS)
        except BudgetSpent:
            return ExternalRun(counted.snapshots, stopped=True, returned=0, failures=counted.failures)
        if returned is None or isinstance(returned, tuple):
            found = "None" if returned is None else "a tuple"
            raise InputError(f"{self.name} must return X, the variables of its final solutions, not {found}")
        X = counted.checked(returned, "returned")
        if not len(X):
            raise InputError(f"{self.name} returned no points")
        earlier = [snapshot for snapshot in counted.snapshots if snapshot.evaluations < counted.evaluations]
        best = counted.best_seen() if archive and counted.evaluations else first_front(counted.uncounted(X))
        final = Snapshot(counted.evaluations, best)
        return ExternalRun([*earlier, final], stopped=False, returned=len(X), failures=counted.failures)

    def _search(self, problem: CountedProblem, pop_size: int, evaluations: int, seed: int) -> Any:
        return self(problem, pop_size, evaluations, seed)
