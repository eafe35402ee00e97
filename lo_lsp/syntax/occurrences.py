"""What each name in a statement stands for. It reads tokens, so a half-typed statement will do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from lo_lsp.semantics.logic.formulas import Predicate, predicate_name
from lo_lsp.syntax.kinds import ARROWS, Kind
from lo_lsp.syntax.names import name_of
from lo_lsp.syntax.scopes import Scopes
from lo_lsp.syntax.scopes import Variable as Variable
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement
from lo_lsp.syntax.tokens import Token


class Role(StrEnum):
    PREDICATE = "predicate"
    FUNCTION = "function"
    CONSTANT = "constant"
    VARIABLE = "variable"
    LABEL = "label"


class Part(StrEnum):
    """Of a statement. A goal is all body, and a `reachable` has none."""

    HEAD = "head"
    BODY = "body"
    COMPARISON = "comparison"
    ABSENCE = "absence"
    EACH_LEFT = "left of each"
    EACH_RIGHT = "right of each"


_OPENS = {Kind.WHEN: Part.COMPARISON, Kind.NO: Part.ABSENCE, Kind.EACH: Part.EACH_LEFT}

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
    part: Part
    is_persistent: bool = False
    arity: int = 0
    parent: Occurrence | None = None
    """The predicate or function symbol of which this is the argument at `position`, from 0."""
    position: int = 0
    variable: Variable | None = None

    @property
    def identity(self) -> Identity:
        return self.role, self.name, self.arity

    @property
    def predicate(self) -> Predicate:
        """As a program has it."""
        return predicate_name(self.name, self.is_persistent), self.arity

    @property
    def in_head(self) -> bool:
        return self.part is Part.HEAD

    @property
    def is_produced(self) -> bool:
        return self.part in (Part.BODY, Part.EACH_RIGHT)

    @property
    def is_binder(self) -> bool:
        return self.variable is not None and self.variable.binder == self.token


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
        self.part = Part.BODY if self.is_query else Part.HEAD
        self.opener: Kind | None = None
        """The `no` or `each` that is open, or else the clause's own `when`."""
        self.has_relation = False
        """Whether the open comparison has come to its right side."""
        self.in_binders = False
        self.scopes = Scopes(len(tokens))
        self._tokens = tokens
        self._open: list[Occurrence | None] = []
        for index, token in enumerate(tokens):
            if token.kind is Kind.NAME:
                self._name(index, token)
            else:
                self._punctuation(index, token.kind)

    @property
    def applied(self) -> Occurrence | None:
        """The predicate or function symbol whose arguments are open. Its arity is those begun."""
        return self._open[-1] if self._open else None

    def _punctuation(self, index: int, kind: Kind) -> None:
        self.in_binders = kind is Kind.FORALL or (self.in_binders and kind is Kind.COMMA)
        if kind is Kind.OPEN:
            last = self.occurrences[-1] if self.occurrences else None
            self._open.append(last if last and last.token == index - 1 and last.arity else None)
            self.scopes.open()
        elif kind is Kind.COMMA and self.applied:
            self.applied.arity += 1
        elif kind in _OPENS or (kind is Kind.COMMA and self.opener):
            self._condition(index, kind)
        elif kind is Kind.RELATION:
            self.has_relation = True
        elif kind is Kind.CLOSE and self._open:
            self._close(index)
        elif kind in ARROWS or kind in (Kind.PAR, Kind.WITH, Kind.FORALL):
            if kind in ARROWS:
                self.part = Part.EACH_RIGHT if self.opener is Kind.EACH else Part.BODY
            while self.applied:
                self._close(index)

    def _condition(self, index: int, kind: Kind) -> None:
        while self._open and (self.applied or not self.opener or kind is Kind.EACH):
            self._close(index)
        if not self.opener:
            self.scopes.end_body(index)
        self.part, self.has_relation = _OPENS.get(kind, Part.COMPARISON), False
        has_locals = kind in (Kind.NO, Kind.EACH)
        if has_locals or not (self._open or self.opener is Kind.EACH):
            self.opener = kind if has_locals else Kind.WHEN
            self.scopes.begin_part(index, has_locals)

    def _close(self, index: int) -> None:
        self._open.pop()
        self.scopes.close(index)

    def _name(self, index: int, token: Token) -> None:
        word = token.text
        previous = self._tokens[index - 1].kind if index else None
        if previous is Kind.CARET:
            return
        following = self._tokens[index + 1].kind if index + 1 < len(self._tokens) else None
        found = Occurrence(Role.PREDICATE, name_of(word), index, token.span, self.part)
        parent = self.applied
        if self.in_binders:
            found.variable = self.scopes.bind(index, word, self.part is not Part.HEAD)
        elif following is Kind.COLON and parent is None:
            found.role = Role.LABEL
        elif parent is None and self.part is not Part.COMPARISON:
            found.arity, found.is_persistent = int(following is Kind.OPEN), previous is Kind.WHY_NOT
        else:
            found.parent, found.position = parent, parent.arity - 1 if parent else 0
            if following is Kind.OPEN:
                found.role, found.arity = Role.FUNCTION, 1
            else:
                found.role, found.variable = Role.CONSTANT, self.scopes.use(index, word)
        if found.variable:
            found.role = Role.VARIABLE
        self.occurrences.append(found)
