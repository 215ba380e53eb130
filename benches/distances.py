"""Time `unknown_distance` on the frameworks of tests/data/distances.json, and print a Markdown table.

Runs are made and summed up as in run.py. On the largest frameworks, Singular runs once beside crt. It does less: it
eliminates the coordinates modulo one prime, where crt finds the integer polynomial and isolates its roots.
"""

import argparse
import json
import shutil
import subprocess
import time
from dataclasses import dataclass

from run import HERE, add_crt_option, crt_command, measure, print_row, run_count, summary

VERSION = 1
PRIME = 2147483647
COLUMNS = ["vertices", "degree", "crt s", "crt MB", "Singular s", "Singular ÷ crt"]


@dataclass(frozen=True)
class Framework:
    lengths: dict[tuple[int, int], int]
    unknown: tuple[int, int]
    degree: int
    planted: int
    """A squared distance that must be among the answers."""

    @property
    def vertices(self) -> list[int]:
        return sorted({vertex for edge in self.lengths for vertex in edge})


def load_frameworks() -> list[Framework]:
    path = HERE.parent / "tests" / "data" / "distances.json"
    data = json.loads(path.read_text())
    if data["version"] != VERSION:
        raise SystemExit(f"{path} has version {data['version']}, and this benchmark reads version {VERSION}")
    return [
        Framework({(i, j): d for i, j, d in case["lengths"]}, tuple(case["unknown"]), case["degree"], case["planted"])
        for case in data["cases"]
    ]


def crt_code(case: Framework) -> str:
    lengths = ", ".join(f"{i}--{j}: {d}" for (i, j), d in case.lengths.items())
    return f"{case.planted} in unknown_distance({{{lengths}}}, {case.unknown[0]}--{case.unknown[1]})"


def singular_code(case: Framework) -> str:
    """Uses u = x + iy and v = x - iy, in which one edge can be pinned without a square root."""
    (origin, pinned), base = next(iter(case.lengths.items()))
    free = [vertex for vertex in case.vertices if vertex not in (origin, pinned)]
    at = {origin: ("0", "0"), pinned: ("1", str(base))} | {k: (f"u{k}", f"v{k}") for k in free}
    names = [name for k in free for name in at[k]]
    equations = [
        f"({at[i][0]} - {at[j][0]}) * ({at[i][1]} - {at[j][1]}) - {d}"
        for (i, j), d in [*case.lengths.items(), (case.unknown, "t")]
    ]
    return f"""ring r = {PRIME}, ({", ".join(names)}, t), dp;
        ideal lengths = {", ".join(equations)};
        ideal answer = eliminate(lengths, {" * ".join(names)});
        deg(answer[1]); subst(answer[1], t, {case.planted}); quit;"""


def time_singular(case: Framework, timeout: float) -> float | None:
    """The seconds that Singular takes, unless it runs out of time."""
    start, command = time.perf_counter(), ["Singular", "--quiet", "--no-rc", "--no-tty"]
    try:
        done = subprocess.run(
            command, input=singular_code(case), capture_output=True, text=True, timeout=timeout, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    seconds = time.perf_counter() - start
    if done.stdout.split() != [str(case.degree), "0"]:
        raise SystemExit(f"Singular printed {done.stdout!r}, and should print the degree {case.degree} and 0")
    return seconds


def compare(case: Framework, crt: list[str], count: int, timeout: float | None) -> list[str]:
    """The table's row for one framework. Singular runs if it has a timeout."""
    runs = [measure([*crt, "-e", crt_code(case)]) for _ in range(count)]
    if any(run.output.strip() != "true" for run in runs):
        raise SystemExit(f"crt missed the distance {case.planted}")
    seconds, megabytes = summary(runs)
    row = [str(len(case.vertices)), str(case.degree), f"{seconds:.3f}", f"{megabytes:.0f}"]
    if timeout is None:
        return [*row, "–", "–"]
    peer = time_singular(case, timeout)
    bound, peer = ("> ", timeout) if peer is None else ("", peer)
    return [*row, f"{bound}{peer:.2f}", f"{bound}{peer / seconds:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, metavar="VERTICES", help="the sizes to time (default: all)")
    parser.add_argument("--runs", type=run_count, default=3, help="runs of crt on each framework (default: 3)")
    parser.add_argument("--peer-from", type=int, default=9, metavar="N", help="Singular's least size (default: 9)")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for a run of Singular (default: 300)")
    add_crt_option(parser)
    args = parser.parse_args()
    cases = [case for case in load_frameworks() if not args.sizes or len(case.vertices) in args.sizes]
    timeouts = [args.timeout if len(case.vertices) >= args.peer_from else None for case in cases]
    if not cases:
        parser.error("no framework has that many vertices")
    if args.timeout <= 0:
        parser.error("--timeout must be positive")
    if any(timeouts) and not shutil.which("Singular"):
        parser.error("Singular is not installed; Debian has it in singular-ui and singular-modules")

    crt = crt_command(args.crt)
    print_row(COLUMNS)
    print_row(["--:"] * len(COLUMNS))
    for case, timeout in zip(cases, timeouts, strict=True):
        print_row(compare(case, crt, args.runs, timeout))


if __name__ == "__main__":
    main()
