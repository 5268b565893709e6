"""Plain dataclasses in compiled code, so that the same source works on them in Python and in a compiled run.

A `@record` enters compiled code as a struct with the same fields and methods, and leaves it as a new instance.
Its arrays are shared, not copied. Compiled code makes one by calling the class with its fields, by position.
"""

import dataclasses
import functools
import inspect
import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.experimental import structref
from numba.extending import NativeValue, box, intrinsic, overload, overload_method, typeof_impl, unbox

from moea.compiler._kernels import STEP_OPTIONS

# Types hold their class by name, so that numba's cache can be read whatever has become of the class.
_CLASSES: dict[str, type] = {}
_RECORDS: set[type] = set()
_METHODS: set[str] = set()
_PLAIN_TYPES: dict[type, Any] = {
    type(value): numba.typeof(value) for value in (True, 2**62, 0.0, None, np.random.default_rng(0))
}


@structref.register
class RecordType(types.StructRef):  # type: ignore[misc]
    def __init__(self, class_name: str, fields: tuple[tuple[str, Any], ...]) -> None:
        super().__init__(fields)
        self.class_name = class_name
        self.name = f"{class_name}{fields}"

    def __hash__(self) -> int:
        return hash(self.name)  # which a string remembers, whereas that of the key goes through every field

    @property
    def key(self) -> Any:
        return self.class_name, self._fields

    @property
    def fixed(self) -> Any:
        """The names of the fields that are never reassigned. In an algorithm or a group of parts, that is all."""
        cls = _CLASSES.get(self.class_name)
        return getattr(cls, "_fixed", ()) if cls in _RECORDS else self.field_dict

    @property
    def mangling_args(self) -> Any:
        return self.class_name, tuple(self.field_dict.values())


@functools.cache
def register_record(cls: type) -> None:
    names = [field.name for field in dataclasses.fields(cls) if not field.kw_only]
    _RECORDS.add(cls)
    register_methods(cls)

    @typeof_impl.register(cls)
    def _(value: object, context: Any) -> RecordType:
        return record_type(cls, {name: type_of(getattr(value, name)) for name in names})

    @overload(cls, jit_options=STEP_OPTIONS, strict=False)
    def _(*values: Any) -> Callable[..., Any]:
        made = record_type(cls, {name: types.unliteral(value) for name, value in zip(names, values, strict=True)})
        return lambda *values: _filled(structref.new(made), values)


@functools.cache
def register_methods(cls: type) -> None:
    _CLASSES[cls.__name__] = cls
    for name, method in inspect.getmembers(cls, inspect.isfunction):
        if not name.startswith("_") and name not in _METHODS:
            _METHODS.add(name)  # methods of one name share their parameters, which numba reads from the first
            overload_method(RecordType, name, jit_options=STEP_OPTIONS, strict=False)(
                functools.wraps(method)(_method(name))
            )


def record_type(cls: type, fields: dict[str, Any]) -> RecordType:
    return _record_type(cls.__name__, tuple(fields.items()))


_record_type = functools.cache(RecordType)


def type_of(value: object) -> Any:
    """Return `numba.typeof(value)`, with a shortcut for arrays and numbers, for which that call is slow."""
    if type(value) in _PLAIN_TYPES:
        return _PLAIN_TYPES[type(value)]
    if type(value) is np.ndarray and value.flags.c_contiguous and value.flags.writeable:
        return _array_type(value.dtype, value.ndim)
    return numba.typeof(value)


@functools.cache
def _array_type(dtype: np.dtype[Any], ndim: int) -> Any:
    return numba.typeof(np.empty((0,) * ndim, dtype))


def _method(name: str) -> Callable[..., Any]:
    def implementation(owner: Any, *arguments: Any) -> Any:
        return getattr(_CLASSES[owner.class_name], name, None) if isinstance(owner, RecordType) else None

    return implementation


overload(operator.add, jit_options=STEP_OPTIONS, strict=False)(_method("__add__"))
overload(len, jit_options=STEP_OPTIONS, strict=False)(_method("__len__"))


def _store(context: Any, builder: Any, typ: RecordType, instance: Any, name: str, value: Any) -> None:
    context.get_setattr(name, types.none(typ, typ.field_dict[name]))(builder, (instance, value))


@intrinsic
def _filled(typing_context: Any, typ: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        instance, values = arguments
        for name, value in zip(typ.field_dict, cgutils.unpack_tuple(builder, values), strict=True):
            _store(context, builder, typ, instance, name, value)
        context.nrt.incref(builder, typ, instance)
        return instance

    return typ(typ, types.BaseTuple.from_types(list(typ.field_dict.values()))), generate


@unbox(RecordType)
def _enter(typ: RecordType, python_object: Any, c: Any) -> NativeValue:
    failed, instance = c.pyapi.call_jit_code(lambda: structref.new(typ), typ(), [])
    for name, field_type in typ.field_dict.items():
        attribute = c.pyapi.object_getattr_string(python_object, name)
        native = c.unbox(field_type, attribute)
        c.pyapi.decref(attribute)
        failed = c.builder.or_(failed, native.is_error)
        _store(c.context, c.builder, typ, instance, name, native.value)
        c.context.nrt.decref(c.builder, field_type, native.value)
    return NativeValue(instance, is_error=failed)


@box(RecordType)
def _leave(typ: RecordType, instance: Any, c: Any) -> Any:
    values = [
        c.box(field_type, c.context.get_getattr(typ, name)(c.context, c.builder, typ, instance, name))
        for name, field_type in typ.field_dict.items()
    ]
    cls = c.pyapi.unserialize(c.pyapi.serialize_object(_CLASSES[typ.class_name]))
    python_object = c.pyapi.call_function_objargs(cls, values)
    for reference in (cls, *values):
        c.pyapi.decref(reference)
    c.context.nrt.decref(c.builder, typ, instance)
    return python_object
