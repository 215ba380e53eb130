"""One request to the engine: numbers for its vertices, the wait for its answer, and the Python functions it calls.

The engine works on its own threads. The calling thread waits without the GIL, and wakes often enough to see Ctrl-C.
"""

import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any

from . import _native, _settings
from ._decode import Decoder
from ._encode import Encoder
from ._errors import Error, printable
from ._held import Home
from ._kinds import Kind, Word
from ._labels import Ascending, Consecutive, Label, Numbering, is_plain, order
from ._notes import pass_on
from ._progress import Display, Progress, display_for
from ._symbols import Symbols

WAKE_MILLISECONDS = 50
# An interrupted job gets so long to free its memory. After that it ends on its own.
STOP_MILLISECONDS = 500
QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.1
# Each call inside a Python function that the engine has called takes a thread.
MAX_NESTING = 40


class PerThread(threading.local):
    def __init__(self) -> None:
        self.callers: list[_native.Caller] = []


per_thread = PerThread()
# All calls share the results that this keeps in memory.
blank = _native.Variables()


def after_fork() -> None:
    """Another thread of the parent may have held a lock on the shared results."""
    global blank, per_thread
    blank, per_thread = _native.Variables(), PerThread()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=after_fork)


def new_home() -> Home:
    return Home(blank.fresh())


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


def all_labels(encoder: Encoder) -> dict[Label, None]:
    labels = dict(encoder.labels)
    for use in encoder.uses.values():
        labels.update(dict.fromkeys(use.held._labels.values()))
    return labels


def numbering_for(encoder: Encoder) -> Numbering:
    """Numbers in the order of the labels, unless a resultant would have to be expanded to get them."""
    helds, labels = [use.held for use in encoder.uses.values()], all_labels(encoder)
    for numbering in {id(held._numbering): held._numbering for held in helds if held._is_unexpanded}.values():
        if numbering.covers(labels):
            return numbering
    if all(map(is_plain, labels)):
        return Numbering()
    for held in [] if encoder.lookalikes else helds[:2]:
        if isinstance(numbering := held._numbering, Ascending) and numbering.is_in_order and numbering.covers(labels):
            return numbering
    return Ascending(labels, encoder.lookalikes)


def numbers_for(encoder: Encoder, numbering: Numbering) -> dict[Label, int]:
    """The number of each label in the descriptions. This also fills in the moves of their handles."""
    numbering.avoided |= encoder.lookalikes
    for label in sorted((it for it in all_labels(encoder) if not numbering.covers([it])), key=order):
        numbering.number(label)
    for use in encoder.uses.values():
        if use.held._home is None:
            moves = ((old, numbering.number(label)) for old, label in use.held._labels.items())
            use.moves.update((old, new) for old, new in moves if old != new)
    return {label: numbering.number(label) for label in encoder.labels}


def home_of(encoder: Encoder, home: Home | None) -> Home | None:
    for use in encoder.uses.values():
        if use.held._home is not None:
            if home is not None and home is not use.held._home:
                raise foreign_function()
            home = use.held._home
    return home


def foreign_function() -> Error:
    message = "a function that a script has defined runs only in its own session"
    return Error(message, "a Python function that calls it can go anywhere")


@dataclass
class Call:
    """A request, whose values are described by `encoder`."""

    encoder: Encoder = field(default_factory=Encoder)
    result: Kind = Word.ANY
    home: Home | None = None
    places: Sequence[str] = ()
    """What an error calls each argument."""
    place: str | None = None
    """What it calls the whole."""
    bars: tuple[Any, ...] = ()
    is_consecutive: bool = False
    """Whether the vertices become 1, 2, 3, …, if any label is not plain."""
    draws: bool = False
    is_raw: bool = False
    """Whether the answer stays as the engine gives it."""
    is_quiet: bool = False
    numbering: Numbering = field(default_factory=Numbering)

    @property
    def symbols(self) -> Symbols:
        """In a session, a symbol that is given replaces an earlier one of its name."""
        return self.home.symbols.updated(self.encoder.symbols) if self.home else self.encoder.symbols

    def perform(self, request: _native.Request) -> Any:
        if len(per_thread.callers) >= MAX_NESTING:
            raise Error(f"calls between Python and the engine are past the limit of {MAX_NESTING} levels")
        self.home = home = home_of(self.encoder, self.home)
        if home is not None:
            self.numbering = home.numbering
        elif self.is_consecutive and not all(map(is_plain, labels := all_labels(self.encoder))):
            self.numbering = Consecutive(labels)
        else:
            self.numbering = numbering_for(self.encoder)
        with home.lock if home else nullcontext():
            answer = self.answer_at_home(request, home) if home else Wait(self, blank).until_answer(request)
        if answer is None or self.is_raw:
            return answer and answer.value
        try:
            return Decoder(self.numbering, home, self.symbols, self.bars).decode(answer.value, self.result)
        except RecursionError:
            raise Error("the result is nested too deeply for Python's stack") from None

    def answer_at_home(self, request: _native.Request, home: Home) -> _native.Answer | None:
        if home.is_running:
            # This is inside a Python function that the session has called. The outer program will set the variables.
            if isinstance(request, _native.Request.Run):
                raise Error("a session cannot change while it waits for a Python function", "use another session")
            return Wait(self, home.variables).until_answer(request)
        try:
            home.is_running = True
            answer = Wait(self, home.variables).until_answer(request)
        finally:
            home.is_running = False
        if answer is not None:
            home.variables = answer.variables
            home.symbols = self.symbols
        return answer


class Wait:
    """The calling thread's part in one job."""

    def __init__(self, call: Call, variables: _native.Variables) -> None:
        self.call, self.variables, self.numbering = call, variables, call.numbering
        self.display = Display()
        self.started = time.monotonic()
        self.next_draw = self.started + QUIET_SECONDS
        self.raised: tuple[str, Exception] | None = None
        """The last exception of a Python function, with the message that the engine was given for it."""

    def until_answer(self, request: _native.Request) -> _native.Answer | None:
        """There is none after `exit(0)`."""
        call, settings = self.call, _settings.current
        numbers = numbers_for(call.encoder, self.numbering)
        stand_ins = self.numbering.stand_ins() if call.draws or call.home else {}
        caller = per_thread.callers[-1] if per_thread.callers else None
        if caller is None and not call.is_quiet:
            self.display = display_for(settings.progress)
        try:
            job = _native.Job(request, numbers, stand_ins, self.variables, caller, settings.allowance())
        except OSError as fault:
            raise Error(f"cannot start the work: {fault}") from None
        event = None
        try:
            while not isinstance(event := job.wait(WAKE_MILLISECONDS), _native.Answer | _native.Failure):
                self.attend(event)
                self.show_progress(job)
        except BaseException:
            job.stop(0)
            if isinstance(event, _native.Callback):
                event.refuse("interrupted")
            job.stop(STOP_MILLISECONDS)
            raise
        finally:
            self.display.clear()
        if isinstance(event, _native.Answer):
            return event
        if event.status == 0:
            return None
        raise self.error(event)

    def attend(self, event: object) -> None:
        match event:
            case _native.Output():
                self.display.clear()
                print(self.numbering.translated(event.text), end="")
            case _native.Notice() if not self.call.is_quiet:
                self.display.clear()
                pass_on(self.numbering.translated(event.text))
            case _native.Callback():
                self.call_back(event)

    def show_progress(self, job: _native.Job) -> None:
        if (now := time.monotonic()) >= self.next_draw:
            task, phase, done, steps = job.position()
            self.display.show(Progress(self.numbering.translated(task), phase, done, steps, now - self.started))
            self.next_draw = now + REDRAW_SECONDS

    def call_back(self, callback: _native.Callback) -> None:
        variables = callback.caller.variables(self.variables)
        symbols = self.call.symbols
        view = Home(variables, self.numbering, symbols) if variables else None
        depth = len(per_thread.callers)
        try:
            per_thread.callers.append(callback.caller)
            arguments = Decoder(self.numbering, view, symbols).decode(callback.arguments)
            value, encoder = callback.function(*arguments), Encoder()
            with placed("the result of a Python function"):
                description = encoder.encode(value)
                self.call.encoder.symbols.merge(encoder.symbols)
                if any(use.held._home not in (None, view, self.call.home) for use in encoder.uses.values()):
                    raise foreign_function()
            callback.answer(description, numbers_for(encoder, self.numbering))
        except Exception as fault:
            # The script may be in an `attempt`, so the exception is raised only if the whole request fails with it.
            self.raised = printable(f"{type(fault).__name__}: {fault}"), fault
            callback.refuse(self.raised[0])
        finally:
            del per_thread.callers[depth:]

    def error(self, failure: _native.Failure) -> Exception:
        if self.raised and self.raised[0] in failure.message:
            return self.raised[1]
        if failure.status is not None:
            error = Error(f"the script ended with the status {failure.status}")
            error.status = failure.status
            return error

        def reworded(text: str) -> str:
            return self.numbering.translated(text).replace("--max-memory", "`configure(max_memory=…)`")

        message, help, report = (it and reworded(it) for it in (failure.message, failure.help, failure.report))
        error = Error(message or "", help, report and report.rstrip())
        is_argument = failure.argument is not None and failure.argument < len(self.call.places)
        if (where := self.call.places[failure.argument or 0] if is_argument else self.call.place) and not report:
            error.place(where)
        return error
