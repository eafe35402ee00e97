"""Random nets as text, each with a simulator of its counters that knows nothing of LO."""

from itertools import product
from math import inf
from typing import NamedTuple

PLACES = ("a", "b", "init")


class Counters(NamedTuple):
    text: str
    starts: list
    """The range of each place."""
    rules: list
    """Each takes a marking to the next, or to None."""
    is_target: object

    def first_markings(self, most_added):
        ranges = [range(low, min(high, low + most_added) + 1) for low, high in self.starts]
        least = sum(low for low, _ in self.starts)
        return {marking for marking in product(*ranges) if sum(marking) <= least + most_added}

    def after(self, markings):
        return {rule(marking) for marking in markings for rule in self.rules} - {None}


def is_within(marking, ranges):
    return all(low <= count <= high for count, (low, high) in zip(marking, ranges, strict=True))


def random_mist(random, exact_target=False):
    def ranges(*weights):
        lows = random.choices((0, 1, 2), (4, 3, 1), k=len(PLACES))
        return [(low, low + random.choices((inf, 0, 2), weights)[0]) for low in lows]

    def written(bounds):
        forms = {inf: "{} >= {}", 0: "{} = {}", 2: "{} in [{}, {}]"}
        pairs = zip(PLACES, bounds, strict=True)
        return ", ".join(forms[high - low].format(place, low, high) for place, (low, high) in pairs)

    def update(place):
        sources = (
            [place] if random.random() < 0.7 else random.choices(PLACES, k=random.randrange(4))
        )
        return sources, random.randint(-2 if sources else 0, 2)

    def rule(guard, updates):
        def fire(marking):
            after = tuple(sum(marking[PLACES.index(p)] for p in ps) + n for ps, n in updates)
            return after if is_within(marking, guard) and min(after) >= 0 else None

        return fire

    lines, rules = [f"vars {' '.join(PLACES)} rules"], []
    for _ in range(random.randint(1, 4)):
        guard = [bound if random.random() < 0.5 else (0, inf) for bound in ranges(4, 2, 1)]
        updates = list(map(update, PLACES))
        sums = [f"{' + '.join(ps)} {n:+}" if ps else n for ps, n in updates]
        changes = ", ".join(map("{}' = {}".format, PLACES, sums))
        lines.append(f"{written(guard)} -> {changes};")
        rules.append(rule(guard, updates))
    starts = ranges(1, 5, 1)
    targets = [ranges(0, 1, 0) if exact_target else ranges(3, 2, 1) for _ in range(2)]
    lines += ["init", written(starts), "target", *map(written, targets)]
    return Counters(
        "\n".join(lines), starts, rules, lambda marking: any(is_within(marking, t) for t in targets)
    )


def random_pnml(random):
    capacities = [random.choice((inf, inf, 2, 3)) for _ in PLACES]
    start, final = ([random.randrange(3) for _ in PLACES] for _ in range(2))
    final[0] = final[0] or 1

    def rule(arcs):
        def fire(marking):
            after = list(marking)
            for kind, place, weight in arcs:
                if kind == "take":
                    after[place] -= weight
                elif kind in ("read", "inhibitor") and (marking[place] < weight) == (
                    kind == "read"
                ):
                    return None
            if min(after) < 0:
                return None
            for _, place, _ in (arc for arc in arcs if arc[0] == "reset"):
                after[place] = 0
            for _, place, weight in (arc for arc in arcs if arc[0] == "give"):
                after[place] += weight
            return tuple(after) if is_within(after, [(0, most) for most in capacities]) else None

        return fire

    place_form = "<place id='{}' initialMarking='{}' finalMarking='{}' capacity='{}'/>"
    lines, rules = list(map(place_form.format, PLACES, start, final, capacities)), []
    for number in range(1, random.randint(2, 5)):
        lines.append(f"<transition id='t{number}'/>")
        kinds = random.choices(("take", "give", "read", "inhibitor", "reset"), (4, 5, 1, 2, 1), k=4)
        arcs = [
            (k, random.randrange(3), 1 if k == "reset" else random.randint(1, 2)) for k in kinds
        ]
        for kind, place, weight in arcs:
            source, target = (PLACES[place], f"t{number}")[:: -1 if kind == "give" else 1]
            kind = "normal" if kind in ("take", "give") else kind
            lines.append(
                f"<arc source='{source}' target='{target}' type='{kind}' weight='{weight}'/>"
            )
        rules.append(rule(arcs))
    text = "<pnml><net>" + "\n".join(lines) + "</net></pnml>"
    return Counters(text, [(count, count) for count in start], rules, tuple(final).__eq__)
