"""Which cells go into the figures that sum up a protocol."""

import pytest

from moea.replication import PRINTED, agreement, agreement_counts
from tests.replication.made_up import evidence_of, sample, samples
from tests.replication.toy import printed, toy_paper

PAPER = toy_paper({(case, "ours", "igd"): printed(1.0) for case in "pqr"})


def test_an_inconclusive_cell_does_not_agree():
    made = samples("igd", "p", {"ours": 1}) | samples("igd", "qr", {"ours": sample(1, 0.9)})
    assert agreement(evidence_of(PAPER, made), PRINTED) == "1 of 3"


def test_a_diagnosis_of_some_cells_is_compared_with_the_printed_protocol_on_those_alone():
    made = samples("igd", "p", {"ours": 2}) | samples("igd", "qr", {"ours": 8})
    found = agreement_counts(evidence_of(PAPER, made | samples("igd", "p", {"ours": 1}, "other")), "other")
    assert (found.cells, found.mended, found.broken) == (1, 1, 0)
    assert (found.median_factor, found.median_factor_as_printed) == pytest.approx((1, 2))
