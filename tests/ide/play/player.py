"""A game, played and read as its user would."""

from random import Random

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.play.game import Game
from lo_lsp.ide.play.saving import saving
from lo_lsp.ide.play.view import PlayView
from lo_lsp.syntax.document import Document


class Player:
    def __init__(self, text, query=0, seed=0):
        self.document = Document.parse(text)
        assert not self.document.errors
        self.game = Game(self.document.spec, query, Random(seed))

    @property
    def view(self):
        return PlayView(Analysis(self.document.spec), self.game, lambda _: {}).data()

    @property
    def state(self):
        atoms = ((each["atom"], each["count"]) for each in self.view["state"])
        return " | ".join(atom if count == 1 else f"{atom}^{count}" for atom, count in atoms)

    @property
    def notes(self):
        return [note["text"] for note in self.view["notes"]]

    @property
    def choices(self):
        return {_line(choice): choice["id"] for choice in self.view["choices"]}

    @property
    def blocked(self):
        return {each["clause"]["name"]: each["text"] for each in self.view["blocked"]}

    def take(self, *wanted):
        """For each text, the first choice that has it."""
        for text in wanted:
            choices = self.choices
            found = [name for line, name in choices.items() if text in line]
            assert found, f"no {text!r} in {list(choices)}"
            self.game.choose(found[0])
        return self

    def edit(self, old, new):
        assert old in self.document.text
        self.document = Document.parse(self.document.text.replace(old, new))
        self.game.follow(self.document.spec)

    def saved(self):
        return self.document.with_edits([saving(self.game, self.document)]).text


def _line(choice):
    label = f"{choice['clause']['name']}: {choice['text']}" if choice["clause"] else ""
    return f"{label} % {choice['note']}" if choice["note"] else label
