"""The curve that is usually taken for the front of DTLZ5 and DTLZ6, though with four objectives there is more."""

import numpy as np

from moea import problems
from moea.core import Floats, Problem


def of_dtlz5(problem: Problem) -> Floats:
    dtlz5 = problems.get("dtlz5", n_obj=problem.n_obj)
    X = np.full((5000, dtlz5.n_var), 0.5)
    X[:, 0] = np.linspace(0, 1, len(X))
    return dtlz5.evaluate(X)
