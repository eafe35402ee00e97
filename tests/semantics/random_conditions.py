"""Small random specs, as text, with `?`, `when`, `no`, `each` and `reachable`."""

import re

from hypothesis import strategies as st

from lo_lsp.syntax.document import Document

RELATIONS = ["=", "!=", "!=", "<", "<", "<=", ">", ">="]


class Writer:
    def __init__(self, random):
        self.random = random
        self.functions, self.branching, self.exact = (random.random() < p for p in (0.25, 0.2, 0.2))
        arities = random.choice([(0, 0, 0, 0), (0, 1, 1, 1), (1, 1, 2, 1), (0, 1, 2, 2)])
        marks = ["", "", "", random.choice(["", "?", "?"])]
        self.predicates = [(m + name, n) for m, name, n in zip(marks, "pqrk", arities, strict=True)]
        self.constants = random.choice([["a", "b"], ["a", "1"], ["a"]])

    def chance(self, probability):
        return self.random.random() < probability

    def term(self, variables, used):
        if self.functions and self.chance(0.25):
            return f"f({self.term(variables, used)})"
        term = self.random.choice([*self.constants, *variables, *variables])
        used += [term] if term in variables else []
        return term

    def atom(self, variables, used, linear=False):
        name, arity = self.random.choice(
            [p for p in self.predicates if not linear or "?" not in p[0]]
        )
        arguments = ", ".join(self.term(variables, used) for _ in range(arity))
        return f"{name}({arguments})" if arity else name

    def atoms(self, sizes, variables, used, linear=False):
        size = self.random.choice(sizes)
        return " | ".join(self.atom(variables, used, linear) for _ in range(size)) or "bot"

    def comparison(self, first, others):
        relation = self.random.choice(RELATIONS)
        return f"{self.random.choice(first)} {relation} {self.term(others, [])}"

    def when(self, known):
        parts = [self.comparison(known, known)] if known and self.chance(0.4) else []
        for own in "UV"[: self.random.choice([0, 0, 0, 1, 1, 2])]:
            used = []
            atom = self.atom([own, *known], used)
            narrowed = own in used and self.chance(0.5)
            parts.append(
                f"no ({atom} when {self.comparison([own], known)})" if narrowed else f"no {atom}"
            )
        return f" when {', '.join(parts)}" if parts else ""

    def each(self, known):
        used = []
        atom = self.atom(["W", "Z", *known], used, linear=True)
        body = self.atoms([0, 1, 1, 1, 2], [*used, *known], [], linear=True)
        narrowed = f" when {self.comparison(used, known)}" if used and self.chance(0.3) else ""
        return f" each {atom} o- {body}{narrowed}"

    def rule(self):
        known = []
        head = self.atoms([1, 1, 1, 2], ["X", "Y"], known)
        fresh = ["N", "M"][: self.random.choice([0, 0, 0, 1, 1, 2])]
        free = ["F"] if self.chance(0.15) else []
        used = []
        parts = [self.atoms([0, 1, 1, 2, 2], [*known, *fresh, *free], used)]
        if self.branching and self.chance(0.4):
            parts.append(self.atoms([1, 2], [*known, *fresh], used))
        known += [variable for variable in free if variable in used]
        body = " & ".join(f"({part})" for part in parts)
        body = f"(forall {', '.join(fresh)}. {body})" if fresh else body
        eaches = "".join(self.each(known) for _ in range(self.random.choice([0, 0, 0, 1, 1, 2])))
        return f"{head} o- {body}{self.when(known)}{eaches}."

    def target(self, form):
        known = []
        head = self.atoms([1, 2, 2], ["X", "Y"], known)
        return form.format(head) + self.when(known) + "."

    def program(self):
        lines = [self.rule() for _ in range(self.random.randint(3, 5))]
        start = self.atoms([2, 3, 3, 4], ["A", "B"], [])
        if self.chance(0.4):
            lines.append(f"init o- init | forall N. {self.atoms([1, 2], ['N'], [])}.")
            start += " | init"
        lines.append(self.target("{} o- one" if self.exact else "{} o- top"))
        lines += [self.target("invariant {} o- top")] if self.chance(0.25) else []
        lines += [self.target("reachable {}")] if self.chance(0.25) else []
        binder = "forall A, B. " if "A" in start or "B" in start else ""
        return "\n".join([*lines, f"goal {binder}{start}.\n"])


def counter_spec(random):
    """Atoms that hold numerals, sometimes compared."""

    def numeral(variables, used):
        base = random.choice([*variables, *variables, *variables, "z"])
        used += [base] if base != "z" else []
        count = random.choice([0, 0, 0, 1, 1, 2])
        return "s(" * count + base + ")" * count

    def atoms(names, variables, used):
        return " | ".join(f"{name}({numeral(variables, used)})" for name in names)

    def when(known):
        if not known or random.random() < 0.7:
            return ""
        return f" when {numeral(known, [])} {random.choice(RELATIONS)} {numeral(known, [])}"

    lines = []
    for _ in range(random.randint(2, 4)):
        known, names = [], random.sample("pqr", random.randint(1, 2))
        head = atoms(names, ["X", "Y"], known)
        made = [*names[: random.randint(0, 2)], *random.sample("pqr", random.randint(0, 1))]
        lines.append(f"{head} o- {atoms(made, known, []) or 'bot'}{when(known)}.")
    known = []
    lines.append(f"{atoms(random.choices('pqr', k=2), ['X', 'Y'], known)} o- top{when(known)}.")
    return "\n".join([*lines, f"goal {atoms('pq', [], [])}.\n"])


SLIPS = [
    (r"\bz\b", ["s(z)", "zz"]),
    (r"(?<=\()[XY](?=\))", ["s(X)", "s(Y)"]),
    (r"(?<= )(!=|<=|>=|<|>|=)(?= )", RELATIONS),
    (r"\b[ab1]\b", ["a", "b", "1"]),
    (r"\b[XY]\b", ["X", "Y", "a"]),
    (r"\bno ([?\w]+(\([\w, ]*\))?)(?=[., ])", ["a = a"]),
    (r" each [^.]*(?=\.)", [""]),
    (r"\bbot\b", ["p", "p(a)", "q(a)"]),
]


def neighbours(text, random, count=10):
    """Specs that differ from this one in one place."""
    places = [(found, new) for pattern, new in SLIPS for found in re.finditer(pattern, text)]
    for found, new in random.sample(places, min(count, len(places))):
        other = text[: found.start()] + random.choice(new) + text[found.end() :]
        if other != text and not Document.parse(other).errors:
            yield other


def specs():
    return st.randoms(use_true_random=True).map(lambda random: Writer(random).program())


def counter_specs():
    return st.randoms(use_true_random=True).map(counter_spec)
