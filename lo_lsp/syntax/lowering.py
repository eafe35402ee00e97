"""A statement's tree to the clause or query that it means, and what keeps it from meaning one."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import Literal, NamedTuple

from lo_lsp.semantics.logic.formulas import (
    BOT,
    ONE,
    TOP,
    Atom,
    Clause,
    Copies,
    Forall,
    Goal,
    One,
    Par,
    Query,
    Term,
    With,
)
from lo_lsp.semantics.logic.rules import MAX_BRANCHES, branch_count
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.names import is_integer, is_variable_word, name_of, variable_key
from lo_lsp.syntax.tree import (
    AtomNode,
    Chain,
    Formula,
    Group,
    Node,
    Quantified,
    TermNode,
    Tree,
    Unit,
    ungrouped,
)


class Flaw(Enum):
    MIXED_CONNECTIVES = auto()
    NOT_A_HEAD = auto()
    MISPLACED_ONE = auto()
    INVARIANT_BODY = auto()
    VARIABLE_APPLIED = auto()
    INTEGER_APPLIED = auto()
    BAD_COUNT = auto()
    FREE_VARIABLE = auto()
    TOO_MANY_BRANCHES = auto()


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


class _Lowering:
    def __init__(self, words: Sequence[str]) -> None:
        self.variables: list[str] = []
        self.flaws: list[tuple[Flaw, Node]] = []
        self._words = words
        self._numbers: dict[str, int] = {}
        self._bound_for_clause: set[str] = set()
        self._is_query = False

    def statement(self, tree: Tree) -> Clause | Query:
        if tree.head is None:
            self._is_query = True
            goal = self._limited(tree.body)
            return Query(goal, "goal" if tree.kind == "goal" else "prove", len(self.variables))
        for quantifier in tree.quantifiers:
            self._bound_for_clause.update(variable_key(self._words[i]) for i in quantifier.binders)
        head: dict[Atom, int] = {}
        self._head(tree.head, head)
        body = self._body(tree)
        kind: Literal["invariant", "clause"] = "invariant" if tree.kind == "invariant" else "clause"
        return Clause(tuple(head.items()), body, len(self.variables), kind)

    def _head(self, node: Formula, counts: dict[Atom, int]) -> None:
        if isinstance(node, AtomNode):
            atom = self._application(node.term)
            counts[atom] = counts.get(atom, 0) + self._count(node)
        elif isinstance(node, Chain) and node.kind == "par":
            for part in node.parts:
                self._head(part, counts)
        elif isinstance(node, Group):
            self._head(node.inner, counts)
        elif not (isinstance(node, Unit) and node.kind == "bot"):
            self.flaws.append((Flaw.NOT_A_HEAD, node))

    def _body(self, tree: Tree) -> Goal | One:
        body = ungrouped(tree.body)
        unit = body.kind if isinstance(body, Unit) else None
        if tree.kind == "invariant" and unit != "top":
            self.flaws.append((Flaw.INVARIANT_BODY, tree.body))
            return TOP
        return ONE if unit == "one" else self._limited(body)

    def _limited(self, node: Formula) -> Goal:
        goal = self._goal(node)
        if "&" in self._words and branch_count(goal) > MAX_BRANCHES:
            self.flaws.append((Flaw.TOO_MANY_BRANCHES, node))
        return goal

    def _goal(self, node: Formula) -> Goal:
        if isinstance(node, AtomNode):
            return Copies(self._application(node.term), self._count(node))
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
        keys = [variable_key(self._words[index]) for index in node.quantifier.binders]
        shadowed = {key: self._numbers[key] for key in keys if key in self._numbers}
        goal = Forall(tuple(map(self._new_variable, keys)), self._goal(node.body))
        for key in keys:
            self._numbers.pop(key, None)
        self._numbers.update(shadowed)
        return goal

    def _count(self, node: AtomNode) -> int:
        if not node.has_count:
            return 1
        word = self._words[node.last]
        if len(word) < 20 and is_integer(word) and 1 <= int(word) <= MAX_COUNT:
            return int(word)
        self.flaws.append((Flaw.BAD_COUNT, node))
        return 1

    def _application(self, node: TermNode) -> Atom:
        word = self._words[node.first]
        if not word[0].islower():
            if is_variable_word(word):
                self.flaws.append((Flaw.VARIABLE_APPLIED, node))
            elif is_integer(word):
                self.flaws.append((Flaw.INTEGER_APPLIED, node))
        return (name_of(word), *map(self._term, node.arguments))

    def _term(self, node: TermNode) -> Term:
        if node.arguments:
            return self._application(node)
        word = self._words[node.first]
        key = variable_key(word)
        if key in self._numbers:
            return self._numbers[key]
        if not is_variable_word(word) and key not in self._bound_for_clause:
            return name_of(word)
        if self._is_query:
            self.flaws.append((Flaw.FREE_VARIABLE, node))
        return self._new_variable(key)

    def _new_variable(self, key: str) -> int:
        number = len(self.variables)
        self.variables.append(key)
        if key != "_":
            self._numbers[key] = number
        return number
