"""Compares two commits, and says whether the second is worse, and where."""

import argparse

from . import causes, changes, findings, reach, runner
from .cases import Case, cases_of, discover, matching
from .commits import Commit, commit_named

LOOPS = r"^sweeps\.ByPopulation\.time_run\('[^/]*', 200\)$"
_TOO_LONG = r"sweeps\.(By|Grid)|startup\.Compilation|headline\..*(10000 x|10,000,000)"  # each has a smaller sibling
SELECTION = rf"^(?!{_TOO_LONG})|{LOOPS}"
_MAX_LOOPS = 4


def selected(pattern: str, cases: list[Case]) -> list[Case]:
    """Return the matching cases. Instruction counts must be named, since they need every kernel compiled again."""
    found = [case for case in matching(pattern, cases) if case.kind != "instructions" or "instructions" in pattern]
    if not found:
        raise SystemExit(f"no case matches {pattern!r}")
    return found


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", metavar="BASE")
    parser.add_argument("head", metavar="HEAD")
    parser.add_argument("--bench", default=SELECTION, metavar="REGEX", help="these cases in place of the gate's own")
    parser.add_argument("--all", action="store_true", help="measure the cases whatever has changed")
    parser.add_argument(
        "--summary", type=argparse.FileType("a", encoding="utf-8"), metavar="FILE", help="append the findings to it"
    )
    return parser.parse_args(arguments)


def _to_measure(base: Commit, head: Commit, options: argparse.Namespace) -> tuple[list[Case], str]:
    """Return the cases to measure, and a sentence about those that are left out."""
    if options.bench == SELECTION and not options.all and not reach.changed_files(base, head):
        return [], "The package's code is the same, so nothing was measured."
    cases = selected(options.bench, cases_of(discover()))
    if options.all:
        return cases, ""
    files = reach.files_reaching(cases, base, head)
    skipped = loops_to_skip(files) if options.bench == SELECTION else []
    unreached = sum(not own for own in files.values())
    note = f"Cases that no change can reach, and that were not measured: {unreached}." if unreached else ""
    return [case for case in cases if files[case] and case not in skipped], note


def loops_to_skip(files: dict[Case, set[str]]) -> list[Case]:
    """Return the compiled-loop cases that are not worth their compilation time.

    The headline cases cover shared code, so a loop is measured only if its algorithm is one of a few whose own code has
    changed.
    """
    loops = matching(LOOPS, list(files))
    own = [case for case in loops if any(files[case] - files[other] for other in loops)]
    return [case for case in loops if case not in own or len(own) > _MAX_LOOPS]


def main(arguments: list[str]) -> int:
    options = _options(arguments)
    base, head = commit_named(options.base), commit_named(options.head)
    if base == head:
        raise SystemExit(f"{options.base} and {options.head} are the same commit; name an earlier BASE")
    cases, left_out = _to_measure(base, head, options)
    found = changes.compare(base, head, cases) if cases else []
    regressions = [change for change in found if change.regression]
    slower = [change for change in regressions if change.ratio.value > 1]
    text = findings.as_markdown(found, causes.explain(base, head, slower))
    text += f"\n{left_out}\n" if left_out else ""
    compared = sum(runner.is_number(change.before) and runner.is_number(change.after) for change in found)
    total = f"{len(regressions)} regressions in {compared} cases"
    runner.log("done")
    print(text)
    for change in regressions:
        print(f"regression: {change.case.name}: {change.regression}")
    print(total)
    if options.summary:
        with options.summary as summary:
            summary.write(f"## {head} against {base}: {total}\n\n{text}\n")
    return 1 if regressions else 0
