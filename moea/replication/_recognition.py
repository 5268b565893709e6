"""Finds the library whose conventions a paper's numbers follow, by running a sample of its cells under each."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from moea.algorithms import Algorithm
from moea.core import Floats, is_built_in
from moea.execution import Runner
from moea.replication._evidence import samples_in
from moea.replication._keys import SampleKey
from moea.replication._limits import CLOSE_MARGIN, margin_at
from moea.replication._paper import PRINTED, Paper, Recognition, Request
from moea.replication.tables import CellKey, PublishedNumber
from moea.study import Setup, Trial, scores_of
from moea.study.conventions import LIBRARIES, NO_CONVENTIONS

SAMPLED_PAIRS = 24  # of an algorithm and a problem
LEAST_SHARE = 0.8  # of the sampled numbers that must fit for a match, one algorithm aside
LEAST_NUMBERS = 4  # fewer could fit by chance
ODDS = 20  # by which one set of conventions must be likelier than another
_EVALUATIONS = 3_000_000  # for each set of conventions, as far as the next two allow
_FEWEST_RUNS, _MOST_RUNS = 5, 30
_FITTING_ERRORS = 2.5  # standard errors, within which a number fits
_ERRORS_OF_A_MISSING_SCORE = 20

_Place = tuple[str, str]  # a case and an algorithm


def recognised(paper: Paper, request: Request, runner: Runner) -> Paper:
    """Return the paper under the conventions that its numbers fit, which may be moea's own.

    The runs are the first of those that the whole table needs, so the chosen conventions' are not made again.
    """
    if not _cheap_setups(paper, request):
        return paper
    candidates = {name: each for name in (NO_CONVENTIONS, *LIBRARIES) if (each := paper.under(name))}
    setups = {name: _cheap_setups(each, request) for name, each in candidates.items()}
    numbers = {
        key: number
        for each in candidates.values()
        for key, number in each.published.numbers.items()
        if number.value > 0 and any(key[:2] in own for own in setups.values())
    }
    if not (places := _sample(numbers)):
        return paper
    numbers = {key: number for key, number in numbers.items() if key[:2] in places}
    trials = {name: _trials([own[each] for each in places if each in own], request) for name, own in setups.items()}
    jobs = [trial.job for own in trials.values() for trial in own if trial.job]
    runner.run(f"{paper.name}, a sample under each library's conventions", jobs)
    costs, fits = {}, {}
    for name, own in trials.items():
        samples = samples_in(scores_of(own, runner.record))
        errors = [
            _error(samples.get(SampleKey(PRINTED, *key)), number, setups[name].get(key[:2]), key.metric, paper)
            for key, number in numbers.items()
        ]
        # This is minus the log of the likelihood under Student's t with 3 degrees of freedom, so that a few numbers
        # that are far off, such as a weakened baseline's, do not outweigh the rest.
        costs[name] = sum(2 * math.log1p(z**2 / 3) + math.log(scale) for z, scale in errors)
        fits[name] = {key: abs(z) <= _FITTING_ERRORS for key, (z, _) in zip(numbers, errors, strict=True)}
    best = min(costs, key=costs.__getitem__)
    is_clear = {name: cost - costs[best] >= math.log(ODDS) for name, cost in costs.items() if name != best}
    chosen = best if is_clear.get(NO_CONVENTIONS, True) else NO_CONVENTIONS
    known_to_differ = {(*place, metric) for place, setup in setups[chosen].items() for metric in setup.mismatches}
    expected_to_fit = {key: fit for key, fit in fits[chosen].items() if key not in known_to_differ}
    is_match = chosen != NO_CONVENTIONS and all(is_clear.values()) and _nearly_all_fit(expected_to_fit)
    recognition = Recognition(is_match, len(numbers), {name: sum(own.values()) for name, own in fits.items()})
    return replace(
        candidates[chosen], seed=paper.seed, close_margin=paper.close_margin and is_match, recognition=recognition
    )


def _nearly_all_fit(fits: Mapping[CellKey, bool]) -> bool:
    """One algorithm may be left aside, or a weakened baseline would hide the library and escape the close margin."""
    samples = [[*fits.values()]]
    samples += [
        [fit for key, fit in fits.items() if key.algorithm != aside] for aside in {key.algorithm for key in fits}
    ]
    return any(sum(each) >= max(LEAST_SHARE * len(each), LEAST_NUMBERS) for each in samples)


def _cheap_setups(paper: Paper, request: Request) -> dict[_Place, Setup]:
    """Return the printed protocol's setups that a library could have run, and that are quick to try."""
    return {
        (setup.case, setup.label): setup
        for setup in paper.study(PRINTED, Request(request.seed)).setups
        if setup.problem.is_a_cheap_formula and not setup.instance
        if isinstance(setup.algorithm, Algorithm) and is_built_in(setup.algorithm)
    }


def _sample(numbers: Mapping[CellKey, PublishedNumber]) -> list[_Place]:
    """Return places that cover the problems and the algorithms evenly. Those whose runs vary least say the most."""
    variation: dict[_Place, float] = {}
    for key, number in numbers.items():
        variation[key[:2]] = max(variation.get(key[:2], 0), np.nan_to_num(number.deviation / number.value))
    chosen: list[_Place] = []
    cases: Counter[str] = Counter()
    algorithms: Counter[str] = Counter()
    while variation and len(chosen) < SAMPLED_PAIRS:
        place = min(variation, key=lambda each: (cases[each[0]], algorithms[each[1]], variation[each]))
        del variation[place]
        chosen.append(place)
        cases[place[0]] += 1
        algorithms[place[1]] += 1
    return chosen


def _trials(setups: Sequence[Setup], request: Request) -> list[Trial]:
    jobs = (setup.trial(PRINTED, request.seed, 0).job for setup in setups)
    affordable = _EVALUATIONS // max(sum(job.evaluations for job in jobs if job), 1)
    runs = request.runs(min(max(affordable, _FEWEST_RUNS), _MOST_RUNS))
    return [setup.trial(PRINTED, request.seed, run) for setup in setups for run in range(runs)]


def _error(
    runs: Floats | None, number: PublishedNumber, setup: Setup | None, metric: str, paper: Paper
) -> tuple[float, float]:
    """Return how far the log of our statistic is from the printed one in standard errors, and that standard error."""
    is_median = paper.published.statistic == "median"
    ours = math.nan if runs is None else float(np.median(runs) if is_median else runs.mean())
    scorer = next((each for each in setup.scorers if each.label == metric), None) if setup else None
    if runs is None or setup is None or scorer is None or not ours > 0:
        return _ERRORS_OF_A_MISSING_SCORE, CLOSE_MARGIN
    variation = max(float(runs.std(ddof=1)) / ours, np.nan_to_num(number.deviation / number.value))
    noise = variation * math.sqrt(1 / len(runs) + 1 / paper.published.runs)
    margin = min(margin_at(number.value, scorer, setup.problem), CLOSE_MARGIN)
    scale = math.hypot(noise, margin / _FITTING_ERRORS, number.rounding / number.value)
    return math.log(ours / number.value) / scale, scale
