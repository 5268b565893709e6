"""The problems as other libraries have them. `python -m tests.problems.peers` records a few of their values, for a
machine that lacks those libraries. Each function maps a problem and its points to F and G, side by side."""

import json
from pathlib import Path

import numpy as np

import moea

RECORD = Path(__file__).with_name("peers.json")
LIBRARIES = "genoxide", "jmetal", "pygmo"


def points(problem, count):
    """The same on every machine."""
    return problem.points_at(np.arange(1, count * problem.n_var + 1).reshape(count, -1) ** 2 * np.sqrt(2) % 1)


def number(problem):
    return int(problem.name.lstrip("lzufctpre"))


def by_jmetal(theirs, X):
    solutions = [theirs.create_solution() for _ in X]
    for solution, x in zip(solutions, X, strict=True):
        solution.variables = x.tolist()
    return np.array([theirs.evaluate(solution).objectives for solution in solutions], float)


def by_genoxide(theirs, X):
    return theirs.evaluate(X)[0], np.array([theirs.constraints(x) for x in X])


def violation(G):
    return np.maximum(G, 0).sum(axis=1)


def uf(problem, X):
    import pygmo

    same = {"lz2": 1, "lz5": 2, "lz6": 8, "lz8": 3}.get(problem.name, number(problem))
    theirs = pygmo.problem(pygmo.cec2009(same, False, problem.n_var))
    assert np.array_equal(theirs.get_bounds(), [problem.lower, problem.upper])
    return np.array([theirs.fitness(x) for x in X])


def lz(problem, X):
    """jMetalPy takes x_j as (x_j + 1) / 2, and adds each distance to the other objective than the paper and UF do."""
    from jmetal.problem.multiobjective import lz09

    F = by_jmetal(getattr(lz09, f"LZ09_F{number(problem)}")(problem.n_var), np.hstack([X[:, :1], (X[:, 1:] + 1) / 2]))
    position = np.column_stack([X[:, 0], 1 - X[:, 0] ** (2 if problem.name == "lz9" else 0.5)])
    return position + (F - position)[:, ::-1]


def ctp(problem, X):
    """pymoo has Rastrigin's g, but divides a constraint by its right side. genoxide takes g - 1 as a variable."""
    from genoxide import problems
    from pymoo.problems.multi import ctp

    theirs = getattr(ctp, problem.name.upper())(n_var=5, option="multimodal")
    g_less_1 = (10 + X[:, 1:] ** 2 - 10 * np.cos(2 * np.pi * X[:, 1:])).sum(axis=1)
    G = by_genoxide(getattr(problems, problem.name.capitalize())(), np.column_stack([X[:, 0], g_less_1]))[1]
    return np.hstack([theirs.evaluate(X, return_values_of=["F"]), G])


def ctp1(problem, X):
    """genoxide has a_j and b_j to three places."""
    from pymoo.problems.multi.ctp import CTP1

    return np.hstack(CTP1(n_var=5, option="multimodal").evaluate(X, return_values_of=["F", "G"]))


def re(problem, X):
    from jmetal.problem.multiobjective import re

    theirs = getattr(re, problem.name.upper())()
    assert np.array_equal([theirs.lower_bound, theirs.upper_bound], [problem.lower, problem.upper])
    return by_jmetal(theirs, X)


def re23(problem, X):
    """jMetalPy takes the two thicknesses in inches."""
    return re(problem, X * [0.0625, 0.0625, 1, 1])


def engineering(name, X):
    from genoxide.problems import multi_engineering

    return by_genoxide(getattr(multi_engineering, name)(), X)


def re33(problem, X):
    """jMetalPy has pi for the supplement's 3.14. genoxide rounds x_4, whose two constraints always hold here."""
    G = engineering("DiscBrake", X)[1]
    return np.column_stack([re(problem, X)[:, :2], violation(G[:, [0, 2, 3]])])


def re41(problem, X):
    """From here on, jMetalPy sums the constraints that hold, in place of those that do not."""
    F, G = engineering("CarSideImpact", X)
    return np.column_stack([F, violation(G)])


def re42(problem, X):
    """genoxide asks for more deadweight than the suite's 3,000, which every design has."""
    G = engineering("MarineDesign", X[:, [0, 1, 2, 3, 5, 4]])[1]
    return np.column_stack([re(problem, X)[:, :3], violation(np.delete(G, 5, axis=1))])


def re61(problem, X):
    F, G = engineering("WaterResourcePlanning", X)
    return np.column_stack([F, violation(G)])


def water(problem, X):
    return np.hstack(engineering("WaterResourcePlanning", X))


PEERS = {
    name: globals()[name.rstrip("0123456789")] for name in moea.problems.names() if name[:2] in ("lz", "uf", "ct", "re")
}
PEERS |= dict.fromkeys(["lz2", "lz5", "lz6", "lz8"], uf)
PEERS |= {each.__name__: each for each in (ctp1, re23, re33, re41, re42, re61, water)}


def values(name, count):
    problem = moea.problems.get(name)
    return PEERS[name](problem, points(problem, count))


if __name__ == "__main__":
    lines = (f' "{name}": {json.dumps(values(name, 6).tolist())}' for name in PEERS)
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
