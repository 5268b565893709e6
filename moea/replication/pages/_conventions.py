"""What a paper's page says of the conventions that it was run under, and of the margin that follows from them."""

from collections import Counter
from collections.abc import Iterator

from moea.replication._cells import judged_cells
from moea.replication._evidence import Evidence
from moea.replication._keys import SampleKey
from moea.replication._limits import CLOSE_MARGIN, MARGIN
from moea.replication._paper import PRINTED, Paper
from moea.study.conventions import LIBRARIES


def opening_of(paper: Paper) -> str:
    """Return the sentence with which a finding opens if the conventions had to be found out, or an empty string."""
    if not (paper.recognition and paper.conventions):
        return ""
    verb = "match" if paper.recognition.is_match else "are closest to"
    return f"These numbers {verb} {paper.conventions.title}'s defaults."


def conventions_and_margin(evidence: Evidence) -> Iterator[str]:
    """Yield a paragraph on the conventions, and one on the margin. A built-in paper without any has the usual rules."""
    paper, library = evidence.paper, evidence.paper.conventions
    if paper.is_built_in and not library:
        return
    if recognition := paper.recognition:
        owners = {name: LIBRARIES[name].title if name in LIBRARIES else "moea" for name in recognition.fitting}
        counts = [f"{count} under {owners[name]}'s" for name, count in recognition.fitting.items()]
        outcome = (
            f"The whole table was then run under {library.title}'s."
            if library
            else "No library's fit clearly better than moea's own, so the table was run with the stated settings."
        )
        yield (
            f"No conventions were named, so we tried each library's defaults on {recognition.n_numbers} numbers. "
            f"Those that fit were {', '.join(counts)}. {outcome}"
        )
    elif library:
        yield f"The table was run under {library.title}'s conventions, which are listed under Method."
    yield _margin(evidence)
    keys = [SampleKey(PRINTED, *entry) for entry in judged_cells(evidence, PRINTED).index]
    for reason, count in Counter(filter(None, map(evidence.mismatch, keys))).items():
        yield f"{reason} So {count} of the numbers can agree or be inconclusive, but are never said to differ."


def _margin(evidence: Evidence) -> str:
    paper, cells = evidence.paper, judged_cells(evidence, PRINTED)
    n_close = sum(evidence.has_close_margin(SampleKey(PRINTED, *entry)) for entry in cells.index)
    if not paper.conventions:
        text = f"The margin is {MARGIN:.0%}, since the authors' program is not known."
    elif paper.recognition and not paper.close_margin:
        text = (
            f"The margin is {MARGIN:.0%}, since the numbers do not show for sure that the authors ran "
            f"{paper.conventions.title}. If they say so, --conventions {paper.conventions.name} judges more closely."
        )
    elif not paper.close_margin:
        text = (
            f"The margin is {MARGIN:.0%}, since the authors may not have run this version of {paper.conventions.title}."
        )
    elif n_close == len(cells):
        text = f"The margin is {CLOSE_MARGIN:.0%}, since our runs have been shown to match {paper.conventions.title}'s."
    elif n_close:
        text = (
            f"The margin is {CLOSE_MARGIN:.0%} for the {n_close} numbers where our runs have been shown to match "
            f"{paper.conventions.title}'s, and {MARGIN:.0%} for the other {len(cells) - n_close}."
        )
    else:
        text = f"The margin is {MARGIN:.0%}, since we have not shown that these runs match {paper.conventions.title}'s."
    if (~cells.margin.isin([MARGIN, CLOSE_MARGIN])).any():
        text += (
            " A hypervolume, an extent or an indicator with a margin of its own may have another; cells.csv has each."
        )
    return text
