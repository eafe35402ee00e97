"""Whole protocols, in many styles. Each file says what it expects of its targets, in order."""

import pytest

from lo_lsp.semantics.evidence.saturation import Saturation
from lo_lsp.syntax.document import Document
from tests.semantics.horn.asking import PROTOCOLS, answer_to, protocol
from tests.specs import program_of


def labelled_run(text, target):
    clauses = Document.parse(text).spec.clauses
    run = answer_to(program_of(text), target)
    return [(clauses[rule.clause].label, values) for rule, values in run]


@pytest.mark.parametrize("path", PROTOCOLS, ids=lambda path: path.stem)
def test_each_target_gets_the_expected_answer(path):
    text = path.read_text(encoding="utf-8")
    expected = text.partition("% expect:")[2].splitlines()[0].split()
    kinds = {list: "reachable", Saturation: "unreachable"}
    answers = [answer_to(program_of(text), target) for target in range(len(expected))]
    assert [kinds.get(type(answer)) for answer in answers] == expected


@pytest.mark.parametrize(
    "name", ["nsl", "nsl_agreement", "nssk_amended", "yahalom", "yubikey", "replay_window"]
)
def test_a_safe_protocol_is_proved_so(name):
    assert isinstance(answer_to(program_of(protocol(name)), 0), Saturation)


def test_names_do_not_grow_with_the_length_of_a_protocol():
    def state(step):
        return f"s{step}({', '.join(f'N{n}' for n in range(step + 1))})"

    steps = "".join(f"{state(n - 1)} o- forall N{n}. {state(n)}." + "\n" for n in range(1, 14))
    text = f"go o- go | forall N0. s0(N0). {steps} {state(13)} o- top when N0 = N13. goal go."
    assert answer_to(program_of(text)).omitted


def test_lowes_attack_comes_out_as_in_the_textbooks():
    run = labelled_run(protocol("nspk_agreement"), 0)
    told = "a1 adec pk aenc b1 a2 adec aenc b2 agreement"
    assert [label for label, _ in run[3:]] == told.split()
    (alice, eve, *_), (bob, claimed, *_) = dict(run)["a1"], dict(run)["b1"]
    assert claimed == alice
    assert len({alice, bob, eve}) == 3


def test_sessions_that_a_run_can_share_are_folded():
    text = protocol("andrew_rpc")
    assert " ".join(label for label, _ in labelled_run(text, 1)[:-1]) == "setup a1 b1 a2 b2 a3"


def test_a_derivation_that_is_no_run_gives_no_answer():
    ordered = "init o- forall A, B. p(f(A), f(B)). p(X, Y) o- top when Y < X. goal init."
    assert answer_to(program_of(ordered)) is None


def test_no_evidence_selects_a_hypothesis_that_could_be_a_tuple():
    pairs = "?k(X) | ?k(Y) o- ?k(t(X, Y)). ?k(t(X, Y)) o- ?k(X) | ?k(Y)."
    text = f"{pairs} {pairs.replace('k', 'j')} ?k(X) | ?j(X) o- top. goal ?k(a) | ?j(b)."
    assert answer_to(program_of(text)) is None


def test_a_rule_that_breaks_its_own_no_fires_once_for_each_value():
    text = """?says(S, V) o- ?vote(S, f(V)) when no ?vote(S, _).
        ?vote(S, V) | ?vote(S, W) o- top when V != W. goal ?says(s, a) | ?says(s, b)."""
    assert isinstance(answer_to(program_of(text)), Saturation)
