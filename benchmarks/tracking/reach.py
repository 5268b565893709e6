"""Finds the cases that the difference between two commits can affect. A doubtful case counts as affected.

A case reaches the subpackages that its class's `uses` names, and all that those import. It does not reach the module of
an algorithm, sorter or truncation that it does not choose, unless other code imports that module.
"""

import ast
import contextlib
import functools
import json
import subprocess
import sys
from pathlib import Path

import grimp

from .._processes import Failed
from . import runner
from .cases import Case
from .commits import Commit, exported, files_that_differ

# grimp finds a package as an import would, and this process has already imported another commit's.
_LIST_IMPORTS = """
import json, grimp
graph = grimp.build_graph("moea", cache_dir=None)
print(json.dumps({module: list(graph.find_modules_directly_imported_by(module)) for module in graph.modules}))
"""
_UNUSED_IMPORT = ("moea.optimizer._result", "moea.report")  # for `Result.plot`, which no case calls


def changed_files(base: Commit, head: Commit) -> list[str]:
    """Return the files of the package that differ in more than comments, docstrings and layout."""
    folders = exported(base), exported(head)
    return [file for file in files_that_differ(base, head) if len({_code_of(each / file) for each in folders}) > 1]


def _code_of(file: Path) -> str | bytes | None:
    """Return a module's syntax tree without docstrings, any other file's content, or None if it does not exist."""
    if not file.exists():
        return None
    if file.suffix != ".py":
        return file.read_bytes()
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        return file.read_bytes()
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            del node.body[0]
    return ast.dump(tree)


def files_reaching(cases: list[Case], base: Commit, head: Commit) -> dict[Case, set[str]]:
    """Return, for each case, the changed files that can reach it."""
    if not (changed := changed_files(base, head)):
        return {case: set() for case in cases}
    package = Package(exported(head))
    with runner.process_pool() as pool:
        process = pool.process(head)

        def files_for(case: Case) -> set[str]:
            with contextlib.suppress(Failed):
                if uses := process.ask("uses", case.id):
                    return {file for file in changed if package.reaches(file, *map(tuple, uses))}
            return set(changed)

        return {case: files_for(case) for case in cases}


class Package:
    """The imports of the `moea` in a folder. If a syntax error hides them, every file reaches every case."""

    def __init__(self, folder: Path) -> None:
        listing = subprocess.run([sys.executable, "-c", _LIST_IMPORTS], cwd=folder, stdout=subprocess.PIPE, check=False)
        self._imports: dict[str, list[str]] = {} if listing.returncode else json.loads(listing.stdout)
        self._reached = functools.cache(self._find_reached)

    def reaches(self, file: str, subpackages: tuple[str, ...], unchosen: tuple[str, ...]) -> bool:
        """Return whether a file, such as moea/core/_run.py, can affect a case whose `uses` returns the rest."""
        roots = tuple(f"moea.{name}" for name in subpackages)
        if file.count("/") == 1 or not self._imports.keys() >= set(roots):
            return True
        module = file.removesuffix(".py").replace("/", ".")
        if module not in self._imports:  # an __init__.py, a data file or a removed file goes with its subpackage
            module = _subpackage_of(module)
        return module in self._reached(roots, unchosen)

    def _find_reached(self, roots: tuple[str, ...], unchosen: tuple[str, ...]) -> set[str]:
        graph = grimp.ImportGraph()
        for module, imports in self._imports.items():
            subpackage = _subpackage_of(module)
            graph.add_import(importer=module, imported=subpackage)
            if module not in unchosen:  # the subpackage may import it by name at run time
                graph.add_import(importer=subpackage, imported=module)
            is_registry = module in (subpackage, f"{subpackage}._registry")  # it imports every part, and runs one
            for imported in imports:
                if not (is_registry and imported in unchosen) and (module, imported) != _UNUSED_IMPORT:
                    graph.add_import(importer=module, imported=imported)
        return set(roots).union(*map(graph.find_upstream_modules, roots))


def _subpackage_of(module: str) -> str:
    return ".".join(module.split(".")[:2])
