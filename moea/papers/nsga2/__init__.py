"""Deb, Pratap, Agarwal and Meyarivan (2002): the baseline, and a tutorial's example of it."""
