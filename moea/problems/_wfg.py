"""The problems of Huband, Hingston, Barone and While (2006): their sizes and their fronts."""

from collections.abc import Callable

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, InputError, flag, whole_number
from moea.problems import _wfg_kernels
from moea.problems._benchmark import Benchmark, sign_of
from moea.problems._fronts import far_apart, running_minima, samples, simplex, sphere, spread_along_front, unit_cube
from moea.problems._wfg_toolkit import convex_and_disc, convex_and_mixed


@kernel
def _mixed_surface(positions: Floats) -> Floats:
    H = np.empty((len(positions), positions.shape[1] + 1))
    for i in range(len(H)):
        convex_and_mixed(positions[i], H[i])
    return H


@kernel
def _disc_surface(positions: Floats) -> Floats:
    H = np.empty((len(positions), positions.shape[1] + 1))
    for i in range(len(H)):
        convex_and_disc(positions[i], H[i])
    return H


class _WFG(Benchmark):
    """Variable i lies in [0, 2i]. The first k give the position along the front, the others the distance from it."""

    _distances_in_pairs = False

    def __init__(
        self, *, n_obj: int = 3, n_var: int | None = None, k: int | None = None, shift: float = 0.0, minus: bool = False
    ) -> None:
        self._sign = sign_of(self, minus)
        n_obj = whole_number("n_obj", n_obj, 2)
        k = max(4, 2 * (n_obj - 1)) if k is None else whole_number("k", k, 1)
        n_var = k + 20 if n_var is None else whole_number("n_var", n_var, 2)
        if k % (n_obj - 1):
            raise InputError(f"k must be a multiple of n_obj - 1 = {n_obj - 1}, not {k}")
        if n_var <= k:
            raise InputError(f"n_var must exceed the k = {k} position variables, not be {n_var}")
        if self._distances_in_pairs and (n_var - k) % 2:
            name = type(self).__name__.lower()
            raise InputError(f"{name} pairs its distance variables, so n_var - k must be even, not {n_var} - {k}")
        super().__init__([0] * n_var, 2 * np.arange(1, n_var + 1), n_obj, shift, constants=[n_obj, k, self._sign])
        self._factors = 2.0 * np.arange(1, n_obj + 1)

    def _convex_front(self, surface: Callable[[Floats], Floats], n: int) -> Floats:
        if self.n_obj == 2:
            return spread_along_front(surface(samples(n)[:, None]) * self._factors, n)
        # Even positions crowd the last objective's corner. The same points, bent as for a simplex, fill the rest.
        dimensions = self.n_obj - 1
        cube = unit_cube(max(5 * n, 5000), dimensions)
        corners = np.tri(self.n_obj, dimensions, -1)
        positions = np.vstack([corners, cube, cube ** (1 / np.arange(dimensions, 0, -1))])
        # h_M depends on x_1 alone and the others grow with x_1, so x_1 is optimal where h_M is lower than ever before.
        optimal = running_minima(lambda x1: surface(x1[:, None])[:, 1], n)
        positions[:, 0] = optimal[(positions[:, 0] * (len(optimal) - 1)).round().astype(int)]
        candidates = surface(positions) * self._factors
        return candidates[far_apart(candidates, n, self.n_obj)]


class WFG1(_WFG):
    """A front of convex and concave parts, with strongly biased variables and a flat region.

    With `rounded`, the flat bias is rounded to four decimals, as in PlatEMO. The power of 0.02 that follows makes 0.82
    of 0.00005, so this brings the true front within reach.
    """

    _kernel = staticmethod(_wfg_kernels.wfg1)

    def __init__(
        self,
        *,
        n_obj: int = 3,
        n_var: int | None = None,
        k: int | None = None,
        shift: float = 0.0,
        minus: bool = False,
        rounded: bool = False,
    ) -> None:
        super().__init__(n_obj=n_obj, n_var=n_var, k=k, shift=shift, minus=minus)
        if flag("rounded", rounded):
            self._parameters = np.append(self._parameters, 1e4)

    def _front(self, n: int) -> Floats:
        return self._convex_front(_mixed_surface, n)


class WFG2(_WFG):
    """A convex front in pieces; non-separable."""

    _kernel = staticmethod(_wfg_kernels.wfg2)
    _distances_in_pairs = True

    def _front(self, n: int) -> Floats:
        return self._convex_front(_disc_surface, n)


class WFG3(_WFG):
    """A linear front, meant to be a line for any number of objectives; non-separable."""

    _kernel = staticmethod(_wfg_kernels.wfg3)
    _distances_in_pairs = True

    def _front(self, n: int) -> Floats:
        if self.n_obj > 2:
            raise InputError(
                f"the true front of {self.name} is not known beyond 2 objectives (n_obj={self.n_obj}): "
                "points off its line are optimal too"
            )
        return simplex(n, 2) * self._factors


class _Concave(_WFG):
    _can_be_negated = True

    def _front(self, n: int) -> Floats:
        if self.n_obj > 2:
            front = sphere(n, self.n_obj) * self._factors
        else:
            angle = np.pi / 2 * samples(n)
            front = spread_along_front(np.column_stack([np.sin(angle), np.cos(angle)]) * self._factors, n)
        return front if self._sign > 0 else -(front + 1)  # the distance t_M is 1 at most


class WFG4(_Concave):
    """A concave front behind many local ones."""

    _kernel = staticmethod(_wfg_kernels.wfg4)


class WFG5(_Concave):
    """A concave front; deceptive."""

    _kernel = staticmethod(_wfg_kernels.wfg5)


class WFG6(_Concave):
    """A concave front; non-separable."""

    _kernel = staticmethod(_wfg_kernels.wfg6)


class WFG7(_Concave):
    """A concave front, with positions biased by the later variables."""

    _kernel = staticmethod(_wfg_kernels.wfg7)


class WFG8(_Concave):
    """A concave front, with distances biased by the earlier variables."""

    _kernel = staticmethod(_wfg_kernels.wfg8)


class WFG9(_Concave):
    """A concave front; biased, deceptive, multimodal and non-separable."""

    _kernel = staticmethod(_wfg_kernels.wfg9)
