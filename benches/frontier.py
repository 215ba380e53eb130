"""Time `crt expand` on the 3-connected circuits with 7 vertices, and print Markdown tables.

The 6-wheel is computed in full, and a smaller tree beside FLINT. Of each other circuit, every SAMPLE-th slice is
computed, and the totals are estimated from those. A circuit that crt refuses gets an estimate from its degrees alone.
"""

import argparse
import itertools
import json
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from cases import load_cases
from run import HERE, add_crt_option, crt_command, measure, print_header, print_row

SAMPLE = 61
PEER_CASE = "banana_k4_56_8v"
CATALOGUE = """print(json([
    {"graph6": to_graph6(g), "edges": [[v for v in e] for e in edges(g)], "degree": circuit_degree(g),
     "degrees": [circuit_degree(g, e) for e in edges(g)], "is_wheel": is_isomorphic(g, wheel(6))}
    for g in circuits(7) if connectivity(g) >= 3]))"""


@dataclass(frozen=True)
class Circuit:
    graph6: str
    edges: list[list[int]]
    degree: int
    degrees: list[int]
    is_wheel: bool

    def symmetries(self) -> int:
        edges = {frozenset(edge) for edge in self.edges}
        orders = itertools.permutations(range(1, 8))
        return sum(all(frozenset(order[v - 1] for v in edge) in edges for edge in edges) for order in orders)

    def monomials(self) -> int:
        """How many monomials the total degree and the degree in each edge allow."""
        counts = [1] + [0] * self.degree
        for most in self.degrees:
            counts = [sum(counts[max(total - most, 0) : total + 1]) for total in range(self.degree + 1)]
        return counts[-1]


@dataclass(frozen=True)
class Slices:
    """Some slices of a job."""

    in_all: int
    seconds: list[float]
    """The time of one core for each."""
    terms: int
    stored: int
    size: int

    def scale(self) -> float:
        return self.in_all / len(self.seconds)


def summary_of(path: Path) -> dict[str, int]:
    """The summary at the end of a slice's file."""
    data = path.read_bytes()[:-32]
    summary: dict[str, int] = json.loads(data[-8 - int.from_bytes(data[-8:], "little") : -8])
    return summary


def sample(crt: list[str], code: str, part: str, work: Path) -> Slices | None:
    """Computes one part of the polynomial of `code`, unless crt cannot slice it."""
    with tempfile.TemporaryDirectory(dir=work) as name:
        command = [*crt, "--verbose", "expand", "-", "--out", name, "--part", part]
        done = subprocess.run(command, input=code, text=True, capture_output=True, check=False)
        if "cannot be computed in slices" in " ".join(done.stderr.replace("│", " ").split()):
            return None
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        files = list(Path(name).glob("*.crs"))
        summaries = [summary_of(file) for file in files]
        return Slices(
            in_all=len(json.loads((Path(name) / "job.json").read_text())["slices"]),
            seconds=[float(time) for time in re.findall(r"terms stored in (\S+) s", done.stderr)],
            terms=sum(summary["terms"] for summary in summaries),
            stored=sum(summary["stored"] for summary in summaries),
            size=sum(file.stat().st_size for file in files),
        )


def whole_runs(crt: list[str], baseline: Path | None, work: Path) -> None:
    """Prints the table of the runs that are carried to the end."""
    print_header(["run", "s", "MB"])
    script, wheel = work / "job.crt", HERE.parent / "examples" / "wheel6.crt"
    script.write_text(load_cases()[PEER_CASE].tree)
    load = f"let p = load({json.dumps(str(work / 'wheel6'))})"
    lengths = "let at = {}; for [i, j] in edges(wheel(6)) { at[i--j] = i^5 + j^7 + i*j }"
    commands = {
        f"{PEER_CASE}: `crt expand`": [*crt, "-q", "expand", str(script), "--out", str(work / "peer")],
        f"{PEER_CASE}: FLINT, in memory": [sys.executable, str(HERE / "flint_driver.py"), PEER_CASE, "--no-value"],
        "6-wheel: `crt expand`, with its check": [*crt, "-q", "expand", str(wheel), "--out", str(work / "wheel6")],
        "6-wheel: the check alone": [*crt, "-q", "expand", str(wheel), "--out", str(work / "wheel6"), "--verify"],
        "6-wheel: `load` and `terms`": [*crt, "-e", f"{load}; terms(p)"],
        "6-wheel: `verify`": [*crt, "-e", f"{load}; assert verify(p)"],
        "6-wheel: `subs` of 12 integers": [*crt, "-e", f"{load}; {lengths}; subs(p, at)"],
    }
    if baseline:
        commands["6-wheel: the baseline's `crt expand`"] = [
            *crt_command(baseline),
            "-q",
            "expand",
            str(wheel),
            "--out",
            str(work / "old"),
        ]
    runs = []
    for name, command in commands.items():
        runs.append(measure(command))
        print_row([name, f"{runs[-1].seconds:.1f}", f"{runs[-1].megabytes:.0f}"])
    ours, peer = runs[:2]
    ratios = [f"{peer.seconds / ours.seconds:.0f}", f"{peer.megabytes / ours.megabytes:.0f}"]
    print_row([f"{PEER_CASE}: FLINT ÷ crt", *ratios])


def sampled_runs(crt: list[str], work: Path) -> None:
    """Prints the table of the cost of a slice, and of the estimates."""
    circuits = [Circuit(**fields) for fields in json.loads(measure([*crt, "-e", CATALOGUE]).output)]
    codes = ["wheel(6)" if c.is_wheel else f"from_graph6({json.dumps(c.graph6)})" for c in circuits]
    parts = ["1/1" if circuit.is_wheel else f"1/{SAMPLE}" for circuit in circuits]
    samples = [sample(crt, code, part, work) for code, part in zip(codes, parts, strict=True)]
    known = [(circuit, slices) for circuit, slices in zip(circuits, samples, strict=True) if slices]
    density = statistics.median(s.terms * s.scale() / circuit.monomials() for circuit, s in known)
    size = statistics.median(s.size / s.stored for _, s in known)
    seconds = statistics.median(sum(s.seconds) / s.stored for _, s in known)

    measured = ["slices run", "s a slice", "longest s", "µs a stored term"]
    print_header(["graph6", "degree", "symmetries", *measured, "terms", "GB", "core hours"])
    for circuit, s in sorted(zip(circuits, samples, strict=True), key=lambda row: (not row[0].is_wheel, not row[1])):
        if s:
            time = sum(s.seconds)
            costs = [f"{time / len(s.seconds):.2f}", f"{max(s.seconds):.1f}", f"{time / s.stored * 1e6:.1f}"]
            cells = [f"{len(s.seconds):,} of {s.in_all:,}", *costs]
            terms, disk, work_time = s.terms * s.scale(), s.size * s.scale(), time * s.scale()
        else:
            cells, terms = ["–"] * len(measured), density * circuit.monomials()
            disk, work_time = (terms / circuit.symmetries() * cost for cost in (size, seconds))
        name = f"`` {circuit.graph6} ``".replace("|", r"\|") + (" (6-wheel)" if circuit.is_wheel else "")
        totals = [f"{terms:.1e}".replace("e+0", "e").replace("e+", "e"), f"{disk / 1e9:.1f}", f"{work_time / 3600:.2f}"]
        print_row([name, str(circuit.degree), str(circuit.symmetries()), *cells, *totals])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_crt_option(parser)
    parser.add_argument("--baseline", type=Path, metavar="PATH", help="an earlier crt, to time on the 6-wheel")
    args = parser.parse_args()
    crt = crt_command(args.crt)
    with tempfile.TemporaryDirectory() as work:
        whole_runs(crt, args.baseline, Path(work))
        print()
        sampled_runs(crt, Path(work))


if __name__ == "__main__":
    main()
