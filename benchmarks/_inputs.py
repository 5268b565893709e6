"""Fixed inputs, so that counts on them depend on the sorter alone."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SHAPES = ["recorded", "uniform", "front", "chain"]
RECORDING = Path(__file__).parent / "data" / "populations.npz"


def front(n: int, n_obj: int, seed: int = 0) -> NDArray[np.float64]:
    points = np.random.default_rng(seed).random((n, n_obj))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def zdt1_in_numpy(X: NDArray[np.float64]) -> NDArray[np.float64]:
    g = 1 + 9 * X[:, 1:].mean(axis=1)
    return np.column_stack([X[:, 0], g * (1 - np.sqrt(X[:, 0] / g))])


def populations(shape: str, n_obj: int) -> list[NDArray[np.float64]]:
    """Return several inputs of one shape, because a processor learns the branches of a single repeated input."""
    if shape == "recorded":
        with np.load(RECORDING) as recording:
            return list(recording[str(n_obj)].astype(float))
    if shape == "front":
        return [front(1000, n_obj, seed) for seed in range(4)]
    uniform = np.random.default_rng(0).random((4, 1000, n_obj))
    return list(uniform if shape == "uniform" else np.repeat(uniform[:, :, :1], n_obj, axis=2))


def record() -> None:
    """Write the recorded inputs: every 25th combined population of NSGA-II on ZDT1 and on DTLZ2."""
    import moea
    from moea.execution.probes import combined_populations

    problems = {"2": "zdt1", "3": "dtlz2", "5": moea.problems.get("dtlz2", n_obj=5)}
    runs = {key: list(combined_populations(problem=problem, seed=1))[::25] for key, problem in problems.items()}
    np.savez_compressed(RECORDING, allow_pickle=False, **{key: np.array(run, np.float32) for key, run in runs.items()})
