"""Li, Yang and Liu (2014): shift-based density estimation."""
