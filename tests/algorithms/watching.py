"""A way for a test to see `run.state`, which an optimizer shows only to its algorithm."""


def watched(algorithm):
    """Return a copy of the algorithm, and a function that returns the state of its latest run."""
    runs = []

    class Watched(type(algorithm)):
        def survive(self, P, Q, run):
            runs[:] = [run]
            return super().survive(P, Q, run)

    return Watched(**algorithm.changed_options()), lambda: runs[0].state
