"""What the README and the manual say of the results is what figures/ holds."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from moea.league._advice import UNKNOWN, call_of
from moea.league._protocol import DEBS, TEXTBOOK
from moea.league._standings import ideas

ROOT = Path(__file__).parents[1]
FIGURES = ROOT / "figures"


def text_of(page):
    return " ".join((ROOT / page).read_text(encoding="utf-8").split())


def misstated(readme, figures):
    """The papers of which the README does not say what the report holds. It quotes nothing that rests on a time."""
    claims = pd.read_csv(figures / "claims.csv").query("protocol == 'printed' and not timed")
    readings = pd.read_csv(figures / "readings.csv").query("seed == 1")
    wrong = []
    for paper in pd.read_csv(figures / "findings.csv").itertuples():
        finding = f"**[{paper.title}](figures/{paper.paper}/README.md).** {paper.claims} {paper.found_times_aside}"
        verdicts = claims.verdict[claims.paper == paper.paper].value_counts()
        counts = [verdicts.get(verdict, 0) for verdict in ("reproduced", "partly", "not reproduced", "not testable")]
        cells = readings[readings.paper == paper.paper]
        printed, best = (f"{row.agree} / {row.inconclusive} / {row.differ}" for row in cells.iloc[[0, -1]].itertuples())
        row = f"| {paper.title} | {' / '.join(map(str, counts))} | {printed} | {best} |"
        if not re.search(re.escape(finding) + r" (- \*\*|\| Paper)", readme) or row not in readme:
            wrong.append(paper.paper)
    return wrong


def test_the_readme_gives_each_papers_finding_and_verdicts():
    assert misstated(text_of("README.md"), FIGURES) == []


def test_the_readme_holds_whatever_the_times_are(tmp_path):
    shutil.copy(FIGURES / "readings.csv", tmp_path)
    claims, findings = pd.read_csv(FIGURES / "claims.csv"), pd.read_csv(FIGURES / "findings.csv")
    claims.assign(verdict=claims.verdict.mask(claims.timed, "not testable")).to_csv(tmp_path / "claims.csv")
    findings.assign(found=findings.found_times_aside + " It takes an age.").to_csv(tmp_path / "findings.csv")
    assert misstated(text_of("README.md"), tmp_path) == []


@pytest.mark.parametrize(
    ("pattern", "replacement", "paper"),
    [
        (r"(sort makes) \d", r"\1 99", "bnsa"),
        (r"(as much as SPEA2's\.)", r"\1 It is twice as fast.", "spanning-tree"),
        (r"(\| Self-adapting rates \|) ", r"\1 1", "adaptive"),
        (r"(\| Decomposition: MOEA/D \|.*?\|.*?\|) ", r"\1 1", "moead"),
    ],
)
def test_a_misstated_result_is_noticed(pattern, replacement, paper):
    assert misstated(re.sub(pattern, replacement, text_of("README.md")), FIGURES) == [paper]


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
