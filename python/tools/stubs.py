"""Prints the package's type stubs, from the functions' records."""

import inspect
import textwrap

from crt_lang._kinds import Either, Kind, ListOf, MapOf, Word
from crt_lang._public import EXPORTED, MODULES
from crt_lang._records import RECORDS, Record

# The package has its own `str`, so Python's is named in full. `| Any` marks a result that may be a number.
TAKEN_AND_GIVEN = {
    Word.ANY: ("Any", "Any"),
    Word.NOTHING: ("None", "None"),
    Word.BOOL: ("bool", "bool"),
    Word.INT: ("SupportsIndex", "int"),
    Word.NUMBER: ("_t.Number", "int | Fraction"),
    Word.REAL: ("_t.Number", "int | Fraction | Root"),
    Word.STRING: ("builtins.str", "builtins.str"),
    Word.PATH: ("_t.PathLike", "builtins.str"),
    Word.VERTEX: ("Any", "Any"),
    Word.EDGE: ("_t.EdgeLike", "Edge"),
    Word.EDGES: ("_t.GraphLike", "Graph"),
    Word.VARIABLE: ("_t.VariableLike", "Polynomial"),
    Word.GRAPH: ("_t.GraphLike", "Graph"),
    Word.POLYNOMIAL: ("_t.PolynomialLike", "Polynomial | Any"),
    Word.TREE: ("Tree", "Tree"),
    Word.FUNCTION: ("Callable[..., Any]", "Function"),
    Word.MATRIX: ("Iterable[Any]", "Matrix"),
    Word.POINT: ("Iterable[Any]", "list[Any]"),
    Word.PLACEMENT: ("_t.PlacementLike", "Placement"),
    Word.LENGTHS: ("_t.LengthsLike", "EdgeMap"),
    Word.FIT: ("Fit", "Fit"),
    Word.FIGURE: ("object", "Any"),
}

DEFAULTS: dict[object, str] = {inspect.Parameter.empty: "", None: " | None = None"}

HEAD = """\
# Made from the functions' records by `python python/tools/stubs.py`.

import builtins
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _typing as _t
"""


def annotation(kind: Kind, is_result: bool) -> str:
    match kind:
        case ListOf(item):
            return f"{'list' if is_result else 'Iterable'}[{annotation(item, is_result)}]"
        case MapOf(key, value):
            inside = f"{annotation(key, True) if is_result else 'Any'}, {annotation(value, is_result)}"
            return f"{'dict' if is_result else 'Mapping'}[{inside}]"
        case Either(options):
            return " | ".join(dict.fromkeys(annotation(option, is_result) for option in options))
    return TAKEN_AND_GIVEN[kind][is_result]


def stub(record: Record) -> str:
    result = annotation(record.result, True)
    description = record.description.replace("\\", "\\\\").replace('"', '\\"')
    if record.signature is None:
        return f'{record.name}: {result.removesuffix(" | Any")}\n"""{description}"""\n'
    parameters = []
    for it in record.parameters:
        if it.manner is inspect.Parameter.KEYWORD_ONLY and "*" not in parameters:
            parameters.append("*")
        star = "*" if it.manner is inspect.Parameter.VAR_POSITIONAL else ""
        default = DEFAULTS.get(it.default, f" = {it.default}")
        parameters.append(f"{star}{it.name}: {annotation(it.kind, False)}{default}")
    docstring = textwrap.indent(f'"""{description}"""', "    ")
    return f"def {record.name}({', '.join(parameters)}) -> {result}:\n{docstring}\n"


def stubs() -> str:
    imports = [f"from {module.removeprefix('crt_lang')} import {name} as {name}\n" for name, module in MODULES.items()]
    exported = textwrap.fill(
        " ".join(f'"{name}",' for name in EXPORTED), 120, initial_indent="    ", subsequent_indent="    "
    )
    head = f"{HEAD}{''.join(sorted(imports))}\n__all__ = [\n{exported}\n]\n__version__: builtins.str\n"
    return "\n".join([head, *map(stub, RECORDS.values())])


if __name__ == "__main__":
    print(stubs(), end="")
