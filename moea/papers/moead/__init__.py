"""Zhang and Li (2007): MOEA/D against NSGA-II on continuous problems."""
