"""Optional extensions that rely on the internals of numba or llvmlite.

Each public module has a self-check, `works()`. Import one only through `_optional.extension`, which returns None if
that check fails.
"""
