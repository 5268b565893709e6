"""MaF10 to MaF12 (Cheng et al. 2017): WFG problems with n_obj - 1 position variables and 10 distance variables."""

from typing import Any

from moea.core import whole_number
from moea.problems._wfg import WFG1, WFG2, WFG9


def _sizes(n_obj: int, n_var: int | None) -> dict[str, Any]:
    n_obj = whole_number("n_obj", n_obj, 2)
    return {"n_obj": n_obj, "k": n_obj - 1, "n_var": n_obj + 9 if n_var is None else n_var}


class MAF10(WFG1):
    """WFG1, rounded as in PlatEMO: a front of convex and concave parts, with strongly biased variables."""

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(**_sizes(n_obj, n_var), rounded=True)


class MAF11(WFG2):
    """WFG2: a convex front in pieces; non-separable."""

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(**_sizes(n_obj, n_var))


class MAF12(WFG9):
    """WFG9: a concave front; biased, deceptive, multimodal and non-separable."""

    def __init__(self, *, n_obj: int = 3, n_var: int | None = None) -> None:
        super().__init__(**_sizes(n_obj, n_var))
