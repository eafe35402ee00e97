"""The paper's fixpoint of S_P, level by level, with nothing pruned."""

from __future__ import annotations

from collections.abc import Iterator

from lo_lsp.semantics.budget import MACHINE_MEMORY, Meter, OutOfBudget
from lo_lsp.semantics.fixpoint.predecessors import Agenda, predecessors
from lo_lsp.semantics.fixpoint.subsumption import Fact, FactSet
from lo_lsp.semantics.logic.formulas import Multiset, One, Program, is_persistent
from lo_lsp.semantics.logic.multisets import size
from lo_lsp.semantics.logic.rules import Rule, rules_of, written_atoms
from lo_lsp.semantics.report import Derived, Fixpoint, GaveUp

_Work = Iterator[tuple[Rule, list[list[tuple[Fact, int]]]]]
"""Rules, with for each branch the facts to try and their places in the history."""


class NoFixpoint(ValueError):
    """S_P rests on weakening, which `one` and `no` take away, and knows only the paper's logic."""

    def __init__(self, word: str, clause: int) -> None:
        super().__init__(f"the paper's fixpoint is not defined for a program with `{word}`")
        self.word = word
        self.clause = clause


def beyond_the_paper(program: Program) -> NoFixpoint | None:
    """Why the program has no fixpoint, if it has none. A `reachable` has no part in it."""
    for index, clause in enumerate(program.clauses):
        atoms = [*dict(clause.head), *(copies.atom for copies in written_atoms(clause.body))]
        uses = {
            "one": isinstance(clause.body, One),
            "when": clause.comparisons or clause.absences,
            "each": clause.broadcasts,
            "?": any(map(is_persistent, atoms)),
        }
        for word, used in uses.items():
            if used and clause.kind != "reachable":
                return NoFixpoint(word, index)
    return None


def fixpoint(program: Program, meter: Meter) -> Fixpoint:
    """When a budget runs out, the result is the last level that was finished."""
    if (reason := beyond_the_paper(program)) is not None:
        raise reason
    evaluation = _Evaluation(meter)
    kinds = [clause.kind for clause in program.clauses]
    try:
        evaluation.run([rule for rule in rules_of(program) if kinds[rule.clause] != "reachable"])
    except OutOfBudget as stop:
        return evaluation.result(stop.gave_up)
    except MemoryError:
        return evaluation.result(MACHINE_MEMORY)
    return evaluation.result(None)


class _Evaluation:
    def __init__(self, meter: Meter) -> None:
        self._meter = meter
        self._history: list[Derived] = []
        self._facts: list[Fact] = []
        self._basis: dict[int, Fact] = {}
        self._known = FactSet(meter)
        self._level = 0

    def run(self, rules: list[Rule]) -> None:
        agenda: Agenda[int] = Agenda(rules)
        work: _Work
        work = ((rule, []) for rule in rules if not rule.branches)
        while added := self._add_level(work):
            work = (item for index in added for item in agenda.add(self._facts[index], index))

    def result(self, gave_up: GaveUp | None) -> Fixpoint:
        return Fixpoint(tuple(self._history), tuple(self._basis), self._level, gave_up)

    def _add_level(self, work: _Work) -> list[int]:
        found: dict[Multiset, Derived] = {}
        for rule, options in work:
            self._meter.tick()
            current = [[option for option in each if option[1] in self._basis] for each in options]
            for new, parents in predecessors(rule, current, self._meter):
                self._meter.tick(5)
                if new.atoms not in found:
                    found[new.atoms] = Derived(new.atoms, self._level + 1, rule.clause, parents)
        novel: list[Fact] = []
        level = FactSet(self._meter)
        for atoms in sorted(found, key=size):
            self._meter.tick()
            fact = Fact(atoms)
            if not self._known.entails(fact):
                self._known.add(fact)
                level.add(fact)
                novel.append(fact)
        if not novel:
            return []
        basis = {index: fact for index, fact in self._basis.items() if not level.entails(fact)}
        novel = [fact for fact in novel if not level.entails(fact)]
        added = list(range(len(self._facts), len(self._facts) + len(novel)))
        self._facts += novel
        self._history += [found[fact.atoms] for fact in novel]
        self._basis = basis | dict(zip(added, novel, strict=True))
        self._level += 1
        self._meter.facts = len(self._basis)
        return added
