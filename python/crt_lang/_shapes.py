"""What a Python value looks like. No other library is imported for that: a value of one shows that it is loaded."""

import itertools
import os
import sys
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from typing import Any, TypeGuard

from ._errors import ArgumentError, Error, quoted
from ._geometry import Edge
from ._held import Held
from ._kinds import Either, Kind, ListOf, MapOf, Word
from ._labels import PLAIN

MAX_ITEMS = 10_000_000


def is_of(value: object, module: str, name: str) -> bool:
    """Whether a value is an instance of another library's class."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_map(value: object) -> TypeGuard[Mapping[Any, Any]]:
    # NetworkX's views of vertices and edges are maps to their attributes, but stand for their keys.
    return isinstance(value, Mapping) and not isinstance(value, Set)


def is_list(value: object) -> bool:
    if isinstance(value, list | tuple):
        return True
    if isinstance(value, str | bytes | bytearray | Held | type) or is_map(value) or is_of(value, "networkx", "Graph"):
        return False
    if is_of(value, "numpy", "ndarray"):
        return getattr(value, "ndim", 0) > 0
    return is_of(value, "sympy", "MatrixBase") or isinstance(value, Iterable) and not is_flint_polynomial(value)


def is_flint_polynomial(value: object) -> bool:
    return type(value).__module__.startswith("flint.") and type(value).__name__.endswith("poly")


def is_pair(value: object) -> bool:
    if type(value) is tuple:
        return len(value) == 2
    return is_list(value) and isinstance(value, Collection) and not isinstance(value, range) and len(value) == 2


def are_pairs(items: Sequence[object]) -> bool:
    """Whether there are items, and all are plain tuples of two. This is seen without a call for each."""
    return set(map(type, items)) == {tuple} and set(map(len, items)) == {2}  # type: ignore[arg-type]


def is_graph(value: object) -> bool:
    return is_of(value, "networkx", "Graph") or isinstance(value, Held) and value._handle.kind in ("graph", "tree")


def is_edge(value: Any) -> bool:
    """Whether a value can only be meant as an edge. A list of two could be a row or a point."""
    if not isinstance(value, (tuple, frozenset, set)) or len(value) != 2:
        return False
    if PLAIN.issuperset(map(type, value)):
        return True
    return not any(isinstance(end, Held | Edge | list | dict) or is_graph(end) for end in value)


def is_placement(value: Any) -> bool:
    return is_map(value) and len(value) > 0 and all(map(is_list, value.values()))


def items_of(value: Any) -> list[Any]:
    """The items of anything that can be iterated, even without end."""
    try:
        iterator = iter(value)
    except TypeError:
        raise ArgumentError(f"expected a list, found {quoted(value)}") from None
    items = list(itertools.islice(iterator, MAX_ITEMS + 1))
    if len(items) > MAX_ITEMS:
        raise Error(f"a list is past the limit of {MAX_ITEMS:,} items")
    return items


def ends_of(edge: Any) -> Any:
    if not is_pair(edge):
        raise ArgumentError(f"an edge is a pair of vertices, unlike {quoted(edge)}")
    return edge


def ensure_simple(graph: Any) -> None:
    """Refuses a NetworkX graph with directions or with parallel edges."""
    if graph.is_directed():
        raise ArgumentError("a graph must not be directed", "`to_undirected()` gives one that is not")
    if graph.is_multigraph() and (twice := next((e for e in graph.edges() if graph.number_of_edges(*e) > 1), None)):
        raise Error(f"a graph has each edge once, but this has {quoted(twice)} more often")


def option_for(value: Any, either: Either) -> Kind:
    """The first of the options that a value looks like. Its items, if it has any, must be in a list."""
    return next((option for option in either.options if looks_like(value, option)), Word.ANY)


def looks_like(value: Any, kind: Kind) -> bool:
    items = value if isinstance(value, list | tuple) else []
    match kind:
        case Word.INT:
            return hasattr(value, "__index__") and not is_list(value)
        case Word.STRING | Word.PATH:
            return isinstance(value, str | os.PathLike)
        case Word.EDGE:
            return is_edge(value)
        case Word.MATRIX:
            return is_list(value) and not (items and all(map(is_edge, items)))
        case Word.GRAPH:
            return are_pairs(items) or is_graph(value) or bool(items) and all(map(is_pair, items))
        case Word.EDGES:
            return is_graph(value) or is_list(value) or is_map(value) and all(map(is_pair, value))
        case ListOf(item):
            return is_list(value) and (item is not Word.EDGE or all(map(is_edge, items)))
        case MapOf():
            return is_map(value)
    return False
