import random

import pytest

from benchmarks._processes import Sample
from benchmarks.tracking import commits, estimates, interleaving
from benchmarks.tracking.cases import cases_of, discover, matching


def test_a_command_is_timed_with_its_commits_package(project):
    entry, timings = (commits.commit_named("first"), *matching("timeraw", cases_of(discover()))), {}
    interleaving.add_repetition([[entry]], interleaving.TimeBudget(1e-6), timings)
    assert len(timings[entry]) == 1


class Machine:
    """Stands for the benchmark processes: a sample takes what its commit costs, on a machine that slows steadily."""

    def __init__(self):
        self.asked = []

    def __getitem__(self, commit):
        self.asked.append(commit)
        return self

    def request(self, method, case, calls):
        self.seconds = {"a": 0.01, "b": 0.011}[self.asked[-1]] * 1.03 ** len(self.asked)

    def has_answered(self, within):
        return True

    def answer(self):
        return Sample(0, 0, 0, self.seconds)


def test_the_order_alternates_which_cancels_a_drift():
    machine, case = Machine(), type("Case", (), {"id": "case"})
    rounds = interleaving._rounds(machine, [("a", case), ("b", case)], interleaving.TimeBudget(0.1), {})
    assert "".join(machine.asked[:8]) == "abbaabba"
    assert estimates.ratio([rounds["b", case]], [rounds["a", case]]).value == pytest.approx(1.1)


class MachineWithCaches(Machine):
    """All commits cost the same, and a tenth less straight after themselves."""

    def request(self, method, case, calls):
        self.seconds = 0.009 if self.asked[-2:] == self.asked[-1:] * 2 else 0.01


def test_a_place_in_the_order_is_no_advantage(monkeypatch):
    monkeypatch.setattr(interleaving, "random", random.Random(1))
    entries = [(commit, type("Case", (), {"id": "case"})) for commit in "abcdefghi"]
    rounds = interleaving._rounds(MachineWithCaches(), list(entries), interleaving.TimeBudget(0.3), {})
    ratios = [estimates.ratio([rounds[entry]], [rounds[entries[-1]]]).value for entry in entries]
    assert ratios == pytest.approx([1] * 9)


def test_long_samples_overlap_and_their_pauses_are_left_out(project):
    (case,) = matching("Long", cases_of(discover()))
    entries = [(commits.commit_named(tag), case) for tag in ("first", "worse")]
    timings = {}
    interleaving.add_repetition([entries], interleaving.TimeBudget(1e-6), timings)
    spans = [list(map(float, (project / f"{count}.span").read_text().split())) for count in (100, 105)]
    assert max(began for began, _ in spans) < min(ended for _, ended in spans)
    assert sum(timings[entry][0][0] for entry in entries) < max(map(max, spans)) - min(map(min, spans)) + 0.05
    assert all(timings[entry][0][0] > 0.299 for entry in entries)


@pytest.mark.parametrize(("waited", "ran", "seconds"), [(0, 0, 7), (1, 5, 6), (4, 6, 6)])
def test_a_pause_is_taken_off_once_and_only_inside_the_sample(waited, ran, seconds):
    assert Sample(10, 20, waited, ran).seconds([5, 8, 9, 11, 15, 17]) == seconds


def test_an_interval_holds_the_true_ratio_though_each_process_has_a_bias(rng):
    def holds():
        drift = rng.uniform(1, 2, (5, 9))
        base, head = (drift * rng.lognormal(0, 0.02, (5, 1)) * rng.lognormal(0, 0.02, (5, 9)) for _ in range(2))
        _, low, high = estimates.ratio((1.2 * head).tolist(), base.tolist())
        return low < 1.2 < high

    assert 975 <= sum(holds() for _ in range(1000)) < 1000


def test_a_commit_borrows_the_kernels_that_it_lacks_and_whose_classes_it_has(project, monkeypatch):
    lender, borrower = commits.commit_named("first"), commits.commit_named("faster")
    source, target = (commits.exported(commit) / "moea" / "__pycache__" for commit in (lender, borrower))
    for folder, kernels in ((source, {"plain": "lent", "loop": "moea.core", "own": "lent"}), (target, {"own": "own"})):
        folder.mkdir(exist_ok=True)
        for name, content in kernels.items():
            for ending in ("nbi", "1.nbc"):
                (folder / f"{name}.{ending}").write_text(content)
    with monkeypatch.context() as patch:
        patch.setattr(commits, "files_that_differ", lambda first, second: ["moea/core/_run.py"])
        commits.copy_kernels(lender, borrower)
    held = {file.name: file.read_text() for file in target.glob("*.nb?")}
    assert held == {"plain.nbi": "lent", "plain.1.nbc": "lent", "own.nbi": "own", "own.1.nbc": "own"}
    commits.copy_kernels(lender, borrower)
    assert (target / "loop.1.nbc").exists()


def test_commits_come_oldest_first_and_each_once(project):
    found = commits.commits_named(["worse", "first..worse", "first"])
    assert [commit.subject for commit in found] == ["first", "faster", "tidied", "worse"]
    for names in (["nothing"], ["worse..first"]):
        with pytest.raises(SystemExit, match=names[0]):
            commits.commits_named(names)
