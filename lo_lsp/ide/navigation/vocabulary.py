"""The names that a file uses, and what it tends to call their arguments."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.names import is_variable_word, name_text
from lo_lsp.syntax.occurrences import Identity, Occurrence, Role, occurrences_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.statement import Statement

_NEAR = 16_000
"""Characters."""
_MOST_MATCHES = 20_000
_MOST_FAR_STATEMENTS = 150
_STATEMENTS_A_WORD = 3


class Vocabulary:
    """Leaves out `typed`, the name being typed.

    Of a large file it reads only the statements near the offset, and those that first have each
    word that starts with `prefix`.
    """

    def __init__(
        self, document: Document, offset: int, typed: Occurrence | None, prefix: str
    ) -> None:
        self._names: dict[Identity, bool] = {}
        """Whether each is persistent."""
        self._variables: dict[tuple[Identity, int], str] = {}
        self._values: dict[tuple[str, int], set[Identity]] = defaultdict(set)
        for statement in _statements(document, offset, prefix):
            for each in occurrences_of(statement):
                if each is typed:
                    continue
                if each.variable is None:
                    self._names.setdefault(each.identity, each.is_persistent)
                    if each.parent and each.parent is not typed:
                        self._values[each.parent.name, each.position].add(each.identity)
                elif each.parent and each.name != "_":
                    self._variables.setdefault((each.parent.identity, each.position), each.name)

    def named(self, *roles: Role) -> list[Identity]:
        return [identity for identity in self._names if identity[0] in roles]

    def is_persistent(self, identity: Identity) -> bool:
        return self._names[identity]

    def word(self, identity: Identity) -> str:
        return "?" * self._names[identity] + name_text(identity[1])

    def values_at(self, name: str, position: int) -> set[Identity]:
        """The constants and function symbols seen as this argument."""
        return self._values.get((name, position), set())

    def parameters(self, identity: Identity) -> list[str]:
        """A different variable for each argument: the file's own, where it has one."""
        seen = [self._variables.get((identity, position), "") for position in range(identity[2])]
        spare = unused_variables(set(seen))
        parameters: dict[str, None] = {}
        for name in seen:
            is_usable = name and is_variable_word(name) and name not in parameters
            parameters[name if is_usable else next(spare)] = None
        return list(parameters)


def applied_text(word: str, arguments: list[str]) -> str:
    return word + (f"({', '.join(arguments)})" if arguments else "")


def is_partial(document: Document) -> bool:
    """Whether a longer prefix can bring names that a shorter one did not."""
    return len(document.text) > _NEAR


def _statements(document: Document, offset: int, prefix: str) -> Iterator[Statement]:
    text = document.text
    start = max(0, min(offset - _NEAR // 2, len(text) - _NEAR))
    yield from document.statements_in(Span(start, start + _NEAR))
    if not (prefix and is_partial(document)):
        return
    times: Counter[str] = Counter()
    for found in islice(re.finditer(re.escape(prefix) + r"\w*", text), _MOST_MATCHES):
        before = text[found.start() - 1 : found.start()]
        if times[found[0]] >= _STATEMENTS_A_WORD or before.isalnum() or before == "_":
            continue
        if statement := document.statement_at(found.start()):
            times[found[0]] += 1
            yield statement
            if times.total() >= _MOST_FAR_STATEMENTS:
                return
