"""The records of the language's predefined names, from which functions, docstrings and stubs are made."""

import inspect
import textwrap
from dataclasses import dataclass

from . import _kinds, _native
from ._kinds import Kind


@dataclass(frozen=True)
class Record:
    name: str
    signature: inspect.Signature | None
    """A value has none."""
    kinds: dict[str, Kind]
    result: Kind
    description: str
    example: str
    output: str

    def docstring(self) -> str:
        session = [f"crt> {line}" for line in self.example.splitlines()] + self.output.splitlines()
        return self.description + "\n\nIn the language:\n\n" + textwrap.indent("\n".join(session), "    ")


def parameter(text: str) -> inspect.Parameter:
    """One of `a`, `a?`, `a...`, `a = …` and `a = 0`. None stands for an argument that is left out."""
    name, _, default = text.partition(" = ")
    if name.endswith("..."):
        return inspect.Parameter(name.removesuffix("..."), inspect.Parameter.VAR_POSITIONAL)
    place = inspect.Parameter.KEYWORD_ONLY if default == "…" else inspect.Parameter.POSITIONAL_OR_KEYWORD
    is_optional = bool(default) or name.endswith("?")
    return inspect.Parameter(name.removesuffix("?"), place, default=None if is_optional else inspect.Parameter.empty)


def read(record: _native.Record) -> Record:
    _, bracket, listed = record.signature.removesuffix(")").partition("(")
    parameters = [parameter(text) for text in listed.split(", ") if text]
    *kinds, result = _kinds.parse(record.types)
    by_name = {it.name: kind for it, kind in zip(parameters, kinds, strict=True)}
    signature = inspect.Signature(parameters) if bracket else None
    return Record(record.name, signature, by_name, result, record.description, record.example, record.output)


RECORDS = {record.name: read(record) for record in _native.records()}
