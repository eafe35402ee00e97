import pytest

import lo_lsp
from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.fixes.invariants import offers
from lo_lsp.semantics import advice
from lo_lsp.syntax.document import Document
from tests.ide.fixes.offered import fixes, protocol
from tests.specs import FIXED_LOCK, checked, meter, text_of


def offered(text):
    found = fixes(text, "invariants").items()
    return {title: edited for title, edited in found if title.startswith("Add")}


def test_the_papers_invariants_are_offered_with_their_effect():
    found = offered(FIXED_LOCK)
    assert list(found) == [
        "Add invariant `m(X, Y) | m(X, Z)` (fixpoint 12 → 6 facts)",
        "Add invariant `m(X, unlocked) | use(X)` (fixpoint 12 → 6 facts)",
        "Add the best 2 invariants at once (fixpoint 12 → 3 facts)",
    ]
    assert [len(lo_lsp.fixpoint(text).facts) for text in found.values()] == [6, 6, 3]
    added = (
        "% For each X, there is at most one m(X, _).\ninvariant one_m: m(X, Y) | m(X, Z) o- top."
    )
    assert f"o- top.\n{added}\n\ngoal init." in next(iter(found.values()))


def test_what_the_file_says_already_is_not_offered():
    assert list(offered(text_of("lock_one_invariant"))) == [
        "Add invariant `m(X, unlocked) | use(X)` (fixpoint 6 → 3 facts)"
    ]
    assert offered(text_of("lock_two_invariants")) == {}


def test_an_invariant_is_written_as_the_file_is():
    text = FIXED_LOCK.replace("o-", "⟜").replace("|", "⅋").replace("\n", "\r\n")
    edited = next(iter(offered(text.replace("start:", "one_m:")).values()))
    assert "\r\ninvariant one_m_2: m(X, Y) ⅋ m(X, Z) ⟜ ⊤.\r\n" in edited


def test_one_count_is_one_offer_and_a_watch_is_none():
    ((title, text),) = offered(protocol("distributed/lock_server")).items()
    sentence = "`holds(_, X)` excludes `grant(_, X)`, `available(X)` and `release(_, X)`"
    assert title.startswith(f"Add 3 invariants: {sentence} (fixpoint ")
    assert f"mutex: holds(_, L) | holds(_, L) o- top.\n% Any {sentence.replace('`', '')}.\n" in text
    assert lo_lsp.check(text).passed


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("fencing", "stored_highest_order: ?stored(_, X) | highest(Y) o- top when Y < X."),
        ("mesi", "never_exclusive_with_shared: exclusive(X) | shared(X) o- top."),
    ],
)
def test_invariants_with_conditions_hold_and_are_offered_once(name, statement):
    text = next(
        text for text in offered(protocol(f"conditions/{name}")).values() if statement in text
    )
    assert lo_lsp.check(text).passed
    assert all(each.count(statement.split(":")[1]) == 1 for each in offered(text).values())


def after_unknown(text, effort):
    spec = Document.parse(text).spec
    report = checked(spec.program, effort)
    assert report.outcomes[0].verdict == "unknown"
    *_, last = advice.advise(spec.program, report, meter(), ("invariants",))
    return [offer.title for offer in offers(Analysis(spec, report, last))]


def test_after_unknown_an_offer_says_if_it_settles_the_verdict(monkeypatch):
    assert after_unknown(FIXED_LOCK, 10)[0].endswith("(settles the verdict)")
    monkeypatch.setattr("lo_lsp.semantics.advice.strengthening.SETTLING_EFFORT", 10)
    titles = after_unknown(FIXED_LOCK, 10)
    assert titles
    assert not any("settles" in title for title in titles)
