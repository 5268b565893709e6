"""Drafts the paper file for a printed table, from the table's own names and columns."""

import functools
import inspect
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from moea.core import InputError, match
from moea.indicators import INDICATORS
from moea.problems import PROBLEMS
from moea.replication._paper import Paper
from moea.replication._paper_file import page_name, paper_of
from moea.replication.tables import INDICATOR_WORDS, TableEntry, folded, survey
from moea.study import Source, StudyBuilder, StudySpecification, pairings_of, validated, within
from moea.study.conventions import LIBRARIES, NO_CONVENTIONS

Keys = dict[str, Any]
_ALGORITHM_SPELLINGS: dict[str, Keys] = {
    "NSGA-II NSGA2": {"name": "nsga2"},
    "NSGA-II-DE": {"name": "nsga2", "variation": "de", "crossover_rate": 1},
    "NSGA-III NSGA3": {"name": "nsga3"},
    "SPEA2 SPEA-II": {"name": "spea2"},
    "SPEA2+SDE SPEA2-SDE": {"name": "spea2", "density": "shifted"},
    "MOEA/D": {"name": "moead"},
    "MOEA/D-PBI": {"name": "moead", "decomposition": "pbi"},
    "MOEA/D-TCH MOEA/D-TE": {"name": "moead", "decomposition": "tchebycheff"},
    "MOEA/D-DE": {"name": "moead", "variation": "de"},
    "MOEA/DD C-MOEA/DD": {"name": "moeadd"},
    "IBEA": {"name": "ibea"},
    "AR-MOEA": {"name": "ar-moea"},
    "KnEA": {"name": "knea"},
    "GrEA": {"name": "grea"},
    "C-TAEA": {"name": "ctaea"},
    "CCMO": {"name": "ccmo"},
    "RVEA": {"name": "rvea"},
    "SMS-EMOA": {"name": "sms-emoa"},
    "PESA-II PESA2": {"name": "pesa2"},
    "NNIA": {"name": "nnia"},
    "MOEA/IGD-NS": {"name": "moea-igd-ns"},
    "HSNSGA-II": {"name": "hsnsga2"},
}
_ALGORITHMS = {folded(name): entry for names, entry in _ALGORITHM_SPELLINGS.items() for name in names.split()}
# A table of the travelling salesman does not give its instance.
_PROBLEMS = {folded(name): name for name in PROBLEMS if name != "tsp"}
_PROBLEMS |= {folded(f"{suite}{k}"): f"lz{k}" for suite in ("LZ09_F", "MOEADDE") for k in range(1, 10)}
_LETTERS = {"n_obj": "M", "n_var": "D", "pop_size": "N", "evaluations": "FE", "generations": "generations"}


@dataclass(frozen=True)
class TableSettings:
    """What the user says about a table. Whatever is None must stand in the table, or is a default."""

    runs: int | None = None
    evaluations: int | None = None
    pop_size: int | None = None
    indicator: str | None = None
    conventions: str | None = None


def read_table(path: Path, settings: TableSettings, tell: Callable[[str], None]) -> Paper:
    """Return the paper that a printed table stands for. `tell` is told what was read and what is left out."""
    tell = functools.cache(tell)
    indicator = settings.indicator and (
        INDICATOR_WORDS.get(folded(settings.indicator)) or match("indicator", settings.indicator, INDICATORS)
    )
    with within(path):
        entries = survey(path, _PROBLEMS, _ALGORITHMS, indicator, settings.conventions)
        keys = {
            "title": f"The numbers in {path.name}",
            "published": path.name,
            **_sizes(entries, settings),
            **_lists(entries),
        }
    errors: list[InputError] = []
    remarks: dict[str, list[str]] = defaultdict(list)

    @functools.cache
    def under(conventions: str) -> Paper | None:
        source = Source(path.parent, remarks[conventions].append, [])
        try:
            own, left_out = _runnable(keys | {"conventions": conventions}, source)
            paper = paper_of(page_name(path), own, source)
        except InputError as error:
            errors.append(error)
            return None
        published = replace(paper.published, left_out=(*left_out, *paper.published.left_out))
        return replace(paper, published=published, under=under, drafted_file=functools.partial(_file_text, own, path))

    names = [settings.conventions] if settings.conventions else [NO_CONVENTIONS, *LIBRARIES]
    if not (drafts := {name: paper for name in names if (paper := under(name))}):
        raise errors[0]
    name = max(drafts, key=lambda each: len(drafts[each].published.numbers))
    paper = replace(drafts[name], names_conventions=bool(settings.conventions))
    for remark in (*_what_was_read(paper, keys), *remarks[name], *paper.published.left_out):
        tell(f"{path}: {remark.removeprefix(f'{path.name}: ')}")
    return paper


def _sizes(entries: Sequence[TableEntry], settings: TableSettings) -> Keys:
    """Return the sizes of the command. The table's own are read from it, and may not contradict them."""
    given = {"runs": settings.runs, "pop_size": settings.pop_size, "evaluations": settings.evaluations}
    for kind, size in given.items():
        if size and (other := next((each for each in entries if each.sizes.get(kind, size) != size), None)):
            raise InputError(
                f"it has {kind} = {other.sizes[kind]:,} for {other.problem}, and --{kind.replace('_', '-')} is "
                f"{size:,}; leave that flag out, or correct one of the two"
            )
    given["runs"] = settings.runs or entries[0].sizes.get("runs")
    if not given["runs"]:
        raise InputError("give the number of runs behind each of its numbers, as in --runs 30")
    if not (settings.evaluations or all(each.sizes.keys() & {"evaluations", "generations"} for each in entries)):
        raise InputError("give the budget of each run, as in --evaluations 10000")
    return {kind: size for kind, size in given.items() if size}


def _lists(entries: Sequence[TableEntry]) -> Keys:
    """Return the indicators, the problems and the algorithms, with the table's own names as their labels."""
    indicators = list(dict.fromkeys(each.indicator for each in entries))
    by_problem: dict[str, list[TableEntry]] = defaultdict(list)
    algorithms: dict[str, Keys] = {}
    for each in entries:
        by_problem[folded(each.problem)].append(each)
        algorithms.setdefault(
            folded(each.algorithm), {**_ALGORITHMS[folded(each.algorithm)], "label": _line(each.algorithm)}
        )
    problems = [problem for own in by_problem.values() for problem in _problems(own, indicators)]
    return {"indicators": indicators, "problems": problems, "algorithms": list(algorithms.values())}


def _problems(entries: Sequence[TableEntry], indicators: list[str]) -> Iterator[Keys]:
    """Yield an entry for each size of one problem. Its label shows the sizes that tell it from the others."""
    name = _PROBLEMS[folded(entries[0].problem)]
    options = inspect.signature(PROBLEMS[name]).parameters

    def varies(kind: str) -> bool:
        sizes = {(folded(each.algorithm), each.sizes.get(kind)) for each in entries}
        return len(sizes) > len({algorithm for algorithm, _ in sizes})

    varying = [kind for kind in _LETTERS if varies(kind)]
    rows: dict[tuple[tuple[str, int], ...], list[TableEntry]] = defaultdict(list)
    for each in entries:
        kinds = (kind for kind in _LETTERS if kind in options or (kind in varying and kind not in ("n_obj", "n_var")))
        rows[tuple((kind, each.sizes[kind]) for kind in kinds if kind in each.sizes)].append(each)
    shown = [kind for kind in _LETTERS if len({dict(row).get(kind) for row in rows}) > 1]
    if len({dict(row).get("n_obj") for row in rows}) == len(rows) > 1:
        shown = ["n_obj"]
    for row, own in rows.items():
        sizes = dict(row)
        if "evaluations" in sizes:
            sizes.pop("generations", None)
        apart = ", ".join(f"{_LETTERS[kind]} = {size}" for kind, size in row if kind in shown)
        label = _line(entries[0].problem) + (f" ({apart})" if apart else "")
        measured = [indicator for indicator in indicators if any(each.indicator == indicator for each in own)]
        yield {"name": name, "label": label, **sizes} | ({} if measured == indicators else {"indicators": measured})


def _line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())


def _runnable(keys: Keys, source: Source) -> tuple[Keys, list[str]]:
    """Return the keys without the cells that cannot be run under their conventions, and a sentence for each reason."""
    specification = validated(StudySpecification, {key: keys[key] for key in keys.keys() - {"title", "published"}})
    builder = StudyBuilder(specification, source, may_pool=False)
    failures: dict[str, dict[str, str]] = defaultdict(dict)
    for pairing in pairings_of(specification):
        try:
            builder.study("", [pairing], 1)
        except InputError as error:
            failures[pairing.problem.label][pairing.algorithm.label] = str(error).removeprefix("on ")
    whole = [case for case, reasons in failures.items() if len(reasons) == len(specification.algorithms)]
    reasons = dict.fromkeys(reason for own in failures.values() for reason in own.values())
    if len(whole) == len(specification.problems):
        raise InputError(f"nothing in the table can be run: {next(iter(reasons))}")
    changes = [{"on": case, "of": list(own), "leave_out": True} for case, own in failures.items() if case not in whole]
    problems = [each for each in keys["problems"] if each["label"] not in whole]
    runnable = keys | {"problems": problems} | ({"changes": changes} if changes else {})
    return runnable, [f"Left out, since it cannot be run: {reason}." for reason in reasons]


def _what_was_read(paper: Paper, keys: Keys) -> Iterator[str]:
    numbers = paper.published.numbers
    metrics = " and ".join(dict.fromkeys(key.metric for key in numbers))
    yield f"read {len(numbers)} numbers, each the {paper.published.statistic} {metrics} of {paper.published.runs} runs"
    algorithms = (f"{each['label']} as {_as_call(each)}" for each in keys["algorithms"])
    yield f"algorithms: {', '.join(algorithms)}"
    rows = {key.case: paper.published.sizes.get(key[:2], {}) for key in numbers}
    n_obj = {each["label"]: {"n_obj": each["n_obj"]} for each in keys["problems"] if "n_obj" in each}
    problems = []
    for case, sizes in rows.items():
        stated = [
            f"{_LETTERS[kind]} = {size}" for kind, size in {**n_obj.get(case, {}), **sizes}.items() if kind != "runs"
        ]
        problems.append(f"{case.partition(' (')[0]} ({', '.join(stated)})" if stated else case)
    yield f"problems: {', '.join(problems)}; a size that is not given is the default"


def _as_call(entry: Keys) -> str:
    options = ", ".join(f"{key}={value}" for key, value in entry.items() if key not in ("name", "label"))
    return f"{entry['name']}({options})" if options else entry["name"]


def _file_text(keys: Keys, table: Path, folder: Path, close_margin: bool) -> str:
    """Return the paper file, as it is to be saved in the folder."""
    keys = keys | {"published": Path(os.path.relpath(table.resolve(), folder.resolve())).as_posix()}
    if keys["conventions"] != NO_CONVENTIONS and not close_margin:
        keys["close_margin"] = False
    return "# Drafted from the table. To change it, edit it and give this file to moea replicate.\n" + tomli_w.dumps(
        keys
    )
