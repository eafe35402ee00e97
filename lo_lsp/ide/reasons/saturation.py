"""The reasons that Horn clauses give. Each atom of a run fits the conclusion of a solved clause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code, counted, listed
from lo_lsp.semantics.evidence.saturation import HELD, NAME, OWN, TAKEN, Saturation
from lo_lsp.semantics.logic.formulas import Atom, Clause, Term, predicate_of
from lo_lsp.semantics.logic.rules import Rule, rule_of
from lo_lsp.semantics.logic.terms import is_variable, subterms
from lo_lsp.syntax.printer import predicate_name_text

MOST_STATES = 4
LONGEST_STATE = 160

Makers = dict[Term, tuple[Rule, int]]
"""For the symbol of each fresh name, the rule and the variable that it stands for."""
Origin = tuple[int, int]
"""A variable of a rule, and the clause that made its value."""


def saturation_reasons(
    analysis: Analysis, saturation: Saturation, targets: tuple[int, ...]
) -> Iterator[str]:
    live = [index for index in targets if not analysis.vacuity.stops(index)]
    if not live:
        return
    asked = [analysis.spec.program.clauses[index] for index in live]
    yield from _secrets(analysis, asked, saturation)
    states = [code(analysis.state_text(index), LONGEST_STATE) for index in live]
    yield (
        f"Every way to come to {listed(states, MOST_STATES, 'or')} was traced back and ruled out, "
        "for runs of any length."
    )
    if spent := _consumed_once(saturation):
        yield f"The proof uses that each copy of {listed(spent)} is consumed at most once."
    size = counted(len(saturation.clauses), "Horn clause")
    yield f"The evidence is {size}, from which resolution derives nothing new."


def _secrets(analysis: Analysis, asked: Sequence[Clause], saturation: Saturation) -> Iterator[str]:
    """For a target's `p(X)` that rules build on, which names it can hold of, and when."""
    solved = [_unheld(each.conclusion) for each in saturation.clauses if each.selected is None]
    clauses = analysis.spec.program.clauses
    makers: Makers = {
        f"{NAME} {rule.clause} {variable}": (rule, variable)
        for rule in map(rule_of, range(len(clauses)), clauses)
        for variable in rule.fresh
    }
    for predicate, symbol in dict.fromkeys(pair for c in asked for pair in _sought(c, solved)):
        held = [atom[1] for atom in solved if predicate_of(atom) == (predicate, 1)]
        is_built = any(isinstance(term, tuple) and term[0] not in makers for term in held)
        if symbol not in makers or not is_built or any(map(is_variable, held)):
            continue
        rule, variable = makers[symbol]
        name = _variable(analysis, rule, variable)
        fact = code(f"{predicate_name_text(predicate)}({name})")
        claim = f"No run produces {fact} for any {code(name)} made by "
        claim += analysis.clause_phrase(rule.clause)
        terms = (term for atom in solved for term in (atom, *subterms(atom)))
        made = [term for term in terms if isinstance(term, tuple) and term[0] == symbol]
        leaked = [term for term in held if isinstance(term, tuple) and term[0] == symbol]
        free = [own for own in range(rule.variable_count) if own not in rule.fresh]
        recorded = [own for own in free if (rule.clause, own) not in saturation.omitted]
        if not leaked:
            yield f"{claim}."
        elif causes := _causes(recorded, made, leaked, makers):
            phrases = [
                f"its {code(_variable(analysis, rule, own))} was made by "
                + analysis.clause_phrase(by)
                for own, by in causes
            ]
            yield f"{claim}, unless {listed(phrases, joint='or')}."


def _sought(target: Clause, solved: list[Atom]) -> Iterator[tuple[str, Term]]:
    """Each `p` of a target's `p(X)`, with each symbol that its other atoms can give that X."""
    for (lone, _), (other, _) in permutations(target.head, 2):
        if len(lone) == 2 and lone[1] in other[1:] and not str(lone[0]).startswith(OWN):
            place = other.index(lone[1], 1)
            found = [atom[place] for atom in solved if predicate_of(atom) == predicate_of(other)]
            yield from ((str(lone[0]), term[0]) for term in found if isinstance(term, tuple))


def _causes(
    recorded: list[int], made: list[Atom], leaked: list[Atom], makers: Makers
) -> list[Origin]:
    """A few origins that no secret name has, such that each leaked name has one of them."""

    def origins(name: Atom) -> set[Origin]:
        found = zip(recorded, name[1:], strict=False)
        symbols = [(variable, term[0]) for variable, term in found if isinstance(term, tuple)]
        return {(v, makers[symbol][0].clause) for v, symbol in symbols if symbol in makers}

    leaks = [origins(name) for name in leaked]
    secret = [found for found in map(origins, made) if not any(leak <= found for leak in leaks)]
    left = [leak.difference(*secret) for leak in leaks]
    causes: list[Origin] = []
    while left and all(left):
        cause = max(sorted(set().union(*left)), key=lambda pair: sum(pair in o for o in left))
        causes.append(cause)
        left = [options for options in left if cause not in options]
    # Two origins of one variable may be all that it can have.
    return sorted(causes) if secret and not left and len(dict(causes)) == len(causes) else []


def _consumed_once(saturation: Saturation) -> list[str]:
    """The tracked predicates that some clause follows."""
    followed = {
        str(atom[0]).removeprefix(f"{HELD} ")
        for clause in saturation.clauses
        for atom in clause.hypotheses
        if any(condition[:2] == (TAKEN, atom[-1]) for condition in clause.conditions)
    }
    names = [name.removeprefix(OWN) for name, _ in saturation.tracked if name in followed]
    return [code(predicate_name_text(name)) for name in dict.fromkeys(names)]


def _variable(analysis: Analysis, rule: Rule, variable: int) -> str:
    return analysis.spec.clauses[rule.clause].variables[variable]


def _unheld(atom: Atom) -> Atom:
    """Without the identity of a tracked copy."""
    kind, _, name = str(atom[0]).partition(" ")
    return (name, *atom[1:-1]) if kind == HELD else atom
