"""What sections IV-C and IV-D say of the real-coded NSGA-II."""

from moea.execution.statistics import compare
from moea.replication import Evidence, Judgement, Pair, by_tests, span, tally

VERY_CLOSE = 0.1  # the largest mean gamma that the paper calls so is 0.091
ON_GLOBAL_FRONT = 0.05  # ZDT4's nearest local front, where g is 1.25, has a gamma of over 0.1


def can_get_stuck(evidence: Evidence, protocol: str) -> Judgement:
    gamma = evidence.runs(protocol, "zdt4", "nsga2", "gamma")
    stuck = int((gamma > ON_GLOBAL_FRONT).sum())
    return tally({"zdt4": stuck > 0}, f"Gamma is over {ON_GLOBAL_FRONT} in {stuck} of {len(gamma)} runs.")


def close_after_500(evidence: Evidence, protocol: str) -> Judgement:
    gamma = {
        problem: evidence.mean(protocol, f"{problem} (500 generations)", "nsga2", "gamma")
        for problem in ("pol", "kur", "zdt3", "zdt4")
    }
    note = f"Mean gamma is {span(gamma.values(), '.2g')}."
    return tally({problem: mean < VERY_CLOSE for problem, mean in gamma.items()}, note)


def longer_is_better(evidence: Evidence, protocol: str) -> Judgement:
    family = {}
    for problem in ("zdt3", "zdt4"):
        longer = evidence.runs(protocol, f"{problem} (500 generations)", "nsga2", "gamma")
        shorter = evidence.runs(protocol, problem, "nsga2", "gamma")
        family[Pair(problem, "The longer run", "the shorter")] = (longer, shorter)
    shares = span((longer.mean() / shorter.mean() for longer, shorter in family.values()), ".2f")
    return by_tests(compare(family), f"Mean gamma is {shares} of that after 250.")


def wider_mutation_reaches_the_front(evidence: Evidence, protocol: str) -> Judgement:
    gamma = evidence.runs(protocol, "zdt4 (mutation index 10)", "nsga2", "gamma")
    reached = int((gamma <= ON_GLOBAL_FRONT).sum())
    return tally({"zdt4": reached > 0}, f"Gamma is at most {ON_GLOBAL_FRONT} in {reached} of {len(gamma)} runs.")
