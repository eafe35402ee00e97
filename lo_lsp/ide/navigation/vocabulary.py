"""The names that a file uses, and what it tends to call their arguments."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.ide.navigation.references import Use
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.names import is_variable_word, name_text
from lo_lsp.syntax.occurrences import Identity, Occurrence, Role, occurrences_of
from lo_lsp.syntax.printer import unused_variables
from lo_lsp.syntax.statement import Statement


class Vocabulary:
    """Leaves out `typed`, the name being typed."""

    def __init__(self, document: Document, typed: Occurrence | None = None) -> None:
        self.first_uses: dict[Identity, Use] = {}
        self._variables: dict[tuple[Identity, int], str] = {}
        self._values: dict[tuple[str, int], set[Identity]] = {}
        for statement, each in _all_but(document, typed):
            if each.variable is None:
                identity = each.role, each.name, each.arity
                if identity not in self.first_uses:
                    self.first_uses[identity] = Use(statement, each)
                if each.parent:
                    self._values.setdefault((each.parent.name, each.position), set()).add(identity)
            elif each.parent and each.name != "_":
                self._variables.setdefault((each.parent.identity, each.position), each.name)

    def named(self, *roles: Role) -> list[Identity]:
        return [identity for identity in self.first_uses if identity[0] in roles]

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


def applied_text(name: str, arguments: list[str]) -> str:
    return name_text(name) + (f"({', '.join(arguments)})" if arguments else "")


def _all_but(
    document: Document, typed: Occurrence | None
) -> Iterator[tuple[Statement, Occurrence]]:
    for statement in document.statements:
        for each in occurrences_of(statement):
            if each is not typed:
                yield statement, each
