"""The frameworks of the benchmarks, as scripts for crt and as equations for its peers."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

VERSION = 1

Edge = tuple[int, int]


@dataclass(frozen=True)
class Record:
    """A graph with the most realizations for its size, with lengths, and its counts up to congruence."""

    lengths: dict[Edge, int]
    complex: int
    real: int

    @property
    def vertices(self) -> list[int]:
        return sorted({vertex for edge in self.lengths for vertex in edge})

    def pinned(self) -> tuple[Edge, list[int]]:
        """The edge with the most edges at its ends, which leaves the peers the least to do, and the other vertices."""
        base = max(self.lengths, key=lambda edge: sum(bool(set(edge) & set(other)) for other in self.lengths))
        return base, [vertex for vertex in self.vertices if vertex not in base]

    def crt_map(self) -> str:
        return "{" + ", ".join(f"{i}--{j}: {d}" for (i, j), d in self.lengths.items()) + "}"

    def phc_input(self) -> str:
        """With u = x + iy and w = x - iy. It is slower with uw as a variable, or with a pair for each edge."""
        base, free = self.pinned()
        at = {base[0]: ("0", "0"), base[1]: ("1", "1")} | {vertex: (f"u{vertex}", f"w{vertex}") for vertex in free}
        equations = [
            f"({at[i][0]} - {at[j][0]})*({at[i][1]} - {at[j][1]}) - {length / self.lengths[base]!r}"
            for (i, j), length in self.lengths.items()
            if (i, j) != base
        ]
        return f"{len(equations)}\n" + "".join(f"{equation};\n" for equation in equations)

    def msolve_input(self) -> str:
        """Real coordinates in units of the pinned edge, so that no square root is needed."""
        (origin, end), free = self.pinned()
        unit, equations = self.lengths[origin, end], []
        for edge, length in self.lengths.items():
            i, j = sorted(edge, key=lambda vertex: vertex in free)
            square = f"{unit}*x{j}^2+{unit}*y{j}^2"
            if i in free:
                rest = f"+{unit}*x{i}^2+{unit}*y{i}^2-{2 * unit}*x{i}*x{j}-{2 * unit}*y{i}*y{j}"
                equations.append(f"{square}{rest}-{length}")
            elif j in free:
                equations.append(f"{square}-{length}" if i == origin else f"{square}-{2 * unit}*x{j}{unit - length:+}")
        names = [f"{axis}{vertex}" for vertex in free for axis in "xy"]
        return ",".join(names) + "\n0\n" + ",\n".join(equations) + "\n"


def load(part: str, name: str = "frameworks.json") -> Any:
    path = Path(__file__).resolve().parent.parent / "tests" / "data" / name
    data = json.loads(path.read_text())
    if data["version"] != VERSION:
        raise SystemExit(f"{path} has version {data['version']}, and this benchmark reads version {VERSION}")
    return data[part]


def load_records() -> list[Record]:
    points = load("points")

    def squared(i: int, j: int) -> int:
        return sum(int(a - b) ** 2 for a, b in zip(points[i - 1], points[j - 1], strict=True))

    return [
        Record({(i, j): squared(i, j) for i, j in record["edges"]}, record["complex"], record["real"])
        for record in load("records")
    ]
