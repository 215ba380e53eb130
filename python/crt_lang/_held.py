"""Values that stay in the engine, and the sessions that some of them belong to."""

import threading
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from . import _native
from ._labels import Label, Numbering
from ._symbols import Symbols, Variable

H = TypeVar("H", bound="Held")


@dataclass(eq=False)
class Home:
    """The state of a session. A function that a script has defined runs only there."""

    variables: _native.Variables
    numbering: Numbering = field(default_factory=Numbering)
    symbols: Symbols = field(default_factory=Symbols)
    lock: threading.RLock = field(default_factory=threading.RLock)
    is_running: bool = False


class Held:
    """A handle on a value, with the labels of its vertices. It never changes."""

    classes: ClassVar[dict[str, type["Held"]]] = {}
    _handle: _native.Handle
    _numbering: Numbering
    _home: Home | None
    _symbols: Symbols

    # With these, NumPy and SymPy leave an operator to us.
    __array_ufunc__ = None
    _op_priority = 100

    def __init_subclass__(cls, kind: str | None = None) -> None:
        if kind:
            Held.classes[kind] = cls

    def __new__(cls: type[H], *arguments: Any, **named: Any) -> H:
        raise TypeError(f"a {cls.__name__} comes only from the functions of crt_lang")

    @cached_property
    def _labels(self) -> dict[int, Label]:
        """The label of each vertex that the value may mention."""
        return {number: self._numbering.label(number) for number in self._handle.mentions()}

    @property
    def _is_unexpanded(self) -> bool:
        return self._handle.kind == "polynomial" and self._handle.term_count() is None

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, memo: object) -> H:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling is a call of the engine, whose results are these values.
        from ._pickles import reduced

        return reduced(self)


def variables_of(handle: _native.Handle, numbering: Numbering) -> list[Variable]:
    """The variables of a polynomial whose terms are known."""
    return [it if isinstance(it, str) else numbering.ends(*it) for it in handle.variables()]


def symbols_in(handle: _native.Handle, numbering: Numbering, symbols: Symbols) -> Symbols:
    """Those of `symbols` that the value may mention. A script's function finds its own in its session."""
    if not symbols.given or handle.kind in ("graph", "root") or handle.needs_its_session:
        return Symbols()
    if handle.term_count() is None:
        return Symbols(dict(symbols.given))
    return symbols.among(variables_of(handle, numbering))


def hold(handle: _native.Handle, numbering: Numbering, home: Home | None, symbols: Symbols) -> Held:
    held = object.__new__(Held.classes[handle.kind])
    held._handle, held._numbering, held._home = handle, numbering, home if handle.needs_its_session else None
    held._symbols = symbols_in(handle, numbering, symbols)
    return held
