"""SymPy's symbols. The engine knows a variable by its name alone, so a handle keeps those that it was made from."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, TypeAlias

from ._errors import ArgumentError

Variable: TypeAlias = tuple[Hashable, Hashable] | str
Key: TypeAlias = frozenset[Hashable] | str


def key_of(variable: Variable | Key) -> Key:
    return variable if isinstance(variable, str) else frozenset(variable)


def renamed(symbol: Any, name: str) -> Any:
    """`x_2_1` and `x_1_2` are two names of one squared distance."""
    return symbol if symbol.name == name else type(symbol)(name, **symbol.assumptions0)


@dataclass
class Symbols:
    """The symbol that was given for each of some variables."""

    given: dict[Key, Any] = field(default_factory=dict)

    def add(self, variable: Variable | Key, symbol: Any) -> None:
        """Refuses to take for one variable what SymPy takes for two."""
        first = self.given.setdefault(key_of(variable), symbol)
        if first != renamed(symbol, first.name):
            message = f"two different SymPy symbols stand for `{symbol.name}`"
            raise ArgumentError(message, "use one symbol, with the same assumptions throughout, or rename one")

    def merge(self, other: "Symbols") -> None:
        for key, symbol in other.given.items():
            self.add(key, symbol)

    def updated(self, newer: "Symbols") -> "Symbols":
        return Symbols(self.given | newer.given)

    def among(self, variables: Iterable[Variable | Key]) -> "Symbols":
        return Symbols({key: self.given[key] for key in map(key_of, variables) if key in self.given})

    def symbol(self, variable: Variable, name: str) -> Any:
        given = self.given.get(key_of(variable))
        return import_module("sympy").Symbol(name) if given is None else renamed(given, name)

    def unusual(self) -> list[Any]:
        """The symbols that are more than their names."""
        return [it for it in self.given.values() if it != import_module("sympy").Symbol(it.name)]
