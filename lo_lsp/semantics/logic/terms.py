"""Substitution, unification and matching on single terms. An atom is handled as a term."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from lo_lsp.semantics.budget import past_limit
from lo_lsp.semantics.logic.formulas import Atom, Term

Substitution = dict[int, Term]

MAX_TERM_DEPTH = 128
MAX_TERM_SIZE = 20_000


def is_variable(term: Term) -> bool:
    return isinstance(term, int) and term >= 0


def leaves(term: Term) -> Iterator[int | str]:
    """The variables, names and constants of a term, left to right."""
    if isinstance(term, tuple):
        for argument in term[1:]:
            if isinstance(argument, tuple):
                yield from leaves(argument)
            else:
                yield argument
    else:
        yield term


def subterms(term: Term) -> Iterator[Term]:
    """The arguments of an atom or a term, at every depth."""
    for argument in term[1:] if isinstance(term, tuple) else ():
        yield argument
        yield from subterms(argument)


def depth(term: Term) -> int:
    return 1 + max(map(depth, term)) if isinstance(term, tuple) else 0


def variables_of(terms: Iterable[Term]) -> list[int]:
    """Each variable once, by first occurrence."""
    found = (leaf for term in terms for leaf in leaves(term) if isinstance(leaf, int) and leaf >= 0)
    return list(dict.fromkeys(found))


def is_ground(term: Term) -> bool:
    return not any(isinstance(leaf, int) and leaf >= 0 for leaf in leaves(term))


def replace(term: Term, values: Mapping[int, Term]) -> Term:
    """Replace variables or names, all at once."""
    if isinstance(term, tuple):
        return replace_in(term, values)
    return values.get(term, term) if isinstance(term, int) else term


def replace_in(atom: Atom, values: Mapping[int, Term]) -> Atom:
    get: Callable[[Term, Term], Term] = values.get  # type: ignore[assignment]
    return tuple([replace_in(p, values) if isinstance(p, tuple) else get(p, p) for p in atom])


def instance(atom: Atom, values: Sequence[Term]) -> Atom:
    return replace_in(atom, dict(enumerate(values))) if values else atom


def resolve(term: Term, unifier: Substitution) -> Term:
    """Apply a unifier, following its chains of bindings."""
    while isinstance(term, int) and term in unifier:
        term = unifier[term]
    return resolve_in(term, unifier) if isinstance(term, tuple) else term


def resolve_in(atom: Atom, unifier: Substitution) -> Atom:
    return tuple([part if isinstance(part, str) else resolve(part, unifier) for part in atom])


def check_growth(term: Term, unifier: Substitution) -> None:
    """Give up on a term that would be too large under the unifier, before it is built."""
    pending, size = [(term, 0)], 0
    while pending:
        term, depth = pending.pop()
        while isinstance(term, int) and term in unifier:
            term = unifier[term]
        if isinstance(term, tuple):
            size += len(term)
            if depth > MAX_TERM_DEPTH:
                raise past_limit(f"a term grew more than {MAX_TERM_DEPTH} levels deep")
            if size > MAX_TERM_SIZE:
                raise past_limit(f"a term grew past {MAX_TERM_SIZE} symbols")
            pending.extend([(part, depth + 1) for part in term if not isinstance(part, str)])


def has_function(atom: Atom) -> bool:
    return tuple in map(type, atom)


def unify(left: Term, right: Term, unifier: Substitution) -> Substitution | None:
    """The most general extension of `unifier` that makes two terms equal. It is not changed."""
    extended = dict(unifier)
    pending = [(left, right)]
    compared = set()  # Shared subterms would otherwise cost exponential time.
    while pending:
        left, right = pending.pop()
        while isinstance(left, int) and left in extended:
            left = extended[left]
        while isinstance(right, int) and right in extended:
            right = extended[right]
        if left == right:
            continue
        if isinstance(right, int) and right >= 0:
            left, right = right, left
        if isinstance(left, int) and left >= 0:
            if isinstance(right, tuple) and _occurs(left, right, extended):
                return None
            extended[left] = right
        elif isinstance(left, tuple) and isinstance(right, tuple):
            if len(left) != len(right) or left[0] != right[0]:
                return None
            if (id(left), id(right)) not in compared:
                compared.add((id(left), id(right)))
                pending.extend(zip(left[1:], right[1:], strict=True))
        else:
            return None
    return extended


def _occurs(variable: int, term: Term, unifier: Substitution) -> bool:
    pending, seen = [term], set()
    while pending:
        for leaf in leaves(pending.pop()):
            if leaf == variable:
                return True
            if isinstance(leaf, int) and leaf in unifier and leaf not in seen:
                seen.add(leaf)
                pending.append(unifier[leaf])
    return False


def match(pattern: Atom, target: Atom, values: Substitution) -> Substitution | None:
    """Extend `values` so that the pattern becomes the target, whose own variables stay fixed."""
    if len(pattern) != len(target):
        return None
    extended = values
    for part, found in zip(pattern, target):  # noqa: B905 - the lengths were just compared.
        if isinstance(part, str):
            if part != found:
                return None
        elif isinstance(part, tuple):
            inner = match(part, found, extended) if isinstance(found, tuple) else None
            if inner is None:
                return None
            extended = inner
        elif part >= 0 and part not in extended:
            extended = {**extended, part: found}
        elif (part if part < 0 else extended[part]) != found:
            return None
    return extended
