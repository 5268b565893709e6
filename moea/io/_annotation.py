"""Record in a table what its file says about itself, following the entries of `_tools`."""

import re

from moea.core import InputError
from moea.io._brackets import expand_lists
from moea.io._decoding import Warn
from moea.io._directions import direction_statements
from moea.io._roles import Role, array_kind, normalize_name
from moea.io._table import RawTable, ReadOptions
from moea.io._tools import TOOLS, Tool

_FLAGS = re.IGNORECASE | re.MULTILINE
_INDEX = re.compile(r"|index|level_\d|unnamed_\d+(_\d+)*")
_ROLES = {"x": Role.VARIABLE, "f": Role.OBJECTIVE, "g": Role.CONSTRAINT, "n": Role.INDEX}


def recognize_tools(within: str, notes: str) -> list[Tool]:
    """Return the tools whose mark is in the `notes`, and refuse a file that holds no points."""
    tools = [tool for tool in TOOLS if tool.within == within and re.search(tool.mark, notes, _FLAGS)]
    for tool in tools:
        if tool.refusal:
            raise InputError(tool.refusal)
    return tools


def column_kinds(form: str, tool: Tool, notes: str) -> str:
    """Expand one of the tool's `rows` to a letter for each column."""
    found = {letter: re.search(pattern, notes, _FLAGS) for letter, pattern in tool.counts.items()}
    counts = {letter: int(count[1]) if count else 0 for letter, count in found.items()}
    return "".join(letter * counts.get(letter, 1) for letter in form.removesuffix("...").split())


def annotate(table: RawTable, options: ReadOptions, warn: Warn) -> None:
    """Set the roles, constraints and directions that the file states."""
    if _by_directions(table, options):
        return
    for k, name in enumerate(list(table.names or ())):
        if k not in table.numeric and array_kind(name) == "f":
            expand_lists(table, k, "f")
        elif k not in table.numeric and (
            table.role(k) in (Role.CONSTRAINT, Role.POSSIBLE_CONSTRAINT) or array_kind(name) == "g"
        ):
            expand_lists(table, k, f"{name}_")
    table.notes["header"] = "\n".join(table.names or ())
    is_laid_out = False
    for within, notes in table.notes.items():
        for tool in recognize_tools(within, notes):
            if tool.remark:
                warn(tool.remark)
            table.divider = tool.sets or table.divider
            constraints = _by_name(table, tool)
            if tool.rows and not is_laid_out:
                is_laid_out, constraints = True, _by_place(table, tool, notes, options)
            _note_conditions(table, tool, notes, constraints)
            if tool.directions:
                table.directions += direction_statements(re.finditer(tool.directions, notes, _FLAGS))


def _by_directions(table: RawTable, options: ReadOptions) -> bool:
    """Apply a column `directions` such as moea writes, and return whether it gives all columns their roles.

    The column holds "min" or "max" for each objective. The objectives come first, after any labels or an index that
    pandas wrote, and the variables follow. `moea rank` adds the column last, so it says nothing about the variables.
    """
    for k, name in reversed(list(enumerate(table.names or ()))):
        cells = set(table.labels(k)) if normalize_name(name) == "directions" else set()
        if named := [cell for cell in cells if cell.startswith("maximize:")]:
            table.notes["comments"] = "\n".join([table.notes.get("comments", ""), *(f"# {cell}" for cell in named)])
            return False
        words = next((each for each in map(str.split, cells) if len(each) > 1 and set(each) <= {"min", "max"}), None)
        if not words:
            continue
        objectives = _leading_objectives(table, k, len(words))
        if len(set(map(tuple, map(str.split, cells)))) > 1 or len(objectives) < len(words):
            if options.columns:
                return False
            raise InputError(
                "its column 'directions' should be the same in every row, and follow the objectives and variables; "
                "name the objectives with --columns, and those that are maximised with --maximize"
            )
        table.objectives, table.directions = objectives, [words]
        table.roles |= {k: Role.BOOKKEEPING} | dict.fromkeys(objectives, Role.OBJECTIVE)
        if table.name(k - 1) == "crowding" and table.name(k - 2) == "rank":
            return False
        table.roles = dict.fromkeys(range(objectives[0], k), Role.VARIABLE) | table.roles
        for later in range(k + 1, len(table.columns)):
            if re.fullmatch(r"g\d+", normalize_name(table.name(later))):
                table.conditions[later] = "<= 0"
            elif normalize_name(table.name(later)) in ("evaluation", "failure"):
                table.roles[later] = Role.BOOKKEEPING
        return True
    return False


def _leading_objectives(table: RawTable, end: int, count: int) -> list[int]:
    """Return the first columns of numbers before `end`, or f1, f2, ... if the columns were reordered."""
    names = [normalize_name(name) for name in table.names or ()]
    first = next((k for k in table.numeric if k < end and not _INDEX.fullmatch(names[k])), end)
    numbered = [f"f{number}" for number in range(1, count + 1)]
    if set(numbered) <= set(names) and (first == end or table.role(first) is not Role.UNKNOWN):
        return [names.index(name) for name in numbered]
    return list(range(first, min(first + count, end)))


def _by_name(table: RawTable, tool: Tool) -> list[int]:
    """Assign roles by the names that the tool uses, and return the columns of the constraints."""
    roles = {
        k: role
        for k, name in enumerate(table.names or ())
        for role, pattern in tool.names.items()
        if k not in table.roles and re.fullmatch(pattern, normalize_name(name))
    }
    if tool.variables_first:
        objectives = [k for k, role in roles.items() if role == Role.OBJECTIVE]
        table.has_unnamed_variables = len(objectives) < 2
        table.objectives = objectives if objectives[1:] else table.objectives
        for k in table.numeric if objectives else ():
            if k < objectives[0] and table.role(k) not in (Role.RUN, Role.GROUP, Role.INDEX):
                roles[k] = Role.VARIABLE
            elif k not in roles and table.role(k) == Role.UNKNOWN:
                roles[k] = Role.POSSIBLE_CONSTRAINT
    table.roles |= roles
    return [k for k, role in roles.items() if role in (Role.CONSTRAINT, Role.EQUALITY)]


def _by_place(table: RawTable, tool: Tool, notes: str, options: ReadOptions) -> list[int]:
    """Assign roles by the order that the tool uses, and return the columns of the constraints."""
    width = len(table.columns)
    while table.is_empty(width - 1):
        width -= 1
    rows = {form: column_kinds(form, tool, notes) for form in tool.rows}
    fitting = {row for form, row in rows.items() if len(row) == width or (len(row) < width and "..." in form)}
    if len(fitting) == 1:
        row = fitting.pop()
        table.roles |= {k: _ROLES[letter] for k, letter in enumerate(row)}
        table.objectives = [k for k, letter in enumerate(row) if letter == "f"]
        table.perhaps_negated = row == rows.get(tool.perhaps_negated)
        return [k for k, letter in enumerate(row) if letter == "g"]
    expected = rows[tool.rows[0]]
    misfit = f"{table.where(0)} has {width} values, "
    misfit += f"where {tool.name} declares {len(expected)}" if tool.counts else "and variables may come first"
    if not (options.columns or table.names):
        raise InputError(f"{misfit}; name the objectives with --columns")
    if "g" in expected and options.feasible != "all":
        raise InputError(f"{misfit}, so its constraints cannot be found; --feasible all ignores them")
    return []


def _note_conditions(table: RawTable, tool: Tool, notes: str, constraints: list[int]) -> None:
    matches = re.finditer(tool.conditions, notes, _FLAGS) if tool.conditions else ()
    stated: dict[int, str] = {}
    for count, found in enumerate(matches, start=1):
        if stated.setdefault(int(found.groupdict().get("which", count)), found["what"]) != found["what"]:
            raise InputError("its headers define a constraint in two ways; give each run a file of its own")
    if stated and not tool.rows:
        constraints = [k for k in table.numeric if table.role(k) == Role.CONSTRAINT]
    for number, k in enumerate(constraints, start=1):
        if condition := stated.get(number, tool.met):
            table.conditions[k] = condition
    table.states_conditions |= bool(stated)
