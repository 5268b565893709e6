"""`moea replicate PAPER.toml`, on real runs."""

import html.parser
import re

import numpy as np
import pandas as pd
import pytest

import moea
from tests.pages import broken_links

ODD = "=<b>zdt1</b> & *x* $_%|"
SIZES = {"runs": 10, "pop_size": 20, "generations": 30, "seed": 4}
PAPER = f"""
title = "<script>alert(1)</script> [a](b) delta"
published = "table.csv"
most_runs = 25
{"".join(f"{key} = {value}{chr(10)}" for key, value in SIZES.items())}
conventions = "none"
indicators = [{{ name = "igd", root_sum_square = false }}]
problems = [{{ name = "zdt1", label = "{ODD}" }}, "tnk"]
algorithms = [
"nsga2", {{ name = "spea2", label = "<i>S</i>" }}, {{ files = "{{problem}}-{{run}}.csv", label = "theirs" }}]

[[claims]]
statement = "@delta <u>beats</u> it."
better = "nsga2"
than = "theirs"

[diagnoses.longer]
title = "<em>Longer</em>"
problems = ["tnk"]
changes = [{{ generations = 40 }}]

[experiments.even]
problems = ["tnk"]
algorithms = ["nsga2"]
changes = [{{ indicators = ["spacing"] }}]
"""


class Tags(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_a_table_of_our_own_runs_with_a_false_number_and_odd_labels(tmp_path, moea_cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = moea.compare(["zdt1", "tnk"], ["nsga2", "spea2"], indicators=["igd"], jobs=1, **SIZES)
    means = study.table("igd").data.set_index(["problem", "algorithm"])["mean"]
    for name in ("zdt1", "tnk"):
        for run in range(1, 11):
            np.savetxt(f"{name}-{run}.csv", [[5 + run, 5], [5, 6 + run]], delimiter=",")
    (tmp_path / "table.csv").write_text(
        "problem,nsga2,<i>S</i>,<s>new</s>\n"
        f"{ODD},{means['zdt1', 'nsga2']:.4f},{means['zdt1', 'spea2'] / 1000:.3e},1\n"
        f"tnk,{means['tnk', 'nsga2'] * 4:.4f},0.0500 (9.0),1\n"
    )
    (tmp_path / "My paper.toml").write_text(PAPER)
    status, shown, errors = moea_cli("replicate", "My paper.toml", "--jobs", 1, "--out", "out")
    assert status == 0, errors
    assert "among the algorithms: <s>new</s>" in errors and "Compared with" not in shown
    cells = pd.read_csv("out/cells.csv").query("protocol == 'printed' and algorithm != 'theirs'")
    assert cells.measured.tolist() == pytest.approx(means[["zdt1", "tnk"]].tolist(), rel=1e-9)
    assert cells.verdict.tolist()[1:] == ["worse", "better", "not judged"]
    assert cells.verdict.iloc[0] in ("agrees", "inconclusive")
    assert (cells.runs.tolist(), cells.all_runs.tolist()) == ([10] * 4, [25, 25, 25, 0])  # such short runs vary widely
    assert cells.flag.notna().tolist() == [False, True, False, True]
    assert pd.read_csv("out/claims.csv").verdict.tolist() == ["reproduced"]
    assert not broken_links(tmp_path / "out")
    (folder,) = (tmp_path / "out").glob("my-paper*")
    assert pd.read_csv(folder / "even-spacing.csv").problem.tolist() == ["tnk"]  # though the paper prints none
    for page in (tmp_path / "out", folder):
        parsed = Tags((page / "index.html").read_text())
        assert not parsed.tags & {"script", "b", "i", "u", "s", "em"}
        assert "<script>alert(1)</script> [a](b) delta" in parsed.text
        assert not re.search(r"<(script|[bius]|em)>|[^\\]\]\(b\)", (page / "README.md").read_text())
    assert all(text in parsed.text for text in (ODD, "@delta <u>beats</u> it.", "<s>new</s>", "cannot be right"))
    assert r"\& {*}x{*} \$\_\%" in (folder / "printed-igd.tex").read_text()
    for file in (tmp_path / "out").rglob("*.csv"):
        assert not re.search(r'(?m)(^|,)"?(=<|@delta)', file.read_text())
    assert "0 runs to do" in moea_cli("replicate", "My paper.toml", "--jobs", 1, "--out", "out")[2]


def test_two_papers_cannot_share_a_page_and_a_missing_file_is_named(tmp_path, moea_cli, read):
    read()
    (tmp_path / "paper.toml").rename(tmp_path / "sde.toml")
    status, _, errors = moea_cli("replicate", "sde", tmp_path / "sde.toml", "--out", tmp_path / "out")
    assert status and "would share the page sde" in errors
    assert "none.toml: No such file" in moea_cli("replicate", tmp_path / "none.toml")[2]
