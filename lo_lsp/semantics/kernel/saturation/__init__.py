"""The check of a saturated set of Horn clauses."""

from __future__ import annotations

from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.semantics.kernel.formulas import Bag, Rejected, Rule, Tick


def check_saturation(
    saturation: Saturation, start: Bag, rules: list[Rule], targets: list[Rule], tick: Tick
) -> None:
    raise Rejected("no set of Horn clauses is accepted")
