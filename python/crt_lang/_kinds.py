"""The types in the functions' records, such as `graph, vertex -> [vertex]`."""

import ast
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias


class Word(Enum):
    ANY = auto()
    NOTHING = auto()
    BOOL = auto()
    INT = auto()
    NUMBER = auto()
    REAL = auto()
    """A number or a root."""
    STRING = auto()
    PATH = auto()
    VERTEX = auto()
    EDGE = auto()
    EDGES = auto()
    """A graph, an edge, or a list or a map of edges."""
    VARIABLE = auto()
    GRAPH = auto()
    POLYNOMIAL = auto()
    TREE = auto()
    FUNCTION = auto()
    MATRIX = auto()
    POINT = auto()
    PLACEMENT = auto()
    LENGTHS = auto()
    """Any map from edges to numbers."""
    FIT = auto()
    FIGURE = auto()
    """Whatever can be drawn."""


@dataclass(frozen=True)
class ListOf:
    item: "Kind"


@dataclass(frozen=True)
class MapOf:
    key: "Kind"
    value: "Kind"


@dataclass(frozen=True)
class Either:
    """A value is taken as the first of the options that it looks like."""

    options: tuple["Kind", ...]


Kind: TypeAlias = Word | ListOf | MapOf | Either

# The fields of a fit.
FIT: dict[str, Kind] = {
    "placement": Word.PLACEMENT,
    "rms": Word.NUMBER,
    "residuals": Word.LENGTHS,
    "suspects": ListOf(Word.EDGE),
    "loose": ListOf(Word.VERTEX),
    "anchors": ListOf(Word.VERTEX),
}


def parse(text: str) -> list[Kind]:
    """The types in a record's line: those of the parameters, and last that of the result."""
    listed = ast.parse(f"[{text.replace('->', ',').lstrip(', ')}]", mode="eval").body
    assert isinstance(listed, ast.List)
    return list(map(kind_of, listed.elts))


def kind_of(node: ast.expr | None) -> Kind:
    match node:
        case ast.Name(word):
            return Word[word.upper()]
        case ast.List([item]):
            return ListOf(kind_of(item))
        case ast.Dict([key], [value]):
            return MapOf(kind_of(key), kind_of(value))
        case ast.BinOp(left, ast.BitOr(), right):
            first = kind_of(left)
            return Either((*(first.options if isinstance(first, Either) else [first]), kind_of(right)))
    raise ValueError("a record's types are malformed")
