"""The `.spec` format of mist, the coverability checker.

A large net repeats the same items, such as `x >= 1`, over and over. So the text is cut up with
string methods, each distinct item is parsed once, and offsets are worked out only on demand.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate, islice
from typing import TypeVar

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.mist_items import BadItem, ItemParser
from lo_lsp.formats.mist_sections import MistFile
from lo_lsp.formats.net import Marking, Net, Target, Transition, spec_of
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.spec import Origin, Spec

MAX_ENTRIES = 200_000
"""Of places, of rules and of targets."""
MAX_ITEMS = 1_000_000

_WORD = re.compile(r"\S+")
_ARROW = re.compile("->|→")
_TARGET = re.compile(r"(?=\S)[^,\r\n]*+(?:\s*+,\s*+[^,\r\n]*+)*+")
"""A line, with the lines that commas join to it."""

Item = TypeVar("Item", tuple[str, int], tuple[str, int, bool])


def read_mist(text: str) -> Spec:
    """Raises `FormatError` for a malformed net, and for one that has no reading in LO."""
    with collector_paused():
        return spec_of(_Reader(MistFile(text)).net())


class _Reader:
    def __init__(self, file: MistFile) -> None:
        self.file = file
        self.parser = ItemParser()
        self.guard = cache(self.parser.guard)
        self.update = cache(self.parser.update)
        self.constraint = cache(self.parser.constraint)

    def net(self) -> Net:
        file = self.file
        self.check_limit(file.code.count(";", *file.rules), MAX_ENTRIES, "rules", file.rules)
        self.check_limit(file.code.count(",", 0, file.target.end), MAX_ITEMS, "items", file.rules)
        self.declare_places()
        transitions, starts = self.transitions()
        given = self.items(*file.init, self.parser.constraint)
        exact = {place for place, _, is_exact in given if is_exact}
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
            [self.target(*line) for line in lines],
            origin,
            initial={place: count for place, count, _ in given if count},
            initial_span=file.trimmed(file.init.start - len("init"), file.init.end),
            unbounded=[place for place in self.parser.places if place not in exact],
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
        try:
            taken, changes = dict(map(self.guard, guards)), dict(map(self.update, updates))
            is_plain = len(taken) == len(guards) and len(changes) == len(updates)
        except BadItem:
            is_plain = False
        if not is_plain:
            taken, changes = self.unusual_rule(start, start + len(rule))
        if 0 in taken.values():
            taken = {place: count for place, count in taken.items() if count}

        given = taken.copy()
        for place, change in changes.items():
            count = given.pop(place, 0) + change
            if count > MAX_COUNT:
                message = f"This rule gives more than the limit of {MAX_COUNT:,} tokens."
                raise self.file.error("net-limit", message, start, start + len(rule))
            if count > 0:
                given[place] = count
            elif count < 0:  # A place cannot go below zero, whatever the guard asks for.
                taken[place] = -change
        return taken, given

    def unusual_rule(self, start: int, end: int) -> tuple[Marking, dict[str, int]]:
        """The guards and updates of a rule with an empty side, or else its fault and the place."""
        arrow = _ARROW.search(self.file.code, start, end)
        if arrow is None:
            raise self.file.error(
                "net-syntax", "A rule reads `guards -> updates;`.", start, end + 1
            )
        guards = self.items(start, arrow.start(), self.guard)
        return dict(guards), dict(self.items(arrow.end(), end, self.update))

    def target_lines(self) -> list[tuple[int, int]]:
        section = self.file.target
        found = islice(_TARGET.finditer(self.file.code, *section), MAX_ENTRIES + 1)
        lines = [line.span() for line in found]
        self.check_limit(len(lines), MAX_ENTRIES, "targets", section)
        if not lines:
            raise self.file.error("net-syntax", "`target` needs a line such as `x >= 1`.", *section)
        return lines

    def target(self, start: int, end: int) -> Target:
        items = self.items(start, end, self.constraint)
        fixed = {place for place, _, is_exact in items if is_exact}
        if fixed and len(fixed) < len(self.parser.places):
            free = next(place for place in self.parser.places if place not in fixed)
            message = (
                f"This target fixes some places with `=` but not {quoted(free)}, which has no "
                "reading in LO. Use `>=` throughout, or fix every place with `=`."
            )
            raise self.file.error("net-partial-target", message, start, end)
        return Target({place: count for place, count, _ in items if count}, bool(fixed))

    def items(self, start: int, end: int, parse: Callable[[str], Item]) -> list[Item]:
        """A list with commas, in which each place comes at most once."""
        written = self.file.code[start:end]
        if written.strip() in ("", "true"):
            return []
        items: dict[str, Item] = {}
        for piece in written.split(","):
            end = start + len(piece)
            try:
                item = parse(piece)
            except BadItem as bad:
                raise self.file.error(bad.code, bad.message, start, end) from None
            if item[0] in items:
                message = f"{quoted(item[0])} comes twice in this list. Keep one of the two."
                raise self.file.error("net-duplicate", message, start, end)
            items[item[0]] = item
            start = end + 1
        return list(items.values())
