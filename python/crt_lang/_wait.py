"""The wait for the engine's answer, and the Python functions that it calls meanwhile.

The engine works on its own threads. The calling thread waits without the GIL, and wakes often enough to see Ctrl-C.
"""

import os
import sys
import threading
import time
from collections.abc import Sequence

from ._decode import Decoder
from ._encode import Encoder
from ._errors import Error, placed, printable
from ._held import Home, foreign_function
from ._native import Answer, Callback, Caller, Failure, Job, Notice, Output, Request, Variables
from ._notes import pass_on
from ._progress import Display, Progress, display_for
from ._settings import current

WAKE_MILLISECONDS = 50
# An interrupted job gets so long to free its memory. After that it ends on its own.
STOP_MILLISECONDS = 500
QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.1
# Each call inside a Python function that the engine has called takes a thread.
MAX_NESTING = 40


class PerThread(threading.local):
    def __init__(self) -> None:
        self.callers: list[Caller] = []


per_thread = PerThread()
# All calls share the results that this keeps in memory.
blank = Variables()


def after_fork() -> None:
    """Another thread of the parent may have held a lock on the shared results."""
    global blank, per_thread
    blank, per_thread = Variables(), PerThread()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=after_fork)


def new_home() -> Home:
    return Home(blank.fresh())


class Wait:
    """The calling thread's part in one job, whose values `encoder` has described."""

    display = Display()
    raised: tuple[str, Exception] | None = None
    """The last exception of a Python function, with the message that the engine was given for it."""

    def __init__(self, encoder: Encoder, is_quiet: bool) -> None:
        self.encoder = encoder
        self.is_quiet = is_quiet
        self.variables = encoder.home.variables if encoder.home else blank

    def until_end(self, request: Request) -> Answer | Failure:
        callers = per_thread.callers
        if len(callers) >= MAX_NESTING:
            raise Error(f"calls between Python and the engine are past the limit of {MAX_NESTING} levels")
        # `save` and `draw` must not replace the running script.
        script = getattr(sys.modules.get("__main__"), "__file__", None)
        try:
            job = Job(request, self.variables, callers[-1] if callers else None, current.allowance, script)
        except (OSError, ValueError) as fault:
            raise Error(f"cannot start the work: {fault}") from None
        started = time.monotonic()
        next_draw = started + QUIET_SECONDS
        event = None
        try:
            while not isinstance(event := job.wait(WAKE_MILLISECONDS), (Answer, Failure)):
                self.attend(event)
                if (now := time.monotonic()) >= next_draw and not callers and not self.is_quiet:
                    self.show(Progress(*job.position(), now - started))
                    next_draw = now + REDRAW_SECONDS
        except BaseException:
            job.stop(0)
            if isinstance(event, Callback):
                event.refuse("interrupted")
            job.stop(STOP_MILLISECONDS)
            raise
        finally:
            self.display.clear()
        return event

    def attend(self, event: object) -> None:
        match event:
            case Output():
                self.display.clear()
                print(event.text, end="")
            case Notice() if not self.is_quiet:
                self.display.clear()
                pass_on(event.text)
            case Callback():
                self.call_back(event)

    def show(self, progress: Progress) -> None:
        if self.display is Wait.display:
            self.display = display_for(current.settings.progress)
        self.display.show(progress)

    def call_back(self, callback: Callback) -> None:
        variables = callback.caller.variables(self.variables)
        symbols = self.encoder.all_symbols()
        view = Home(variables, symbols) if variables else None
        depth = len(per_thread.callers)
        try:
            per_thread.callers.append(callback.caller)
            value = callback.function(*Decoder(view, symbols).decode(callback.arguments))
            encoder = Encoder()
            with placed("the result of a Python function"):
                description = encoder.encode(value)
                self.encoder.symbols.merge(encoder.symbols)
                if encoder.home not in (None, view, self.encoder.home):
                    raise foreign_function()
            callback.answer(description)
        except Exception as fault:
            # The script may be in an `attempt`, so the exception is raised only if the whole request fails with it.
            self.raised = printable(f"{type(fault).__name__}: {fault}"), fault
            callback.refuse(self.raised[0])
        finally:
            del per_thread.callers[depth:]

    def error(self, failure: Failure, places: Sequence[str], place: str | None) -> Exception:
        """The exception for a failure. It names one of the arguments' `places`, or else the whole call's `place`."""
        if self.raised and self.raised[0] in failure.message:
            return self.raised[1]
        if failure.status is not None:
            error = Error(f"the script ended with the status {failure.status}")
            error.status = failure.status
            return error
        texts = failure.message, failure.help, failure.report
        message, help, report = (it and it.replace("--max-memory", "`configure(max_memory=…)`") for it in texts)
        error = Error(message or "", help, report and report.rstrip())
        if failure.argument is not None and failure.argument < len(places):
            place = places[failure.argument]
        if place and not report:
            error.place(place)
        return error
