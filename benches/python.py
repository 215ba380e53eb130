"""Time the Python package beside the command line, its small calls, and its copies of a million terms.

The package must be installed, with NumPy, PyRigi and python-flint. Each large call has a process of its own.
"""

import argparse
import statistics
import sys

from cases import load_cases
from run import THREADS, add_crt_option, crt_command, measure, print_header, print_row, run_count

TERMS = 1_018_050
TREE = load_cases()["k33_plus_one"].tree
PLANNED = "terms(circuit_poly(k33_plus_one))"
NAMED = 'terms(circuit_poly(relabel(k33_plus_one, {n: " abcdef"[n] for n in 1..=6})))'
SETUP = f"""
import os, time
os.environ["RAYON_NUM_THREADS"] = "{THREADS}"
import crt_lang as crt
crt.configure(cache=False)
g = crt.k33_plus_one.edges
named = [(" abcdef"[a], " abcdef"[b]) for a, b in g]
"""
IN_PYTHON = (
    "crt.minor([0,1,3,4,6], [0,3,4,5,6])"
    ".cres(crt.K4(1,2,3,5), (3,5)).cres(crt.K4(1,3,4,6), (1,3)).cres(crt.K4(1,4,5,6), (4,6))"
)
CALLS = {
    "the paper's tree": (f"terms({TREE})", f"crt.terms({IN_PYTHON})"),
    "`circuit_poly` of its edges": (PLANNED, "crt.terms(crt.circuit_poly(g))"),
    "the same with strings as labels": (NAMED, "crt.terms(crt.circuit_poly(named))"),
}
COPIES = {"to_numpy": "len(p.to_numpy()[1])", "to_dict": "len(p.to_dict())", "to_flint": "len(p.to_flint())"}
SMALL_SETUP = """
import flint, pyrigi, timeit
pairs = [tuple(edge) for edge in crt.wheel(4)]
held, theirs = crt.Graph(pairs), pyrigi.Graph(pairs)
p = crt.poly(crt.K4(1, 2, 3, 4))
f = p.to_flint()
"""
# Each of ours, with its peer's.
SMALL_CALLS = {
    "crt.is_rigid(held)": "theirs.is_rigid()",
    "crt.is_rigid(pairs)": "pyrigi.Graph(pairs).is_rigid()",
    "crt.is_rigid(theirs)": "theirs.is_rigid()",
    "crt.degree(p)": "f.total_degree()",
    "p + p": "f + f",
}


def microseconds(call: str) -> float:
    """The median time of a call in a loop."""
    timed = f"print(*timeit.repeat(lambda: {call}, number=1000, repeat=11))"
    run = measure([sys.executable, "-c", "\n".join([SETUP, SMALL_SETUP, timed])])
    return 1000 * statistics.median(map(float, run.output.split()))


def in_python(expression: str, before: str = "") -> tuple[float, float]:
    """The seconds of an expression that counts the terms, and those of its whole process."""
    timed = f"start = time.perf_counter(); print({expression}, time.perf_counter() - start)"
    run = measure([sys.executable, "-c", "\n".join([SETUP, before, timed])])
    count, seconds = run.output.split()
    check(count)
    return float(seconds), run.seconds


def on_command_line(command: list[str]) -> float:
    run = measure(command)
    check(run.output)
    return run.seconds


def check(count: str) -> None:
    if int(count) != TERMS:
        raise SystemExit(f"a run gave {count} terms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=21, help="runs of each call (default: 21)")
    add_crt_option(parser)
    args = parser.parse_args()
    crt = crt_command(args.crt)
    print_header(["K33-plus-one", "command s", "Python's call s", "÷ command", "with Python's start s"])
    for name, (code, expression) in CALLS.items():
        # The two take turns, so that a slow minute slows both.
        rounds = [(on_command_line([*crt, "-e", code]), *in_python(expression)) for _ in range(args.runs)]
        command, call, process = map(statistics.median, zip(*rounds, strict=True))
        print_row([name, f"{command:.3f}", f"{call:.3f}", f"{call / command:.2f}", f"{process:.3f}"])
    print()
    print_header(["small call", "µs", "peer's call", "µs", "peer ÷ crt"])
    for ours, peers in SMALL_CALLS.items():
        own, other = microseconds(ours), microseconds(peers)
        print_row([f"`{ours}`", f"{own:.0f}", f"`{peers}`", f"{other:.3g}", f"{other / own:.2g}"])
    print()
    print_header([f"copy of its {TERMS:,} terms", "s"])
    for name, expression in COPIES.items():
        runs = [in_python(expression, "import flint, numpy; p = crt.circuit_poly(g)")[0] for _ in range(3)]
        print_row([f"`{name}`", f"{statistics.median(runs):.2f}"])


if __name__ == "__main__":
    main()
