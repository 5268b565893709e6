"""The parts to benchmark, in whichever commit is installed."""

import contextlib
import importlib
import inspect
from collections.abc import Iterator
from typing import Any

from numba.core.registry import cpu_target

Uses = tuple[list[str], list[str]]


def part(module: str, name: str) -> Any:
    """Raises NotImplementedError, which makes asv skip the case, if this commit does not have it."""
    try:
        return getattr(importlib.import_module(module), name)
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("moea"):
            raise
        raise NotImplementedError from error
    except AttributeError as error:
        raise NotImplementedError from error


def require(module: str, name: str) -> None:
    if name not in part(module, "names")():
        raise NotImplementedError


def looping(compiled: bool) -> dict[str, bool]:
    """The argument that makes `minimize` use its compiled loop or not, on a commit that has one."""
    return {"compiled": compiled} if "compiled" in inspect.signature(part("moea", "minimize")).parameters else {}


def is_looped(algorithm: str) -> bool:
    """Whether the headline compiles its loop anyway. Another would cost the gate ten seconds on each commit."""
    return algorithm in ("nsga2", "spea2", "nsga3", "moead", "sms-emoa")


def compile_loop(problem: Any, algorithm: Any) -> None:
    """`minimize` would put that off for a first run of the usual size."""
    if looping(True):
        part("moea", "minimize")(problem, algorithm, generations=10, seed=0, compiled=True)


def using(*packages: str, algorithm: str = "", sorter: str = "", truncation: str = "") -> Uses:
    """For a class's `uses`: the packages that a case calls, and the modules of the parts that it does not choose."""
    homes: dict[str, str] = {}
    with contextlib.suppress(NotImplementedError, AttributeError):  # an old commit: then every module counts
        if algorithm:
            homes = {name: each.__module__ for name, each in part("moea.algorithms", "ALGORITHMS").items()}
        elif sorter:
            homes = {name: each.sort.__module__ for name, each in part("moea.sorting", "SORTERS").items()}
        elif truncation:
            homes = {name: each.cut.__module__ for name, each in part("moea.diversity", "TRUNCATIONS").items()}
    return list(packages), sorted(set(homes.values()) - {homes.get(algorithm or sorter or truncation)})


@contextlib.contextmanager
def skipping_refusals() -> Iterator[None]:
    """Skips a case that a sorter is not for. Any other error fails the benchmark."""
    try:
        yield
    except ValueError as error:
        if "needs 2 objectives" not in str(error):
            raise
        raise NotImplementedError from error


# asv forks each case from the process that imports this, so most of a second of start-up is paid only once.
# Nothing is compiled here, since the compiler's memory would then be in every case's peak.
cpu_target.target_context.refresh()
with contextlib.suppress(NotImplementedError):
    part("moea", "minimize")
