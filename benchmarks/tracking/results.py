"""Reads the history: the results that `make bench-history` has had asv store."""

import math
from pathlib import Path
from typing import Any

from .cases import Case, cases_of, configuration
from .commits import Commit, ancestors_among

MACHINE_PREFIX = "history-"  # of the machine names whose results belong to the history


class History:
    """The stored results of HEAD's ancestors. A commit can have results from several machines."""

    def __init__(self) -> None:
        from asv.results import iter_results

        self._results: dict[str, dict[tuple[str, str], Any]] = {}  # by commit, and then by machine and environment
        for folder in sorted(Path(configuration().results_dir).glob(f"{MACHINE_PREFIX}*")):
            for results in iter_results(str(folder)):
                self._results.setdefault(results.commit_hash, {})[folder.name, results.env_name] = results
        self.commits = ancestors_among(set(self._results), "HEAD")

    def has(self, commit: Commit, machine: str) -> bool:
        return any(name == machine for name, _ in self._results.get(commit.hash, {}))

    def processors(self) -> list[str]:
        """Return the processors that measured the commits, each once."""
        found = (results.params["cpu"] for commit in self.commits for results in self._results[commit.hash].values())
        return list(dict.fromkeys(found))

    def ratios(self, earlier: Commit, later: Commit) -> dict[Case, float]:
        """Return each later value over the earlier one, where one machine measured both with the same benchmark."""
        ratios = {}
        for place in sorted(self._results[earlier.hash].keys() & self._results[later.hash].keys()):
            old, new = (self._results[commit.hash][place] for commit in (earlier, later))
            before = _values(old)
            for case, after in _values(new).items():
                name = case.benchmark["name"]
                if case in before and old.benchmark_version[name] == new.benchmark_version[name]:
                    ratios[case] = after / before[case]
        return ratios

    def values(self, commit: Commit) -> dict[Case, float]:
        """Return a commit's values from the machine that measured it last."""
        return _values(self._latest(commit))

    def samples(self, commit: Commit) -> dict[Case, list[float]]:
        """Return, for the cases that were timed in several rounds, the time of each round."""
        results = self._latest(commit)
        return {case: samples for case, samples in _by_case(results, results.get_result_samples).items() if samples}

    def processor_of(self, commit: Commit) -> str:
        return str(self._latest(commit).params["cpu"])

    def _latest(self, commit: Commit) -> Any:
        return max(self._results[commit.hash].values(), key=lambda results: max(results.started_at.values(), default=0))


def _values(results: Any) -> dict[Case, float]:
    """Return the values of the cases that neither failed nor were skipped."""
    found = _by_case(results, results.get_result_value)
    return {case: value for case, value in found.items() if value and not math.isnan(value)}


def _by_case(results: Any, read: Any) -> dict[Case, Any]:
    benchmarks = {
        name: {"name": name, "params": results.get_result_params(name)} for name in results.get_all_result_keys()
    }
    lists = {name: read(name, benchmark["params"]) for name, benchmark in benchmarks.items()}
    return {case: lists[case.benchmark["name"]][case.index] for case in cases_of(benchmarks)}
