"""Compute the polynomial of a tree with FLINT, and print its terms, a value and the seconds taken as one line of JSON.

Each node expands its resultant and keeps the factor that is in the Cayley-Menger ideal. Against a quadratic the
resultant comes from a closed form, which is much quicker than FLINT's general one. It is factored only if its
restriction to a line does not show it to be irreducible, which is the test that crt makes too.
"""

import argparse
import itertools
import json
import random
import re
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import flint
from flint import fmpz_mpoly as Poly

from cases import load_cases

Edge = tuple[int, int]


@dataclass
class Minor:
    rows: list[int]
    columns: list[int]


@dataclass
class Node:
    left: "Minor | Node"
    right: "Minor | Node"
    edge: Edge


def parse(tokens: deque[str]) -> Minor | Node:
    def operand() -> Minor | Node:
        token = tokens.popleft()
        if token == "(":
            inner = parse(tokens)
            tokens.popleft()
            return inner
        indices = [int(n) for n in re.findall(r"\d+", token.partition("(")[2])]
        if token.startswith("K"):
            return Minor([0, *indices], [0, *indices])
        return Minor(indices[: len(indices) // 2], indices[len(indices) // 2 :])

    tree = operand()
    while tokens and tokens[0] != ")":
        right = operand()
        low, high = sorted(map(int, tokens.popleft().split("--")))
        tree = Node(tree, right, (low, high))
    return tree


def parse_tree(source: str) -> Minor | Node:
    return parse(deque(re.findall(r"(?:K4|K5|minor)\([^)]*\)|\d+--\d+|[()]", source)))


def edges_of(tree: Minor | Node) -> Iterator[Edge]:
    if isinstance(tree, Node):
        yield from edges_of(tree.left)
        yield from edges_of(tree.right)
    else:
        yield from ((min(i, j), max(i, j)) for i in tree.rows for j in tree.columns if 0 != i != j != 0)


def split(f: Poly, x: Poly) -> list[Poly]:
    """The coefficients of f in the variable x, from the constant term up."""
    parts = []
    while not f.is_zero():
        f, constant = divmod(f, x)
        parts.append(constant)
    return parts


def resultant_with_quadratic(f: list[Poly], g: list[Poly]) -> Poly:
    """Res(f, g) = a^n f(u) f(v), where u and v are the roots of g = a x^2 + b x + c.

    Pairing the terms of f gives d[0] + the sum over k > 0 of d[k] s[k], where d[k] is the sum over i of
    f[i] f[i+k] a^(n-i-k) c^i and s[k] = (a u)^k + (a v)^k. Since s[k] = -b s[k-1] - a c s[k-2], Clenshaw's
    recurrence sums that with no product by a large s[k].
    """
    c, b, a = g
    n = len(f) - 1
    weighted = [part * a ** (n - j) for j, part in enumerate(f)]
    ac = a * c
    newer = older = a * 0
    for k in reversed(range(n + 1)):
        d = f[n - k] * weighted[n]
        for i in reversed(range(n - k)):
            d = d * c + f[i] * weighted[i + k]
        # The last step differs because s[0] is 2.
        newer, older = d - b * newer - (ac if k else ac * 2) * older, newer
    return newer


class Driver:
    def __init__(self, edges: list[Edge]) -> None:
        self.edges = edges
        self.ring = flint.fmpz_mpoly_ctx.get([f"x{i}_{j}" for i, j in edges], "lex")
        self.resultant_s = 0.0
        self.factor_s = 0.0

    def entry(self, i: int, j: int) -> Poly:
        if i == j or i * j == 0:
            return self.ring.constant(0 if i == j else 1)
        return self.ring.gen(self.edges.index((min(i, j), max(i, j))))

    def determinant(self, minor: Minor) -> Poly:
        total = self.ring.constant(0)
        for order in itertools.permutations(range(len(minor.rows))):
            term = self.ring.constant((-1) ** sum(p > q for p, q in itertools.combinations(order, 2)))
            for row, k in zip(minor.rows, order, strict=True):
                term *= self.entry(row, minor.columns[k])
            total += term
        return total.primitive()[1]

    def resultant(self, f: Poly, g: Poly, edge: Edge) -> Poly:
        """The resultant, up to its sign."""
        index = self.edges.index(edge)
        for first, second in ((f, g), (g, f)):
            if second.degrees()[index] == 2:
                x = self.ring.gen(index)
                return resultant_with_quadratic(split(first, x), split(second, x))
        return f.resultant(g, index)

    def is_irreducible_on_a_line(self, f: Poly, g: Poly, edge: Edge) -> bool:
        """Whether the resultant of the homogeneous f and g keeps its degree on a random line, and is irreducible there.

        That proves it irreducible. The line goes into the operands, which are far smaller than the resultant.
        """
        rng = random.Random(0)
        plane = flint.fmpz_mpoly_ctx.get(["t", "x"], "lex")
        t, x = plane.gens()
        line = [x if other == edge else rng.randint(-256, 256) * t + rng.randint(-256, 256) for other in self.edges]
        restricted = f.compose(*line, ctx=plane).resultant(g.compose(*line, ctx=plane), 1)
        m, n = (operand.degrees()[self.edges.index(edge)] for operand in (f, g))
        degree = n * f.total_degree() + m * g.total_degree() - m * n
        return [factor.total_degree() for factor, _ in restricted.factor()[1]] == [degree]

    def member(self, factors: list[Poly]) -> Poly:
        """The factor that vanishes on a planar point set. The largest is never evaluated: it is what remains."""
        rng = random.Random(0)
        points = {v: (rng.getrandbits(40), rng.getrandbits(40)) for edge in self.edges for v in edge}
        lengths = [sum((p - q) ** 2 for p, q in zip(points[i], points[j], strict=True)) for i, j in self.edges]
        *smaller, largest = sorted(factors, key=len)
        return next((factor for factor in smaller if factor(*lengths) == 0), largest)

    def polynomial(self, tree: Minor | Node) -> Poly:
        if isinstance(tree, Minor):
            return self.determinant(tree)
        f, g = self.polynomial(tree.left), self.polynomial(tree.right)
        start = time.perf_counter()
        resultant = self.resultant(f, g, tree.edge)
        middle = time.perf_counter()
        if self.is_irreducible_on_a_line(f, g, tree.edge):
            factors = [resultant.primitive()[1]]
        else:
            factors = [factor for factor, _ in resultant.factor()[1]]
        self.resultant_s += middle - start
        self.factor_s += time.perf_counter() - middle
        return self.member(factors)

    def value(self, poly: Poly) -> int:
        """The value at x[i,j] = i^5 + j^7 + i*j, with the sign that makes the first term positive."""
        value = int(poly(*(i**5 + j**7 + i * j for i, j in self.edges)))
        return value if poly.leading_coefficient() > 0 else -value


def main() -> None:
    cases = load_cases()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=cases)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--no-value", action="store_true", help="skip the evaluation, which is never timed")
    args = parser.parse_args()
    flint.ctx.threads = args.threads
    tree = parse_tree(cases[args.case].tree)
    driver = Driver(sorted(set(edges_of(tree))))
    poly = driver.polynomial(tree)
    report = {"terms": len(poly), "resultant_s": driver.resultant_s, "factor_s": driver.factor_s}
    print(json.dumps(report if args.no_value else {**report, "value": driver.value(poly)}))


if __name__ == "__main__":
    main()
