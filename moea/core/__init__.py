"""The problem, the population, the run and the algorithm, with the errors and the checks of their input."""

from moea.compiler import Bools, Floats, Ints
from moea.core._algorithm import POP_SIZE, Algorithm, IneffectiveOptionError, check_steps, compilable, is_built_in
from moea.core._checks import check_values, first_nan_row, flag, floats, objectives, real_number, whole_number
from moea.core._columns import Columns
from moea.core._errors import InputError, RunError, explain
from moea.core._evaluation import BatchResults, PartialResult, count_of_constraints, evaluate_rows, total_violation
from moea.core._formula import Formula
from moea.core._names import checked_options, look_up, match, name_of
from moea.core._options import COUNT, FLAG, NOT_NEGATIVE, PROBABILITY, one_of, option, optional
from moea.core._population import Population, unranked
from moea.core._problem import Problem
from moea.core._run import UNLIMITED, IntegerVariables, Run, budget_of, new_run
from moea.core._user_functions import constraint_values
from moea.core._variables import check_permutations, check_within_bounds, first_non_permutation

__all__ = [
    "COUNT",
    "FLAG",
    "NOT_NEGATIVE",
    "POP_SIZE",
    "PROBABILITY",
    "UNLIMITED",
    "Algorithm",
    "BatchResults",
    "Bools",
    "Columns",
    "Floats",
    "Formula",
    "IneffectiveOptionError",
    "InputError",
    "IntegerVariables",
    "Ints",
    "PartialResult",
    "Population",
    "Problem",
    "Run",
    "RunError",
    "budget_of",
    "check_permutations",
    "check_steps",
    "check_values",
    "check_within_bounds",
    "checked_options",
    "compilable",
    "constraint_values",
    "count_of_constraints",
    "evaluate_rows",
    "explain",
    "first_nan_row",
    "first_non_permutation",
    "flag",
    "floats",
    "is_built_in",
    "look_up",
    "match",
    "name_of",
    "new_run",
    "objectives",
    "one_of",
    "option",
    "optional",
    "real_number",
    "total_violation",
    "unranked",
    "whole_number",
]
