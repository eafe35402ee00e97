from unittest import mock

from lo_lsp.ide.navigation.completion import completions
from lo_lsp.ide.navigation.signature import signature_help
from lo_lsp.syntax import occurrences
from lo_lsp.syntax.source import TextEdit
from tests.syntax.texts import applied, at_cursor

FILE = "m(Res, unlocked) | wait(Res, red) o- m(Res, locked) | idle.\n"


def check(marked, expected):
    assert " ".join(each.label for each in completions(*at_cursor(marked))) == expected


def accepted(marked, label):
    document, offset = at_cursor(marked)
    (chosen,) = [each for each in completions(document, offset) if each.label == label]
    return applied(document.text, [TextEdit(chosen.span, chosen.snippet or chosen.text)])


def test_at_the_start_of_a_statement():
    check(FILE + "¦", "m wait idle goal reachable prove rule property invariant bot")
    check(FILE + "wa¦\ngoal idle.", "m wait idle goal reachable prove rule property invariant bot")
    check("¦", "goal reachable prove rule property invariant bot")


def test_in_a_head_and_in_a_body():
    check(FILE + "idle | ¦", "m wait idle bot")
    check(FILE + "idle o- ¦\n% Doc.\ngoal idle.", "m wait idle bot top forall one")
    check(FILE + "idle o- idle | forall X. ¦", "m wait idle bot top forall")
    check(FILE + "idle ¦", "o- |")
    check("a ⟜ b ¦", "⅋ & when each")


def test_variables_in_scope_then_constants_by_position():
    check(FILE + "m(A, ¦) o- idle(B).", "A B unlocked locked red")
    check(FILE + "wait(A, r¦", "A red unlocked locked")
    check("p(A) o- (forall Gone. q) | forall N. p(Ne¦", "N A")


def test_nothing_where_a_name_is_being_made_up():
    check(FILE + "% wa¦", "")
    check(FILE + "idle o- % wa¦\n idle.", "")
    check(FILE + "idle o- forall ¦", "")
    check(FILE + "idle^¦", "")


def test_a_predicate_comes_with_its_arguments():
    assert accepted(FILE + "wa¦", "wait") == FILE + "wait(${1:Res}, ${2:X})"
    assert accepted(FILE + "w¦t(A, B) o- a.", "wait") == FILE + "wait(A, B) o- a."


def test_names_are_escaped_in_snippets():
    assert accepted(r"a o- '${1:\x}'(A) | ¦", r"'${1:\x}'").endswith(r"| '\${1:\\x\}'(${1:A})")


def test_snippets_follow_the_spelling_of_the_file():
    assert accepted("a ⟜ for¦", "forall") == "a ⟜ ∀${1:X}. $0"
    assert accepted("a ⟜ b.\n¦", "property") == "a ⟜ b.\n${1:name}: ${2:unsafe} ⟜ ⊤."


def test_backslash_gives_the_symbols():
    assert accepted("a \\pa¦ b", "\\par") == "a ⅋ b"
    assert accepted("a o- \\¦", "\\forall") == "a o- ∀"


def test_after_a_body_and_among_conditions():
    check("p(A) o- top ¦", "when")
    check("reachable p ¦", "| when")
    check(FILE + "reachable ¦", "m wait idle bot")
    check("p(A) o- forall N. q(N, c) when ¦", "no no when A c")
    check("p(A) o- q when A ¦", "!= = < <= > >=")
    check("p(A) ⟜ q when A ≠ ¦", "A")
    check("p(A) o- q when no r(Gone), no (r(U) when ¦", "U A")
    check("p(A) o- q when no (r(U) ¦", "when")
    check("p(A) o- q when no r ¦", "each")


def test_persistent_facts_come_with_their_mark():
    file = "?knows(M) | idle o- bot.\n"
    assert accepted(file + "kn¦", "knows") == file + "?knows(${1:M})"
    assert accepted(file + "?kn¦", "knows") == file + "?knows(${1:M})"
    check(file + "idle o- ?¦", "knows")
    check(file + "idle o- bot when no ¦", "knows idle")
    check(file + "idle o- bot each ¦", "idle")
    check(file + "idle o- bot each idle ¦", "o-")
    check(file + "idle o- bot each idle o- ¦", "idle bot")
    assert signature(file + "?knows(¦") == ("?knows(M)", "M", "")


def test_a_large_file_is_read_only_near_the_cursor_and_where_the_prefix_stands():
    text = "far_away(Key) o- bot.\n" + "".join(f"p{n} o- q.\n" for n in range(5000))
    with mock.patch.object(occurrences, "Reader", wraps=occurrences.Reader) as reader:
        assert accepted(text + "fa¦", "far_away").endswith("far_away(${1:Key})")
    assert reader.call_count < 2000
    assert signature(text + "far_away(¦") == ("far_away(Key)", "Key", "")
    assert signature(f"{text}p(Key) o- q.\n{text}p(¦") == ("p(Key)", "Key", "")


def signature(marked):
    found = signature_help(*at_cursor(marked))
    if found is None:
        return None
    active = found.signatures[found.active_signature]
    parameter = active.parameters[found.active_parameter]
    return active.label, active.label[slice(*parameter.span)], parameter.documentation


def test_signature_help():
    assert signature(FILE + "m(¦") == ("m(Res, X)", "Res", "")
    assert signature(FILE + "m(f(a, b), ¦") == ("m(Res, X)", "X", "Used with locked, unlocked")
    assert signature("p(A) o- p(B, C). p(¦a, b) o- q.") == ("p(B, C)", "B", "")
    assert signature("p(f(Key)) o- p(f(¦") == ("f(Key)", "Key", "")
    assert signature(FILE + "m(a, b) ¦") is None
    assert signature(FILE + "new(¦") is None
