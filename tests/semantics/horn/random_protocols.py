"""Small random specs with terms, an attacker, linear state and conditions, and a naive search."""

import re
from collections import Counter
from itertools import count, product

from lo_lsp.semantics.kernel.formulas import Rule, bag, binders, matcher, numbers, premises, put_all
from lo_lsp.semantics.kernel.steps import results

ATTACKER = [
    (["k(X)", "k(Y)"], ["k(t(X, Y))"]),
    (["k(t(X, Y))"], ["k(X)", "k(Y)"]),
    (["k(X)", "k(Y)"], ["k(e(X, Y))"]),
    (["k(e(X, Y))", "k(X)"], ["k(Y)"]),
    (["k(X)"], ["k(f(X))"]),
]
ARITIES = {"k": 1, "p": 1, "q": 2, "r": 0, "?d": 1, "?h": 1}


def random_spec(random):
    def chance(probability):
        return random.random() < probability

    def term(variables, depth=2):
        if depth and chance(0.3):
            symbol, arity = random.choice([("t", 2), ("t", 2), ("e", 2), ("f", 1)])
            return f"{symbol}({', '.join(term(variables, depth - 1) for _ in range(arity))})"
        return random.choice(["a", "b", *variables * 3])

    def atom(variables, names, depth=2):
        name = random.choice(names)
        arguments = ", ".join(
            term(variables, depth if name == "k" else 1) for _ in range(ARITIES[name])
        )
        copies = random.choice(["^2", "^2", "^5"]) if name in "pqr" and chance(0.08) else ""
        return (f"{name}({arguments})" if arguments else name) + copies

    def atoms(variables, names, least, most):
        return [atom(variables, names) for _ in range(random.randint(least, most))]

    def variables_in(written):
        return sorted(set(re.findall("[XYZ]", "".join(written))))

    def when(known, *likely):
        tests = [f"no {absent}" for absent in likely if chance(0.5)]
        if known and chance(0.25):
            relation = random.choice(["!=", "!=", "!=", "=", "<", "<="])
            tests.append(f"{random.choice(known)} {relation} {term(known, 1)}")
        if chance(0.2):
            tests.append(f"no {atom([*known, '_'], ['?d', '?d', 'p'], 1).partition('^')[0]}")
        return f" when {', '.join(tests)}" if tests and has_conditions else ""

    has_conditions, style = chance(0.5), random.choice(["persistent", "copied", "kept", "linear"])
    names = ["k", "k", "k", "p", "p", "q", "r"] + ["?d", "?h"] * has_conditions
    lines = ["k(X) o- k(X) | k(X)."] * (style == "copied")
    for head, body in ATTACKER:
        if chance(0.8):
            lines.append(f"{' | '.join(head)} o- {' | '.join(head * (style == 'kept') + body)}.")
    start = atoms([], names, 2, 4)
    if chance(0.4):
        lines.append(f"init o- init | forall N. {' | '.join(atoms(['N'], names, 1, 2))}.")
        start.append("init")
    for _ in range(random.randint(2, 4)):
        head = atoms(["X", "Y"], names, 1, 2)
        known, fresh = variables_in(head), ["N"] * chance(0.4)
        body = atoms(known + fresh + ["Z"] * chance(0.03), names, 1, 3) + head[: chance(0.3)]
        once = [made for made in body if made[0] == "?" and not re.search("[NZ]", made)]
        each = " each p(U) o- q(U, U)" if has_conditions and chance(0.08) else ""
        fork = f" & {atom(known, names)}" if chance(0.03) else ""
        made = f"({'forall N. ' * len(fresh)}{' | '.join(body)}){fork}"
        lines.append(f"{' | '.join(head)} o- {made}{when(known, *once[:1])}{each}.")
    random.shuffle(lines)
    head = atoms(["X", "Y"], names, 1, 3)
    lines.append(f"{' | '.join(head)} o- top{when(variables_in(head))}.")
    if chance(0.2):
        lines.append(f"goal forall M. {' | '.join([*start, atom(['M'], names)])}.")
    else:
        lines.append(f"goal {' | '.join(start)}.")
    text = "\n".join(lines) + "\n"
    return text.replace("k(", "?k(") if style == "persistent" else text


def kernel_rules(program):
    return [
        Rule(n, bag(c.head), premises(c.body), c.variable_count, binders(c.body), False)._replace(
            comparisons=c.comparisons, absences=c.absences, broadcasts=c.broadcasts
        )
        for n, c in enumerate(program.clauses)
    ]


def comes_to_a_target(program, most_states=150):
    """Breadth first along every branch, by the kernel's ground step. False is only a guess."""
    rules = kernel_rules(program)
    names = count(-1, -1)
    goal = program.queries[0].goal
    states = [
        put_all(start, dict(zip(binders(goal), names, strict=False))) for start in premises(goal)
    ]
    seen = set()
    for state in states:
        for rule in rules:
            if rule.branches and len(states) >= most_states:
                continue
            for values in _values(rule, state, names):
                after = results(rule, values, state)
                if after == []:
                    return True
                for found in () if isinstance(after, str) else after:
                    if (key := frozenset(Counter(found).items())) not in seen:
                        seen.add(key)
                        states.append(found)
    return False


def _values(rule, state, names):
    partial = [{}]
    for pattern in rule.head:
        matches = (matcher(pattern, atom, values) for values in partial for atom in state)
        partial = [values for values in matches if values is not None]
    free = sorted(set(range(rule.variable_count)) - numbers(rule.head) - set(rule.bound))
    for values, chosen in product(partial, product("ab", repeat=len(free))):
        yield (
            values
            | dict(zip(free, chosen, strict=True))
            | dict(zip(rule.bound, names, strict=False))
        )
