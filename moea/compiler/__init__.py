"""Compilation with numba. No other package imports numba, and compiling never changes a result.

The modules here use numba's documented interface. Whatever relies on its internals is in `extensions`, and is optional.
"""

from moea.compiler._arrays import Bools, Floats, Ints, rows_of, stacked
from moea.compiler._formulas import kernel_of_formula
from moea.compiler._kernels import (
    announce_compiling,
    in_python,
    inner_kernel,
    kernel,
    kernel_with_python,
    only_in_python,
    report_compiling_to,
    step,
)
from moea.compiler._loops import compiled_loop, has_been_compiled, record, with_compiled_methods
from moea.compiler._parts import Part, kernel_of_user_function
from moea.compiler._precompile import compiling_in_background
from moea.compiler._stamps import NUMBA_VERSION
from moea.compiler._stopwatch import Stopwatch

__all__ = [
    "NUMBA_VERSION",
    "Bools",
    "Floats",
    "Ints",
    "Part",
    "Stopwatch",
    "announce_compiling",
    "compiled_loop",
    "compiling_in_background",
    "has_been_compiled",
    "in_python",
    "inner_kernel",
    "kernel",
    "kernel_of_formula",
    "kernel_of_user_function",
    "kernel_with_python",
    "only_in_python",
    "record",
    "report_compiling_to",
    "rows_of",
    "stacked",
    "step",
    "with_compiled_methods",
]
