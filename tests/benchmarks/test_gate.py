import math
import re

import pytest

from benchmarks.tracking import causes, changes, commits, findings, gate, runner, search
from benchmarks.tracking.cases import Case
from benchmarks.tracking.changes import Change
from benchmarks.tracking.estimates import Estimate


def case(name):
    method = name.partition("(")[0].rpartition(".")[2]
    kind = {"time": "time", "timeraw": "time", "peakmem": "peakmemory"}.get(method.partition("_")[0], "track")
    return Case(name, 0, (), {"name": name.partition("(")[0], "type": kind, "unit": method.partition("_")[2]})


@pytest.fixture
def without_valgrind(monkeypatch):
    monkeypatch.setattr("benchmarks._callgrind.is_installed", lambda: False)


def test_the_gate_names_what_is_worse_and_nothing_else(project, capsys, without_valgrind):
    summary = project / "summary.md"
    summary.write_text("earlier\n")
    assert gate.main(["faster", "worse", "--bench", "Runs|peakmem|ens', 200", "--summary", str(summary)]) == 1
    shown, told = capsys.readouterr()
    assert set(re.findall("regression: (.*): ", shown)) == {
        "headline.Runs.time_run('old')",
        "headline.Memory.peakmem_array",
        "sweeps.ByPopulation.track_comparisons('nsga2/ens', 200)",
    }
    rows = [" ".join(line.split()) for line in summary.read_text().splitlines()]
    assert "| `headline.Runs.time_run('old')` | 2.00 s | 2.20 s | +10.0% | +8.9% to +11.1% | **slower** |" in rows
    assert "| `headline.Runs.time_run('new')` | 1.00 s | 500 ms | -50.0% | -50.5% to -49.5% | faster |" in rows
    assert rows[0] == "earlier"
    assert "ByPopulation.time_run" not in shown
    assert "apt-get install valgrind" in told


def test_comments_and_docstrings_are_not_measured(project, capsys, monkeypatch):
    monkeypatch.setattr(runner, "process_pool", None)
    assert gate.main(["faster", "tidied"]) == 0
    assert "0 regressions in 0 cases" in capsys.readouterr().out


def test_a_case_that_kills_its_process_fails_and_the_next_is_still_timed(project, capsys):
    assert gate.main(["worse", "broken", "--bench", "Runs"]) == 1
    shown = capsys.readouterr().out
    assert "regression: headline.Runs.time_run('old'): failed\n1 regressions in 1 cases" in shown


@pytest.mark.parametrize(
    ("name", "is_gated"),
    [
        ("headline.Ranks.time_rank('3 objectives, 20,000 points')", True),
        ("headline.Ranks.track_instructions('3 objectives, 20,000 points')", False),
        ("startup.Study.timeraw_compare", True),
        ("sweeps.ByPopulation.time_run('rvea', 200)", True),
        ("sweeps.ByPopulation.time_run('rvea', 400)", False),
        ("startup.Compilation.timeraw_first_call_ever", False),
    ],
)
def test_what_the_gate_measures(name, is_gated):
    assert (case(name) in gate.selected(gate.SELECTION, [case(name), case("a.B.time_c")])) == is_gated
    assert gate.selected(name, [case(name), case("a.B.time_c")]) == [case(name)]


def test_a_loop_is_compiled_for_an_algorithms_own_change_only():
    loops = [case(f"sweeps.ByPopulation.time_run('{name}', 200)") for name in "abcdef"]
    shared = {each: {"sbx"} for each in [*loops, case("headline.Runs.time_run")]}
    assert gate.loops_to_skip(shared) == loops
    assert gate.loops_to_skip(shared | {loops[0]: {"sbx", "a"}}) == loops[1:]
    assert gate.loops_to_skip(shared | {each: {"sbx", "family"} for each in loops[1:]}) == loops


def test_each_kind_of_value_has_its_limit():
    cases = [case(f"a.B.{method}") for method in ("track_comparisons", "track_instructions", "track_igd", "peakmem_x")]
    for value, count in ((50, 0), (100, 0), (101.5, 1), (102.5, 2), (110, 3), (120, 4)):
        assert [each for each in cases if Change.between(each, 100, value).regression] == cases[:count]


def test_cases_that_fail_vanish_or_are_new():
    faults = {(1, None): "failed", (1, math.nan): "no longer runs", (math.nan, 5): "", (None, 5): ""}
    assert {values: Change.between(case("a.B.track_c"), *values).regression for values in faults} == faults


@pytest.mark.parametrize(
    ("ratio", "verdict"),
    [
        ((1.1, 1.06, 1.14), "**slower**"),
        ((1.1, 0.98, 1.23), "too noisy to tell"),
        ((1.03, 1.01, 1.05), "slower, within the limit"),
        ((1.03, 0.99, 1.07), "No change is larger than its interval."),
        ((0.8, 0.6, 1.01), "No change is larger than its interval."),
    ],
)
def test_a_change_inside_its_interval_is_not_called_one(ratio, verdict):
    change = Change(case("a.B.time_c"), 1, ratio[0], Estimate(*ratio))
    assert verdict in findings.as_markdown([change], [])
    assert bool(change.regression) == (verdict == "**slower**")


def test_ten_percent_are_found_among_many_cases_whose_processes_have_biases(rng, monkeypatch):
    def repetition(groups, budget, timings):
        for group in groups:
            drift = rng.uniform(1, 2, 8)
            for commit, each in group:
                cost = 1.1 if commit == "head" and "slow" in each.name else 1
                times = cost * rng.lognormal(0, 0.015) * drift * rng.lognormal(0, 0.03, 8)
                timings.setdefault((commit, each), []).append(times.tolist())

    monkeypatch.setattr("benchmarks.tracking.interleaving.add_repetition", repetition)
    cases = [case(f"a.B.time_{kind}({k})") for kind, count in (("same", 1000), ("slow", 100)) for k in range(count)]
    found = [change.case.name for change in changes.compare_times("base", "head", cases) if change.regression]
    assert len(found) >= 95
    assert all("slow" in name for name in found)


def test_a_cause_is_what_gained_most_as_a_share_of_the_case():
    cause = causes.cause_of(case("a.B.time_c"), "instructions", {"a": 600, "b": 400}, {"a": 601, "b": 500, "c": 30})
    assert (cause.gains, cause.total) == (pytest.approx({"b": 0.1, "c": 0.03}), pytest.approx(0.131))
    assert "- +10.0% `b`\n- +3.0% `c`" in findings.as_markdown([], [cause])


def test_the_search_finds_the_commit_and_says_when_there_is_none(project, capsys):
    name = "sweeps.ByPopulation.track_comparisons('nsga2/ens', 200)"
    assert search.main(["first..broken", name]) == 0
    assert f"got worse at {commits.commit_named('worse')}: worse" in capsys.readouterr().out
    assert search.main(["first..tidied", name]) == 1
    assert "is not worse" in capsys.readouterr().out
    for arguments, error in ((["first..broken", "Runs"], "matches 2"), (["first", name], "GOOD..BAD")):
        with pytest.raises(SystemExit, match=error):
            search.main(arguments)


@pytest.mark.parametrize("culprit", range(1, 9))
def test_the_search_blames_any_commit_and_passes_over_one_that_fails(culprit):
    values = {k: 100 + 0.1 * k + 5 * (k >= culprit) for k in range(9)} | ({} if culprit in (4, 5) else {4: None})

    def compare(base, head):
        return Change.between(case("a.B.track_instructions"), values[base], values[head])

    assert search.first_worse(list(values), compare(0, 8), compare) == (culprit - 1, culprit)
