"""Playing a spec by hand: `lo/play`, and the played run for the requests about traces."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from lo_lsp.ide.analysis import Analysis, Subject
from lo_lsp.ide.derivation import Derivation
from lo_lsp.ide.export.data import Json, Locate
from lo_lsp.ide.play.game import Game
from lo_lsp.ide.play.saving import CannotSave, saving
from lo_lsp.ide.play.view import PlayView, played_derivation
from lo_lsp.server.features.edits import workspace_edit
from lo_lsp.server.open_file import OpenFile
from lo_lsp.server.server import LoServer, RequestFailed
from lo_lsp.server.uris import uri_key

PLAYED = "played"
"""The subject that stands for a file's played run."""
MOST_BY_CHANCE = 100

_games: dict[str, Game] = {}
"""By file. A reload closes the file, so its game stays until another game starts."""


def register(server: LoServer) -> None:
    @server.feature("lo/play")
    def play(params: Any) -> Json:
        file = server.file(str(getattr(params, "uri", None)))
        analysis, game = _under_way(file)
        subject = _subject_meant(file, analysis, params)
        if game is None or _asks_for_another(game, subject, params):
            game = _started(analysis, subject, getattr(params, "step", None))
            for closed in _games.keys() - server.files.keys():
                del _games[closed]
            _games[uri_key(file.uri)] = game
        edit = None
        if getattr(params, "action", None) == "save":
            try:
                edit = workspace_edit(server.client, file, [saving(game, file.document)])
            except CannotSave as reason:
                raise RequestFailed(str(reason)) from None
        else:
            _act(game, params)
        view = PlayView(analysis, game, locator(file, analysis))
        return {"version": file.version, **view.data(), "edit": edit}


def locator(file: OpenFile, analysis: Analysis) -> Locate:
    return lambda clause: {"range": file.positions.range(analysis.spec.clauses[clause].span)}


def played(file: OpenFile) -> Derivation:
    analysis, game = _under_way(file)
    if game is None:
        raise RequestFailed("Nothing has been played in this file.")
    return played_derivation(analysis, game)


def _under_way(file: OpenFile) -> tuple[Analysis, Game | None]:
    analysis, game = file.analysis, _games.get(uri_key(file.uri))
    if analysis is None:
        raise RequestFailed("Play goes on when the errors in the spec are fixed.")
    if not analysis.spec.program.queries:
        raise RequestFailed("There is no `goal` to play from.")
    if game is not None:
        game.follow(analysis.spec)
    return analysis, game


def _subject_meant(file: OpenFile, analysis: Analysis, params: Any) -> Subject | None:
    key, where = getattr(params, "subject", None), getattr(params, "position", None)
    if key is None and where is not None:
        position = types.Position(where.line, where.character)
        return analysis.subject_at(file.positions.offset(position))
    return next((subject for subject in analysis.subjects if subject.key == key), None)


def _asks_for_another(game: Game, subject: Subject | None, params: Any) -> bool:
    if getattr(params, "action", None) == "start" or getattr(params, "step", None) is not None:
        return True
    return subject is not None and subject.is_query and subject.index != game.position.query


def _started(analysis: Analysis, subject: Subject | None, step: object) -> Game:
    if isinstance(step, int):
        if subject is None or subject.proof is None or subject.query is None:
            raise RequestFailed("There is no trace to play from here.")
        game = Game(analysis.spec, subject.query)
        game.take_up(subject.proof, max(step, -1))
        return game
    if subject is None or not subject.is_query:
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
