"""Handles in pickles, as `multiprocessing` needs them: their source on the vertices 1, 2, 3, …, and their labels."""

import copyreg
from collections.abc import Hashable, Sequence
from typing import Any

from ._calls import Call, ask
from ._errors import Error
from ._functions import call_predefined
from ._held import Held, hold
from ._names import variable_named
from ._native import Formula
from ._symbols import Symbols

# The later version is written only where it is needed.
PLAIN, WITH_SYMBOLS = 1, 2


def reduced(held: Held) -> tuple[Any, ...]:
    if held._home is not None:
        raise Error("a function that a script has defined cannot be pickled")
    if held._handle.has_python_filter:
        raise Error("a tree with a Python function as a filter cannot be pickled")
    labels = held._handle.mentions()
    if all(type(label) is int and 0 < label < 2**32 for label in labels):
        labels = []
    numbered = relabelled(held, {label: number for number, label in enumerate(labels, 1)})
    parts = held._handle.kind, ask("str", numbered), labels
    symbols = held._symbols.unusual()
    return restore, (WITH_SYMBOLS, *parts, symbols) if symbols else (PLAIN, *parts)


def restore(version: int, kind: str, source: str, labels: list[Hashable], symbols: Sequence[Any] = ()) -> Held:
    """The handle that a pickle holds."""
    if version not in (PLAIN, WITH_SYMBOLS):
        raise Error(f"this pickle has version {version}, and this release of crt reads up to {WITH_SYMBOLS}")
    given = Symbols()
    for symbol in symbols:
        given.add(variable_named(symbol.name), symbol)
    numbered = ask("poly", source) if kind == "polynomial" else Call().apply(Formula(f"() => {source}"))
    return hold(relabelled(numbered, dict(enumerate(labels, 1)))._handle, None, given)


def relabelled(held: Held, labels: dict[Any, Any]) -> Any:
    return call_predefined("relabel", {"value": held, "map": labels}) if labels else held


def register(*classes: type[Held]) -> None:
    for it in classes:
        copyreg.pickle(it, reduced)
