"""PESA-II's hypergrid: region-based selection (Corne, Jerram, Knowles and Oates 2001, section 2.2) and truncation.

The paper defines only the selection, and refers to PESA for the rest. Here the grid spans the set that is given, and
stays fixed while that set is cut.
"""

import numpy as np

from moea.compiler import kernel
from moea.core import Floats, Ints
from moea.diversity._crowding import remaining
from moea.diversity._distances import coordinates
from moea.sorting import distinct_rows, finite_range, lexicographic_order


@kernel
def _occupied_cells(F: Floats, divisions: int) -> tuple[Ints, Ints, Ints]:
    """Return the rows in order of cell, and each cell's start and size in that list. The grid spans F's range."""
    points, address = coordinates(F), np.zeros(F.shape)
    for objective in range(len(points)):
        low, high = finite_range(points[objective])
        if high > low:
            for i in range(len(F)):
                cell = int((points[objective, i] - low) / (high - low) * divisions)
                address[i, objective] = min(cell, divisions - 1)
    members = lexicographic_order(address)
    cells, cell_of = distinct_rows(address, members)
    start, size = np.zeros(len(cells), np.int64), np.zeros(len(cells), np.int64)
    for cell in cell_of:
        size[cell] += 1
    for cell in range(1, len(cells)):
        start[cell] = start[cell - 1] + size[cell - 1]
    return members, start, size


@kernel
def select_by_region(F: Floats, divisions: int, uniforms: Floats) -> Ints:
    """Select a parent for each row of three uniform numbers: a random member of the emptier of two occupied cells.

    The two cells are drawn at random and may be the same, as in the probabilities of section 2.2. The first wins a tie.
    """
    members, start, size = _occupied_cells(F, divisions)
    parents = np.empty(len(uniforms), np.int64)
    for k in range(len(uniforms)):
        one, other = int(uniforms[k, 0] * len(size)), int(uniforms[k, 1] * len(size))
        cell = other if size[other] < size[one] else one
        parents[k] = members[start[cell] + int(uniforms[k, 2] * size[cell])]
    return parents


@kernel
def truncate_by_grid(F: Floats, divisions: int, uniforms: Floats) -> Ints:
    """Drop a random member of a random fullest cell for each row of two uniform numbers. Return the rows left."""
    members, start, size = _occupied_cells(F, divisions)
    dropped, fullest = np.zeros(len(F), np.bool_), np.empty(len(size), np.int64)
    for k in range(len(uniforms)):
        most = ties = 0
        for cell in range(len(size)):
            if size[cell] > most:
                most, ties = size[cell], 0
            if size[cell] == most:
                fullest[ties] = cell
                ties += 1
        cell = fullest[int(uniforms[k, 0] * ties)]
        place = start[cell] + int(uniforms[k, 1] * size[cell])
        dropped[members[place]] = True
        size[cell] -= 1
        for later in range(place, start[cell] + size[cell]):
            members[later] = members[later + 1]
    return remaining(dropped)
