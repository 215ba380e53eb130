"""Resultant trees."""

from ._calls import ask, echo
from ._graph import HasGraph
from ._operators import equals
from ._polynomial import HasPolynomial


class Tree(HasGraph, HasPolynomial, kind="tree"):
    """A resultant tree in the engine. It stands for its polynomial or for its root graph, where one is wanted."""

    def __eq__(self, other: object) -> bool:
        return equals(self, other)  # type: ignore[no-any-return]

    __hash__ = HasGraph.__hash__

    def __str__(self) -> str:
        return str(ask("str", self))

    def __repr__(self) -> str:
        return echo(self)
