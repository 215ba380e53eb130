"""The benchmark's trees, read from cases.toml."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

VERSION = 1


@dataclass(frozen=True)
class Case:
    tree: str
    """The tree as crt source."""
    peer: bool = True
    """Whether FLINT finishes it."""


def read_tables(kind: str) -> dict[str, dict[str, Any]]:
    """The named tables under `kind`, from the TOML file of that name."""
    path = Path(__file__).with_name(f"{kind}.toml")
    data = tomllib.loads(path.read_text())
    if data["version"] != VERSION:
        raise SystemExit(f"{path} has version {data['version']}, and this benchmark reads version {VERSION}")
    return dict(data[kind])


def load_cases() -> dict[str, Case]:
    return {name: Case(**fields) for name, fields in read_tables("cases").items()}
