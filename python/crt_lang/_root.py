"""Irrational real roots, and squares of lengths."""

import math
from importlib import import_module
from typing import Any

from ._calls import ask, echo
from ._errors import ArgumentError, Error, placed, quoted
from ._geometry import Edge, EdgeMap
from ._lengths import as_map
from ._numbers import exact
from ._operators import Arithmetic, equals, infix
from ._shapes import ends_of, is_map
from ._typing import LengthsLike

# More digits than a float has, so that rounding twice does no harm.
FLOAT_DIGITS = 40


class Root(Arithmetic, kind="root"):
    """An exact irrational real algebraic number. It compares and computes with numbers and roots."""

    __lt__, __le__, __gt__, __ge__ = infix("<"), infix("<="), infix(">"), infix(">=")

    def __eq__(self, other: object) -> bool:
        return equals(self, other)  # type: ignore[no-any-return]

    def __hash__(self) -> int:
        return self._handle.content_hash()

    def __abs__(self) -> Any:
        return ask("abs", self)

    def __float__(self) -> float:
        return float(ask("decimal", self, FLOAT_DIGITS))

    def __floor__(self) -> int:
        return int(ask("floor", self))

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __int__(self) -> int:
        floor = math.floor(self)
        return floor + (floor < 0)

    def __round__(self, places: int | None = None) -> Any:
        return ask("round", self, places or 0)

    def to_sympy(self) -> Any:
        """The same number in SymPy, in radicals if its degree is 2."""
        sympy, (coefficients, place) = import_module("sympy"), self._handle.root_parts()
        return sympy.rootof(sympy.Poly(coefficients[::-1], sympy.Symbol("x")).sqf_part(), place)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __str__(self) -> str:
        return str(ask("str", self))

    def __repr__(self) -> str:
        return f"<root {echo(self)}>"


def squared(lengths: LengthsLike) -> EdgeMap:
    """The squares of plain lengths, such as PyRigi's `edge_lengths()`, as every function here wants them.

    A square is exact: that of SymPy's `sqrt(2)` is 2, and a float is first taken at its printed decimal.
    """
    if not is_map(lengths := as_map(lengths)):
        raise ArgumentError(f"`squared` takes a dict from edges to lengths, unlike {quoted(lengths)}")
    squares = EdgeMap()
    for edge, length in lengths.items():
        with placed(f"the length of {quoted(edge)}"):
            number, key = exact(length), Edge(*ends_of(edge))
            if number is None:
                is_negative, square = ask("a => [kind(a) != 'polynomial' and a < 0, a^2]", length)
            else:
                is_negative, square = number < 0, number * number
            if is_negative:
                raise Error(f"{quoted(length)} is negative")
            if squares.get(key, square) != square:
                raise Error("the edge has two different lengths")
            squares[key] = square.numerator if getattr(square, "denominator", 0) == 1 else square
    return squares
