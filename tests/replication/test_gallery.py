"""The gallery, the line beneath each figure, and findings that keep main and side claims apart."""

import re
from dataclasses import replace

import pandas as pd
import pytest

from moea import papers
from moea.execution import Runner
from moea.replication import PRINTED, BestFit, Claim, Findings, Request, paper_shows, replicate, tally
from moea.replication.pages import FindingsWriter
from moea.report import Figure, Table, panels
from tests.pages import broken_links
from tests.replication.echoing import PAPER, unless_seed_is
from tests.replication.made_up import evidence_of, samples
from tests.replication.toy import toy_paper

pytestmark = pytest.mark.usefixtures("batches")


def blank(data):
    return panels(1)[0]


def figure(name, caption, comparison=""):
    return Figure(name, caption, pd.DataFrame({"x": [1]}), blank, comparison)


def always(**holds):
    return lambda evidence, protocol: tally(holds)


BLOCKS = [
    Table("printed-igd", "Table 1: its own.", ["a"], [["b"]]),
    figure("ours", "A figure of our own."),
    figure("ten", "Fig. 10: the last.", "Does not match. It is <b>odd</b>."),
    figure("two", "Fig. 2: the first.", "Matches. It is so."),
]
ILLUSTRATED = replace(PAPER, findings=lambda evidence: Findings("Holds. It does.", "", BLOCKS))
SECOND = replace(ILLUSTRATED, name="second", title="Second")


def in_order(text, *parts):
    places = [text.index(part) for part in parts]
    return places == sorted(places)


@pytest.mark.parametrize("page", ["index.html", "README.md"])
def test_the_papers_own_figures_open_the_report_and_come_before_the_counts(page, tmp_path):
    replicate([SECOND, ILLUSTRATED], Request(1), tmp_path, featured=["toy"])
    first, own = (tmp_path / page).read_text(), (tmp_path / "toy" / page).read_text()
    assert in_order(first, "Holds.", "toy/two.png", "Matches.", "toy/ten.png", "Does not match.", "Second", "expected")
    assert "ours.png" not in first and "second/two.png" not in first and "<b>" not in first + own
    assert in_order(
        own, "Holds.", "two.png", "Matches.", "ten.png", "Table 1", "Steady.", "numbers, 1 agrees", "ours.png"
    )
    assert not broken_links(tmp_path)


def test_the_gallery_keeps_the_pictures_of_a_paper_that_is_not_made_again(tmp_path):
    replicate([ILLUSTRATED, SECOND], Request(1), tmp_path, featured=["toy", "second"])
    before = (tmp_path / "index.html").read_text()
    for listing in list(tmp_path.rglob(".moea-*")):  # as in the committed report
        listing.unlink()
    replicate([SECOND], Request(1), tmp_path, featured=["toy", "second"])
    assert (tmp_path / "index.html").read_text() == before
    assert not broken_links(tmp_path)


def test_the_gallery_is_named_once_and_before_the_second_paper_is_ready(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(Runner, "computed", property(lambda self: 1, lambda self, value: None), raising=False)
    replicate([ILLUSTRATED, SECOND], Request(1), tmp_path, featured=["toy", "second"])
    said, line = capsys.readouterr().err, f"the gallery has its first figures: {tmp_path / 'index.html'}"
    assert said.count(line) == 1 and in_order(said, line, "second is ready")
    replicate([ILLUSTRATED], Request(1), tmp_path)
    assert "gallery" not in capsys.readouterr().err.replace(str(tmp_path), "")


def test_a_figure_is_compared_on_its_own_problem():
    evidence = evidence_of(toy_paper({}, claims=[Claim("c", "C.", always(p=True, q=False))]), {})
    assert [paper_shows(evidence, "it", "c", case=case) for case in ("p", "q", "")] == [
        "Matches. The paper shows it.",
        "Does not match. The paper shows it.",
        "Partly matches. The paper shows it. Here that holds except on q.",
    ]


def test_the_line_says_what_the_best_fit_changes():
    claim = Claim("c", "C.", lambda _, protocol: tally({"p": True, "q": protocol == "other"}), (PRINTED, "other"))
    evidence = evidence_of(replace(toy_paper({}, claims=[claim]), best_fit=BestFit(name="other")), {})
    assert "best-fitting" not in paper_shows(evidence, "it", "c", case="p")
    assert paper_shows(evidence, "it", "c", case="q").endswith("It matches under the best-fitting settings.")


def test_the_line_names_the_rival_that_is_not_beaten():
    made = samples("spacing", ["zdt2"], {"st-nsga2": 2, "nsga2": 3, "c-nsga2": 1})
    evidence = evidence_of(papers.load("spanning-tree").as_printed(), made)
    line = paper_shows(evidence, "it", "more-uniform-2", case="zdt2")
    assert line.endswith("Here that holds against nsga2, but not against c-nsga2.")


@pytest.mark.parametrize(
    ("proposed", "main", "answer"),
    [
        ("ours", {"p": True, "q": True}, "Holds."),
        ("ours", {"p": True, "q": False}, "Partly holds."),
        ("ours", {"p": False, "q": False}, "Does not hold."),
        ("rival", {"p": True, "q": True}, "Holds."),  # the rival is reconstructed
        ("rival", {"p": True, "q": False}, "Not settled."),
        ("rival", {"p": False, "q": False}, "Not settled."),
    ],
)
@pytest.mark.parametrize("side", [True, False])
def test_the_main_claim_alone_decides_and_a_reconstruction_never_fails_it(proposed, main, side, answer):
    claims = [Claim("side", "Side.", always(p=side)), Claim("main", "Main.", always(**main))]
    evidence = evidence_of(replace(PAPER, claims=claims, side_claims=["side"], proposed=proposed), {})
    assert FindingsWriter({}, [], {})(evidence).found.startswith(answer)
    line = paper_shows(evidence, "it", "main")
    assert line.startswith("Our reconstruction") == (answer == "Not settled.")


def test_the_first_page_names_the_side_claims_that_fail_and_a_main_claim_that_turns_on_the_seed(tmp_path):
    claims = [
        Claim("main", "Main.", unless_seed_is(2)),
        Claim("good", "Good.", always(p=True)),
        Claim("mixed", "Mixed.", always(p=True, q=True, r=False)),
        Claim("bad", "Bad.", lambda _, protocol: tally({"p": protocol == "other"}), (PRINTED, "other")),
        Claim("slow", "Slow.", always(p=False), timed=True),
    ]
    paper = replace(PAPER, claims=claims, side_claims=["good", "mixed", "bad", "slow"])
    (row,) = replicate([paper], Request(1, rechecks=(2,)), tmp_path).to_dict("records")
    assert row["claims"].startswith("main claims: 1 reproduced; side claims: 1 reproduced, 1 partly, 2 not reproduced")
    page = (tmp_path / "README.md").read_text()
    assert "We fully reproduce 1 of 3 side claims, leaving aside those about time." in page
    assert re.findall("^- (.*)", page, re.MULTILINE) == [
        "**Not reproduced:** Bad. It is reproduced under the best-fitting settings.",
        "**Partly reproduced:** Mixed. It holds in 2 of 3 (not r).",
    ]
    assert "depends on the seed: Main. The verdict is “not reproduced” with seed 2." in page
