"""Labels of vertices. A whole number from 0 and a string are the engine's own, and it holds any other as a `Label`."""

import math
import numbers
import operator
from collections.abc import Hashable
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import Any

from ._errors import ArgumentError, Error, printable, quoted
from ._held import Held
from ._native import LABELS, Label

PLAIN = frozenset([int, str])
# The vertex of each tuple that has been a label, which spares outlining it again.
tuples: dict[Hashable, Label] = {}
# Each value that is no number, string or tuple, with its text and its number among the values of that text.
others: dict[Hashable, list[object]] = {}
twins: dict[str, "count[int]"] = {}


def label_of(value: Any) -> Hashable:
    """The label that a value is. An integer of another library is the same label as Python's own."""
    if type(value) in PLAIN:
        return value  # type: ignore[no-any-return]
    if type(value) is tuple:
        return value if PLAIN.issuperset(map(type, value)) else tuple(map(label_of, value))
    if isinstance(value, Held):
        raise ArgumentError(f"expected a vertex, found a {value._handle.kind}")
    try:
        hash(value)
    except TypeError:
        raise ArgumentError(f"the label of a vertex must be hashable, unlike {quoted(value)}") from None
    is_integer = isinstance(value, numbers.Integral) or type(value).__name__ == "fmpz"
    return operator.index(value) if is_integer else value


def vertex_of(value: Any) -> int | str | Label:
    """The vertex for a label. Labels that are equal to Python are one vertex."""
    if type(value) is int and value >= 0 or type(value) is str and value.isascii():
        return value
    label = label_of(value)
    vertex = tuples.get(label)
    if vertex is None:
        outline = outline_of(label)
        if type(outline) is str or type(outline) is int and outline >= 0:
            return outline
        try:
            vertex = Label(outline)
        except ValueError as fault:
            raise Error(str(fault)) from None
        if isinstance(label, tuple):
            tuples[label] = vertex
    LABELS[vertex] = label
    return vertex


def vertices_of(labels: list[Any]) -> list[Any]:
    """The vertex for each label. The usual ones are their own, which is seen without a call for each."""
    types = set(map(type, labels))
    if types == {int} and min(labels) >= 0 or types == {str} and "".join(labels).isascii():
        return labels
    return list(map(vertex_of, labels))


def outline_of(label: Any) -> object:
    """What gives a label its order and its text in the engine."""
    if isinstance(label, str) and (text := printable(label)) == label:
        return text
    if isinstance(label, tuple):
        return tuple(map(outline_of, label))
    if isinstance(label, numbers.Rational):
        number = Fraction(int(label.numerator), int(label.denominator))
        return number.numerator if number.denominator == 1 else number
    if isinstance(label, numbers.Real | Decimal) and math.isfinite(label):
        return int(label) if label == int(label) else Fraction(str(label))  # type: ignore[arg-type]
    text = printable(str(label))
    return others.get(label) or others.setdefault(label, [text, next(twins.setdefault(text, count()))])
