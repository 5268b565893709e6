"""A column of another tool's results."""

from dataclasses import dataclass

from moea.core import Floats
from moea.execution import Job, Record
from moea.replication import Protocol, Trial


@dataclass(frozen=True, kw_only=True)
class Imported(Protocol):
    """Its algorithm is a study's `Files`, and its jobs only hand over the fronts."""

    def trials(self, seed: int) -> list[Trial]:
        return [
            self._trial_of(F, case, label, run)
            for label, files in self.algorithms.items()
            for case in self.settings
            for run, F in enumerate(files.fronts[case][: self.runs])
        ]

    def _trial_of(self, F: Floats, case: str, label: str, run: int) -> Trial:
        return Trial(
            protocol=self.name,
            case=case,
            algorithm=label,
            run=run,
            job=Job(f"{label} on {case}, run {run + 1}", _given_front, {"F": F}),
            measure=lambda record: self.measure(record, self.settings[case]),
        )


def _given_front(F: Floats) -> Record:
    return {"F": F}
