"""Digests of the source files that a result depends on."""

import ast
import functools
import hashlib
import re
import site
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_NUMERIC = ("compiler", "core", "problems", "sorting", "diversity", "variation", "algorithms", "optimizer")
_DEPENDENCIES = ("numpy", "scipy", "numba", "llvmlite", "pandas", "matplotlib", "moocore")  # never the user's


def digest(paths: Iterable[Path]) -> str:
    """Return a digest of the files' contents that ignores the style of line endings."""
    contents = (path.read_bytes().replace(b"\r\n", b"\n") for path in paths)
    return hashlib.sha256(b"\0".join(contents)).hexdigest()


@functools.cache
def package_digest() -> str:
    """Return a digest of all of moea's source, which a cluster's workers must share."""
    return digest(sorted(PACKAGE.rglob("*.py"), key=Path.as_posix))


@functools.cache
def numeric_digest() -> str:
    """Return a digest of the packages that can change a run. Editing a figure or a claim does not change it."""
    parts = [path for name in _NUMERIC for path in sorted((PACKAGE / name).rglob("*.py"), key=Path.as_posix)]
    return digest(parts)


def _file_of(module_name: str) -> Path | None:
    file = getattr(sys.modules.get(module_name), "__file__", None)
    return Path(file).absolute() if file and Path(file).is_file() else None


def is_users(module_name: str) -> bool:
    """Return whether a loaded module is the user's: not moea, the standard library or an installed package."""
    file = getattr(sys.modules.get(module_name), "__file__", None)
    if not file:
        return module_name == "__main__"  # a notebook, or the prompt
    return _is_users_file(module_name, file)


@functools.cache
def _is_users_file(module_name: str, path: str) -> bool:
    file = Path(path)
    if module_name.partition(".")[0] in _DEPENDENCIES:
        return False
    if not file.parent.is_dir():  # within an archive
        return False
    libraries = [*map(sysconfig.get_path, ("stdlib", "platstdlib")), *site.getsitepackages(), site.USER_SITE]
    roots = [Path(root).resolve() for root in (PACKAGE, *libraries) if root]
    if any(place.is_relative_to(root) for root in roots for place in (file, file.resolve())):
        return False
    file = file.absolute()
    root = _root_of(module_name, file)
    return file.relative_to(root).parts[0] not in _installed_in(root)


def _root_of(module_name: str, file: Path) -> Path:
    """Return the folder on Python's path through which the module was found."""
    depth = module_name.count(".") + (file.name == "__init__.py")
    return file.parents[min(depth, len(file.parents) - 1)]


@functools.cache
def _installed_in(folder: Path) -> set[str]:
    """Return the names that an installer put in a folder, such as one that a cluster adds to PYTHONPATH."""
    names = set()
    for record in folder.glob("*.dist-info/RECORD"):
        names |= {re.split("[/,]", line)[0] for line in record.read_text(errors="replace").splitlines()}
    for listing in folder.glob("*-py3*.egg-info/top_level.txt"):  # a source tree's egg-info has no such tag
        names |= {name + suffix for name in listing.read_text(errors="replace").split() for suffix in ("", ".py")}
    return names


@functools.cache
def module_digest(module_name: str) -> str:
    """Return a digest of a module's file and, if it is the user's, of all their files that it imports, at any depth.

    The running script's own file is left out, since it also holds the study, which may be extended.
    """
    file = _file_of(module_name)
    if file is None:
        return ""
    files = [file]
    queue = [file] if is_users(module_name) and file.suffix == ".py" else []
    while queue:
        for imported in _imported_files(queue.pop(), _root_of(module_name, file)):
            if imported not in files and not imported.is_relative_to(PACKAGE):
                files.append(imported)
                queue.append(imported)
    return digest(files[1:] if module_name == "__main__" else files)


def _imported_files(file: Path, root: Path) -> Iterable[Path]:
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            base, names = root, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = file.parents[node.level - 1] if node.level else root
            names = [f"{node.module or ''}.{alias.name}".strip(".") for alias in node.names]
        else:
            continue
        for name in names:
            parts = name.split(".")
            if base == root and (parts[0] in _DEPENDENCIES or parts[0] in _installed_in(root)):
                continue
            for depth in range(1, len(parts) + 1):
                stem = base.joinpath(*parts[:depth])
                yield from (path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file())
                if is_users(module := ".".join(parts[:depth])) and str(found := _file_of(module)).endswith(".py"):
                    yield Path(str(found))  # elsewhere on the path
