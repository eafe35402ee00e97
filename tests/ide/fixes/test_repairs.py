import pytest

import lo_lsp
from tests.ide.fixes.offered import fixes, protocol
from tests.specs import FIXED_LOCK, FLAWED_LOCK, program_of, text_of


def repairs(text):
    return {title[len("Repair: ") :]: new for title, new in fixes(text, "fixes").items()}


def test_the_flawed_lock_gets_its_forall():
    ((title, text),) = repairs(FLAWED_LOCK).items()
    assert title == "add `forall X.` to `add_resource`, so that it makes a fresh name"
    assert program_of(text) == program_of(FIXED_LOCK)


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("bakery", "add `no choosing(_)` to `enter`"),
        ("fencing", "add `when T >= H` to `accept`"),
        ("mesi", "add `each exclusive(L) o- shared(L)` to `read_miss`"),
        ("raft_election", "add `when no ?vote(S, T, _)` to `vote`"),
    ],
)
def test_a_flawed_protocol_gets_what_its_correct_twin_has(name, title):
    assert list(repairs(protocol(f"conditions/{name}_flawed"))) == [title]


@pytest.mark.parametrize(
    ("name", "lost", "restored"),
    [
        ("bakery", " no (waiting(U) when U < T),", "U < T), no (waiting(X) when X < T)."),
        ("mesi", ", no modified(L)", "no exclusive(L), no modified(L)."),
        ("mesi", "\n    each modified(L) o- shared(L)", "\n    each modified(L) o- shared(L)."),
        ("commit", " no working(T),", "when no aborted(T), no working(T)."),
    ],
)
def test_a_part_that_is_taken_out_is_offered_back(name, lost, restored):
    repaired = next(iter(repairs(protocol(f"conditions/{name}").replace(lost, "")).values()))
    assert restored in repaired
    assert lo_lsp.check(repaired).passed


def test_a_comparison_names_the_wildcard_that_it_needs():
    text = protocol("conditions/fencing_flawed").replace(
        "highest(H) o- highest(T)", "highest(_) o- highest(T)"
    )
    repaired = repairs(text)["add `when T >= X` to `accept`"]
    assert "highest(X) o- highest(T) | forall N. ?stored(N, T) when T >= X." in repaired


@pytest.mark.parametrize("name", ["peterson", "lock_server", "refcount"])
def test_no_process_or_resource_is_made_to_vanish(name):
    assert fixes(protocol(f"distributed/{name}_flawed"), "fixes", 150_000) == {}


def test_a_rule_that_tests_nothing_may_wait_for_its_own_subject():
    text = """s o- s | forall O. object(O) | ref(O). ref(O) o- ref(O)^2. ref(O) o- bot.
    free: object(O) o- freed(O). ref(O) | freed(O) o- top. goal s."""
    assert list(repairs(text)) == ["add `when no ref(O)` to `free`"]


def test_a_first_each_makes_a_change_that_some_rule_makes():
    text = "s o- s | i. i o- r. r o- i. take: i o- w. w o- i. w^2 o- top. goal s."
    assert "add `each w o- i` to `take`" in repairs(text)


def test_a_repair_that_kills_a_rule_is_not_offered():
    text = text_of("check_then_act")
    consuming = text.replace("o- checked(T) | valid(T).", "o- checked(T).")
    assert lo_lsp.check(consuming).passed
    assert repairs(text) == {}


def test_an_attacker_is_known_by_its_shape():
    assert repairs(text_of("needham_schroeder")) == {}


def test_a_token_that_is_only_read_is_consumed_unless_by_the_environment():
    text = "s o- s | w. in o- key. in^2 o- top. goal s | key.\nenter: w | key o- in | key."
    repaired = repairs(text)["let `enter` consume `key` and not put it back"]
    assert repaired.endswith("enter: w | key o- in.")
    assert repairs(text + " % lo-lsp: environment") == {}


@pytest.mark.parametrize("check", ["prove s.", "reachable p^2."])
def test_a_repair_keeps_what_has_to_happen(check):
    text = "s o- p^2. p^2 o- top. goal s. "
    assert len(repairs(text)) == 1
    assert repairs(text + check) == {}
