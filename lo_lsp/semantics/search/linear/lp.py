"""One warm-started HiGHS model."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any, Literal

from lo_lsp.semantics.budget import Meter

NOISE = 1e-9

_BINDINGS = "highspy._core"


def _bindings() -> Any:
    """HiGHS without its package, which imports NumPy: that takes longer than most checks do.

    A call that takes or gives an array would still import it, so none is used.
    """
    package = None if _BINDINGS in sys.modules else find_spec("highspy")
    spec = package and PathFinder.find_spec(_BINDINGS, package.submodule_search_locations)
    if spec and spec.loader:
        with suppress(ImportError):  # Some builds need the package to find their libraries.
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
            sys.modules[_BINDINGS] = module
    return import_module(_BINDINGS)


class LinearProgram:
    """Minimise the costs over columns that are 0 or more, within each row's range."""

    def __init__(
        self,
        columns: Sequence[Iterable[tuple[int, int]]],
        ranges: Sequence[tuple[float, float]],
        cost: float,
        meter: Meter,
    ) -> None:
        bindings = _bindings()
        self._meter = meter
        self._size = len(columns) + len(ranges)
        self._statuses = bindings.HighsModelStatus
        self._highs = highs = bindings._Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")  # It would lose the basis.
        highs.setOptionValue("threads", 1)
        starts, rows, entries = [0], [], []
        for number, column in enumerate(columns or [()]):  # HiGHS solves no model without one.
            highs.addVar(0.0, math.inf)
            if cost:
                highs.changeColCost(number, cost)
            for row, entry in column:
                rows.append(row)
                entries.append(float(entry))
            starts.append(len(rows))
        model = highs.getLp()
        model.num_row_ = len(ranges)
        model.row_lower_ = [lower for lower, _ in ranges]
        model.row_upper_ = [upper for _, upper in ranges]
        matrix = model.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = starts, rows, entries
        highs.passModel(model)

    def set_range(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def set_cost(self, column: int, cost: float) -> None:
        self._highs.changeColCost(column, cost)

    def solve(self) -> Literal["optimal", "infeasible", "unsure"]:
        # The limit is on HiGHS's own clock, which runs on from one solve to the next.
        limit = self._highs.getRunTime() + self._meter.seconds_left
        self._highs.setOptionValue("time_limit", limit)
        self._highs.run()
        _, pivots = self._highs.getInfoValue("simplex_iteration_count")
        self._meter.tick(30 + self._size * (20 + max(0, int(pivots))) // 400)
        status = self._highs.getModelStatus()
        if status == self._statuses.kOptimal:
            return "optimal"
        return "infeasible" if status == self._statuses.kInfeasible else "unsure"

    def optimum(self) -> float:
        return float(self._highs.getObjectiveValue())

    def column_values(self) -> Sequence[float]:
        values: list[float] = self._highs.getSolution().col_value
        return values

    def row_duals(self) -> Sequence[float]:
        duals: list[float] = self._highs.getSolution().row_dual
        return duals
