"""A derivation as lines of text, whole or folded to fit a hover."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation, change
from lo_lsp.ide.export.remarks import broadcasts, changing_predicates, conditions, name_order, only
from lo_lsp.ide.wording import clipped, counted
from lo_lsp.semantics.logic.step import rewrite

LONGEST_UNFOLDED = 24
FIRST_ENTRIES, LAST_ENTRIES = 10, 14
LONGEST_FOLDED_LINE = 300
LONGEST_LINE_WITH_A_COMMENT = 100
DEEPEST_INDENT = 6


def derivation_text(analysis: Analysis, derivation: Derivation, folded: bool = False) -> str:
    """Folding joins the repeats of a clause, and then leaves out the middle of what is left."""
    steps = derivation.steps
    entries = [[index] for index in range(len(steps))]
    if folded and derivation.length > LONGEST_UNFOLDED:
        runs = groupby(range(len(steps)), key=lambda n: (steps[n].firing.clause, steps[n].path))
        entries = [list(run) for _, run in runs]
    hidden = range(FIRST_ENTRIES, len(entries) - LAST_ENTRIES if folded else 0)
    writer = _Writer(analysis, derivation)
    starts = " & ".join(map(derivation.state, derivation.starts))
    lines = [f"{writer.margin}start: {starts or derivation.spelling.top}"]
    for position, entry in enumerate(entries):
        if len(hidden) < 2 or position not in hidden:
            lines += writer.entry(entry)
        elif position == hidden.start:
            left_out = sum(bool(steps[index].number) for n in hidden for index in entries[n])
            lines.append(f"{writer.margin}… {counted(left_out, 'more step')} …")
    if order := name_order(derivation):
        lines.append(f"{writer.margin}order: {' < '.join(order)}")
    return "\n".join(clipped(line, LONGEST_FOLDED_LINE) if folded else line for line in lines)


class _Writer:
    def __init__(self, analysis: Analysis, derivation: Derivation) -> None:
        self.margin = " " * (len(str(derivation.length)) + 2)
        self._analysis = analysis
        self._derivation = derivation
        self._changing = changing_predicates(derivation)

    def entry(self, indexes: list[int]) -> Iterator[str]:
        """One step, or the last of several by the same clause."""
        derivation = self._derivation
        first, last = derivation.steps[indexes[0]], derivation.steps[indexes[-1]]
        indent = "  " * min(len(first.path), DEEPEST_INDENT)
        margin = indent + self.margin
        parent = first.firing.parent
        if first.path != (() if parent is None else derivation.steps[parent].path):
            branch = ".".join(map(str, first.path))
            yield f"{margin[2:]}branch {branch}: {derivation.state(first.firing.before)}"
        name = self._analysis.clause_name(first.firing.clause)
        if len(indexes) > 1:
            name += f" ×{len(indexes)} (to step {last.number}), the last"
        end = "✗" if derivation.statement == "goal" else "✓"
        number = (f"{first.number}." if first.number else end).rjust(len(self.margin) - 1)
        line = f"{indent}{number} {name}: {derivation.rewriting(last.firing)}"
        read = change(last.firing.consumed, last.firing.produced).read if last.number else ()
        comment = f"% reads {derivation.state(read)}"
        if read and len(line) + len(comment) + 2 > LONGEST_LINE_WITH_A_COMMENT:
            yield from (line, margin + comment)
        else:
            yield f"{line}  {comment}" if read else line
        yield from (margin + remark for remark in self._remarks(indexes[-1]))

    def _remarks(self, index: int) -> Iterator[str]:
        derivation = self._derivation
        firing = derivation.steps[index].firing
        if held := conditions(derivation, firing):
            yield f"when {held}"
        for taken, made in broadcasts(firing):
            before, after = derivation.state(taken), derivation.state(made)
            yield f"each {before} {derivation.spelling.arrow} {after}"
        if not firing.after:
            if rest := only(self._changing, rewrite(firing.before, firing.consumed, ())):
                yield f"% the rest: {derivation.state(rest)}"
        elif index == len(derivation.steps) - 1 and len(firing.after) == 1:
            yield f"state: {derivation.state(firing.after[0])}"
