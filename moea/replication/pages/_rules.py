"""The page that says how numbers and claims are judged. It is the one place that states these rules."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from moea.replication._error_rates import TABLES
from moea.replication._further_runs import EVALUATIONS_FOR_A_CELL, EVALUATIONS_TO_SETTLE_A_CELL
from moea.replication._limits import CLOSE_MARGIN, EXTENT_MARGIN, LEAST_MARGIN, MARGIN
from moea.replication._paper import MOST_RUNS
from moea.replication._recognition import LEAST_SHARE, ODDS, SAMPLED_PAIRS
from moea.replication._rule import CONFIDENCE, FEW_RUNS, OUTLIER_FENCE, STRICT_CONFIDENCE
from moea.replication._summary import Summary
from moea.report import Block, Link, Paragraph, Report, Section, frame_table

FIRST_PAGE = Link("← All papers", "../")
PRINTED_ONLY = (
    "This report runs the papers only as they are printed, which is what every finding rests on. The full one, in the "
    "repository's folder figures, also looks into why results are not reproduced, and tries other seeds."
)
# What the committed report shows of the rule, which a test holds it to.
MOST_WRONGLY_DIFFERING = 0.03
LEAST_FOUND = 0.85

_WORDS: list[Block] = [
    "A cell is one number in a paper's tables: one measure of one algorithm on one problem.",
    "A protocol is a set of problems, settings and runs. The printed protocol is the paper's own, as we read it, and "
    "is always reported first. Nothing is tuned toward a published number.",
    "A diagnosis is a second protocol that tests one explanation of why cells differ, such as another form "
    "of an operator. It stands beside the printed protocol, never in its place. It fixes a cell that differs as "
    "printed and no longer does, and breaks one that differs only under it.",
    "The best-fitting settings are the one protocol that we put forward for all of a paper's cells. Diagnoses are not "
    "added up cell by cell, because with enough of them something always fits. Settings that were picked from several "
    "variants are exploratory, and are scored again with seeds that the search never used.",
    "An experiment is a run that the paper lacks, or shows only as a figure. It is not held to the paper's numbers.",
    "A dagger (†) marks an algorithm that is reconstructed, because part of its definition is not available. It is no "
    "evidence against the original.",
]
_MEASURES: list[Block] = [
    "The true front of a problem is the set of its optimal trade-offs. The inverted generational distance (IGD) is the "
    "mean distance from that front to the solutions found, and γ the mean distance from the solutions to the front. Δ "
    "and spacing say how uneven the gaps between the solutions are. For all four, lower is better. Hypervolume is the "
    "volume that the solutions dominate, and higher is better. Extent is how wide they range."
]
_CELLS: list[Block] = [
    "A cell asks whether our code could have given the printed number. We resample our runs to see how the paper's "
    "statistic varies: its mean or median, at its number of runs. Our runs are a sample too, so each draw resamples "
    f"twice. That gives a {CONFIDENCE:.0%} interval of the ratio of ours to theirs, which is widened by Student's t "
    "where runs are few. The printed deviation plays no part in it.",
    f"The cell agrees if the interval lies within a factor of {1 + MARGIN:.2f}. It differs if the interval lies wholly "
    "outside, even when the printed number is moved as far as its rounding allows; where there is a better, our result "
    "is then called better or worse. Otherwise it is inconclusive.",
    f"The margin is closer where a measure hardly varies. For extent it is {EXTENT_MARGIN:.0%}. For a hypervolume it "
    f"is {MARGIN:.0%} of the way from the printed value to that of the true front, and at least {LEAST_MARGIN:.1%}.",
    f"A cell that the paper's number of runs leaves inconclusive, or that has fewer than {FEW_RUNS}, gets up to "
    f"{MOST_RUNS} runs, as far as {EVALUATIONS_FOR_A_CELL:,} evaluations go. The verdict rests on all of them. The "
    "measured value in the tables, and every claim, keep to the paper's own number of runs.",
    "The expected agreement is the number of a paper's cells that would agree if our own code had made its table. Runs "
    "vary, so it can be far below the number of cells. A cell's factor is the larger of measured and published over "
    "the smaller.",
    "Where a paper ran one random instance that it does not give, each of our runs has another, and its number is held "
    "to the spread of single runs. A time is judged only as its ratio to the time of the paper's own method, and is "
    "counted apart. For a cell that is not judged, cells.csv gives the reason.",
    "A run that finds no feasible point has no score. The cell is then judged by the other runs, as the libraries "
    "average over those, provided that they are over half of all. In a claim, such runs rank last.",
    "A printed number is flagged if it is out of reach: an IGD below a bound that holds for any set of the "
    "population's size, or a hypervolume above that of the whole front. With two objectives the bound on IGD is "
    "nearly exact, and with more it is about half of what the best sets reach. A deviation is impossible if no values "
    "within the measure's limits have it with that mean; such a cell is not judged. Neither is said unless it "
    "holds under every library's conventions, as far as the paper's stated settings leave those open.",
    f"An outlier is a run that lies over {OUTLIER_FENCE} interquartile ranges beyond a quartile. Outliers drive a mean "
    "if it is further from the median than the margin.",
]
_LIBRARIES: list[Block] = [
    "A library's conventions are its default operators, population rule, problem sizes, reference sets and formulas. "
    "moea knows those of PlatEMO, jMetal and pymoo. Where a paper used a library, and our runs have been shown to "
    f"match it for that algorithm, problem and indicator, the margin is at most {CLOSE_MARGIN:.0%}. Where they are "
    "known not to match it, a cell is never said to differ. Each paper's page says which applies.",
    f"If a user's table or paper file names no conventions, up to {SAMPLED_PAIRS} pairs of an algorithm and a problem "
    "are first run under each library's and under moea's own. The whole table is run under the library's that make "
    f"its numbers likeliest, if they are {ODDS} times as likely as under moea's. The numbers match that library if "
    f"they are also {ODDS} times as likely as under any other, and {LEAST_SHARE:.0%} of them lie within the close "
    "margin and the noise, with one algorithm left aside if need be. Otherwise they are only closest to it, and the "
    f"margin stays at {MARGIN:.0%}.",
    "No diagnosis has looked into a user's table, so one of its cells differs only if the printed number also lies "
    f"outside our {STRICT_CONFIDENCE:.0%} interval. Where its deviation is larger than ours, which shows rare runs "
    "that we may not have had, that interval is widened by the standard error of the excess. If our own runs deviate "
    f"by more than {MARGIN:.0%} of their mean, the cell first gets the further runs of an inconclusive one. "
    f"Those may take up to {EVALUATIONS_TO_SETTLE_A_CELL:,} evaluations, if that many runs like the first ones would "
    "give the cell a verdict.",
]
_CLAIMS: list[Block] = [
    "A paper's main claim is what it sets out to show, and its side claims are the other things that it reports. The "
    "finding is about the main claim alone, with the paper run as printed. The main claim holds if each of its parts "
    "that we can test is reproduced, does not hold if none is even partly, and otherwise partly holds. If it fails for "
    "a reconstructed algorithm, it is not settled.",
    "A figure matches the paper's if the claim that it illustrates is reproduced, on the problem that it shows. We "
    "compare what the paper's text says of the figure, and not the two pictures. Diagrams without data are not drawn.",
    "A claim is reproduced if it holds in every case that it covers, partly if in some, and not reproduced if in "
    "none. It is not testable if we cannot run it, or have too few runs. It is no stricter than the paper makes it: "
    "what the paper shows in one run needs only to happen in some of ours. Reconstructed rivals count in no verdict.",
    "One algorithm beats another if a two-sided rank-sum test says so at 0.05, after Holm's correction over the "
    "claim's tests. The test is exact for up to 8 runs, and for ties among up to 40 runs in all. "
    "An algorithm is as good as another if, by a one-sided test with the same correction, it beats the other "
    "made worse by the margin. The effect size A is the chance that a run of the one beats a run of the other.",
    "A verdict that rests on a narrow test can differ with another seed. Each paper's page gives its seed, and any "
    "others with which the claims were judged again; a verdict that changes is marked. Claims about time were not "
    "timed again, so they have one verdict only.",
    "Times exclude compilation, and are taken one run at a time, on a core of its own. They measure these "
    "implementations, and verdicts on time can differ between machines. Timed algorithms take turns, in an order that "
    "is reversed every other round, and a claim about two of them tests the ratio of their times in each round, which "
    "removes the drift of the machine. It is a t-test of the logarithms without the highest and lowest fifth, whose "
    "error includes 1% for the bias of a process, so a lead of under 2% never counts. A is the share of the rounds "
    "that were won.",
]
_TABLES: list[Block] = [
    "Tables give the mean ± the standard deviation over runs, with the best mean in bold. A sign says that the column "
    "is better than (+), worse than (−) or not distinguishable from (=) the paper's own method. Where a claim tests "
    "the same pair, the sign is that test's, and of two claims that with more tests. The others are corrected over "
    "their table.",
    "Curves are means over runs, shaded from the 10th to the 90th percentile, unless a caption says otherwise.",
    Paragraph(
        [
            *(Link("cells.csv", "../cells.csv"), " and ", Link("claims.csv", "../claims.csv")),
            *(" hold every verdict, and ", Link("manifest.json", "../manifest.json"), " the versions and settings. "),
            "The command moea replicate also writes each table as CSV and LaTeX, and each figure as CSV.",
        ]
    ),
]


def rules_page(papers: Sequence[Summary], warning: str) -> Report:
    """Return the page, with the error rates of any of these papers that were rechecked."""
    sections = [
        Section("", "Words", _WORDS),
        Section("", "Measures", _MEASURES),
        Section("", "Cells", _CELLS),
        Section("", "Libraries, and tables of your own", _LIBRARIES),
        Section("", "How often a cell's verdict is wrong", list(_error_rates(papers))),
        Section("", "Claims", _CLAIMS),
        Section("", "Tables and figures", _TABLES),
    ]
    return Report("How the papers are judged", sections, warning, links=[FIRST_PAGE], offers_csv=False)


def _error_rates(papers: Sequence[Summary]) -> Iterator[Block]:
    measured = [each for each in papers if each.provenance.get("error_counts")]
    counts = {each.finding["title"]: Counter(each.provenance["error_counts"]) for each in measured}
    if not counts:
        yield (
            f"On tables that were drawn from our own runs of the built-in papers, under {MOST_WRONGLY_DIFFERING:.0%} "
            f"of the cells wrongly differ, and a factor of two is found in over {LEAST_FOUND:.0%}. With --recheck, "
            "these rates are measured for the papers of this report, and stand here."
        )
        return
    counts["All"] = total = sum(counts.values(), Counter())

    def rate(counted: Counter[str], name: str) -> str:
        return f"{counted[name] / (2 * counted['drawn']):.1%}"

    yield (
        f"On tables that were drawn from our own runs, {rate(total, 'unchanged')} of the cells wrongly differ, and a "
        f"factor of two is found in {rate(total, 'factor_two')}. A factor of two is missed where runs vary so much "
        "that the paper's own mean could be that far off."
    )
    columns = {
        "wrongly differ": "unchanged",
        "differ at the margin": "at_the_margin",
        "factor of two found": "factor_two",
    }
    rows = [
        {"paper": title, "cells": counted["cells"]} | {column: rate(counted, name) for column, name in columns.items()}
        for title, counted in counts.items()
    ]
    caption = (
        f"For each cell as printed, the runs of all seeds are shuffled {TABLES} times. The first make the paper's "
        "number, which is also moved up and down by the margin and by a factor of two. The rule judges it by the rest."
    )
    table = frame_table("error-rates", caption, pd.DataFrame(rows))
    yield replace(table, offers_latex=False)
