"""What an editor shows of a game, in the shape that docs/protocol.md describes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, takewhile

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.data import Json, Locate, clause_data
from lo_lsp.ide.play.game import MOST_STEPS, Cut, Game
from lo_lsp.ide.play.menu import MOST_LISTED, PAGE_EFFORT, Entry, Focus, Group, Skip
from lo_lsp.ide.play.phrases import LONGEST_FORMULA, Phrases
from lo_lsp.ide.wording import clipped, code, counted, sentence
from lo_lsp.semantics.logic.rules import Rule
from lo_lsp.semantics.logic.step import Move, ground
from lo_lsp.semantics.play.hindrance import hindrance
from lo_lsp.semantics.play.moves import Moves

MOST_ATOMS = 500
MOST_BLOCKED = 40


def played_derivation(analysis: Analysis, game: Game) -> Derivation:
    """It ends in a property or an invariant, if the state fits one."""
    fits = Moves(game.board, game.position).fitting()
    ending = next((fit for fit in fits if game.board.kind_of(fit.rule) != "reachable"), None)
    return Derivation(game.spec, game.position.query, game.position.run(ending), analysis.spelling)


class PlayView:
    def __init__(self, analysis: Analysis, game: Game, locate: Locate) -> None:
        self._analysis = analysis
        self._game = game
        self._locate = locate
        self._position = position = game.position
        self._moves = Moves(game.board, position)
        self._fits = self._moves.fitting()
        self._derivation = Derivation(game.spec, position.query, position.run(), analysis.spelling)
        self._phrases = Phrases(self._derivation, self._moves)

    def data(self) -> Json:
        game, position = self._game, self._position
        goal = code(self._analysis.goal_text(position.query), 60)
        steps = f"after {counted(position.length, 'step')}" if position.length else "at the start"
        return {
            "title": f"Playing {goal}, {steps}",
            "notes": [{"tone": tone, "text": sentence(text)} for tone, text in self._notes()],
            "state": self._state(),
            "within": self._within(),
            "choices": [
                {"id": name, **self._choice(entry)} for name, entry in game.choices.items()
            ],
            "blocked": list(map(self._blocked, islice(self._blocked_rules(), MOST_BLOCKED))),
            "canUndo": position.before is not None,
            "canRedo": bool(game.undone),
        }

    def _notes(self) -> Iterator[tuple[str, str]]:
        game, position = self._game, self._position
        if game.cut is not None:
            yield "note", self._cut(game.cut)
        yield from map(self._fit, self._fits)
        if not position.open:
            yield "note", "no branch is left open: the goal is proved"
        elif game.focus == Focus() and all(isinstance(e, Skip) for e in game.menu.entries):
            yield "note", "no step is possible"
        elif not game.menu.entries:
            yield "note", "no step with these values is possible, or its terms would be too large"
        if len(position.open) > 1:
            yield "note", f"this is the first of {len(position.open):,} open branches of `&`"
        if position.length >= MOST_STEPS:
            yield "note", f"a played run ends at {MOST_STEPS:,} steps"
        if len(position.state) > MOST_ATOMS:
            yield "note", f"only the last {MOST_ATOMS} of the state's atoms are shown"

    def _cut(self, cut: Cut) -> str:
        kept = f"the edited spec allows {self._position.length:,} of the {counted(cut.of, 'step')}"
        if cut.clause is None or cut.hindrance is None:
            return f"{kept}: what came next is gone"
        why = self._phrases.hindrance(self._game.board.clauses[cut.clause], cut.hindrance)
        return f"{kept}: {self._analysis.clause_phrase(cut.clause)} {why}"

    def _fit(self, fit: Move) -> tuple[str, str]:
        position, kind = self._position, self._game.board.kind_of(fit.rule)
        name = self._analysis.clause_phrase(fit.rule.clause)
        atoms = code(self._derivation.state(ground(fit.rule.head, fit.values)))
        if kind == "reachable":
            return "good", f"{name} is reached: {atoms}"
        is_goal = self._game.spec.program.queries[position.query].kind == "goal"
        if kind == "invariant":
            return "bad" if is_goal else "note", f"{name} is violated: {atoms}"
        if len(position.open) > 1 or not position.is_whole:
            return "note", f"{name} fits in this branch: {atoms}"
        if is_goal:
            return "bad", f"{name} is broken: {atoms}"
        return "good", f"{name} fits, which proves the goal: {atoms}"

    def _state(self) -> list[Json]:
        source = self._position.open[0].source if self._position.open else None
        before = dict(source[0].state if source else self._position.state)
        return [
            {
                "atom": clipped(self._derivation.atom(atom), LONGEST_FORMULA),
                "count": count,
                "isNew": count > before.get(atom, 0),
            }
            for atom, count in self._position.state[-MOST_ATOMS:]
        ]

    def _within(self) -> str | None:
        group, first = self._game.focus
        parts = [] if group is None else [self._analysis.clause_phrase(group.rule.clause)]
        return ", ".join(parts + ["continued"] * bool(first)) or None

    def _choice(self, entry: Entry) -> Json:
        if isinstance(entry, Skip):
            return _plain_choice("step", "leave this branch, and go on with the next")
        if isinstance(entry, Focus):
            return _plain_choice("group", "more…")
        values = entry.pins if isinstance(entry, Group) else dict(enumerate(entry.values))
        notes = [self._phrases.new_values(entry.rule, values)]
        if isinstance(entry, Group):
            notes.append(_ways(entry))
        elif not entry.rule.branches:
            notes.append("closes this branch")
        return {
            "kind": "group" if isinstance(entry, Group) else "step",
            "clause": clause_data(self._analysis, entry.rule.clause, self._locate),
            "text": self._phrases.instance(entry.rule, values),
            "note": "; ".join(filter(None, notes)),
        }

    def _blocked_rules(self) -> Iterator[Rule]:
        if self._position.open and self._game.focus.group is None:
            fitting = {fit.rule.clause for fit in self._fits}
            unfit = (rule for rule in self._game.board.targets if rule.clause not in fitting)
            last_try = self._moves.tried + PAGE_EFFORT
            rules = chain(self._game.menu.blocked, unfit)
            yield from takewhile(lambda _: self._moves.tried <= last_try, rules)

    def _blocked(self, rule: Rule) -> Json:
        return {
            "clause": clause_data(self._analysis, rule.clause, self._locate),
            "text": self._phrases.hindrance(rule, hindrance(self._moves, rule, {})),
        }


def _plain_choice(kind: str, note: str) -> Json:
    return {"kind": kind, "clause": None, "text": "", "note": note}


def _ways(group: Group) -> str:
    moves, is_all = group.found
    if is_all:
        return counted(len(moves), "way")
    return f"over {MOST_LISTED} ways" if len(moves) > MOST_LISTED else "many ways to try"
