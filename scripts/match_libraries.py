"""Check the tables that the libraries themselves made, and write the page on how closely we match them."""

import argparse
import sys
from pathlib import Path

import moea.papers
from moea.replication import Request, libraries_page, read_paper, replicate
from moea.study.conventions import LIBRARIES

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out, folder = parser.parse_args().out, Path(moea.papers.__file__).with_name("libraries")
    papers = [read_paper(folder / f"{name}.toml", lambda remark: print(remark, file=sys.stderr)) for name in LIBRARIES]
    replicate(papers, Request(seed=1), out, opening_page=libraries_page)
