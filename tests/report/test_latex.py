import re
import shutil
import subprocess
import warnings
from types import SimpleNamespace

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager

from moea.report import Figure, Table, curve, frame_table, lines, pictures, score_table

WON = SimpleNamespace(sign="+", p=0.01, effect=1.0, decidable=True)
AWKWARD = [
    "MOEA/D-ε",
    "改进算法",
    "_$^\\|[x](y)<&%#~{",
    'Müller ą "q" 😀',
    "nsga2(truncation=farthest_first, a=1)",
    "W" * 70,
]


def scores(algorithms, n_problems, rng):
    samples = {
        (f"problem {p}", algorithm): rng.random(5) * 10.0 ** rng.integers(-9, 7) * rng.choice([-1, 1])
        for p in range(n_problems)
        for algorithm in algorithms
    }
    caption = f"Of {' and '.join(algorithms[:5])}."
    return score_table("igd", caption, samples, algorithms[0], dict.fromkeys(samples, WON))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize(
    "preamble", [r"\documentclass{article}", r"\documentclass[twocolumn]{article}\usepackage{graphicx}"]
)
def test_every_shape_of_table_compiles_and_fits_the_page(preamble, tmp_path, rng):
    prose = pd.DataFrame({"claim": ["A claim of some length. " * 6] * 30, "verdict": "partly", "why": "Since. " * 50})
    tables = [
        scores([f"algorithm-{k}" for k in range(count)], rows, rng) for count, rows in ((2, 1), (6, 40), (22, 24))
    ]
    tables += [scores(AWKWARD, 2, rng), frame_table("claims", "", prose), Table("empty", "", ["a", "b"], [])]
    floats = [table.to_latex(label=f"tab:{k}") for k, table in enumerate(tables)]
    floats.append(tables[0].to_latex(labels={"algorithm-1": r"$\epsilon^2$-MOEA"}))
    body = "\\clearpage\n".join(floats)
    (tmp_path / "t.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\\end{{document}}", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "t.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert re.findall(r"^!.*|Overfull .*|Float too large.*", done.stdout, re.MULTILINE) == []
    assert done.returncode == 0
    for table, latex in zip(tables[:3], floats, strict=False):
        assert latex.count(r"\pm") == len(table.data)  # no cell is lost between the blocks


def test_a_label_one_number_format_and_mathematics_on_request():
    samples = {("p", "$a$"): np.array([1e-7, 3e-7]), ("p", "b"): np.array([19000.0, 21000.0])}
    table = score_table("igd", "", samples, None, {}, published={("p", "b"): "0.5000 ± 0.10 (agrees)"})
    latex = table.to_latex()
    assert r"\label{tab:igd}" in latex and r"\$a\$" in latex
    assert re.findall(r"\d\.[\de+-]+", latex) == [
        "2.000e-07",
        "1.4e-07",
        "2.000e+04",
        "1.414e+03",
        "5.000e-01",
        "1.0e-01",
    ]
    chosen = table.to_latex(caption="Against $a$, not $a$b.", labels={"$a$": "$a$"})
    assert "& $a$ &" in chosen and r"\caption{Against $a$, not \$a\$b.}" in chosen


def test_a_table_in_a_notebook_keeps_labels_as_text():
    table = Table("t", "<i>", ["<b>"], [["1"], ["<script>"]], bold={(0, 0)})
    assert re.findall("<(?:b|i|script)>.", table._repr_html_()) == ["<b>1"]
    assert repr(table) == "<i>\n<b>\n1\n<script>"


def picture_of(label):
    figure = Figure("f", "", curve("panel", label, [0, 1], [0, 1]), lambda data: lines(data, x="x", y="y"))
    return pictures(figure, ("pdf",))["pdf"]


def test_a_label_is_drawn_with_a_font_that_has_it():
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        picture = picture_of("MOEA/D-ε \u210a")  # DejaVu Sans lacks the script g, and another of matplotlib's has it
    fonts = set(re.findall(rb"/BaseFont /(?:\w+\+)?(\S+)", picture))
    assert len(fonts) == 2 and not any(b"Last" in font for font in fonts)


def test_a_label_that_no_font_has_is_warned_of(monkeypatch):
    own = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    with pytest.warns(UserWarning, match=f"Glyph {ord('算')} .* missing from font"):
        picture_of("算")


def test_the_font_in_matplotlibs_settings_is_a_fallback_and_absent_fallbacks_are_not_reported(caplog):
    with matplotlib.rc_context({"font.family": "DejaVu Serif"}):
        picture = picture_of("a \u2901")
    assert b"DejaVuSerif" in picture and b"DejaVuSans" in picture
    assert "not found" not in caplog.text


def test_a_long_table_is_continued_under_its_own_number():
    latex = Table("long", "", ["a"], [["1"]] * 100).to_latex()
    assert r"\caption{Table~\ref{tab:long}, continued.}" in latex
