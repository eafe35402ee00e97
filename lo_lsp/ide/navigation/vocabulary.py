"""The names that a file uses, and what it tends to call their arguments."""

from __future__ import annotations

from collections import defaultdict

from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.names import is_variable_word, name_text
from lo_lsp.syntax.occurrences import Identity, Occurrence, Role, occurrences_of
from lo_lsp.syntax.printer import unused_variables


class Vocabulary:
    """Leaves out `typed`, the name being typed."""

    @collector_paused()
    def __init__(self, document: Document, typed: Occurrence | None = None) -> None:
        self._names: dict[Identity, None] = {}
        self._variables: dict[tuple[Identity, int], str] = {}
        self._values: dict[tuple[str, int], set[Identity]] = defaultdict(set)
        for statement in document.statements:
            for each in occurrences_of(statement):
                if each is typed:
                    continue
                if each.variable is None:
                    self._names[each.identity] = None
                    if each.parent and each.parent is not typed:
                        self._values[each.parent.name, each.position].add(each.identity)
                elif each.parent and each.name != "_":
                    self._variables.setdefault((each.parent.identity, each.position), each.name)

    def named(self, *roles: Role) -> list[Identity]:
        return [identity for identity in self._names if identity[0] in roles]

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
