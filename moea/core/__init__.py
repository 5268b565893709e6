"""What every other package builds on: errors, checks, kernels, the problem, the algorithm base and the loop."""

from moea.core._algorithm import POP_SIZE, Algorithm, IdleOptionError
from moea.core._arrays import rows_of, stacked
from moea.core._calling import constraint_values
from moea.core._checks import first_nan_row, flag, floats, objectives, real_number, whole_number
from moea.core._errors import InputError, RunError, UnitsWarning, explain
from moea.core._evaluation import as_population, count_of_constraints
from moea.core._formula import Formula
from moea.core._jit import (
    Bools,
    Floats,
    Ints,
    announce_compiling,
    inner_kernel,
    kernel,
    kernel_with_python,
    report_compiling_to,
    step,
)
from moea.core._like_numpy import numpy_exp, numpy_power, pairwise_sum
from moea.core._loop import CompiledLoop, compilable, compiled_loop, has_a_loop_cached, has_a_loop_loaded, is_built_in
from moea.core._names import checked_options, look_up, match, name_of
from moea.core._options import COUNT, FLAG, NOT_NEGATIVE, PROBABILITY, one_of, option, optional
from moea.core._parts import Part
from moea.core._population import Population, unranked
from moea.core._problem import Problem
from moea.core._python_problem import PythonProblem
from moea.core._records import record
from moea.core._run import IntegerVariables, Run, budget_of, new_run
from moea.core._uniforms import uniform_numbers

__all__ = [
    "COUNT",
    "FLAG",
    "NOT_NEGATIVE",
    "POP_SIZE",
    "PROBABILITY",
    "Algorithm",
    "Bools",
    "CompiledLoop",
    "Floats",
    "Formula",
    "IdleOptionError",
    "InputError",
    "IntegerVariables",
    "Ints",
    "Part",
    "Population",
    "Problem",
    "PythonProblem",
    "Run",
    "RunError",
    "UnitsWarning",
    "announce_compiling",
    "as_population",
    "budget_of",
    "checked_options",
    "compilable",
    "compiled_loop",
    "constraint_values",
    "count_of_constraints",
    "explain",
    "first_nan_row",
    "flag",
    "floats",
    "has_a_loop_cached",
    "has_a_loop_loaded",
    "inner_kernel",
    "is_built_in",
    "kernel",
    "kernel_with_python",
    "look_up",
    "match",
    "name_of",
    "new_run",
    "numpy_exp",
    "numpy_power",
    "objectives",
    "one_of",
    "option",
    "optional",
    "pairwise_sum",
    "real_number",
    "record",
    "report_compiling_to",
    "rows_of",
    "stacked",
    "step",
    "uniform_numbers",
    "unranked",
    "whole_number",
]
