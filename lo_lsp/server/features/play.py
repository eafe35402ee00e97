"""The requests behind playing a spec by hand: `lo/play` and `lo/playedTrace`."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.export.data import Json, Locate
from lo_lsp.ide.play.game import Game
from lo_lsp.ide.play.saving import CannotSave, saving
from lo_lsp.ide.play.view import PlayView, played_trace
from lo_lsp.ide.trace_view import chosen_subject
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
        if key not in games or getattr(params, "action", None) == "start":
            for closed in games.keys() - server.files.keys():
                del games[closed]
            games[key] = _started(file, analysis, params)
        games[key].follow(analysis.spec)
        return analysis, games[key]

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


def _started(file: OpenFile, analysis: Analysis, params: Any) -> Game:
    """From the goal that is meant, or with `step` from that step of the subject's trace."""
    where, step = getattr(params, "position", None), getattr(params, "step", None)
    offset = where and file.positions.offset(types.Position(where.line, where.character))
    key = getattr(params, "subject", None)
    subject = chosen_subject(analysis, key, offset)
    if isinstance(step, int):
        if subject is None or subject.proof is None or subject.query is None:
            raise RequestFailed("There is no trace to play from here.")
        game = Game(analysis.spec, subject.query)
        game.take_up(subject.proof, max(step, -1))
        return game
    is_meant = key is not None or (offset is not None and analysis.subject_at(offset) is not None)
    if subject is None or not (subject.is_query and is_meant):
        subject = min(analysis.subjects, key=lambda each: each.kind != "goal")
    return Game(analysis.spec, subject.index)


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
