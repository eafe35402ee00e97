"""The invariants that explain a protocol, proved, and grouped as a person would say them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, filterfalse, islice

from lo_lsp.semantics.advice.candidates import linear_families, uniqueness
from lo_lsp.semantics.advice.reachability import Reachability
from lo_lsp.semantics.advice.shapes import seeds
from lo_lsp.semantics.advice.situations import covers, enabling, exclusions, normal, variables_in
from lo_lsp.semantics.advice.widening import boldest
from lo_lsp.semantics.budget import Meter
from lo_lsp.semantics.evidence import Situation
from lo_lsp.semantics.logic.formulas import ONE, Program, predicate_of
from lo_lsp.semantics.logic.multisets import outline, size
from lo_lsp.semantics.logic.rules import is_target
from lo_lsp.semantics.logic.terms import depth

MOST_IN_A_SENTENCE = 5
FACTS_CONSIDERED = 60
MOST_ATOMS = 4
MOST_DEPTH = 2
MOST_FACT_DEPTH = 8
LEAST_RELEVANCE = 0.1
"""That of an invariant which rules out the tenth fact and no other."""
MOST_RETREATS = 8
GUESSING_EFFORT = 100_000
PROVING_EFFORT = 100_000


class Sentences:
    """`facts` are what a proof of safety has to rule out, the nearest to a property first."""

    def __init__(
        self,
        program: Program,
        facts: Sequence[Situation],
        reachability: Reachability,
        is_safe: bool,
        meter: Meter,
    ) -> None:
        self._reachability = reachability
        # Where the whole is out of reach, so are many of its parts, and none may take long.
        self._effort = PROVING_EFFORT if is_safe else PROVING_EFFORT // 2
        self._meter = meter
        targets = [c for c in program.clauses if is_target(c) and c.kind != "reachable"]
        self._said = [enabling(clause) for clause in targets if clause.body != ONE]
        # Neither what only a `prove` has, nor the atom that sets the system up, explains anything.
        self._telling = {each for system in reachability.systems for each in system.present}
        self._telling -= set(map(predicate_of, seeds(program)))
        self._subjects = {a[0] for each in self._said if self._tells(each) for a, _ in each.atoms}
        telling = (each for each in facts if self._tells(each) and _depth(each) <= MOST_FACT_DEPTH)
        self._facts = list(islice(filterfalse(self._is_said, telling), FACTS_CONSIDERED))
        self._least = LEAST_RELEVANCE if is_safe else 0
        self._families: list[list[Situation]] = []
        self._guesses: dict[Situation, Situation] = {}
        """For each fact, and each head that a count forbids, its widest form that may hold."""

    def __iter__(self) -> Iterator[tuple[Situation, ...]]:
        """Those that rule out most of the nearest facts come first."""
        self._meter.attempt(GUESSING_EFFORT, self._count)
        self._meter.attempt(GUESSING_EFFORT, self._guess)
        promises = {guess: self._promise(guess) for guess in dict.fromkeys(self._guesses.values())}
        pool = sorted(self._guesses, key=lambda origin: promises[self._guesses[origin]])
        pool = [each for each in pool if promises[self._guesses[each]][1] <= -self._least]
        while pool:
            first = self._proved(pool.pop(0))
            if first is not None and self._promise(first)[1] <= -self._least:
                self._said.append(first)
                yield self._sentence(first, pool)
                # The other consequences of one count would only say the same again.
                kin = [each for family in self._families if first in family for each in family]
                self._said += kin

    def _count(self) -> None:
        for system in self._reachability.systems:
            for heads in linear_families(system, self._meter):
                self._families.append([normal(Situation(head)) for head in heads])

    def _guess(self) -> None:
        keys = uniqueness(sorted(self._telling))
        for origin in filter(self._tells, chain(*self._families, self._facts, keys)):
            self._guesses[origin] = boldest(origin, self._reachability.has_seen)

    def _sentence(self, first: Situation, pool: list[Situation]) -> tuple[Situation, ...]:
        """With the others that say what one of its atoms excludes."""
        unsaid = [each for each in pool if not self._is_said(each)]
        outlines = {each: set(map(outline, exclusions(self._guesses[each]))) for each in unsaid}
        groups = {
            subject: group
            for subject in exclusions(first)
            if (group := [each for each in unsaid if outline(subject) in outlines[each]])
        }
        subject = max(groups, key=lambda a: (a[0] in self._subjects, len(groups[a])), default=())
        sentence = [first]
        for origin in groups.get(subject, ()):
            other = self._proved(origin) if len(sentence) < MOST_IN_A_SENTENCE else None
            if other is not None and subject in exclusions(other):
                self._said.append(other)
                sentence.append(other)
        return tuple(sentence)

    def _proved(self, origin: Situation) -> Situation | None:
        """Its widest form that holds. A run that refutes one guess narrows the next."""
        for retreats_left in reversed(range(MOST_RETREATS)):
            if self._is_said(origin) or self._reachability.has_seen(origin):
                return None
            guess = boldest(origin, self._reachability.has_seen)
            guess = guess if retreats_left and _is_readable(guess) else origin
            if not _is_readable(guess) or self._is_said(guess):
                return None
            is_reached = self._reachability.reaches(guess, self._effort)
            if not is_reached:
                return None if is_reached is None or _is_about_types(guess) else guess
        return None

    def _is_said(self, situation: Situation) -> bool:
        """The same atoms with nearly the same conditions would be nothing new either."""
        if situation.comparisons and any(normal(s).atoms == situation.atoms for s in self._said):
            return True
        return any(covers(each, situation, self._meter) for each in self._said)

    def _tells(self, situation: Situation) -> bool:
        return all(predicate_of(atom) in self._telling for atom, _ in situation.atoms)

    def _promise(self, guess: Situation) -> tuple[bool, float, int]:
        """Lower is better: it is quick to read, rules out much, and is short."""
        covered = [n for n, fact in enumerate(self._facts, 1) if covers(guess, fact, self._meter)]
        is_involved = len(guess.comparisons) + 2 * len(guess.absences) > 1
        return is_involved, -sum(1 / place for place in covered), size(guess.atoms)


def _depth(situation: Situation) -> int:
    return max((depth(atom) for atom, _ in situation.atoms), default=0)


def _is_readable(guess: Situation) -> bool:
    is_a_row = len(guess.atoms) > 2 and len({outline(atom) for atom, _ in guess.atoms}) == 1
    return not is_a_row and len(guess.atoms) <= MOST_ATOMS and _depth(guess) <= MOST_DEPTH


def _is_about_types(invariant: Situation) -> bool:
    """One atom that only rules out a kind of argument, and relates nothing."""
    atom = invariant.atoms[0][0]
    constants = [argument for argument in atom[1:] if isinstance(argument, str)]
    relates = any(len(variables_in(each)) > 1 for each in invariant.comparisons)
    is_plain = not (relates or invariant.absences)
    return is_plain and size(invariant.atoms) == 1 and len(constants) < 2
