import csv
import inspect
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
REVIEWING = ROOT / "docs/reviewing.md"
API = (ROOT / "docs/api.md").read_text(encoding="utf-8")
ENTRIES = re.findall(r"^- \[`([\w.]+)(?:\(\))?`\]\((.*?)\)(.*(?:\n  .*)*)", API, re.MULTILINE)
READ_STUDY = "import pathlib; from moea.study import read_study; read_study(pathlib.Path('s.toml'), print)"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_the_reviewers_tutorial_finds_what_it_says(tmp_path, moea_process):
    (tmp_path / "table.tex").write_text(*blocks(REVIEWING, "latex"))
    (tmp_path / "manuscript.toml").write_text("\n".join(blocks(REVIEWING, "toml")))
    status, shown, errors = moea_process(*shlex.split(*blocks(REVIEWING, "sh"))[1:])
    assert status == 0 and "NewEA" in errors and "2 of the numbers cannot be right" in shown
    with (tmp_path / "review" / "cells.csv").open(encoding="utf-8") as file:
        cells = [f"{row['verdict']}{'!' * bool(row['flag'])}" for row in csv.DictReader(file)]
    assert cells == ["agrees", "better", "worse!", "agrees", "agrees", "not judged!", "agrees"]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:python|toml|sh)") and page != REVIEWING], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, moea_process):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    assert subprocess.run([sys.executable, "page.py"], cwd=tmp_path).returncode == 0
    for study in blocks(page, "toml"):
        (tmp_path / "s.toml").write_text(study)
        assert subprocess.run([sys.executable, "-c", READ_STUDY], cwd=tmp_path).returncode == 0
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
