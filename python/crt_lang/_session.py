"""Scripts, and the functions that they define."""

from collections.abc import Iterator
from typing import Any

from ._calls import Call, echo
from ._encode import Encoder
from ._errors import ArgumentError, checked_text, quoted
from ._held import Held
from ._native import Request
from ._operators import equals
from ._wait import new_home


class Function(Held, kind="function"):
    """A function of the language, such as a script's own or the filter that `supported_on` gives."""

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        call = Call()
        for count, value in enumerate(arguments, 1):
            call.add(value, place=f"argument {count}")
        for name, value in named.items():
            call.add(value, place=f"`{name}`", name=checked_text(name))
        return call.apply(call.encoder.encode(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and self._home is other._home and bool(equals(self, other))

    def __hash__(self) -> int:
        return hash(self._home)

    def __repr__(self) -> str:
        return f"<crt function {echo(self)}>"


class Session:
    """Runs scripts, and keeps their names. `session[name]` reads or sets a variable.

    A script that fails or is interrupted changes nothing. Threads that share a session take turns.
    """

    def __init__(self) -> None:
        self._home = new_home()
        self._at_start = self._home.variables

    def run(self, code: str, /, **names: Any) -> Any:
        """Sets the variables in `names`, runs `code`, and gives the value of its last statement."""
        return self._run(code, "<python>", names)

    def _run(self, code: str, title: str, names: dict[str, Any], may_consume: bool = True) -> Any:
        if not isinstance(code, str):
            raise ArgumentError(f"a script is a string, unlike {quoted(code)}")
        for name in names:
            if not (isinstance(name, str) and name.isidentifier()):
                raise ArgumentError(f"{quoted(name)} cannot be the name of a variable")
        call = Call(encoder=Encoder(self._home, may_consume))
        for name, value in names.items():
            call.add(value, place=f"`{name}`")
        # An error's position is that of an argument in the script, and not that of a name.
        call.place = None if code else ", ".join(call.places)
        call.places = []
        return call.perform(Request.Run(list(names), call.arguments, title, checked_text(code)))

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(name)
        return Call(encoder=Encoder(self._home)).perform(Request.Variable(name))

    def __setitem__(self, name: str, value: Any) -> None:
        self._run("", "<python>", {name: value})

    def __contains__(self, name: object) -> bool:
        return name in list(self)

    def __iter__(self) -> Iterator[str]:
        # Every session starts with an empty `args`.
        variables = self._home.variables
        return (name for name in variables.names() if not variables.has_kept(name, self._at_start))

    def __repr__(self) -> str:
        return f"<crt session with {', '.join(self) or 'no names'}>"


def run(code: str, /, **names: Any) -> Any:
    """The value of the last statement of a script, which starts with the variables in `names`."""
    return Session().run(code, **names)
