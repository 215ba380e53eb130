"""The functions whose arguments need more reading than their records say."""

import os
import re
from collections.abc import Callable
from typing import Any, TypeAlias

from ._errors import ArgumentError, Error, placed, quoted
from ._geometry import Edge, Matrix, Placement, Vertex
from ._labels import vertex_of
from ._names import variable_named
from ._records import RECORDS
from ._shapes import is_list, is_map, is_of, is_pair, is_placement, items_of

Caller: TypeAlias = Callable[[str, dict[str, Any]], Any]

DISTANCE_OR_POWER = re.compile(r"""\bx\[(?:[^]['"]|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")*\]|\*\*""")


def draw(given: dict[str, Any], perform: Caller) -> Any:
    options: Any = given.get("options")
    if is_map(options) and any(isinstance(name, str) for name in options):
        # By name, each option is read as its own kind.
        known = [parameter.name for parameter in RECORDS["draw"].parameters[3:]]
        if unknown := [name for name in options if name not in known]:
            raise ArgumentError(f"`draw` has no option {quoted(unknown[0])}", f"the options are {', '.join(known)}")
        given = {**options, **{name: it for name, it in given.items() if it is not None}, "options": None}
    value = given["value"]
    first = value[0] if isinstance(value, list) and value else value
    if isinstance(first, Placement) and given.get("options") is None and given.get("edges") is None:
        others = value if isinstance(value, list) else []
        given["edges"] = first.bars if all(getattr(it, "bars", None) == first.bars for it in others) else None
    return perform("draw", given)


def save(given: dict[str, Any], perform: Caller) -> Any:
    """In a table or a molecule, the keys of a dict of points are vertices, even if they are pairs."""
    path, value = given["path"], given["value"]
    ending = os.path.splitext(os.fsdecode(path))[1][1:] if isinstance(path, str | os.PathLike) else ""
    layout = (named if isinstance(named := given.get("format"), str) else ending).lower()
    first = value[0] if isinstance(value, list) and value else value
    if layout == "xyz" and given.get("names") is None and isinstance(first, Placement):
        given["names"] = first.elements
    if layout in ("csv", "xyz"):
        if isinstance(value, list) and all(map(is_placement, value)):
            given["value"] = [Placement(item) for item in value]
        elif is_placement(value):
            given["value"] = Placement(value)
    return perform("save", given)


def poly(given: dict[str, Any], perform: Caller) -> Any:
    """Text may have Python's labels and `**`, as `str` and `repr` write them."""
    if not isinstance(text := given["source"], str):
        return perform("poly", given)
    tokens = set(DISTANCE_OR_POWER.findall(text))
    try:
        edges = {token: Edge(*variable_named(token)) for token in tokens - {"**"}}
    except Error:
        # The engine has other spellings, and says where a fault is.
        edges = {}
    ends = {end for edge in edges.values() for end in edge}
    are_numbers = all(type(end) is int and end >= 0 for end in ends)
    numbers = {end: end if are_numbers else number for number, end in enumerate(ends)}
    spellings = {token: f"x[{numbers[a]},{numbers[b]}]" for token, (a, b) in edges.items()} | {"**": "^"}
    value = perform("poly", {"source": DISTANCE_OR_POWER.sub(lambda it: spellings.get(it[0], it[0]), text)})
    return value if are_numbers else perform("relabel", {"value": value, "map": dict(enumerate(numbers))})


def minor(given: dict[str, Any], perform: Caller) -> Any:
    """An index that is a `Vertex` is never the border."""

    def index(label: Any) -> Vertex | None:
        if isinstance(label, Vertex):
            return label
        return None if vertex_of(label) == vertex_of(given.get("border", 0)) else Vertex(label)

    with placed("`minor`"):
        sides = {side: list(map(index, items_of(given[side]))) for side in ("rows", "cols")}
    return perform("minor", sides | {"border": None})


def rank(given: dict[str, Any], perform: Caller) -> Any:
    """Tuples are edges. Other pairs are edges if they hold names or if `dim` is given, and refused if they may be."""
    if type(given["g"]) is list or is_list(given["g"]) and not is_matrix(given["g"]):
        rows = given["g"] = items_of(given["g"])
        if rows and not all(isinstance(row, (tuple, set, frozenset)) for row in rows) and all(map(is_pair, rows)):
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


SPECIAL = {function.__name__: function for function in (draw, minor, poly, rank, save)}
