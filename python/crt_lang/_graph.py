"""Graphs."""

from collections.abc import Hashable, Iterable, Iterator
from importlib import import_module
from typing import Any

from ._algebra import formula
from ._calls import Call
from ._errors import placed
from ._geometry import Edge
from ._held import Held
from ._kinds import Word
from ._labels import vertex_of
from ._operators import cres, equals, infix
from ._pictures import svg
from ._shapes import is_pair, items_of
from ._typing import EdgeLike, GraphLike

# `repr` shows so many edges or lone vertices.
MOST_SHOWN = 60


class HasGraph(Held):
    """A graph, or a tree with the graph at its root."""

    @property
    def vertices(self) -> list[Any]:
        """The labels of the vertices."""
        return self._handle.vertices()

    @property
    def edges(self) -> list[Edge]:
        return [tuple.__new__(Edge, ends) for ends in self._handle.edges()]

    def to_networkx(self) -> Any:
        """A `networkx.Graph` on the same labels."""
        return self._filled(import_module("networkx").Graph())

    def to_pyrigi(self) -> Any:
        """A `pyrigi.Graph` on the same labels."""
        return self._filled(import_module("pyrigi").Graph())

    def _filled(self, graph: Any) -> Any:
        graph.add_nodes_from(self.vertices)
        graph.add_edges_from(map(tuple, self.edges))
        return graph

    def cres(self, other: GraphLike, e: EdgeLike) -> Any:
        """`cres(self, other, e)`."""
        return cres(self, other, e)

    def __hash__(self) -> int:
        return self._handle.content_hash()

    def _repr_svg_(self) -> str | None:
        return svg(self)


class Graph(HasGraph, kind="graph"):
    """A graph in the engine. It is made from a NetworkX or PyRigi graph, a tree or edges, and any lone `vertices`.

    As in the language, `len` and iteration go over the edges, and `+` and `-` take graphs and edges.
    """

    def __new__(cls, edges: GraphLike = (), vertices: Iterable[Any] = ()) -> "Graph":
        call = Call("`Graph`").add(edges, Word.GRAPH, "`Graph`")
        with placed("`Graph`"):
            call.arguments.append(call.encoder.graph(items_of(vertices), []))
        graph: Graph = call.apply(formula("(a, b) => graph(a) + b"))
        return graph

    __add__, __radd__ = infix("+"), infix("+", True)
    __sub__, __rsub__ = infix("-"), infix("-", True)

    def __len__(self) -> int:
        return self._handle.edge_count()

    def __iter__(self) -> Iterator[Edge]:
        return iter(self.edges)

    def __contains__(self, item: Any) -> bool:
        """Whether this is a vertex, or an edge."""
        if isinstance(item, Hashable) and not isinstance(item, Held) and self._handle.has(vertex_of(item)):
            return True
        return is_pair(item) and self._handle.has(*map(vertex_of, item))

    def __eq__(self, other: object) -> bool:
        return equals(self, other) if isinstance(other, HasGraph) else NotImplemented

    __hash__ = HasGraph.__hash__

    def __repr__(self) -> str:
        edges = self.edges
        ends = {end for edge in edges for end in edge}
        lone = [vertex for vertex in self.vertices if vertex not in ends]
        return f"Graph({listed(edges)}{f', vertices={listed(lone)}' if lone else ''})"


def listed(items: list[Any]) -> str:
    return repr(items) if len(items) <= MOST_SHOWN else f"{repr(items[:MOST_SHOWN])[:-1]}, … ({len(items):,} in all)]"
