"""Requests to the engine: their arguments, their session and their result."""

from typing import Any

from ._algebra import Description, formula
from ._decode import Decoder
from ._encode import Encoder
from ._errors import Error, placed
from ._held import Held, Home
from ._kinds import Kind, Word
from ._native import Answer, Request
from ._origins import note_origin
from ._wait import Wait


class Call:
    """One request. `place` is what an error calls it, and `result` the kind of its value."""

    bars: tuple[Any, ...] = ()
    """The edges of any placement in the result."""
    is_quiet = False
    is_reader = False

    def __init__(self, place: str | None = None, result: Kind = Word.ANY, encoder: Encoder | None = None) -> None:
        self.place = place
        self.result = result
        self.encoder = encoder or Encoder()
        self.arguments: list[Description] = []
        self.places: list[str] = []
        self.names: list[str] = []

    def add(self, value: object, kind: Kind = Word.ANY, place: str = "an operand", name: str | None = None) -> "Call":
        """Adds an argument, which an error calls by its `place`. Those with a `name` come last."""
        try:
            self.arguments.append(self.encoder.encode(value, kind))
        except (Error, RecursionError):
            with placed(place):
                raise
        self.places.append(place)
        if name is not None:
            self.names.append(name)
        return self

    def apply(self, function: Description) -> Any:
        """The value of a function at the arguments."""
        return self.perform(Request.Call(function, self.arguments, self.names))

    def perform(self, request: Request) -> Any:
        """The value of a request, which is None after `exit(0)`."""
        home = self.encoder.home
        answer = self.answer(request) if home is None else self.answer_at_home(request, home)
        if answer is None:
            return None
        try:
            value = Decoder(home, self.encoder.all_symbols(), self.bars).decode(answer.value, self.result)
        except RecursionError:
            raise Error("the result is nested too deeply for Python's stack") from None
        if self.is_reader:
            note_origin(value, answer.variables)
        return value

    def answer(self, request: Request) -> Answer | None:
        wait = Wait(self.encoder, self.is_quiet)
        end = wait.until_end(request)
        if isinstance(end, Answer):
            return end
        if end.status == 0:
            return None
        raise wait.error(end, self.places, self.place)

    def answer_at_home(self, request: Request, home: Home) -> Answer | None:
        with home.lock:
            if home.is_running:
                # This is inside a Python function that the session has called. The outer program sets the variables.
                if isinstance(request, Request.Run):
                    raise Error("a session cannot change while it waits for a Python function", "use another session")
                return self.answer(request)
            try:
                home.is_running = True
                answer = self.answer(request)
            finally:
                home.is_running = False
            if answer is not None:
                home.variables = answer.variables
                home.symbols = self.encoder.all_symbols()
            return answer


def ask(function: str, *values: object) -> Any:
    """The value of a formula at values that need no kinds."""
    call = Call(result=Word.NUMBER)
    for value in values:
        call.add(value)
    return call.apply(formula(function))


def quietly(kind: type[Request.Echo | Request.Preview], held: Held) -> Any:
    """The value of a request that only serves to show a handle."""
    call = Call()
    call.is_quiet = True
    return call.perform(kind(call.encoder.encode(held)))


def echo(held: Held) -> str:
    """The text with which the REPL shows a value."""
    return str(quietly(Request.Echo, held))
