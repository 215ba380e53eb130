"""Calls of the engine's functions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _native
from ._calls import Call, placed
from ._encode import Description
from ._held import Held
from ._kinds import Kind, Word


class Argument(NamedTuple):
    value: object
    kind: Kind = Word.ANY
    place: str = "an operand"
    """What an error calls it."""
    name: str | None = None
    """The parameter, if the argument is given by name."""


def described(call: Call, arguments: Sequence[Argument]) -> list[Description]:
    descriptions = []
    for argument in arguments:
        with placed(argument.place):
            descriptions.append(call.encoder.encode(argument.value, argument.kind))
    call.places = [argument.place for argument in arguments]
    return descriptions


def apply(function: str | Held, *arguments: Argument, call: Call | None = None) -> Any:
    """The value of a function, which is a handle or a formula in the language. Named arguments come last."""
    call = call or Call()
    callee = _native.Part.Formula(function) if isinstance(function, str) else call.encoder.encode(function)
    names = [argument.name for argument in arguments if argument.name]
    return call.perform(_native.Request.Call(callee, described(call, arguments), names))


def ask(function: str, *values: object) -> Any:
    """The value of a formula at values that need no kinds."""
    return apply(function, *map(Argument, values), call=Call(result=Word.NUMBER))


def echo(held: Held) -> str:
    """The text with which the REPL shows a value."""
    call = Call(result=Word.STRING, is_quiet=True)
    return str(call.perform(_native.Request.Echo(call.encoder.encode(held))))
