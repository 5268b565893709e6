"""Shows how far the runs are, and how long all of them will still take."""

import sys
import time
from collections.abc import Sequence
from typing import Self

from rich import progress
from rich.console import Console

from moea.execution._job import Batch, Job

_TRUST = 60.0  # seconds of measured pace that the batches' own rough costs count for
_BETWEEN_LINES = 30.0  # seconds, where there is no terminal for a bar
_USUAL_COST = 1e-6  # seconds for an evaluation


class TimeLeft:
    """The work that is left is weighed by its rough cost, and scaled by the pace of the work that is done."""

    def __init__(self, batches: Sequence[Batch], missing: Sequence[Sequence[Job]], n_workers: int) -> None:
        self._n_workers = max(n_workers, 1)
        self._costs: dict[Job, float] = {}
        self._total = 0.0
        for batch, jobs in zip(batches, missing, strict=True):
            self.add(batch, jobs)
        self._trust = _TRUST if all(batch.per_evaluation for batch in batches) else 0.0
        self._done = 0.0
        self._runs = 0
        self._title = ""
        self._start = self._last_line = time.monotonic()
        console = Console(stderr=True, force_jupyter=False, soft_wrap=True)  # a notebook's bar would need ipywidgets
        self._bar = progress.Progress(
            progress.BarColumn(20),
            progress.TextColumn("{task.description}", markup=False),
            console=console,
            refresh_per_second=2,
            transient=True,
            disable=not console.is_interactive,
        )
        self._task = self._bar.add_task("", total=self._total or None)

    def __enter__(self) -> Self:
        if not self._bar.disable:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def add(self, batch: Batch, jobs: Sequence[Job]) -> None:
        costs = {job: job.evaluations * (batch.per_evaluation or _USUAL_COST) / self._n_workers for job in jobs}
        self._costs |= costs
        self._total += sum(costs.values()) + batch.afterwards

    def begin(self, batch: Batch) -> None:
        self._title = batch.title

    def advance(self, jobs: Sequence[Job]) -> None:
        self._done += sum(self._costs[job] for job in jobs)
        self._runs += len(jobs)
        self._show()

    def end(self, batch: Batch) -> None:
        self._done += batch.afterwards

    def seconds(self) -> float | None:
        """None while nothing is known of the pace."""
        if self._done + self._trust == 0:
            return None
        pace = (time.monotonic() - self._start + self._trust) / (self._done + self._trust)
        return max(self._total - self._done, 0) * pace

    def _show(self) -> None:
        text = f"{self._title}; {self._runs:,} of {len(self._costs):,} runs"
        if (seconds := self.seconds()) is not None:
            text += f", about {_in_words(seconds)} left in all"
        self._bar.update(self._task, description=text, completed=self._done, total=self._total or None)
        if self._bar.disable and time.monotonic() - self._last_line > _BETWEEN_LINES:
            self._last_line = time.monotonic()
            print(text, file=sys.stderr)


def _in_words(seconds: float) -> str:
    if seconds < 87.5:
        return f"{max(5 * round(seconds / 5), 5)} s"
    if seconds < 600:
        return f"{round(seconds / 30) / 2:g} min"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
