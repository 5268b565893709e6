"""Zhang, Wang, Cui and Guo (2020): NSGA-II with Lévy steps and a three-parent crossover."""
