"""A statement's tree to the clause or query that it means, and what keeps it from meaning one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from lo_lsp.semantics.logic.formulas import (
    BOT,
    ONE,
    TOP,
    Absence,
    Atom,
    Broadcast,
    Clause,
    Comparison,
    Copies,
    Forall,
    Goal,
    One,
    Par,
    Query,
    With,
)
from lo_lsp.semantics.logic.rules import MAX_BRANCHES, branch_count, is_target
from lo_lsp.syntax.atoms import Atoms, Flaw
from lo_lsp.syntax.names import name_of, variable_key
from lo_lsp.syntax.tree import (
    AbsenceNode,
    AtomNode,
    BroadcastNode,
    Chain,
    ComparisonNode,
    Condition,
    Formula,
    Group,
    Node,
    Quantified,
    Tree,
    Unit,
    atoms_in,
    ungrouped,
)

_RELATIONS: dict[str, Literal["=", "!=", "<", "<="]] = {
    "=": "=",
    **dict.fromkeys(("!=", "≠"), "!="),
    **dict.fromkeys(("<", ">"), "<"),
    **dict.fromkeys(("<=", "≤", ">=", "≥"), "<="),
}
_SWAPPED = (">", ">=", "≥")


class Meaning(NamedTuple):
    formula: Clause | Query
    label: str | None
    variables: tuple[str, ...]
    """The name of each variable, by number."""


def lower(tree: Tree, words: Sequence[str]) -> tuple[Meaning, list[tuple[Flaw, Node]]]:
    """The meaning counts only if there is no flaw."""
    lowering = _Lowering(words)
    formula = lowering.statement(tree)
    label = None if tree.label is None else name_of(words[tree.label])
    return Meaning(formula, label, tuple(lowering.variables)), lowering.flaws


class _Lowering(Atoms):
    def statement(self, tree: Tree) -> Clause | Query:
        if tree.kind == "goal" or tree.kind == "prove":
            self.if_unknown = Flaw.FREE_VARIABLE
            return Query(self._limited(tree.body), tree.kind, len(self.variables))
        assert tree.head is not None
        for quantifier in tree.quantifiers:
            self.declared.update(variable_key(self.words[i]) for i in quantifier.binders)
        head = self.multiset(tree.head, Flaw.NOT_A_HEAD)
        clause = Clause(head, self._body(tree), len(self.variables), tree.kind)
        return self._with_conditions(clause, tree) if tree.conditions or tree.broadcasts else clause

    def _body(self, tree: Tree) -> Goal | One:
        body = ungrouped(tree.body)
        unit = body.kind if isinstance(body, Unit) else None
        if tree.kind == "invariant" and unit != "top":
            self.flaws.append((Flaw.INVARIANT_BODY, tree.body))
            return TOP
        return ONE if unit == "one" else self._limited(body)

    def _limited(self, node: Formula) -> Goal:
        goal = self._goal(node)
        if "&" in self.words and branch_count(goal) > MAX_BRANCHES:
            self.flaws.append((Flaw.TOO_MANY_BRANCHES, node))
        return goal

    def _goal(self, node: Formula) -> Goal:
        if isinstance(node, AtomNode):
            return Copies(self.atom(node), self.count(node))
        if isinstance(node, Chain):
            if node.kind == "mixed":
                self.flaws.append((Flaw.MIXED_CONNECTIVES, node))
            parts = tuple(map(self._goal, node.parts))
            return With(parts) if node.kind == "with" else Par(parts)
        if isinstance(node, Quantified):
            return self._forall(node)
        if isinstance(node, Group):
            return self._goal(node.inner)
        if node.kind == "one":
            self.flaws.append((Flaw.MISPLACED_ONE, node))
        return TOP if node.kind == "top" else BOT

    def _forall(self, node: Quantified) -> Forall:
        keys = [variable_key(self.words[index]) for index in node.quantifier.binders]
        shadowed = {key: self.scope[key] for key in keys if key in self.scope}
        goal = Forall(tuple(map(self.new_variable, keys)), self._goal(node.body))
        for key in keys:
            self.scope.pop(key, None)
        self.scope.update(shadowed)
        return goal

    def _with_conditions(self, clause: Clause, tree: Tree) -> Clause:
        self.if_unknown = Flaw.UNBOUND_VARIABLE
        comparisons, absences, broadcasts = [], [], []
        for node in (*tree.conditions, *tree.broadcasts):
            own = len(self.variables)
            if isinstance(node, ComparisonNode):
                comparisons.append(self._comparison(node))
            elif isinstance(node, AbsenceNode):
                absences.append(
                    Absence(self._pattern(node.atom), self._comparisons(node.conditions))
                )
            else:
                broadcasts.append(self._broadcast(node))
            for key in self.variables[own:]:
                self.scope.pop(key, None)
        if broadcasts and is_target(clause):
            self.flaws.append((Flaw.MISPLACED_EACH, tree.broadcasts[0]))
        return replace(
            clause,
            comparisons=tuple(comparisons),
            absences=tuple(absences),
            broadcasts=tuple(broadcasts),
        )

    def _broadcast(self, node: BroadcastNode) -> Broadcast:
        atoms = [node.atom, *atoms_in(node.body)]
        self.flaws += [(Flaw.FACT_IN_EACH, atom) for atom in atoms if atom.is_persistent]
        atom = self._pattern(node.atom)
        return Broadcast(
            atom, self.multiset(node.body, Flaw.NOT_ATOMS), self._comparisons(node.conditions)
        )

    def _pattern(self, node: AtomNode) -> Atom:
        """The atom of a `no` or an `each`, which may bring variables of its own."""
        if node.has_count:
            self.flaws.append((Flaw.COUNTED_PATTERN, node))
        self.if_unknown = None
        atom = self.atom(node)
        self.if_unknown = Flaw.UNBOUND_VARIABLE
        return atom

    def _comparisons(self, nodes: tuple[Condition, ...]) -> tuple[Comparison, ...]:
        """The conditions of a `no` or an `each`, which can only be comparisons."""
        self.flaws += [(Flaw.MISPLACED_NO, node) for node in nodes if isinstance(node, AbsenceNode)]
        return tuple([self._comparison(node) for node in nodes if isinstance(node, ComparisonNode)])

    def _comparison(self, node: ComparisonNode) -> Comparison:
        symbol = self.words[node.left.last + 1]
        left, right = self.term(node.left), self.term(node.right)
        if symbol in _SWAPPED:
            left, right = right, left
        return Comparison(left, _RELATIONS[symbol], right)
