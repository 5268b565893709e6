"""A faster `rng.random(shape)` for compiled runs, which gives the same numbers.

numba calls numpy through a pointer for each number, which takes the generator's state from memory and puts it back.
Here the state of numpy's default generator, PCG64 (O'Neill 2014), stays in registers for a whole array. Each state
is made from the last but one, so that a multiplication need not wait for the one before it.
"""

import ctypes
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_WORD, _STATE = ir.IntType(64), ir.IntType(128)


def in_registers(rng: np.random.Generator, shape: int | tuple[int, int]) -> Any:
    numbers = np.empty(shape)
    _fill(rng.bit_generator, numbers)
    return numbers


def works() -> bool:
    if not _is_laid_out_as_expected():
        return False
    ours, numpys = np.random.default_rng(0), np.random.default_rng(0)
    return np.array_equal(numba.njit(in_registers)(ours, 300), numpys.random(300)) and ours.random() == numpys.random()


def _is_laid_out_as_expected() -> bool:
    """Return whether numpy keeps the state and the increment where `_fill` reads them. On Windows it does not."""
    generator = np.random.PCG64(0)
    address = ctypes.c_void_p.from_address(generator.ctypes.state_address).value or 0
    if not id(generator) < address <= id(generator) + type(generator).__basicsize__ - 32:  # or it may be no address
        return False
    found = [int.from_bytes(ctypes.string_at(address + offset, 16), "little") for offset in (0, 16)]
    expected = generator.state["state"]
    return found == [expected["state"], expected["inc"]]


@intrinsic
def _fill(typing_context: Any, generator: Any, numbers: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        holder = cgutils.create_struct_proxy(generator)(context, builder, value=arguments[0]).state
        stored = builder.load(builder.inttoptr(holder, _STATE.as_pointer().as_pointer()))
        increment = builder.load(builder.gep(stored, [_WORD(1)]), align=8)
        first = builder.load(stored, align=8)
        second = builder.add(builder.mul(first, _STATE(_MULTIPLIER)), increment)
        current, following = (cgutils.alloca_once_value(builder, state) for state in (first, second))
        increment_of_two = builder.mul(increment, _STATE(_MULTIPLIER + 1))
        array = context.make_array(numbers)(context, builder, arguments[1])
        with cgutils.for_range(builder, array.nitems) as loop:
            two_on = builder.add(builder.mul(builder.load(current), _STATE(_MULTIPLIER**2 % 2**128)), increment_of_two)
            state = builder.load(following)
            builder.store(state, current)
            builder.store(two_on, following)
            builder.store(_uniform_of(builder, state), builder.gep(array.data, [loop.index]))
        builder.store(builder.load(current), stored, align=8)

    return types.none(generator, numbers), generate


def _uniform_of(builder: Any, state: Any) -> Any:
    """Turn a state into a number between 0 and 1, as PCG64 does.

    The exclusive or of the state's halves is rotated right by the state's top six bits. The top 53 bits of the result
    are the fraction.
    """
    high = builder.trunc(builder.lshr(state, _STATE(64)), _WORD)
    mixed = builder.xor(high, builder.trunc(state, _WORD))
    rotation = builder.lshr(high, _WORD(58))
    rotated = builder.or_(
        builder.lshr(mixed, rotation), builder.shl(mixed, builder.and_(builder.neg(rotation), _WORD(63)))
    )
    fraction = builder.sitofp(builder.lshr(rotated, _WORD(11)), ir.DoubleType())
    return builder.fmul(fraction, ir.DoubleType()(2.0**-53))
