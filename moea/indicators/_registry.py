"""What moea knows about an indicator, and the built-in indicators by name."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from moea.core import name_of

Function = TypeVar("Function", bound=Callable[..., float])
SizeRemark = Callable[[int, int], str | None]


@dataclass(frozen=True)
class Indicator:
    """A function that scores a set of points, with the facts that tables and verdicts need about it.

    Attributes
    ----------
    name : str
    function : callable
        Its first argument is the set. It also gets the reference set if it has a parameter `reference`, and the
        reference point if it has a parameter `reference_point`. Its other parameters are its options.
    summary : str
        A few words for `moea list`.
    higher_is_better : bool
    non_negative : bool
        Whether no set can score below zero. Only then can a printed number be called impossible on that ground.
    size_error : callable
        Given the numbers of points and objectives, it says why such a set cannot be scored, or returns None. The
        text follows the indicator's name in a sentence, as in "needs 2 objectives".
    caveat : callable
        In the same form, it says what a reader must know about the score of such a set.
    units : str
        If the function scales the objectives itself, words on how, which can follow "measured".
    """

    name: str
    function: Callable[..., float]
    summary: str = ""
    higher_is_better: bool = False
    non_negative: bool = False
    size_error: SizeRemark = lambda n_points, n_obj: None
    caveat: SizeRemark = lambda n_points, n_obj: None
    units: str = ""

    @classmethod
    def of(cls, function: Callable[..., float]) -> "Indicator":
        """Return the indicator for a function. Lower is better, unless its attribute `higher_is_better` is true."""
        for built_in in INDICATORS.values():
            if function is built_in.function:
                return built_in
        inner = function.func if isinstance(function, functools.partial) else function
        higher_is_better = getattr(function, "higher_is_better", getattr(inner, "higher_is_better", False))
        return cls(name_of(inner), function, higher_is_better=bool(higher_is_better))

    @functools.cached_property
    def parameters(self) -> Mapping[str, inspect.Parameter]:
        """The function's parameters after the set, without any that `functools.partial` has given a value."""
        bound = self.function.keywords if isinstance(self.function, functools.partial) else {}
        _, *others = inspect.signature(self.function).parameters.values()
        return {parameter.name: parameter for parameter in others if parameter.name not in bound}


INDICATORS: dict[str, Indicator] = {}


def register(summary: str, *, name: str | None = None, **facts: Any) -> Callable[[Function], Function]:
    """Return a decorator that makes a function a built-in indicator. `facts` are further fields of `Indicator`."""

    def decorator(function: Function) -> Function:
        indicator = Indicator(name or function.__name__, function, summary, **facts)
        INDICATORS[indicator.name] = indicator
        function.__dict__["higher_is_better"] = indicator.higher_is_better  # for a partial of it
        return function

    return decorator
