"""The labels of a PNML object: which are read, which are harmless and which are refused.

A label that is not known to be harmless is refused, since it may change what the net can do.
Programs write a label as `<text>`, as `<value>` or as an attribute, and all three are read.
"""

from __future__ import annotations

import re

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.formats.net import token_count
from lo_lsp.formats.xml_tree import Element, XmlFile
from lo_lsp.syntax.limits import MAX_COUNT

_HARMLESS = re.compile(
    r"id|name|displayName|description|comment|documentation|labels|toolspecific|xmlns|.*:.*"
    r"|graphics|arcpath|orientation|angle|[xy]|(position|.*Offset)[XY]"  # Layout.
    r"|rate|infiniteServer|token|tokenclass"  # Speeds, and the list of colours that may be used.
)
_NEUTRAL = {"capacity": "0", "tagged": "false", "urgent": "false", "invariant": "< inf"}
"""What some editors write on every object to say that a feature is off."""
_COLOURED = {"declaration", "hlinitialMarking", "hlinscription", "condition", "type"}


def check_labels(file: XmlFile, owner: Element, *read: str) -> None:
    """Refuse whatever the owner has besides the labels that are `read` and the harmless ones."""
    for tag in dict.fromkeys([*(child.tag for child in owner.children), *owner.attributes]):
        if tag in read or _HARMLESS.fullmatch(tag):
            continue
        label = find_label(file, owner, tag) or owner
        if _NEUTRAL.get(tag) == value_of(label):
            continue
        if tag == "capacity":
            message = "A capacity has no reading in LO. Use a place that holds the free room."
            raise file.error("net-capacity", message, label)
        if tag in _COLOURED:
            raise coloured(file, tag, label)
        message = (
            f"{quoted(tag)} is not part of a place/transition net. "
            "Remove it if it has no bearing on which transitions can fire."
        )
        raise file.error("net-unsupported", message, label)


def find_label(file: XmlFile, owner: Element, *tags: str) -> Element | None:
    labels = [
        Element(tag, {}, owner.start, text=owner.attributes[tag].strip())
        for tag in tags
        if tag in owner.attributes
    ]
    labels += owner.all(*tags)
    for label in labels[1:]:
        if value_of(label) != value_of(labels[0]):
            message = f"This {quoted(label.tag)} contradicts an earlier one. Keep one of the two."
            raise file.error("net-duplicate", message, label)
    return labels[0] if labels else None


def value_of(label: Element | None) -> str:
    if label is None:
        return ""
    holders = label.all("text", "value")
    written = " ".join(holder.text for holder in holders)
    return written if holders else label.attributes.get("value", label.text)


def count_of(file: XmlFile, label: Element | None, default: int) -> int:
    if label is None:
        return default
    check_labels(file, label, "text", "value", "idref")
    written = value_of(label)
    if not written:
        return default
    # PIPE puts the name of the tokens' colour first.
    if number := re.fullmatch(r"(?:Default,)?\+?([0-9]+)", written):
        count = token_count(number[1])
        if count is None:
            message = f"{quoted(written)} is over the limit of {MAX_COUNT:,} tokens."
            raise file.error("net-limit", message, label)
        return count
    if re.match(r"[^\W\d]\w*,[0-9]", written):
        raise coloured(file, written, label)
    message = f"Expected a whole number of tokens, but found {quoted(written)}."
    raise file.error("net-syntax", message, label)


def coloured(file: XmlFile, sign: str, element: Element) -> FormatError:
    message = f"{quoted(sign)} marks a coloured net. Unfold it to a place/transition net first."
    return file.error("net-coloured", message, element)
