"""The pickle in which a checkpoint holds the state of a user's algorithm. Loading it runs no foreign code.

It may hold arrays, plain data, moea's records and steps, and classes of the algorithm's own module. Any other name is
loaded as a placeholder that does nothing, and the file is refused if one of those is part of the state. They cannot be
refused at sight, because earlier releases stored a script's classes with their code, which is passed over in this way.
"""

import dataclasses
import importlib
import io
import pickle
import sys
import types
from collections.abc import Callable
from typing import Any

import numpy as np

from moea.algorithms import STATES
from moea.core import Algorithm, IntegerVariables, Population, Run
from moea.optimizer._cache import Entries
from moea.optimizer._distinct import Visited
from moea.optimizer._patience import BestFront

# Checkpoints know these classes by their names alone. A class may move, but it must not be renamed.
RECORDS: dict[str, type] = {
    cls.__name__: cls for cls in (Run, IntegerVariables, Population, Entries, BestFront, Visited)
} | STATES
_WITHOUT_EFFECTS = ("moea.algorithms", "moea.diversity", "moea.indicators", "moea.sorting")  # these only compute
_PLAIN_DATA = {
    "builtins": "bool bytearray bytes complex dict float frozenset int list object range set slice str tuple",
    "collections": "Counter OrderedDict defaultdict deque",
    "datetime": "date datetime time timedelta timezone",
    "decimal": "Decimal",
    "fractions": "Fraction",
    "types": "SimpleNamespace",
    "random": "Random",
    "numpy": "dtype",
    "numpy._core.multiarray": "scalar",
    "numpy._core.numeric": "_frombuffer",
    "numpy.random._pickle": "__bit_generator_ctor __generator_ctor __randomstate_ctor",
    "numpy.random.bit_generator": "SeedSequence __pyx_unpickle_SeedSequence",
    "numpy.random._mt19937": "MT19937",
    "numpy.random._pcg64": "PCG64 PCG64DXSM",
    "numpy.random._philox": "Philox",
    "numpy.random._sfc64": "SFC64",
}


class Unreadable(Exception):
    """Its message says what the file is, as in "is damaged"."""


def pickled(value: object, algorithm: Algorithm) -> bytes | None:
    """Return None if the value cannot be pickled, or if `unpickled` would refuse it."""
    try:
        content = pickle.dumps(value, protocol=5)
        unpickled(content, algorithm)
    except (pickle.PicklingError, AttributeError, TypeError, Unreadable):
        return None
    return content


def unpickled(content: bytes, algorithm: Algorithm) -> Any:
    unpickler = _Unpickler(content, algorithm)
    try:
        value = unpickler.load()
        if unpickler.refused:
            _PlaceholderFinder(io.BytesIO(), protocol=5).dump(value)
    except Unreadable:
        raise
    except Exception as error:
        raise _refusal(unpickler.refused[-1] if unpickler.refused else f"what raises {error!r}") from None
    for part in unpickler.memo.copy().values():  # every object in it, however deep
        _add_new_fields(part)
    return value


class _Unpickler(pickle.Unpickler):
    def __init__(self, content: bytes, algorithm: Algorithm) -> None:
        super().__init__(io.BytesIO(content))
        self.refused: list[str] = []
        self._own_classes = _classes_beside(type(algorithm))

    def find_class(self, module: str, name: str) -> Any:
        if name in _PLAIN_DATA.get(module, "").split():
            return super().find_class(module, name)
        if module.startswith("moea.") and (ours := _of_moea(name)):
            return ours
        stand_ins: dict[tuple[str, str], Callable[..., Any]] = {
            # The constructor of an array could make one of objects from any bytes.
            ("numpy._core.multiarray", "_reconstruct"): lambda _, shape, dtype: np.empty(shape, dtype),
            ("cloudpickle.cloudpickle", "_make_skeleton_class"): self._class_that_was_copied,
        }
        return stand_ins.get((module, name)) or self._own_class(module, name)

    def _class_that_was_copied(self, metaclass: type, name: str, bases: Any, members: Any, *rest: Any) -> type:
        return self._own_class(members.get("__module__", "__main__"), name)

    def _own_class(self, module: str, name: str) -> type:
        if (module, name) in self._own_classes:
            return self._own_classes[module, name]
        self.refused.append(f"{module}.{name}")
        return type(self.refused[-1], (_Placeholder,), {})


class _Placeholder:
    """Takes whatever a pickle may do to an object, and keeps none of it."""

    def _ignore(self, *arguments: Any, **options: Any) -> Any:
        return None

    __init__ = __setstate__ = __setitem__ = append = extend = _ignore

    def __call__(self, *arguments: Any, **options: Any) -> "_Placeholder":
        return self


class _PlaceholderFinder(pickle.Pickler):
    def persistent_id(self, value: Any) -> str | None:
        kind = value if isinstance(value, type) else type(value)
        if issubclass(kind, _Placeholder):
            raise _refusal(kind.__name__)
        return "passed over" if isinstance(value, type | types.FunctionType) else None


def _refusal(name: str) -> Unreadable:
    return Unreadable(
        f"holds {name}, which is not loaded here: a checkpoint may hold only arrays, plain data, and classes of moea "
        "or of the algorithm's own module"
    )


def _of_moea(name: str) -> Any:
    """Return a record, or a public function or class, wherever it has moved to."""
    if name == "Levels":  # 0.3.0 kept these for a warning
        return types.SimpleNamespace
    packages = map(importlib.import_module, _WITHOUT_EFFECTS)
    public = (getattr(package, name) for package in packages if name in package.__all__)
    return RECORDS.get(name) or next(filter(callable, public), None)


def _classes_beside(algorithm: type) -> dict[tuple[str, str], type]:
    """Return the classes that the modules of a user's algorithm define, by their module and their names."""
    found = {}
    for cls in algorithm.__mro__:
        module = cls.__module__
        if module.partition(".")[0] in ("moea", *sys.stdlib_module_names):
            continue
        # A script that another program runs is not in sys.modules, but its functions know its names.
        namespaces = [getattr(sys.modules.get(module), "__dict__", {})]
        namespaces += [getattr(method, "__globals__", {}) for method in vars(cls).values()]
        waiting = [value for namespace in namespaces for value in namespace.values()]
        while waiting:
            value = waiting.pop()
            if isinstance(value, type) and value.__module__ == module and (module, value.__qualname__) not in found:
                found[module, value.__qualname__] = value
                found.setdefault((module, value.__name__), value)
                waiting += vars(value).values()
    return found


def _add_new_fields(record: Any) -> None:
    """Give a record the defaults of the fields that it lacked in the release that pickled it."""
    for field in dataclasses.fields(record) if type(record) in RECORDS.values() else ():
        if not hasattr(record, field.name):
            default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            setattr(record, field.name, default)
