"""Linking the kernels that a step calls only once, into the compiled loop.

numba copies every callee into its caller, and optimises and assembles the whole again. Steps are nested several deep,
so a large kernel would go through that at each level, although a step's own machine code is never run.
"""

from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable


class _StepLibrary(JITCodeLibrary):  # type: ignore[misc]
    """The code of one step. It is compiled without the callees that hold a kernel, and hands them on to its caller.

    Other callees are small, and are linked at once. Copying rows takes more instructions if they are inlined late.
    """

    def finalize(self) -> None:
        libraries = dict.fromkeys(vars(self)["_linking_libraries"])
        self._callees = list(filter(_holds_a_kernel, libraries))
        self._linking_libraries = [library for library in libraries if library not in self._callees]
        self._with_callees = None
        super().finalize()

    def _verify_declare_only_symbols(self) -> None:
        """Allow callees that are only declared. They have been compiled, so the process knows their addresses."""

    def _get_module_for_linking(self) -> Any:
        if self._with_callees is None:
            module = super()._get_module_for_linking().clone()
            for library in self._callees:
                module.link_in(library._get_module_for_linking(), preserve=True)
            self._with_callees = module
        return self._with_callees


def _holds_a_kernel(library: Any) -> bool:
    """Return whether the code includes a kernel, which is known by the wrapper through which Python calls it."""
    if isinstance(library, _StepLibrary):
        return bool(library._callees)
    return any(function.name.startswith("_ZN7cpython") for function in library._get_module_for_linking().functions)


def options_for_steps(pipeline_class: Any = None) -> dict[str, Any]:
    """Return the options with which steps are compiled in this way, by numba's compiler or the given one."""

    class StepCompiler(pipeline_class or Compiler):  # type: ignore[misc]
        def compile_extra(self, function: Any) -> Any:
            if self.state.flags.no_cpython_wrapper:  # so only compiled code can call it
                self.state.library = _StepLibrary(self.state.targetctx.codegen(), function.__qualname__)
                self.state.library.enable_object_caching()
            return super().compile_extra(function)

    return {"pipeline_class": StepCompiler}


def works() -> bool:
    """Return whether the code of a step's caller holds the step's callee, which it must for it to be cached."""
    callee = numba.njit(no_cfunc_wrapper=True)(lambda number: number + 1)
    step = register_jitable(**options_for_steps())(lambda number: callee(number))
    caller = numba.njit(no_cfunc_wrapper=True)(lambda number: step(number))
    if caller(1) != 2:
        return False
    declared = [line for line in caller.inspect_llvm(caller.signatures[0]).splitlines() if line.startswith("declare")]
    return not any("@_ZN" in line for line in declared)
