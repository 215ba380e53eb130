"""`rank`, to which a list of pairs could be a graph or a matrix."""

from typing import Any

from ._errors import ArgumentError
from ._geometry import Matrix
from ._shapes import is_list, is_of, is_pair, items_of
from ._written import Caller


def rank(given: dict[str, Any], perform: Caller) -> Any:
    """Tuples are edges. Other pairs are edges if they hold names or if `dim` is given, and refused if they may be."""
    if is_list(given["g"]) and not is_matrix(given["g"]):
        rows = given["g"] = items_of(given["g"])
        if rows and all(map(is_pair, rows)) and not all(isinstance(row, tuple | set | frozenset) for row in rows):
            edges = [tuple(row) for row in rows]
            if given.get("dim") is not None or any(isinstance(end, str | tuple) for edge in edges for end in edge):
                given["g"] = edges
            elif all(map(could_be_edge, edges)):
                message = "`g` of `rank`: these pairs could be the edges of a graph or the rows of a matrix"
                raise ArgumentError(message, "write `Graph(pairs)` or `Matrix(rows)`")
    return perform("rank", given)


def is_matrix(value: object) -> bool:
    libraries = [("numpy", "ndarray"), ("sympy", "MatrixBase"), ("flint", "fmpz_mat"), ("flint", "fmpq_mat")]
    return isinstance(value, Matrix) or any(is_of(value, *kind) for kind in libraries)


def could_be_edge(pair: tuple[Any, ...]) -> bool:
    return all(hasattr(end, "__index__") for end in pair) and pair[0] != pair[1]
