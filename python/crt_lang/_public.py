"""The names of the package."""

import builtins
from typing import Any

from ._calls import ask
from ._errors import ArgumentError, Error
from ._functions import FUNCTIONS
from ._geometry import Edge, EdgeMap, Fit, Gallery, ListKey, Matrix, Painter, Placement, Vertex
from ._graph import Graph
from ._native import VERSION
from ._notebook import load_ipython_extension
from ._notes import Note
from ._operators import cres, keep, res
from ._pickles import register, restore
from ._pictures import svg
from ._polynomial import Polynomial
from ._progress import Progress
from ._records import RECORDS
from ._root import Root, squared
from ._session import Function, Session, run
from ._settings import Settings, configure
from ._tree import Tree

Painter.svg = svg
register(Graph, Polynomial, Tree, Root, Function)

# What the package has beside the language's predefined names.
OWN: list[Any] = [
    *(cres, res, keep, run, squared, configure, load_ipython_extension, restore),
    *(Session, Error, ArgumentError, Note, Progress, Settings),
    *(Graph, Polynomial, Tree, Root, Function, Vertex, Edge, EdgeMap, Placement, Fit, Gallery, ListKey, Matrix),
]
# The module that defines each. Tracebacks and pickles name the package instead, so that the modules can change.
MODULES = {it.__name__: it.__module__ for it in OWN}
for it in OWN:
    it.__module__ = "crt_lang"

NAMES = sorted([*RECORDS, *MODULES])
# `from crt_lang import *` leaves Python's own `len`, `sum`, `print` and so on as they are.
EXPORTED = [name for name in NAMES if name not in {*vars(builtins), "exit", "quit", "help", "restore"}]
KNOWN = {it.__name__: it for it in OWN} | FUNCTIONS | {"__all__": EXPORTED, "__version__": VERSION}


def lookup(name: str) -> object:
    if name in KNOWN:
        return KNOWN[name]
    if name in RECORDS:
        return ask(f"() => {name}")
    raise AttributeError(f"module 'crt_lang' has no attribute {name!r}")
