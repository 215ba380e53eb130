"""What calls may use, and how they show their progress."""

import dataclasses
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native
from ._errors import ArgumentError, Error, checked_text, quoted
from ._native import MAX_THREADS, USUAL_CACHE_SIZE
from ._progress import Progress

KEPT: Any = type("Kept", (), {"__repr__": lambda self: "..."})()


@dataclass(frozen=True)
class Allowance:
    """The settings as a job reads them."""

    budget: int | None
    cache: tuple[Path, int] | None
    threads: int | None
    script: str | None
    """The running Python script, which `save` and `draw` must not replace."""


@dataclass(frozen=True)
class Settings:
    """The values that `configure` has set. `None` leaves a choice to the environment and the system."""

    max_memory: int | None = None
    threads: int | None = None
    cache: bool | None = None
    cache_dir: Path | None = None
    cache_size: int | None = None
    progress: bool | Callable[[Progress], object] = True

    def allowance(self) -> Allowance:
        is_off = os.environ.get("CRT_NO_CACHE", "").lower() not in ("", "0", "n", "no", "f", "false", "off")
        is_used = not is_off if self.cache is None else self.cache
        folder = (self.cache_dir or _native.usual_cache_folder()) if is_used else None
        script = getattr(sys.modules.get("__main__"), "__file__", None)
        if folder is None:
            return Allowance(self.max_memory, None, self.threads, script)
        most = self.cache_size or byte_count(os.environ.get("CRT_CACHE_SIZE") or USUAL_CACHE_SIZE, "CRT_CACHE_SIZE")
        return Allowance(self.max_memory, (folder, most), self.threads, script)


current = Settings()


def configure(
    *,
    max_memory: int | str | None = KEPT,
    threads: int | None = KEPT,
    cache: bool | None = KEPT,
    cache_dir: str | os.PathLike[str] | None = KEPT,
    cache_size: int | str | None = KEPT,
    progress: bool | Callable[[Progress], object] = KEPT,
) -> Settings:
    """Changes the settings that are named, for all later calls, and gives them all. `None` restores a default.

    `max_memory` is what one call may add to the memory that Python holds, in bytes or as text such as "8G". `threads`,
    `cache`, `cache_dir` and `cache_size` are as on the command line. `progress` is False, True, or a function that is
    given a `Progress` ten times a second, once a call has taken a second.
    """
    global current
    if threads is not KEPT and threads is not None and not (type(threads) is int and 1 <= threads <= MAX_THREADS):
        raise ArgumentError(f"`threads` must be from 1 to {MAX_THREADS}, not {quoted(threads)}")
    if cache is not KEPT and not isinstance(cache, bool | None):
        raise ArgumentError(f"`cache` must be True or False, not {quoted(cache)}", "`cache_dir` names the folder")
    if cache_dir is not KEPT and not isinstance(cache_dir, str | os.PathLike | None):
        raise ArgumentError(f"`cache_dir` must be a path, not {quoted(cache_dir)}")
    if progress is not KEPT and not (isinstance(progress, bool) or callable(progress)):
        raise ArgumentError(f"`progress` must be True, False or a function, not {quoted(progress)}")
    given: dict[str, Any] = {"threads": threads, "cache": cache, "progress": progress}
    for name, size in ("max_memory", max_memory), ("cache_size", cache_size):
        given[name] = size if size is KEPT or size is None else byte_count(size, name)
    given["cache_dir"] = (
        cache_dir if cache_dir is KEPT or cache_dir is None else Path(cache_dir).expanduser().absolute()
    )
    current = dataclasses.replace(current, **{name: value for name, value in given.items() if value is not KEPT})
    return current


def byte_count(size: object, name: str) -> int:
    try:
        count = _native.parse_size(checked_text(size)) if isinstance(size, str) else size
    except ValueError as fault:
        raise Error(f"`{name}` is {quoted(size)}: {fault}") from None
    if type(count) is not int or not 0 < count < 2**64:
        raise ArgumentError(f'`{name}` must be a number of bytes, or a size such as "8G", not {quoted(size)}')
    return count
