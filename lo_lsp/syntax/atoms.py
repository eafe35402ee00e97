"""A statement's atoms and terms, with its variables numbered, and what is wrong with them."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto

from lo_lsp.semantics.logic.formulas import Atom, Multiset, Term, predicate_name
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.names import is_integer, is_variable_word, name_of, variable_key
from lo_lsp.syntax.tree import AtomNode, Chain, Formula, Group, Node, TermNode, Unit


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


class Atoms:
    def __init__(self, words: Sequence[str]) -> None:
        self.words = words
        self.flaws: list[tuple[Flaw, Node]] = []
        self.variables: list[str] = []
        """The name of each variable, by number."""
        self.scope: dict[str, int] = {}
        self.declared: set[str] = set()
        """What a `forall` before the head binds."""
        self.if_unknown: Flaw | None = None
        """What is wrong with a variable that is not yet in scope."""

    def multiset(self, node: Formula, otherwise: Flaw) -> Multiset:
        counts: dict[Atom, int] = {}
        self._add(node, counts, otherwise)
        return tuple(counts.items())

    def _add(self, node: Formula, counts: dict[Atom, int], otherwise: Flaw) -> None:
        if isinstance(node, AtomNode):
            atom, count = self.atom(node), self.count(node)
            counts[atom] = 1 if node.is_persistent else counts.get(atom, 0) + count
        elif isinstance(node, Chain) and node.kind == "par":
            for part in node.parts:
                self._add(part, counts, otherwise)
        elif isinstance(node, Group):
            self._add(node.inner, counts, otherwise)
        elif not (isinstance(node, Unit) and node.kind == "bot"):
            self.flaws.append((otherwise, node))

    def count(self, node: AtomNode) -> int:
        if not node.has_count:
            return 1
        word = self.words[node.last]
        if node.is_persistent:
            self.flaws.append((Flaw.COUNTED_FACT, node))
        elif len(word) < 20 and is_integer(word) and 1 <= int(word) <= MAX_COUNT:
            return int(word)
        else:
            self.flaws.append((Flaw.BAD_COUNT, node))
        return 1

    def atom(self, node: AtomNode) -> Atom:
        name = predicate_name(self._symbol(node.term), node.is_persistent)
        return (name, *map(self.term, node.term.arguments))

    def term(self, node: TermNode) -> Term:
        if node.arguments:
            return (self._symbol(node), *map(self.term, node.arguments))
        word = self.words[node.first]
        key = variable_key(word)
        if key in self.scope:
            return self.scope[key]
        if not is_variable_word(word) and key not in self.declared:
            return name_of(word)
        if self.if_unknown:
            self.flaws.append((self.if_unknown, node))
        return self.new_variable(key)

    def new_variable(self, key: str) -> int:
        number = len(self.variables)
        self.variables.append(key)
        if key != "_":
            self.scope[key] = number
        return number

    def _symbol(self, node: TermNode) -> str:
        word = self.words[node.first]
        if not word[0].islower():
            if is_variable_word(word):
                self.flaws.append((Flaw.VARIABLE_APPLIED, node))
            elif is_integer(word):
                self.flaws.append((Flaw.INTEGER_APPLIED, node))
        return name_of(word)
