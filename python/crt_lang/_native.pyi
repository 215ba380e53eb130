# The extension module, whose source in ../src documents it.

from collections.abc import Callable, Hashable, Sequence
from pathlib import Path
from typing import Any, final

__all__ = [
    "Allowance", "Answer", "Callback", "Caller", "Entries", "Failure", "Formula", "Handle", "Job", "Label", "Notice",
    "Output", "Part", "Record", "Request", "Variables", "command", "parse_size", "records",
    "LABELS", "MAX_THREADS", "VERSION",
]  # fmt: skip

LABELS: dict[Label, Hashable]
MAX_THREADS: int
VERSION: str

def command(launcher: Sequence[str], words: Sequence[str]) -> int: ...
def parse_size(text: str) -> int: ...
def records() -> list[Record]: ...

@final
class Record:
    name: str
    signature: str
    types: str
    description: str
    example: str

@final
class Allowance:
    def __new__(
        cls, budget: int | None, threads: int | None, cache: bool | None, cache_dir: Path | None, cache_size: int | None
    ) -> Allowance: ...

@final
class Label:
    def __new__(cls, outline: object) -> Label: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Formula:
    def __new__(cls, text: str) -> Formula: ...

@final
class Variables:
    def fresh(self) -> Variables: ...
    def names(self) -> list[str]: ...
    def unit(self) -> str | None: ...
    def elements(self) -> list[str] | None: ...
    def has_kept(self, name: str, earlier: Variables) -> bool: ...

class Part:
    class Edge(Part):
        def __init__(self, a: object, b: object) -> None: ...

    class Map(Part):
        def __init__(self, keys: list[object], values: list[object]) -> None: ...

    class Graph(Part):
        def __init__(self, vertices: list[Any], ends: list[Any]) -> None: ...

    class Polynomial(Part):
        def __init__(self, variables: list[object], terms: list[tuple[list[int], int]]) -> None: ...

    class Symbol(Part):
        def __init__(self, name: str) -> None: ...

    class Applied(Part):
        def __init__(self, function: object, arguments: list[object]) -> None: ...

    class Function(Part):
        def __init__(self, label: str, function: object) -> None: ...

class Request:
    class Call(Request):
        def __init__(self, function: object, arguments: list[object], names: list[str]) -> None: ...

    class Run(Request):
        def __init__(self, names: list[str], values: list[object], title: str, code: str) -> None: ...

    class Variable(Request):
        def __init__(self, name: str) -> None: ...

    class Echo(Request):
        def __init__(self, value: object) -> None: ...

    class Preview(Request):
        def __init__(self, polynomial: object) -> None: ...

    class Terms(Request):
        def __init__(self, polynomial: object, term_bytes: float, exponent_bytes: float) -> None: ...

@final
class Job:
    def __new__(
        cls, request: Request, variables: Variables, caller: Caller | None, allowance: Allowance, script: str | None
    ) -> Job: ...
    def wait(self, milliseconds: int) -> Output | Notice | Callback | Answer | Failure | None: ...
    def position(self) -> tuple[str, str, int, int]: ...
    def stop(self, milliseconds: int) -> None: ...

@final
class Output:
    text: str

@final
class Notice:
    text: str

@final
class Callback:
    function: Callable[..., object]
    arguments: list[Any]
    caller: Caller
    def answer(self, value: object) -> None: ...
    def refuse(self, message: str) -> None: ...

@final
class Caller:
    def variables(self, at_start: Variables) -> Variables | None: ...

@final
class Answer:
    value: Any
    variables: Variables

@final
class Failure:
    message: str
    help: str | None
    report: str | None
    argument: int | None
    status: int | None

@final
class Entries:
    keys: list[Any]
    values: list[Any]

@final
class Handle:
    kind: str
    needs_its_session: bool
    has_python_filter: bool
    def mentions(self) -> list[Any]: ...
    def vertices(self) -> list[Any]: ...
    def edges(self) -> list[tuple[Any, Any]]: ...
    def edge_count(self) -> int: ...
    def term_count(self) -> int | None: ...
    def variables(self) -> list[tuple[Any, Any] | str]: ...
    def exponents(self, start: int, stop: int) -> bytes: ...
    def numerators(self, start: int, stop: int) -> bytes | list[int]: ...
    def denominator(self) -> int: ...
    def root_parts(self) -> tuple[list[int], int]: ...
    def content_hash(self) -> int: ...
    def has(self, a: object, b: object = None) -> bool: ...
    def callable(self) -> Callable[..., object] | None: ...
