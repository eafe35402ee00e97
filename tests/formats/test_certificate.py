import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lo_lsp.formats.certificate import dump_certificate, load_certificate
from lo_lsp.semantics.evidence import (
    Bound,
    Claim,
    Closure,
    ConditionalClosure,
    Domain,
    Exhaustion,
    Numerals,
    Proof,
    Situation,
    StateEquation,
    Step,
    Unfolding,
)
from lo_lsp.semantics.kernel import verify
from lo_lsp.semantics.logic.formulas import Absence, Comparison
from tests.formats.checks import refusal
from tests.formats.samples import CLAIMS, DATA, PROGRAM
from tests.specs import program_of, report_of


def saved(kind):
    return (DATA / f"{kind}.v1.json").read_text("utf-8")


@pytest.mark.parametrize("kind", CLAIMS)
def test_a_certificate_saved_in_version_1_still_holds(kind):
    (claim,) = load_certificate(saved(kind))
    assert claim == CLAIMS[kind]
    verify(PROGRAM, claim)


@pytest.mark.parametrize("spec", sorted(DATA.glob("released/*.lo")), ids=lambda path: path.stem)
def test_what_the_first_release_saved_is_accepted(spec):
    program = program_of(spec.read_text("utf-8"))
    claims = load_certificate(spec.with_suffix(".json").read_text("utf-8"))
    assert sum(claim.target is None for claim in claims) == len(program.queries)
    for claim in claims:
        verify(program, claim)


@pytest.mark.parametrize(
    ("text", "version"),
    [("p o- q. q^2 o- top. goal p.", 1), ("p o- p | q when no q. r | q o- top. goal p | ?k.", 2)],
)
def test_the_lowest_version_that_holds_the_evidence_is_written(text, version):
    assert f'"version": {version}' in dump_certificate(report_of(text).claims)


def test_version_1_has_no_later_kind():
    text = dump_certificate([Claim(0, None, (ConditionalClosure(0, ()),))])
    message = refusal(load_certificate, text.replace('"version": 2', '"version": 1'))[3]
    assert "expected `closure`, `exhaustion` or `state-equation`" in message


def tuples(items):
    return st.lists(items, max_size=2).map(tuple)


def applied(arguments, min_size):
    parts = st.lists(arguments, min_size=min_size, max_size=2)
    return st.builds(lambda name, rest: (name, *rest), names, parts)


names = st.text(max_size=3) | st.sampled_from(["?p", "'?p"])
index = st.integers(0, 9)
maybe_index = st.none() | index
terms = st.recursive(st.integers(-3, 3) | names, lambda inner: applied(inner, 1), max_leaves=3)
atoms = applied(terms, 0)
multisets = st.dictionaries(atoms, st.integers(1, 9), max_size=2).map(lambda d: tuple(d.items()))
weights = tuples(st.tuples(atoms, st.integers()))
predicates = tuples(st.tuples(names, index))
bounds = tuples(st.builds(Bound, weights, st.integers()))
refutations = (
    st.builds(Closure, index, tuples(index), tuples(multisets), bounds, predicates)
    | st.builds(Exhaustion, index, tuples(index), tuples(multisets), predicates)
    | st.builds(StateEquation, index, tuples(index), weights, maybe_index)
)
comparisons = tuples(st.builds(Comparison, terms, st.sampled_from(["=", "!=", "<", "<="]), terms))
situations = st.builds(
    Situation, multisets, comparisons, tuples(st.builds(Absence, atoms, comparisons))
)
refutations |= st.builds(
    ConditionalClosure,
    index,
    tuples(index),
    tuples(situations),
    bounds,
    predicates,
    tuples(st.builds(Domain, st.tuples(names, index), index, st.none() | tuples(names))),
    st.none() | st.builds(Numerals, names, names),
    tuples(st.tuples(index, index)),
)
refutations |= st.builds(Unfolding, index, tuples(index), tuples(atoms), refutations)
steps = tuples(st.builds(Step, index, tuples(terms), maybe_index))
proofs = st.builds(Proof, steps, tuples(terms), maybe_index)


@settings(max_examples=50)
@given(tuples(st.builds(Claim, index, maybe_index, proofs | tuples(refutations))))
def test_any_claims_load_as_they_were_dumped(claims):
    assert load_certificate(dump_certificate(claims)) == claims


def test_a_refutation_that_claims_share_is_written_once():
    text = dump_certificate([Claim(0, target, CLAIMS["closure"].evidence) for target in (2, 4)])
    first, second = load_certificate(text)
    assert text.count('"closure"') == 1
    assert first.evidence[0] is second.evidence[0]


@pytest.mark.parametrize(
    ("kind", "old", "new", "line", "says"),
    [
        ("proof", '"clause": 1', '"clause": true', 11, "`claims[0].proof.steps[1].clause`"),
        ("proof", '"clause": 1', '"clause": 1.0', 11, "a whole number"),
        ("proof", '"clause": 1', '"clause": NaN', 11, "a whole number"),
        ("proof", '"clause": 1', '"clause": -1', 11, "from 0 up"),
        ("proof", '"clause": 1', '"clause": 1, "clause": 2', 11, "twice"),
        ("proof", '"clause": 1', '"rule": 1', 11, "`rule` does not belong"),
        ("proof", '"clause": 1', '"clause": ' + "9" * 5000, 11, "1,000 digits"),
        ("proof", '"clause": 1', '"clause": ', 11, "not JSON"),
        ("proof", '"query": 0,', "", 5, "`query` is missing"),
        ("proof", '"query": 0', '"refutations": [], "query": 0', 5, "does not belong"),
        ("proof", '["f", -1]', '["f"]', 12, "expected a term"),
        ("proof", '["f", -1]', "[0, -1]", 12, "expected a term"),
        ("proof", '["f", -1]', "false", 12, "a whole number"),
        ("proof", '["f", -1]', '["f", ' * 280 + "0" + "]" * 280, 12, "limit of 256"),
        ("proof", '["f", -1]', "[" * 100_000, 12, "limit of 300"),
        ("proof", "lo-lsp certificate", "sarif", 1, "not a certificate"),
        ("closure", '"refutations": [0]', '"refutations": [1]', 5, "no such refutation"),
        ("closure", '"closure"', '"magic"', 9, "expected `closure`"),
        ("closure", '[1, "coin"]', '[0, "coin"]', 13, "1 or more"),
        ("closure", '[1, "coin"]', '[1, "coin"], [1, "coin"]', 13, "each atom once"),
        ("closure", '[1, "coin"]', '[true, "coin"]', 13, "a whole number"),
        ("closure", '[1, "coin"]', "[1]", 13, "a number and an atom"),
        ("closure", '["ghost", 0]', '"ghost"', 18, "a name and an arity"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_malformed_certificate_is_refused_at_its_place(kind, old, new, line, says):
    code, found_line, _, message = refusal(load_certificate, saved(kind).replace(old, new))
    assert (code, found_line) == ("certificate-malformed", line)
    assert says in message


def test_a_later_version_is_named_whatever_it_holds():
    text = '{"format": "lo-lsp certificate",\n"version": 3, "new": true}'
    assert refusal(load_certificate, text)[:3] == ("certificate-version", 2, "3")
