from collections import Counter

import pytest
from hypothesis import given

from lo_lsp.semantics.logic.formulas import One
from lo_lsp.semantics.logic.rules import bound_variables, written_atoms
from lo_lsp.semantics.logic.terms import variables_of
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.rewrite import (
    bind_fresh,
    insert_after_clause,
    remove_clause,
    remove_copy,
    replace_head,
)
from tests.syntax.texts import applied, comments_of, program_of, programs


def rewritten(text, rewrite, *arguments):
    return applied(text, rewrite(Document.parse(text), *arguments))


@pytest.mark.parametrize(
    ("before", "variable", "after"),
    [
        ("init o- init | m(X, unlocked).", 0, "init o- init | forall X. m(X, unlocked)."),
        ("a ⟜ b ⅋ p(X) ⅋ c ⅋ q(X).", 0, "a ⟜ b ⅋ ∀X. p(X) ⅋ c ⅋ q(X)."),
        ("a o- (b | p(X)) & c.", 0, "a o- (b | forall X. p(X)) & c."),
        ("a o- (b | p(X)) & q(X).", 0, "a o- forall X. (b | p(X)) & q(X)."),
        ("a(X) o- p(X, _).", 1, "a(X) o- forall Y. p(X, Y)."),
        ("a o- forall N. p(N, X).", 1, "a o- forall N, X. p(N, X)."),
        ("forall x. a o- p(x).", 0, "a o- forall x. p(x)."),
        ("forall y, x. a(x) o- p(y).", 1, "forall x. a(x) o- forall y. p(y)."),
    ],
)
def test_bind_fresh(before, variable, after):
    assert rewritten(before, bind_fresh, 0, variable) == after


@pytest.mark.parametrize(
    ("before", "place", "after"),
    [
        ("a o- b | c | d.", 1, "a o- b | d."),
        ("a o- b | c.", 1, "a o- b."),
        ("a ⟜ b.", 0, "a ⟜ ⊥."),
        ("a o- b^3.", 0, "a o- b^2."),
        ("a o- b^2 | c.", 0, "a o- b | c."),
        ("a o- b & c.", 0, "a o- bot & c."),
        ("a o- (b | c) & d.", 0, "a o- c & d."),
        ("a o- b | forall X. (p(X)).", 1, "a o- b."),
        ("a o- forall X, Y. p(X) | q(Y).", 1, "a o- forall X. p(X)."),
        ("a o- b % keep\n  | c.", 0, "a o-  % keep\n  c."),
    ],
)
def test_remove_copy(before, place, after):
    assert rewritten(before, remove_copy, 0, place) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("goal a.\n% Kept.\n\n% Doc.\n  a o- b. % Mine.\nc o- d.", "goal a.\n% Kept.\n\nc o- d."),
        ("a o- b. c o- d.\r\n", "c o- d.\r\n"),
        ("goal a. a o- b.\n", "goal a.\n"),
        ("\ufeffa o- b.", "\ufeff"),
    ],
)
def test_remove_clause(before, after):
    assert rewritten(before, remove_clause, 0) == after


def test_replace_head():
    before = "goal a. invariant i: p | p o- top. % Why."
    assert rewritten(before, replace_head, 0, "p^3") == "goal a. invariant i: p^3 o- top. % Why."


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a o- b. % Mine.\r\ngoal a.", "a o- b. % Mine.\r\n% New.\r\nc o- d.\r\ngoal a."),
        ("a o- b. % Mine.", "a o- b. % Mine.\n% New.\nc o- d.\n"),
    ],
)
def test_insert_after_clause(before, after):
    assert rewritten(before, insert_after_clause, 0, ["% New.", "c o- d."]) == after


def predicates(clause):
    return Counter(each.atom[0] for each in written_atoms(clause.body) for _ in range(each.count))


def sharing(clause):
    """Which arguments are the same variable."""
    atoms = [atom for atom, _ in clause.head] + [each.atom for each in written_atoms(clause.body)]
    return [[variables_of(atoms).index(each) for each in variables_of([atom])] for atom in atoms]


@given(programs)
def test_rewrites_change_what_they_say_and_keep_comments(text):
    clauses = program_of(text).clauses
    for index, clause in enumerate(clauses):
        others = clauses[:index] + clauses[index + 1 :]
        assert program_of(rewritten(text, remove_clause, index)).clauses == others
        if isinstance(clause.body, One):
            continue
        for place, copies in enumerate(written_atoms(clause.body)):
            after = rewritten(text, remove_copy, index, place)
            new = program_of(after).clauses[index]
            assert predicates(new) + Counter([copies.atom[0]]) == predicates(clause)
            assert comments_of(after) == comments_of(text)
        taken = {*variables_of(atom for atom, _ in clause.head), *bound_variables(clause.body)}
        for variable in set(range(clause.variable_count)) - taken:
            after = rewritten(text, bind_fresh, index, variable)
            new = program_of(after).clauses[index]
            assert len(bound_variables(new.body)) == len(bound_variables(clause.body)) + 1
            assert (new.variable_count, sharing(new)) == (clause.variable_count, sharing(clause))
            assert comments_of(after) == comments_of(text)
