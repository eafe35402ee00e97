"""Statements that parse and still mean nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from lo_lsp.semantics.logic.rules import MAX_BRANCHES
from lo_lsp.syntax.atoms import Flaw
from lo_lsp.syntax.errors.condition_flaws import counted_fact, unbound_variable
from lo_lsp.syntax.errors.unfinished_conditions import EACH_MAKES
from lo_lsp.syntax.errors.wording import code_text, error, insertion, replacement
from lo_lsp.syntax.kinds import Kind
from lo_lsp.syntax.limits import MAX_COUNT, MAX_ERRORS
from lo_lsp.syntax.names import name_of, name_text
from lo_lsp.syntax.printer import spelling_of, unused_variables
from lo_lsp.syntax.source import Diagnostic, Fix, TextEdit
from lo_lsp.syntax.tokens import Token, span_between
from lo_lsp.syntax.tree import Chain, Node, Tree

_PLAIN = {
    Flaw.NOT_A_HEAD: (
        "bad-head",
        "A head is atoms joined by `|`, or `bot`. `&`, `top`, `one` and an inner `forall` "
        "belong in the body.",
    ),
    Flaw.MISPLACED_ONE: (
        "misplaced-one",
        "`one` can only be the whole body of a clause, as in `done o- one.`",
    ),
    Flaw.COUNTED_PATTERN: (
        "bad-count",
        "`no` and `each` look at one atom at a time, so their atom takes no count.",
    ),
    Flaw.FACT_IN_EACH: (
        "bad-each",
        "A persistent fact cannot stand in an `each`: it never changes, and only a body makes it.",
    ),
    Flaw.NOT_ATOMS: ("bad-each", EACH_MAKES),
    Flaw.MISPLACED_EACH: (
        "bad-each",
        "Only a rule takes `each`. This statement describes a state, and rewrites nothing.",
    ),
    Flaw.MISPLACED_NO: (
        "misplaced-condition",
        "A `no` or an `each` takes only comparisons. "
        "This `no` belongs in the rule's own `when`, right after the body.",
    ),
    Flaw.TOO_MANY_BRANCHES: (
        "too-many-branches",
        f"Spreading `|` over `&` gives more than {MAX_BRANCHES:,} branches here. "
        "Move some of the `&`s into clauses of their own.",
    ),
}


def explain_flaws(
    text: str, tokens: Sequence[Token], tree: Tree, flaws: list[tuple[Flaw, Node]]
) -> Iterator[Diagnostic]:
    free = [tokens[node.first] for flaw, node in flaws if flaw is Flaw.FREE_VARIABLE]
    if free:
        yield _free_variables(text, tokens, tree, free)
    for flaw, node in flaws[:MAX_ERRORS]:
        span = span_between(tokens, node.first, node.last)
        if flaw in _PLAIN:
            code, message = _PLAIN[flaw]
            yield error(code, span, message)
        elif flaw is Flaw.MIXED_CONNECTIVES and isinstance(node, Chain):
            yield _mixed_connectives(tokens, node)
        elif flaw is Flaw.INVARIANT_BODY:
            message = "An invariant names a state that is never reached, so its body must be `top`."
            fix = replacement(span, spelling_of(text).top, preferred=False)
            yield error("invariant-body", span, message, fix)
        elif flaw is Flaw.VARIABLE_APPLIED:
            yield _variable_applied(tokens[node.first])
        elif flaw is Flaw.INTEGER_APPLIED:
            yield _integer_applied(tokens[node.first], is_body=node.first == tree.body.last)
        elif flaw is Flaw.BAD_COUNT:
            yield _bad_count(tokens[node.last])
        elif flaw is Flaw.COUNTED_FACT:
            yield counted_fact(tokens, node)
        elif flaw is Flaw.UNBOUND_VARIABLE:
            yield unbound_variable(tokens, tree, node.first)


def _mixed_connectives(tokens: Sequence[Token], chain: Chain) -> Diagnostic:
    connectives = [tokens[part.last + 1] for part in chain.parts[:-1]]
    odd_one = next(each for each in connectives if each.kind is not connectives[0].kind)
    par = next(each.text for each in connectives if each.kind is Kind.PAR)
    fixes = []
    for tighter, symbol in ((Kind.PAR, par), (Kind.WITH, "&")):
        edits: list[TextEdit] = []
        for kind, run in groupby(range(len(connectives)), lambda i: connectives[i].kind):
            if kind is tighter:
                places = list(run)
                span = span_between(
                    tokens, chain.parts[places[0]].first, chain.parts[places[-1] + 1].last
                )
                edits += [insertion(span.start, "("), insertion(span.end, ")")]
        fixes.append(Fix(f"Put parentheses around the `{symbol}` parts", tuple(edits)))
    message = f"`{par}` and `&` do not mix without parentheses. Say which is meant to bind tighter."
    return error("mixed-connectives", odd_one.span, message, *fixes)


def _variable_applied(token: Token) -> Diagnostic:
    message = (
        f"{code_text(token.text)} starts like a variable, so it cannot be a predicate or a "
        "function symbol. Start it with a lower-case letter, or put it in quotes."
    )
    name = name_of(token.text)
    lowered = name.lower() if name.isupper() else name[0].lower() + name[1:]
    fixes = [replacement(token.span, lowered)] if name_text(lowered) == lowered else []
    fixes.append(replacement(token.span, name_text(name), preferred=False))
    return error("upper-case-predicate", token.span, message, *fixes)


def _integer_applied(token: Token, is_body: bool) -> Diagnostic:
    message = "An integer is a constant, so it can only be an argument."
    if is_body and token.text == "1":
        fix = replacement(token.span, "one")
        return error("bad-name", token.span, f"{message} The unit is written `one`.", fix)
    fix = replacement(token.span, name_text(token.text), preferred=False)
    return error("bad-name", token.span, message, fix)


def _bad_count(token: Token) -> Diagnostic:
    message = f"A count is a whole number from 1 to {MAX_COUNT:,}."
    if not token.text.strip("0"):
        message = "A count must be 1 or more. For no copies, leave the atom out or write `bot`."
    return error("bad-count", token.span, message)


def _free_variables(
    text: str, tokens: Sequence[Token], tree: Tree, free: list[Token]
) -> Diagnostic:
    spelling = spelling_of(text)
    body = span_between(tokens, tree.body.first, tree.body.last)
    unused = unused_variables({token.text for token in tokens})
    names = [next(unused) if token.text == "_" else token.text for token in free]
    quantifier = spelling.quantifier(names)
    named = [
        TextEdit(each.span, name)
        for each, name in zip(free, names, strict=True)
        if each.text == "_"
    ]
    bind = Fix(
        f"Make it a fresh name: {code_text(quantifier)}",
        (insertion(body.start, quantifier + " "), *named),
    )
    variable = free[0].text
    message = (
        f"A goal cannot have the free variable {code_text(variable)}. For a fresh name, write "
        f"{code_text(f'forall {names[0]}.')} before it. For any value, start from a clause such as "
        f"{code_text(f'init o- start({variable}).')}"
    )
    return error("free-variable", free[0].span, message, bind)
