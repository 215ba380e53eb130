"""Values that stay in the engine, and the sessions that some of them belong to."""

import threading
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from ._errors import Error
from ._native import Handle, Variables
from ._symbols import Symbols

H = TypeVar("H", bound="Held")


@dataclass(eq=False)
class Home:
    """The state of a session. A function that a script has defined runs only there."""

    variables: Variables
    symbols: Symbols = field(default_factory=Symbols)
    lock: threading.RLock = field(default_factory=threading.RLock)
    is_running: bool = False


def foreign_function() -> Error:
    message = "a function that a script has defined runs only in its own session"
    return Error(message, "a Python function that calls it can go anywhere")


class Held:
    """A handle on a value. It never changes."""

    classes: ClassVar[dict[str, type["Held"]]] = {}
    _handle: Handle
    _home: Home | None = None
    _symbols = Symbols()

    # With these, NumPy and SymPy leave an operator to us.
    __array_ufunc__ = None
    _op_priority = 100

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind:
            Held.classes[kind] = cls

    def __new__(cls: type[H], *arguments: Any, **named: Any) -> H:
        raise TypeError(f"a {cls.__name__} comes only from the functions of crt_lang")

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, memo: object) -> H:
        return self


def hold(handle: Handle, home: Home | None, symbols: Symbols) -> Held:
    """A handle keeps those of `symbols` that it may mention. A script's function finds its own in its session."""
    held = object.__new__(Held.classes[handle.kind])
    held._handle = handle
    if handle.needs_its_session:
        held._home = home
    elif symbols.given and handle.kind not in ("graph", "root"):
        is_expanded = handle.term_count() is not None
        held._symbols = symbols.among(handle.variables() if is_expanded else symbols.given)
    return held
