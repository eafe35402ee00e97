"""A net's program does what the net's counters do, and gets the verdict that they call for."""

import json
import re
from random import Random

import pytest

from lo_lsp.cli.inputs import load
from lo_lsp.formats.mist import read_mist
from lo_lsp.formats.pnml import read_pnml
from lo_lsp.semantics.budget import Budget, Meter
from lo_lsp.semantics.logic.rules import branches_of, rules_of
from lo_lsp.semantics.logic.step import Move, obstacle, successors
from lo_lsp.semantics.verdicts.program import check
from tests.formats.checks import check_converts
from tests.formats.counters import PLACES, is_within, random_mist, random_pnml
from tests.specs import DATA

NETS = DATA / "nets"
EXPECTED = json.loads((NETS / "expected.json").read_text("utf-8"))
MOST_STEPS = 3
MOST_ADDED = 2
"""To the places whose start is not exact, all together."""
EFFORT = 60_000


def random_net(seed, **options):
    if seed % 3:
        net = random_mist(Random(seed), **options)
        return net, read_mist(net.text)
    net = random_pnml(Random(seed))
    return net, read_pnml(net.text.encode())


def program_markings(spec):
    """Those after the set-up. The clauses fire in any order, as often as the net may."""
    rules = [(rule, spec.clauses[rule.clause].label) for rule in rules_of(spec.program)]
    pending = [(branches_of(spec.program.queries[0].goal)[0], MOST_STEPS, MOST_ADDED)]
    seen = set()
    while pending:
        state, steps, added = pending.pop()
        if min(steps, added) >= 0 and (frozenset(state), steps, added) not in seen:
            seen.add((frozenset(state), steps, added))
            for rule, label in rules:
                if obstacle(Move(rule, ()), state) is None:
                    left = steps - (label[0] == "t"), added - (label[0] == "a")
                    pending += [(after, *left) for after in successors(Move(rule, ()), state)]
    states = [dict(state) for state, _, _ in seen]
    return {tuple(s.get((p,), 0) for p in PLACES) for s in states if ("init_2",) not in s}


@pytest.mark.parametrize("seed", range(90))
def test_the_program_reaches_exactly_the_markings_of_the_net(seed):
    net, spec = random_net(seed, exact_target=True)
    markings = net.first_markings(MOST_ADDED)
    for _ in range(MOST_STEPS):
        markings |= net.after(markings)
    assert program_markings(spec) == markings
    check_converts(spec)


def replays(net, labels):
    """Whether the proof's rules, fired by the simulator, lead from a start to a target."""
    pairs = zip(PLACES, net.starts, strict=True)
    marking = tuple(low + labels.count(f"add_{place}") for place, (low, _) in pairs)
    assert is_within(marking, net.starts)
    for number in re.findall(r"\bt(\d+)", " ".join(labels)):
        marking = net.rules[int(number) - 1](marking)
    return net.is_target(marking)


def test_verdicts_agree_with_the_counters(seeds=range(120)):
    verdicts = []
    for seed in seeds:
        net, spec = random_net(seed)
        meter = Meter(Budget(60))
        report = meter.attempt(EFFORT, lambda: check(spec.program, meter))  # noqa: B023
        outcome = report.outcomes[0]
        verdicts.append(outcome.verdict.value)
        if outcome.proof:
            labels = [spec.clauses[step.clause].label for step in outcome.proof.steps]
            assert replays(net, labels), net.text
            continue
        assert not outcome.gave_up or outcome.gave_up.cause == "limit", net.text
        markings = net.first_markings(4)
        for _ in range(5):
            markings |= net.after(markings)
        assert not any(map(net.is_target, markings)), net.text
    assert min(map(verdicts.count, ("provable", "unprovable"))) > len(seeds) / 4
    assert verdicts.count("unknown") < len(seeds) / 10


@pytest.mark.parametrize("name", EXPECTED)
def test_a_small_net(name):
    spec = load(str(NETS / name)).spec
    outcome = spec and check(spec.program, Meter(Budget(60))).outcomes[0]
    assert (outcome.verdict.value if outcome else "refused") in EXPECTED[name]
