"""The requests behind playing a spec by hand: `lo/play` and `lo/playedTrace`."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.export.data import Json, Locate
from lo_lsp.ide.play.game import Game
from lo_lsp.ide.play.saving import CannotSave, saving
from lo_lsp.ide.play.view import PlayView, played_trace
from lo_lsp.server.features.edits import workspace_edit
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed, uri_key

MOST_BY_CHANCE = 100


def register(server: LoServer) -> None:
    games: dict[str, Game] = {}
    """By file. A game outlasts its file's closing until another starts, as a reload closes it."""

    def game_of(file: OpenFile, params: Any) -> tuple[Analysis, Game]:
        analysis, key = file.analysis, uri_key(file.uri)
        if analysis is None:
            raise RequestFailed("Play goes on when the errors in the spec are fixed.")
        if not analysis.spec.program.queries:
            raise RequestFailed("There is no `goal` to play from.")
        game = games.get(key)
        if game is not None:
            game.follow(analysis.spec)
        game = _game_asked_for(file, analysis, params, game)
        if game is not games.get(key):
            for closed in games.keys() - server.files.keys():
                del games[closed]
            games[key] = game
        return analysis, game

    @server.feature("lo/play")
    def play(params: Any) -> Json:
        file = server.file(str(getattr(params, "uri", None)))
        analysis, game = game_of(file, params)
        edit = None
        if getattr(params, "action", None) == "save":
            try:
                edit = workspace_edit(server.client, file, [saving(game, file.document)])
            except CannotSave as reason:
                raise RequestFailed(str(reason)) from None
        else:
            _act(game, params)
        view = PlayView(analysis, game, _locator(file, analysis)).data()
        return {"version": file.version, **view, "edit": edit}

    @server.feature("lo/playedTrace")
    def trace(params: Any) -> Json:
        file = server.file(str(getattr(params, "uri", None)))
        analysis, game = game_of(file, params)
        run = played_trace(analysis, game, _locator(file, analysis))
        return {"version": file.version, "trace": run}


def _game_asked_for(file: OpenFile, analysis: Analysis, params: Any, game: Game | None) -> Game:
    """The one under way, unless the parameters ask for a new start or name another goal."""
    key, where = getattr(params, "subject", None), getattr(params, "position", None)
    subject = next((each for each in analysis.subjects if each.key == key), None)
    if key is None and where is not None:
        position = types.Position(where.line, where.character)
        subject = analysis.subject_at(file.positions.offset(position))
    if isinstance(step := getattr(params, "step", None), int):
        if subject is None or subject.proof is None or subject.query is None:
            raise RequestFailed("There is no trace to play from here.")
        game = Game(analysis.spec, subject.query)
        game.take_up(subject.proof, max(step, -1))
        return game
    query = subject.index if subject is not None and subject.is_query else None
    goes_on = getattr(params, "action", None) != "start"
    if game is not None and goes_on and query in (None, game.position.query):
        return game
    first = min(analysis.subjects, key=lambda each: each.kind != "goal")
    return Game(analysis.spec, first.index if query is None else query)


def _act(game: Game, params: Any) -> None:
    count = getattr(params, "count", None)
    count = count if isinstance(count, int) and count > 0 else 1
    match getattr(params, "action", None):
        case None | "start":
            pass
        case "choose":
            game.choose(str(getattr(params, "choice", None)))
        case "back":
            game.back()
        case "undo":
            game.undo(count)
        case "redo":
            game.redo(count)
        case "restart":
            game.undo(len(game.position.history()))
        case "chance":
            game.let_chance(min(count, MOST_BY_CHANCE))
        case unknown:
            raise RequestFailed(f"Play has no action {unknown}.")


def _locator(file: OpenFile, analysis: Analysis) -> Locate:
    return lambda clause: {"range": file.positions.range(analysis.spec.clauses[clause].span)}
