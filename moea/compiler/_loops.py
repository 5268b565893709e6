"""A whole loop in compiled code, with the classes that it takes. Without the trick behind it, callers get None."""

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
    """For a dataclass of numbers, arrays, generators and other records, which a compiled loop takes in and gives back.
    Its keyword-only fields stay in Python. Its attribute `_fixed` may name fields to which compiled code never assigns
    another object, and which are then quicker to read."""
    _records.append(cls)
    return cls


def with_compiled_methods(cls: type) -> None:
    """For an algorithm. In a compiled loop its `self` has the options that are numbers, and `parts`."""
    _owners_of_methods.append(cls)


def compiled_loop(
    loop: Callable[..., Any], algorithm: Any, problem: SimpleNamespace, sizes: tuple[int, int], *examples: object
) -> Callable[..., Any] | None:
    """`loop(algorithm, problem, ...)` for further arguments like the `examples`, compiled or loaded from the cache.

    sizes: the numbers of points and objectives, by which a `Part` may choose its function.

    None if a part or the problem needs Python. What is returned holds in this process only.
    """
    if calls := extension("loop"):
        with disabled_on_error("loop"):
            calls.register(_records, _owners_of_methods)
            return calls.bind(_kernel_for(loop, type(algorithm).__name__), algorithm, problem, sizes, examples)
    return None


def has_been_compiled(loop: Callable[..., Any], algorithm: Any) -> bool:
    """By an earlier process, for any arguments."""
    cache = extension("cache")
    return bool(cache and extension("loop") and cache.has_entries(_kernel_for(loop, type(algorithm).__name__)))


@functools.cache
def _kernel_for(loop: Callable[..., Any], algorithm: str) -> Any:
    """Under a name of the algorithm's own, which gives it its own cache file and its own turn to compile."""
    named = FunctionType(loop.__code__, loop.__globals__)
    named.__qualname__ = f"{loop.__name__}_of_{algorithm}"
    return kernel_of_steps(named)
