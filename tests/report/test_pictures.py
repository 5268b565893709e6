"""Workers draw the same figures as this process would."""

import functools
import os
import time
import warnings

import matplotlib
import pytest

from moea.report import Figure, Report, Section, curve, lines, pictures, report_files


def test_workers_change_no_picture_and_hide_no_warning_or_error(tmp_path):
    here = os.getpid()

    def draw(data, trouble=None):
        (tmp_path / f"{data.y.iloc[1]} by {'us' if os.getpid() == here else 'a worker'}").touch()
        deadline = time.monotonic() + 60
        while os.getpid() == here and not (tmp_path / "3 by a worker").exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        if trouble:
            trouble()
        return lines(data, x="x", y="y")

    def fails_elsewhere():
        assert os.getpid() == here

    troubles = [None, None, None, fails_elsewhere, lambda: warnings.warn("mind this", stacklevel=1), None]
    figures = [
        Figure(str(k), "", curve("panel", "nsga2", [0, 1], [0, k]), functools.partial(draw, trouble=trouble))
        for k, trouble in enumerate(troubles)
    ]
    with matplotlib.rc_context({"axes.facecolor": "yellow"}), pytest.warns(UserWarning, match="mind this"):
        drawn = report_files(Report("", [Section("", "", figures)], warning="A preview.", formats=("png",)), "", 2)
    assert (tmp_path / "5 by a worker").exists() and not (tmp_path / "5 by us").exists()
    with matplotlib.rc_context({"axes.facecolor": "yellow"}):
        for k in (0, 3, 5):
            assert drawn[f"{k}.png"] == pictures(figures[k], ("png",), "A preview.")["png"]
