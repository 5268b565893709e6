"""An algorithm's options: fields that check their values, and may name a part."""

import functools
from collections.abc import Callable
from dataclasses import field
from typing import Any

from moea.core._checks import flag, real_number, whole_number
from moea.core._names import match

Check = Callable[[str, Any], Any]


def option(default: Any, check: Check, **parts: Callable[[Any], Any]) -> Any:
    """Return a dataclass field for an option of an algorithm.

    `check(name, value)` raises an error for a bad value, and returns a good one in its normal form. Each further
    keyword names a function of the algorithm, whose result the steps find under that name in `self.parts`.
    """
    return field(default=default, metadata={"check": check, "parts": parts})


def one_of(*names: str, or_function: bool = False) -> Check:
    """Return a check that accepts one of these names, and a function too if `or_function` is true."""
    return lambda kind, value: value if or_function and callable(value) else match(kind, value, names)


def optional(check: Check) -> Check:
    """Return a check that accepts None, and whatever `check` accepts."""
    return lambda name, value: None if value is None else check(name, value)


PROBABILITY: Check = functools.partial(real_number, low=0, high=1)
NOT_NEGATIVE: Check = functools.partial(real_number, low=0)
COUNT: Check = functools.partial(whole_number, minimum=1)
FLAG: Check = flag
