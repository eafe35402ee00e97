"""The paper's definitions, written as naively as possible. They share no code with the engine.

`Evaluation` is the abstract satisfiability judgment and S_P, on lists of atoms with no counts, no
normal form and no index. `brute_force` is the proof system, tried top-down on ground sequents.
"""

from itertools import combinations, count, permutations, product

from lo_lsp.semantics.logic.formulas import Copies, Forall, One, Par, With


def is_variable(term):
    return isinstance(term, int)


def apply(term, theta):
    if is_variable(term):
        return apply(theta[term], theta) if term in theta else term
    return tuple(apply(part, theta) for part in term) if isinstance(term, tuple) else term


def symbols(term):
    return [s for part in term for s in symbols(part)] if isinstance(term, tuple | list) else [term]


def mgu(pairs, theta):
    for left, right in pairs:
        left, right = apply(left, theta), apply(right, theta)
        if is_variable(right):
            left, right = right, left
        if left == right:
            continue
        if is_variable(left) and left not in symbols(right):
            theta = {**theta, left: right}
        elif isinstance(left, tuple) and isinstance(right, tuple) and len(left) == len(right):
            if (theta := mgu(zip(left, right, strict=True), theta)) is None:
                return None
        else:
            return None
    return theta


def pairings(first, second, theta):
    """For each unifier of sub-multisets of equal size: it, and what is left of the first."""
    for size in range(min(len(first), len(second)) + 1):
        for chosen in combinations(range(len(first)), size):
            for others in permutations(second, size):
                finer = mgu(zip((first[n] for n in chosen), others, strict=True), theta)
                if finer is not None:
                    yield finer, [atom for n, atom in enumerate(first) if n not in chosen]


def expanded(multiset):
    return [atom for atom, copies in multiset for _ in range(copies)]


def entails(general, specific):
    frozen = {v: f"?{v}" for v in symbols(specific) if is_variable(v)}
    specific = [apply(atom, frozen) for atom in specific]

    def fits(atoms, rest, theta):
        return not atoms or any(
            (finer := mgu([(atoms[0], other)], theta)) is not None
            and fits(atoms[1:], rest[:n] + rest[n + 1 :], finer)
            for n, other in enumerate(rest)
        )

    return fits(list(general), specific, {})


def same_facts(first, second):
    return len(first) == len(second) and all(
        any(entails(one, other) and entails(other, one) for other in second) for one in first
    )


class TooLarge(Exception):
    pass


class Evaluation:
    def __init__(self, clauses, most_work=600):
        self.clauses, self.facts, self.steps = clauses, [], 0
        self._numbers, self._work_left = count(1000), most_work

    def run(self):
        """True at the fixpoint. False if it grew too large, with the facts of the last level."""
        try:
            while True:
                found = [fact for clause in self.clauses for fact in self._consequences(clause)]
                basis = list(self.facts)
                for fact in found:
                    if not any(entails(known, fact) for known in basis):
                        basis = [known for known in basis if not entails(fact, known)] + [fact]
                if basis == self.facts:
                    return True
                if self.steps > 8 or len(basis) > 15 or any(len(fact) > 5 for fact in basis):
                    return False
                self.facts, self.steps = basis, self.steps + 1
        except TooLarge:
            return False

    def proves(self, goal):
        """A closed goal is provable when each of its atomic sequents is entailed by a fact."""
        pending = [([goal], [])]
        while pending:
            goals, atoms = pending.pop()
            if not goals:
                if not any(entails(fact, atoms) for fact in self.facts):
                    return False
            elif isinstance(goal := goals[0], Copies):
                pending.append((goals[1:], atoms + [goal.atom] * goal.count))
            elif isinstance(goal, Forall):
                names = {v: f"#{next(self._numbers)}" for v in goal.variables}
                pending.append(([substituted(goal.body, names), *goals[1:]], atoms))
            elif isinstance(goal, Par):
                pending.append(([*goal.parts, *goals[1:]], atoms))
            else:
                pending += [([part, *goals[1:]], atoms) for part in goal.parts]
        return True

    def _consequences(self, clause):
        free = list(range(clause.variable_count))
        for context, theta in self._satisfied([clause.body], [], {}, free):
            yield [apply(atom, theta) for atom in expanded(clause.head) + context]

    def _spend(self):
        self._work_left -= 1
        if self._work_left < 0:
            raise TooLarge

    def _satisfied(self, goals, atoms, theta, free):
        if any(goal == With(()) for goal in goals):
            yield [], theta
        elif not goals:
            for fact in self.facts:
                variant = {v: next(self._numbers) for v in symbols(fact) if is_variable(v)}
                for finer, rest in pairings([apply(a, variant) for a in fact], atoms, theta):
                    self._spend()
                    yield rest, finer
        else:
            yield from self._decomposed(goals[0], goals[1:], atoms, theta, free)

    def _decomposed(self, goal, goals, atoms, theta, free):
        if isinstance(goal, Copies):
            yield from self._satisfied(goals, atoms + [goal.atom] * goal.count, theta, free)
        elif isinstance(goal, Par):
            yield from self._satisfied([*goal.parts, *goals], atoms, theta, free)
        elif isinstance(goal, Forall):
            names = {v: f"#{next(self._numbers)}" for v in goal.variables}
            body = substituted(goal.body, names)
            for context, finer in self._satisfied([body, *goals], atoms, theta, free):
                exported = symbols([apply(term, finer) for term in context + free])
                if not set(names.values()) & set(exported):
                    yield context, finer
        else:
            first, *others = goal.parts
            second = others[0] if len(others) == 1 else With(tuple(others))
            for left, theta1 in self._satisfied([first, *goals], atoms, theta, free):
                for right, theta2 in self._satisfied([second, *goals], atoms, theta1, free):
                    for finer, rest in pairings(right, left, theta2):
                        self._spend()
                        yield left + rest, finer


def substituted(goal, theta):
    if isinstance(goal, Copies):
        return Copies(apply(goal.atom, theta), goal.count)
    if isinstance(goal, Forall):
        return Forall(goal.variables, substituted(goal.body, theta))
    return type(goal)(tuple(substituted(part, theta) for part in goal.parts))


def bound_in(goal):
    if isinstance(goal, Copies | One):
        return []
    if isinstance(goal, Forall):
        return [*goal.variables, *bound_in(goal.body)]
    return [variable for part in goal.parts for variable in bound_in(part)]


def brute_force(clauses, goal, depth, constants=("a", "b")):
    """For programs without function symbols: True, False, or None if the depth cut it short."""
    known = {}

    def every(results):
        results = list(results)
        return False if False in results else None if None in results else True

    def sequent(goals, atoms, signature, depth):
        if not goals:
            key = tuple(sorted(atoms)), signature, depth
            if key not in known:
                known[key] = backchain(atoms, signature, depth)
            return known[key]
        goal, *rest = goals
        if isinstance(goal, One):
            return not atoms
        if isinstance(goal, Copies):
            return sequent(rest, atoms + [goal.atom] * goal.count, signature, depth)
        if isinstance(goal, Par):
            return sequent([*goal.parts, *rest], atoms, signature, depth)
        if isinstance(goal, With):
            return every(sequent([part, *rest], atoms, signature, depth) for part in goal.parts)
        names = {v: f"#{len(signature) + n}" for n, v in enumerate(goal.variables)}
        body = substituted(goal.body, names)
        return sequent([body, *rest], atoms, (*signature, *names.values()), depth)

    def backchain(atoms, signature, depth):
        result = False
        for clause in clauses:
            free = [v for v in range(clause.variable_count) if v not in bound_in(clause.body)]
            for values in product(signature, repeat=len(free)):
                theta, rest = dict(zip(free, values, strict=True)), list(atoms)
                try:
                    for atom in expanded(clause.head):
                        rest.remove(apply(atom, theta))
                except ValueError:
                    continue
                if depth == 0 or len(known) > 500:
                    return None
                body = clause.body if clause.body == One() else substituted(clause.body, theta)
                if found := sequent([body], rest, signature, depth - 1):
                    return True
                result = None if found is None else result
        return result

    return sequent([goal], [], tuple(constants), depth)
