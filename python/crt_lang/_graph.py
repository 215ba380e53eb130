"""Graphs."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from importlib import import_module
from typing import Any

from ._calls import Call, placed
from ._geometry import Edge, picture
from ._held import Held
from ._kinds import Word
from ._labels import Label, label_of
from ._native import Part, Request
from ._operators import cres, infix
from ._shapes import is_pair, items_of
from ._typing import EdgeLike, GraphLike

# `repr` shows so many edges or lone vertices.
MOST_SHOWN = 60


class HasGraph(Held):
    """A graph, or a tree with the graph at its root."""

    @property
    def vertices(self) -> list[Any]:
        """The labels of the vertices."""
        return [self._labels[number] for number in self._handle.vertices()]

    @property
    def edges(self) -> list[Edge]:
        return [tuple.__new__(Edge, self._numbering.ends(a, b)) for a, b in self._handle.edges()]

    @cached_property
    def _vertex_set(self) -> frozenset[Label]:
        return frozenset(self.vertices)

    @cached_property
    def _edge_set(self) -> frozenset[frozenset[Label]]:
        return frozenset(map(frozenset, self.edges))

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
        return cres(self, other, e)  # type: ignore[arg-type]

    def __hash__(self) -> int:
        return hash(self._edge_set)

    def _repr_svg_(self) -> str | None:
        return picture(self)


class Graph(HasGraph, kind="graph"):
    """A graph in the engine. It is made from a NetworkX or PyRigi graph, a tree or edges, and any lone `vertices`.

    As in the language, `len` and iteration go over the edges, and `+` and `-` take graphs and edges.
    """

    def __new__(cls, edges: GraphLike = (), vertices: Iterable[Any] = ()) -> "Graph":
        call = Call(result=Word.GRAPH, place="`Graph`")
        with placed("`Graph`"):
            parts = [call.encoder.encode(edges, Word.GRAPH), call.encoder.graph(items_of(vertices), [])]
        graph: Graph = call.perform(Request.Call(Part.Formula("(a, b) => graph(a) + b"), parts, []))
        return graph

    __add__, __radd__ = infix("+"), infix("+", True)
    __sub__, __rsub__ = infix("-"), infix("-", True)

    def __len__(self) -> int:
        return len(self._handle.edges())

    def __iter__(self) -> Iterator[Edge]:
        return iter(self.edges)

    def __contains__(self, item: Any) -> bool:
        """Whether this is a vertex, or an edge."""
        is_vertex = isinstance(item, Hashable) and label_of(item) in self._vertex_set
        return is_vertex or is_pair(item) and frozenset(map(label_of, item)) in self._edge_set

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, HasGraph):
            return NotImplemented
        return self._edge_set == other._edge_set and self._vertex_set == other._vertex_set

    __hash__ = HasGraph.__hash__

    def __repr__(self) -> str:
        edges = self.edges
        ends = {end for edge in edges for end in edge}
        lone = [vertex for vertex in self.vertices if vertex not in ends]
        return f"Graph({listed(edges)}{f', vertices={listed(lone)}' if lone else ''})"


def listed(items: list[Any]) -> str:
    return repr(items) if len(items) <= MOST_SHOWN else f"{repr(items[:MOST_SHOWN])[:-1]}, … ({len(items):,} in all)]"
