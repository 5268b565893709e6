"""Pickles a job for another process, with the user's code and data as they are in this one."""

import io
import pickle
import sys
import types
from multiprocessing.reduction import ForkingPickler
from typing import Any

import cloudpickle

from moea.fingerprints import is_users

_received: dict[int, object] = {}  # the user's functions and classes in the current job, by their id


class _UserCodePickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Copies the user's definitions, so that a worker needs no file of theirs and sees no later edit."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.definitions: list[object] = []
        self.registered: list[types.ModuleType] = []

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.ModuleType):
            self._copy_if_users(value.__name__)
        elif isinstance(value, types.FunctionType | type) and self._copy_if_users(value.__module__):
            self.definitions.append(value)
        return super().reducer_override(value)

    def _copy_if_users(self, name: str) -> bool:
        if name not in sys.modules or not is_users(name):
            return False
        if name not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            self.registered.append(sys.modules[name])
        return True


def pack(value: object) -> bytes:
    """Pickle a value for `receive`.

    If a user's module holds something that cannot be pickled, such as a pool or a lock, the worker imports it instead.
    """
    file = io.BytesIO()
    pickler = _UserCodePickler(file)
    try:
        pickler.dump([value, pickler.definitions])  # pickling the value fills the list
        return file.getvalue()
    except Exception:
        pass
    finally:
        for module in pickler.registered:
            cloudpickle.unregister_pickle_by_value(module)
    return cloudpickle.dumps([value, []])


def receive(packed: bytes) -> Any:
    """Return the value that `pack` was given."""
    value, definitions = pickle.loads(packed)
    _received.clear()
    _received.update({id(definition): definition for definition in definitions})
    return value


def let_pools_take_copied_code() -> None:
    """Make multiprocessing pickle the received definitions by value, since they cannot be imported by name."""

    def reducer_override(pickler: object, value: object) -> Any:
        if id(value) in _received:
            return _inherited_or_copied, (id(value), cloudpickle.dumps(value))
        return NotImplemented

    ForkingPickler.reducer_override = reducer_override  # type: ignore[method-assign]


def _inherited_or_copied(identity: int, copy: bytes) -> object:
    """Prefer the definition that a forked process inherits, whose globals a pool's initializer may have set."""
    return _received[identity] if identity in _received else pickle.loads(copy)
