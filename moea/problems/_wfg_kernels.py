"""WFG1 to WFG9 as kernels. Each passes a point y through its transitions to t_1 ... t_M, then through its shape.

The parameters are the shift, the number of objectives M, the number of position variables k, and a sign. With the
degeneracy constants A at 1, as everywhere but in WFG3, the position x_i is t_i itself; t_M is the distance.
"""

from moea.compiler import inner_kernel, kernel
from moea.core import Floats
from moea.problems._kernel_helpers import result_and_scratch, unshifted
from moea.problems._wfg_toolkit import (
    b_flat,
    b_param,
    b_poly,
    concave,
    convex_and_disc,
    convex_and_mixed,
    linear,
    r_nonsep,
    r_sum,
    s_decept,
    s_linear,
    s_multi,
)


@kernel
def _workspace(Z: Floats, parameters: Floats) -> tuple[Floats, Floats, Floats, int]:
    """Return an empty F, buffers for one point's y and t, and k."""
    n_var = Z.shape[1]
    n_obj = int(parameters[1])
    F, scratch = result_and_scratch(len(Z), n_obj, n_var + n_obj)
    return F, scratch[:n_var], scratch[n_var:], int(parameters[2])


@inner_kernel
def _normalize(Z: Floats, i: int, parameters: Floats, y: Floats) -> None:
    shift = parameters[0]
    for j in range(len(y)):
        upper = 2.0 * (j + 1)
        y[j] = unshifted(Z[i, j], shift, 0.0, upper) / upper


@inner_kernel
def _shift_distances(y: Floats, k: int) -> None:
    for j in range(k, len(y)):
        y[j] = s_linear(y[j], 0.35)


@inner_kernel
def _bias_by(y: Floats, j: int, start: int, stop: int) -> float:
    """Return y[j], biased by the mean of y[start:stop]."""
    return b_param(y[j], r_sum(y, start, stop, False), 0.98 / 49.98, 0.02, 50.0)


@inner_kernel
def _reduce_by_sums(y: Floats, k: int, t: Floats, weighted: bool) -> None:
    size = k // (len(t) - 1)
    for m in range(len(t) - 1):
        t[m] = r_sum(y, m * size, (m + 1) * size, weighted)
    t[-1] = r_sum(y, k, len(y), weighted)


@inner_kernel
def _reduce_nonseparably(y: Floats, k: int, t: Floats) -> None:
    size = k // (len(t) - 1)
    for m in range(len(t) - 1):
        t[m] = r_nonsep(y, m * size, (m + 1) * size)
    t[-1] = r_nonsep(y, k, len(y))


@inner_kernel
def _reduce_pairs_then_sums(y: Floats, k: int, t: Floats) -> None:
    n_pairs = (len(y) - k) // 2
    for pair in range(n_pairs):
        y[k + pair] = r_nonsep(y, k + 2 * pair, k + 2 * pair + 2)
    _reduce_by_sums(y[: k + n_pairs], k, t, False)


@inner_kernel
def _scale_and_lift(t: Floats, h: Floats, parameters: Floats) -> None:
    """Turn h_m into f_m = t_M + 2m h_m, with the problem's sign."""
    sign = parameters[3]
    for m in range(len(h)):
        h[m] = sign * (t[-1] + 2 * (m + 1) * h[m])


@kernel
def wfg1(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        _shift_distances(y, k)
        for j in range(k, len(y)):
            y[j] = b_flat(y[j], 0.8, 0.75, 0.85)
            if len(parameters) > 4:  # the reciprocal of the step that it is rounded to
                y[j] = round(y[j] * parameters[4]) / parameters[4]
        for j in range(len(y)):
            y[j] = b_poly(y[j], 0.02)
        _reduce_by_sums(y, k, t, True)
        convex_and_mixed(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg2(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        _shift_distances(y, k)
        _reduce_pairs_then_sums(y, k, t)
        convex_and_disc(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg3(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        _shift_distances(y, k)
        _reduce_pairs_then_sums(y, k, t)
        for m in range(1, len(t) - 1):  # A_2 ... A_(M-1) are 0
            t[m] = t[-1] * (t[m] - 0.5) + 0.5
        linear(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg4(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        for j in range(len(y)):
            y[j] = s_multi(y[j], 30.0, 10.0, 0.35)
        _reduce_by_sums(y, k, t, False)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg5(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        for j in range(len(y)):
            y[j] = s_decept(y[j], 0.35, 0.001, 0.05)
        _reduce_by_sums(y, k, t, False)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg6(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        _shift_distances(y, k)
        _reduce_nonseparably(y, k, t)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg7(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        for j in range(k):
            y[j] = _bias_by(y, j, j + 1, len(y))
        _shift_distances(y, k)
        _reduce_by_sums(y, k, t, False)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg8(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        for j in range(len(y) - 1, k - 1, -1):  # backwards, so that each bias comes from unbiased values
            y[j] = _bias_by(y, j, 0, j)
        _shift_distances(y, k)
        _reduce_by_sums(y, k, t, False)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F


@kernel
def wfg9(Z: Floats, parameters: Floats) -> Floats:
    F, y, t, k = _workspace(Z, parameters)
    for i in range(len(Z)):
        _normalize(Z, i, parameters, y)
        for j in range(len(y) - 1):
            y[j] = _bias_by(y, j, j + 1, len(y))
        for j in range(k):
            y[j] = s_decept(y[j], 0.35, 0.001, 0.05)
        for j in range(k, len(y)):
            y[j] = s_multi(y[j], 30.0, 95.0, 0.35)
        _reduce_nonseparably(y, k, t)
        concave(t, F[i])
        _scale_and_lift(t, F[i], parameters)
    return F
