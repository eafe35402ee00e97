"""One warm-started HiGHS model, and the way back from its floats to whole numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, TypeVar

from lo_lsp.semantics.budget import Meter

Key = TypeVar("Key")

NOISE = 1e-9
LARGEST_DENOMINATOR = 10**6


class LinearProgram:
    """Minimise the costs over columns that are 0 or more, within each row's range."""

    def __init__(
        self,
        columns: Sequence[Iterable[tuple[int, int]]],
        ranges: Sequence[tuple[float, float]],
        cost: float,
        meter: Meter,
    ) -> None:
        import highspy  # It takes longer to import than many checks take to finish.

        self._meter = meter
        self._size = len(columns) + len(ranges)
        self._statuses = highspy.HighsModelStatus
        starts, rows, entries = [0], [], []
        for column in columns or [()]:  # HiGHS solves no model without a column.
            for row, entry in column:
                rows.append(row)
                entries.append(float(entry))
            starts.append(len(rows))
        model, width = highspy.HighsLp(), len(starts) - 1
        model.num_col_, model.num_row_ = width, len(ranges)
        model.col_cost_ = [cost] * width
        model.col_lower_, model.col_upper_ = [0.0] * width, [math.inf] * width
        model.row_lower_ = [lower for lower, _ in ranges]
        model.row_upper_ = [upper for _, upper in ranges]
        matrix = model.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = starts, rows, entries
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")  # It would lose the basis and the dual ray.
        self._highs.setOptionValue("threads", 1)
        self._highs.passModel(model)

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
        return self._highs.getObjectiveValue()

    def column_values(self) -> Sequence[float]:
        return self._highs.getSolution().col_value

    def row_duals(self) -> Sequence[float]:
        return self._highs.getSolution().row_dual

    def dual_ray(self) -> Sequence[float]:
        _, found, ray = self._highs.getDualRay()  # type: ignore[attr-defined]
        return list(ray.tolist()) if found else []


def whole_numbers(weights: Mapping[Key, float]) -> dict[Key, int]:
    """The same proportions in small integers. The caller checks that they still serve."""
    largest = max(map(abs, weights.values()), default=0.0)
    kept = {key: weight for key, weight in weights.items() if abs(weight) > NOISE * largest}
    unit = min(map(abs, kept.values()), default=1.0)
    exact = {
        weight: Fraction(weight / unit).limit_denominator(LARGEST_DENOMINATOR)
        for weight in set(kept.values())
    }
    scale = math.lcm(*(ratio.denominator for ratio in exact.values()))
    whole = {weight: int(ratio * scale) for weight, ratio in exact.items()}
    return {key: whole[weight] for key, weight in kept.items()}
