"""A compiler pass that removes the reference counting of a function's arguments, and of their views and fields.

numba takes a reference to each value that a variable gets and releases it after the last use, each time by an atomic
instruction. But the caller holds a reference to an argument throughout the call, and with it to the argument's views
and fixed fields. Where steps pass a few arrays down for one child at a time, the counting takes a third of the run.
"""

import collections
import functools
from typing import Any

import numba
from numba import types
from numba.core import ir
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.runtime import rtsys
from numba.core.typed_passes import NativeLowering


class _Lower(Lower):  # type: ignore[misc]
    _is_counting = True

    @functools.cached_property
    def _borrowed(self) -> set[str]:
        """The variables that are assigned only once, and hold an argument or something that one keeps alive."""
        assignments = [each for block in self.blocks.values() for each in block.find_insts(ir.Assign)]
        times = collections.Counter(each.target.name for each in assignments)
        values = {each.target.name: each.value for each in assignments if times[each.target.name] == 1}

        def is_borrowed(name: str) -> bool:
            if name not in values or isinstance(values[name], ir.Arg):
                return name in values
            owner = self._owner(values[name], self.typeof(name))
            return owner is not None and is_borrowed(owner.name)

        return set() if self.func_ir.is_generator else set(filter(is_borrowed, values))

    def _owner(self, value: Any, typ: Any) -> Any:
        """Return the variable that holds a reference to the value for its whole life, or None if there is none."""
        if isinstance(value, ir.Var):
            return value if self.typeof(value.name) == typ else None
        if not isinstance(value, ir.Expr) or value.op not in ("getattr", "getitem", "static_getitem"):
            return None
        whole = self.typeof(value.value.name)
        if value.op == "getattr":
            is_part = value.attr in getattr(whole, "fields" if isinstance(whole, types.BaseTuple) else "fixed", ())
            return value.value if is_part or isinstance(typ, types.BoundFunction) else None
        index = value.index if value.op == "getitem" else value.index_var
        is_plain = index is not None and isinstance(self.typeof(index.name), types.Integer | types.SliceType)
        return value.value if is_plain and isinstance(whole, types.Array) else None

    def lower_inst(self, inst: Any) -> None:
        if isinstance(inst, ir.SetAttr) and inst.attr in getattr(self.typeof(inst.target.name), "fixed", ()):
            raise TypeError(f"compiled code replaces {inst.attr}, which its record declares as fixed")
        is_assignment = isinstance(inst, ir.Assign)
        name = inst.target.name if is_assignment else inst.value if isinstance(inst, ir.Del) else None
        self._is_counting = name not in self._borrowed
        super().lower_inst(inst)
        self._is_counting = True
        if is_assignment and name in self._borrowed:
            # Given up at once, next to where it was taken, so that numba cancels the two.
            self.decref(self.typeof(name), self.loadvar(name))

    def decref(self, typ: Any, value: Any) -> None:
        if self._is_counting:
            super().decref(typ, value)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(NativeLowering):  # type: ignore[misc]
    _name = "lowering_with_borrowed_arguments"
    lowering_class = _Lower


class BorrowingCompiler(CompilerBase):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [(_Lowering if each is NativeLowering else each, text) for each, text in pipeline.passes]
        pipeline.finalize()
        return [pipeline]


OPTIONS = {"pipeline_class": BorrowingCompiler}


def works() -> bool:
    """Return whether a call leaves the reference counts as it found them."""

    @numba.njit(**OPTIONS)
    def either(kept: Any, replaced: Any, replaces: bool) -> Any:
        for _ in range(2 * replaces):
            borrowed = kept
            replaced = borrowed
        return replaced

    numba.njit(lambda: None)()  # starts the runtime that counts
    blocks = rtsys.meminfo_alloc(8), rtsys.meminfo_alloc(8)
    for block in blocks * 8:  # so that a reference too few frees nothing
        block.acquire()
    before = [block.refcount for block in blocks]
    returned = [either(*blocks, replaces).data for replaces in (True, False)]
    return returned == [block.data for block in blocks] and [block.refcount for block in blocks] == before
