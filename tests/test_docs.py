import inspect
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
REVIEWING = ROOT / "docs/reviewing.md"
API = (ROOT / "docs/api.md").read_text(encoding="utf-8")
ENTRIES = re.findall(r"^- \[`([\w.]+)(?:\(\))?`\]\((.*?)\)(.*(?:\n  .*)*)", API, re.MULTILINE)
READ_STUDY = "import pathlib; from moea.study import read_study; read_study(pathlib.Path('s.toml'), print)"
READ_PAPER = READ_STUDY.replace("study import", "replication import").replace("read_study", "read_paper")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_the_reviewers_tutorial_finds_what_it_says(tmp_path, moea_process):
    (tmp_path / "table.tex").write_text(*blocks(REVIEWING, "latex"))
    first, second = (shlex.split(command)[1:] for command in blocks(REVIEWING, "sh"))
    status, shown, errors = moea_process(*first)
    assert status == 0 and errors.index("NewEA") < errors.index("runs to do")
    assert "These numbers match PlatEMO's defaults. 1 of the numbers cannot be right" in shown
    cells = pd.read_csv(tmp_path / "review" / "cells.csv").set_index(["case", "algorithm"])
    assert cells.verdict[~cells.verdict.isin(["agrees", "inconclusive"])].to_dict() == {
        ("DTLZ2 (M = 5)", "NSGAII"): "not judged",
        ("WFG4", "NSGAIII"): "better",
    }
    assert (cells.verdict == "agrees").sum() >= 5 and set(cells.margin.dropna()) == {0.03}

    with (tmp_path / "review" / "table.toml").open("a") as file:
        file.write("\n" + "".join(blocks(REVIEWING, "toml")))
    status, _, errors = moea_process(*second)
    assert status == 0 and "table: 30 runs to do" in errors
    again = pd.read_csv(tmp_path / "review" / "cells.csv").set_index(["protocol", "case", "algorithm"])
    assert again.loc["printed"].measured.equals(cells.measured)
    assert again.verdict["a-smaller-budget", "WFG4", "NSGAIII"] != "better"
    status, _, errors = moea_process(*first)
    assert status and "table.toml" in errors and "edited" in errors


def test_the_readmes_table_is_checked(tmp_path, moea_process):
    (block,) = (block for block in blocks(ROOT / "README.md", "sh") if "<<END" in block)
    name, table, command = re.fullmatch(r"cat > (\S+) <<END\n(.*)END\nmoea (.*)", block, re.DOTALL).groups()
    (tmp_path / name).write_text(table)
    status, shown, _ = moea_process(*shlex.split(command))
    assert status == 0 and "PlatEMO's defaults. The numbers are plausible." in shown


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:python|toml|sh)") and page != REVIEWING], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, moea_process):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    assert subprocess.run([sys.executable, "page.py"], cwd=tmp_path).returncode == 0
    for study in blocks(page, "toml"):
        (tmp_path / "s.toml").write_text(study)
        (tmp_path / "table.tex").write_text("Problem,SPEA2\nZDT1,0.1\n")
        reading = READ_PAPER if "published =" in study else READ_STUDY
        assert subprocess.run([sys.executable, "-c", reading], cwd=tmp_path).returncode == 0
    for command in re.findall(r"^moea ((?:run|rank|score|list).*)", "".join(blocks(page, "sh")), re.MULTILINE):
        assert moea_process(*shlex.split(command, comments=True))[0] == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def described(function):
    """Return the names in the Parameters section of its docstring."""
    section = inspect.getdoc(function).partition("Parameters\n----------\n")[2]
    entries = re.findall(r"^([*\w][*\w, ]*)", re.split(r"\n[\w ]+\n-{3,}", section)[0], re.MULTILINE)
    return set(re.findall(r"\w+", " ".join(entries)))


@pytest.mark.parametrize(("name", "source", "members"), ENTRIES, ids=[name for name, *_ in ENTRIES])
def test_an_entry_of_the_reference_leads_to_its_docstrings(name, source, members):
    thing = pkgutil.resolve_name(name)
    assert (ROOT / "docs" / source).samefile(inspect.getfile(thing))
    assert thing.__doc__
    for member in re.findall(r"\w+", members):
        assert getattr(thing, member).__doc__
    if inspect.isfunction(thing) and described(thing):
        assert described(thing) == set(inspect.signature(thing).parameters) - {"self"}
