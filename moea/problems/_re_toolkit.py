"""What the real-world problems of Tanabe and Ishibuchi (2020) share. The formulas are from their supplementary file.

The suite has no constraints. A design's own are written g >= 0, and the sum of their violations is its last objective.
"""

from moea.compiler import step


@step
def violation(g: tuple[float, ...]) -> float:
    """Return the summed violation of g >= 0. A constraint that is 0 / 0 adds nothing, as another is infinite there."""
    total = 0.0
    for value in g:
        if value < 0:
            total -= value
    return total


@step
def nearest(value: float, sizes: tuple[float, ...]) -> float:
    """Return the size that is nearest to the value. A tie goes to the first."""
    best = sizes[0]
    for size in sizes:
        if abs(size - value) < abs(best - value):
            best = size
    return best
