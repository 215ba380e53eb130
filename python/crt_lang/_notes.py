"""What the engine says beside a result."""

import sys
import warnings
from types import FrameType


class Note(UserWarning):
    """Something to know about a result, such as that some lengths were redundant. The usual filters control it."""


def note(text: str) -> None:
    """Warns from the line that has called the package, so that a loop gives each note once."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, Note, stacklevel=level)


def pass_on(notice: str) -> None:
    """Makes a warning of the engine's note or warning. Anything else has been asked for, as the line of `time` has."""
    kind, _, text = notice.partition(": ")
    if kind in ("note", "warning"):
        note(text)
    else:
        print(notice, file=sys.stderr)
