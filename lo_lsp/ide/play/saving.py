"""The state of a game as a `reachable` statement at the end of the file."""

from __future__ import annotations

from collections import Counter
from itertools import count

from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.play.game import Game
from lo_lsp.semantics.logic.terms import leaves
from lo_lsp.semantics.play.snapshot import snapshot
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.formatter import format_text
from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.names import is_variable_word
from lo_lsp.syntax.printer import clause_text, spelling_of
from lo_lsp.syntax.rewrite import insert_lines
from lo_lsp.syntax.source import TextEdit

LABEL = "played"


class CannotSave(Exception):
    """The argument says why, to the user."""


def saving(game: Game, document: Document) -> TextEdit:
    spec, position, spelling = game.spec, game.position, spelling_of(document.text)
    if spec.program.queries[position.query].kind != "goal":
        raise CannotSave("A `reachable` is about runs from a `goal`, and this is from a `prove`.")
    clause, names = snapshot(position.state, game.board.sorts)
    derivation = Derivation(spec, position.query, position.run(), spelling)
    terms = [
        *(atom for atom, _ in clause.head),
        *(("", c.left, c.right) for c in clause.comparisons),
    ]
    uses = Counter(leaf for term in terms for leaf in leaves(term))

    def variable(number: int) -> str:
        word = derivation.name(names[number]).capitalize()
        return "_" if uses[number] == 1 else word if is_variable_word(word) else f"V_{word}"

    taken = {origin.label for origin in spec.clauses}
    labels = (f"{LABEL}_{n}" if n > 1 else LABEL for n in count(1))
    label = next(label for label in labels if label not in taken)
    text = format_text(f"reachable {label}: {clause_text(clause, variable, spelling)}.")
    if text is None or not position.open:
        raise CannotSave("This state cannot be written as a statement.")
    return insert_lines(document, len(document.text), LINE_END.split(text)[:-1])
