"""The `.spec` format of mist, the coverability checker.

A large net repeats the same items, such as `x >= 1`, over and over. So the text is cut up with
string methods, each distinct item is parsed once, and offsets are worked out only on demand.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import accumulate, islice
from typing import TypeVar

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.mist.items import BadItem, Constraint, ItemParser, NotPlain, Update
from lo_lsp.formats.mist.sections import MistFile
from lo_lsp.formats.net import Net, spec_of
from lo_lsp.formats.transitions import Marking, Transition
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.source import Diagnostic, Severity, Span
from lo_lsp.syntax.spec import Origin, Spec

MAX_ENTRIES = 200_000
"""Of places, of rules and of targets."""
MAX_ITEMS = 1_000_000

_WORD = re.compile(r"\S+")
_ARROW = re.compile("->|→")
_ITEM = r"[^,=<>≥≤\[]*+(?:[=<>≥≤]++\s*+[0-9]*+|\[[^\]]*+\]?)?"
_TARGET = re.compile(rf"(?=\S){_ITEM}(?:\s*+,{_ITEM})*+")
"""Items that commas join. As in mist, a line's end means no more than a space."""

Item = TypeVar("Item", Constraint, Update)


def read_mist(text: str, warn: Callable[[Diagnostic], object] = lambda _: None) -> Spec:
    """Raises `FormatError` for a malformed net, and for one that is over a limit."""
    with collector_paused():
        return spec_of(_Reader(MistFile(text), warn).net())


class _Reader:
    def __init__(self, file: MistFile, warn: Callable[[Diagnostic], object]) -> None:
        self.file = file
        self.warn = warn
        self.parser = ItemParser()
        self.plain_guard = cache(self.parser.plain_guard)
        self.plain_update = cache(self.parser.plain_update)
        self.constraint = cache(self.parser.constraint)

    def net(self) -> Net:
        file = self.file
        self.check_limit(file.code.count(";", *file.rules), MAX_ENTRIES, "rules", file.rules)
        self.check_limit(file.code.count(",", 0, file.target.end), MAX_ITEMS, "items", file.rules)
        self.declare_places()
        transitions, starts = self.transitions()
        least, _, most, _ = self.condition(*file.init)
        if empty := [place for place in most if most[place] < least[place]]:
            message = f"No number of tokens is in the range that {quoted(empty[0])} starts in."
            raise file.error("net-syntax", message, *file.init)
        spare = {p: most[p] - least[p] if p in most else None for p in self.parser.places}
        lines = self.target_lines()

        def origin(index: int) -> Origin:
            if index < len(transitions):
                return Origin(file.trimmed(starts[index], starts[index + 1]), f"t{index + 1}")
            index -= len(transitions)
            label = f"target{index + 1}" if len(lines) > 1 else "target"
            return Origin(file.trimmed(*lines[index]), label)

        return Net(
            file.text,
            list(self.parser.places),
            transitions,
            [self.condition(*line) for line in lines],
            origin,
            initial={place: count for place, count in least.items() if count},
            initial_span=file.trimmed(file.init.start - len("init"), file.init.end),
            spare={place: count for place, count in spare.items() if count != 0},
        )

    def check_limit(self, count: int, limit: int, things: str, section: Span) -> None:
        if count > limit:
            message = f"The net has more than the limit of {limit:,} {things}."
            raise self.file.error("net-limit", message, section.start, section.start)

    def declare_places(self) -> None:
        code, section = self.file.code, self.file.vars
        names = code[section.start : section.end].split(maxsplit=MAX_ENTRIES)
        self.check_limit(len(names), MAX_ENTRIES, "places", section)
        try:
            for name in names:
                self.parser.declare(name)
        except BadItem as bad:
            word = next(islice(_WORD.finditer(code, *section), len(self.parser.places), None))
            raise self.file.error(bad.code, bad.message, *word.span()) from None

    def transitions(self) -> tuple[list[Transition], list[int]]:
        """The rules, and the offset at which each starts."""
        start, end = self.file.rules
        *rules, rest = self.file.code[start:end].split(";")
        starts = list(accumulate([len(rule) + 1 for rule in rules], initial=start))
        transitions = list(map(self.transition, rules, starts))
        if rest.strip():
            raise self.file.error("net-syntax", "This rule needs a `;`.", starts[-1], end)
        return transitions, starts

    def transition(self, rule: str, start: int) -> Transition:
        left, _, right = rule.partition("->")
        guards, updates = left.split(","), right.split(",")
        with suppress(BadItem, NotPlain):
            least, change = (
                dict(map(self.plain_guard, guards)),
                dict(map(self.plain_update, updates)),
            )
            if len(least) == len(guards) and len(change) == len(updates):
                return Transition(least, change)
        return self.unusual_rule(start, start + len(rule))

    def unusual_rule(self, start: int, end: int) -> Transition:
        """The slow way, which takes any rule and knows where a fault is."""
        arrow = _ARROW.search(self.file.code, start, end)
        if arrow is None:
            raise self.file.error(
                "net-syntax", "A rule reads `guards -> updates;`.", start, end + 1
            )
        guard = self.condition(start, arrow.start())
        updates = self.items(arrow.end(), end, self.parser.update)
        into: dict[str, Marking] = {update.place: {} for update in updates}
        for place, _, sources in updates:
            for source, times in sources.items():
                into.setdefault(source, {source: 1})[place] = times
        return guard._replace(
            change={update.place: update.change for update in updates},
            moved={place: tokens for place, tokens in into.items() if tokens != {place: 1}},
        )

    def target_lines(self) -> list[tuple[int, int]]:
        section = self.file.target
        found = islice(_TARGET.finditer(self.file.code, *section), MAX_ENTRIES + 1)
        lines = [line.span() for line in found]
        self.check_limit(len(lines), MAX_ENTRIES, "targets", section)
        if not lines:
            raise self.file.error("net-syntax", "`target` needs a line such as `x >= 1`.", *section)
        return lines

    def condition(self, start: int, end: int) -> Transition:
        items = self.items(start, end, self.constraint)
        most = {place: most for place, _, most in items if most is not None}
        return Transition({place: least for place, least, _ in items}, {}, most)

    def items(self, start: int, end: int, parse: Callable[[str], Item]) -> list[Item]:
        """A list with commas, as one item for each place that it names."""
        written = self.file.code[start:end]
        items: dict[str, Item] = {}
        for piece in written.split(",") if written.strip() else ():
            span = start, start + len(piece)
            start += len(piece) + 1
            if piece.strip() == "true":
                continue
            try:
                item = parse(piece)
            except BadItem as bad:
                raise self.file.error(bad.code, bad.message, *span) from None
            if item.place in items and isinstance(item, Update):  # One of mist's own nets does so.
                message = f"This rule updates {quoted(item.place)} twice. Only the last counts."
                where = self.file.trimmed(*span)
                self.warn(Diagnostic("net-duplicate", Severity.WARNING, where, message))
            elif item.place in items:
                message = f"{quoted(item.place)} comes twice in this list. Keep one of the two."
                raise self.file.error("net-duplicate", message, *span)
            items[item.place] = item
        return list(items.values())
