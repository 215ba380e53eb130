"""Results that are ordinary tuples, lists and dicts, and know a little more."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from ._labels import label_of

# A notebook shows so many of a list's figures.
MOST_SHOWN = 24


class Painter:
    svg: ClassVar[Callable[..., str | None]]
    """Draws a figure. That is a call of the engine, whose results are the classes here, so it is set later."""


@dataclass(frozen=True)
class Vertex:
    """A label that a script is to take as a vertex, where it would take a tuple for a list."""

    label: Hashable


class Edge(tuple[Any, Any]):
    """The pair of an edge's ends. In results they ascend. Where a script is given one, it is an edge and no list."""

    __slots__ = ()

    def __new__(cls, a: Hashable, b: Hashable) -> "Edge":
        return tuple.__new__(cls, (label_of(a), label_of(b)))

    def __getnewargs__(self) -> tuple[Any, ...]:
        return tuple(self)


class ListKey(tuple[Any, ...]):
    """A list that is the key of a map. Any other pair in that place is an edge."""

    __slots__ = ()


class Matrix(list[Any]):
    """A list of rows, which `rank` takes for a matrix even if they could be edges."""


class EdgeMap(dict[Any, Any]):
    """A dict from edges, such as squared lengths, in which the two ends of a key may come in either order."""

    unit: str | None = None
    """That of the file from which the lengths were read."""

    def _key(self, edge: Any) -> Any:
        is_turned = isinstance(edge, tuple) and not super().__contains__(edge) and super().__contains__(edge[::-1])
        return edge[::-1] if is_turned else edge

    def __contains__(self, edge: object) -> bool:
        return super().__contains__(self._key(edge))

    def __getitem__(self, edge: Any) -> Any:
        return super().__getitem__(self._key(edge))

    def __setitem__(self, edge: Any, value: Any) -> None:
        super().__setitem__(self._key(edge), value)

    def __delitem__(self, edge: Any) -> None:
        super().__delitem__(self._key(edge))

    def get(self, edge: Any, default: Any = None, /) -> Any:
        return super().get(self._key(edge), default)

    def pop(self, edge: Any, /, *default: Any) -> Any:
        return super().pop(self._key(edge), *default)

    def copy(self) -> "EdgeMap":
        copy = EdgeMap(self)
        vars(copy).update(vars(self))
        return copy


class Placement(dict[Any, list[Any]]):
    """A dict from vertices to their points, which PyRigi's `Framework` takes. Its picture shows the edges in `bars`."""

    unit: str | None = None
    """That of the file from which the points were read."""
    elements: Mapping[Any, str] | None = None
    """Those of the molecule that was read."""

    def __init__(self, points: Mapping[Any, Any] | Iterable[tuple[Any, Any]] = (), bars: Iterable[Any] = ()) -> None:
        super().__init__(points)
        self.bars = tuple(bars)

    def copy(self) -> "Placement":
        copy = Placement(self)
        vars(copy).update(vars(self))
        return copy

    def _repr_svg_(self) -> str | None:
        return Painter.svg(self, edges=self.bars)


class Fit(dict[str, Any]):
    """What `fit` gives. Its keys are also attributes."""

    placement: Placement
    rms: Fraction
    residuals: EdgeMap
    suspects: list[Edge]
    loose: list[Any]
    anchors: list[Any]

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"a fit has no {name!r}") from None

    def _repr_svg_(self) -> str | None:
        return Painter.svg(self)


class Gallery(list[Any]):
    """A list of graphs, trees or placements, which a notebook shows as a grid."""

    def _repr_svg_(self) -> str | None:
        title = f"The first {MOST_SHOWN} of {len(self):,}" if len(self) > MOST_SHOWN else None
        return Painter.svg(self[:MOST_SHOWN], title=title, edges=getattr(self[0], "bars", None)) if self else None
