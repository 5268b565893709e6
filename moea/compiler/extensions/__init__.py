"""Each trick rests on the insides of numba, llvmlite or numpy. Its module has a self-check, `works()`.

They are imported only through `_optional.trick`, which takes the plain way if that fails.
"""
