"""The page that says how numbers and claims are judged."""

from moea.replication._intervals import CONFIDENCE, STRAY_FENCE
from moea.replication._metrics import EXTENT_MARGIN, MARGIN
from moea.report import HOW_TO_READ, Block, Link, Paragraph, Report, Section

FIRST_PAGE = Link("← All papers", "../")
PRINTED_ONLY = (
    "This report runs the papers only as they are printed. The full one, in the repository's folder figures, also "
    "looks into why numbers do not come back."
)

_WORDS: list[Block] = [
    "A cell is one number in a paper's tables: one measure of one algorithm on one problem.",
    "A protocol is a set of problems, settings and runs. The printed protocol is the paper's own, as we read it, and "
    "is always reported first.",
    "A diagnosis is a second protocol that tests one explanation of why cells do not come back, such as another form "
    "of an operator. It stands beside the printed protocol, never in its place.",
    "A best reading is the one protocol that we put forward for all of a paper's cells. Diagnoses are not added up "
    "cell by cell, because with enough of them something always fits. A best reading that was picked from several "
    "variants is exploratory.",
    "An experiment is a run that the paper lacks, or shows only as a figure. It is not held to the paper's numbers.",
    "A dagger (†) marks an algorithm that is reconstructed, because part of its definition is not available. It is no "
    "evidence against the original.",
]
_MEASURES: list[Block] = [
    "The true front of a problem is the set of its optimal trade-offs. IGD is the mean distance from that front to "
    "the solutions found, and γ the mean distance from the solutions to the front. Δ and spacing say how uneven the "
    "gaps between the solutions are. For all four, lower is better. Extent is how wide the solutions range."
]
_CELLS: list[Block] = [
    f"A cell agrees if the {CONFIDENCE:.0%} Welch interval of our mean minus the published one is inside a margin of "
    f"{MARGIN:.0%} of the published mean ({EXTENT_MARGIN:.0%} for extent). It differs if the interval is wholly "
    "outside; where there is a better, our result is then called better or worse. Otherwise it is inconclusive.",
    "Where no deviation is printed, ours stands in. A printed median is judged by an interval between two of our "
    "ordered runs. A time is judged only as its ratio to the time of the paper's own method, and is counted apart. "
    "For a cell that is not judged, cells.csv gives the reason.",
    "A diagnosis mends a cell that differs as printed and no longer does, and breaks one that differs only under it. "
    "A cell's factor is the larger of measured and published over the smaller. A stray run lies over "
    f"{STRAY_FENCE} interquartile ranges beyond a quartile; strays drive a mean that is further from the median "
    "than the margin.",
]
_CLAIMS: list[Block] = [
    "A claim is reproduced if it holds in every case that it covers, partly if in some, and not reproduced if in "
    "none. It is not testable if we cannot run it, or have too few runs. Reconstructed rivals count in no verdict.",
    "One algorithm beats another if a two-sided rank-sum test says so at 0.05, after Holm's correction over the "
    "claim's tests. It is as good as another if, by a one-sided test with the same correction, it beats the other "
    "made worse by the margin. The effect size A is the chance that a run of the one beats a run of the other.",
]
_SEEDS = (
    "A verdict that rests on a narrow test can differ with another seed. Each paper's page gives its seed, and any "
    "others with which the claims were judged again; a verdict that changes is marked. Claims about time were not "
    "timed again, so they have one verdict only."
)


def rules_page(warning: str) -> Report:
    times = (
        "Times exclude compilation, and are taken one run at a time, on a core of its own. They measure these "
        "implementations, and verdicts on time can differ between machines. Timed algorithms take turns, and a claim "
        "about two of them tests the ratio of their times in each round, which removes the drift of the machine. It "
        "is a t-test of the logarithms without the highest and lowest fifth, whose error includes 1% for the bias of a "
        "process. A is the share of the rounds that were won. The signs in the tables use the raw times."
    )
    files: list[str | Link] = [Link("cells.csv", "../cells.csv"), " and ", Link("claims.csv", "../claims.csv")]
    files += [" hold every verdict, and ", Link("manifest.json", "../manifest.json"), " the versions and settings. "]
    files += ["The command moea replicate also writes each table as CSV and LaTeX, and each figure as CSV."]
    curves = "Curves are means over runs, shaded from the 10th to the 90th percentile, unless a caption says otherwise."
    sections = [
        Section("", "Words", _WORDS),
        Section("", "Measures", _MEASURES),
        Section("", "Cells", _CELLS),
        Section("", "Claims", [*_CLAIMS, _SEEDS, times]),
        Section("", "Tables and figures", [HOW_TO_READ, curves, Paragraph(files)]),
    ]
    return Report("How the papers are judged", sections, warning, links=[FIRST_PAGE])
