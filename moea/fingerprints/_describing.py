"""Digests of problems, algorithms and other values that are the same in every process.

A digest that includes the code changes whenever a result could. One without the code identifies only what was asked
for, and survives an upgrade or an edit.
"""

import functools
import hashlib
import json
import pickle
import sys
import types
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np

from moea.core import Algorithm, Problem
from moea.fingerprints._sources import is_users, module_digest
from moea.problems import Benchmark

_PLAIN = (str, int, float, type(None))
_PICKLED = ("numpy", "pandas", "logging")  # libraries whose objects are described by their pickles
_IGNORED = ("multiprocessing", "concurrent", "threading")  # libraries whose objects do not affect a result


def fingerprint(value: object, *, with_code: bool) -> str:
    """Return a digest of the value and the data that its functions and classes use, optionally `with_code`."""
    return _sha256(json.dumps(_Describer(with_code).describe(value)).encode())


def problem_fingerprint(problem: Problem) -> str:
    """Return a digest of the code and data behind a problem's values. An upgrade of moea does not change it."""
    module_digest.cache_clear()  # in a notebook, files are edited between one run and the next
    description = _Describer(with_code=True, with_moeas_code=False).describe(problem.definition())
    return _sha256(json.dumps(description).encode())


@dataclass(slots=True)
class _Describer:
    with_code: bool
    with_moeas_code: bool = True
    ancestors: tuple[int, ...] = ()

    def describe(self, value: Any) -> Any:
        """Return a description of the value as plain JSON data."""
        if isinstance(value, _PLAIN):
            return value
        if id(value) in self.ancestors:
            return "<cycle>"
        return _Describer(self.with_code, self.with_moeas_code, (*self.ancestors, id(value)))._compound(value)

    def _compound(self, value: Any) -> Any:
        match value:
            case np.ndarray() | np.generic():
                array = np.asarray(value)
                content = self.describe(array.tolist()) if array.dtype.hasobject else _sha256(array.tobytes())
                return [str(array.dtype), array.shape, content]
            case dict():
                return [[self.describe(key), self.describe(item)] for key, item in value.items()]
            case list() | tuple():
                return [self.describe(item) for item in value]
            case set() | frozenset():
                return sorted(map(self.describe, value), key=repr)
            case PurePath():
                return str(value)
            case types.ModuleType():
                own = {k: v for k, v in vars(value).items() if k[:2] != "__"} if is_users(value.__name__) else None
                return [value.__name__, self.describe(own)]
            case functools.partial():
                return self.describe([value.func, value.args, value.keywords])
            case types.MethodType():
                return self.describe([value.__func__, value.__self__])
            case property():
                return self.describe(value.fget)
            case types.CodeType():
                return self.describe([value.co_code.hex(), value.co_consts, value.co_names])
            case types.FunctionType():
                return self._function(value)
            case type():
                return self._class(value)
        return self._object(value)

    def _function(self, function: types.FunctionType) -> Any:
        code = function.__code__
        data: list[object] = [function.__defaults__, function.__kwdefaults__, list(_closure_values(function))]
        users = is_users(function.__globals__.get("__name__", "")) or function.__module__ not in sys.modules
        if users:
            names = sorted(set(_referenced_names(code)) & function.__globals__.keys())
            data.append(
                {name: function.__globals__[name] for name in names if self._is_relevant(function.__globals__[name])}
            )
        # A notebook has no file to watch, and only its code tells one lambda from another.
        if (users and self.with_code) or function.__name__ == "<lambda>":
            data.append(code)
        return [self._name(function), self.describe(data)]

    def _is_relevant(self, value: object) -> bool:
        return self.with_code or not isinstance(value, types.ModuleType) or is_users(value.__name__)

    def _class(self, cls: type) -> Any:
        users = [base for base in cls.__mro__ if is_users(base.__module__)]
        libraries = [base for base in cls.__mro__ if base not in users]
        named = users + (libraries if self.with_code else libraries[:1])
        return [[self._name(base) for base in named], self.describe([_members(base) for base in users])]

    def _object(self, value: Any) -> Any:
        library = _library_of(type(value))
        if isinstance(value, Algorithm):
            return self._algorithm(value)
        if isinstance(value, Problem) and library == "moea" and not self.with_code:
            return self._problem(value)
        if hasattr(value, "__wrapped__"):  # numba's dispatchers and functools' caches
            return self.describe(value.__wrapped__)
        if library in _IGNORED:
            return type(value).__name__
        if hasattr(value, "__dict__") and library not in _PICKLED:
            return self.describe([type(value), _attributes(value)])
        try:
            return _sha256(pickle.dumps(value))
        except Exception:  # an open file or a lock, which does not affect a result
            return type(value).__name__

    def _algorithm(self, algorithm: Algorithm) -> Any:
        settings = algorithm.settings()
        if not self.with_code:  # an option that a later version adds changes nothing while it has its default
            at_default = algorithm.__dataclass_fields__.keys() - algorithm.changed_options().keys()
            settings = {name: value for name, value in settings.items() if name not in at_default}
        return self.describe([type(algorithm), dict(sorted(settings.items()))])

    def _problem(self, problem: Problem) -> Any:
        """Describe one of moea's own problems in a way that does not depend on a version's layout of attributes."""
        if not isinstance(problem, Benchmark):
            return self.describe({k: v for k, v in _attributes(problem).items() if v is not None and v is not False})
        shares = np.arange(1, 8 * problem.n_var + 1).reshape(8, -1) * np.sqrt(2) % 1
        in_the_box = problem.lower + shares * (problem.upper - problem.lower)  # not rounded: seeds depend on it
        F = problem.evaluate(problem.points_at(shares) if problem.is_permutation else in_the_box)
        return [problem.name, problem.lower.tolist(), problem.upper.tolist(), [f"{f:.9g}" for f in F.flat]]

    def _name(self, definition: Any) -> str:
        module = definition.__module__ or ""
        library = _library_of(definition)
        if self.with_code and (self.with_moeas_code or library != "moea"):
            version = getattr(sys.modules.get(library), "__version__", "")
            return f"{module}:{definition.__qualname__}@{module_digest(module)[:24]} {version}"
        return f"{library if library == 'moea' else module}:{definition.__qualname__}"


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _library_of(definition: Any) -> str:
    return (definition.__module__ or "").partition(".")[0]


def _attributes(value: object) -> dict[str, Any]:
    """Return the attributes except cached ones, which depend on how the object has been used."""
    return {
        name: item
        for name, item in vars(value).items()
        if not isinstance(getattr(type(value), name, None), functools.cached_property)
    }


def _members(cls: type) -> dict[str, Any]:
    """Return the members that the user wrote, without those that Python and `dataclass` add."""
    return {
        name: member
        for name, member in vars(cls).items()
        if name[:2] != "__" or (isinstance(member, types.FunctionType) and _is_handwritten(member, cls))
    }


def _is_handwritten(method: types.FunctionType, cls: type) -> bool:
    return method.__code__.co_qualname.startswith(cls.__qualname__) or method is vars(cls).get("__call__")


def _closure_values(function: types.FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        try:
            yield cell.cell_contents
        except ValueError:  # a variable that has no value yet
            yield None


def _referenced_names(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _referenced_names(constant)
