"""Place/transition nets in PNML, the 2009 grammar and the dialects that editors write."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import normalize

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.net import Marking, Net, Target, Transition, distinct, spec_of
from lo_lsp.formats.pnml_labels import check_labels, coloured, count_of, find_label, value_of
from lo_lsp.formats.xml_tree import Element, XmlFile, read_xml
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.spec import Origin, Spec

_REFERENCES = {"referencePlace": "place", "referenceTransition": "transition"}
_NODES = ("place", "transition", *_REFERENCES)
_SPECIAL_ARCS = {"inhibitor": "net-zero-test", "reset": "net-reset"}


def read_pnml(data: bytes) -> Spec:
    """Raises `FormatError` for a malformed net, and for one that has no reading in LO."""
    with collector_paused():
        return spec_of(_Reader(read_xml(data)).net())


class _Reader:
    def __init__(self, file: XmlFile) -> None:
        self.file = file
        self.element, self.holder = self.only_net()
        self.contents = Element("", {}, 0, list(self.flattened(self.element)))
        self.nodes: dict[str, Element] = {}
        for node in self.contents.all(*_NODES):
            identifier = self.attribute(node, "id")
            if self.nodes.setdefault(identifier, node) is not node:
                message = f"The id {quoted(identifier)} is used twice."
                raise file.error("net-duplicate", message, node)
        for reference in self.contents.all(*_REFERENCES):
            self.resolve(reference)
        self.places = _names(self.contents.all("place"))

    def net(self) -> Net:
        for place in self.contents.all("place"):
            check_labels(self.file, place, "initialMarking", "finalMarking")
        transitions = self.contents.all("transition")
        self.check_transitions(transitions)
        labels = _names(transitions)
        effects: dict[str, Transition] = {identifier: ({}, {}) for identifier in labels}
        for arc in self.contents.all("arc"):
            self.add_arc(arc, effects)
        finals = [(marking, element) for marking, element in self.final_markings() if marking]
        origins = list(map(Origin, map(self.file.span, transitions), labels.values()))
        origins += [Origin(self.file.span(element), "final") for _, element in finals]
        return Net(
            self.file.text,
            list(self.places.values()),
            list(effects.values()),
            [Target(marking, exact=True) for marking, _ in finals],
            origins.__getitem__,
            initial=self.marking("initialMarking"),
            initial_span=self.file.span(self.element),
        )

    def only_net(self) -> tuple[Element, Element]:
        """The net, and the element that holds it."""
        root = self.file.root
        nets = [(net, up) for up in (root, *root.all("module")) for net in up.all("net")]
        if root.tag != "pnml" or not nets:
            raise self.file.error("net-syntax", "Expected `<pnml>` with a `<net>` in it.", root)
        if len(nets) > 1:
            message = f"The file holds {len(nets)} nets. Save each in a file of its own."
            raise self.file.error("net-unsupported", message, nets[1][0])
        kind = nets[0][0].attributes.get("type", "").rpartition("/")[2]
        if re.search("symmetric|high-?level|hlpn|hlnet|colou?r", kind, re.IGNORECASE):
            raise coloured(self.file, kind, nets[0][0])
        return nets[0]

    def flattened(self, page: Element) -> Iterator[Element]:
        """Pages only arrange the drawing."""
        check_labels(self.file, page, *_NODES, "arc", "page", "finalmarkings", "type")
        for child in page.children:
            yield from self.flattened(child) if child.tag == "page" else [child]

    def resolve(self, node: Element) -> None:
        """Make each id along a chain of references stand for the node at its end."""
        check_labels(self.file, node, "ref")
        first, chain = node, set()
        while node.tag in _REFERENCES:
            if node.attributes["id"] in chain:
                raise self.file.error("net-syntax", "This reference leads back to itself.", node)
            chain.add(node.attributes["id"])
            node = self.node(node, "ref")
        if node.tag != _REFERENCES[first.tag]:
            raise self.file.error("net-syntax", f"This `{first.tag}` is to a {node.tag}.", first)
        self.nodes.update(dict.fromkeys(chain, node))

    def check_transitions(self, transitions: list[Element]) -> None:
        """A priority, or firing at once, means nothing as long as every transition has the same."""
        first: dict[str, str] = {}
        for transition in transitions:
            check_labels(self.file, transition, "priority", "timed")
            for tag in ("priority", "timed"):
                label = find_label(self.file, transition, tag)
                if first.setdefault(tag, value_of(label)) != value_of(label):
                    message = f"Transitions differ in `{tag}`. Priorities have no reading in LO."
                    raise self.file.error("net-priority", message, label or transition)

    def add_arc(self, arc: Element, effects: dict[str, Transition]) -> None:
        kinds, weights = ("arctype", "type"), ("inscription", "weight")
        kind = value_of(find_label(self.file, arc, *kinds)).lower()
        if kind not in ("", "normal", "regular"):
            message = f"An arc of type {quoted(kind)} is not read. Arcs can only take and give."
            raise self.file.error(_SPECIAL_ARCS.get(kind, "net-unsupported"), message, arc)
        check_labels(self.file, arc, "source", "target", *kinds, *weights)
        source, target = self.node(arc, "source"), self.node(arc, "target")
        if source.tag == target.tag:
            raise self.file.error("net-syntax", f"This arc joins two {source.tag}s.", arc)
        place, transition = (source, target) if source.tag == "place" else (target, source)
        taken, given = effects[transition.attributes["id"]]
        weight = count_of(self.file, find_label(self.file, arc, *weights), default=1)
        self.add_tokens(taken if place is source else given, place, weight, arc)

    def marking(self, tag: str) -> Marking:
        marking: Marking = {}
        for place in self.contents.all("place"):
            count = count_of(self.file, find_label(self.file, place, tag), default=0)
            self.add_tokens(marking, place, count, place)
        return marking

    def final_markings(self) -> Iterator[tuple[Marking, Element]]:
        """These are not in the standard, but workflow tools write them, in one of two ways."""
        yield self.marking("finalMarking"), self.element
        for group in self.contents.all("finalmarkings") + self.holder.all("finalmarkings"):
            for element in group.all("marking"):
                check_labels(self.file, element, "place")
                marking: Marking = {}
                for entry in element.all("place"):
                    place = self.node(entry, "idref")
                    if place.tag != "place":
                        raise self.file.error("net-syntax", "A transition holds no tokens.", entry)
                    self.add_tokens(marking, place, count_of(self.file, entry, default=1), entry)
                yield marking, element

    def add_tokens(self, marking: Marking, place: Element, count: int, cause: Element) -> None:
        if count:
            name = self.places[place.attributes["id"]]
            marking[name] = marking.get(name, 0) + count
            if marking[name] > MAX_COUNT:
                message = f"The counts add up to more than the limit of {MAX_COUNT:,} tokens."
                raise self.file.error("net-limit", message, cause)

    def node(self, owner: Element, attribute: str) -> Element:
        identifier = self.attribute(owner, attribute)
        if identifier not in self.nodes:
            message = f"No place or transition has the id {quoted(identifier)}."
            raise self.file.error("net-unknown-place", message, owner)
        return self.nodes[identifier]

    def attribute(self, owner: Element, name: str) -> str:
        if not owner.attributes.get(name, "").strip():
            message = f"This `<{owner.tag}>` needs the attribute `{name}`."
            raise self.file.error("net-syntax", message, owner)
        return owner.attributes[name]


def _names(nodes: list[Element]) -> dict[str, str]:
    """By id, the name that the author saw if no other node answers to it, and else the id."""

    def tidy(written: str) -> str:
        return normalize("NFC", " ".join(written.split()))

    ids = {node.attributes["id"]: tidy(node.attributes["id"]) for node in nodes}
    shown = [tidy(" ".join(map(value_of, node.all("name")))) for node in nodes]
    uses = Counter([*ids.values(), *shown])
    wanted = [
        name if name and uses[name] == 1 else identifier
        for identifier, name in zip(ids.values(), shown, strict=True)
    ]
    return dict(zip(ids, distinct(wanted), strict=True))
