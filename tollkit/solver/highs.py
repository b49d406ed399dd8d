"""HiGHS through its own package, highspy: loading a model, changing it, and running it."""

from collections.abc import Sequence
from typing import Any

from tollkit._util.clock import interrupted
from tollkit._util.numeric import INFINITY
from tollkit.errors import SolverError
from tollkit.solver.model import Model, Options, Outcome

BOUND_ONLY: dict[str, bool | int | float | str] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_allow_restart": False,
}
"""Settings for `Options.highs` when a search of the caller's own supplies the solutions.

All the solver's effort then goes to the bound. The engines' trees are small and their nodes are
expensive, so strong branching, restarts and cuts below the root do not pay.
"""


def _outcome(highs: Any, model: Model, mixed: bool) -> Outcome:
    status = highs.getModelStatus().name
    if status in ("kInfeasible", "kUnboundedOrInfeasible"):
        return Outcome("infeasible", bound=-model.no_bound)
    if status == "kUnbounded":
        return Outcome("unbounded", bound=model.no_bound)
    if status == "kModelEmpty":
        return Outcome("optimal")
    if status.endswith("Error"):
        raise SolverError(f"HiGHS failed with the status {status[1:]}")
    info, optimal = highs.getInfo(), status == "kOptimal"
    objective = info.objective_function_value
    values = highs.getSolution().col_value if optimal or info.primal_solution_status == 2 else ()
    bound = objective if optimal else model.no_bound
    if mixed and (optimal or info.mip_node_count >= 0):
        bound = info.mip_dual_bound
    return Outcome("optimal" if optimal else "stopped", values, objective, bound)


class HighsProgram:
    """A model's variables, and the rows that a `Session` adds, kept in HiGHS with their basis."""

    def __init__(self, model: Model):
        import highspy

        self._model, self._highs = model, highspy.Highs()
        highs, columns = self._highs, range(len(model.objective))
        highs.setOptionValue("output_flag", False)
        highs.addVars(len(columns), [*map(float, model.lower)], [*map(float, model.upper)])
        self.set_objective(columns, [*map(float, model.objective)])
        if model.maximize:
            highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        if whole := [column for column in columns if model.integer[column]]:
            kinds = [highspy.HighsVarType.kInteger] * len(whole)
            highs.changeColsIntegrality(len(whole), whole, kinds)

    def add_rows(self, lower: Any, upper: Any, starts: Any, columns: Any, values: Any) -> None:
        """Add rows, of which the i-th has the terms from ``starts[i]`` to ``starts[i + 1]``."""
        sparse = len(values), starts[:-1], columns, values
        if self._highs.addRows(len(lower), lower, upper, *sparse).name == "kError":
            raise SolverError("HiGHS refused a constraint")

    def set_objective(self, variables: Sequence[int], values: list[float]) -> None:
        self._highs.changeColsCost(len(variables), variables, values)

    def set_bounds(self, variables: Sequence[int], lower: list[float], upper: list[float]) -> None:
        self._highs.changeColsBounds(len(variables), variables, lower, upper)

    def drop_rows(self, rows: Sequence[int]) -> None:
        self._highs.deleteRows(len(rows), rows)

    def solution(self) -> Any:
        return self._highs.getSolution()

    def run(self, options: Options) -> Outcome:
        highs, mixed = self._highs, any(self._model.integer)
        # A linear program's clock runs on from earlier solves of the same object.
        spent = 0.0 if mixed else highs.getRunTime()
        limit = INFINITY if options.time_limit is None else spent + max(options.time_limit, 0.0)
        settings = {"time_limit": limit, "mip_rel_gap": options.gap, "mip_abs_gap": 0.0}
        for name, value in {**settings, **options.highs}.items():
            highs.setOptionValue(name, value)
        if options.start is not None:
            highs.setSolution(len(options.start), range(len(options.start)), list(options.start))

        def interrupt(event: Any) -> None:
            if interrupted() or (options.watch and options.watch(event.data_out.mip_dual_bound)):
                event.interrupt()

        def improve(event: Any) -> None:
            if options.on_solution:
                options.on_solution(list(event.data_out.mip_solution))

        if mixed:
            highs.cbMipInterrupt.subscribe(interrupt)
            highs.cbMipImprovingSolution.subscribe(improve)
        try:
            highs.run()
        finally:
            if mixed:
                highs.clearCallbacks()
        return _outcome(highs, self._model, mixed)
