"""The editor's progress indicator for one file's long check."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from uuid import uuid4

from lsprotocol import types

from lo_lsp.semantics.budget import Progress
from lo_lsp.server.client import Client


class ProgressReporter:
    def __init__(self, client: Client, title: str, on_cancel: Callable[[], None]) -> None:
        self._client = client
        self._title = title
        self._on_cancel = on_cancel
        self._token: str | None = None
        self._has_begun = False

    def update(self, progress: Progress | None) -> None:
        """None ends it."""
        indicator = self._client.server.work_done_progress
        if progress is None:
            if self._token is not None and self._has_begun:
                indicator.end(self._token, types.WorkDoneProgressEnd())
            self._token, self._has_begun = None, False
        elif self._token is None and self._client.supports("window.work_done_progress"):
            self._token = token = str(uuid4())
            indicator.create(token, lambda _: self._begin(token))
        elif self._token is not None and self._has_begun:
            message = f"{progress.facts:,} facts, {progress.seconds:.0f} s"
            indicator.report(self._token, types.WorkDoneProgressReport(message=message))

    def _begin(self, token: str) -> None:
        """A token that was created is always begun and ended, so that the editor can free it."""
        indicator = self._client.server.work_done_progress
        indicator.begin(token, types.WorkDoneProgressBegin(title=self._title, cancellable=True))
        if token != self._token:
            indicator.end(token, types.WorkDoneProgressEnd())
            return
        self._has_begun = True
        cancellation: Future[None] = indicator.tokens[token]
        cancellation.add_done_callback(lambda _: self._on_cancel())
