"""Gives the benchmarks access to whichever commit of moea is installed."""

import contextlib
import importlib
import inspect
from collections.abc import Iterator
from typing import Any

from numba.core.registry import cpu_target

Uses = tuple[list[str], list[str]]
_with_a_loop = {"nsga2", "spea2", "nsga3", "moead", "sms-emoa"}  # the headline cases compile these


def import_or_skip(module: str, name: str) -> Any:
    """Return a name from a module. If this commit lacks it, raise NotImplementedError, so that asv skips the case."""
    try:
        return getattr(importlib.import_module(module), name)
    except ModuleNotFoundError as error:
        if not (error.name or "").startswith("moea"):
            raise
        raise NotImplementedError from error
    except AttributeError as error:
        raise NotImplementedError from error


def require(module: str, name: str) -> None:
    """Skip the case unless the module's `names()` include this one."""
    if name not in import_or_skip(module, "names")():
        raise NotImplementedError


def compiled_argument(compiled: bool) -> dict[str, bool]:
    """Return the argument that makes `minimize` use its compiled loop or not, on a commit that has one."""
    return (
        {"compiled": compiled} if "compiled" in inspect.signature(import_or_skip("moea", "minimize")).parameters else {}
    )


def has_compiled_loop(algorithm: str) -> bool:
    """Return whether other cases compile this loop anyway. Any other costs the gate ten seconds a commit."""
    return algorithm in _with_a_loop


def compile_loop(problem: Any, algorithm: Any) -> None:
    """Compile the algorithm's loop now. `minimize` would not do so for a first run of the usual size."""
    if compiled_argument(True):
        import_or_skip("moea", "minimize")(problem, algorithm, generations=10, seed=0, compiled=True)
        _with_a_loop.add(getattr(algorithm, "name", algorithm))


def using(*packages: str, algorithm: str = "", sorter: str = "", truncation: str = "") -> Uses:
    """Return a class's `uses`: the subpackages that a case calls, and the modules of the parts it does not choose."""
    modules: dict[str, str] = {}
    with contextlib.suppress(NotImplementedError, AttributeError):  # an old commit: then every module counts
        if algorithm:
            modules = {name: each.__module__ for name, each in import_or_skip("moea.algorithms", "ALGORITHMS").items()}
        elif sorter:
            modules = {name: each.sort.__module__ for name, each in import_or_skip("moea.sorting", "SORTERS").items()}
        elif truncation:
            modules = {
                name: each.cut.__module__ for name, each in import_or_skip("moea.diversity", "TRUNCATIONS").items()
            }
    return list(packages), sorted(set(modules.values()) - {modules.get(algorithm or sorter or truncation)})


@contextlib.contextmanager
def skipping_refusals() -> Iterator[None]:
    """Skip a case whose sorter needs two objectives. Any other error fails the benchmark."""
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
    import_or_skip("moea", "minimize")
