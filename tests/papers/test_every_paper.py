"""What holds for any paper in the registry."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import moea
from moea import papers
from moea.execution.probes import final_front, front_history, timed_front, timed_truncation
from moea.replication import PRINTED, Evidence, Request, best_fit_counts, cells
from moea.replication._keys import TIMES
from moea.replication._replication import Replication
from moea.replication.pages._paper_page import paper_page
from moea.report import Figure, Table, split_lead
from tests.replication.made_up import evidence_of, own_table


@pytest.fixture(params=papers.PAPERS)
def paper(request):
    return papers.load(request.param)


def test_it_declares_what_it_names(paper):
    studies = paper.studies(Request(1))
    names = {study.name for study in studies if study.setups}
    assert (studies[0].name, studies[0].setups[0].runs) == (PRINTED, paper.published.runs)
    assert names == set(paper.protocols)
    assert {name for claim in paper.claims for name in (*claim.protocols, *claim.also_reads)} <= names
    assert len({claim.name for claim in paper.claims}) == len(paper.claims)
    rounds = {setup.runs for study in studies for setup in study.setups if setup.timed}
    assert all(each <= (12 if paper.name == "spanning-tree" else 8) for each in rounds)


def test_no_cell_of_its_own_table_differs_from_itself(paper):
    judged = cells(evidence_of(paper, own_table(paper))).query("verdict != 'not judged'")
    assert set(judged.verdict) <= {"agrees", "inconclusive"}
    assert judged.factor.tolist() == pytest.approx([1] * len(judged), rel=0.05)


class Miniature:
    """Stands in for the store: runs each job here, and far smaller."""

    def __init__(self):
        self.records = {}

    def __call__(self, job):
        arguments = dict(job.arguments)
        if job.function in (final_front, timed_front, front_history):
            arguments |= {"generations": 3, "evaluations": None}
        elif "pop_size" in arguments:  # the figures read a record for each generation
            arguments["pop_size"] = 8
        if job.function is timed_truncation:
            arguments["n"] //= 25
        if job.key not in self.records:
            self.records[job.key] = {name: np.asarray(value) for name, value in job.function(**arguments).items()}
        return self.records[job.key]


def test_from_miniature_runs_with_an_extra_algorithm_to_claims_tables_and_figures(paper):
    request = Request(
        1, quick=True, extra_algorithms={"guest": moea.algorithms.get("nsga2", sorter="ens", truncation="spea2")}
    )
    trials = [trial for trial in paper.trials(request) if trial.run == 0]
    store = Miniature()
    evidence = Evidence.measured(paper, request, trials, store)
    table = cells(evidence)
    previewed = table[table.n_obj == 3] if paper.name == "nsga3" else table
    previewed = table[table.case.isin({trial.case for trial in trials})] if paper.name == "ctaea" else previewed
    assert set(previewed.query("runs == 0").metric) <= {"ua"}
    assert "guest" in set(table.algorithm)
    assert best_fit_counts(evidence).cells > 0
    untimed = Evidence.measured(paper, request, [trial for trial in trials if not trial.job.timed], store)
    for claim in paper.claims:
        for protocol in claim.protocols:
            judged = claim.judge(evidence, protocol)
            assert claim.timed or claim.judge(untimed, protocol) == judged
    findings = paper.findings(evidence)
    blocks = findings.blocks
    assert split_lead(findings.found)[0] and paper.side_claims
    assert all(split_lead(figure.comparison)[0] for figure in findings.papers_figures)
    names = [block.name for block in blocks if isinstance(block, Figure | Table)]
    assert len(names) == len(set(names))
    assert all(block.draw(block.data).axes for block in blocks if isinstance(block, Figure))

    rng = np.random.default_rng(0)
    other_times = {key: runs * rng.uniform(0.1, 10) for key, runs in evidence.samples.items() if key.metric in TIMES}
    retimed = paper.findings(evidence_of(paper, evidence.samples | other_times, request, trials, store))
    assert retimed.found == findings.found
    assert (retimed.on_time != findings.on_time) == bool(other_times)

    request = replace(request, printed=True)
    trials = [trial for trial in paper.as_printed().trials(request) if trial.run == 0]
    as_printed = Replication.of(Evidence.measured(paper.as_printed(), request, trials, store), {})
    expected = table.query("protocol == 'printed' and not is_time").reset_index(drop=True)
    pd.testing.assert_frame_equal(as_printed.summary.cells.query("not is_time").reset_index(drop=True), expected)
    assert len(as_printed.summary.claims) == len(paper.claims)
    page = paper_page(as_printed, "")
    assert not {"Best-fitting settings", "Diagnoses"} & {section.title for section in page.sections}
    assert (as_printed.findings.found, as_printed.findings.explanation) == (findings.found, "")
    assert "best fit" not in as_printed.findings.headline
    assert own_exhibits(as_printed.findings.blocks) == own_exhibits(blocks) != set()


def own_exhibits(blocks):
    """The paper's own tables and figures, by the numbers with which their captions begin."""
    captions = (block.caption for block in blocks if isinstance(block, Figure | Table))
    return {match[0] for caption in captions if (match := re.match(r"(Figs?\.|Tables?) [\dIVX][\w–]*", caption))}
