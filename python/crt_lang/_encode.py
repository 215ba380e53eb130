"""From Python's values to the descriptions that the engine reads.

A value is read as the kind that its parameter has. One that is not of that kind is read as it stands, so that the
engine's own message says what is wrong with it.
"""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ._algebra import Description, of_flint, of_sympy
from ._errors import ArgumentError, Error, checked_text, printable, quoted
from ._geometry import Edge, Fit, ListKey, Matrix, Placement, Vertex
from ._held import Held, Home, foreign_function
from ._kinds import FIT, Either, Kind, ListOf, MapOf, Word
from ._labels import vertex_of, vertices_of
from ._names import variable_named
from ._native import Formula, Part
from ._numbers import exact
from ._shapes import (
    are_pairs,
    ends_of,
    ensure_simple,
    is_edge,
    is_flint_polynomial,
    is_graph,
    is_list,
    is_map,
    is_of,
    is_pair,
    is_placement,
    items_of,
    option_for,
)
from ._symbols import Symbols

# Each level takes five of the 1,000 frames that Python allows.
MAX_DEPTH = 100
# The engine copies a part each time that it occurs. The unit is an item, or 64 bytes of a string or a number.
MAX_SIZE = 30_000_000

# The package's own functions that the engine can run without Python, with their formulas.
predefined: dict[Callable[..., object], Formula] = {}


class Encoder:
    """Describes the values of one request, and finds their symbols and their session."""

    _size = _depth = 0

    def __init__(self, home: Home | None = None, may_consume: bool = True) -> None:
        self.home = home
        self.may_consume = may_consume
        """Whether an iterator may be used up."""
        self.symbols = Symbols()
        self._known: dict[tuple[int, Kind], tuple[object, Description, int]] = {}

    def all_symbols(self) -> Symbols:
        """In a session, a symbol that is given replaces an earlier one of its name."""
        return self.home.symbols.updated(self.symbols) if self.home else self.symbols

    def encode(self, value: Any, kind: Kind = Word.ANY) -> Description:
        self.grow(1)
        if isinstance(value, Held):
            return self.held(value)
        if kind is Word.VERTEX or isinstance(value, Vertex):
            return vertex_of(value.label if isinstance(value, Vertex) else value)
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, str):
            self.grow(len(value) // 64)
            return self.variable(variable_named(value)) if kind is Word.VARIABLE else checked_text(value)
        if not isinstance(value, (list, tuple, dict)) and (number := exact(value)) is not None:
            self.grow((number.numerator.bit_length() + number.denominator.bit_length()) // 512)
            return number
        return self.once(value, kind)

    def held(self, value: Held) -> Description:
        self.symbols.merge(value._symbols)
        if value._home is not None:
            if self.home not in (None, value._home):
                raise foreign_function()
            self.home = value._home
        return value._handle

    def once(self, value: Any, kind: Kind) -> Description:
        """Describes a part once, however often it occurs, so that a list that doubles at each level is soon refused."""
        if known := self._known.get((id(value), kind)):
            self.grow(known[2])
            return known[1]
        if self._depth == MAX_DEPTH:
            raise Error(f"a value contains itself, or is past the limit of {MAX_DEPTH} levels")
        before = self._size
        self._depth += 1
        description = self.compound(value, kind)
        self._depth -= 1
        self._known[id(value), kind] = value, description, self._size - before
        return description

    def grow(self, size: int) -> None:
        self._size += size
        if self._size > MAX_SIZE:
            raise Error(f"the arguments are past the limit of {MAX_SIZE:,} items at all depths together")

    def compound(self, value: Any, kind: Kind) -> Description:
        if type(value) in (list, tuple):
            return self.items(value, items_of(value), kind)
        if is_of(value, "networkx", "Graph"):
            ensure_simple(value)
            return self.graph(items_of(value), items_of(value.edges()))
        if is_map(value):
            return self.map(value, option_for(value, kind) if isinstance(kind, Either) else kind)
        if is_list(value):
            return self.list(value, kind)
        return self.other(value)

    def list(self, value: Any, kind: Kind) -> Description:
        if isinstance(value, Iterator) and not self.may_consume:
            raise ArgumentError("an iterator can be read only once", "make a list of it")
        if is_of(value, "flint", "fmpz_mat") or is_of(value, "flint", "fmpq_mat"):
            value = value.tolist()
        elif is_of(value, "sympy", "MatrixBase") or is_of(value, "numpy", "matrix"):
            if value.shape[0] * value.shape[1] > MAX_SIZE:
                self.grow(MAX_SIZE)
            is_vector = kind is Word.POINT or kind is Word.ANY and value.shape[1] == 1
            value = [entry for row in value.tolist() for entry in row] if is_vector else value.tolist()
        if isinstance(value, Edge) and kind in (Word.ANY, Word.EDGES):
            kind = Word.EDGE
        elif kind is Word.ANY and is_of(value, "networkx.classes.reportviews", "OutEdgeView"):
            kind = ListOf(Word.EDGE)
        elif isinstance(value, Matrix) and isinstance(kind, Either) and Word.MATRIX in kind.options:
            kind = Word.MATRIX
        return self.items(value, items_of(value), kind)

    def items(self, value: Any, items: Sequence[Any], kind: Kind) -> Description:
        if isinstance(kind, Either):
            kind = option_for(value if isinstance(value, tuple) else items, kind)
        match kind:
            case Word.EDGE | Word.VARIABLE:
                return self.variable(Edge(*ends_of(value if isinstance(value, tuple) else items)))
            case Word.GRAPH | Word.EDGES:
                return self.graph([], items)
            case Word.FIGURE if items and all(
                is_pair(it) and (is_edge(it) or not any(map(is_figure, it))) for it in items
            ):
                return self.graph([], items)
        item = kind.item if isinstance(kind, ListOf) else Word.FIGURE if kind is Word.FIGURE else Word.ANY
        return [self.encode(it, item) for it in items]

    def map(self, value: Any, kind: Kind) -> Description:
        if isinstance(value, Fit) or kind is Word.FIGURE and "placement" in value:
            fields = [self.encode(it, FIT.get(name, Word.ANY)) for name, it in value.items()]
            return Part.Map([self.encode(name) for name in value], fields)
        if kind is Word.EDGES:
            return self.graph([], items_of(value))
        if isinstance(value, Placement) or kind is Word.PLACEMENT or kind is Word.FIGURE and is_placement(value):
            kind = MapOf(Word.VERTEX, Word.POINT)
        if not isinstance(kind, MapOf):
            kind = MapOf(Word.EDGE if kind is Word.LENGTHS else Word.ANY, Word.ANY)
        keys, values = [], []
        by_ends: dict[frozenset[Any], Any] = {}
        for key, item in items_of(value.items()):
            is_edge_key = kind.key is not Word.VERTEX and is_edge(key) and not isinstance(key, ListKey)
            if is_edge_key and (first := by_ends.setdefault(frozenset(key), item)) is not item and differ(first, item):
                raise Error(f"the edge {quoted(key)} has two values, {quoted(first)} and {quoted(item)}")
            keys.append(self.encode(key, Word.EDGE if is_edge_key else kind.key))
            values.append(self.encode(item, kind.value))
        return Part.Map(keys, values)

    def graph(self, vertices: Sequence[Any], edges: Sequence[Any]) -> Description:
        ends = [*itertools.chain.from_iterable(edges if are_pairs(edges) else map(ends_of, edges))]
        self.grow((len(vertices) + len(ends)) // 4)
        return Part.Graph(vertices_of([*vertices]), vertices_of(ends))

    def variable(self, variable: Edge | str) -> Description:
        """An edge, which the engine takes for its squared distance, or a symbol."""
        if isinstance(variable, str):
            return Part.Symbol(checked_text(variable))
        return Part.Edge(vertex_of(variable[0]), vertex_of(variable[1]))

    def other(self, value: Any) -> Description:
        if isinstance(value, os.PathLike):
            return checked_text(os.fsdecode(value))
        if is_of(value, "numpy", "bool_") or is_of(value, "sympy.logic.boolalg", "BooleanAtom"):
            return bool(value)
        if is_of(value, "numpy", "ndarray"):
            return self.encode(value[()])
        if is_of(value, "sympy", "Basic"):
            return of_sympy(value, self)
        if is_flint_polynomial(value):
            return of_flint(value, self)
        if is_of(value, "pyrigi", "Framework"):
            parts = "`squared(f.edge_lengths())`, `f.graph` or `f.realization()`"
            raise ArgumentError("a framework does not say which of its parts is meant", f"give {parts}")
        if not callable(value):
            raise ArgumentError(f"the language has no kind of value for the {type(value).__name__} {quoted(value)}")
        if type(value) is type(is_figure) and value in predefined:
            return predefined[value]
        return Part.Function(printable(str(getattr(value, "__name__", type(value).__name__))), value)


def is_figure(value: object) -> bool:
    return is_graph(value) or is_map(value) or isinstance(value, list | Edge)


def differ(a: Any, b: Any) -> bool:
    numbers = exact(a), exact(b)
    return numbers[0] != numbers[1] if None not in numbers else (a == b) is not True
