"""The arguments of the predicate or function symbol that is being typed."""

from __future__ import annotations

from dataclasses import dataclass

from lo_lsp.ide.navigation.cursor import cursor_at
from lo_lsp.ide.navigation.vocabulary import Vocabulary, applied_text
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.names import constant_text, name_text
from lo_lsp.syntax.occurrences import Identity, Role
from lo_lsp.syntax.source import Span

_MOST_VALUES_SHOWN = 8


@dataclass(frozen=True, slots=True)
class Parameter:
    span: Span
    """Within the signature's label."""
    documentation: str
    """Plain text: the constants that the file has in this place."""


@dataclass(frozen=True, slots=True)
class Signature:
    label: str
    parameters: tuple[Parameter, ...]


@dataclass(frozen=True, slots=True)
class SignatureHelp:
    signatures: tuple[Signature, ...]
    """One for each arity that the name has elsewhere."""
    active_signature: int
    active_parameter: int


def signature_help(document: Document, offset: int) -> SignatureHelp | None:
    cursor = cursor_at(document, offset)
    begun = cursor.reader.applied if cursor else None
    whole = cursor.occurrence(begun.token) if cursor and begun else None
    if begun is None or whole is None:
        return None
    vocabulary = Vocabulary(document, offset, whole, f"{name_text(whole.name)}(")
    known = sorted(
        each for each in vocabulary.named(whole.role) if each[1] == whole.name and each[2]
    )
    if not known:
        return None
    fitting = (index for index, (_, _, arity) in enumerate(known) if arity >= whole.arity)
    signatures = tuple(_signature(vocabulary, identity) for identity in known)
    return SignatureHelp(signatures, next(fitting, len(known) - 1), begun.arity - 1)


def _signature(vocabulary: Vocabulary, identity: Identity) -> Signature:
    name, names = identity[1], vocabulary.parameters(identity)
    parameters = []
    word = vocabulary.word(identity)
    start = len(word) + len("(")
    for position, variable in enumerate(names):
        seen = vocabulary.values_at(name, position)
        values = sorted(constant_text(each[1]) for each in seen if each[0] is Role.CONSTANT)
        note = f"Used with {', '.join(values[:_MOST_VALUES_SHOWN])}" if values else ""
        parameters.append(Parameter(Span(start, start + len(variable)), note))
        start += len(variable) + len(", ")
    return Signature(applied_text(word, names), tuple(parameters))
