"""The types that functions take."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, SupportsFloat, TypeAlias

from ._held import Held


class SymPyValue(Protocol):
    @property
    def free_symbols(self) -> Any: ...


class FlintPolynomial(Protocol):
    def factor(self) -> Any: ...


class WeightedGraph(Protocol):
    def is_multigraph(self) -> bool: ...


class Series(Protocol):
    def to_frame(self) -> Any: ...


Number: TypeAlias = SupportsFloat
PathLike: TypeAlias = str | os.PathLike[str]
EdgeLike: TypeAlias = Iterable[Any] | Held
# NetworkX's graphs are iterable too.
GraphLike: TypeAlias = Iterable[Any] | Held
PolynomialLike: TypeAlias = Held | Number | SymPyValue | FlintPolynomial
VariableLike: TypeAlias = EdgeLike | PolynomialLike | str
LengthsLike: TypeAlias = Mapping[Any, PolynomialLike] | WeightedGraph | Series
PlacementLike: TypeAlias = Mapping[Any, Iterable[Any]]
Filter: TypeAlias = Callable[[Any], object]
