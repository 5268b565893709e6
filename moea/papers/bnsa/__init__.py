"""Liu, Zeng and Zhao (2011, year inferred): a fast bi-objective non-dominated sort."""
