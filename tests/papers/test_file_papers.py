"""The three papers that are files and no more."""

import numpy as np
import pytest

import moea
from moea import papers
from moea.papers.sde.curve import of_dtlz5
from tests.replication.made_up import evidence_of, own_table, setups_of, verdict


@pytest.mark.parametrize("name", ["moead-de", "rvea", "sde"])
def test_the_papers_own_table_bears_out_each_claim_and_its_reverse_does_not(name):
    paper = papers.load(name)
    table = own_table(paper)
    for claim in (each.name for each in paper.claims if not each.also_reads):
        assert verdict(paper, claim, table) == "reproduced", claim
        leader = {"nsga3-leads-on-scaled": "NSGA-III", "except-on-dtlz2": "SPEA2"}.get(claim, paper.proposed)
        worse = {
            key: runs * (0.1 if paper.higher_is_better(key.metric) else 1000)
            for key, runs in table.items()
            if key.algorithm == leader
        }
        assert verdict(paper, claim, table | worse) == "not reproduced", claim


def test_a_finding_opens_with_its_answer():
    paper = papers.load("sde")
    found = paper.findings(evidence_of(paper, own_table(paper))).found
    assert found == "Holds. SPEA2+SDE beats SPEA2 on 7 of the 7 problems claimed."


def sizes(setting, part):
    return (
        part.runs,
        setting.problem.n_obj,
        setting.problem.n_var,
        setting.pop_size,
        setting.generations or setting.evaluations,
    )


def test_moead_de_as_printed():
    for (case, _), (setting, algorithm, part) in setups_of(papers.load("moead-de")).items():
        n_var = 10 if case in ("F6", "F7", "F8") else 30
        assert sizes(setting, part) == ((20, 3, n_var, 595, 500) if case == "F6" else (20, 2, n_var, 300, 500))
        assert (algorithm.variation, algorithm.crossover_rate, algorithm.scale_factor) == ("de-reset", 1, 0.5)
        assert len(part.scorers[0].reference.front) == (990 if case == "F6" else 500)


def test_moead_des_other_reference_lies_on_each_front():
    for (case, _), (setting, _, part) in setups_of(papers.load("moead-de"), "even-in-f1").items():
        reference = part.scorers[0].reference.front
        assert moea.indicators.gamma(reference, setting.problem.pareto_front(3000)) < (0.02 if case == "F6" else 0.001)


def test_rvea_as_printed():
    for (case, label), (setting, algorithm, part) in setups_of(papers.load("rvea")).items():
        n_var, point = (14, (3, 5, 7)) if "WFG" in case else (7, (1.5,)) if "DTLZ1" in case else (12, (2,))
        assert sizes(setting, part) == (20, 3, n_var, 105, 500 if case in ("DTLZ2", "DTLZ4") else 1000)
        assert (algorithm.crossover_index, algorithm.divisions) == (20 if label == "MOEA/D-PBI" else 30, 13)
        assert part.scorers[0].given_point == point


def test_rveas_best_fit_lies_one_beyond_each_front():
    for (case, label), (setting, _, part) in setups_of(papers.load("rvea"), "beyond-the-nadir").items():
        if label == "RVEA":
            nadir = np.array([1, 2, 6]) if case == "WFG3" else setting.problem.pareto_front(5000).max(axis=0)
            assert np.resize(part.scorers[0].given_point, 3) == pytest.approx(nadir + 1, rel=0.02)


def test_sde_as_printed():
    for (case, _), (setting, algorithm, part) in setups_of(papers.load("sde")).items():
        n_var = {"DTLZ1": 8, "DTLZ7": 23}.get(case, 30 if "TSP" in case else 13)
        assert (sizes(setting, part), algorithm.crossover_rate) == ((30, 4, n_var, 200, 100_000), 1)
    curve = of_dtlz5(moea.problems.get("dtlz6", n_obj=4))
    assert np.linalg.norm(curve, axis=1) == pytest.approx(1)
    np.testing.assert_allclose(curve[:, :3], curve[:, :1] * [1, 1, 2**0.5], atol=1e-12)
