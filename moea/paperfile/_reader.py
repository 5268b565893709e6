"""Reads a paper's file, and checks all of it before anything runs."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from moea.core import InputError, flag, is_built_in, match, real_number, whole_number
from moea.io import read_toml
from moea.paperfile import _design
from moea.paperfile._changes import GUEST
from moea.paperfile._claims import ClaimReader
from moea.paperfile._design import Design
from moea.paperfile._findings import FRONT_KEYS, Page
from moea.paperfile._keys import Keys, Source, within
from moea.paperfile._protocols import UNKNOWN, Builder, for_request
from moea.paperfile._table import Entries, Row, read_published
from moea.plugins import allowing_code
from moea.replication import (
    MOST_RUNS,
    PRINTED,
    Claim,
    Paper,
    Prose,
    Protocol,
    Reading,
    Request,
    SetAside,
    is_test_problem,
)
from moea.report import file_name
from moea.study import STUDY_KEYS

_KEYS = (
    *("title", "citation", "says", "method", "choices"),
    *("published", "statistic", "spread", "decimal"),
    *STUDY_KEYS,
    *("operators", "changes", "most_runs", "proposed"),
    *("claims", "main", "diagnoses", "experiments", "best_reading", "captions", "fronts"),
    *("preview", "microseconds", "python"),
)
_FUNCTIONS = ("protocols", "extras", "joint_samples", "finding", "on_time", "headline", "exhibits", "remarks")
_PYTHON = (*_FUNCTIONS, "metrics", "columns", "stand_ins", "set_aside", "compares_sorters")
_USUAL_MICROSECONDS = 3.0
_OTHER_PAGES = ("rules", "league", "benchmarks")


def read_paper(
    path: Path, warn: Callable[[str], None], name: str = "", package: str | None = None, allow_code: bool = False
) -> Paper:
    """`warn` hears of what was left out. A built-in paper has a `name` and a `package` of its own.

    Without `allow_code`, the file may name no other code than the problems and algorithms of moea and pymoo.
    """
    said: set[str] = set()

    def warn_once(remark: str) -> None:
        if remark not in said:
            said.add(remark)
            warn(f"{path}: {remark}")

    name = name or file_name(f"{path.stem}-paper" if path.stem in _OTHER_PAGES else path.stem)
    with within(path), allowing_code(None if allow_code else []):
        keys = Keys(read_toml(path, warn_once), _KEYS)
        return _paper(name, keys, Source(path.parent, package, warn_once), path.stem)


def _paper(name: str, keys: Keys, source: Source, stem: str) -> Paper:
    python = Keys(keys.table("python"), _PYTHON)
    functions = {key: source.load(python.text(key)) for key in _FUNCTIONS if key in python}
    printed, builder = Design.as_printed(keys, source), Builder(keys, source)
    parts = builder.parts(printed)
    others = _other_protocols(keys, printed, builder, parts, source)
    previewed = keys.labels("preview", "problem", printed.problems)

    def protocols(request: Request) -> list[Protocol]:
        made = list(for_request(parts, request, previewed))
        return functions["protocols"](made, request) if "protocols" in functions else made

    own_parts = list(for_request(parts, Request(1), ()))
    entries = _entries([part for part in own_parts if part.name == PRINTED], printed, python)
    unknown_instances = [label for label, entry in printed.problems.items() if entry.get("instance") == UNKNOWN]
    reading = _reading(keys, [part.name for part in parts if part.judged], own_parts)
    published = read_published(keys, entries, printed.runs, unknown_instances, source)
    reader = ClaimReader(
        own_parts, reading.claims_under or reading.protocol, python, published.columns_left_out, source
    )
    claims = reader.read(keys.listed("claims"))
    main = keys.labels("main", "claim", [claim.name for claim in claims]) or [claim.name for claim in claims]
    captions = Keys(keys.table("captions"), dict.fromkeys(entries.indicators.values()))
    fronts = [_front(each, number, own_parts, claims) for number, each in enumerate(keys.listed("fronts"), start=1)]
    leaders = [each.get("better") or each.get("as_good") for each in keys.listed("claims")]
    usual = next((label for label in leaders if label in entries.algorithms), entries.algorithms[0])
    return Paper(
        name=name,
        prose=Prose(
            title=keys.text("title") or stem,
            citation=keys.text("citation"),
            claims=keys.text("says"),
            choices=keys.text("choices"),
            protocols={PRINTED: keys.text("method")} | {key: each.text("text") for key, each in others.items()},
            headings={key: each.text("title") or key for key, each in others.items()},
        ),
        published=published,
        proposed=keys.labels("proposed", "algorithm", entries.algorithms)[0] if keys.listed("proposed") else usual,
        protocols=protocols,
        claims=claims,
        findings=Page(main, {metric: captions.text(metric) for metric in captions}, fronts, functions),
        best_reading=reading,
        set_aside=[SetAside(**each) for each in python.listed("set_aside")],
        stand_ins=python.listed("stand_ins"),
        compares_sorters=python.get("compares_sorters", False),
        figure_protocols=[key for key, each in others.items() if flag("in_paper", each.get("in_paper", False))],
        microseconds=_microseconds(keys, parts),
        most_runs=whole_number("most_runs", keys.get("most_runs", MOST_RUNS), 1),
        seed=keys.get("seed"),
        latex=builder.latex,
        is_built_in=source.package is not None,
        **{key: functions[key] for key in ("extras", "joint_samples") if key in functions},
    )


def _microseconds(keys: Keys, parts: Sequence[Protocol]) -> float | None:
    """Without a rough cost, the wait for the compiler would be taken for the pace. That of a user's code is unknown."""
    if "microseconds" in keys:
        return real_number("microseconds", keys["microseconds"], 0)
    problems = [setting.problem for part in parts for setting in part.settings.values()]
    algorithms = [each for part in parts for label, each in part.algorithms.items() if label != GUEST]
    is_all_ours = all(map(is_test_problem, problems)) and all(map(is_built_in, algorithms))
    return _USUAL_MICROSECONDS if is_all_ours else None


def _other_protocols(
    keys: Keys, printed: Design, builder: Builder, parts: list[Protocol], source: Source
) -> dict[str, Keys]:
    """The keys of each diagnosis and experiment. Their parts join the `parts`."""
    others: dict[str, Keys] = {}
    designs: dict[str, Design] = {}
    for kind, word in (("diagnoses", "diagnosis"), ("experiments", "experiment")):
        for name, given in keys.table(kind).items():
            with within(f"{word} {name}"):
                if name == PRINTED or name in others or file_name(name) != name:
                    raise InputError(
                        'its name must be new, and of small letters, digits and hyphens; "title" takes any text'
                    )
                others[name] = Keys(given, _design.KEYS)
                designs[name] = printed.varied(name, others[name], kind == "diagnoses", designs, source)
                parts += builder.parts(designs[name])
    return others


def _entries(parts: Sequence[Protocol], printed: Design, python: Keys) -> Entries:
    rows: dict[str, Row] = {}
    indicators = {metric: metric for metric in (*python.listed("metrics"), *python.listed("stand_ins"))}
    own = list(indicators)
    for part in parts:
        indicators |= getattr(part.measure, "labels", {})
        for case, setting in part.settings.items():
            metrics = [*(rows[case].metrics if case in rows else []), *(each.name for each in part.conventions), *own]
            rows[case] = Row(setting.problem.name, setting.problem.n_obj, list(dict.fromkeys(metrics)))
    if GUEST in printed.algorithms or not rows:
        raise InputError(f"nothing is left to run, or an algorithm has the label {GUEST!r}, which is taken")
    return Entries(rows, [*printed.algorithms, *python.listed("columns")], indicators)


def _reading(keys: Keys, diagnoses: list[str], parts: Sequence[Protocol]) -> Reading:
    given = keys.get("best_reading", PRINTED)
    with within("best_reading"):
        reading = Keys({"name": given} if isinstance(given, str) else given, ("name", "variants_tried", "claims_under"))
        name = match("diagnosis", reading.get("name"), diagnoses)
        cells = {
            protocol: {
                (case, label)
                for part in parts
                if part.name == protocol
                for case in part.settings
                for label in part.algorithms
            }
            for protocol in (PRINTED, name)
        }
        if lacking := sorted(cells[PRINTED] - cells[name]):
            raise InputError(f"it must cover the whole table, and {name} lacks {lacking[0][1]} on {lacking[0][0]}")
        return Reading(
            name,
            whole_number("variants_tried", reading["variants_tried"], 1) if "variants_tried" in reading else None,
            match("diagnosis", reading["claims_under"], diagnoses) if "claims_under" in reading else "",
        )


def _front(given: Any, number: int, parts: Sequence[Protocol], claims: Sequence[Claim]) -> Keys:
    with within(f"front {number}"):
        keys = Keys(given, FRONT_KEYS)
        keys["in"] = match("protocol", keys.get("in", PRINTED), [part.name for part in parts])
        parts = [part for part in parts if part.name == keys["in"]]
        keys["problem"] = match("problem", keys.get("problem"), [case for part in parts for case in part.settings])
        parts = [part for part in parts if keys["problem"] in part.settings]
        metrics = [each.name for part in parts for each in part.conventions]
        keys["by"] = match("indicator", keys.get("by", next(iter(metrics), None)), metrics)
        keys["name"] = file_name(keys.text("name", f"fronts-{number}"))
        if "algorithms" in keys:
            keys["algorithms"] = keys.labels("algorithms", "algorithm", [a for part in parts for a in part.algorithms])
        if "claim" in keys:
            keys["claim"] = match("claim", keys["claim"], [claim.name for claim in claims])
        return keys
