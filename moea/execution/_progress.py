"""The progress of a command's runs, on standard error."""

import math
import sys
import time
from collections.abc import Sequence
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

from moea.execution._job import Job

_SECONDS_BETWEEN_LINES = 30.0


class RunProgress:
    """A progress bar on a terminal, and an occasional line elsewhere. Each job is weighted by its evaluations."""

    def __init__(self, jobs: Sequence[Job]) -> None:
        self.title = ""
        self._n_jobs = self._n_done = self._evaluations = 0
        self._last_line = time.monotonic()
        console = Console(stderr=True, force_jupyter=False, soft_wrap=True)  # a notebook's bar would need ipywidgets
        self._time_left = TimeRemainingColumn()
        self._bar = Progress(
            BarColumn(20),
            TextColumn("{task.description}", markup=False),
            self._time_left,
            console=console,
            refresh_per_second=2,
            speed_estimate_period=math.inf,  # one run may take longer than any fixed period
            transient=True,
            disable=not console.is_interactive,
        )
        self._task = self._bar.add_task("")
        self.add(jobs)

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.stop()

    def add(self, jobs: Sequence[Job]) -> None:
        """Add jobs to the work that is to be done."""
        self._n_jobs += len(jobs)
        self._evaluations += sum(job.evaluations for job in jobs)
        self._bar.update(self._task, total=self._evaluations)

    def advance(self, jobs: Sequence[Job]) -> None:
        """Count these jobs as done."""
        self._n_done += len(jobs)
        text = f"{self.title}; {self._n_done:,} of {self._n_jobs:,} runs; time left in all:"
        self._bar.update(self._task, description=text, advance=sum(job.evaluations for job in jobs))
        if self._bar.disable and time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            print(text, self._time_left.render(self._bar.tasks[0]), file=sys.stderr)
