"""Tell what a column holds from the names that people and other tools give it."""

import re
from enum import Enum


class Role(Enum):
    OBJECTIVE = "objective"
    VARIABLE = "variable"
    CONSTRAINT = "constraint"
    EQUALITY = "equality constraint"
    POSSIBLE_CONSTRAINT = "perhaps a constraint"
    VIOLATION = "total violation"
    FEASIBLE = "feasibility"
    RUN = "run"
    GROUP = "algorithm or problem"
    TIME = "generation"
    STATE = "state"
    INDEX = "index"
    BOOKKEEPING = "bookkeeping"
    UNKNOWN = "unknown"


FAILED = re.compile(r"fail.*|error|crash.*|time.?out|pruned|running|waiting|abandoned|invalid|infeasible|false", re.I)
# Patterns are matched against `normalize_name` names, in this order.
_NUMBERED = re.compile(r"(f|obj|objs|objectives?|popobj|fit|fitness|fval|values|目标)_?(\d+)")
_PREFIXED = re.compile(r"(obj|objectives?|values)_(.+)")
_MEASURE = re.compile(
    r"(params?|variables?|decision|config|constraints?)_(count|num|time|cost|[kmb]|millions)"
    r"|constraints?_(handling|handler|method|type|name)"
)
_PATTERNS = {
    Role.RUN: r"(run|execution|replicate|replication|repetition|repeat|rep|trial|set)_?(id|no|nr|number|index)?"
    r"|(random_?|rng_)?seed|运行(次数|序号)?",
    Role.GROUP: r"(algorithm|algo?|method|solver|optimi[sz]er|problem|instance)_?(name|id)?|算法|问题",
    Role.INDEX: r"|(\w+_)?id|index|n[or]|label|name|unnamed_0|(input_)*(rank|crowding)|序号|编号",
    Role.VIOLATION: r"cv(_?[01])?|(total_?|overall_?)?(constr(aint)?s?_?violations?(_?degree)?|violation)|约束违反度?",
    Role.FEASIBLE: r"(is_?)?(in)?feasible|feasibility|feas|可行",
    Role.CONSTRAINT: r"(g|cons?|constr|popcon)_?\d+|((user|system)_attrs_)?constraints?(_?\d+|_.+)?|约束\d*",
    Role.VARIABLE: r"(x|vars?|variables?|dv|decs?|popdec|gene|变量)_?\d+|(params?|variables?|decision|config)_.+",
    Role.POSSIBLE_CONSTRAINT: r"(?!(obj|objectives?|values)_)"
    r"(.*(constraint|violat).*|(.+_)?(constr|cstr|viol|(in)?feasible|c?ineq\w*)\d*(_.+)?|c?eq(uality)?(_?\d+|_con.*)?)",
    Role.TIME: r"(n_?)?(gen|iter)|generation|iteration|n_?evals?|evaluation|eval|nfe|代数",
    Role.STATE: r"(trial_)?(state|status)|success|(is_)?valid",
    Role.BOOKKEEPING: r"number|idx|individual|solution|timestamp|crowding_?dist(ance)?|(pareto|front)_(rank|no)|front"
    r"|(is_)?(pareto|(non_?)?dominated)|(user|system)_attrs_.+|datetime_.+",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_WHOLE_ARRAYS = {
    "f": re.compile(r"f|objs?|objectives?(_?values)?|pop_?objs?|fvals?|fitness(es)?|values"),
    "x": re.compile(r"x|vars|variables?|(pop_?)?decs?|params|parameters|position"),
    "g": re.compile(r"g|(pop_?)?cons?|constraints?"),
    "h": re.compile(r"h"),
}


def normalize_name(name: str) -> str:
    """Return a name in lower case, without a unit, and with _ between words: 'Obj. 1 (kg)' becomes obj_1."""
    without_unit = re.sub(r"(?<=.)[\[(][^\d\[(\])][^\[(\])]*[\])]\s*$", "", name.lower())
    return re.sub(r"[\W_]+", "_", without_unit).strip("_")


def role_of(name: str) -> Role:
    bare = normalize_name(name)
    if not bare and name.strip() not in ("", "#"):  # a sign, such as $ or %
        return Role.UNKNOWN
    if _MEASURE.fullmatch(bare):
        return Role.UNKNOWN
    for role, pattern in _ROLES.items():
        if pattern.fullmatch(bare):
            return role
    return Role.OBJECTIVE if objective_prefix(name) else Role.UNKNOWN


def objective_prefix(name: str) -> str | None:
    """Return what an objective's name shares with the others: the f of f1, or the values of values_cost."""
    found = _NUMBERED.fullmatch(normalize_name(name)) or _PREFIXED.fullmatch(normalize_name(name))
    return found[1] if found else None


def objective_number(name: str) -> int | None:
    found = _NUMBERED.fullmatch(normalize_name(name))
    return int(found[2][:9]) if found else None


def bare_name(name: str) -> str:
    """Return the name by which files are matched: both 'Cost (EUR)' and values_cost become cost."""
    found = _PREFIXED.fullmatch(normalize_name(name))
    return found[2] if found and objective_number(name) is None else normalize_name(name)


def array_kind(name: str) -> str | None:
    """Return f if an array of this name holds objectives, x if variables, and g or h if constraints."""
    return next((letter for letter, pattern in _WHOLE_ARRAYS.items() if pattern.fullmatch(normalize_name(name))), None)
