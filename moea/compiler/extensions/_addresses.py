"""Calling a kernel by its address. An address is a value, so the caller is not compiled again for another kernel."""

import functools
from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.typing import signature as signature_of
from numba.extending import NativeValue, lower_builtin, models, register_model, typeof_impl, unbox

from moea.compiler._kernels import kernel_of_steps

_ARGUMENT_TYPES = {
    "matrix": types.float64[:, ::1],
    "vector": types.float64[::1],
    "int": types.int64,
    "rng": types.NumPyRandomGeneratorType("NumPyRandomGeneratorType"),
}


class Address(int):
    """The address of a kernel's machine code in this process."""

    numba_type: "AddressType"
    kernel: Any  # keeps the code alive


@functools.lru_cache(maxsize=256)
def address_of(function: Callable[..., Any], arguments: str) -> Address:
    """Return the address of the function, compiled or loaded from the cache for arguments of these kinds."""
    kernel: Any = kernel_of_steps(function)
    argument_types = tuple(_ARGUMENT_TYPES[kind] for kind in arguments.split())
    kernel.compile(argument_types)
    compiled = kernel.overloads[argument_types]
    address = Address(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))
    address.numba_type = AddressType(compiled.signature.return_type, argument_types)
    address.kernel = kernel
    return address


class AddressType(types.Callable, types.Type):  # type: ignore[misc]
    def __init__(self, return_type: Any, argument_types: tuple[Any, ...]) -> None:
        self.return_type = return_type
        self.argument_types = argument_types
        super().__init__(f"address({argument_types} -> {return_type})")

    @property
    def mangling_args(self) -> Any:
        return "address", (self.return_type, *self.argument_types)

    def get_call_type(self, context: Any, arguments: Any, keywords: Any) -> Any:
        return signature_of(self.return_type, *self.argument_types, recvr=self)

    def get_call_signatures(self) -> Any:
        return [self.return_type(*self.argument_types)], False

    def get_impl_key(self, signature: Any) -> Any:
        return AddressType


register_model(AddressType)(models.OpaqueModel)
typeof_impl.register(Address)(lambda address, context: address.numba_type)
unbox(AddressType)(lambda typ, python_object, c: NativeValue(c.pyapi.long_as_voidptr(python_object)))


@lower_builtin(AddressType, AddressType, types.VarArg(types.Any))
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Call the kernel as numba calls its own functions, so that an exception in it reaches Python."""
    typ, convention = signature.args[0], context.call_conv
    function_type = convention.get_function_type(typ.return_type, typ.argument_types)
    function = builder.bitcast(arguments[0], function_type.as_pointer())
    status, result = convention.call_function(builder, function, typ.return_type, typ.argument_types, arguments[1:])
    with builder.if_then(status.is_error, likely=False):
        convention.return_status_propagate(builder, status)
    return result
