import pytest

import lo_lsp
from tests.specs import FIXED_LOCK, FLAWED_LOCK


def test_check():
    result = lo_lsp.check(lo_lsp.parse(FLAWED_LOCK))
    assert [(goal.goal, goal.verdict, goal.steps) for goal in result.goals] == [
        ("init", "provable", 8)
    ]
    assert [(each.code, each.line) for each in result.diagnostics] == [("unsafe-reachable", 11)]
    assert not result.passed
    assert lo_lsp.check(FIXED_LOCK).passed


def test_fixpoint():
    result = lo_lsp.fixpoint(FIXED_LOCK)
    assert (len(result.facts), result.steps, result.complete) == (12, 7, True)
    with pytest.raises(lo_lsp.NoFixpoint):
        lo_lsp.fixpoint("p o- one.")


def test_every_error_is_raised_with_its_place():
    with pytest.raises(lo_lsp.ParseError) as raised:
        lo_lsp.parse("p :- q.\nq o- r.\nr o- (.")
    assert [each.line for each in raised.value.problems] == [1, 3]


def test_a_budget_must_be_positive():
    with pytest.raises(ValueError, match="more than 0"):
        lo_lsp.check(FIXED_LOCK, timeout=float("nan"))


def test_all_public_names_load():
    assert all(getattr(lo_lsp, name).__name__ == name for name in lo_lsp.__all__)


def test_a_trace_is_data():
    result = lo_lsp.check("make: s o- s | p(a). invariant p(X)^2 o- top. goal s. reachable p(_).")
    goal, state = result.goals
    assert goal.trace is None
    assert [(step.rule, step.given) for step in state.trace.steps[:1]] == [("make", ({"p(a)": 1},))]
    (error,) = [each for each in result.diagnostics if each.code == "invariant-violated"]
    assert error.trace.steps[-1].before == {"s": 1, "p(a)": 2}
