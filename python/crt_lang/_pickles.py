"""Handles in pickles, as `multiprocessing` needs them: their source on the vertices 1, 2, 3, …, and their labels."""

from collections.abc import Sequence
from typing import Any

from ._apply import Argument, apply
from ._calls import Call
from ._errors import Error
from ._held import Held, hold
from ._labels import Consecutive, Label, Numbering
from ._names import variable_named
from ._symbols import Symbols

# The later version is written only where it is needed.
PLAIN, WITH_SYMBOLS = 1, 2


def reduced(held: Held) -> tuple[Any, ...]:
    if held._home is not None:
        raise Error("a function that a script has defined cannot be pickled")
    call = Call(is_consecutive=True, is_raw=True)
    source = apply("str", Argument(held), call=call)
    if held._handle.kind == "tree":
        try:
            restore(PLAIN, "tree", source, [])
        except Error:
            raise Error("a tree with a Python function as a filter cannot be pickled") from None
    parts = held._handle.kind, source, call.numbering.labels
    symbols = held._symbols.unusual()
    return restore, (WITH_SYMBOLS, *parts, symbols) if symbols else (PLAIN, *parts)


def restore(version: int, kind: str, source: str, labels: list[Label], symbols: Sequence[Any] = ()) -> Held:
    if version not in (PLAIN, WITH_SYMBOLS):
        raise Error(f"this pickle has version {version}, and this release of crt reads up to {WITH_SYMBOLS}")
    given = Symbols()
    for symbol in symbols:
        given.add(variable_named(symbol.name), symbol)
    call = Call(is_raw=True)
    handle = apply("poly", Argument(source), call=call) if kind == "polynomial" else apply(f"() => {source}", call=call)
    return hold(handle, Consecutive(labels) if labels else Numbering(), None, given)
