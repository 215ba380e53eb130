"""Recompute with FLINT each witness that examples/paper/open_problem_2.crt prints: paper_witnesses.py CRT [SIZE].

Only the tree and its claimed case come from crt. Membership in the ideal is exact: a factor is in it when it becomes
the zero polynomial once each squared distance is written in the coordinates of the points.
"""

import itertools
import json
import math
import re
import subprocess
import sys
from pathlib import Path

from flint import fmpz_mpoly, fmpz_mpoly_ctx

SCRIPT = Path(__file__).parents[2] / "examples/paper/open_problem_2.crt"
PAIRS = list(itertools.combinations(range(1, 7), 2))
RING = fmpz_mpoly_ctx.get([f"x{i}{j}" for i, j in PAIRS], "lex")
PLANE = fmpz_mpoly_ctx.get([f"{axis}{i}" for i in range(1, 7) for axis in "uv"], "lex")


def entry(i: int, j: int) -> fmpz_mpoly:
    if i == j or 0 in (i, j):
        return RING.constant(int(i != j))
    return RING.gen(PAIRS.index((min(i, j), max(i, j))))


def generator(source: str) -> fmpz_mpoly:
    """The determinant that `K4(...)` or `minor(...)` names, by Leibniz's formula."""
    numbers = json.loads(f"[{source[source.index('(') + 1 : -1]}]")
    rows, columns = [[0, *numbers]] * 2 if source.startswith("K4") else numbers
    total = RING.constant(0)
    for order in itertools.permutations(columns):
        sign = (-1) ** sum(a > b for a, b in itertools.combinations(order, 2))
        total += sign * math.prod(map(entry, rows, order))
    return total


def support(p: fmpz_mpoly) -> set[tuple[int, int]]:
    return {pair for pair, degree in zip(PAIRS, p.degrees(), strict=True) if degree > 0}


def in_ideal(p: fmpz_mpoly) -> bool:
    if p(*[(i**5 - j**5) ** 2 + (3**i - 3**j) ** 2 for i, j in PAIRS]) != 0:
        return False
    # A rigid motion takes the first point to the origin, and the second to the first axis.
    coordinates = [PLANE.constant(0) if at in (0, 1, 3) else c for at, c in enumerate(PLANE.gens())]
    u, v = coordinates[0::2], coordinates[1::2]
    distances = [(u[i - 1] - u[j - 1]) ** 2 + (v[i - 1] - v[j - 1]) ** 2 for i, j in PAIRS]
    return bool(p.compose(*distances, ctx=PLANE) == 0)


def cases(chain: str) -> list[int]:
    """The case of Algorithm 1 at each node of a chain, from the lowest up; 0 where the resultant lacks an edge."""
    first, *steps = chain.split(" cres ")
    kept, found = [generator(first)], []
    for step in steps:
        [below], (source, edge) = kept, step.split(" on ")
        leaf, (i, j) = generator(source), map(int, edge.split("--"))
        graph = (support(below) | support(leaf)) - {(i, j)}
        resultant = below.resultant(leaf, f"x{i}{j}")
        kept = [f for f, _ in resultant.factor()[1] if support(f) == graph and in_ideal(f)]
        found.append(min(len(kept), 2) if kept else 3 if support(resultant) == graph else 0)
    return found


def main(crt: str, *size: str) -> int:
    report = subprocess.run([crt, "--no-cache", SCRIPT, *size], text=True, stdout=subprocess.PIPE, check=True).stdout
    witnesses = re.findall(r"^Witness of case (\d): (.*)$", report, re.MULTILINE)
    wrong = [chain for case, chain in witnesses if cases(chain)[-1] != int(case)]
    for chain in wrong:
        print("differs from FLINT:", chain)
    print(f"{len(witnesses) - len(wrong)} passed, {len(wrong)} failed")
    return 1 if wrong or not witnesses else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
