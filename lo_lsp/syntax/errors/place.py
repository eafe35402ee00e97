"""Where the parser stopped."""

from __future__ import annotations

from lo_lsp.syntax.errors.wording import code_text, error
from lo_lsp.syntax.kinds import OPERAND_ENDS, Kind
from lo_lsp.syntax.source import Diagnostic
from lo_lsp.syntax.tokens import Token

_ENDS_CONDITION = frozenset({Kind.WHEN, Kind.COMMA, Kind.EACH, Kind.STOP})


class Place:
    """The token that the parser could not take, and what led up to it."""

    def __init__(self, text: str, tokens: list[Token], at: int) -> None:
        self.text = text
        self.tokens = tokens
        self.at = at
        self.before = tokens[:at]
        self.rest = tokens[at:]
        self.found = tokens[at] if at < len(tokens) else None
        self.previous = tokens[at - 1] if at else None
        self.span = (self.found or tokens[-1]).span
        self.ends = self.found is None or self.found.kind is Kind.STOP
        self.after_operand = self.previous is not None and self.previous.kind in OPERAND_ENDS
        self.unclosed: list[int] = []
        self.in_binders = False
        self.in_each = any(token.kind is Kind.EACH for token in self.before)
        self.section: Kind | None = None
        """The last arrow, `when` or `each` outside parentheses."""
        for index, token in enumerate(self.before):
            if token.kind is Kind.OPEN:
                self.unclosed.append(index)
            elif token.kind is Kind.CLOSE:
                self.unclosed.pop()
            elif token.kind in (Kind.FORALL, Kind.STOP):
                self.in_binders = token.kind is Kind.FORALL
            elif token.kind in (Kind.ARROW, Kind.WHEN, Kind.EACH) and not self.unclosed:
                self.section = token.kind
        applied = [
            tokens[i - 1].text for i in self.unclosed if i and tokens[i - 1].kind is Kind.NAME
        ]
        # Where `no` is no keyword, `no (p when ...)` reads as an atom up to its `when`.
        is_absence = applied in (["no"], ["not"]) and self.rest and self.rest[0].kind is Kind.WHEN
        self.in_arguments = bool(applied) and not is_absence

    def condition_at(self, at: int) -> tuple[int, int]:
        """After a `when`, the first token of a condition and the one after its last."""
        start = depth = 0
        for index, token in enumerate(self.tokens):
            depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            if depth <= 0 and (token.kind in _ENDS_CONDITION or token.text == "and"):
                if index >= at:
                    return start, index
                start = index + 1
        return start, len(self.tokens)

    def expected(self, wanted: str, advice: str = "") -> Diagnostic:
        after = f" after {code_text(self.previous.text)}" if self.previous else ""
        instead = f", not {code_text(self.found.text)}" if self.found else ""
        message = f"Expected {wanted}{after}{instead}. {advice}".strip()
        return error("syntax-error", self.span, message)
