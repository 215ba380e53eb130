"""The names of variables in SymPy and FLINT: `x_1_2`, or `x['a b',-1]` where labels would not read back from that."""

import ast
import re
from collections.abc import Sequence

from ._errors import Error, quoted
from ._geometry import Edge

SIMPLE = r"(0|[1-9][0-9]{0,99}|[A-Za-z][A-Za-z0-9]*)"
SUBSCRIPTED = re.compile(f"x_{SIMPLE}_{SIMPLE}")


def names_of(variables: Sequence[Edge | str]) -> list[str]:
    names = [name_of(variable) for variable in variables]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise Error(f"two variables would both be called `{twice}`", "`relabel` gives the vertices other labels")
    return names


def name_of(variable: Edge | str) -> str:
    if isinstance(variable, str):
        return variable
    a, b = variable
    name = f"x_{a}_{b}"
    return name if SUBSCRIPTED.fullmatch(name) and variable_named(name) == variable else f"x[{a!a},{b!a}]"


def variable_named(name: str) -> Edge | str:
    if subscripted := SUBSCRIPTED.fullmatch(name):
        a, b = (int(part) if part.isdigit() else part for part in subscripted.groups())
        return Edge(a, b)
    if not name.startswith("x["):
        return name
    try:
        return Edge(*ast.literal_eval(name[1:]))
    except (ValueError, TypeError, SyntaxError, MemoryError):
        raise Error(f"the name {quoted(name)} does not give the two ends of an edge") from None
