import itertools

import numpy as np
import pandas as pd
import pytest

import moea
from moea.league import _ideas, read_advice, run_league
from moea.league import _protocol as protocol
from moea.league._advice import advice, call_of, sentences
from moea.league._problems import FAMILIES, HALVES, Family, entry
from moea.league._standings import choice, ideas, standings
from moea.report import as_written
from tests.pages import broken_links

ALGORITHMS = list(protocol.entries(2, normalize=False))


def made_up(level, families=("a",)):
    """Scores that scatter by a hundredth around `level(algorithm, half, family)`. Only the tree is slow."""
    rng, rows = np.random.default_rng(1), []
    for family, half, algorithm, problem, run in itertools.product(families, HALVES, ALGORITHMS, "abc", range(7)):
        value = level(algorithm, half, family) * (1 + 0.01 * rng.random())
        rows.append((family, 2, half, half + problem, algorithm, run, value, 3.0 if algorithm == "st-nsga2" else 1.0))
    return pd.DataFrame(rows, columns=["family", "n_obj", "half", "problem", "algorithm", "run", "value", "seconds"])


@pytest.mark.parametrize(
    ("choosing", "confirming", "verdict"),
    [(0.5, 0.5, "helps"), (2, 2, "hurts"), (0.5, 2, "unsettled"), (0.5, 1, "unsettled"), (1, 2, "unsettled")],
)
def test_an_idea_helps_or_hurts_only_if_both_halves_say_so(choosing, confirming, verdict):
    tree = {"choosing": choosing, "confirming": confirming}
    table = ideas(made_up(lambda name, half, _: tree[half] if name == "st-nsga2" else 1)).set_index(
        ["idea", "crossover"]
    )
    assert table.verdict["spanning tree", "Deb's"] == verdict
    assert table.median_ratio["spanning tree", "Deb's"] == pytest.approx((choosing + confirming) / 2, rel=0.01)
    assert table.verdict["spanning tree", "textbook"] == table.verdict["Lévy steps", "Deb's"] == "unsettled"


@pytest.mark.parametrize(
    ("textbook", "said"),
    [
        ([0.5, 0.5, 0.5], "the idea helps with either crossover."),
        ([2, 2, 2], "the verdict turns on the crossover. The idea helps with Deb's, and hurts with the textbook's."),
        ([0.5, 0.5, 2], "the idea helps with either crossover. But with the textbook's it hurts in c."),
    ],
)
def test_a_verdict_that_turns_on_the_crossover_says_so(textbook, said):
    levels = {"st-nsga2": [0.5] * 3, "st-nsga2, textbook SBX": textbook}
    scores = made_up(lambda name, _, family: levels.get(name, [1] * 3)["abc".index(family)], "abc")
    verdicts = _ideas.by_family(scores).query("idea == 'spanning tree'")
    assert _ideas.sentence("spanning tree", verdicts) == f"Spanning tree: {said}"
    bold = {column for row, column in _ideas._table_by_family(verdicts).bold if row == 0}
    assert bold - {2} == {3 + place for place, level in enumerate(textbook) if level > 1}


def test_the_choice_never_looks_at_the_confirming_half():
    levels = {("st-nsga2", "choosing"): 0.5, ("st-nsga2", "confirming"): 2, ("rvea", "confirming"): 0.1}
    scores = made_up(lambda name, half, _: levels.get((name, half), 0.9 if name == "rvea" else 1))
    assert choice(scores) == {
        "chosen": "st-nsga2",
        "place_when_confirming": len(protocol.ENTRANTS),
        "entrants": len(protocol.ENTRANTS),
        "best_when_confirming": "rvea",
        "beats_baseline": 0,
        "loses_to_baseline": 3,
        "problems": 3,
        "time_over_baseline": pytest.approx(3),
    }
    assert standings(scores).iloc[0][["algorithm", "mean_rank"]].tolist() == ["rvea", 1.5]
    assert advice(scores).chosen.tolist() == ["st-nsga2"] * 2


def test_for_an_unknown_front_it_is_the_one_that_is_never_far_behind_though_it_wins_nowhere():
    levels = {"rvea": (0.1, 0.1, 0.9), "nnia": (0.9, 0.9, 0.1), "spea2": (0.2, 0.2, 0.3), "sms-emoa": (0.15,) * 3}
    scores = made_up(lambda name, _, family: levels.get(name, [1] * 3)["abc".index(family)], "abc")
    advised = advice(scores.query("algorithm != 'sms-emoa' or family != 'c'")).set_index("family")
    assert advised.chosen.to_dict() == {"unknown": "spea2", "a": "rvea", "b": "rvea", "c": "nnia"}
    assert advised.loc["unknown", ["behind", "baseline_behind"]].tolist() == pytest.approx([3, 10], rel=0.01)


def test_a_run_without_a_feasible_point_is_the_worst_and_scores_finer_than_the_fronts_tie():
    scores = made_up(lambda name, *_: {"rvea": 1e-9, "nnia": 1e-5, "spea2": 1e-4}.get(name, 1))
    scores.loc[(scores.algorithm == "rvea") & (scores.run > 2), "value"] = np.nan
    ranks = standings(scores).set_index("algorithm").mean_rank
    assert ranks[["nnia", "spea2", "rvea"]].tolist() == [1.5, 1.5, len(protocol.ENTRANTS)]


def test_everyone_plays_and_no_problem_is_in_both_halves():
    assert {each["name"] for each in protocol.ENTRANTS.values()} == set(moea.algorithms.names())
    names = {half: set() for half in HALVES}
    for family, (n_obj, pop_size) in itertools.product(FAMILIES, protocol.POPULATIONS.items()):
        divisions = moea.diversity.divisions_within(n_obj, pop_size)
        assert len(moea.diversity.reference_directions(n_obj, divisions)) == pop_size
        for label, half in family.halves(n_obj).items():
            problem = moea.problems.get(**entry(label, n_obj))
            assert problem.n_obj == n_obj
            assert problem.name in moea.problems.FAMILIES[family.name] or "negated" in label
            names[half].add(problem.name)
    assert not names["choosing"] & names["confirming"]


def test_the_two_sides_of_an_idea_have_the_same_form_of_sbx():
    players = {label: moea.algorithms.get(**each) for label, each in protocol.entries(2, normalize=True).items()}
    assert all(algorithm.normalize for algorithm in players.values())
    for idea, crossover in itertools.product(protocol.IDEAS, protocol.CROSSOVERS):
        for side in (idea.using, idea.without):
            assert ("unbounded" in repr(players[protocol.with_crossover(side, crossover)])) == (crossover == "textbook")


@pytest.mark.parametrize("label", protocol.ENTRANTS)
def test_the_call_on_the_page_gives_the_entrant(label):
    assert eval(call_of(label), {"get": moea.algorithms.get}) == moea.algorithms.get(**protocol.ENTRANTS[label])


def test_a_miniature_league_writes_its_report_and_spares_a_full_one(tmp_path, monkeypatch):
    monkeypatch.setattr(protocol, "POPULATIONS", {2: 10})
    monkeypatch.setattr(protocol, "QUICK_EVALUATIONS", 40)
    monkeypatch.setattr("moea.league._run.FAMILIES", [Family("bent sets", "", {2: "zdt1"}, {2: "zdt3 shifted"})])
    advised = run_league(tmp_path, tmp_path / "runs", quick=True, jobs=1)
    warning, unknown, known = read_advice(tmp_path)
    assert warning.startswith("Quick preview")
    assert f"use {as_written(advised.chosen[0])}" in unknown
    assert known.startswith("For bent sets we give no advice")  # two runs can show nothing
    assert unknown in (page := (tmp_path / "README.md").read_text())
    assert 'get("spea2", density="shifted")' in page
    assert not broken_links(tmp_path)
    with pytest.raises(moea.InputError, match="does not hold a league's"):
        read_advice(tmp_path / "runs")
    assert len(pd.read_csv(tmp_path / "scores.csv")) == 2 * 2 * len(ALGORITHMS)
    assert pd.read_csv(tmp_path / "quality-time.csv").notna().all(axis=None)
    (tmp_path / "manifest.json").write_text('{"quick": false}')
    with pytest.raises(moea.InputError, match="holds a full league"):
        run_league(tmp_path, tmp_path / "runs", quick=True)


def test_a_choice_that_the_other_half_does_not_confirm_is_no_advice():
    columns = ["family", "chosen", "beats_baseline", "loses_to_baseline", "behind", "baseline_behind"]
    rows = [("unknown", "spea2", 9, 1, 2, 5), ("bent sets", "knea", 1, 0, 1, 2), ("real designs", "ibea", 2, 2, 2, 2)]
    _, known = sentences(pd.DataFrame(rows, columns=columns))
    assert known.startswith("If you do know, the first choice is knea for bent sets. For real designs we give no ")
    assert "ibea" not in known
