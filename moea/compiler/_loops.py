"""Compiling a whole optimisation loop, with the classes that it takes. This needs the extension `loop`."""

import functools
from collections.abc import Callable
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

from moea.compiler._kernels import kernel_of_steps
from moea.compiler._optional import disabled_on_error, extension

Class = TypeVar("Class", bound=type)
_records: list[type] = []
_owners_of_methods: list[type] = []


def record(cls: Class) -> Class:
    """Mark a dataclass that a compiled loop can take and return.

    Its fields may be numbers, arrays, random generators and other records. Keyword-only fields stay in Python. The
    class attribute `_fixed` may name the fields to which compiled code never assigns another object, which makes them
    quicker to read. Outside moea the mark does nothing, since compiled code knows a record by its name alone.
    """
    if cls.__module__.startswith("moea."):
        _records.append(cls)
    return cls


def with_compiled_methods(cls: type) -> None:
    """Let a compiled loop call the methods of an algorithm. There, `self` has only `parts` and the numeric options."""
    _owners_of_methods.append(cls)


def compiled_loop(
    loop: Callable[..., Any], algorithm: Any, problem: SimpleNamespace, sizes: tuple[int, int], *examples: object
) -> Callable[..., Any] | None:
    """Compile a loop for an algorithm and a problem, or load it from the cache.

    Parameters
    ----------
    loop : callable
        The function `loop(algorithm, problem, ...)`.
    algorithm : Algorithm
        The algorithm, whose class has been passed to `with_compiled_methods`.
    problem : SimpleNamespace
        The problem's parts and parameters.
    sizes : tuple of int
        The numbers of points and of objectives, by which a `Part` may choose its function.
    *examples : object
        Values of the same types as the loop's further arguments.

    Returns
    -------
    callable or None
        A function of the further arguments, which is valid in this process only. It is None if a part or the problem
        needs Python, or if the extension cannot be used.
    """
    if calls := extension("loop"):
        with disabled_on_error("loop"):
            calls.register(_records, _owners_of_methods)
            owner = _owner_of_steps(algorithm)
            return calls.bind(_kernel_for(loop, owner), owner, algorithm, problem, sizes, examples)
    return None


def has_been_compiled(loop: Callable[..., Any], algorithm: Any) -> bool:
    """Return whether the cache holds this algorithm's loop, for any types of arguments."""
    cache, owner = extension("cache"), _owner_of_steps(algorithm)
    return bool(cache and extension("loop") and cache.has_entries(_kernel_for(loop, owner)))


def _owner_of_steps(algorithm: Any) -> type:
    """Return the algorithm's nearest class that defines a method. One that only sets options shares its base's loop."""
    return next(
        cls
        for cls in type(algorithm).__mro__
        if any(isinstance(value, FunctionType) and not name.startswith("_") for name, value in vars(cls).items())
    )


@functools.cache
def _kernel_for(loop: Callable[..., Any], algorithm: type) -> Any:
    """Return the loop as a kernel named after the algorithm, so that each has its own cache file and lock."""
    named = FunctionType(loop.__code__, loop.__globals__)
    named.__qualname__ = f"{loop.__name__}_of_{algorithm.__name__}"
    return kernel_of_steps(named, algorithm.__module__)
