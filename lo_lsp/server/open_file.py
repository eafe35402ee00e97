"""One open file: its text, its checks, and what the editor is shown of them."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Sequence
from urllib.parse import unquote

from lsprotocol import types

from lo_lsp.ide.analysis import Analysis
from lo_lsp.ide.diagnostics import lint_diagnostics, result_diagnostics
from lo_lsp.ide.lenses import NO_VERDICT, file_state
from lo_lsp.ide.line_index import LineIndex
from lo_lsp.ide.outdated import moved, outdated
from lo_lsp.semantics.budget import MOST_SECONDS, Budget
from lo_lsp.server.checks import Checks
from lo_lsp.server.client import Client, unlinked
from lo_lsp.server.narrowing import differences
from lo_lsp.server.positions import Positions
from lo_lsp.server.progress import ProgressReporter
from lo_lsp.server.settings import Settings
from lo_lsp.server.workers.pool import Pool
from lo_lsp.syntax.document import Document
from lo_lsp.syntax.source import Diagnostic, Severity, Span

DEBOUNCE_SECONDS = 0.025
CHARACTERS_ANALYSED_AT_ONCE = 8_000
"""In a longer file a keystroke gets its syntax errors, and the rest waits for a pause."""
PAUSE_SECONDS = 0.2
LONGER_BY = 4


class OpenFile:
    def __init__(
        self, item: types.TextDocumentItem, client: Client, pool: Pool, settings: Settings
    ) -> None:
        self.uri = item.uri
        self.version = item.version
        self.document = Document.parse(item.text)
        self.positions = Positions(LineIndex(client.as_counted(item.text)), client.encoding)
        self.changed = asyncio.Event()
        """Set, and replaced, whenever the editor is told something new."""
        self._client = client
        self._settings = settings
        self._budget = settings.budget
        name = unquote(item.uri).rpartition("/")[2]
        progress = ProgressReporter(client, unlinked(f"Checking {name}"), self.stop)
        self._checks = Checks(pool, self._on_result, progress.update)
        self._is_saved, self._is_asked_for = True, False
        self._timer: asyncio.TimerHandle | None = None
        self._is_settled = False
        self._analysis: Analysis | None = None
        self._lints: list[Diagnostic] = []
        self._results: list[Diagnostic] = []
        self._settle()

    @property
    def analysis(self) -> Analysis | None:
        """For the text as it is now. None if that is broken."""
        if not self._is_settled:
            self._settle()
        return self._analysis

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return [*self.document.errors, *self._lints, *self._results]

    @property
    def is_working(self) -> bool:
        """Whether verdicts or advice are still to come."""
        result = self._checks.result
        if not self._is_settled:
            return True
        if self._analysis is None or self._analysis.waiting:
            return False
        return result is None or not result.is_advised

    @property
    def _is_wanted(self) -> bool:
        mode = self._settings.check_on
        return self._is_asked_for or mode == "type" or (mode == "save" and self._is_saved)

    async def pause(self) -> None:
        """Wait until a long file is no longer being typed in, or has been edited again."""
        version = self.version
        while not self._is_settled and self.version == version:
            await self.changed.wait()

    def edit(self, changes: Sequence[types.TextDocumentContentChangeEvent], version: int) -> None:
        for change in changes:
            if isinstance(change, types.TextDocumentContentChangePartial):
                self._replace(self.positions.span(change.range), change.text)
            else:
                for edit in differences(self.document.text, change.text):
                    self._replace(edit.span, edit.text)
        self.version, self._budget = version, self._settings.budget
        self._is_saved = self._is_asked_for = self._is_settled = False
        self._results = [outdated(d) for d in self._results if d.severity is not Severity.HINT]
        if self.document.errors or len(self.document.text) <= CHARACTERS_ANALYSED_AT_ONCE:
            self._settle()
        else:
            self._tell("checking", "checking…")
            self._later(PAUSE_SECONDS, self._settle)

    def save(self) -> None:
        self._is_saved = True
        if self._settings.check_on == "save":
            self._settle(refresh=True)

    def check(self, longer: bool = False) -> None:
        if longer:
            last = self._checks.result.budget if self._checks.result else self._budget
            self._budget = Budget(min(last.seconds * LONGER_BY, MOST_SECONDS), last.megabytes)
        self._is_asked_for = True
        self._checks.forget_unknown()
        self._settle(refresh=True)

    def stop(self) -> None:
        if self.analysis is not None:
            self._checks.stop(self._budget)

    def configure(self, settings: Settings) -> None:
        old, self._settings, self._budget = self._settings, settings, settings.budget
        if settings.budget != old.budget:
            self._checks.forget_unknown()
        if settings.check_on != old.check_on and not self._is_wanted and self._checks.is_checking:
            self._checks.aim_at(None)
        self._settle(refresh=True)

    def close(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._checks.aim_at(None)
        self._is_settled, self._analysis = True, None
        self.changed.set()
        self._client.publish(self.uri, None, [])

    def _replace(self, span: Span, text: str) -> None:
        self.document = self.document.edited(span, text)
        counted = self._client.as_counted(self.document.text)
        is_usual = counted is self.document.text
        lines = self.positions.lines.edited(span, counted) if is_usual else LineIndex(counted)
        self.positions = Positions(lines, self.positions.encoding)
        self._lints = moved(self._lints, span, len(text))
        self._results = moved(self._results, span, len(text))

    def _settle(self, refresh: bool = False) -> None:
        """Bring the checks and all that is shown in line with the text."""
        spec = self.document.spec
        self._is_settled = True
        self._checks.aim_at(spec)
        self._lints = lint_diagnostics(self.document, self._settings.disabled_lints)
        self._later(DEBOUNCE_SECONDS, self._proceed)
        self._show()
        if refresh:
            self._client.refresh_results()

    def _proceed(self) -> None:
        if self._is_wanted or self._checks.result is not None:
            self._checks.proceed(self._budget)

    def _on_result(self) -> None:
        if self._is_settled:  # Otherwise the text has moved on, and `_settle` will look again.
            self._show()
            self._client.refresh_results()

    def _show(self) -> None:
        spec, result = self.document.spec, self._checks.result
        if spec is None:
            self._analysis, self._results = None, []
            is_broken = self.document.errors[0].severity is Severity.ERROR
            self._tell(*(("broken", NO_VERDICT) if is_broken else ("idle", "not a spec")))
            return
        if result is None:
            waiting = not (self._is_wanted or self._checks.is_checking)
            self._analysis = Analysis(spec, waiting=waiting)
            self._results = list(map(outdated, self._results))
        else:
            self._analysis = Analysis(spec, result.report, result.advice)
            fresh = result_diagnostics(self.document, self._analysis, self._settings.disabled_lints)
            # Dead rules come after the verdict. Until then the old ones stay, and do not flicker.
            is_due = not (result.is_advised or result.advice.dead_rules)
            self._results = fresh + [outdated(d) for d in self._results if is_due and d.faded]
        self._tell(*file_state(self._analysis))

    def _tell(self, state: str, text: str) -> None:
        shown = [
            self._client.diagnostic(each, self.uri, self.positions) for each in self.diagnostics
        ]
        self._client.publish(self.uri, self.version, shown)
        self._client.status(self.uri, self.version, state, text, self.is_working)
        self.changed.set()
        self.changed = asyncio.Event()

    def _later(self, seconds: float, action: Callable[[], None]) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(seconds, action)
