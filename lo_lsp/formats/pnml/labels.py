"""The labels of a PNML object. One that is neither read nor known to be harmless is refused.

Programs write a label as an element or as an attribute, in any case, and some write under
`<toolspecific>` what changes the net. All of these are labels here, each under one plain key.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.formats.net import token_count
from lo_lsp.formats.xml_tree import Element, XmlFile
from lo_lsp.syntax.limits import MAX_COUNT

_DRAWING = (
    r"id|xmlns|graphics|arcpath|orientation|angle|[xy]|(.*offset|position)[xy]?|dimension|layout"
    r"|width|height|fill|shape"
)
_PROSE = r"(display)?name|description|documentation|(comment|label|note|annotation)s?|uuid|rate"
_ON_PAGES = (  # Declarations, which do nothing until a label that is refused uses them.
    r"type|active|token|tokenclass|definition|stategroup|variables|declarations?|constant|query"
)
_HARMLESS = {
    "net": _ON_PAGES,
    "page": _ON_PAGES,
    "transition": r"silent|(in)?visible|infiniteserver|weight|player|(read|write)variable"
    r"|distribution|firingmode|value",
    "arc": r"transportid|probability",
}
_TELLING = re.compile(
    r".*(priorit|inhibit|capacit).*|prio|max(imum)?tokens|guard|(pre)?condition"
    r"|(is)?(reset.*|flush|clear|transfer|zerotest|negated|informational|bidirectional)(arc)?"
    r"|urgent|(time|firing)?interval|[el]ft|(earliest|latest).*|deadline"
)
"""Under `<toolspecific>`, what bears on firing. The rest of it is harmless."""
_OFF = {"guard": "true", "condition": "true", "precondition": "true", "invariant": "<inf"}
"""What editors write on every object to say that a feature is off, besides 0 and `false`."""
_COLOURED = ("hlinitialmarking", "hlinscription", "structure")


@lru_cache(maxsize=1024)
def key_of(written: str) -> str:
    return re.sub(r"[\W_]", "", written.rpartition(":")[2]).lower()


@lru_cache(maxsize=1024)
def _is_harmless(key: str, owner: str) -> bool:
    return re.fullmatch(f"{_DRAWING}|{_PROSE}|{_HARMLESS.get(owner, 'id')}", key) is not None


class Labels:
    """Each label is taken once, and `finish` refuses those that are left."""

    def __init__(self, file: XmlFile, owner: Element) -> None:
        self.file = file
        self.owner = owner
        self.plain: dict[str, list[Element]] = {}
        self.specific: dict[str, list[Element]] = {}
        for label in _parts(owner):
            if (key := key_of(label.tag)) == "toolspecific":
                for inner, setting in _settings(label):
                    self.specific.setdefault(inner, []).append(setting)
            else:
                is_a_tools_own = ":" in label.tag
                (self.specific if is_a_tools_own else self.plain).setdefault(key, []).append(label)

    def take(self, *keys: str, specific: bool = True) -> list[Element]:
        holders = (self.plain, self.specific) if specific else (self.plain,)
        return [label for labels in holders for key in keys for label in labels.pop(key, ())]

    def settings(self, pattern: str = "") -> list[Element]:
        """Those under `<toolspecific>` that are left, and in whose key the pattern is found."""
        groups = (group for key, group in self.specific.items() if re.search(pattern, key))
        return [label for group in groups for label in group]

    def count(self, labels: list[Element], default: int) -> int:
        """The number on which the labels agree. The default is for labels that say nothing."""
        counts = [(count_of(self.file, label), label) for label in labels]
        said = [(count, label) for count, label in counts if count is not None]
        for count, label in said:
            if count != said[0][0]:
                raise contradiction(self.file, label)
        return said[0][0] if said else default

    def finish(self) -> None:
        kind = "arc" if self.owner.tag.endswith("Arc") else self.owner.tag
        left = [item for item in self.plain.items() if not _is_harmless(item[0], kind)]
        left += [item for item in self.specific.items() if _TELLING.fullmatch(item[0])]
        for key, labels in left:
            for label in labels:
                if not _is_off(key, label):
                    raise unknown(self.file, label)
        if self.owner.text and kind in ("place", "arc"):
            message = f"The text {quoted(self.owner.text)} stands in no label, so it is not read."
            raise self.file.error("net-unsupported", message, self.owner)


def _parts(owner: Element) -> list[Element]:
    attributes = [
        Element(name, {}, owner.start, text=value.strip())
        for name, value in owner.attributes.items()
        if name != "id" and not name.startswith("xml")
    ]
    return attributes + owner.children


def _settings(holder: Element, prefix: str = "") -> Iterator[tuple[str, Element]]:
    """At any depth, by key. That of an attribute starts with its element's: `linetype`."""
    if holder.text and not prefix:
        yield "", holder
    for name, value in holder.attributes.items():
        yield prefix + key_of(name), Element(name, {}, holder.start, text=value.strip())
    for child in holder.children:
        name = child.attributes.get("key") or child.attributes.get("name", "")
        if name and key_of(child.tag) in ("property", "attribute", "parameter"):
            text = child.attributes.get("value", child.text)
            yield key_of(name), Element(name, {}, child.start, child.children, text)
        elif child.tag != "graphics":
            yield key_of(child.tag), child
            yield from _settings(child, key_of(child.tag))


def _is_off(key: str, label: Element) -> bool:
    """Whether the label says that its feature is not used. A bare flag says that it is."""
    values, strange = _contents(label)
    if strange or not values:
        return not strange and key in (*_OFF, "priorities", "delay")
    off = ("0", "false", "[0,inf)", _OFF.get(key))
    return all("".join(value.lower().split()) in off for value in values)


def _contents(label: Element) -> tuple[list[str], list[Element]]:
    """What the label says, wherever it says it, and its parts that are not understood."""
    values, strange, tools = [label.text] if label.text else [], [], []
    has_one_token = len(label.all("token")) == 1
    for part in _parts(label):
        key = key_of(part.tag)
        if key in ("text", "value") or (key == "token" and has_one_token):
            inner, unread = _contents(part)
            values += inner
            strange += unread if inner or key != "token" else [part]
        elif key == "toolspecific":
            tools.append(part)
        elif not re.fullmatch(f"{_DRAWING}|idref", key):
            strange.append(part)
    return values, strange + ([] if values else tools)


def value_of(file: XmlFile, label: Element) -> str:
    values, strange = _contents(label)
    if strange:
        raise unknown(file, strange[0], label)
    if len(set(values)) > 1:
        raise contradiction(file, label)
    return values[0] if values else ""


def prose_of(label: Element) -> str:
    """For a label on which nothing depends but a name."""
    return " ".join(_contents(label)[0])


def count_of(file: XmlFile, label: Element) -> int | None:
    written = value_of(file, label)
    # PIPE puts the name of each colour before its count.
    if number := re.fullmatch(r"(?:Default,)?\+?([0-9]+)(?:,[^\W\d]\w*,0)*", written):
        count = token_count(number[1])
        if count is None:
            message = f"{quoted(written)} is over the limit of {MAX_COUNT:,} tokens."
            raise file.error("net-limit", message, label)
        return count
    if re.match(r"[^\W\d]\w*,[0-9]", written):
        raise coloured(file, written, label)
    if written:
        message = f"Expected a whole number of tokens, but found {quoted(written)}."
        raise file.error("net-syntax", message, label)
    return None


def unknown(file: XmlFile, label: Element, within: Element | None = None) -> FormatError:
    key = key_of(label.tag)
    if key in _COLOURED or label.all("structure"):
        return coloured(file, (within or label).tag, label)
    name = quoted(label.tag) + (f" in {quoted(within.tag)}" if within else "")
    message = f"The label {name} is not understood, and it may change what the net can do."
    return file.error("net-priority" if "priorit" in key else "net-unsupported", message, label)


def contradiction(file: XmlFile, label: Element) -> FormatError:
    message = f"This {quoted(label.tag)} is given twice, in two ways. Keep one of the two."
    return file.error("net-duplicate", message, label)


def coloured(file: XmlFile, sign: str, element: Element) -> FormatError:
    message = f"{quoted(sign)} marks a coloured net. Unfold it to a place/transition net first."
    return file.error("net-coloured", message, element)
