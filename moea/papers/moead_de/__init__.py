"""Li and Zhang (2009): MOEA/D and NSGA-II with differential evolution."""
