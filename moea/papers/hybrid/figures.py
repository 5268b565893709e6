"""Table 1, Figs. 1 to 3, and the printed values that no 50 points can attain."""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from moea.indicators import igd_floor
from moea.papers.hybrid import first_column, run_count
from moea.papers.hybrid.claims import LEVY_LIMIT, REPEATS
from moea.papers.hybrid.protocol import (
    GENERATIONS,
    OTHER_EVALUATIONS,
    OTHER_POP_SIZE,
    PARENTS,
    POP_SIZE,
    PROBLEMS,
    PROPOSED,
    REFERENCE_POINTS,
    SHIFTED,
    UNNORMALISED,
    levy_sample,
)
from moea.replication import (
    PRINTED,
    Entry,
    Evidence,
    Findings,
    Pair,
    distributions,
    median_fronts,
    metric_tables,
    pairs,
    true_front,
    wins_and_losses,
)
from moea.report import Block, Figure, band, curve, frame_table, lines, samples


@functools.cache
def _floor_of(front: bytes) -> float:
    """Cached by the front's content, since several problems share one and it takes seconds."""
    return igd_floor(np.frombuffer(front).reshape(-1, 2), POP_SIZE)


def _below_the_floor(evidence: Evidence) -> pd.DataFrame:
    fronts = {case: true_front(evidence.problem(PRINTED, case), REFERENCE_POINTS) for case in PROBLEMS}
    floors = {case: _floor_of(front.tobytes()) for case, front in fronts.items()}
    rows = [
        {"problem": entry.case, "algorithm": entry.algorithm, "published": number.value, "floor": floors[entry.case]}
        for entry, number in evidence.paper.published.numbers.items()
        if number.value < floors[entry.case]
    ]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "published", "floor"])


def _repeated_parents(evidence: Evidence) -> Figure:
    panel = "nsga2 on zdt2"
    generations = np.arange(1, GENERATIONS["zdt2"] + 1)
    records = evidence.records(PARENTS, "zdt2", "nsga2")
    curves = [
        band(panel, "places that repeat", generations, [record["places"] for record in records]),
        band(panel, "individuals repeated", generations, [record["individuals"] for record in records]),
        curve(panel, "published mean", generations[[0, -1]], REPEATS),
    ]
    draw = functools.partial(lines, x="generation", y=f"count, of {POP_SIZE} parents", guides=["published mean"])
    return Figure("fig1", "Fig. 1: repeated parents in each generation, counted in two ways.", pd.concat(curves), draw)


def _levy_steps(evidence: Evidence) -> Figure:
    data = pd.DataFrame({"x": np.arange(1, 101), "y": levy_sample(evidence.request.seed)[:100], "limit": LEVY_LIMIT})
    return Figure("fig2", "Fig. 2: 100 Lévy steps by eqs. 3–4.", data, functools.partial(samples, y="L"))


def _zdt3_fronts(evidence: Evidence, protocol: str, name: str, caption: str) -> Figure:
    shown = [PROPOSED, "nsga2", *evidence.request.guests]
    return median_fronts(evidence, name, caption, protocol=protocol, case="zdt3", metric="igd", algorithms=shown)


def _to_nsga2_on_zdt1(evidence: Evidence, protocol: str) -> str:
    on_zdt1 = Pair("zdt1", PROPOSED, "nsga2")
    p = evidence.test(protocol, "igd", pairs(PROBLEMS, [PROPOSED], ["nsga2"]))[on_zdt1].p
    return f"{evidence.ratio_of_means(protocol, 'igd', on_zdt1):.2f} times NSGA-II's (p = {p:.2g})"


def found(evidence: Evidence) -> str:
    def record(protocol: str) -> str:
        return wins_and_losses(evidence.test(protocol, "igd", pairs(PROBLEMS, [PROPOSED], ["nsga2"])))

    text = f"We found it {record(PRINTED)} of the {len(PROBLEMS)}"
    if evidence.request.printed:
        return f"{text}."
    return f"{text}; with the origin of the variables moved, which should make no difference, it is {record(SHIFTED)}."


def headline(evidence: Evidence, unattainable: int) -> str:
    """What fits the printed HSNSGA-II column, and what HSNSGA-II does; `unattainable` cells are below the floor."""
    as_printed = (
        f"{unattainable} printed cells are below what {POP_SIZE} points can attain. As printed, HSNSGA-II's IGD "
        f"on ZDT1 is {_to_nsga2_on_zdt1(evidence, PRINTED)}"
    )
    if evidence.request.printed:
        return f"{as_printed}."
    plain = first_column.factors(evidence, "nsga2").max()
    own = first_column.factors(evidence, PROPOSED).max()
    return (
        f"Plain NSGA-II with population {OTHER_POP_SIZE} and {OTHER_EVALUATIONS:,} evaluations, on the unnormalised "
        f"ZDT, comes within a factor of {plain:.1f} of every printed HSNSGA-II mean; HSNSGA-II at that budget is up "
        f"to {own:.0f} times off. The best reading therefore runs NSGA-II in that column, and no claim is judged on "
        f"it. {as_printed}, and with the variables shifted by 1 it is {_to_nsga2_on_zdt1(evidence, SHIFTED)}."
    )


def _blocks(evidence: Evidence, unattainable: pd.DataFrame) -> Iterator[Block]:
    yield from metric_tables(evidence, PRINTED, "igd", "Table 1: IGD; lower is better.")
    caption = (
        f"Published cells below the least IGD that any {POP_SIZE} points can have against the same reference. The "
        "floor assumes only that each point is nearest to one unbroken stretch of the front."
    )
    yield frame_table("igd-floor", caption, unattainable)
    yield _repeated_parents(evidence)
    yield _levy_steps(evidence)
    yield _zdt3_fronts(evidence, PRINTED, "fig3", "Fig. 3: final fronts on ZDT3.")
    if not evidence.request.printed:
        yield _zdt3_fronts(evidence, UNNORMALISED, "fig3-unnormalised", "Fig. 3 again, on the unnormalised ZDT3.")
        yield from first_column.blocks(evidence)
        yield from run_count.blocks(evidence)
    yield distributions(evidence, PRINTED, "igd", "Table 1, run by run: IGD; lower is better.")


def findings(evidence: Evidence) -> Findings:
    unattainable = _below_the_floor(evidence)
    remarks = {} if evidence.request.printed else run_count.remarks(evidence)
    for row in unattainable.itertuples():
        remark = f"unattainable: the floor for {POP_SIZE} points is {row.floor:.5f}"
        remarks[Entry(row.problem, row.algorithm, "igd")] = remark
    blocks = list(_blocks(evidence, unattainable))
    return Findings(found(evidence), headline(evidence, len(unattainable)), blocks, remarks)
