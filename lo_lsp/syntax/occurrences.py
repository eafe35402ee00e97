"""What each name in a statement stands for. It reads tokens, so a half-typed statement will do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from lo_lsp.syntax.names import is_variable_word, name_of, variable_key
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tokens import ARROWS, Kind, Token


class Role(StrEnum):
    PREDICATE = "predicate"
    FUNCTION = "function"
    CONSTANT = "constant"
    VARIABLE = "variable"
    LABEL = "label"


Identity = tuple[Role, str, int]
"""What all uses of a predicate, function symbol or constant share: role, name and arity."""


@dataclass(slots=True, eq=False)
class Occurrence:
    role: Role
    name: str
    token: int
    """An index into the statement's tokens."""
    span: Span
    """Counted from the statement's `offset`."""
    in_head: bool = False
    arity: int = 0
    parent: Occurrence | None = None
    """The predicate or function symbol of which this is the argument at `position`, from 0."""
    position: int = 0
    variable: Variable | None = None

    @property
    def identity(self) -> Identity:
        return self.role, self.name, self.arity

    @property
    def is_binder(self) -> bool:
        return self.role is Role.VARIABLE and self.parent is None


@dataclass(slots=True, eq=False)
class Variable:
    name: str
    scope: range
    """The tokens among which the name can mean this variable."""
    binder: int | None = None
    is_fresh: bool = False
    """Whether a `forall` in a body or goal binds it."""
    uses: list[int] = field(default_factory=list)

    @property
    def tokens(self) -> list[int]:
        return self.uses if self.binder is None else [self.binder, *self.uses]


@dataclass(slots=True)
class _Parenthesis:
    applied: Occurrence | None
    """None around a formula."""
    bound: list[tuple[Variable, Variable | None]] = field(default_factory=list)
    """The variables bound inside, each with the one that it hides."""


def occurrences_of(statement: Statement) -> list[Occurrence]:
    return statement.remembered(_read)


def variables_of(statement: Statement) -> list[Variable]:
    """By first appearance."""
    return list(dict.fromkeys(each.variable for each in occurrences_of(statement) if each.variable))


def bound_variables_of(statement: Statement) -> dict[int, Variable]:
    """By the token of the binder."""
    if "forall" not in statement.source and "∀" not in statement.source:
        return {}
    return {each.binder: each for each in variables_of(statement) if each.binder is not None}


def _read(statement: Statement) -> list[Occurrence]:
    return Reader(statement.tokens).occurrences


class Reader:
    """Reads the tokens at once. Its state then tells what could come next."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.occurrences: list[Occurrence] = []
        self.is_query = bool(tokens) and tokens[0].kind in (Kind.GOAL, Kind.PROVE)
        self.in_head = not self.is_query
        self.in_binders = False
        self._tokens = tokens
        self._open = [_Parenthesis(None)]
        self._bound: dict[str, Variable] = {}
        self._free: dict[str, Variable] = {}
        for index, token in enumerate(tokens):
            if token.kind is Kind.NAME:
                self._name(index, token)
            else:
                self._punctuation(index, token.kind)

    @property
    def applied(self) -> Occurrence | None:
        """The predicate or function symbol whose arguments are open. Its arity is those begun."""
        return self._open[-1].applied

    @property
    def bound(self) -> list[Variable]:
        return list(self._bound.values())

    def _punctuation(self, index: int, kind: Kind) -> None:
        self.in_binders = kind is Kind.FORALL or (self.in_binders and kind is Kind.COMMA)
        if kind is Kind.OPEN:
            last = self.occurrences[-1] if self.occurrences else None
            applied = last if last and last.token == index - 1 and last.arity else None
            self._open.append(_Parenthesis(applied))
        elif kind is Kind.COMMA and self.applied:
            self.applied.arity += 1
        elif kind is Kind.CLOSE and len(self._open) > 1:
            self._close(index)
        elif kind in ARROWS or kind in (Kind.PAR, Kind.WITH, Kind.FORALL):
            self.in_head &= kind not in ARROWS
            while self.applied:
                self._close(index)

    def _close(self, index: int) -> None:
        for variable, hidden in reversed(self._open.pop().bound):
            variable.scope = range(variable.scope.start, index)
            if hidden:
                self._bound[variable.name] = hidden
            else:
                self._bound.pop(variable.name, None)

    def _name(self, index: int, token: Token) -> None:
        word = token.text
        if index and self._tokens[index - 1].kind is Kind.CARET:
            return
        following = self._tokens[index + 1].kind if index + 1 < len(self._tokens) else None
        found = Occurrence(Role.PREDICATE, name_of(word), index, token.span, self.in_head)
        parent = self.applied
        if self.in_binders:
            found.variable = self._bind(index, variable_key(word))
        elif following is Kind.COLON and parent is None:
            found.role = Role.LABEL
        elif parent is None:
            found.arity = int(following is Kind.OPEN)
        else:
            found.parent, found.position = parent, parent.arity - 1
            if following is Kind.OPEN:
                found.role, found.arity = Role.FUNCTION, 1
            else:
                found.role, found.variable = Role.CONSTANT, self._use(index, word)
        if found.variable:
            found.role = Role.VARIABLE
        self.occurrences.append(found)

    def _bind(self, index: int, name: str) -> Variable:
        variable = Variable(name, range(index, len(self._tokens)), index, not self.in_head)
        self._open[-1].bound.append((variable, self._bound.get(name)))
        if name != "_":
            self._bound[name] = variable
        return variable

    def _use(self, index: int, word: str) -> Variable | None:
        name = variable_key(word)
        variable = self._bound.get(name) or self._free.get(name)
        if variable is None:
            if not is_variable_word(word):
                return None
            variable = Variable(name, range(len(self._tokens)))
            if name != "_":
                self._free[name] = variable
        variable.uses.append(index)
        return variable
