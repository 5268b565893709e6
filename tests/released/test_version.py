import re
from pathlib import Path

import moea

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


def test_each_release_has_a_version_of_its_own():
    recorded = ["0.1.0", *(folder.name[1:].replace("_", ".") for folder in HERE.glob("v*_*_*"))]
    assert moea.__version__ not in recorded
    listed = re.findall(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert (listed[0], sorted(listed[1:])) == (moea.__version__, sorted(recorded))
    assert f"\nversion: {moea.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
