"""Texts for the tests of the language: the sample specs, and random ones both sound and broken."""

from pathlib import Path

from hypothesis import strategies as st

from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Span

ROOT = Path(__file__).parents[2]
SPECS = sorted((ROOT / "tests/data/specs").glob("*.lo"))
CONFORMANCE = sorted((ROOT / "tests/data/conformance").glob("*.lo"))
WITH_CONDITIONS = sorted((ROOT / "tests/data").glob("*/conditions/*.lo"))

LOCK = """\
% Test-and-lock, for any number of processes and resources.
add_process:  init o- init | think.
add_resource: init o- init | forall X. m(X, unlocked).
start:        init o- bot.

request: think o- wait(X).
give_up: wait(X) o- think.
acquire: wait(X) | m(X, unlocked) o- use(X) | m(X, locked).
release: use(X) | m(X, locked) o- think | m(X, unlocked).

mutex: use(X) | use(X) o- top.
invariant one_monitor: m(X, Y) | m(X, Z) o- top.

goal init.
"""

FRAGMENTS = [
    *["p", "q", "X", "x", "_", "init", "o", "2", "é", "e\u0301", "'a. %'", "a:", "p(X)"],
    *[" o- ", "|", "&", "(", ")", ",", "^", ".", ".", ".\n", "forall ", "∀", "⟜", "top", "one"],
    *["goal ", "prove ", "invariant ", "a o- b.\n", "c o- d | e.", "forall X.", "% note"],
    *[" ", "\n", "\n", "\r\n", "\r", "\t", "\u200b", "\ufeff", "%", "'", "‘", "’", '"', "\\"],
    *["?", "?p", " when ", " each ", "no ", "reachable ", "X < Y", "=", "!=", "≤", ", no (q(U)"],
    *["!", " not ", " if ", " and ", "\\+", "==", " + 1"],
    *[":-", "->", "-", "#", "//", "/*", "*/"],
]
soups = st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join)

_GAPS = [" "] * 12 + ["   ", "\t", "\n", "\n\n  ", " % why. \n", "\n % it's 'so'\n", "\u00a0"]
UNRESERVED = ["when", "each", "no", "reachable"]
_RELATIONS = ["=", "!=", "<", "<=", ">", ">=", "≠", "≤", "≥"]
_CONSTANTS = ["a", "b", "x", "7", "'X'", "'two words'", "clé", "a_constant_with_a_rather_long_name"]


class _Writer:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice

    def term(self, variables, depth=0):
        if depth < 2 and self.random.random() < 0.15:
            return [self.pick("fg"), "(", *self.term(variables, depth + 1), ")"]
        return [self.pick(variables if variables and self.random.random() < 0.6 else _CONSTANTS)]

    def atom(self, variables):
        words = [self.pick(["p", "q", "r", "init", "'odd.%'"])]
        if arity := self.pick([0, 1, 1, 2]):
            words += ["(", *self.joined([self.term(variables) for _ in range(arity)], ","), ")"]
        return words + self.pick([[]] * 6 + [["^", "2"], ["^", "3"]])

    def joined(self, parts, separator):
        return [word for part in parts for word in (separator, *part)][1:]

    def quantifier(self):
        names = self.random.sample(["X", "Y", "N", "x"], self.pick([1, 1, 2]))
        return names, [self.pick(["forall", "∀"]), *self.joined([[n] for n in names], ","), "."]

    def operand(self, variables, depth, is_last):
        roll = self.random.random() if depth < 3 else 1
        if roll < 0.15:
            return ["(", *self.formula(variables, depth + 1), ")"]
        if roll < 0.3 and is_last:
            names, words = self.quantifier()
            return words + self.formula(variables + names, depth + 1)
        return [self.pick(["top", "bot", "⊥"])] if roll < 0.4 else self.atom(variables)

    def formula(self, variables, depth=0):
        size = self.pick([1, 2, 3])
        parts = [self.operand(variables, depth, place == size - 1) for place in range(size)]
        return self.joined(parts, self.pick(["|", "|", "⅋", "&"]))

    def statement(self):
        kind = self.pick(["clause"] * 4 + ["invariant", "goal", "prove"])
        words = [] if kind == "clause" else [kind]
        words += self.pick([[], ["l", ":"], ["longer", ":"]])
        if kind in ("goal", "prove"):
            return [*words, *self.formula([]), "."]
        names, quantifier = self.quantifier() if self.random.random() < 0.2 else ([], [])
        variables = ["X", "Y", "_", *names]
        head = self.joined([self.atom(variables) for _ in range(self.pick([0, 1, 2]))], "|")
        body = self.pick([self.formula([*variables, "Z"])] * 8 + [["one"]])
        body = ["top"] if kind == "invariant" else body
        return [*words, *quantifier, *(head or ["bot"]), self.pick(["o-", "⟜"]), *body, "."]

    def program(self):
        gaps = self.pick([[" "], _GAPS])
        text = ""
        for _ in range(self.random.randint(0, 4)):
            text += self.pick(["", "", "% doc\n", "% apart\n\n\n"])
            text += "".join(word + self.pick(gaps) for word in self.statement())
            text += self.pick(["\n", "\n", "", "  % end\n"])
        return text.replace("\n", self.pick(["\n", "\r\n", "\r"]))


class _ExtendedWriter(_Writer):
    """Adds `?`, `when`, `each` and `reachable`, and has those words as names too."""

    def term(self, variables, depth=0):
        if self.random.random() < 0.15:
            return [self.pick(UNRESERVED), *self.pick([[], ["(", "a", ")"]])]
        return super().term(variables, depth)

    def atom(self, variables):
        if self.random.random() < 0.2:
            return ["?", "fact", "(", *self.term(variables), ")"]
        return self.linear(variables) + self.pick([[]] * 6 + [["^", "2"]])

    def linear(self, variables):
        arguments = self.pick([[], ["(", *self.term(variables), ")"]])
        return [self.pick(["p", "q", "init", "'?q'", *UNRESERVED]), *arguments]

    def guard(self, variables, absences=()):
        sides = [self.term(variables) for _ in range(self.pick([0, 0, 1, 2]))]
        conditions = [[*left, self.pick(_RELATIONS), *self.term(variables)] for left in sides]
        conditions += absences
        self.random.shuffle(conditions)
        return ["when", *self.joined(conditions, ",")] if conditions else []

    def absence(self, variables):
        atom = self.pick([[], ["?", "fact", "(", "U", ")"]]) or self.linear([*variables, "U", "_"])
        guard = self.guard([*variables, "U"] if "U" in atom else variables)
        return ["no", "(", *atom, *guard, ")"] if guard else ["no", *atom]

    def broadcast(self, variables):
        atom = self.linear([*variables, "U", "_"])
        variables = [*variables, "U"] if "U" in atom else variables
        body = self.joined([self.linear(variables) for _ in range(self.pick([0, 1, 2]))], "|")
        return ["each", *atom, "o-", *(body or ["bot"]), *self.guard(variables)]

    def statement(self):
        keyword = self.pick([[]] * 3 + [["invariant"], ["reachable"], ["goal"]])
        words = keyword + self.pick([[], [self.pick(["l", *UNRESERVED]), ":"]])
        if keyword == ["goal"]:
            return [*words, *self.formula([]), "."]
        words += self.joined([self.atom(["X", "Y", "_"]) for _ in range(self.pick([1, 2]))], "|")
        variables = [each for each in ("X", "Y") if each in words]
        if keyword != ["reachable"]:
            body = self.pick([self.formula([*variables, "Z"])] * 6 + [["one"]])
            words += ["o-", *(["top"] if keyword else body)]
        variables += ["Z"] * ("Z" in words)
        words += self.guard(
            variables, [self.absence(variables) for _ in range(self.pick([0, 1, 2]))]
        )
        if not keyword and not {"top", "one"} & set(words):
            words += [
                word for _ in range(self.pick([0, 1, 2])) for word in self.broadcast(variables)
            ]
        return [*words, "."]


programs = st.randoms(use_true_random=True).map(lambda random: _Writer(random).program())
"""In plain LO∀."""
extended_programs = st.randoms(use_true_random=True).map(
    lambda random: _ExtendedWriter(random).program()
)
any_programs = programs | extended_programs


def program_of(text):
    document = Document.parse(text)
    assert document.errors == ()
    return document.spec.program


def comments_of(text):
    spans = Document.parse(text).comments_in(Span(0, len(text)))
    return [text[start:end].rstrip() for start, end in spans]


def applied(text, edits):
    """As an editor would, which refuses edits that overlap."""
    result, end = "", 0
    for edit in sorted(edits, key=lambda edit: edit.span):
        assert end <= edit.span.start <= edit.span.end <= len(text)
        result += text[end : edit.span.start] + edit.text
        end = edit.span.end
    return result + text[end:]


def at_cursor(marked):
    """The document and offset of a text with `¦` at the cursor."""
    return Document.parse(marked.replace("¦", "")), marked.index("¦")


def underlined(text, spans):
    for start, end in sorted(spans, reverse=True):
        text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
    return text


def everything_about(document):
    statements = [(each.span, each.source, each.tree, each.meaning) for each in document.statements]
    return document.text, document.errors, document.spec, statements


def check_error(marked, code, says, *fixed):
    """The text has one error, between `«` and `»`, and its fixes give these texts."""
    text = marked.replace("«", "").replace("»", "")
    document = Document.parse(text)
    (error,) = document.errors
    assert (error.code, underlined(text, [error.span])) == (code, marked)
    assert says in error.message
    assert [applied(text, fix.edits) for fix in error.fixes] == list(fixed)
    assert document.spec is None
