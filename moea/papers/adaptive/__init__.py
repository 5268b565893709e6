"""Wang, Xu and Guo: NSGA-II with self-adapting rates and indices."""
