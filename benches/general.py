"""Time products, gcds and factorizations in crt and in FLINT, and print a Markdown table.

The inputs are the field's usual ones: Fateman's dense product, Monagan and Pearce's sparse one, Vandermonde
determinants, Swinnerton-Dyer polynomials and random products. Only the operation is timed, on 2 threads.
"""

import argparse
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations
from pathlib import Path

import flint
from flint import fmpz_mpoly as Poly

from run import THREADS, add_crt_option, crt_command, print_header, print_row, run_count

NAMES = "abcdefgh"
RING = flint.fmpz_mpoly_ctx.get(list(NAMES), "lex")


@dataclass(frozen=True)
class Operation:
    code: str
    """The operation on p and q in crt."""
    size: str
    """The crt function whose value on the result must agree with the peer's."""
    peer: Callable[[Poly, Poly], int]


PRODUCT = Operation("p * q", "terms", lambda p, q: len(p * q))
GCD = Operation("gcd(p, q)", "terms", lambda p, q: len(p.gcd(q)))
FACTOR = Operation("factors(p)", "len", lambda p, _: len(p.factor()[1]))


@dataclass(frozen=True)
class Problem:
    name: str
    operation: Operation
    p: Poly
    q: Poly = field(default_factory=lambda: RING.constant(1))


def product(factors: Iterable[Poly]) -> Poly:
    return reduce(Poly.__mul__, factors)


def problems() -> Iterator[Problem]:
    a, b, c, d, e, *_ = variables = RING.gens()
    rng = random.Random(1)

    def sparse(count: int, terms: int, degree: int) -> Poly:
        exponents = [[rng.randint(0, degree) * (i < count) for i in range(len(NAMES))] for _ in range(terms)]
        return RING.from_dict({tuple(exponent): rng.randint(1, 1000) for exponent in exponents})

    for n in (15, 20):
        dense = (1 + a + b + c + d) ** n
        yield Problem(f"dense product, Fateman {n}", PRODUCT, dense, dense + 1)
    for n in (8, 12):
        first = 1 + a + b + 2 * c**2 + 3 * d**3 + 5 * e**5
        second = 1 + e + d + 2 * c**2 + 3 * b**3 + 5 * a**5
        yield Problem(f"sparse product, Monagan-Pearce {n}", PRODUCT, first**n, second**n)
    for n in (6, 10):
        common = (1 + a + b + c + d) ** n + 1
        left, right = (1 - a + b - c + d) ** n + 2, (1 + a - b - c + d) ** n + 3
        yield Problem(f"dense gcd, 4 variables, degree {2 * n}", GCD, common * left, common * right)
    for n in (100, 400):
        common = sparse(8, n, 8)
        yield Problem(f"sparse gcd, 8 variables, {n} terms", GCD, common * sparse(8, n, 8), common * sparse(8, n, 8))
    for n in (6, 10):
        dense = (1 + a + b + c + d) ** n + 1
        yield Problem(f"dense factors, Fateman {n}", FACTOR, dense * (dense + 1))
    for n in (10, 20):
        yield Problem(f"sparse factors, 6 variables, 3 of {n} terms", FACTOR, product(sparse(6, n, 5) for _ in "123"))
    for n in (7, 8):
        yield Problem(f"factors, Vandermonde {n}", FACTOR, product(u - v for u, v in combinations(variables[:n], 2)))
    nested = a
    for prime in (2, 3, 5, 7, 11, 13):
        nested = nested.compose(a + b, *variables[1:]).resultant(b**2 - prime, "b")
    yield Problem("factors, Swinnerton-Dyer 64", FACTOR, nested)
    for n in (100, 334):
        yield Problem(f"factors, 1 variable, 3 of degree {n}", FACTOR, product(sparse(1, 4 * n, n) for _ in "123"))


def compare(problem: Problem, crt: list[str], runs: int) -> list[str]:
    operation = problem.operation
    timed = f"print({operation.size}(time(() => {operation.code})))\n"
    with tempfile.TemporaryDirectory() as folder:
        for name, poly in (("p", problem.p), ("q", problem.q)):
            Path(folder, f"{name}.txt").write_text(str(poly))
        script = 'let p = load("p.txt")\nlet q = load("q.txt")\n' + timed * runs
        done = subprocess.run(crt, input=script, cwd=folder, capture_output=True, text=True, check=True)
    ours = statistics.median(float(line.split()[1]) for line in done.stderr.splitlines())
    times = []
    for size in done.stdout.split():
        start = time.perf_counter()
        expected = operation.peer(problem.p, problem.q)
        times.append(time.perf_counter() - start)
        if int(size) != expected:
            raise SystemExit(f"{problem.name}: crt gave a result of size {size}, and FLINT {expected}")
    theirs = statistics.median(times)
    return [problem.name, f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=3, help="runs of each operation (default: 3)")
    add_crt_option(parser)
    args = parser.parse_args()
    flint.ctx.threads = THREADS
    crt = crt_command(args.crt)
    print_header(["input", "crt s", "FLINT s", "crt ÷ FLINT"])
    for problem in problems():
        print_row(compare(problem, crt, args.runs))


if __name__ == "__main__":
    main()
