"""Time crt and FLINT side by side on trees of resultants, and print a Markdown table.

Each run is a whole process on 2 threads, from a cold start. The table has the median time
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
    "FLINT s",
    "FLINT ÷ crt",
    "crt MB",
    "FLINT MB",
    "bare `res` s",
    "FLINT's resultants s",
    "÷ crt",
    "÷ bare `res`",
    "crt on AVX2 s",
    "FLINT ÷ that",
]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str], is_quiet: bool = False) -> Run:
    start, notes = time.perf_counter(), subprocess.DEVNULL if is_quiet else None
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=notes, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(command)} ended with status {process.returncode}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, output)


def limited(command: list[str], timeout: float) -> tuple[float, str] | None:
    """The seconds that a command takes and what it prints, unless it runs out of time."""
    start = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, check=True)
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start, done.stdout


def build_crt() -> str:
    """Builds the release binary, and gives its path."""
    manifest = str(HERE.parent / "Cargo.toml")
    flags = ["--release", "--bin", "crt", "--message-format", "json-render-diagnostics", "--manifest-path", manifest]
    messages = map(json.loads, measure(["cargo", "build", *flags]).output.splitlines())
    binary: str = next(message["executable"] for message in messages if message.get("executable"))
    return binary


def run_count(text: str) -> int:
    """The value of a --runs option."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def add_crt_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--crt", type=Path, metavar="PATH", help="the binary to time (default: build one)")


def crt_command(path: Path | None) -> list[str]:
    """The command that runs crt cold: the binary at `path`, or else a fresh build."""
    if path and not path.is_file():
        raise SystemExit(f"there is no binary at {path}")
    binary = str(path.resolve()) if path else build_crt()
    return [binary, "--threads", str(THREADS), "--no-cache"]


def has_avx2(crt: list[str]) -> bool:
    return subprocess.run([*crt, "--instructions", "avx2", "-e", "1"], capture_output=True).returncode == 0


def summary(runs: list[Run]) -> tuple[float, float]:
    return statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs)


def compare(name: str, case: Case, crt: list[str], peer: list[str], runs: int, peer_runs: int) -> list[str]:
    """The table's row for one case. FLINT's time is that of its resultants and factoring, without Python's start."""
    command = [*crt, "-e", f"terms(poly({case.tree}))"]
    ours = [measure(command) for _ in range(runs)]
    narrow = [measure([*command, "--instructions", "avx2"]) for _ in range(runs * has_avx2(crt))]
    theirs = [measure([*peer, name]) for _ in range(peer_runs if case.peer else 0)]
    reports = [json.loads(run.output) for run in theirs]
    our_terms, their_terms = [int(run.output) for run in ours + narrow], [report["terms"] for report in reports]
    if len({*our_terms, *their_terms}) != 1:
        raise SystemExit(f"{name}: the term counts differ: crt gave {our_terms}, and the peer {their_terms}")
    if their_values := {report["value"] for report in reports if "value" in report}:
        point = "{i--j: i^5 + j^7 + i*j for [i, j] in support(p)}"
        our_value = int(measure([*crt, "-e", f"let p = poly({case.tree}); subs(p, {point})"]).output)
        if their_values != {our_value}:
            raise SystemExit(f"{name}: the values differ: crt gave {our_value}, and the peer {their_values}")
    elif reports:
        print(f"{name}: this peer gives no value, so only the term counts are compared", file=sys.stderr)
    seconds, megabytes = summary(ours)
    row = [name, f"{our_terms[0]:,}", f"{seconds:.3f}"]
    if not theirs:
        return [*row, "–", "–", f"{megabytes:.0f}", *["–"] * 7]
    peer_seconds = statistics.median(report["resultant_s"] + report["factor_s"] for report in reports)
    row += [f"{peer_seconds:.2f}", f"{peer_seconds / seconds:.1f}", f"{megabytes:.0f}", f"{summary(theirs)[1]:.0f}"]
    below, operator, above = case.tree.rpartition(" cres ")
    if not operator:
        return [*row, *["–"] * 6]
    bare = summary([measure([*crt, "-e", f"terms({below} res {above})"]) for _ in range(runs)])[0]
    resultants = statistics.median(report["resultant_s"] for report in reports)
    row += [f"{bare:.3f}", f"{resultants:.2f}", f"{resultants / seconds:.1f}", f"{resultants / bare:.1f}"]
    on_avx2 = summary(narrow)[0] if narrow else None
    return [*row, f"{on_avx2:.3f}", f"{peer_seconds / on_avx2:.1f}"] if on_avx2 else [*row, "–", "–"]


def print_header(columns: list[str]) -> None:
    print_row(columns)
    print_row(["---"] + ["--:"] * (len(columns) - 1))


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    cases = load_cases()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(cases)} (default: all)")
    parser.add_argument("--runs", type=run_count, default=3, help="runs of each program on each case (default: 3)")
    parser.add_argument("--peer-runs", type=int, metavar="N", help="runs of the peer, if not as many as of crt")
    parser.add_argument(
        "--peer",
        type=Path,
        default=HERE / "flint_driver.py",
        metavar="PATH",
        help="a driver that takes CASE and prints one line of JSON with terms, value, resultant_s and factor_s",
    )
    add_crt_option(parser)
    args = parser.parse_args()
    if unknown := [name for name in args.cases if name not in cases]:
        parser.error(f"no case is called {unknown[0]}; the cases are {', '.join(cases)}")
    if not args.peer.is_file():
        parser.error(f"there is no driver at {args.peer}")

    peer = ([sys.executable] if args.peer.suffix == ".py" else []) + [str(args.peer.resolve())]
    crt = crt_command(args.crt)
    print_header(COLUMNS)
    for name in args.cases or cases:
        print_row(compare(name, cases[name], crt, peer, args.runs, args.peer_runs or args.runs))


if __name__ == "__main__":
    main()
