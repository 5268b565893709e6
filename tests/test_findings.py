"""What the README and the manual say of the results is what figures/ holds."""

import re
from pathlib import Path

import pandas as pd
import pytest

from moea import papers
from moea.league._advice import UNKNOWN, call_of, is_confirmed
from moea.league._protocol import DEBS, TEXTBOOK
from moea.league._standings import ideas
from moea.replication import read_report
from moea.report import split_lead

ROOT = Path(__file__).parents[1]
FIGURES = ROOT / "figures"


def text_of(page):
    return " ".join((ROOT / page).read_text(encoding="utf-8").split())


@pytest.mark.parametrize("name", papers.SOURCES)
def test_the_readme_and_both_pages_have_the_same_finding(name):
    finding = read_report(FIGURES).papers[name].finding
    answer, rest = split_lead(finding["found_times_aside"])
    for page in ("README.md", "figures/README.md", f"figures/{name}/README.md"):
        assert f"**{answer}**{rest}" in text_of(page) and finding["claims"] in text_of(page)
    assert answer != "Does not hold." or not finding["reconstructed"]


def test_the_readme_is_short():
    assert len(text_of("README.md").split()) < 1000


def test_the_side_claims_fail_as_the_readme_says():
    claims = pd.read_csv(FIGURES / "claims.csv").query("protocol == 'printed' and not main and not timed")
    failing = claims[claims.verdict == "not reproduced"]
    assert set(failing.paper) >= set(papers.SOURCES) and "widest-2" in set(failing.claim)


def test_the_report_opens_with_every_figure_of_the_source_papers():
    numbers = {"bnsa": [1, 4, 5], "spanning-tree": [1, 2, 3], "hybrid": [1, 2, 3], "adaptive": [1, 2, 3, 4, 5]}
    gallery = text_of("figures/README.md").partition("## Other papers")[0]
    shown = re.findall(r"\]\(([\w-]+)/fig(\d)\.png\) Fig\. \2: .*?\*\*[^*]*(?:[Mm]atch|compared)", gallery)
    assert shown == [(paper, str(number)) for paper in papers.SOURCES for number in numbers[paper]]


def test_the_advice_names_the_leagues_confirmed_choices():
    advice = pd.read_csv(FIGURES / "league" / "advice.csv").replace({"family": {UNKNOWN: "not known"}})
    confirmed = {row.family: call_of(row.chosen) for row in advice.itertuples() if is_confirmed(row)}
    rows = re.findall(r"\| ([\w ]+)[^|]* \| [^|]+ \| `(get\(.*?\))` \|", text_of("docs/league.md"))
    assert {family.lower(): call for family, call in rows} == confirmed


def test_the_ideas_said_to_help_and_to_hurt_do_so():
    verdicts = ideas(pd.read_csv(FIGURES / "league" / "scores.csv")).set_index(["idea", "crossover"]).verdict
    manual = text_of("docs/league.md").lower()
    for idea in ("spanning tree", "Lévy steps", "three parents", "self-adapting rates†"):
        name = idea.lower().replace("†", ", as reconstructed")
        assert f"| {name} | {verdicts[idea, DEBS]} | {verdicts[idea, TEXTBOOK]} |" in manual
