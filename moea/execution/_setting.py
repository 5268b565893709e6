"""From a problem and an algorithm to the job of one run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from moea.algorithms import Algorithm, External
from moea.core import Floats, InputError, Problem, name_of
from moea.execution._histories import external_front, history
from moea.execution._job import Job, Record
from moea.execution._seeds import behaviour, run_seed
from moea.execution.probes import final_front, timed_front


@dataclass(frozen=True)
class Setting:
    """A problem, a population size, and a budget in generations or evaluations. The fields are as for `minimize`."""

    problem: Problem
    pop_size: int
    generations: int | Any = None  # Any: a protocol that gave a number need not check for None
    evaluations: int | None = None
    archive: bool = False
    initial: Floats | None = field(default=None, compare=False)

    def described(self) -> str:
        """Return the sizes in words, such as "2 objectives, 30 variables, 100 members, 250 generations"."""
        sizes = {"objectives": self.problem.n_obj, "variables": self.problem.n_var, "members": self.pop_size}
        sizes |= {"generations": self.generations, "evaluations": self.evaluations}
        return ", ".join(f"{size:,} {name}" for name, size in sizes.items() if size is not None)

    def job(
        self,
        probe: Callable[..., Record],
        algorithm: Algorithm | External,
        seed: int,
        run: int,
        *,
        label: str | None = None,
        timed: bool = False,
        **arguments: Any,
    ) -> Job:
        """Return the job for one run of an algorithm.

        Parameters
        ----------
        probe
            The function that makes the run and returns its record.
        algorithm
            The algorithm to run.
        seed, run
            The study's seed and the number of the run, from 0. With the problem and the algorithm, they determine
            the run's own seed.
        label
            The job's name, to which the number of the run is added.
        timed
            As for `Job`.
        **arguments
            Further arguments for the probe.
        """
        label = label or f"{algorithm!r} on {self.problem.name}"
        if isinstance(algorithm, External):
            probe = _for_external(probe, algorithm)
        else:
            algorithm = algorithm.for_problem(self.problem)
        own_seed = run_seed(seed, self.problem.name, self.problem.n_obj, behaviour(algorithm), run)
        budget = {"generations": self.generations, "evaluations": self.evaluations}
        sizes = {"pop_size": self.pop_size} | {name: size for name, size in budget.items() if size is not None}
        sizes |= {"archive": True} if self.archive else {}
        arguments |= {} if self.initial is None else {"initial": self.initial}
        inputs = {"problem": self.problem, "algorithm": algorithm, **sizes, "seed": own_seed, **arguments}
        return Job(f"{label}, run {run + 1}", probe, inputs, timed)


def _for_external(probe: Callable[..., Record], algorithm: External) -> Callable[..., Record]:
    if probe in (final_front, timed_front):
        return external_front
    if probe is not history:
        raise InputError(f"{algorithm.name} has a loop of its own, within which {name_of(probe)} cannot be recorded")
    return probe
