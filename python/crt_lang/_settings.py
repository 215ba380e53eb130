"""What calls may use, and how they show their progress."""

import dataclasses
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import ArgumentError, Error, checked_text, quoted
from ._native import MAX_THREADS, Allowance, parse_size
from ._progress import Progress

KEPT: Any = type("Kept", (), {"__repr__": lambda self: "..."})()


@dataclass(frozen=True)
class Settings:
    """The values that `configure` has set. `None` leaves a choice to the environment and the system."""

    max_memory: int | None = None
    threads: int | None = None
    cache: bool | None = None
    cache_dir: Path | None = None
    cache_size: int | None = None
    progress: bool | Callable[[Progress], object] = True


class Current:
    """The settings in force, and the same as a job reads them."""

    def __init__(self) -> None:
        self.set(Settings())

    def set(self, new: Settings) -> Settings:
        self.allowance = Allowance(new.max_memory, new.threads, new.cache, new.cache_dir, new.cache_size)
        self.settings = new
        return new


current = Current()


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
    changes = {name: value for name, value in given.items() if value is not KEPT}
    return current.set(dataclasses.replace(current.settings, **changes))


def byte_count(size: object, name: str) -> int:
    try:
        count = parse_size(checked_text(size)) if isinstance(size, str) else size
    except ValueError as fault:
        raise Error(f"`{name}` is {quoted(size)}: {fault}") from None
    if type(count) is not int or not 0 < count < 2**64:
        raise ArgumentError(f'`{name}` must be a number of bytes, or a size such as "8G", not {quoted(size)}')
    return count
