"""Names that are a slip of the finger apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

_LONGEST_NAME = 40
_MOST_FOR_A_KEY = 8


class NearMisses:
    """Two names are near if dropping at most one letter from each makes them equal, case aside.

    That covers a letter added, lost, changed or moved, and takes no comparing of all pairs.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._names: dict[str, list[str]] = defaultdict(list)
        for name in names:
            for key in _keys(name):
                if len(self._names[key]) < _MOST_FOR_A_KEY:
                    self._names[key].append(name)

    def of(self, name: str) -> list[str]:
        """The nearest first."""
        near = (other for key in _keys(name) for other in self._names.get(key, ()))
        return [other for other in dict.fromkeys(near) if other != name]


def _keys(name: str) -> list[str]:
    folded = name.casefold()
    if not 3 <= len(folded) <= _LONGEST_NAME:
        return [folded]
    shortened = [folded[:place] + folded[place + 1 :] for place in range(len(folded))]
    return list(dict.fromkeys([folded, *shortened]))
