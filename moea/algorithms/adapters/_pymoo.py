"""A pymoo algorithm as an external one. pymoo is imported only once one of its algorithms is run."""

import copy
import inspect
import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from moea.algorithms.adapters._counted_problem import CountedProblem
from moea.algorithms.adapters._external import External
from moea.core import Floats, InputError, match


def is_pymoo_algorithm(candidate: object) -> bool:
    """Return whether the candidate is a pymoo algorithm, or the class of one."""
    cls = candidate if isinstance(candidate, type) else type(candidate)
    return any(base.__module__ == "pymoo.core.algorithm" for base in cls.__mro__)


@dataclass(frozen=True, kw_only=True, repr=False)
class PymooAlgorithm(External):
    """An external algorithm whose `function` is a pymoo algorithm or the class of one.

    An instance keeps all its own settings. A class is instantiated for each run, with the options, the run's population
    size and reference directions that fit it. On a permutation problem it gets pymoo's order crossover and inversion.
    """

    function: Any

    @property
    def name(self) -> str:
        return f"pymoo {(self.function if self._is_class else type(self.function)).__name__}"

    @property
    def _is_class(self) -> bool:
        return isinstance(self.function, type)

    def with_options(self, **options: Any) -> Self:
        if options and not self._is_class:
            raise InputError(f"{self.name} is a finished algorithm, and takes no option {next(iter(options))!r}")
        # pymoo passes over an argument that it does not know, and a misspelt option would change nothing.
        bases = self.function.__mro__[:-1] if options else ()
        valid = {name for base in bases for name in inspect.signature(base.__init__).parameters} - {"self", "kwargs"}
        options = {match(f"{self.name} option", name, sorted(valid)): value for name, value in options.items()}
        return type(self)(function=self.function, options=self.options | options)

    def check(self, pop_size: int, n_obj: int | None) -> None:
        directions = None if self._is_class else getattr(self.function, "ref_dirs", None)
        if directions is not None and n_obj is not None and np.shape(directions)[1] != n_obj:
            raise InputError(
                f"{self.name} has reference directions for {np.shape(directions)[1]} objectives, not {n_obj}; "
                "given as a class, it gets those that each problem needs"
            )

    def own_population(self, pop_size: int) -> int:
        if self._is_class:
            return pop_size
        return getattr(self.function, "pop_size", None) or pop_size

    def _search(self, problem: CountedProblem, pop_size: int, evaluations: int, seed: int) -> Floats:
        # A new one is copied too: its default operators are objects that all share, and that keep state.
        algorithm = copy.deepcopy(self._made_for(problem, pop_size) if self._is_class else self.function)
        task = _as_pymoo_problem(problem)
        algorithm.setup(task, termination=("n_eval", evaluations), seed=seed, verbose=False)
        within_a_generation = False
        while algorithm.has_next():
            generation = algorithm.n_gen
            asked = algorithm.ask()
            if asked is None:
                algorithm.tell()
                continue
            # pymoo itself would finish the generation, and overspend.
            if algorithm.is_initialized and len(np.atleast_2d(asked.get("X"))) > evaluations - problem.evaluations:
                break
            algorithm.evaluator.eval(task, asked, algorithm=algorithm)
            algorithm.tell(infills=asked)
            within_a_generation = algorithm.n_gen == generation
        return (algorithm.pop if within_a_generation else algorithm.opt).get("X")

    def _made_for(self, problem: CountedProblem, pop_size: int) -> Any:
        from pymoo.util.ref_dirs import get_reference_directions

        parameters = inspect.signature(self.function).parameters
        arguments: dict[str, Any] = {}
        if "pop_size" in parameters or "ref_dirs" not in parameters:
            arguments["pop_size"] = pop_size
        if "ref_dirs" in parameters:
            n_obj = problem.n_obj
            fitting = [p for p in range(1, pop_size + 1) if math.comb(p + n_obj - 1, p) <= pop_size]
            arguments["ref_dirs"] = get_reference_directions("das-dennis", n_obj, n_partitions=max(fitting, default=1))
        if problem.is_permutation:
            arguments |= _permutation_operators()
        return self.function(**arguments | copy.deepcopy(self.options))


def _permutation_operators() -> dict[str, Any]:
    from pymoo.operators.crossover.ox import OrderCrossover
    from pymoo.operators.mutation.inversion import InversionMutation
    from pymoo.operators.sampling.rnd import PermutationRandomSampling

    return {"sampling": PermutationRandomSampling(), "crossover": OrderCrossover(), "mutation": InversionMutation()}


def _as_pymoo_problem(problem: CountedProblem) -> Any:
    from pymoo.core.problem import Problem

    class Counted(Problem):  # type: ignore[misc]
        def _evaluate(self, X: Floats, out: dict[str, Any], *arguments: object, **options: object) -> None:
            out["F"], out["G"] = problem.objectives_and_constraints(X.astype(float))

    sizes = {"n_var": problem.n_var, "n_obj": problem.n_obj, "n_ieq_constr": problem.n_constraints}
    return Counted(**sizes, xl=problem.lower, xu=problem.upper)
