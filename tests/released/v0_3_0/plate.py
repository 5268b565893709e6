"""A user's problems and algorithm, as the stored files of 0.3.0 knew them."""

import collections

import numpy as np
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Choice, Real

import moea


def mass_and_stiffness(x):
    thickness, ribs = x
    if ribs > 5 * thickness:
        raise RuntimeError("the mesh has inverted elements")
    return (780 * thickness * (1 + 0.15 * ribs), thickness**2 * (1 + 0.6 * ribs)), (thickness + ribs - 9,)


def plate(**options):
    return moea.Problem(
        mass_and_stiffness,
        [0.5, 0],
        [5, 8],
        vectorized=False,
        constraints=True,
        maximize=[False, True],
        integer=[False, True],
        on_error="rank-last",
        **options,
    )


def cost_and_yield(X):
    return np.column_stack([1000 * X.sum(axis=1), np.sqrt(X[:, 0]) + X[:, 1] / 2])


def field():
    return moea.Problem(cost_and_yield, [0, 0], [1, 1], maximize=[False, True])


class Network(ElementwiseProblem):
    def __init__(self):
        super().__init__(vars={"layers": Choice(options=[1, 2, 4]), "width": Real(bounds=(1, 9))}, n_obj=2)

    def _evaluate(self, x, out, *arguments, **options):
        out["F"] = [x["layers"] * x["width"], 1 / (x["layers"] + x["width"])]


class Memory:
    def __init__(self, P):
        self.recent = collections.deque([P], maxlen=3)
        self.rng = np.random.default_rng(3)


class Remembering(moea.algorithms.NSGA2):
    """Its state is no plain data, so a checkpoint holds it as a pickle."""

    def start(self, P, run):
        run.state = Memory(P)
        return P

    def survive(self, P, Q, run):
        recent = run.state.recent
        recent.append(Q)
        return super().survive(P, Q + recent[run.state.rng.integers(len(recent))][:2], run)
