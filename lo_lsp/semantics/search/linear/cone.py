"""Whole weights under which no row is positive: the shape of every linear invariant.

HiGHS proposes them in floats. Where those do not round to weights that hold, as when one is a
billion times another, the simplex method runs again in fractions.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.search.linear.lp import NOISE, LinearProgram

Key = TypeVar("Key", bound=Hashable)

LARGEST_DENOMINATOR = 10**6
WORTH_HAVING = 1e-7
EXACT_EFFORT = 200_000


class Cone(Generic[Key]):
    """Each key has a weight of 0 or more, and a column: its coefficient in each row that has it.

    The weights of the `counted` keys sum to 1 at most, so that an optimum has few of them.
    """

    def __init__(
        self,
        columns: Mapping[Key, Sequence[tuple[int, int]]],
        row_count: int,
        meter: Meter,
        counted: Callable[[Key], bool] = lambda _: True,
    ) -> None:
        self._columns = columns
        self._numbers = {key: number for number, key in enumerate(columns)}
        self._meter = meter
        self._gains: Mapping[Key, int] = {}
        summed = [[*part, (row_count, 1)] if counted(k) else part for k, part in columns.items()]
        ranges = [*[(-math.inf, 0.0)] * row_count, (-math.inf, 1.0)]
        self._program = LinearProgram(summed, ranges, 0.0, meter)

    def gaining(self, gains: Mapping[Key, int], expected: bool = False) -> dict[Key, int] | None:
        """Weights with a positive gain. If some are `expected`, a float cannot say no."""
        for key in {**self._gains, **gains}:
            if self._gains.get(key) != gains.get(key):
                self._program.set_cost(self._numbers[key], -float(gains.get(key, 0)))
        self._gains = gains
        if self._program.solve() == "optimal":
            if self._program.optimum() < -WORTH_HAVING:
                values = zip(self._columns, self._program.column_values(), strict=False)
                if self._serve(weights := _rounded({k: x for k, x in values if x > NOISE})):
                    return weights
            elif not expected:
                return None
        return self._meter.attempt(EXACT_EFFORT, self._exactly)

    def _serve(self, weights: Mapping[Key, int]) -> bool:
        sums: dict[int, int] = {}
        for key, weight in weights.items():
            for row, coefficient in self._columns[key]:
                sums[row] = sums.get(row, 0) + weight * coefficient
        gain = sum([weight * self._gains.get(key, 0) for key, weight in weights.items()])
        return gain > 0 and max(sums.values(), default=0) <= 0

    def _exactly(self) -> dict[Key, int] | None:
        """The simplex method with Bland's rule. It stays at 0 until it finds a ray that gains.

        The variables are the keys by number, then each row's slack. Each of those in `basic`, and
        the gain, is kept as a sum of the others.
        """
        keys = list(self._columns)
        gain = {self._numbers[key]: Fraction(value) for key, value in self._gains.items()}
        basic: dict[int, dict[int, Fraction]] = {}
        for number, column in enumerate(self._columns.values()):
            for row, coefficient in column:
                basic.setdefault(len(keys) + row, {})[number] = Fraction(-coefficient)
        while gaining := [variable for variable, share in gain.items() if share > 0]:
            self._meter.tick(len(basic) // 10)
            entering = min(gaining)
            moved = {other: terms[entering] for other, terms in basic.items() if entering in terms}
            leaving = min([other for other, rate in moved.items() if rate < 0], default=None)
            if leaving is None:
                ray = {entering: Fraction(1)} | moved
                return _whole({keys[n]: ray[n] for n in sorted(ray) if n < len(keys)})
            rest = basic.pop(leaving) | {leaving: Fraction(-1)}
            rate = rest.pop(entering)
            solved = {variable: -share / rate for variable, share in rest.items()}
            for terms in (gain, *(basic[other] for other in moved if other != leaving)):
                self._meter.tick(len(solved))
                _substitute(terms, entering, solved)
            basic[entering] = solved
        return None


def _substitute(terms: dict[int, Fraction], variable: int, value: dict[int, Fraction]) -> None:
    times = terms.pop(variable)
    for other, share in value.items():
        if total := terms.pop(other, 0) + times * share:
            terms[other] = total


def _rounded(weights: Mapping[Key, float]) -> dict[Key, int]:
    """The same proportions in small integers, nearly."""
    unit = min(weights.values(), default=1.0)
    whole = _whole(
        {x: Fraction(x / unit).limit_denominator(LARGEST_DENOMINATOR) for x in {*weights.values()}}
    )
    return {key: whole[weight] for key, weight in weights.items()}


def _whole(weights: Mapping[Key, Fraction]) -> dict[Key, int]:
    scale = math.lcm(*(weight.denominator for weight in weights.values()))
    return {key: int(weight * scale) for key, weight in weights.items()}
