"""The measurements made on this machine: asv's results, which `asv publish` also reads, and the raw times."""

import hashlib
import json
import math
import platform
import threading
from pathlib import Path
from typing import Any

from asv.machine import Machine
from asv.results import Results
from asv.runner import BenchmarkResult

from moea.writing import write_file

from .cases import Case, configuration, of_kind
from .commits import Commit
from .estimates import Times, typical
from .interleaving import Timings
from .runner import Value, is_number


class Archive:
    """Reads and writes the stored measurements of some commits."""

    def __init__(self, commits: list[Commit], benchmarks: Any) -> None:
        self._folder, self._benchmarks = configuration().results_dir, benchmarks
        self._lock = threading.Lock()
        self.machine = Machine()
        vars(self.machine).update(Machine.get_defaults())
        self.machine.save(self._folder)
        benchmarks.save()
        python = ".".join(platform.python_version_tuple()[:2])
        about = vars(self.machine) | {"python": python}
        self._results = {
            commit: Results(about, {}, commit.hash, 1000 * commit.timestamp, python, f"existing-py{python}", {})
            for commit in commits
        }
        for results in self._results.values():
            results.load_data(self._folder)

    def record(self, commit: Commit, case: Case, value: Value) -> None:
        count = math.prod(map(len, case.benchmark["params"]))
        outcome = BenchmarkResult([value] * count, [None] * count, [None] * count, int(value is None), "", None)
        with self._lock:
            results = self._results[commit]
            if case.benchmark["name"] not in results.get_result_keys(self._benchmarks):
                results.add_result(case.benchmark, outcome._replace(result=[math.nan] * count))
            results.add_result(case.benchmark, outcome, selected_idx=[case.index])
            results.save(self._folder)

    def value(self, commit: Commit, case: Case) -> Value:
        results, name = self._results[commit], case.benchmark["name"]
        if name not in results.get_result_keys(self._benchmarks):  # also if it is of another version
            return math.nan
        return results.get_result_value(name, case.benchmark["params"])[case.index]

    def instructions(self, commits: list[Commit], cases: list[Case]) -> dict[tuple[Commit, str], float]:
        """Return the instruction counts by commit and by the name of the timed case."""
        counts = of_kind("instructions", cases)
        return {
            (commit, case.timed_name): self.value(commit, case) or math.nan for commit in commits for case in counts
        }

    def lacking(self, commit: Commit, cases: list[Case]) -> list[Case]:
        return [case for case in cases if not is_number(self.value(commit, case))]

    def record_times(self, commits: list[Commit], timings: Timings) -> None:
        """Store times under the whole list of commits, since only times that were interleaved can be compared."""
        stored = self._stored_times(commits)
        for case in dict.fromkeys(case for _, case in timings):
            stored[_versioned(case)] = [timings[commit, case] for commit in commits]
        write_file(self._file_of(commits), json.dumps(stored))
        for (commit, case), times in timings.items():
            self.record(commit, case, None if times is None else typical(times).value)

    def times(self, commits: list[Commit], cases: list[Case]) -> Timings:
        """Return the stored times of the cases that were interleaved on exactly these commits."""
        stored = self._stored_times(commits)
        return {
            (commit, case): times
            for case in cases
            for commit, times in zip(commits, stored.get(_versioned(case), []), strict=False)
        }

    def _stored_times(self, commits: list[Commit]) -> dict[str, list[Times | None]]:
        file = self._file_of(commits)
        return json.loads(file.read_text()) if file.exists() else {}

    def _file_of(self, commits: list[Commit]) -> Path:
        digest = hashlib.sha256(" ".join(commit.hash for commit in commits).encode()).hexdigest()[:16]
        return Path(self._folder, self.machine.machine, f"{digest}.turns")


def _versioned(case: Case) -> str:
    return f"{case.name} {case.benchmark['version']}"
