"""Exports commits side by side. Each copy of the package keeps its compiled kernels for the next time."""

import compileall
import glob
import io
import re
import shutil
import subprocess
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_CLASS_FOLDERS = ("moea/compiler/", "moea/core/", "moea/algorithms/")  # their classes are compiled loops' arguments


@dataclass(frozen=True)
class Commit:
    hash: str
    timestamp: int
    subject: str
    without: str = ""  # a compiler extension that is switched off

    def __str__(self) -> str:
        return f"{self.hash[:7]} without {self.without}" if self.without else self.hash[:7]


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"git {' '.join(arguments)}: {done.stderr.decode().splitlines()[0]}")
    return done.stdout


def commit_named(name: str) -> Commit:
    line = _git("log", "-1", "--format=%H %ct %s", "--end-of-options", f"{name}^{{commit}}", "--").decode()
    full_hash, timestamp, subject = line.rstrip("\n").split(" ", 2)
    return Commit(full_hash, int(timestamp), subject)


def commits_named(names: list[str]) -> list[Commit]:
    """Return the commits in these names and ranges, oldest first and without duplicates."""
    hashes = set()
    for name in names:
        is_range = ".." in name or name.endswith("^!")
        hashes |= set(_git("rev-list", "--first-parent", name, "--").decode().split() if is_range else [name])
    found = {commit_named(name).hash for name in hashes}
    if not found:
        raise SystemExit(f"there is no commit in {' '.join(names)}")
    return ancestors_among(found, *found)


def changes_to_the_package(span: str) -> list[Commit]:
    """Return the commits of a range that change the package, oldest first. A merge stands for its branch."""
    hashes = _git("rev-list", "--first-parent", "--reverse", span, "--", "moea/").decode().split()
    return list(map(commit_named, hashes))


def ancestors_among(hashes: set[str], *tips: str) -> list[Commit]:
    """Return those of the commits that are one of the tips or an ancestor of one, oldest first."""
    lineage = _git("rev-list", "--topo-order", "--reverse", *tips).decode().split()
    return [commit_named(full_hash) for full_hash in lineage if full_hash in hashes]


def exported(commit: Commit) -> Path:
    """Return the folder from which to import the commit's `moea`. Commits with the same package share one."""
    tree = _git("rev-parse", f"{commit.hash}:moea").decode().strip()
    folder = ROOT / ".asv" / "packages" / tree
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        unfinished = Path(tempfile.mkdtemp(dir=folder.parent))
        zipfile.ZipFile(io.BytesIO(_git("archive", "--format=zip", tree))).extractall(unfinished / "moea")
        compileall.compile_dir(unfinished, quiet=2)  # as pip does, so that a timed command does not
        unfinished.rename(folder)
    return folder


def copy_kernels(origin: Commit, destination: Commit) -> None:
    """Copy compiled kernels to another commit. moea compiles a kernel again if its source differs there."""
    source, target = exported(origin), exported(destination)
    # numba unpickles an index before it reads the stamp, which would fail on a class that has been renamed.
    has_its_classes = not any(file.startswith(_CLASS_FOLDERS) for file in files_that_differ(origin, destination))
    for index in source.rglob("*.nbi"):
        copy = target / index.relative_to(source)
        if (
            copy.parents[1].is_dir()
            and not copy.exists()
            and (has_its_classes or not re.search(rb"moea\.(core|compiler)", index.read_bytes()))
        ):
            copy.parent.mkdir(exist_ok=True)
            for file in (*index.parent.glob(f"{glob.escape(index.stem)}.*.nbc"), index):
                shutil.copy(file, copy.parent)


def files_that_differ(first: Commit, second: Commit) -> list[str]:
    """Return the files of the package that differ, such as moea/core/_run.py."""
    names = _git("diff", "--name-only", "--no-renames", "-z", first.hash, second.hash, "--", "moea/")
    return names.decode().split("\0")[:-1]


def count_between(earlier: Commit, later: Commit) -> int:
    """Return the number of commits that touch the package after `earlier`, up to and including `later`."""
    return int(_git("rev-list", "--count", f"{earlier.hash}..{later.hash}", "--", "moea/"))
