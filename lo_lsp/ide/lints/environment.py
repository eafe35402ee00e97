"""`% lo-lsp: environment`, which marks rules that are not the designer's to change."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lo_lsp.syntax.lines import LINE_END
from lo_lsp.syntax.spec import Spec

_MARK = re.compile(r"%\s*lo-lsp:\s*environment\b")


def environment_clauses(spec: Spec) -> frozenset[int]:
    """Above a paragraph the comment marks all of it. Elsewhere it marks its own statement."""
    if not _MARK.search(spec.text):
        return frozenset()
    starts = set(_marked_starts(spec))
    return frozenset(n for n, origin in enumerate(spec.clauses) if origin.span.start in starts)


def _marked_starts(spec: Spec) -> Iterator[int]:
    spans = sorted({origin.span for origin in (*spec.clauses, *spec.queries)})
    ends, starts = [0, *(span.end for span in spans)], [span.start for span in spans]
    gaps = [
        LINE_END.split(spec.text[end:start])
        for end, start in zip(ends, [*starts, len(spec.text)], strict=True)
    ]
    # A gap's first line is the rest of the statement before. The file opens as a paragraph does.
    gaps[0][:0] = ["", ""]
    in_marked_paragraph = False
    for span, before, after in zip(spans, gaps, gaps[1:], strict=False):
        above = before[1:-1]
        marked_above = any(map(_MARK.search, above))
        if not all(line.strip() for line in above):
            in_marked_paragraph = marked_above
        if in_marked_paragraph or marked_above or _MARK.search(spec.text[slice(*span)] + after[0]):
            yield span.start
