"""What the package raises."""

import reprlib
from collections.abc import Iterator
from contextlib import contextmanager


class Error(Exception):
    """A fault in a script or its input, or work that is past a limit or the memory budget.

    `message` is the bare cause, and `help` any advice. `str` gives both, with the place.
    """

    def __init__(self, message: str, help: str | None = None, report: str | None = None) -> None:
        super().__init__(report or (f"{message}\nhelp: {help}" if help else message))
        self.message = message
        self.help = help
        self.status: int | None = None
        """What a script has given to `exit`."""

    def advise(self, help: str) -> None:
        self.args, self.help = (f"{self}\nhelp: {help}",), help

    def place(self, where: str) -> None:
        """Names the call or the argument that is at fault."""
        self.args = (f"{where}: {self}",)


class ArgumentError(Error, TypeError):
    """Arguments that do not fit a function's parameters, or a Python value that the language has no kind for."""


@contextmanager
def placed(where: str) -> Iterator[None]:
    """Names the place in an error from describing a value."""
    try:
        yield
    except RecursionError:
        raise Error(f"{where}: a value is nested too deeply for Python's stack") from None
    except Error as error:
        error.place(where)
        raise


def quoted(value: object) -> str:
    """The start of a value's text, for a message."""
    try:
        return reprlib.repr(value)
    except ValueError:
        return "a value with a very long integer"


def checked_text(text: str) -> str:
    """The text as a plain string, unless it has a lone surrogate."""
    try:
        return str.encode(text).decode()
    except UnicodeEncodeError as fault:
        raise Error(f"the text {ascii(text[:60])} is not valid Unicode at position {fault.start}") from None


def printable(text: str) -> str:
    """The text with an escape for each lone surrogate."""
    return str.encode(text, errors="backslashreplace").decode()
