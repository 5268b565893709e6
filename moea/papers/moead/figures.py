"""Tables V to VIII, and Figs. 6 to 14."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from moea.papers.moead import measures
from moea.papers.moead.protocol import (
    CASES,
    DTLZ,
    N_VARS,
    NEIGHBOURHOOD,
    NEIGHBOURHOOD_SIZES,
    NEIGHBOURS,
    NORMALISATION,
    NORMALISED,
    PBI,
    PROPOSED,
    RIVAL,
    SCALABILITY,
    SMALL_POPULATION,
    with_neighbours,
    with_variables,
)
from moea.replication import (
    PRINTED,
    Evidence,
    Findings,
    Pair,
    agreement,
    distributions,
    median_fronts,
    metric_tables,
    pairs,
    span,
    wins_and_losses,
)
from moea.report import Block, Figure, band, fronts, lines, points, published_points


def found(evidence: Evidence) -> str:
    record = wins_and_losses(evidence.test(PRINTED, "igd", pairs(CASES, [PROPOSED], [RIVAL])))
    return f"We found its solutions {record} of {len(CASES)} problems."


def on_time(evidence: Evidence) -> str:
    slowdown = [evidence.typical_ratio(PRINTED, "time_s", pair) for pair in pairs(CASES, [RIVAL], [PROPOSED])]
    seconds = evidence.paper.published.value
    printed = [seconds(case, RIVAL, "time_s") / seconds(case, PROPOSED, "time_s") for case in CASES]
    return f"NSGA-II takes {span(slowdown, '.1f')} times as long, where the paper has {span(printed, '.1f')}."


def headline(evidence: Evidence) -> str:
    over_nsga2 = span((evidence.ratio_of_means(PRINTED, "igd", Pair(case, PBI, RIVAL)) for case in DTLZ), ".2f")
    dtlz2 = DTLZ[1]
    return (
        f"{agreement(evidence, PRINTED, 'igd')} cells of IGD agree. With three objectives, MOEA/D with PBI has "
        f"{over_nsga2} times NSGA-II's IGD; on DTLZ2 it has {evidence.mean(PRINTED, dtlz2, PBI, 'igd'):.4f}, where "
        f"{evidence.paper.published.value(dtlz2, PBI, 'igd'):.4f} is printed."
    )


def _convergence(evidence: Evidence) -> Figure:
    parts = []
    for key in evidence.keys(PRINTED, "igd_over_run"):
        records = evidence.records(PRINTED, key.case, key.algorithm)
        histories = [measures.igd_history(record, evidence.problem(PRINTED, key.case)) for record in records]
        if len({len(history) for history in histories}) == 1:  # a guest's batches may vary from run to run
            thousands = records[0]["evaluations"] / 1000
            parts.append(band(key.case, key.algorithm, thousands, histories))
            if np.isfinite(final := evidence.paper.published.value(key.case, key.algorithm, "igd")):
                parts.append(published_points(key.case, key.algorithm, thousands[-1:], final))
    draw = partial(lines, x="thousands of evaluations", y="IGD", log="y")
    return Figure("convergence", "Fig. 6: the IGD along the run.", pd.concat(parts), draw)


def _best_fronts(evidence: Evidence) -> Iterator[Figure]:
    for case in CASES:
        problem = evidence.problem(PRINTED, case)
        parts = []
        for key in evidence.keys(PRINTED, "igd"):
            if key.case == case:
                best = evidence.records(PRINTED, case, key.algorithm)[evidence.samples[key].argmin()]
                parts.append(points(key.algorithm, measures.fronts_of(best)[-1]))
        parts.append(points("true front", measures.reference(problem), backdrop=True))
        number = "Fig. 7" if problem.n_obj == 2 else "Figs. 8 and 9"
        caption = f"{number}: {problem.name.upper()}. Each panel is the run with the lowest IGD, as in the paper."
        yield Figure(
            f"{problem.name}-fronts", caption, pd.concat(parts), partial(fronts, columns=3 if case in DTLZ else 2)
        )


def _neighbourhood(evidence: Evidence) -> Figure:
    runs = [evidence.runs(NEIGHBOURHOOD, "zdt1", with_neighbours(size), "igd") for size in NEIGHBOURHOOD_SIZES]
    data = band("zdt1", PROPOSED, NEIGHBOURHOOD_SIZES, np.transpose(runs))
    mark = published_points("zdt1", PROPOSED, [NEIGHBOURS], evidence.paper.published.value("zdt1", PROPOSED, "igd"))
    draw = partial(lines, x="neighbours, T", y="IGD", log="y")
    return Figure("neighbourhood", "Fig. 12: the IGD by the size of the neighbourhood.", pd.concat([data, mark]), draw)


def _scalability(evidence: Evidence) -> Iterator[Figure]:
    needed = [evidence.runs(SCALABILITY, with_variables(n_var), PROPOSED, "evaluations") for n_var in N_VARS]
    parts = [
        band("zdt1", PROPOSED, [n_var], runs[np.isfinite(runs), None] / 1000)
        for n_var, runs in zip(N_VARS, needed, strict=True)
        if np.isfinite(runs).any()
    ]
    if parts:
        caption = f"Fig. 14: the evaluations until the IGD is below {measures.GOOD_IGD}, in the runs that get there."
        draw = partial(lines, x="variables", y="thousands of evaluations")
        yield Figure("scalability", caption, pd.concat(parts), draw)


def findings(evidence: Evidence) -> Findings:
    normalisation = partial(
        median_fronts, evidence, protocol=NORMALISATION, metric="spacing", algorithms=[PROPOSED, NORMALISED]
    )
    covered = "Table VI: the percentage of an algorithm's points that the other's dominate; lower is better."
    blocks: list[Block] = [
        *metric_tables(evidence, PRINTED, "igd", "Tables VII and VIII: the D-metric, which is IGD; lower is better."),
        distributions(evidence, PRINTED, "igd", "Tables VII and VIII, run by run: IGD; lower is better."),
        *metric_tables(evidence, PRINTED, "covered", covered),
        *metric_tables(evidence, PRINTED, "time_s", "Table V: seconds for a run."),
        _convergence(evidence),
        *_best_fronts(evidence),
        normalisation("normalised-zdt1", "Fig. 10: ZDT1 with its second objective times 10.", case="scaled zdt1"),
        normalisation("normalised-zdt3", "Fig. 11: ZDT3.", case="zdt3"),
        *metric_tables(evidence, NORMALISATION, "spacing", "Figs. 10 and 11 over all runs: spacing; lower is better."),
        _neighbourhood(evidence),
        median_fronts(
            evidence,
            "small-population",
            "Fig. 13: ZDT1 with a population of 20.",
            protocol=SMALL_POPULATION,
            case="zdt1",
            metric="gamma",
            algorithms=[PROPOSED, RIVAL],
        ),
        *metric_tables(evidence, SMALL_POPULATION, "gamma", "Fig. 13 over all runs: gamma; lower is better."),
        *_scalability(evidence),
    ]
    return Findings(found(evidence), headline(evidence), blocks, on_time=on_time(evidence))
