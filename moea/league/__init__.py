"""Which algorithm to use, and which of the papers' ideas help? All on each family of problems, at equal cost."""

from moea.league._advice import read_answers
from moea.league._run import run_league

__all__ = ["read_answers", "run_league"]
