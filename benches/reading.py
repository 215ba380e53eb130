"""Time `read_lengths` on a million lengths beside Python, and print a Markdown table.

Runs are made and summed up as in run.py. Each program makes a map from pairs to squared lengths: pandas of floats, and
the csv module of exact fractions, as crt does.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from run import add_crt_option, crt_command, measure, print_header, print_row, run_count, summary

POINTS = 1415
COUNT = POINTS * (POINTS - 1) // 2
PANDAS_LIST = "t = pandas.read_csv(path); m = dict(zip(zip(t.i.tolist(), t.j.tolist()), (t.length**2).tolist()))"
PANDAS_MATRIX = """t = pandas.read_csv(path, header=None).to_numpy(); i, j = numpy.triu_indices(len(t), 1)
m = dict(zip(zip(i.tolist(), j.tolist()), (t[i, j]**2).tolist()))"""
EXACT_LIST = "rows = csv.reader(open(path)); next(rows); m = {(i, j): Fraction(d)**2 for i, j, d in rows}"
EXACT_MATRIX = """rows = enumerate(csv.reader(open(path)))
m = {(i, j): Fraction(row[j])**2 for i, row in rows for j in range(i + 1, len(row))}"""


def edge_rows(name: Callable[[int], str], spelling: str) -> Iterator[str]:
    rng = random.Random(1)
    yield "i,j,length"
    for i in range(1, POINTS + 1):
        yield from (f"{name(i)},{name(j)},{rng.uniform(1, 999):{spelling}}" for j in range(1, i))


def matrix_rows() -> Iterator[str]:
    return (",".join(f"{abs(i * i - j * j) / 1000:.3f}" for j in range(POINTS)) for i in range(POINTS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=3, help="runs of each program (default: 3)")
    add_crt_option(parser)
    args = parser.parse_args()
    crt = crt_command(args.crt)
    files = {
        "numbered points, 3 decimals": (edge_rows(str, ".3f"), PANDAS_LIST, EXACT_LIST),
        "named points, 17 digits": (edge_rows("P{}".format, ".17g"), PANDAS_LIST, EXACT_LIST),
        "a square matrix": (matrix_rows(), PANDAS_MATRIX, EXACT_MATRIX),
    }
    print_header(["file", "crt s", "crt MB", "pandas s", "pandas ÷ crt", "exact Python s", "exact ÷ crt"])
    for name, (rows, floats, fractions) in files.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "lengths.csv")
            with path.open("w") as file:
                file.writelines(f"{row}\n" for row in rows)
            peers = [f"import numpy, pandas\n{floats}", f"import csv\nfrom fractions import Fraction\n{fractions}"]
            commands = [[*crt, "-e", f"len(read_lengths('{path}', 'lengths'))"]]
            commands += [[sys.executable, "-c", f"path = '{path}'\n{peer}\nprint(len(m))"] for peer in peers]
            results = [[measure(command, is_quiet=True) for _ in range(args.runs)] for command in commands]
        if any(int(run.output) != COUNT for runs in results for run in runs):
            raise SystemExit(f"a program did not find {COUNT} lengths in the file with {name}")
        (ours, megabytes), *theirs = map(summary, results)
        cells = [cell for seconds, _ in theirs for cell in (f"{seconds:.2f}", f"{seconds / ours:.1f}")]
        print_row([name, f"{ours:.2f}", f"{megabytes:.0f}", *cells])


if __name__ == "__main__":
    main()
