"""What an arc does: it takes, gives, reads, inhibits or resets."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import Literal, NamedTuple

from lo_lsp.formats.errors import quoted
from lo_lsp.formats.pnml.labels import Labels, contradiction, key_of, prose_of, unknown, value_of
from lo_lsp.formats.pnml.pages import Graph
from lo_lsp.formats.xml_tree import Element

Kind = Literal["take", "give", "read", "inhibitor", "reset"]

_ORDINARY = re.compile("normal|regular|standard|ordinary|input|output|timed|transport")
_SPECIAL: dict[str, Kind] = {
    **dict.fromkeys(("inhibitor", "inhibition", "inhibit", "tapninhibitor"), "inhibitor"),
    **dict.fromkeys(("read", "test"), "read"),
    "reset": "reset",
}
_FLAG = re.compile(f"(is)?({'|'.join(_SPECIAL)})(arc)?")
_INTERVAL = re.compile(r"[\[(].*[\])](?::[0-9]+)?")
_ANY_AGE = re.compile(r"\[0, ?inf\)(?::[0-9]+)?")


class Arc(NamedTuple):
    kind: Kind
    place: Element
    transition: Element
    weight: int


def read_arc(graph: Graph, element: Element) -> list[Arc]:
    """TAPAAL's transport arc, from a place through a transition to a place, is two."""
    file, labels = graph.file, Labels(graph.file, element)
    special, weight = _special_kind(labels), _weight(labels)
    via = ["transition"] if element.tag == "transportArc" else []
    ends = ["source", *via, "target"]
    labels.take(*ends)
    labels.finish()
    nodes, arcs = [graph.node(element, end) for end in ends], []
    for source, target in pairwise(nodes):
        if source.tag == target.tag:
            raise file.error("net-syntax", f"This arc joins two {source.tag}s.", element)
        if source.tag == "place":
            arcs.append(Arc(special or "take", source, target, weight))
        elif special == "inhibitor":
            raise file.error("net-unsupported", "An inhibitor arc must start at a place.", element)
        else:
            arcs.append(Arc(special or "give", target, source, weight))
    if (special == "inhibitor" and not weight) or (special == "reset" and weight > 1):
        message = f"Programs differ on what {special} arcs of weight {weight} mean."
        raise file.error("net-unsupported", message, element)
    return arcs


def _special_kind(labels: Labels) -> Kind | None:
    file, arc = labels.file, labels.owner
    said = [(value_of(file, one), one) for one in labels.take("type", "arctype", "kind", "arckind")]
    said += [(arc.tag, arc)] if arc.tag != "arc" else []
    for flag in labels.take(*filter(_FLAG.fullmatch, [*labels.plain, *labels.specific])):
        if (value := value_of(file, flag).lower()) in ("", "true", "1"):
            said.append((key_of(flag.tag).removeprefix("is"), flag))
        elif value not in ("false", "0"):
            raise unknown(file, flag)
    kinds: list[Kind | None] = []
    for written, label in said:
        name = key_of(written).removesuffix("arc")
        if name not in _SPECIAL and written and not _ORDINARY.fullmatch(name):
            message = f"An arc of type {quoted(written)} is not understood."
            raise file.error("net-unsupported", message, label)
        kinds += [_SPECIAL.get(name)] if written else []
        if len(set(kinds)) > 1:
            raise contradiction(file, label)
    for label in labels.settings():
        if not any(kinds) and re.match("inhibit|reset|(read|test)(arc)?$", key_of(prose_of(label))):
            raise unknown(file, label)
    return kinds[0] if kinds else None


def _weight(labels: Labels) -> int:
    """TAPAAL's inscription is the age that tokens must have, or else a 1 beside the real weight."""
    file, attributes = labels.file, labels.owner.attributes
    counted = labels.take("weight", "multiplicity")
    for label in labels.take("inscription"):
        written = value_of(file, label)
        if _INTERVAL.fullmatch(written) and not _ANY_AGE.fullmatch(written):
            message = f"This arc takes tokens of age {quoted(written)}. Time has no reading in LO."
            raise file.error("net-unsupported", message, label)
        is_filler = written == attributes.get("inscription") == "1" and "weight" in attributes
        if not is_filler and not _ANY_AGE.fullmatch(written):
            counted.append(label)
    return labels.count(counted, default=1)
