"""A Python function for each function of the language."""

import inspect
from collections.abc import Callable
from typing import Any

from . import _encode, _rank, _written
from ._apply import Argument, apply
from ._calls import Call, placed
from ._errors import ArgumentError, Error
from ._kinds import Word
from ._lengths import as_map
from ._records import RECORDS, Record
from ._shapes import is_map

# The functions that need more than their records say.
SPECIAL = _written.SPECIAL | {"rank": _rank.rank}


def call_predefined(name: str, given: dict[str, Any], call: Call | None = None) -> Any:
    """Calls a function on arguments by their parameters' names. Those that may be left out are, if they are None."""
    record, arguments, is_by_name = RECORDS[name], [], False
    assert record.signature is not None
    for parameter in record.signature.parameters.values():
        kind, place = record.kinds[parameter.name], f"`{parameter.name}` of `{name}`"
        value = given.get(parameter.name)
        if kind is Word.LENGTHS:
            with placed(place):
                value = given[parameter.name] = as_map(value)
        if parameter.kind is parameter.VAR_POSITIONAL:
            arguments += [Argument(item, kind, place) for item in value or ()]
        elif value is None and parameter.default is None:
            is_by_name = True
        else:
            is_by_name |= parameter.kind is parameter.KEYWORD_ONLY
            arguments.append(Argument(value, kind, place, parameter.name if is_by_name else None))
    call = call or Call()
    call.result, call.place = record.result, f"`{name}`"
    if is_map(lengths := given.get("lengths")):
        call.bars = tuple(lengths)
    try:
        return apply(formula(name), *arguments, call=call)
    except Error as error:
        if call.bars and error.message.startswith("expected a number, found the root"):
            error.advise("lengths are squared here, and rational: `squared` converts plain ones")
        raise


def formula(name: str) -> str:
    """A function as a value. A bare `exit` would be a call."""
    return f"[{name}][0]"


def wrapper(record: Record, signature: inspect.Signature) -> Callable[..., Any]:
    special = SPECIAL.get(record.name)

    def function(*arguments: Any, **named: Any) -> Any:
        try:
            given = dict(signature.bind(*arguments, **named).arguments)
        except TypeError as fault:
            raise ArgumentError(f"`{record.name}{signature}`: {fault}") from None
        return special(given, call_predefined) if special else call_predefined(record.name, given)

    function.__name__ = function.__qualname__ = record.name
    function.__module__, function.__doc__ = "crt_lang", record.docstring()
    vars(function)["__signature__"] = signature
    if not special:
        _encode.predefined[function] = formula(record.name)
    return function


FUNCTIONS = {name: wrapper(it, it.signature) for name, it in RECORDS.items() if it.signature is not None}


def value_of(name: str) -> Any:
    """A predefined value, such as `x`."""
    return apply(f"() => {name}")
