"""The benchmark's trees, read from cases.toml."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

VERSION = 1


@dataclass(frozen=True)
class Case:
    tree: str
    """The tree as crt source."""
    peer: bool = True
    """Whether FLINT finishes it."""


def load_cases() -> dict[str, Case]:
    path = Path(__file__).with_name("cases.toml")
    data = tomllib.loads(path.read_text())
    if data["version"] != VERSION:
        raise SystemExit(f"{path} has version {data['version']}, and this benchmark reads version {VERSION}")
    return {name: Case(**fields) for name, fields in data["cases"].items()}
