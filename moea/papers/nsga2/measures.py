"""Delta for a front in pieces."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import cdist

from moea import indicators
from moea.execution import Record
from moea.indicators import true_front
from moea.study import Measurement, Setup

PIECES = {"pol": 2, "kur": 4, "zdt3": 5}  # of the disconnected fronts; one of KUR's is a single point
REFERENCE_POINTS = 500


def delta_within_pieces(record: Record, setup: Setup) -> Iterator[Measurement]:
    """Yield delta without the gaps between neighbours that lie on different pieces of the front."""
    reference = true_front(setup.problem, REFERENCE_POINTS)
    steps = np.linalg.norm(np.diff(reference, axis=0), axis=1)
    n_jumps = PIECES.get(setup.problem.name, 1) - 1
    jumps = np.sort(np.argsort(-steps)[:n_jumps])
    piece_of_reference = np.searchsorted(jumps, np.arange(len(reference)))
    piece_of_point = piece_of_reference[cdist(record["F"], reference).argmin(axis=1)]
    ends, gaps = indicators.ends_and_gaps(record["F"], reference)  # F is in order of f1, as the gaps are
    gaps = gaps[np.diff(piece_of_point) == 0]
    yield Measurement("delta", (ends + np.abs(gaps - gaps.mean()).sum()) / (ends + gaps.sum()))
