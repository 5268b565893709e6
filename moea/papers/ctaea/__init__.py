"""Li, Chen, Fu and Yao (2019): C-TAEA, with two archives for constrained problems."""
