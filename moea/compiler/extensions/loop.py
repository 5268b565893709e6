"""Passing an algorithm and a problem to a compiled loop: their numbers as records, and their parts as addresses."""

import dataclasses
import functools
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numba
from numba import types

from moea.compiler._parts import Part
from moea.compiler.extensions._addresses import address_of
from moea.compiler.extensions._records import record_type, register_methods, register_record, type_of

_NUMBER_TYPES: dict[Any, Any] = {
    bool: types.boolean,
    bool | None: types.boolean,  # the problem has replaced None before a run begins
    int: types.int64,
    float: types.float64,
    float | None: types.Optional(types.float64),
}


def register(records: list[type], owners_of_methods: list[type]) -> None:
    for cls in records:
        register_record(cls)
    for cls in owners_of_methods:
        register_methods(cls)


def bind(
    loop: Any,
    owner: type,
    algorithm: Any,
    problem: SimpleNamespace,
    sizes: tuple[int, int],
    examples: tuple[object, ...],
) -> Callable[..., Any] | None:
    if _needs_python(algorithm.parts):
        return None
    try:
        problem, problem_type = _with_addresses(problem, sizes)
    except numba.TypingError:  # the user's function returns what only Python can make an array of
        return None
    numbers = {
        spec.name: _NUMBER_TYPES[spec.type] for spec in dataclasses.fields(algorithm) if spec.type in _NUMBER_TYPES
    }
    parts, parts_type = _with_addresses(algorithm.parts, sizes)
    options = SimpleNamespace(parts=parts, **{name: getattr(algorithm, name) for name in numbers})
    signature = record_type(owner, numbers | {"parts": parts_type}), problem_type, *map(type_of, examples)
    return functools.partial(_entry_point(loop, signature), options, problem)


@functools.cache
def _entry_point(loop: Any, signature: tuple[Any, ...]) -> Callable[..., Any]:
    return loop.compile(signature)


def _needs_python(value: object) -> bool:
    if isinstance(value, SimpleNamespace):
        return any(map(_needs_python, vars(value).values()))
    return isinstance(value, Part) and value.arguments is None


def _with_addresses(value: Any, sizes: tuple[int, int]) -> tuple[Any, Any]:
    """Return what represents the value in compiled code, and its numba type."""
    if isinstance(value, SimpleNamespace):
        members = {name: _with_addresses(member, sizes) for name, member in vars(value).items()}
        group = SimpleNamespace(**{name: member for name, (member, _) in members.items()})
        return group, record_type(SimpleNamespace, {name: typ for name, (_, typ) in members.items()})
    if isinstance(value, Part):
        value = address_of(value.for_size(*sizes) if value.for_size else value.function, value.arguments)
    return value, type_of(value)


@dataclasses.dataclass
class _Probe:
    count: int


def works() -> bool:
    """Return whether a record can enter compiled code, be changed through a call by address, and be returned."""
    register_record(_Probe)

    @numba.njit
    def with_its_next(probe: _Probe, following: Any) -> _Probe:
        probe.count = following(probe.count)
        return probe

    return with_its_next(_Probe(1), address_of(numba.njit(lambda count: count + 1), "int")) == _Probe(2)
