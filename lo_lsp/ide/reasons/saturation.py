"""The reasons that Horn clauses give. Each atom of a run fits the conclusion of a solved clause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.wording import code, counted, listed, sentence
from lo_lsp.semantics.evidence.saturation import HELD, NAME, OWN, TAKEN, Saturation
from lo_lsp.semantics.logic.formulas import Atom, Clause, Term, predicate_of
from lo_lsp.semantics.logic.rules import Rule, rule_of
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.syntax.printer import atom_text, predicate_name_text, variable_name

MOST_FORMS = 4
LONGEST_STATE = 160


def saturation_reasons(
    analysis: Analysis, saturation: Saturation, targets: tuple[int, ...]
) -> Iterator[str]:
    program = analysis.spec.program
    solved = [clause.conclusion for clause in saturation.clauses if clause.selected is None]
    live = [index for index in targets if not analysis.vacuity.stops(index)]
    if not live:
        return
    for index in live:
        state = code(analysis.state_text(index), LONGEST_STATE)
        yield f"No run of any length comes to {state}: every way to derive it was ruled out."
    asked = [program.clauses[index] for index in live]
    yield from _forms(asked, saturation, solved)
    yield from _secrets(analysis, saturation, solved)
    if spent := _consumed_once(saturation):
        yield f"The proof rests on each copy of {listed(spent)} being consumed only once."
    size = counted(len(saturation.clauses), "Horn clause")
    yield f"The evidence is {size}, from which resolution derives nothing new."


def _forms(asked: Sequence[Clause], saturation: Saturation, solved: list[Atom]) -> Iterator[str]:
    """For a predicate of a target whose atoms take few forms, all of which a user could write."""
    split = {pattern[0] for pattern in saturation.tuples}
    for name, arity in dict.fromkeys(predicate_of(atom) for c in asked for atom, _ in c.head):
        forms = list(dict.fromkeys(atom for atom in solved if predicate_of(atom) == (name, arity)))
        is_plain = all(_is_written(atom) and not _is_general(atom) for atom in forms)
        if name not in split and 0 < len(forms) <= MOST_FORMS and is_plain:
            texts = [code(atom_text(atom, variable_name), LONGEST_STATE) for atom in forms]
            subject = code(predicate_name_text(name))
            yield f"In every state, each {subject} has the form {listed(texts, joint='or')}."


def _secrets(analysis: Analysis, saturation: Saturation, solved: list[Atom]) -> Iterator[str]:
    """Which fresh names stay out of a predicate that takes tuples apart, and on what terms."""
    clauses = analysis.spec.program.clauses
    makers = {
        f"{NAME} {rule.clause} {variable}": (rule, variable)
        for rule in map(rule_of, range(len(clauses)), clauses)
        for variable in rule.fresh
    }
    terms = [term for atom in solved for term in _compounds(atom) if term[0] in makers]
    for predicate in dict.fromkeys(str(pattern[0]) for pattern in saturation.tuples):
        held = [atom[1] for atom in solved if predicate_of(atom) == (predicate, 1)]
        if predicate.startswith(OWN) or any(isinstance(term, int) for term in held):
            continue
        for symbol, (rule, variable) in makers.items():
            made = [term for term in terms if term[0] == symbol]
            leaked = [term for term in held if isinstance(term, tuple) and term[0] == symbol]
            name = _variable(analysis, rule, variable)
            fact = code(f"{predicate_name_text(predicate)}({name})")
            subject = (
                f"{fact} for the {code(name)} that {analysis.clause_phrase(rule.clause)} makes"
            )
            if made and not leaked:
                yield f"No run produces {subject}."
            elif causes := _causes(rule, made, leaked, makers):
                phrases = [
                    f"its {code(_variable(analysis, rule, own))} was made by "
                    + analysis.clause_phrase(maker)
                    for own, maker in causes
                ]
                yield sentence(f"a run produces {subject} only if {listed(phrases, joint='or')}")


def _causes(
    rule: Rule, made: list[Atom], leaked: list[Atom], makers: dict[str, tuple[Rule, int]]
) -> list[tuple[int, int]]:
    """A few pairs of a variable and the clause that made its value: every leak has one of them."""
    own = [variable for variable in range(rule.variable_count) if variable not in rule.fresh]

    def origins(name: Atom) -> set[tuple[int, int]]:
        found = zip(own, name[1:], strict=False)
        symbols = [(variable, term[0]) for variable, term in found if isinstance(term, tuple)]
        return {(v, makers[str(symbol)][0].clause) for v, symbol in symbols if symbol in makers}

    left = [origins(name) for name in leaked]
    causes: list[tuple[int, int]] = []
    while left and all(left) and len(causes) < MOST_FORMS:
        cause = max(sorted(set().union(*left)), key=lambda pair: sum(pair in o for o in left))
        causes.append(cause)
        left = [options for options in left if cause not in options]
    says_something = any(origins(name).isdisjoint(causes) for name in made)
    return sorted(causes) if says_something and not left else []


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


def _compounds(term: Term) -> Iterator[Atom]:
    if isinstance(term, tuple):
        yield term
        for argument in term[1:]:
            yield from _compounds(argument)


def _is_written(atom: Atom) -> bool:
    return not any(str(term[0]).startswith(OWN) for term in _compounds(atom))


def _is_general(atom: Atom) -> bool:
    return list(atom[1:]) == variables_of([atom])
