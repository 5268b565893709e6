"""A progress bar for one run."""

import contextlib
import math
from collections.abc import Callable, Iterator

from moea.core import UNLIMITED


@contextlib.contextmanager
def progress_bar(spent: int, budget: int) -> Iterator[Callable[[int], None]]:
    """Show the bar, and yield a function that moves it to a number of evaluations."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), "evaluations,", TimeRemainingColumn(), "left"
    # A simulator may take minutes a point, so the estimate looks back over the whole run.
    with Progress(*columns, console=Console(stderr=True), speed_estimate_period=math.inf, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None if budget == UNLIMITED else budget, completed=spent)
        yield lambda finished: bar.update(task, completed=finished)
