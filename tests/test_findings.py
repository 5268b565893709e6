"""What the README and the manual say of the results is what figures/ holds."""

import re
from dataclasses import replace
from pathlib import Path

import pandas as pd

from moea import papers
from moea.league._advice import UNKNOWN, call_of
from moea.league._protocol import DEBS, TEXTBOOK
from moea.league._standings import ideas
from moea.replication import findings_table, read_report
from moea.report import as_markdown

ROOT = Path(__file__).parents[1]
FIGURES = ROOT / "figures"


def text_of(page):
    return " ".join((ROOT / page).read_text(encoding="utf-8").split())


def first_pages_table(papers):
    return as_markdown(findings_table(papers)).replace("](", "](figures/")


def test_the_readme_has_the_first_pages_table_with_the_source_papers_first():
    stored = read_report(FIGURES).papers
    table = first_pages_table(list(stored.values()))
    assert table in (ROOT / "README.md").read_text(encoding="utf-8")
    assert table.replace("figures/", "") in (FIGURES / "README.md").read_text(encoding="utf-8")
    assert tuple(stored)[:4] == papers.SOURCES


def test_the_table_holds_whatever_the_times_are():
    stored = list(read_report(FIGURES).papers.values())
    retimed = [
        replace(
            each,
            claims=each.claims.assign(verdict=each.claims.verdict.mask(each.claims.timed, "not reproduced")),
            finding=each.finding | {"found": "It takes an age."},
        )
        for each in stored
    ]
    assert first_pages_table(retimed) == first_pages_table(stored)


def test_the_readmes_error_rates_are_the_rules_pages():
    rates = re.search(r"runs, ([\d.]+%) of the cells wrongly.*?found in ([\d.]+%)", text_of("figures/rules/README.md"))
    assert f"{rates[1]} of the numbers wrongly differ, and a factor of two is found in {rates[2]}" in text_of(
        "README.md"
    )


def test_the_advice_names_the_leagues_choices():
    chosen = pd.read_csv(FIGURES / "league" / "advice.csv").set_index("family").chosen.rename({UNKNOWN: "not known"})
    rows = re.findall(r"\| ([\w ]+)[^|]* \| [^|]+ \| `(get\(.*?\))` \|", text_of("docs/league.md"))
    assert {family.lower(): call for family, call in rows} == chosen.map(call_of).to_dict()
    assert call_of(chosen["not known"]) in text_of("README.md")


def test_the_ideas_said_to_help_and_to_hurt_do_so():
    verdicts = ideas(pd.read_csv(FIGURES / "league" / "scores.csv")).set_index(["idea", "crossover"]).verdict
    manual = text_of("docs/league.md").lower()
    for idea in ("spanning tree", "Lévy steps", "three parents", "self-adapting rates†"):
        name = idea.lower().replace("†", ", as reconstructed")
        assert f"| {name} | {verdicts[idea, DEBS]} | {verdicts[idea, TEXTBOOK]} |" in manual
