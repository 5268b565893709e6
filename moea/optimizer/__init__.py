"""Running one algorithm on one problem. What a slow simulator needs besides the loop is in `simulators`."""

from moea.optimizer._minimize import minimize
from moea.optimizer._optimizer import Optimizer
from moea.optimizer._points import given_points
from moea.optimizer._result import Result, result_of

__all__ = ["Optimizer", "Result", "given_points", "minimize", "result_of"]
