"""The progress of a long call, on a terminal or in a notebook."""

import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

BAR_WIDTH = 20


@dataclass(frozen=True)
class Progress:
    """How far a call has come: `done` of the `steps` in a `phase` of a `task`. `steps` is 0 if it is not known."""

    task: str
    phase: str
    done: int
    steps: int
    seconds: float

    def __str__(self) -> str:
        parts = [f"{self.seconds:.0f} s"]
        if self.steps:
            share = min(self.done / self.steps, 1)
            parts.append(f"[{'#' * int(share * BAR_WIDTH):.<{BAR_WIDTH}}] {share:.0%}")
        return "  ".join(filter(None, [*parts, self.phase or "running", self.task]))


class Display:
    """Gives progress to a function."""

    def __init__(self, receiver: Callable[[Progress], object] = lambda progress: None) -> None:
        self.receiver = receiver

    def show(self, progress: Progress) -> None:
        self.receiver(progress)

    def clear(self) -> None:
        """Takes away what is shown, before other text comes."""


class TerminalLine(Display):
    width = 0

    def show(self, progress: Progress) -> None:
        line = str(progress)[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line:{self.width}}", end="", file=sys.stderr, flush=True)
        self.width = len(line)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
        self.width = 0


class NotebookLine(Display):
    output: Any = None
    is_shown = False

    def show(self, progress: Progress) -> None:
        bundle = {"text/plain": str(progress)}
        if self.output is None:
            self.output = import_module("IPython.display").display(bundle, raw=True, display_id=True)
        else:
            self.output.update(bundle, raw=True)
        self.is_shown = True

    def clear(self) -> None:
        if self.is_shown:
            self.output.update({"text/plain": ""}, raw=True)
        self.is_shown = False


def display_for(wish: bool | Callable[[Progress], object]) -> Display:
    if callable(wish):
        return Display(wish)
    if wish and "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        return NotebookLine()
    is_terminal = getattr(sys.stderr, "isatty", bool)
    return TerminalLine() if wish and is_terminal() else Display()
