"""A Python function for each function of the language."""

import inspect
from collections.abc import Callable
from typing import Any

from ._algebra import formula
from ._calls import Call
from ._encode import predefined
from ._errors import ArgumentError, Error, placed
from ._kinds import Word
from ._lengths import as_map
from ._origins import READERS, ensure_one_unit
from ._records import RECORDS, Record
from ._shapes import is_map
from ._special import SPECIAL

# Each function as a value. A bare `exit` would be a call.
FORMULAS = {name: formula(f"[{name}][0]") for name in RECORDS}


def call_predefined(name: str, given: dict[str, Any], is_quiet: bool = False) -> Any:
    """Calls a function on arguments by their parameters' names. Those that may be left out are, if they are None."""
    record = RECORDS[name]
    call = Call(f"`{name}`", record.result)
    call.is_quiet = is_quiet
    call.is_reader = name in READERS
    is_by_name = False
    for parameter, kind, place, manner, default in record.parameters:
        value = given.get(parameter)
        if manner is inspect.Parameter.VAR_POSITIONAL:
            for item in value or ():
                call.add(item, kind, place)
        elif value is None and default is None:
            is_by_name = True
        else:
            if kind is Word.LENGTHS:
                ensure_one_unit(value, given.get("anchors"))
                with placed(place):
                    value = as_map(value)
                if parameter == "lengths" and is_map(value):
                    call.bars = tuple(value)
            is_by_name |= manner is inspect.Parameter.KEYWORD_ONLY
            call.add(value, kind, place, parameter if is_by_name else None)
    try:
        return call.apply(FORMULAS[name])
    except Error as error:
        if call.bars and error.message.startswith("expected a number, found the root"):
            error.advise("lengths are squared here, and rational: `squared` converts plain ones")
        raise


def wrapper(record: Record, signature: inspect.Signature) -> Callable[..., Any]:
    name, special = record.name, SPECIAL.get(record.name)
    positional = [it.name for it in record.parameters if it.manner is inspect.Parameter.POSITIONAL_OR_KEYWORD]
    least = sum(it.default is inspect.Parameter.empty for it in record.parameters)
    optional = {it.name for it in record.parameters if it.manner is inspect.Parameter.KEYWORD_ONLY}

    def function(*arguments: Any, **named: Any) -> Any:
        # `bind` takes as long as a small call, so the usual case does without it.
        if least <= len(arguments) <= len(positional) and optional.issuperset(named):
            given = dict(zip(positional, arguments, strict=False), **named)
        else:
            try:
                given = dict(signature.bind(*arguments, **named).arguments)
            except TypeError as fault:
                raise ArgumentError(f"`{name}{signature}`: {fault}") from None
        return special(given, call_predefined) if special else call_predefined(name, given)

    function.__name__ = function.__qualname__ = name
    function.__module__, function.__doc__ = "crt_lang", f"{record.description}\n\n{record.example}"
    vars(function)["__signature__"] = signature
    if not special:
        predefined[function] = FORMULAS[name]
    return function


FUNCTIONS = {name: wrapper(it, it.signature) for name, it in RECORDS.items() if it.signature is not None}
