"""The league: a set of studies that asks which algorithm to use, and which of the papers' ideas help."""

from moea.league._advice import read_advice
from moea.league._run import run_league

__all__ = ["read_advice", "run_league"]
