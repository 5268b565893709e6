import numpy as np
import pandas as pd
import pytest

import moea
from moea.report import (
    Figure,
    Report,
    Section,
    as_written,
    boxes,
    curve,
    frame_table,
    lines,
    ratio_map,
    with_written_names,
)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("st-nsga2, nsga2 and adc-nsga2† on zdt1.", "ST-NSGA-II, NSGA-II and ADCNSGA-II† on ZDT1."),
        ("moead-pbi by igd, and delta", "MOEA/D-PBI by IGD, and Δ"),
        ("a policy, zdt10, sch-range, nsga2-mine", "a policy, zdt10, sch-range, nsga2-mine"),
        ("my nsga2 beats nsga2 (zdt1:nsga2)", "my nsga2 beats NSGA-II (zdt1:nsga2)"),
    ],
)
def test_whole_names_are_respelled_and_a_users_are_not(text, written):
    assert as_written(text, keep=["my nsga2", "zdt1:nsga2"]) == written


def test_every_algorithm_has_a_written_name_and_other_labels_stay():
    assert [name for name in moea.algorithms.names() if as_written(name) == name] == []
    data = pd.concat(curve("", label, [0, 1], [0, 1]) for label in ("nsga2", "nsga2 tuned", "delta"))
    (legend,) = lines(data, x="x", y="y").legends
    assert [text.get_text() for text in legend.get_texts()] == ["NSGA-II", "nsga2 tuned", "delta"]


def test_the_data_keeps_its_names_and_an_algorithm_its_colour():
    table = frame_table("t", "", pd.DataFrame({"nsga2": ["zdt1"]}))
    figure = Figure("f", "", curve("zdt1 (scaled)", "spea2", [0, 1], [0, 1]), lambda data: lines(data, x="x", y="y"))
    shown, drawn = with_written_names(Report("", [Section("", "", [table, figure])])).sections[0].blocks
    assert (shown.header, shown.rows, shown.data.to_dict("list")) == (["NSGA-II"], [["ZDT1"]], {"nsga2": ["zdt1"]})
    ax, before = drawn.draw(drawn.data).axes[0], figure.draw(figure.data).axes[0]
    assert (ax.get_title(), ax.lines[0].get_color()) == ("ZDT1 (scaled)", before.lines[0].get_color())
    assert set(drawn.data.series) == {"spea2"}


def test_each_box_stands_by_its_name_though_one_has_no_score():
    data = pd.DataFrame({"panel": "p", "series": list("aabbcc"), "value": [np.nan, np.nan, 1, 2, 5, 6]})
    (ax,) = boxes(data.assign(published=[3, 3, 2, 2, 4, 4]), value="igd").axes
    names = [label.get_text() for label in ax.get_yticklabels()]
    runs = {x: names[round(y)] for x, y in ax.collections[-1].get_offsets()}
    box_corners = np.concatenate([line for line in ax.collections[0].get_segments() if len(line) == 5])
    assert {(x, names[round(y)]) for x, y in box_corners} == {(1.25, "b"), (1.75, "b"), (5.25, "c"), (5.75, "c")}
    assert runs == {1: "b", 2: "b", 5: "c", 6: "c"}
    assert {names[round(y)]: x for x, y in ax.lines[-1].get_xydata()} == {"a": 3, "b": 2, "c": 4}


def test_a_heat_map_puts_each_ratio_in_its_place_and_leaves_gaps():
    cells = {"row": list("qqp"), "series": list("baa"), "ratio": [0.5, 30, 0], "differs": [False, True, False]}
    ax = ratio_map(pd.DataFrame(cells).assign(panel="", group="igd")).axes[0]
    assert {text.get_text(): (text.get_position(), text.get_fontweight()) for text in ax.texts} == {
        "0.50": ((0.5, 0.5), "normal"),
        "30": ((1.5, 0.5), "bold"),
        "0": ((1.5, 1.5), "normal"),
    }
