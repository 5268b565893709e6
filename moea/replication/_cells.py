"""Published numbers beside measured ones."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from moea.core import Floats
from moea.replication._evidence import Evidence
from moea.replication._flags import impossible_deviation, out_of_reach
from moea.replication._further_runs import EVALUATIONS_TO_SETTLE_A_CELL, most_runs
from moea.replication._keys import TIMES, SampleKey
from moea.replication._limits import CLOSE_MARGIN, MARGIN
from moea.replication._paper import PRINTED
from moea.replication._rule import AGREES, APART, FEW_RUNS, INCONCLUSIVE, NOT_JUDGED, Rule, count_outliers, is_in_doubt
from moea.replication.tables import CellKey, PublishedNumber
from moea.report import deviation_of

LOST = "lost"
MISPRINT = "misprint"
IMPOSSIBLE = "impossible deviation"
NOT_PRINTED = "not printed"
NOT_MEASURED = "not measured"
UNSCORED = "too few runs have a score"
UNIT_OF_TIME = "the unit of the time ratios"
NO_UNIT = "no time to divide by"
ZERO = "printed as zero"
NEGATIVE = "printed as negative"


@dataclass(frozen=True, kw_only=True)
class Cell:
    """A row of cells.csv, whose columns docs/replication.md explains."""

    paper: str
    table: int
    protocol: str
    problem: str
    n_obj: int
    algorithm: str
    metric: str
    published: float
    measured: float
    std: float
    runs: int
    verdict: str = NOT_JUDGED
    case: str
    statistic: str
    published_std: float
    low: float = math.nan
    high: float = math.nan
    factor: float = math.nan
    median: float
    strays: int
    is_time: bool
    reconstructed: bool
    reason: str
    flag: str
    margin: float = math.nan
    all_runs: int = 0
    measured_in_all_runs: float = math.nan
    chance_to_agree: float = math.nan


@functools.lru_cache(maxsize=32)
def cells(evidence: Evidence) -> pd.DataFrame:
    """Return a row for each sample of a judged protocol, and for each published number that has no sample."""
    paper = evidence.paper
    printed = paper.published.numbers
    judged = [name for name, protocol in paper.protocols.items() if protocol.is_judged]
    cases = {entry.case for entry in printed}
    metrics = {entry.metric for entry in printed} | set(paper.substitute_metrics)
    keys = [
        key
        for protocol in judged
        for key in evidence.samples
        if key.protocol == protocol and key.case in cases and key.metric in metrics
    ]
    keys += [SampleKey(PRINTED, entry.case, entry.algorithm, entry.metric) for entry in printed]
    return pd.DataFrame([vars(_cell(evidence, key)) for key in dict.fromkeys(keys)])


def _cell(evidence: Evidence, key: SampleKey) -> Cell:
    published = evidence.paper.published
    number = _number_at(evidence, key)
    made = evidence.samples.get(key, np.empty(0))
    runs = _scored(made)
    scored = len(runs) > 0
    median = float(np.median(runs)) if scored else math.nan
    mean = float(runs.mean()) if scored else math.nan
    cell = Cell(
        paper=evidence.paper.name,
        table=number.table,
        protocol=key.protocol,
        problem=number.problem,
        n_obj=number.n_obj,
        algorithm=key.algorithm,
        metric=key.metric,
        published=number.value,
        measured=median if published.statistic == "median" else mean,
        std=deviation_of(runs) if scored else math.nan,
        runs=len(made),
        case=key.case,
        statistic=published.statistic,
        published_std=number.deviation,
        median=median,
        strays=count_outliers(runs) if scored else 0,
        is_time=key.metric in TIMES,
        reconstructed=evidence.is_reconstructed(key.algorithm),
        reason=_reason_not_to_judge(evidence, key, number, made),
        flag=_flag(evidence, key, number),
    )
    if cell.reason:
        return cell
    rule, all_made = rule_for(evidence, key), evidence.all_runs(key)
    all_runs = _scored(all_made)
    if cell.is_time:
        runs, number = _as_ratios(evidence, key, number)
        all_made = all_runs = runs
    if not len(all_runs) or not np.isfinite(all_runs).all():
        return replace(cell, reason=UNSCORED)
    # The paper's number is presumably that of as large a share of its runs.
    rule = replace(rule, rounding=number.rounding, n=math.ceil(rule.n * len(all_runs) / len(all_made)))
    interval = rule.interval(all_runs)
    verdict = rule.verdict(interval, number.value)
    if verdict in APART and _has_an_explanation(evidence, key, rule, all_runs, number):
        verdict = INCONCLUSIVE
    return replace(
        cell,
        verdict=verdict,
        low=interval.low / number.value - 1,
        high=interval.high / number.value - 1,
        factor=float(rule.of(runs) / number.value),
        margin=rule.margin,
        all_runs=len(all_made),
        measured_in_all_runs=float(rule.of(_scored(evidence.all_runs(key)))),
        chance_to_agree=rule.chance_to_agree(all_runs, max(most_runs(evidence, key), len(all_runs))),
    )


def _scored(runs: Floats) -> Floats:
    """Return the scores of the runs that found a feasible point, over which the libraries average.

    If they are not over half of the runs, or if one is infinite, there are none to judge by.
    """
    scores = runs[~np.isnan(runs)]
    return scores if 2 * len(scores) > len(runs) and np.isfinite(scores).all() else scores[:0]


def rule_for(evidence: Evidence, key: SampleKey) -> Rule:
    """Return the rule for a sample's cell."""
    paper = evidence.paper
    n = 1 if key.case in paper.published.on_unknown_instances else paper.published.runs  # one instance is one draw
    # A count or a time only differs from the printed one. So does an extent, which an outlier widens.
    can_be_better = key.metric in paper.indicators and key.metric != "extent"
    higher_is_better = paper.higher_is_better(key.metric) if can_be_better else None
    margin = evidence.margin(key, _number_at(evidence, key).value)
    margin = min(margin, CLOSE_MARGIN) if evidence.has_close_margin(key) else margin
    return Rule(higher_is_better, paper.published.statistic, n, margin)


def _has_an_explanation(evidence: Evidence, key: SampleKey, rule: Rule, runs: Floats, number: PublishedNumber) -> bool:
    """Return whether a difference may be ours, or chance. A built-in paper's have been looked into by its diagnoses."""
    if evidence.paper.is_built_in:
        return False
    return bool(evidence.mismatch(key)) or rule.could_be_chance(runs, number.value, number.deviation)


def keys_in_doubt(evidence: Evidence) -> list[SampleKey]:
    """Return the samples whose cells should get further runs.

    Besides the inconclusive ones, they are those of a user's table that differ although their runs vary widely.
    """
    table = cells(evidence)
    keys = [
        SampleKey(cell.protocol, cell.case, cell.algorithm, cell.metric)
        for cell in table[(table.verdict != NOT_JUDGED) & ~table.is_time].itertuples()
        if is_in_doubt(cell.verdict, cell.runs)
        or (cell.verdict in APART and cell.std > MARGIN * cell.measured and not evidence.paper.is_built_in)
    ]
    return [key for key in keys if not evidence.mismatch(key)]


def runs_for(evidence: Evidence, key: SampleKey) -> int:
    """Return the number of runs that a cell in doubt gets in all.

    A user's cell gets more than usual if that many runs like those so far would give it a verdict.
    """
    runs, number = _scored(evidence.samples[key]), _number_at(evidence, key)
    if not evidence.paper.is_built_in and len(runs) >= FEW_RUNS:
        many = most_runs(evidence, key, EVALUATIONS_TO_SETTLE_A_CELL)
        rule = replace(rule_for(evidence, key), rounding=number.rounding)
        if rule.verdict(rule.interval(runs, known_from=many), number.value) != INCONCLUSIVE:
            return many
    return most_runs(evidence, key)


def _number_at(evidence: Evidence, key: SampleKey) -> PublishedNumber:
    """Where nothing is printed, as for an extra algorithm, return an empty number in the table of its neighbours."""
    printed = evidence.paper.published.numbers
    if number := printed.get(CellKey(key.case, key.algorithm, key.metric)):
        return number
    same_case = [entry for entry in printed if entry.case == key.case]
    same_metric = [entry for entry in same_case if entry.metric == key.metric]
    neighbour = printed[(same_metric or same_case)[0]]
    return PublishedNumber(neighbour.table, neighbour.problem, neighbour.n_obj, value=math.nan)


def _flag(evidence: Evidence, key: SampleKey, number: PublishedNumber) -> str:
    if number.legibility in (LOST, MISPRINT) or math.isnan(number.value):
        return ""
    return "; ".join(filter(None, [out_of_reach(evidence, key, number), impossible_deviation(evidence, key, number)]))


def _reason_not_to_judge(evidence: Evidence, key: SampleKey, number: PublishedNumber, runs: Floats) -> str:
    paper = evidence.paper
    if number.legibility in (LOST, MISPRINT):
        return number.legibility
    if math.isnan(number.value):
        return NOT_PRINTED
    if number.value <= 0:
        return ZERO if number.value == 0 else NEGATIVE
    if impossible_deviation(evidence, key, number):
        return IMPOSSIBLE
    for column in paper.set_aside:
        if column.algorithm == key.algorithm and column.metric == key.metric:
            return column.reason
    if len(runs) == 0:
        return NOT_MEASURED
    if not len(_scored(runs)):
        return UNSCORED
    if key.metric in TIMES:
        if key.algorithm == paper.proposed:
            return UNIT_OF_TIME
        unit = key._replace(algorithm=paper.proposed)
        if unit not in evidence.samples or math.isnan(_number_at(evidence, unit).value):
            return NO_UNIT
    return ""


def _as_ratios(evidence: Evidence, key: SampleKey, number: PublishedNumber) -> tuple[Floats, PublishedNumber]:
    """Return our times and the printed one as ratios to those of the paper's own method. Ours go round by round."""
    unit_key = key._replace(algorithm=evidence.paper.proposed)
    unit = _number_at(evidence, unit_key)
    ratio = number.value / unit.value
    rounding = ratio * (number.rounding / number.value + unit.rounding / unit.value)
    return evidence.samples[key] / evidence.samples[unit_key], replace(number, value=ratio, rounding=rounding)


def judged_cells(evidence: Evidence, protocol: str, *, times: bool = False) -> pd.DataFrame:
    """Return the cells of a protocol that have a verdict: either the `times`, or all the rest."""
    return judged(cells(evidence), protocol, times=times)


def judged(table: pd.DataFrame, protocol: str, *, times: bool = False) -> pd.DataFrame:
    """Return the same from a table of cells, indexed by case, algorithm and metric."""
    rows = table[(table.protocol == protocol) & (table.verdict != NOT_JUDGED) & (table.is_time == times)]
    return rows.set_index(list(CellKey._fields), drop=False)


def agreement(evidence: Evidence, protocol: str, metric: str | None = None) -> str:
    """Return how many of a protocol's judged cells agree, as "k of n". Times do not count."""
    verdicts = _verdicts(evidence, protocol, metric)
    return f"{(verdicts == AGREES).sum()} of {len(verdicts)}"


def count_differing(evidence: Evidence, protocol: str, metric: str | None = None) -> int:
    """Return how many of a protocol's judged cells differ. Times do not count."""
    return int(_verdicts(evidence, protocol, metric).isin(APART).sum())


def _verdicts(evidence: Evidence, protocol: str, metric: str | None) -> pd.Series:
    rows = judged_cells(evidence, protocol)
    return rows.verdict[rows.metric == metric] if metric else rows.verdict
