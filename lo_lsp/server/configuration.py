"""Which settings hold. They reach the server in three ways, and in any order."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lsprotocol import types

from lo_lsp.server.client import Client
from lo_lsp.server.settings import SECTION, Settings, given_in, read_settings


class Configuration:
    """Each way replaces only what it last gave. Pushed beats pulled, which beats initial."""

    def __init__(self, client: Client, on_change: Callable[[Settings], None]) -> None:
        self.settings = Settings()
        self._client = client
        self._on_change = on_change
        self._initial: dict[str, Any] = {}
        self._pulled: dict[str, Any] = {}
        self._pushed: dict[str, Any] = {}
        self._complaints: list[str] = []
        self._pulls = 0

    def start(self, options: object) -> None:
        self._initial = given_in(options)
        self._apply()

    def push(self, sent: object) -> None:
        given = given_in(sent)
        can_pull = self._client.supports("workspace.configuration")
        # A push that says nothing of ours may only be a sign to pull, or be meant for others.
        if can_pull or given or sent == {} or (isinstance(sent, dict) and SECTION in sent):
            self._pushed = given
        if given or not can_pull:
            self._apply()
        self.pull()

    def pull(self) -> None:
        self._pulls = number = self._pulls + 1

        def take(found: object) -> None:
            if number == self._pulls:
                section = found[0] if isinstance(found, list) and found else None
                self._pulled = given_in({SECTION: section})
                self._apply()

        if self._client.supports("workspace.configuration"):
            asked = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            self._client.server.workspace_configuration(asked, take)

    def _apply(self) -> None:
        settings, complaints = read_settings(self._initial | self._pulled | self._pushed)
        for complaint in complaints:
            if complaint not in self._complaints:
                self._client.show(complaint, types.MessageType.Warning)
        self._complaints = complaints
        if settings != self.settings:
            self.settings = settings
            self._on_change(settings)
