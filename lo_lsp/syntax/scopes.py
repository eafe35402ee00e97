"""Which variable a name means at each point of a statement."""

from __future__ import annotations

from dataclasses import dataclass, field

from lo_lsp.syntax.names import is_variable_word, variable_key


@dataclass(slots=True, eq=False)
class Variable:
    name: str
    scope: range
    """The tokens among which the name can mean this variable."""
    binder: int | None = None
    is_fresh: bool = False
    """Whether a `forall` in a body or goal binds it."""
    is_local: bool = False
    """Whether it belongs to one `no` or `each`."""
    uses: list[int] = field(default_factory=list)

    @property
    def tokens(self) -> list[int]:
        return self.uses if self.binder is None else [self.binder, *self.uses]


class Scopes:
    def __init__(self, length: int) -> None:
        self.bound: dict[str, Variable] = {}
        self.free: dict[str, Variable] = {}
        self.local: dict[str, Variable] | None = None
        """None outside a `no` or an `each`."""
        self._length = length
        self._levels: list[list[tuple[Variable, Variable | None]]] = [[]]
        """For each open parenthesis, the variables bound inside and those that they hide."""

    def open(self) -> None:
        self._levels.append([])

    def close(self, index: int) -> None:
        self._unbind(self._levels.pop(), index)

    def end_body(self, index: int) -> None:
        """Conditions do not see the names that the body makes."""
        self._unbind([each for each in self._levels[0] if each[0].is_fresh], index)

    def begin_part(self, index: int, has_locals: bool) -> None:
        for variable in (self.local or {}).values():
            variable.scope = range(variable.scope.start, index)
        self.local = {} if has_locals else None

    def bind(self, index: int, word: str, is_fresh: bool) -> Variable:
        name = variable_key(word)
        variable = Variable(name, range(index, self._length), index, is_fresh)
        self._levels[-1].append((variable, self.bound.get(name)))
        if name != "_":
            self.bound[name] = variable
        return variable

    def use(self, index: int, word: str) -> Variable | None:
        """None for a constant."""
        name, is_local = variable_key(word), self.local is not None
        home = self.free if self.local is None else self.local
        variable = self.bound.get(name) or self.free.get(name) or home.get(name)
        if variable is None:
            if not is_variable_word(word):
                return None
            variable = Variable(
                name, range(index if is_local else 0, self._length), is_local=is_local
            )
            if name != "_":
                home[name] = variable
        variable.uses.append(index)
        return variable

    def _unbind(self, bound: list[tuple[Variable, Variable | None]], index: int) -> None:
        for variable, hidden in reversed(bound):
            variable.scope = range(variable.scope.start, index)
            if hidden:
                self.bound[variable.name] = hidden
            else:
                self.bound.pop(variable.name, None)
