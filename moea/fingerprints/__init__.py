"""Digests of code and data, which match stored results to what produced them."""

from moea.fingerprints._describing import fingerprint, problem_fingerprint
from moea.fingerprints._sources import PACKAGE, is_users, module_digest, numeric_digest, package_digest

__all__ = [
    "PACKAGE",
    "fingerprint",
    "is_users",
    "module_digest",
    "numeric_digest",
    "package_digest",
    "problem_fingerprint",
]
