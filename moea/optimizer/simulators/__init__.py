"""What a slow simulator needs around the optimizer's loop: a checkpoint, a log of evaluations, and workers.

This package uses only the public methods of `Optimizer`, and the optimizer knows nothing of it.
"""

from moea.optimizer.simulators._checking import N_POINTS_TO_CHECK, Agreement, compare_with_stored, values_at
from moea.optimizer.simulators._checkpoint import Checkpoint
from moea.optimizer.simulators._evaluator import SimulatorEvaluator
from moea.optimizer.simulators._processes import end_programs, exit_with_programs, new_mark, outlast_interrupts
from moea.optimizer.simulators._resuming import RunFiles
from moea.optimizer.simulators._workers import open_workers

__all__ = [
    "N_POINTS_TO_CHECK",
    "Agreement",
    "Checkpoint",
    "RunFiles",
    "SimulatorEvaluator",
    "compare_with_stored",
    "end_programs",
    "exit_with_programs",
    "new_mark",
    "open_workers",
    "outlast_interrupts",
    "values_at",
]
