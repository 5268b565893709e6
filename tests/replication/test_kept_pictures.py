import functools

import matplotlib
import pandas as pd
import pytest

from moea.folders import ReportFolder
from moea.replication import _kept_pictures
from moea.report import Figure, Report, Section
from moea.report._theme import new_canvas

drawings = []


def draw(data, colour):
    drawings.append(colour)
    canvas = new_canvas(1, 1)
    canvas.add_subplot(xticks=[], yticks=[]).plot(data.y, color=colour)
    return canvas


def write(folder, y=(0.0, 1.0), colour="red", **options):
    """Returns how many figures were drawn."""
    figure = Figure("line", "A line.", pd.DataFrame({"y": y}), functools.partial(draw, colour=colour))
    page = Report("Title", [Section("", "Section", [figure])], **{"formats": ("png",)} | options)
    drawings.clear()
    _kept_pictures.write_page(page, ReportFolder(folder, "replication"), "", 1)
    return len(drawings)


def test_an_unchanged_picture_is_kept(tmp_path):
    assert write(tmp_path) == 1
    picture = (tmp_path / "line.png").read_bytes()
    assert write(tmp_path) == 0
    assert (tmp_path / "line.png").read_bytes() == picture
    (tmp_path / "line.png").unlink()
    assert write(tmp_path) == 1


@pytest.mark.parametrize(
    "change", [{"y": (0.0, 1 + 1e-15)}, {"colour": "blue"}, {"warning": "A preview."}, {"formats": ("png", "pdf")}]
)
def test_a_changed_figure_is_drawn_again(change, tmp_path):
    assert (write(tmp_path), write(tmp_path, **change), write(tmp_path, **change)) == (1, 1, 0)


def test_other_code_or_settings_draw_it_again(tmp_path, monkeypatch):
    write(tmp_path)
    with matplotlib.rc_context({"axes.facecolor": "grey"}):
        assert write(tmp_path) == 1
    write(tmp_path)
    monkeypatch.setattr(_kept_pictures, "package_digest", lambda: "edited")
    assert write(tmp_path) == 1
