"""Reads a paper file, and checks all of it before anything runs."""

import contextlib
import functools
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from moea.core import InputError, match
from moea.indicators import INDICATORS
from moea.io import read_toml
from moea.replication._claim_entries import ClaimReader
from moea.replication._designs import chosen
from moea.replication._paper import PRINTED, BestFit, Claim, Paper, Protocol
from moea.replication._specification import FrontEntry, PaperSpecification
from moea.replication._studies import PaperStudies
from moea.replication._table_sizes import changes_for, stated_sizes
from moea.replication.pages import FindingsWriter
from moea.replication.tables import Labels, ProblemRow, read_published
from moea.report import file_name
from moea.study import Source, Study, indicators_of, validated, within

_OTHER_PAGES = ("rules", "league", "benchmarks", "libraries")  # folders of the report that no paper may take
_PAGE_FUNCTIONS = ("finding", "on_time", "explanation", "headline", "exhibits", "remarks")
_RUN_FUNCTIONS = ("adjust_studies", "extra_trials", "joint_samples")


def read_paper(
    path: Path,
    warn: Callable[[str], None],
    name: str = "",
    package: str | None = None,
    allow_code: bool = False,
    conventions: str | None = None,
) -> Paper:
    """Return the paper in a TOML file.

    Parameters
    ----------
    warn : callable
        It is told of whatever had to be guessed or left out.
    name, package : str, optional
        A built-in paper's name, and the package that holds its modules.
    allow_code : bool
        Without it, the file may name no other code than the problems and algorithms of moea and pymoo.
    conventions : str, optional
        They take the place of any that the file names.
    """
    warn_once = functools.cache(lambda remark: warn(f"{path}: {remark}"))
    name = name or page_name(path)
    source = Source(path.parent, warn_once, None if allow_code else [], package)
    with within(path):
        keys = read_toml(path, warn_once)
        keys = {"title": path.stem, **PaperSpecification.table_of(keys)}
        keys |= {"conventions": conventions} if conventions else {}
        paper = paper_of(name, keys, source)

    @functools.cache
    def under(other: str) -> Paper | None:
        with contextlib.suppress(InputError):
            quiet = replace(source, warn=lambda remark: None)
            return replace(paper_of(name, keys | {"conventions": other}, quiet), under=under)
        return None

    return replace(paper, under=under)


def page_name(path: Path) -> str:
    """Return the name of the report's folder for the paper in a file."""
    return file_name(f"{path.stem}-paper" if path.stem in _OTHER_PAGES else path.stem)


def paper_of(name: str, keys: Mapping[str, Any], source: Source) -> Paper:
    """Return the paper that the keys of a paper file describe."""
    specification = validated(PaperSpecification, keys)
    python, built = specification.python, PaperStudies(specification, source)
    labels = _labels(specification, built)
    published = read_published(specification, labels, specification.runs, source)
    if source.package is None and (
        changes := changes_for(published.sizes, specification, built.pairings(PRINTED), built.in_full[PRINTED].setups)
    ):
        specification = specification.model_copy(update={"changes": [*specification.changes, *changes]})
        built = PaperStudies(specification, source)
    studies = built.in_full

    def functions(keys: Sequence[str]) -> dict[str, Callable[..., object]]:
        return {key: source.load(getattr(python, key)) for key in keys if getattr(python, key)}

    drawn = {setup.case for setup in studies[PRINTED].setups if setup.instance}
    best_fit = _best_fit(specification, studies)
    reader = ClaimReader(studies, best_fit, built.aliases, python.metrics, published.columns_left_out, source)
    claims = reader.read(specification.claims)
    names = [claim.name for claim in claims]
    metrics = dict.fromkeys(labels.indicators.values())
    captions = {match("indicator of a caption", key, metrics): text for key, text in specification.captions.items()}
    fronts = [_front(entry, number, studies, claims) for number, entry in enumerate(specification.fronts, start=1)]
    main = chosen("claim", specification.main, names) or names
    return Paper(
        name=name,
        title=specification.title or name,
        citation=specification.citation,
        says=specification.says,
        choices=specification.choices,
        protocols=_protocols(specification),
        study=built.study,
        published=replace(published, on_unknown_instances=drawn),
        proposed=_proposed(specification, labels.algorithms),
        claims=claims,
        side_claims=[name for name in names if name not in main],
        findings=FindingsWriter(captions, fronts, functions(_PAGE_FUNCTIONS)),
        best_fit=best_fit,
        indicators=INDICATORS | indicators_of(setup for study in studies.values() for setup in study.setups),
        set_aside=python.set_aside,
        substitute_metrics=python.substitute_metrics,
        compares_sorters=python.compares_sorters,
        most_runs=specification.most_runs,
        seed=specification.seed if "seed" in specification.model_fields_set else None,
        is_built_in=source.package is not None,
        conventions=studies[PRINTED].conventions,
        names_conventions=source.package is not None or specification.conventions is not None,
        close_margin=specification.close_margin,
        **functions(_RUN_FUNCTIONS),  # type: ignore[arg-type]
    )


def _protocols(specification: PaperSpecification) -> dict[str, Protocol]:
    protocols = {PRINTED: Protocol("As printed", specification.method, in_paper=True)}
    for name, entry in (specification.diagnoses | specification.experiments).items():
        protocols[name] = Protocol(entry.title or name, entry.text, name in specification.diagnoses, entry.in_paper)
    return protocols


def _labels(specification: PaperSpecification, built: PaperStudies) -> Labels:
    printed = built.in_full[PRINTED]
    own_metrics = [*specification.python.metrics, *specification.python.substitute_metrics]
    stated = defaultdict(list)
    for pairing in built.pairings(PRINTED):
        stated[pairing.problem.label].append(stated_sizes(specification, pairing).items())
    rows = {
        case: ProblemRow(
            problem.name,
            problem.n_obj,
            list(dict.fromkeys([*printed.indicators_on(case), *own_metrics])),
            dict(set.intersection(*map(set, stated[case]))),
        )
        for case, problem in printed.problems.items()
    }
    metrics = {metric: metric for row in rows.values() for metric in row.metrics}
    algorithms = [entry.label for entry in specification.algorithms]
    return Labels(rows, algorithms, {**metrics, **built.aliases[PRINTED]}, specification.conventions)


def _proposed(specification: PaperSpecification, algorithms: Sequence[str]) -> str:
    """Return the algorithm that the file proposes, or else the first that a claim calls better, or else the first."""
    leaders = [each for claim in specification.claims if len(each := claim.better or claim.as_good or []) == 1]
    candidates = [*chosen("algorithm", specification.proposed, algorithms), *(each[0] for each in leaders), *algorithms]
    return next(label for label in candidates if label in algorithms)


def _best_fit(specification: PaperSpecification, studies: Mapping[str, Study]) -> BestFit:
    given, judged = specification.best_reading, [PRINTED, *specification.diagnoses]
    with within("best_reading"):
        name = match("diagnosis", given.name, judged)
        covered = {(setup.case, setup.label) for setup in studies[name].setups}
        if lacking := sorted({(setup.case, setup.label) for setup in studies[PRINTED].setups} - covered):
            raise InputError(f"it must cover the whole table, and {name} lacks {lacking[0][1]} on {lacking[0][0]}")
        claims_under = given.claims_under and match("diagnosis", given.claims_under, judged)
        return given.model_copy(update={"name": name, "claims_under": claims_under})


def _front(entry: FrontEntry, number: int, studies: Mapping[str, Study], claims: Sequence[Claim]) -> FrontEntry:
    """Return the entry with every name as the rest of the file spells it, and with its defaults filled in."""
    with within(f"front {number}"):
        protocol = match("protocol", entry.in_, studies)
        case = match("problem", entry.problem, studies[protocol].problems)
        metrics = studies[protocol].indicators_on(case)
        algorithms = [setup.label for setup in studies[protocol].setups if setup.case == case]
        return entry.model_copy(
            update={
                "in_": protocol,
                "problem": case,
                "by": match("indicator", entry.by or next(iter(metrics), None), metrics),
                "name": file_name(entry.name or f"fronts-{number}"),
                "algorithms": entry.algorithms and chosen("algorithm", entry.algorithms, algorithms),
                "claim": entry.claim and match("claim", entry.claim, [claim.name for claim in claims]),
            }
        )
