"""The Horn search on its own, with each answer put to the kernel."""

from itertools import islice
from pathlib import Path

from lo_lsp.semantics.evidence import Claim, Proof, Step
from lo_lsp.semantics.kernel import Rejected, verify
from lo_lsp.semantics.logic.order import new_names
from lo_lsp.semantics.logic.rules import branches_of, rules_of, split
from lo_lsp.semantics.logic.step import ground
from lo_lsp.semantics.search.horn.abstraction import Abstraction
from lo_lsp.semantics.search.horn.resolution import Resolution
from lo_lsp.semantics.search.horn.search import search
from lo_lsp.semantics.search.question import Question
from lo_lsp.semantics.search.system import System
from lo_lsp.semantics.search.tasks import finish
from tests.specs import DATA, meter

PROTOCOLS = sorted((Path(__file__).parent / "protocols").glob("*.lo"))


def protocol(name):
    paths = [*PROTOCOLS, *DATA.glob("protocols/*/*.lo")]
    return next(path for path in paths if path.stem == name).read_text(encoding="utf-8")


def question_of(program, target=-1):
    """Whether some path from the first goal comes to a target, by default the last."""
    rules, names, goal = rules_of(program), new_names(), program.queries[0]
    start = ground(branches_of(goal.goal)[0], [next(names) for _ in range(goal.variable_count)])
    system = System(start, [part for rule in rules if rule.branches for part in split(rule)])
    targets = [rule for rule in rules if not rule.branches]
    return Question(0, system, [targets[target]], names, meter())


def answer_to(program, target=-1, effort=200_000):
    """A run or a saturation that the kernel has accepted, or None."""
    question = question_of(program, target)
    answer = question.meter.attempt(effort, lambda: finish(search(question)))
    if isinstance(answer, list):
        steps = tuple(Step(rule.clause, values, rule.branch) for rule, values in answer)
        first = islice(new_names(), program.queries[0].variable_count)
        verify(program, Claim(0, question.clauses[0], Proof(steps, tuple(first))))
    elif answer is not None:
        verify(program, Claim(0, question.clauses[0], answer))
    return answer[0] if isinstance(answer, tuple) else answer


def saturated(program, variant, effort=60_000):
    """The set that a variant ends with, without the derivations of a target, and their number."""
    question = question_of(program)

    def saturate():
        resolution = Resolution(question, Abstraction(question, variant))
        alarms = sum(clause is not None for clause in resolution.derivations())
        return resolution.saturation(), alarms

    return question.meter.attempt(effort, saturate) or (None, 0)


def is_accepted(program, saturation):
    try:
        verify(program, Claim(0, saturation.targets[0], (saturation,)))
    except Rejected:
        return False
    return True
