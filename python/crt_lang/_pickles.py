"""Handles in pickles, as `multiprocessing` needs them: their source on the vertices 1, 2, 3, …, and their labels."""

from typing import Any

from ._apply import Argument, apply
from ._calls import Call
from ._errors import Error
from ._held import Held, hold
from ._labels import Consecutive, Label, Numbering

VERSION = 1


def reduced(held: Held) -> tuple[Any, ...]:
    if held._home is not None:
        raise Error("a function that a script has defined cannot be pickled")
    call = Call(is_consecutive=True, is_raw=True)
    source = apply("str", Argument(held), call=call)
    if held._handle.kind == "tree":
        try:
            restore(VERSION, "tree", source, [])
        except Error:
            raise Error("a tree with a Python function as a filter cannot be pickled") from None
    return restore, (VERSION, held._handle.kind, source, call.numbering.labels)


def restore(version: int, kind: str, source: str, labels: list[Label]) -> Held:
    if version != VERSION:
        raise Error(f"this pickle has version {version}, and this release of crt reads version {VERSION}")
    call = Call(is_raw=True)
    handle = apply("poly", Argument(source), call=call) if kind == "polynomial" else apply(f"() => {source}", call=call)
    return hold(handle, Consecutive(labels) if labels else Numbering(), None)
