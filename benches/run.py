"""Time crt and FLINT side by side on trees of resultants, and print a Markdown table.

Each run is a whole process on 2 threads, from a cold start. The two programs take turns. The table has the median time
and the greatest peak resident memory; a process starts as a copy of this one, so no peak reads below about 15 MB.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from cases import Case, load_cases

HERE = Path(__file__).resolve().parent
THREADS = 2  # which is also the default of a peer's driver
COLUMNS = [
    "case",
    "terms",
    "crt s",
    "crt MB",
    "FLINT s",
    "resultants s",
    "factoring s",
    "FLINT MB",
    "FLINT ÷ crt: time",
    "resultants and factoring alone",
    "memory",
]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, output)


def build_crt() -> str:
    """Builds the release binary, and gives its path."""
    manifest = str(HERE.parent / "Cargo.toml")
    flags = ["--release", "--bin", "crt", "--message-format", "json-render-diagnostics", "--manifest-path", manifest]
    messages = map(json.loads, measure(["cargo", "build", *flags]).output.splitlines())
    binary: str = next(message["executable"] for message in messages if message.get("executable"))
    return binary


def add_crt_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--crt", type=Path, metavar="PATH", help="the binary to time (default: build one)")


def crt_command(path: Path | None) -> list[str]:
    """The command that runs crt cold: the binary at `path`, or else a fresh build."""
    if path and not path.is_file():
        raise SystemExit(f"there is no binary at {path}")
    binary = str(path.resolve()) if path else build_crt()
    return [binary, "--threads", str(THREADS), "--no-cache"]


def summary(runs: list[Run]) -> tuple[float, float]:
    return statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs)


def compare(name: str, case: Case, crt: list[str], peer: list[str], runs: int) -> list[str]:
    """The table's row for one case."""
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(measure([*crt, "-e", f"terms(poly({case.tree}))"]))
        if case.peer:
            theirs.append(measure([*peer, name]))
    reports = [json.loads(run.output) for run in theirs]
    our_terms, their_terms = [int(run.output) for run in ours], [report["terms"] for report in reports]
    if len({*our_terms, *their_terms}) != 1:
        raise SystemExit(f"{name}: the term counts differ: crt gave {our_terms}, and the peer {their_terms}")

    seconds, megabytes = summary(ours)
    row = [name, f"{our_terms[0]:,}", f"{seconds:.3f}", f"{megabytes:.0f}"]
    if not theirs:
        return row + ["–"] * (len(COLUMNS) - len(row))
    peer_seconds, peer_megabytes = summary(theirs)
    row.append(f"{peer_seconds:.3f}")
    if all("resultant_s" in report and "factor_s" in report for report in reports):
        parts = [statistics.median(report[key] for report in reports) for key in ("resultant_s", "factor_s")]
        row += [f"{part:.3f}" for part in parts]
        algebra = f"{sum(parts) / seconds:.1f}"
    else:
        row += ["–", "–"]
        algebra = "–"
    return [
        *row,
        f"{peer_megabytes:.0f}",
        f"{peer_seconds / seconds:.1f}",
        algebra,
        f"{peer_megabytes / megabytes:.1f}",
    ]


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    cases = load_cases()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(cases)} (default: all)")
    parser.add_argument("--runs", type=int, default=3, help="runs of each program on each case (default: 3)")
    parser.add_argument(
        "--peer",
        type=Path,
        default=HERE / "flint_driver.py",
        metavar="PATH",
        help="a driver that takes CASE and prints one line of JSON with terms, and perhaps resultant_s and factor_s",
    )
    add_crt_option(parser)
    args = parser.parse_args()
    if unknown := [name for name in args.cases if name not in cases]:
        parser.error(f"no case is called {unknown[0]}; the cases are {', '.join(cases)}")
    if args.runs < 1:
        parser.error("--runs must be at least 1")
    if not args.peer.is_file():
        parser.error(f"there is no driver at {args.peer}")

    peer = ([sys.executable] if args.peer.suffix == ".py" else []) + [str(args.peer.resolve())]
    crt = crt_command(args.crt)
    print_row(COLUMNS)
    print_row(["---"] + ["--:"] * (len(COLUMNS) - 1))
    for name in args.cases or cases:
        print_row(compare(name, cases[name], crt, peer, args.runs))


if __name__ == "__main__":
    main()
