"""The `.spec` format of mist, the coverability checker.

A large net repeats a few thousand items, such as `x >= 1`, over and over. So the text is cut up
with string methods, each distinct item is parsed once, and offsets are found only on demand.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import TypeVar

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.formats.mist_items import BadItem, Places
from lo_lsp.formats.net import Marking, Net, Target, Transition, spec_of
from lo_lsp.syntax.source import Span
from lo_lsp.syntax.spec import Origin, Spec

_SECTIONS = ("vars", "rules", "init", "target", "invariants")
_COMMENT = re.compile(r"#[^\r\n]*")
_TARGET = re.compile(r"(?=\S)[^,\r\n]*+(?:\s*+,\s*+[^,\r\n]*+)*+")
"""A line, with the lines that commas join to it."""

Item = TypeVar("Item", tuple[str, int], tuple[str, int, bool])


def read_mist(text: str) -> Spec:
    """Raises `FormatError` for a malformed net, and for one that has no reading in LO."""
    return spec_of(_Reader(text).net())


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.code = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
        self.places = Places()
        self.guard = cache(self.places.guard)
        self.update = cache(self.places.update)
        self.constraint = cache(self.places.constraint)

    def net(self) -> Net:
        variables, rules, init, target = self.sections()
        self.declare(variables)
        transitions, starts = self.transitions(rules)
        given = self.items(init, self.constraint)
        exact = {place for place, _, is_exact in given if is_exact}
        lines = [line.span() for line in _TARGET.finditer(self.code, *target)]
        if not lines:
            raise self.error("net-syntax", "`target` needs a line such as `x >= 1`.", *target)

        def origin(index: int) -> Origin:
            if index < len(transitions):
                return Origin(self.trimmed(starts[index], starts[index + 1]), f"t{index + 1}")
            index -= len(transitions)
            label = f"target{index + 1}" if len(lines) > 1 else "target"
            return Origin(self.trimmed(*lines[index]), label)

        return Net(
            self.text,
            list(self.places),
            transitions,
            [self.target(Span(*line)) for line in lines],
            origin,
            initial={place: count for place, count, _ in given if count},
            initial_span=self.trimmed(init.start - len("init"), init.end),
            unbounded=[place for place in self.places if place not in exact],
        )

    def sections(self) -> list[Span]:
        """What follows each of the four keywords. The invariants are only hints, and ignored."""
        starts, ends = [0], []
        for keyword in _SECTIONS:
            # Before an operator, the word is a place of that name.
            pattern = rf"{keyword}(?<!\w{keyword})\b(?!\s*+(?:[+,;'’<>=≥]|-(?!>)))"
            match = re.compile(pattern).search(self.code, starts[-1])
            if match is None and keyword != "invariants":
                message = (
                    f"The `{keyword}` section is missing. "
                    "A mist net has `vars`, `rules`, `init` and `target`, in that order."
                )
                end = len(self.code.rstrip()) if ends else 0
                raise self.error("net-syntax", message, end, end)
            ends.append(match.start() if match else len(self.code))
            starts.append(ends[-1] + len(keyword))
        if preamble := self.code[: ends[0]].strip():
            message = f"Expected `vars`, but found {quoted(preamble)}. Comments start with `#`."
            raise self.error("net-syntax", message, 0, ends[0])
        return list(map(Span, starts[1:], ends[1:]))

    def declare(self, section: Span) -> None:
        for word in re.compile(r"\S+").finditer(self.code, *section):
            try:
                self.places.declare(word[0])
            except BadItem as bad:
                raise self.error(bad.code, bad.message, *word.span()) from None

    def transitions(self, section: Span) -> tuple[list[Transition], list[int]]:
        """The rules, and the offset at which each starts."""
        *rules, rest = self.code[section.start : section.end].split(";")
        starts = list(accumulate([len(rule) + 1 for rule in rules], initial=section.start))
        transitions = list(map(self.transition, rules, starts))
        if rest.strip():
            raise self.error("net-syntax", "This rule needs a `;`.", starts[-1], section.end)
        return transitions, starts

    def transition(self, rule: str, start: int) -> Transition:
        guards, _, updates = rule.partition("->")
        try:
            tests, steps = guards.split(","), updates.split(",")
            taken, changes = dict(map(self.guard, tests)), dict(map(self.update, steps))
            plain = len(taken) == len(tests) and len(changes) == len(steps)
        except BadItem:
            plain = False
        if not plain:
            taken, changes = self.unusual_rule(rule, start)

        given = taken.copy()
        for place, change in changes.items():
            left = given.get(place, 0) + change
            if left > 0:
                given[place] = left
            else:
                given.pop(place, None)
                if left:
                    taken[place] = -change
        if 0 in taken.values():
            return _without_zeros(taken), _without_zeros(given)
        return taken, given

    def unusual_rule(self, rule: str, start: int) -> tuple[Marking, dict[str, int]]:
        """The guards and updates of a rule with an empty side, or else its fault and the place."""
        end = start + len(rule)
        arrow = re.compile("->|→").search(self.code, start, end)
        if arrow is None:
            raise self.error("net-syntax", "A rule reads `guards -> updates;`.", start, end + 1)
        guards = self.items(Span(start, arrow.start()), self.guard)
        return dict(guards), dict(self.items(Span(arrow.end(), end), self.update))

    def target(self, line: Span) -> Target:
        items = self.items(line, self.constraint)
        exact = sum([is_exact for _, _, is_exact in items])
        if exact not in (0, len(self.places)):
            fixed = {place for place, _, is_exact in items if is_exact}
            free = next(place for place in self.places if place not in fixed)
            message = (
                f"This target fixes some places with `=` but not {quoted(free)}, which has no "
                "reading in LO. Use `>=` throughout, or fix every place with `=`."
            )
            raise self.error("net-partial-target", message, *line)
        return Target({place: count for place, count, _ in items if count}, exact > 0)

    def items(self, span: Span, parse: Callable[[str], Item]) -> Sequence[Item]:
        """A list with commas, in which each place comes at most once."""
        written = self.code[span.start : span.end]
        if written.strip() in ("", "true"):
            return []
        items: dict[str, Item] = {}
        start = span.start
        for piece in written.split(","):
            end = start + len(piece)
            try:
                item = parse(piece)
            except BadItem as bad:
                raise self.error(bad.code, bad.message, start, end) from None
            if item[0] in items:
                message = f"{quoted(item[0])} comes twice in this list. Keep one of the two."
                raise self.error("net-duplicate", message, start, end)
            items[item[0]] = item
            start = end + 1
        return list(items.values())

    def trimmed(self, start: int, end: int) -> Span:
        written = self.code[start:end]
        end = start + len(written.rstrip())
        return Span(end - len(written.strip()), end)

    def error(self, code: str, message: str, start: int, end: int) -> FormatError:
        return FormatError(code, message, self.text, self.trimmed(start, end))


def _without_zeros(marking: Marking) -> Marking:
    return {place: count for place, count in marking.items() if count}
