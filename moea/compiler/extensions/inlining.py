"""Inlining inner kernels without numba's runtime, which would count references in their callers' loops."""

import numba
import numpy as np

OPTIONS = {"_nrt": False, "forceinline": True}


def works() -> bool:
    return numba.njit(**OPTIONS)(lambda values: values[1])(np.arange(2.0)) == 1
