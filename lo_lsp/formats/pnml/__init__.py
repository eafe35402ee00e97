"""Place/transition nets in PNML, the 2009 grammar and the dialects that editors write."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from unicodedata import normalize

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.net import Net, distinct, spec_of
from lo_lsp.formats.pnml.arcs import Arc, read_arc
from lo_lsp.formats.pnml.labels import Labels, contradiction, key_of, prose_of, value_of
from lo_lsp.formats.pnml.pages import Graph
from lo_lsp.formats.transitions import Marking, Transition
from lo_lsp.formats.xml_tree import Element, XmlFile, read_xml
from lo_lsp.syntax.bulk import collector_paused
from lo_lsp.syntax.limits import MAX_COUNT
from lo_lsp.syntax.spec import Origin, Spec

_NO_CAPACITY = ("inf", "infinity", "infinite", "unbounded", "unlimited", "∞", "-1")
_ORDINARY = ("", "and", "normal", "regular", "standard", "ordinary", "place", "transition")


def read_pnml(data: bytes) -> Spec:
    """Raises `FormatError` for a malformed net, and for one that has no reading in LO."""
    with collector_paused():
        return spec_of(_Reader(read_xml(data)).net())


class _Reader:
    def __init__(self, file: XmlFile) -> None:
        self.file = file
        self.graph = Graph(file)
        self.places = _names(self.graph.places)
        self.initial: Marking = {}
        self.final: Marking = {}
        self.capacities: Marking = {}
        for place in self.graph.places + self.graph.copies:
            self.read_place(place)
        names = distinct([*self.places.values(), *(f"{place}_room" for place in self.capacities)])
        self.all_places = names
        self.rooms = dict(zip(self.capacities, names[len(self.places) :], strict=True))
        """For a place with a capacity, one that has a token for each free slot."""

    def net(self) -> Net:
        graph, span = self.graph, self.file.span
        self.check_transitions()
        labels = _names(graph.transitions)
        arcs: dict[str, list[tuple[Arc, Element]]] = {identifier: [] for identifier in labels}
        for element in graph.arcs:
            for arc in read_arc(graph, element):
                arcs[arc.transition.attributes["id"]].append((arc, element))
        finals = [(marking, element) for marking, element in self.final_markings() if marking]
        origins = list(map(Origin, map(span, graph.transitions), labels.values()))
        origins += [Origin(span(element), "final", final=True) for _, element in finals]
        empty = dict.fromkeys(self.all_places, 0)
        targets = [self.with_room(*final) for final in finals]
        return Net(
            self.file.text,
            self.all_places,
            list(map(self.transition, arcs.values())),
            [Transition(marking, {}, empty | marking) for marking in targets],
            origins.__getitem__,
            initial=self.with_room(self.initial, graph.net),
            initial_span=span(graph.net),
        )

    def read_place(self, place: Element) -> None:
        labels, name = Labels(self.file, place), self.places[self.id_of(place)]
        limits = labels.take("capacity")
        for marking, said in (
            (self.initial, labels.take("initialmarking", "marking", "tokens", "initialtokens")),
            (self.final, labels.take("finalmarking")),
            (self.capacities, [one for one in limits if prose_of(one).lower() not in _NO_CAPACITY]),
        ):
            if count := labels.count(said, default=0):
                is_copy = place is not self.graph.node(place, "id")
                if is_copy and count != marking.get(name):
                    raise contradiction(self.file, said[0])
                marking[name] = count
        self.finish(labels)

    def id_of(self, place: Element) -> str:
        node = self.graph.node(place, "id")
        if node.tag != "place":
            raise self.file.error("net-duplicate", "A transition has this place's id.", place)
        return node.attributes["id"]

    def check_transitions(self) -> None:
        """A priority, or firing at once, means nothing as long as every transition has the same."""
        first: dict[str, set[str]] = {}
        for transition in self.graph.transitions + self.graph.refined:
            labels = Labels(self.file, transition)
            kinds = labels.settings("type|tim|distribution|mode|kind")
            at_once = [label for label in kinds if prose_of(label).lower() == "immediate"]
            for what, said in (
                ("`priority`", labels.take("priority")),
                ("firing at once", labels.take("timed", "immediate") + at_once),
            ):
                values = {value_of(self.file, label).lower() for label in said}
                if first.setdefault(what, values) != values:
                    message = f"Transitions differ in {what}, and priorities are not read."
                    raise self.file.error("net-priority", message, (*said, transition)[0])
            self.finish(labels)

    def finish(self, labels: Labels) -> None:
        for label in labels.take("type", specific=False):
            if key_of(kind := value_of(self.file, label)) not in _ORDINARY:
                message = f"A {labels.owner.tag} of type {quoted(kind)} is not understood."
                raise self.file.error("net-unsupported", message, label)
        labels.finish()

    def transition(self, arcs: list[tuple[Arc, Element]]) -> Transition:
        """Each test is of the marking before. A reset comes after the taking, before the giving."""
        sums: dict[str, Marking] = {"take": {}, "give": {}, "read": {}}
        most: Marking = {}
        moved: dict[str, Marking] = {}
        for (kind, place, _, weight), element in arcs:
            name = self.places[place.attributes["id"]]
            if kind == "inhibitor":
                most[name] = min(weight - 1, most.get(name, weight))
            elif kind == "reset":
                moved[name] = {self.rooms[name]: 1} if name in self.rooms else {}
            else:
                self.add_tokens(sums[kind], name, weight, element)
        taken, given, read = sums.values()
        least = taken | {name: max(count, taken.get(name, 0)) for name, count in read.items()}
        lost = {name: count for name, count in taken.items() if name not in moved}
        change = {name: given.get(name, 0) - lost.get(name, 0) for name in given | lost}
        change |= {self.rooms[name]: -change[name] for name in change if name in self.rooms}
        for name in [name for name in most if name in self.rooms]:
            least[self.rooms[name]] = max(0, self.capacities[name] - most.pop(name))
        return Transition(least, change, most, moved)

    def final_markings(self) -> Iterator[tuple[Marking, Element]]:
        """These are not in the standard, but workflow tools write them, in one of two ways."""
        yield self.final, self.graph.net
        for element in (
            part for group in self.graph.finals for part in self.only("marking", group)
        ):
            marking: Marking = {}
            for entry in self.only("place", element):
                place = self.graph.node(entry, "idref")
                if place.tag != "place":
                    raise self.file.error("net-syntax", "A transition holds no tokens.", entry)
                count = Labels(self.file, element).count([entry], default=1)
                self.add_tokens(marking, self.places[place.attributes["id"]], count, entry)
            yield marking, element

    def only(self, key: str, owner: Element) -> list[Element]:
        labels = Labels(self.file, owner)
        parts = labels.take(key, specific=False)
        labels.finish()
        return parts

    def with_room(self, marking: Marking, cause: Element) -> Marking:
        free = {place: most - marking.get(place, 0) for place, most in self.capacities.items()}
        for place in (place for place, count in free.items() if count < 0):
            message = f"A marking puts more tokens in {quoted(place)} than its capacity."
            raise self.file.error("net-capacity", message, cause)
        return marking | {self.rooms[place]: count for place, count in free.items() if count}

    def add_tokens(self, marking: Marking, name: str, count: int, cause: Element) -> None:
        if count:
            marking[name] = marking.get(name, 0) + count
            if marking[name] > MAX_COUNT:
                message = f"The counts add up to more than the limit of {MAX_COUNT:,} tokens."
                raise self.file.error("net-limit", message, cause)


def _names(nodes: list[Element]) -> dict[str, str]:
    """By id, the name that the author saw if no other node answers to it, and else the id."""

    def tidy(written: str) -> str:
        return normalize("NFC", " ".join(written.split()))

    ids = {node.attributes["id"]: tidy(node.attributes["id"]) for node in nodes}
    shown = [tidy(" ".join(map(prose_of, node.all("name")))) for node in nodes]
    uses = Counter([*ids.values(), *shown])
    wanted = [
        name if name and uses[name] == 1 else identifier
        for identifier, name in zip(ids.values(), shown, strict=True)
    ]
    return dict(zip(ids, distinct(wanted), strict=True))
