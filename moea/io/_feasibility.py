"""Find the infeasible rows. Tools disagree on the sign of a constraint, so it is assumed only where that is safe."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from moea.core import Floats, InputError
from moea.io._decoding import Warn
from moea.io._roles import Role, normalize_name
from moea.io._table import RawTable, join_names
from moea.io._tools import RELATIONS

_EQUALITY_TOLERANCE = 1e-4
_YES = {"true", "t", "yes", "y", "1", "1.0", "wahr", "ja", "vrai", "是"}
_NO = {"false", "f", "no", "n", "0", "0.0", "falsch", "nein", "faux", "否"}
_IN_WORDS = {"<= 0": "at 0 or below", ">= 0": "at 0 or above"}
_CHOICES = "--feasible nonpositive (as moea and pymoo have it), nonnegative (as jMetal has it) or all"


@dataclass(frozen=True)
class Feasibility:
    violation: Floats  # 0 where a row is feasible
    how: str = ""
    has_stated_bounds: bool = False


@np.errstate(over="ignore", invalid="ignore")
def feasibility(
    table: RawTable, chosen: list[int], convention: str | None, numbers: Callable[[int], Floats], warn: Warn
) -> Feasibility:
    """Judge the rows by a column such as `feasible`, or else by a total violation, or else by the constraints.

    The sign that meets a constraint is the user's `convention`, or else the file's, or else the only one that fits the
    values. `numbers` returns the values of a column.
    """
    nothing = Feasibility(np.zeros(len(table.lines)))
    if convention == "all":
        return nothing
    roles = _roles(table, chosen)
    totals = [k for k, role in roles.items() if role == Role.VIOLATION and k in table.numeric]
    if verdicts := [k for k, role in roles.items() if role == Role.FEASIBLE]:
        if convention:
            warn(f"{_named(table, verdicts)} says which rows are feasible, so --feasible {convention} is not used")
        infeasible = np.any([_says_infeasible(table, k) for k in verdicts], axis=0)
        amount = np.abs(numbers(totals[0])) if totals else nothing.violation
        return Feasibility(
            np.where(infeasible, np.where(amount > 0, amount, 1.0), 0.0), f"by {_named(table, verdicts)}"
        )
    if convention and Role.CONSTRAINT in roles.values():  # the flag is about those, and a total may have the other sign
        sign = 1 if convention == "nonpositive" else -1
        totals = [k for k in totals if not (sign * (total := numbers(k))).max() == 0 < np.abs(total).max()]
    relevant = (Role.POSSIBLE_CONSTRAINT,) if totals else (Role.CONSTRAINT, Role.EQUALITY, Role.POSSIBLE_CONSTRAINT)
    constraints = [k for k, role in roles.items() if role in relevant and (k in table.numeric or any(table.labels(k)))]
    constraints += [k for k, role in roles.items() if role == Role.VIOLATION and _holds_words(table, k)]
    if unread := [k for k in constraints if k not in table.numeric and k not in table.conditions]:
        if not totals:
            raise InputError(
                f"{_named(table, unread)} looks like a constraint, but does not hold plain numbers; "
                "--feasible all ignores the constraints"
            )
        constraints = [k for k in constraints if k not in unread]
    values = {k: numbers(k) for k in totals + constraints}

    def judged(columns: list[int], met: str | None) -> Feasibility:
        """Sum the violations, taking `met` as the condition of every inequality if it is given."""
        conditions = {k: met or table.conditions[k] for k in columns}
        amounts = [_violation(values[k], None if _is_equality(table, k, roles) else conditions[k]) for k in columns]
        ways = {_IN_WORDS.get(condition, "as the file says") for condition in conditions.values()}
        how = f"by {_named(table, columns)}, met {ways.pop() if len(ways) == 1 else 'as the file says'}"
        return Feasibility(np.sum(amounts, axis=0), how, met is None and table.states_conditions)

    if not values:
        return nothing
    if convention:
        return judged(list(values), "<= 0" if convention == "nonpositive" else ">= 0")
    if stated := [k for k in constraints if k in table.conditions and not totals]:
        sure, result = stated, judged(stated, None)
    else:
        sure = totals or constraints
        result = _evident_convention(judged(sure, "<= 0"), judged(sure, ">= 0"), bool(totals), _named(table, sure))
    others = [k for k in constraints if k not in sure]
    if others and judged(others, "<= 0").violation[result.violation == 0].any():
        raise _question(_named(table, others))
    return result


def _roles(table: RawTable, chosen: list[int]) -> dict[int, Role]:
    roles = {k: table.role(k) for k in range(len(table.columns)) if k not in chosen}
    if all(table.role(k) == Role.OBJECTIVE for k in chosen):  # beside f1 and f2, c1 and h1 are constraints
        for k in table.numeric:
            if roles.get(k) in (Role.UNKNOWN, Role.POSSIBLE_CONSTRAINT) and re.fullmatch(
                r"g|[ch]_?\d+", normalize_name(table.name(k))
            ):
                roles[k] = Role.CONSTRAINT
    return roles


def _holds_words(table: RawTable, k: int) -> bool:
    return k not in table.numeric and any(table.labels(k))


def _is_equality(table: RawTable, k: int, roles: dict[int, Role]) -> bool:
    return roles[k] == Role.EQUALITY or bool(re.match(r"h_?\d+$|c?eq", normalize_name(table.name(k))))


def _evident_convention(above: Feasibility, below: Feasibility, is_total: bool, named: str) -> Feasibility:
    """Choose between the results of the two sign conventions, or refuse if the values fit both."""
    if not above.violation.any():  # some tools give the total a minus sign
        return below if is_total and below.violation.any() and not below.violation.all() else above
    if above.violation.all() and (is_total or not below.violation.any()):
        raise InputError(f"{named} is above 0 in every row, so either all rows are feasible or none is; say {_CHOICES}")
    if is_total:
        return above
    raise _question(named)


def _question(named: str) -> InputError:
    return InputError(f"which rows are feasible depends on the sign that meets {named}; say {_CHOICES}")


def _violation(values: Floats, condition: str | None) -> Floats:
    """Return each value's distance from a condition such as <= 0 or Between(1, 2, 1e-9). None means == 0."""
    if condition is None:
        return np.maximum(np.abs(values) - _EQUALITY_TOLERANCE, 0)
    word, *words = re.findall(r"[<>=!]+|[^\s,()<>=!]+", re.sub(r'".*"', "", condition)) or [""]
    relation = RELATIONS.get(word, word)
    n_bounds = 2 if relation in ("between", "outside") else 1
    try:
        *bounds, tolerance = map(float, words if len(words) > n_bounds else [*words, "0"])
    except ValueError:
        bounds = []
    if relation not in RELATIONS.values() or len(bounds) != n_bounds:
        raise InputError(f"what meets the constraint {condition[:60]!r} is not understood; say {_CHOICES}")
    # A strict relation is met outside the interval that its opposite is met in.
    low = -np.inf if relation in ("<=", ">") else bounds[0]
    high = np.inf if relation in (">=", "<") else bounds[-1]
    beyond = np.fmax(low - values, values - high)
    if relation in ("<", ">", "!=", "outside"):
        return np.where(beyond > tolerance, 0, np.nextafter(np.abs(beyond), np.inf))
    return np.where(beyond > tolerance, beyond, 0)


def _named(table: RawTable, columns: list[int]) -> str:
    return join_names([table.name(k) for k in columns], 4)


def _says_infeasible(table: RawTable, k: int) -> list[bool]:
    yes, no = (_NO, _YES) if "infeasible" in table.name(k).lower() else (_YES, _NO)
    meaning = dict.fromkeys([*yes, "feasible"], False) | dict.fromkeys([*no, "infeasible"], True)
    labels = [label.lower() for label in table.labels(k)]
    for row, label in enumerate(labels):
        if label not in meaning:
            raise InputError(
                f"{table.where(row)}, column {table.name(k)!r}: {label[:40]!r} is neither true nor false; "
                "--feasible all ignores the column"
            )
    return [meaning[label] for label in labels]
