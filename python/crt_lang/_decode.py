"""From the engine's values to Python's."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._errors import Error
from ._geometry import Edge, EdgeMap, Fit, Gallery, ListKey, Matrix, Placement
from ._held import Held, Home, hold
from ._kinds import FIT, Kind, ListOf, MapOf, Word
from ._native import LABELS, Entries, Handle, Label
from ._symbols import Symbols


@dataclass
class Decoder:
    home: Home | None
    symbols: Symbols
    bars: tuple[Any, ...] = ()
    """The edges of any placement."""

    def decode(self, value: Any, kind: Kind = Word.ANY) -> Any:
        match value:
            case int():
                return value
            case tuple():
                return tuple.__new__(Edge, value)
            case Handle():
                return value.callable() or hold(value, self.home, self.symbols)
            case list():
                item = kind.item if isinstance(kind, ListOf) else Word.ANY
                items = [self.decode(it, item) for it in value]
                if kind is Word.MATRIX:
                    return Matrix(items)
                return Gallery(items) if items and all(map(has_picture, items)) else items
            case Entries():
                return self.map(value.keys, value.values, kind)
            case Label():
                return LABELS[value]
        return value

    def map(self, keys: list[Any], values: list[Any], kind: Kind) -> dict[Any, Any]:
        if kind is Word.ANY:
            kind = kind_of_map(keys, values)
        if kind is Word.FIT:
            fields = dict(zip(keys, values, strict=True))
            found = Fit({name: self.decode(value, FIT[name]) for name, value in fields.items()})
            found.placement.bars = tuple(found.residuals)
            return found
        if kind is Word.PLACEMENT:
            return Placement(self.map(keys, values, MapOf(Word.VERTEX, Word.POINT)), self.bars)
        if kind is Word.LENGTHS:
            return EdgeMap(self.map(keys, values, MapOf(Word.EDGE, Word.NUMBER)))
        of = kind if isinstance(kind, MapOf) else MapOf(Word.ANY, Word.ANY)
        entries = zip(keys, values, strict=True)
        result = {as_key(self.decode(key, of.key)): self.decode(value, of.value) for key, value in entries}
        if len(result) < len(keys):
            raise Error("two keys of this map are the same key to Python", "`items` gives the entries as a list")
        return result


def kind_of_map(keys: list[Any], values: list[Any]) -> Kind:
    """What a script's map seems to be."""
    if not keys:
        return Word.ANY
    if all(type(key) is tuple for key in keys) and all(map(is_number, values)):
        return Word.LENGTHS
    if all(type(key) in (int, str, Label) for key in keys) and are_points(values):
        return Word.PLACEMENT
    if all(type(key) is str for key in keys) and set(keys) == set(FIT):
        placement, residuals = (values[keys.index(name)] for name in ("placement", "residuals"))
        if isinstance(placement, Entries) and isinstance(residuals, Entries):
            return Word.FIT
    return Word.ANY


def is_number(value: object) -> bool:
    return type(value) is int or type(value) is Fraction or isinstance(value, Handle) and value.kind == "root"


def are_points(values: list[Any]) -> bool:
    are_lists = all(type(value) is list and all(map(is_number, value)) for value in values)
    return are_lists and {len(value) for value in values} in ({2}, {3})


def has_picture(value: object) -> bool:
    return isinstance(value, Placement) or isinstance(value, Held) and value._handle.kind in ("graph", "tree")


def as_key(value: Any) -> Any:
    if isinstance(value, dict):
        raise Error("a key of this map is a map, which Python cannot hash", "`items` gives the entries as a list")
    return ListKey(map(as_key, value)) if isinstance(value, list) else value
