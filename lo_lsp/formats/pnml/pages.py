"""The nodes and arcs of a PNML net, out of its pages, references and subprocesses."""

from __future__ import annotations

import re

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.pnml.labels import Labels, coloured, key_of, prose_of
from lo_lsp.formats.xml_tree import Element, XmlFile

_REFERENCES = {"referencePlace": "place", "referenceTransition": "transition"}
_NODES = ("place", "transition", *_REFERENCES)
_KINDS = ("input", "output", "transport", "inhibitor", "read", "test", "reset")
_ARCS = ("arc", *(f"{kind}Arc" for kind in _KINDS))


class Graph:
    def __init__(self, file: XmlFile) -> None:
        self.file = file
        self.net, holder = self._only_net()
        self.finals = [part for part in holder.children if key_of(part.tag) == "finalmarkings"]
        self.copies: list[Element] = []
        """The places by which a subprocess is entered and left, as its own page repeats them."""
        self.refined: list[Element] = []
        """The transitions that a subprocess stands for."""
        contents = Element("", {}, 0, self._flattened(self.net))
        self.places, self.transitions = contents.all("place"), contents.all("transition")
        self.arcs = contents.all(*_ARCS)
        self._nodes: dict[str, Element] = {}
        for node in contents.all(*_NODES):
            identifier = self._attribute(node, "id")
            if self._nodes.setdefault(identifier, node) is not node:
                message = f"The id {quoted(identifier)} is used twice."
                raise file.error("net-duplicate", message, node)
        for reference in contents.all(*_REFERENCES):
            self._resolve(reference)

    def node(self, owner: Element, attribute: str) -> Element:
        identifier = self._attribute(owner, attribute)
        if identifier not in self._nodes:
            message = f"No place or transition has the id {quoted(identifier)}."
            raise self.file.error("net-unknown-place", message, owner)
        return self._nodes[identifier]

    def _only_net(self) -> tuple[Element, Element]:
        """The net, and the element that holds it."""
        root = self.file.root
        holders = [root, *root.all("module")]
        nets = [(net, holder) for holder in holders for net in holder.all("net")]
        if root.tag != "pnml" or not nets:
            raise self.file.error("net-syntax", "Expected `<pnml>` with a `<net>` in it.", root)
        if len(nets) > 1:
            message = f"The file holds {len(nets)} nets. Save each in a file of its own."
            raise self.file.error("net-unsupported", message, nets[1][0])
        for stray in (part for holder in holders for part in holder.all("page", *_NODES, *_ARCS)):
            raise self.file.error("net-syntax", f"This `<{stray.tag}>` is outside the net.", stray)
        kind = nets[0][0].attributes.get("type", "").rpartition("/")[2]
        if re.search("symmetric|high-?level|hlpn|hlnet|colou?r", kind, re.IGNORECASE):
            raise coloured(self.file, kind, nets[0][0])
        return nets[0]

    def _flattened(self, page: Element) -> list[Element]:
        """A page only arranges the drawing, unless it is the inside of a transition."""
        parts, inner = page.all(*_NODES, *_ARCS), page.all("page", "net")
        read = {*_NODES, *_ARCS, "page", "net"}
        rest = [child for child in page.children if child.tag not in read]
        labels = Labels(self.file, Element(page.tag, page.attributes, page.start, rest))
        self.finals += labels.take("finalmarkings", specific=False)
        labels.finish()
        transitions = {part.attributes.get("id"): part for part in page.all("transition")}
        for child in inner:
            whole = transitions.get(child.attributes.get("id", ""))
            if whole is not None and (child.all("net") or self._is_subprocess(whole)):
                parts = self._refined(parts, whole, self._flattened(child))
            else:
                parts += self._flattened(child)
        return parts

    def _is_subprocess(self, transition: Element) -> bool:
        return "true" in map(prose_of, Labels(self.file, transition).take("subprocess"))

    def _refined(self, parts: list[Element], whole: Element, page: list[Element]) -> list[Element]:
        """As in WoPeD: the page stands for the transition, and shares the places next to it."""
        identifier = whole.attributes["id"]
        arcs = [part for part in parts if part.tag in _ARCS and identifier in _ends(part)]
        border = {end for arc in arcs for end in _ends(arc)} - {identifier}
        copies = [p for p in page if p.tag == "place" and p.attributes.get("id") in border]
        self.copies += copies
        gone = set(map(id, copies))
        if any(part.tag == "transition" for part in page):
            if missing := border - {copy.attributes["id"] for copy in copies}:
                message = f"The page of this subprocess lacks its place {quoted(min(missing))}."
                raise self.file.error("net-unsupported", message, whole)
            self.refined.append(whole)
            gone.update(map(id, [whole, *arcs]))
        return [part for part in parts + page if id(part) not in gone]

    def _resolve(self, node: Element) -> None:
        """Make each id along a chain of references stand for the node at its end."""
        labels = Labels(self.file, node)
        labels.take("ref")
        labels.finish()
        first, chain = node, set()
        while node.tag in _REFERENCES:
            if node.attributes["id"] in chain:
                raise self.file.error("net-syntax", "This reference leads back to itself.", node)
            chain.add(node.attributes["id"])
            node = self.node(node, "ref")
        if node.tag != _REFERENCES[first.tag]:
            raise self.file.error("net-syntax", f"This `{first.tag}` is to a {node.tag}.", first)
        self._nodes.update(dict.fromkeys(chain, node))

    def _attribute(self, owner: Element, name: str) -> str:
        if not owner.attributes.get(name, "").strip():
            message = f"This `<{owner.tag}>` needs the attribute `{name}`."
            raise self.file.error("net-syntax", message, owner)
        return owner.attributes[name]


def _ends(arc: Element) -> tuple[str, str]:
    return arc.attributes.get("source", ""), arc.attributes.get("target", "")
