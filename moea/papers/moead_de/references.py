"""Another way to spread 500 points over a front."""

import numpy as np

from moea.core import Floats, Problem


def even_in_f1(problem: Problem) -> Floats:
    f1 = np.linspace(0, 1, 500)
    return np.column_stack([f1, 1 - f1**2 if problem.name == "lz9" else 1 - np.sqrt(f1)])
