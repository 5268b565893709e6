"""An import-linter contract: a module whose name begins with an underscore is imported only within its package."""

from grimp import ImportGraph
from importlinter import Contract, ContractCheck, output


class PrivateModules(Contract):
    def check(self, graph: ImportGraph, verbose: bool, **options: object) -> ContractCheck:
        violations = []
        for module in sorted(graph.modules):
            package, is_private, _ = module.partition("._")
            for importer in graph.find_modules_that_directly_import(module) if is_private else ():
                if not f"{importer}.".startswith(f"{package}."):
                    violations.append(f"{importer} imports {module}; import the name from {package}")
        return ContractCheck(kept=not violations, metadata={"violations": violations})

    def render_broken_contract(self, check: ContractCheck) -> None:
        for violation in check.metadata["violations"]:
            output.print_error(violation)
