"""Deb and Jain (2014), part I: NSGA-III against MOEA/D with 3 to 15 objectives."""
