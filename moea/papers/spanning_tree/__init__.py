"""Li and Zheng (2009, year inferred): diversity maintenance by a spanning tree."""
