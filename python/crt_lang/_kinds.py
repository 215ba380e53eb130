"""The types in the functions' records, such as `graph, vertex -> [vertex]`."""

import re
from collections import deque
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
    INDEX = auto()
    """A vertex, or 0 for the border of the Cayley matrix."""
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
    tokens = deque(re.findall(r"\w+|->|\S", text))
    kinds = [either(tokens)]
    while tokens:
        tokens.popleft()
        kinds.append(either(tokens))
    return kinds


def either(tokens: deque[str]) -> Kind:
    options = [single(tokens)]
    while tokens and tokens[0] == "|":
        tokens.popleft()
        options.append(single(tokens))
    return options[0] if len(options) == 1 else Either(tuple(options))


def single(tokens: deque[str]) -> Kind:
    def before(closer: str) -> Kind:
        kind = either(tokens)
        if tokens.popleft() != closer:
            raise ValueError(f"a record's types lack a `{closer}`")
        return kind

    match tokens.popleft():
        case "[":
            return ListOf(before("]"))
        case "{":
            return MapOf(before(":"), before("}"))
        case word:
            return Word[word.upper()]
