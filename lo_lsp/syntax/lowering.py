"""A statement's tree to the clause or query that it means, and what keeps it from meaning one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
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
    Multiset,
    One,
    Par,
    Query,
    Term,
    With,
    predicate_name,
)
from lo_lsp.semantics.logic.rules import MAX_BRANCHES, branch_count
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.names import is_integer, is_variable_word, name_of, variable_key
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
    TermNode,
    Tree,
    Unit,
    atoms_in,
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
    COUNTED_FACT = auto()
    COUNTED_PATTERN = auto()
    FACT_IN_EACH = auto()
    NOT_ATOMS = auto()
    MISPLACED_EACH = auto()
    MISPLACED_NO = auto()
    UNBOUND_VARIABLE = auto()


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


class _Lowering:
    def __init__(self, words: Sequence[str]) -> None:
        self.variables: list[str] = []
        self.flaws: list[tuple[Flaw, Node]] = []
        self._words = words
        self._numbers: dict[str, int] = {}
        self._bound_for_clause: set[str] = set()
        self._if_unknown: Flaw | None = None
        """What is wrong with a variable that is first met at this point."""

    def statement(self, tree: Tree) -> Clause | Query:
        if tree.head is None:
            self._if_unknown = Flaw.FREE_VARIABLE
            goal = self._limited(tree.body)
            return Query(goal, "goal" if tree.kind == "goal" else "prove", len(self.variables))
        for quantifier in tree.quantifiers:
            self._bound_for_clause.update(variable_key(self._words[i]) for i in quantifier.binders)
        assert tree.kind != "goal" and tree.kind != "prove"
        head = self._multiset(tree.head, Flaw.NOT_A_HEAD)
        body = self._body(tree)
        clause = Clause(head, body, len(self.variables), tree.kind)
        return self._with_conditions(clause, tree) if tree.conditions or tree.broadcasts else clause

    def _with_conditions(self, clause: Clause, tree: Tree) -> Clause:
        own = self._numbers
        comparisons, absences, broadcasts = [], [], []
        for node in (*tree.conditions, *tree.broadcasts):
            self._numbers, self._if_unknown = dict(own), Flaw.UNBOUND_VARIABLE
            if isinstance(node, ComparisonNode):
                comparisons.append(self._comparison(node))
            elif isinstance(node, AbsenceNode):
                atom = self._pattern(node.atom)
                absences.append(Absence(atom, self._comparisons(node.conditions)))
            else:
                broadcasts.append(self._broadcast(node))
        if broadcasts and (isinstance(clause.body, One) or not branch_count(clause.body)):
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
        body = self._multiset(node.body, Flaw.NOT_ATOMS)
        return Broadcast(atom, body, self._comparisons(node.conditions))

    def _pattern(self, node: AtomNode) -> Atom:
        """The atom of a `no` or an `each`, which may bring variables of its own."""
        if node.has_count:
            self.flaws.append((Flaw.COUNTED_PATTERN, node))
        self._if_unknown = None
        atom = self._atom(node)
        self._if_unknown = Flaw.UNBOUND_VARIABLE
        return atom

    def _comparisons(self, nodes: tuple[Condition, ...]) -> tuple[Comparison, ...]:
        self.flaws += [(Flaw.MISPLACED_NO, node) for node in nodes if isinstance(node, AbsenceNode)]
        return tuple([self._comparison(node) for node in nodes if isinstance(node, ComparisonNode)])

    def _comparison(self, node: ComparisonNode) -> Comparison:
        symbol = self._words[node.left.last + 1]
        left, right = self._term(node.left), self._term(node.right)
        if symbol in _SWAPPED:
            left, right = right, left
        return Comparison(left, _RELATIONS[symbol], right)

    def _multiset(self, node: Formula, otherwise: Flaw) -> Multiset:
        counts: dict[Atom, int] = {}
        self._count_atoms(node, counts, otherwise)
        return tuple(counts.items())

    def _count_atoms(self, node: Formula, counts: dict[Atom, int], otherwise: Flaw) -> None:
        if isinstance(node, AtomNode):
            atom, count = self._atom(node), self._count(node)
            counts[atom] = 1 if node.is_persistent else counts.get(atom, 0) + count
        elif isinstance(node, Chain) and node.kind == "par":
            for part in node.parts:
                self._count_atoms(part, counts, otherwise)
        elif isinstance(node, Group):
            self._count_atoms(node.inner, counts, otherwise)
        elif not (isinstance(node, Unit) and node.kind == "bot"):
            self.flaws.append((otherwise, node))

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
            return Copies(self._atom(node), self._count(node))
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
        if node.is_persistent:
            self.flaws.append((Flaw.COUNTED_FACT, node))
        word = self._words[node.last]
        if len(word) < 20 and is_integer(word) and 1 <= int(word) <= MAX_COUNT:
            return int(word)
        self.flaws.append((Flaw.BAD_COUNT, node))
        return 1

    def _atom(self, node: AtomNode) -> Atom:
        atom = self._application(node.term)
        if node.is_persistent or "?" in str(atom[0]):
            return (predicate_name(str(atom[0]), node.is_persistent), *atom[1:])
        return atom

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
        if self._if_unknown:
            self.flaws.append((self._if_unknown, node))
        return self._new_variable(key)

    def _new_variable(self, key: str) -> int:
        number = len(self.variables)
        self.variables.append(key)
        if key != "_":
            self._numbers[key] = number
        return number
