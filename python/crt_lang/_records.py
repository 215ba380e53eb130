"""The records of the language's predefined names, from which functions, docstrings and stubs are made."""

import inspect
import re
from dataclasses import dataclass
from typing import NamedTuple

from ._kinds import Kind, parse
from ._native import Record as NativeRecord
from ._native import records

# For these parameters None is a value, and does not leave the argument out.
DEFAULTS = {"border": 0}
WORDS = {"true": "True", "false": "False", "nothing": "None", " = ": "="}


class Parameter(NamedTuple):
    name: str
    kind: Kind
    place: str
    """What an error calls it."""
    manner: object
    """How it is passed, as `inspect` has it."""
    default: object


@dataclass(frozen=True)
class Record:
    name: str
    signature: inspect.Signature | None
    """A value has none."""
    parameters: list[Parameter]
    result: Kind
    description: str
    example: str


def parameter(text: str) -> inspect.Parameter:
    """One of `a`, `a?`, `a...`, `a = …` and `a = 0`. None stands for an argument that is left out."""
    name, _, default = text.partition(" = ")
    if name.endswith("..."):
        return inspect.Parameter(name.removesuffix("..."), inspect.Parameter.VAR_POSITIONAL)
    manner = inspect.Parameter.KEYWORD_ONLY if default == "…" else inspect.Parameter.POSITIONAL_OR_KEYWORD
    if default or name.endswith("?"):
        return inspect.Parameter(name.removesuffix("?"), manner, default=DEFAULTS.get(name))
    return inspect.Parameter(name, manner)


def in_python(code: re.Match[str]) -> str:
    return re.sub(r"\b(true|false|nothing)\b| = ", lambda word: WORDS[word[0]], code[0])


def read(record: NativeRecord) -> Record:
    _, bracket, listed = record.signature.removesuffix(")").partition("(")
    inspected = [parameter(text) for text in listed.split(", ") if text]
    *kinds, result = parse(record.types)
    parameters = [
        Parameter(it.name, kind, f"`{it.name}` of `{record.name}`", it.kind, it.default)
        for it, kind in zip(inspected, kinds, strict=True)
    ]
    signature = inspect.Signature(inspected) if bracket else None
    description = re.sub("`[^`]*`", in_python, record.description)
    return Record(record.name, signature, parameters, result, description, record.example)


RECORDS = {record.name: read(record) for record in records()}
