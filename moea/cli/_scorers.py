"""The scorers that `moea score` applies: every built-in indicator, or those that `--indicator` names."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from moea.core import Floats, InputError, Problem
from moea.indicators import INDICATORS, Reference, Scale, Scorer

if TYPE_CHECKING:
    from moea.study.conventions import Conventions

OWN_COLUMNS = ("file", "run", "points", "non_dominated", "infeasible", "approximate")


@dataclass(frozen=True)
class Target:
    """What the runs of one file are measured against. `signs` are -1 for the objectives that the file maximises."""

    signs: Floats
    reference: Reference | None
    problem: Problem | None
    conventions: "Conventions | None" = None


def usual_scorers(target: Target, scale: Scale | None) -> list[Scorer]:
    """Return a scorer for each built-in indicator that applies. With a `scale`, the objectives are normalised."""
    scorers = [
        Scorer(indicator, name, {}, target.reference, None, target.signs, scale is not None, scale)
        for name, indicator in INDICATORS.items()
        if name != "delta" or len(target.signs) == 2
    ]
    scorers = [scorer for scorer in scorers if target.reference or not scorer.needs_reference]
    return list(map(target.conventions.applied_to, scorers)) if target.conventions else scorers


def named_scorers(
    texts: Sequence[str], target: Target, scale: Scale | None, normalize: bool | None, warn: Callable[[str], None]
) -> list[Scorer]:
    """Return the scorer of each text, which is a name, `module:name`, or a table as in a study's `indicators`."""
    from moea.study import IndicatorEntry, Source, check_scorer, validated, within  # which takes a second to import

    source, problem = Source(Path(), warn), target.problem
    scorers: dict[str, Scorer] = {}
    for text in texts:
        with within(f"--indicator {text}"):
            entry = validated(IndicatorEntry, _table(text) if text.lstrip().startswith("{") else text)
            is_synthetic = problem is not None and problem.is_synthetic
            scorer = entry.scorer(source, target.signs, normalize, is_synthetic, target.conventions)
            reference = target.reference
            if entry.chooses_reference:
                if problem is None:
                    raise InputError("points, divisions and reference go with --problem; otherwise use --reference")
                reference = entry.chosen_reference(source, problem, problem.name)
            scorer = replace(scorer, reference=reference, given_scale=scale)
            if scorer.needs_reference and not reference:
                raise InputError("it needs --problem or --reference")
            if scorer.label in (*OWN_COLUMNS, *scorers):
                raise InputError(f"another column is called {scorer.label}; give it a label of its own")
            check_scorer(scorer, 1, len(target.signs))
            scorers[scorer.label] = scorer
    return list(scorers.values())


def _table(text: str) -> object:
    try:
        return tomllib.loads(f"entry = {text}")["entry"]
    except tomllib.TOMLDecodeError as error:
        raise InputError(f'it is not a table of TOML, such as {{ name = "igd", factor = 100 }} ({error})') from None
