"""Small random specs, as text, that use every connective."""

from hypothesis import strategies as st


class Writer:
    def __init__(self, random, functions=True, branching=True, exact=False):
        self.random, self.exact = random, exact
        self.functions = functions and random.random() < 0.3
        self.branching = branching and random.random() < 0.4
        arities = random.choice([(0, 0, 0, 0), (0, 1, 1, 1), (0, 0, 1, 2), (1, 1, 2)])
        self.predicates = list(zip("pqrs", arities, strict=False))

    def term(self, variables):
        if self.functions and self.random.random() < 0.2:
            return f"f({self.term(variables)})"
        return self.random.choice(["a", "b", *variables, *variables])

    def atom(self, variables):
        name, arity = self.random.choice(self.predicates)
        arguments = ", ".join(self.term(variables) for _ in range(arity))
        return (f"{name}({arguments})" if arity else name) + self.random.choice([""] * 7 + ["^2"])

    def head(self, sizes):
        size = self.random.choice(sizes)
        return " | ".join(self.atom(["X", "Y"]) for _ in range(size)) or "bot"

    def goal(self, variables, depth=2):
        roll = self.random.random()
        if depth == 0 or roll < 0.3:
            return self.atom(variables)
        if roll < 0.36:
            return self.random.choice(["bot", "bot", "bot", "top"])
        if roll < 0.55:
            name = f"N{depth}"
            return f"(forall {name}. {self.goal([*variables, name, name], depth - 1)})"
        connective = "&" if self.branching and roll < 0.75 else "|"
        return f"({self.goal(variables, depth - 1)} {connective} {self.goal(variables, depth - 1)})"

    def program(self, invariants=False):
        pick = self.random.randint
        lines = [
            f"{self.head([0, *[1] * 9, *[2] * 6])} o- {self.goal(['X', 'Y'])}."
            for _ in range(pick(1, 4))
        ]
        start = self.goal([])
        if self.random.random() < 0.4:
            lines += [f"init o- init | {self.goal(['X'], 1)}." for _ in range(pick(1, 2))]
            lines += ["init o- bot."] * pick(0, 1)
            start = f"init | {start}"
        endings = ["one", "one", "one", "top"] if self.exact else ["top"]
        for _ in range(pick(1, 2)):
            lines.append(f"{self.head([1, 2, 2, 3])} o- {self.random.choice(endings)}.")
        if invariants and self.random.random() < 0.5:
            lines.append(f"invariant {self.head([1, 2])} o- top.")
        lines.append(f"goal {start}.")
        if self.random.random() < 0.3:
            lines.append(f"prove {self.goal([])} | {self.goal([])}.")
        return "\n".join(lines) + "\n"


def specs(invariants=False, **features):
    randoms = st.randoms(use_true_random=True)
    return randoms.map(lambda random: Writer(random, **features).program(invariants))
