"""Time the programs of evaluator.toml in crt and in CPython, and print a Markdown table.

crt's time is that of its whole process. CPython's is that of the program alone, without its start or its clean-up. The
runs alternate, and the table has the medians.
"""

import argparse
import statistics
import sys
import textwrap

from cases import read_tables
from run import add_crt_option, crt_command, measure, print_header, print_row, run_count

TIMED = """import time
def main():
{body}
start = time.perf_counter()
print(main(), time.perf_counter() - start)
"""
SURVEY = "sum({}(circuits(8), g => len(str(plan(g))) + len(decompositions(g))))"


def compare(name: str, program: dict[str, str], crt: list[str], runs: int) -> list[str]:
    python = [sys.executable, "-c", TIMED.format(body=textwrap.indent(program["python"], "    "))]
    ours: list[float] = []
    theirs: list[float] = []
    for _ in range(runs):
        run, (value, seconds) = measure([*crt, "-e", program["crt"]]), measure(python).output.split()
        if run.output.strip() != value:
            raise SystemExit(f"{name} gives {run.output.strip()} in crt, and {value} in Python")
        ours.append(run.seconds)
        theirs.append(float(seconds))
    a, b = statistics.median(ours), statistics.median(theirs)
    return [name, f"{a:.3f}", f"{b:.3f}", f"{b / a:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=5, help="runs of each program (default: 5)")
    add_crt_option(parser)
    args = parser.parse_args()
    crt = crt_command(args.crt)
    print_header(["program", "crt s", f"CPython {sys.version.split()[0]} s", "CPython ÷ crt"])
    for name, program in read_tables("evaluator").items():
        print_row(compare(name, program, crt, args.runs))
    print()
    print_header(["planning the circuits on 8 vertices", "crt s"])
    for function in ("map", "par_map"):
        print_row([f"`{function}`", f"{measure([*crt, '-e', SURVEY.format(function)]).seconds:.2f}"])


if __name__ == "__main__":
    main()
