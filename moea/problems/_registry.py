"""The problems by family and name. A module is imported when first asked for, as declaring kernels takes time."""

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module

from moea.problems._benchmark import Benchmark

# By family, each module with the names of its problems. A problem's class is its name in capitals, with _ for -.
_REGISTRY = {
    "regular fronts": {
        "_classic": "sch fon",
        "_zdt": "zdt1 zdt2 zdt4 zdt6",
        "_dtlz": "dtlz1 dtlz2 dtlz3 dtlz4",
        "_wfg": "wfg4 wfg5 wfg6 wfg7 wfg8 wfg9",
    },
    "irregular fronts": {
        "_classic": "pol kur",
        "_zdt": "zdt3 zdt5",
        "_dtlz": "dtlz5 dtlz6 dtlz7",
        "_wfg": "wfg1 wfg2 wfg3",
    },
    "bent sets": {
        "_lz": "lz1 lz2 lz3 lz4 lz5 lz6 lz7 lz8 lz9",
        "_uf": "uf1 uf2 uf3 uf4 uf5 uf6 uf7 uf8 uf9 uf10",
    },
    "many objectives": {
        "_maf": "maf1 maf2 maf3 maf4 maf5 maf6 maf7",
        "_maf_polygons": "maf8 maf9",
        "_maf_wfg": "maf10 maf11 maf12",
        "_maf_linked": "maf13 maf14 maf15",
    },
    "constrained problems": {
        "_classic": "constr srn tnk",
        "_ctp": "ctp1 ctp2 ctp3 ctp4 ctp5 ctp6 ctp7",
        "_water": "water",
        "_constrained_dtlz": "c1-dtlz1 c1-dtlz3 c2-dtlz2 c3-dtlz1 c3-dtlz4 "
                             "dc1-dtlz1 dc1-dtlz3 dc2-dtlz1 dc2-dtlz3 dc3-dtlz1 dc3-dtlz3",
        "_mw": " ".join(f"mw{k}" for k in range(1, 15)),
        "_lircmop": " ".join(f"lircmop{k}" for k in range(1, 15)),
        "_dascmop": " ".join(f"dascmop{k}" for k in range(1, 10)),
    },
    "real designs": {
        "_re2": "re21 re22 re23 re24 re25",
        "_re3": "re31 re32 re33 re34 re35 re36 re37",
        "_re_many": "re41 re42 re61",
    },
    "permutations": {
        "_tsp": "tsp",
    },
}  # fmt: skip

FAMILIES = {family: " ".join(modules.values()).split() for family, modules in _REGISTRY.items()}
_MODULES = {name: module for each in _REGISTRY.values() for module, names in each.items() for name in names.split()}


class _Problems(Mapping[str, Callable[..., Benchmark]]):
    def __getitem__(self, name: str) -> Callable[..., Benchmark]:
        return getattr(import_module(f"moea.problems.{_MODULES[name]}"), name.upper().replace("-", "_"))

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


PROBLEMS = _Problems()
