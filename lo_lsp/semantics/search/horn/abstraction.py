"""The choices that one variant of the search makes about a question before it starts."""

from __future__ import annotations

from typing import NamedTuple

from lo_lsp.semantics.evidence.saturation import HELD
from lo_lsp.semantics.logic.formulas import Term
from lo_lsp.semantics.logic.terms import resolve_in
from lo_lsp.semantics.search.horn.habits import Habits, is_general, tuple_kind
from lo_lsp.semantics.search.horn.names import remembered_variables
from lo_lsp.semantics.search.horn.selection import Selection
from lo_lsp.semantics.search.horn.shapes import Shapes
from lo_lsp.semantics.search.horn.sorts import sorts_among
from lo_lsp.semantics.search.horn.translation import Translation, escaped
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import atoms_of


class Variant(NamedTuple):
    identities: bool = True
    """Whether a linear atom can be consumed only once."""
    forgets: bool = True
    """Whether a clause forgets who consumed the copies that it does not speak of."""
    sorts: bool = True
    """Whether one clause may stand for all kinds of value of a sort."""
    loops: bool = True
    """Whether any hypothesis that its own clause feeds waits, or only the likes of `knows(X)`."""
    brief: bool = False
    """Whether a name leaves out the values that its step only remembers."""
    twins: bool = False
    """Whether it guesses that evolving state never takes one value twice."""
    slack: int | None = None
    """For a search that widens, how much deeper than in the spec a symbol may be nested."""


class Abstraction:
    def __init__(self, question: Question, variant: Variant) -> None:
        system = question.system
        self.variant = variant
        self.habits = habits = system.derived(Habits)
        counted = habits.worth_tracking(question.targets) if variant.identities else set()
        self.tracked = sorted((str(escaped((name,))[0]), arity) for name, arity in counted)
        patterns = map(escaped, habits.tuples.values())
        self.tuples = {kind: pattern for pattern in patterns if (kind := tuple_kind(pattern))}
        self.translation = Translation(system.start, system.all_rules, question.targets)
        rules = self.translation.rules
        self.omitted = remembered_variables(rules, habits) if variant.brief else set()
        self.drafts = []
        for entry in self.translation.drafts(set(self.tracked), self.omitted):
            question.meter.tick(20)
            self.drafts.append(entry)
        self.shapes = Shapes()
        self.selection = self._selection(question)

    def _selection(self, question: Question) -> Selection:
        rule = self.translation.rule
        live = [draft for draft, firing in self.drafts if question.system.may_reach(rule(firing))]
        splitting = {name for name, _, _ in self.tuples}
        unary: set[Term] = {
            escaped(atom)[0]
            for atom in atoms_of(self.translation.rules)
            if len(atom) == 2 and self.habits.is_lasting(atom)
        }
        produced = {draft.conclusion[0] for draft in live}
        sorts = sorts_among((unary & produced) - splitting, live) if self.variant.sorts else {}
        selection = Selection(self.shapes, splitting, sorts, produced)
        for draft in live:
            if not str(draft.conclusion[0]).startswith(HELD):
                general = list(filter(is_general, draft.hypotheses))
                selection.note_loops(resolve_in(draft.conclusion, draft.unifier), general)
        return selection
