"""The lengths in other libraries' values."""

from typing import Any

from ._errors import ArgumentError, Error, quoted
from ._shapes import ensure_simple, is_of


def as_map(lengths: Any) -> Any:
    """The values by edge of a weighted NetworkX graph or a pandas Series. Anything else stays as it is."""
    if is_of(lengths, "networkx", "Graph"):
        return weights(lengths)
    if is_of(lengths, "pandas", "Series"):
        if not lengths.index.is_unique:
            raise Error(f"the edge {quoted(lengths.index[lengths.index.duplicated()][0])} is given twice")
        # `items` would widen a float32, and so change its printed decimal.
        return dict(zip(lengths.index, lengths.to_numpy(), strict=True))
    return lengths


def weights(graph: Any) -> dict[Any, Any]:
    ensure_simple(graph)
    found = {(a, b): weight for a, b, weight in graph.edges(data="weight")}
    for edge, weight in found.items():
        if weight is None:
            other = "`networkx.get_edge_attributes` gives any other attribute as a dict"
            raise ArgumentError(f"the edge {quoted(edge)} has no `weight`", other)
    for vertex, degree in graph.degree:
        if degree == 0:
            raise Error(f"the vertex {quoted(vertex)} has no edge, and so no length")
    return found
