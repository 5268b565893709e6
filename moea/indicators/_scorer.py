"""From a set of points to its score: the normalisation, the reference, and then the indicator's formula."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np

from moea.core import Floats, InputError
from moea.indicators._references import Reference
from moea.indicators._registry import Indicator
from moea.sorting import rank


@dataclass(frozen=True, eq=False)
class Scale:
    """A map that takes each objective's `low` to 0, and `low + span` to 1. Without a span it is only shifted."""

    low: Floats
    span: Floats

    @classmethod
    def of(cls, points: Floats) -> "Scale":
        """Return the scale on which the points range from 0 to 1."""
        return cls(points.min(axis=0), np.ptp(points, axis=0))

    def __call__(self, F: Floats) -> Floats:
        return (F - self.low) / np.where(self.span > 0, self.span, 1)


@dataclass(frozen=True, eq=False)
class Scorer:
    """An indicator with all that it needs to score the results on one problem. Call it with a minimised set.

    Attributes
    ----------
    indicator : Indicator
    label : str
        The name of its scores in tables.
    options : mapping
        Further arguments of the indicator's function.
    reference : Reference or None
        It may be None only if `needs_reference` is false, or until the runs have been pooled.
    given_point : tuple of float or None
        The user's reference point: one number, or one for each objective. It is in normalised units if the
        objectives are normalised, and otherwise in the problem's own units and signs.
    signs : ndarray or None
        -1 for each objective that the problem maximises, and 1 for the others. None means that all are minimised.
    normalize : bool
        Whether the objectives are scaled first, by the range of the reference or else by `given_scale`.
    factor : float
        The score is multiplied by it.
    margin : float or None
        The relative difference from a printed number that counts as agreement, if the user has set one.
    only_non_dominated : bool
        Whether dominated points are dropped first.
    """

    indicator: Indicator
    label: str
    options: Mapping[str, Any] = field(default_factory=dict)
    reference: Reference | None = None
    given_point: tuple[float, ...] | None = None
    signs: Floats | None = None
    normalize: bool = False
    given_scale: Scale | None = None
    factor: float = 1.0
    margin: float | None = None
    only_non_dominated: bool = False

    def __call__(self, F: Floats) -> float:
        """Return the score of the set, or NaN if it is empty."""
        if not len(F):
            return math.nan
        if self.only_non_dominated:
            F = F[rank(F, needed=1).ranks == 0]
        if reason := self.indicator.size_error(*F.shape):
            raise InputError(f"indicator {self.label} {reason}")
        arguments = dict(self.options)
        if "reference" in self.indicator.parameters:
            arguments["reference"] = self.scaled_front.copy()  # a user's function may change its arguments
        if "reference_point" in self.indicator.parameters:
            arguments["reference_point"] = self.reference_point(F.shape[1])
        try:
            score = self.indicator.function(self.scaled(F).copy(), **arguments)
        except InputError as error:
            raise InputError(f"indicator {self.label}: {error}") from None
        except Exception as error:
            raise InputError(f"indicator {self.label} raised {type(error).__name__}: {error}") from error
        if not isinstance(score, Real):
            raise InputError(f"indicator {self.label} must return one number, not {score!r:.60}")
        return self.factor * float(score)

    @property
    def measures_against_reference(self) -> bool:
        """Whether the formula uses the reference set, or a reference point that is derived from it."""
        parameters = self.indicator.parameters
        return "reference" in parameters or ("reference_point" in parameters and self.given_point is None)

    @property
    def needs_reference(self) -> bool:
        """Whether a reference set is needed, for the formula or for the normalisation."""
        return self.measures_against_reference or (self.normalize and self.given_scale is None)

    @property
    def is_customised(self) -> bool:
        """Whether the user has chosen its reference set, its reference point, an option or a factor."""
        is_chosen = self.reference is not None and self.reference.is_chosen
        return is_chosen or self.given_point is not None or bool(self.options) or self.factor != 1

    @functools.cached_property
    def scale(self) -> Scale | None:
        """The normalisation, or None if the objectives keep their own units."""
        if not self.normalize:
            return None
        return Scale.of(self.reference.front) if self.reference else self.given_scale

    def scaled(self, F: Floats) -> Floats:
        """Return the points in the units in which they are scored."""
        return self.scale(F) if self.scale else F

    @functools.cached_property
    def scaled_front(self) -> Floats:
        """The reference set in the units in which points are scored."""
        assert self.reference is not None
        return self.scaled(self.reference.front)

    def reference_point(self, n_obj: int) -> Floats:
        """Return the reference point in the units in which points are scored, and minimised.

        By default it lies a tenth of the reference's range beyond its worst values, or 1 beyond if there is no range.
        """
        if self.given_point is None:
            span = np.ptp(self.scaled_front, axis=0)
            return self.scaled_front.max(axis=0) + np.where(span > 0, 0.1 * span, 1.0)
        if len(self.given_point) not in (1, n_obj):
            raise InputError(f"reference_point has {len(self.given_point)} values, and the problem {n_obj} objectives")
        return np.resize(self.given_point, n_obj) * self._signs_of_the_units

    def describe_point(self, n_obj: int) -> str:
        """Return the reference point as the user would write it."""
        return f"({', '.join(f'{value:g}' for value in self.reference_point(n_obj) * self._signs_of_the_units)})"

    def describe(self, n_obj: int) -> str:
        """Return how the score is taken, in words that can follow "measured"."""
        words = []
        if "reference_point" in self.indicator.parameters:
            words.append(f"to {self.describe_point(n_obj)}")
        reference = (
            f"{len(self.reference.front):,} points of {self.reference.origin}"
            if self.reference
            else "the best points of all runs"
        )
        if "reference" in self.indicator.parameters:
            words.append(f"against {reference}")
            reference = "these"
        units = f"on objectives scaled to the range of {reference}" if self.normalize else "in the problem's units"
        words.append(self.indicator.units or units)
        options = {**self.options} if self.factor == 1 else {**self.options, "factor": self.factor}
        words += [
            f"with {key} = {str(each).lower() if isinstance(each, bool) else each}" for key, each in options.items()
        ]
        return ", ".join(words)

    @property
    def _signs_of_the_units(self) -> Floats | float:
        return 1.0 if self.normalize or self.signs is None else self.signs
