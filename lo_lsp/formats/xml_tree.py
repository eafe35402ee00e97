"""XML as a small tree that knows where each element was written. No entity is ever expanded."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from lo_lsp.formats.errors import FormatError, quoted
from lo_lsp.formats.text import decode
from lo_lsp.syntax.source import Span

MAX_DEPTH = 100
MAX_ELEMENTS = 1_000_000

_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_MARKUP = re.compile(
    r"<!--(?P<comment>.*?)(?:-->|\Z)"
    r"|(?P<prolog><\?xml\s[^<>]*+>|<!DOCTYPE[^\[<>]*+>)"
    r"|<!\[CDATA\[.*?(?:\]\]>|\Z)"
    r"|<\?.*?(?:\?>|\Z)",
    re.DOTALL,
)
_START_TAG = re.compile(r"""(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")


@dataclass(slots=True)
class Element:
    tag: str
    """Without its namespace prefix."""
    attributes: dict[str, str]
    start: int
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def all(self, *tags: str) -> list[Element]:
        return [child for child in self.children if child.tag in tags]


@dataclass(frozen=True, slots=True)
class XmlFile:
    text: str
    root: Element

    def span(self, element: Element) -> Span:
        """That of its start tag."""
        tag = _START_TAG.match(self.text, element.start)
        return Span(element.start, tag.end() if tag else element.start)

    def error(self, code: str, message: str, element: Element) -> FormatError:
        return FormatError(code, message, self.text, self.span(element))


def read_xml(data: bytes) -> XmlFile:
    declaration = _ENCODING.match(data)
    text = decode(data, declaration[1].decode() if declaration else None).text
    return XmlFile(text, _Builder(text).root())


def _tamed(markup: re.Match[str]) -> str:
    """The same markup, at the same length, without what has no bearing on the content.

    Generators copy file names into comments, `--` and all, which XML forbids. The declaration has
    been honoured already, and a DTD that is only named is never loaded.
    """
    if markup["comment"]:
        return markup[0].replace(f"<!--{markup['comment']}", "<!--" + " " * len(markup["comment"]))
    return " " * len(markup[0]) if markup["prolog"] else markup[0]


class _Builder:
    def __init__(self, text: str) -> None:
        self.text = text
        self.data = _MARKUP.sub(_tamed, text).encode()
        self.byte = self.offset = self.count = 0
        self.open: list[tuple[Element, list[str]]] = [(Element("", {}, 0), [])]
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = lambda text: self.open[-1][1].append(text)
        self.parser.StartDoctypeDeclHandler = self.refuse_dtd

    def root(self) -> Element:
        try:
            self.parser.Parse(self.data, True)
        except expat.ExpatError as error:
            raise self.malformed(expat.errors.messages[error.code]) from None
        return self.open[0][0].children[0]

    def start(self, name: str, attributes: dict[str, str]) -> None:
        # Expat counts bytes, and spans count characters.
        byte = self.parser.CurrentByteIndex
        self.offset += len(self.data[self.byte : byte].decode())
        self.byte = byte
        self.count += 1
        if len(self.open) > MAX_DEPTH:
            message = f"Elements are nested deeper than the limit of {MAX_DEPTH}."
            raise self.error("net-limit", message, self.offset)
        if self.count > MAX_ELEMENTS:
            message = f"The file has more than the limit of {MAX_ELEMENTS:,} elements."
            raise self.error("net-limit", message, self.offset)
        element = Element(name.rpartition(":")[2], attributes, self.offset)
        self.open[-1][0].children.append(element)
        self.open.append((element, []))

    def end(self, _name: str) -> None:
        element, pieces = self.open.pop()
        element.text = "".join(pieces).strip()

    def refuse_dtd(self, *_declaration: object) -> None:
        message = "A `DOCTYPE` with declarations, such as entities, is not read. Remove it."
        raise self.error("xml-doctype", message, max(0, self.text.find("<!DOCTYPE")))

    def malformed(self, reason: str) -> FormatError:
        offset = len(self.data[: max(0, self.parser.ErrorByteIndex)].decode(errors="ignore"))
        found = self.text[offset : offset + 1]
        if reason == expat.errors.XML_ERROR_INVALID_TOKEN and found:
            reason = f"the character U+{ord(found):04X} cannot stand here"
            if "!" <= found <= "~":
                reason = f"{quoted(found)} cannot stand here"
            elif not found.isascii():
                reason += ". Tags take plain spaces and straight quotes"
        elif len(self.open) > 1 and reason == expat.errors.XML_ERROR_NO_ELEMENTS:
            reason = f"it ends before {quoted(f'</{self.open[-1][0].tag}>')}"
        elif reason == expat.errors.XML_ERROR_TAG_MISMATCH:
            reason = f"expected {quoted(f'</{self.open[-1][0].tag}>')}"
        return self.error("xml-syntax", f"This is not well-formed XML: {reason}.", offset)

    def error(self, code: str, message: str, offset: int) -> FormatError:
        return FormatError(code, message, self.text, Span(offset, min(offset + 1, len(self.text))))
