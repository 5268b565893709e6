"""The constrained problems of Ma and Wang (2019): their sizes and their fronts. They follow pymoo and PlatEMO."""

import math

import numpy as np

from moea.core import Floats, one_of, whole_number
from moea.problems import _mw_kernels as kernels
from moea.problems._benchmark import Benchmark
from moea.problems._constrained_fronts import allowed_positions, anywhere, front_along_rays
from moea.problems._fronts import evenly_spaced, running_minima, simplex, unit_cube
from moea.problems._mw_kernels import BIASED, LINKED, MULTIMODAL


class _MW(Benchmark):
    """The variables lie between 0 and `_bound`. In PlatEMO's form they end at 1, and the position is stretched."""

    _kernel = staticmethod(kernels.objectives)
    _constraint_kernel = staticmethod(kernels.constraints)
    _number: int
    _n_constraints: int
    _distance: int
    _bound = _stretch = 1.0
    _isolated: tuple[float, ...] = ()

    def __init__(self, *, n_var: int = 15) -> None:
        self._define(2, n_var, "pymoo")

    def _define(self, n_obj: int, n_var: int, form: str) -> None:
        n_obj = whole_number("n_obj", n_obj, 2)
        n_var = whole_number("n_var", n_var, n_obj)
        is_platemo = one_of("pymoo", "platemo")("form", form) == "platemo"
        upper, stretch = (1.0, self._stretch) if is_platemo else (self._bound, -1.0 if self._number == 4 else 1.0)
        constants = [self._number, n_obj, self._n_constraints, self._distance, stretch]
        Benchmark.__init__(self, [0] * n_var, [upper] * n_var, n_obj, constants=constants)

    def constraints_at(self, F: Floats) -> Floats:
        """Return G for points with these objectives, on which alone it depends."""
        return kernels.constraints_at(np.ascontiguousarray(F), self._parameters)

    def _at(self, positions: Floats, offsets: Floats | float = 0.0) -> Floats:
        g = np.broadcast_to(1 + offsets, len(positions))
        return kernels.objectives_at(np.column_stack([positions, g]), self._parameters)

    def _front(self, n: int) -> Floats:
        def rays(positions: Floats, offsets: Floats) -> tuple[Floats, Floats]:
            F = self._at(positions * self.upper[0] * self._parameters[5], offsets)
            return F, self.constraints_at(F)

        return front_along_rays(rays, 1.0, n, np.divide(self._isolated, self.upper[0] * self._parameters[5]).tolist())


class _Stretched(_MW):
    def __init__(self, *, n_var: int = 15, form: str = "pymoo") -> None:
        self._define(2, n_var, form)


class _Scalable(_MW):
    def __init__(self, *, n_obj: int = 3, n_var: int = 15, form: str = "pymoo") -> None:
        self._define(n_obj, n_var, form)


class MW1(_MW):
    """A line, of which pieces are feasible."""

    _number, _n_constraints, _distance = 1, 1, BIASED


class MW2(_MW):
    """A line, which borders on narrow feasible regions."""

    _number, _n_constraints, _distance = 2, 1, MULTIMODAL


class MW3(_MW):
    """A line, partly replaced by a constraint's boundary."""

    _number, _n_constraints, _distance = 3, 2, LINKED


class MW4(_Scalable):
    """A plane, which borders on narrow feasible regions.

    PlatEMO's form has 1 - x for each position variable x.
    """

    _number, _n_constraints, _distance = 4, 1, BIASED

    def _front(self, n: int) -> Floats:
        return simplex(n, self.n_obj)


class MW5(_MW):
    """Sixteen points of a circle, at the ends of narrow feasible passages."""

    _number, _n_constraints, _distance = 5, 3, BIASED


class MW6(_Stretched):
    """A circle, of which pieces are feasible."""

    _number, _n_constraints, _distance = 6, 1, MULTIMODAL
    _bound, _stretch = 1.1, 1.0999


class MW7(_MW):
    """A circle, mostly replaced by a constraint's boundary."""

    _number, _n_constraints, _distance = 7, 2, LINKED


class MW8(_MW):
    """A sphere, of which four bands are feasible."""

    _number, _n_constraints, _distance = 8, 1, MULTIMODAL

    def __init__(self, *, n_obj: int = 3, n_var: int = 15) -> None:
        self._define(n_obj, n_var, "pymoo")

    def _front(self, n: int) -> Floats:
        tests = [lambda x: np.sin(3 * np.pi * x) ** 2 <= 0.5, *[anywhere] * (self.n_obj - 2)]
        return self._at(allowed_positions(n, tests, is_sphere=True))


class MW9(_MW):
    """A front on the boundaries of a constraint."""

    _number, _n_constraints, _distance = 9, 1, BIASED


class MW10(_MW):
    """A front in pieces, partly on the constraints' boundaries, with a biased position."""

    _number, _n_constraints, _distance = 10, 3, MULTIMODAL


class MW11(_Stretched):
    """A front of two pieces on the constraints' boundaries, and one isolated point."""

    _number, _n_constraints, _distance = 11, 4, LINKED
    _bound, _stretch, _isolated = math.sqrt(2), math.sqrt(1.9999), (1.0,)


class MW12(_MW):
    """A wavy front on a constraint's boundary."""

    _number, _n_constraints, _distance = 12, 2, BIASED


class MW13(_Stretched):
    """A front in three pieces, partly on a constraint's boundary."""

    _number, _n_constraints, _distance = 13, 2, MULTIMODAL
    _bound = _stretch = 1.5


class MW14(_Scalable):
    """A front in 2^(n_obj - 1) pieces, all of which are feasible."""

    _number, _n_constraints, _distance = 14, 1, LINKED
    _bound = _stretch = 1.5

    def _front(self, n: int) -> Floats:
        # The last objective is a sum over the positions, so a point is optimal if each position is.
        optimal = 1.5 * running_minima(lambda x: kernels.wave(1.5 * x), n)
        if self.n_obj == 2:
            return self._at(evenly_spaced(optimal, n)[:, None])
        quantiles = np.vstack([np.zeros(self.n_obj - 1), np.ones(self.n_obj - 1), unit_cube(n, self.n_obj - 1)])[:n]
        return self._at(optimal[(quantiles * (len(optimal) - 1)).round().astype(int)])
