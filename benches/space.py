"""Time circuit polynomials in space beside FLINT, and placements beside PHCpack, and print Markdown tables.

For a circuit, crt is timed inside its process and as a whole. FLINT's time is that of the root's resultant alone,
inside its process, on the quicker of one and two threads. All other times are those of whole processes.
"""

import argparse
import contextlib
import itertools
import math
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from typing import Any

import flint
from flint import fmpz_mpoly as Poly

from flint_driver import Driver, Edge, Node, edges_of, parse_tree, split
from frameworks import load
from placements import Bench, time_phc
from run import THREADS, add_crt_option, crt_command, print_header, print_row, run_count

ICOSAHEDRON = """graph([1--i for i in 2..=6] + [12--i for i in 7..=11])
    + graph{2--3--4--5--6--2, 7--8--9--10--11--7, 2--7--3--8--4--9--5--10--6--11--2}""".replace("\n", "")
SPATIAL = "fn spatial(g) { lengths_of(random_points(g, dim = 3), g) }\n"
# Each has its code and what that prints.
TASKS = {
    "the 87 circuits on 8 vertices": ("len(circuits(8, dim = 3))", "87"),
    "the 11,487 minimally rigid graphs on 9": ("len(minimally_rigid_graphs(9, dim = 3))", "11487"),
    "counting 320 realizations on 9 vertices": ("realization_count(from_int(7345971057), dim = 3)", "320"),
    "counting 1,280 on 10": ("realization_count(from_int(3559487592083), dim = 3)", "1280"),
    "a chain of 18 atoms: 16,384 placements": ("len(placements(spatial(band(18, 3)), dim = 3))", "16384"),
    "one placement of a chain of 300": ("len(placements(spatial(band(300, 3)), limit = 1, dim = 3))", "1"),
    "a braced chain of 1,000": ("len(placements(spatial(band(1000, 4)), dim = 3))", "1"),
    "`fit` of a braced chain of 1,000": ("fit(spatial(band(1000, 6)), dim = 3).rms < 1e-3", "true"),
}


def median_seconds(work: Callable[[], Poly], runs: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def flint_seconds(root: Node, runs: int) -> tuple[float, float]:
    """The times of FLINT's own method, and of the quickest of that and two closed forms."""
    driver = Driver(sorted(set(edges_of(root))))
    f, g, index = driver.polynomial(root.left), driver.polynomial(root.right), driver.edges.index(root.edge)

    def of_quadratics() -> Poly:
        (c, b, a), (r, q, p) = (split(operand, driver.ring.gen(index)) for operand in (f, g))
        return (a * r - c * p) ** 2 - (a * q - b * p) * (b * r - c * q)

    ways: list[Callable[[], Poly]] = [lambda: f.resultant(g, index), lambda: driver.resultant(f, g, root.edge)]
    best = [math.inf] * 3
    for flint.ctx.threads, (at, way) in itertools.product([1, THREADS], enumerate([*ways, of_quadratics])):
        best[at] = min(best[at], median_seconds(way, runs))
    return best[0], min(best)


def crt_seconds(code: str, terms: int, bench: Bench) -> float:
    """The time of `code` inside its process, as `time` gives it."""

    def once() -> float:
        run = subprocess.run(
            [*bench.crt, "-e", f"terms(time(() => {code}))"], capture_output=True, text=True, check=True
        )
        if int(run.stdout) != terms:
            raise SystemExit(f"{code} has {run.stdout.strip()} terms, and should have {terms}")
        return float(run.stderr.split()[1])

    return statistics.median(once() for _ in range(bench.runs))


def circuits(bench: Bench) -> None:
    print_header(["circuit", "from", "crt s", "process s", "`resultant` s", "÷ crt", "closed form s", "÷ crt"])
    for case in load("circuits", "space.json"):
        if case["terms"] and isinstance(root := parse_tree(case["tree"]), Node):
            labels = dict(enumerate(random.Random(0).sample(range(1, 100), 8), 1))
            tree, graph = f"poly({case['tree']})", f"circuit_poly(relabel(graph({case['tree']}), {labels}), dim = 3)"
            theirs = flint_seconds(root, bench.runs)
            for source, code in [("tree", tree), ("graph", graph)]:
                ours, whole = (
                    crt_seconds(code, case["terms"], bench),
                    bench.time(f"terms({code})", str(case["terms"]))[0],
                )
                ratios = [text for seconds in theirs for text in (f"{seconds:.3f}", f"{seconds / ours:.1f}")]
                print_row([case["name"], source, f"{ours:.3f}", f"{whole:.3f}", *ratios])


def phc_input(lengths: dict[Edge, float]) -> str:
    """Squared lengths with the triangle pinned that has the most edges. Two spheres about pins give a plane."""
    vertices = sorted({vertex for edge in lengths for vertex in edge})
    triangles = [t for t in itertools.combinations(vertices, 3) if set(itertools.combinations(t, 2)) <= set(lengths)]
    a, b, c = max(triangles, key=lambda t: sum(len(set(t) & set(edge)) for edge in lengths))
    side = math.sqrt(lengths[a, b])
    along = (lengths[a, b] + lengths[a, c] - lengths[b, c]) / (2 * side)
    pins = {a: (0.0, 0.0), b: (side, 0.0), c: (along, math.sqrt(lengths[a, c] - along**2))}
    equations: list[str] = []
    for v in (vertex for vertex in vertices if vertex not in pins):
        # Each sphere is |p|^2 plus a linear part.
        linear = [
            f"({-2 * x:.17f})*x{v} + ({-2 * y:.17f})*y{v} + ({x * x + y * y - lengths[min(pin, v), max(pin, v)]:.17f})"
            for pin, (x, y) in pins.items()
            if (min(pin, v), max(pin, v)) in lengths
        ]
        equations += [f"x{v}^2 + y{v}^2 + z{v}^2 + {part}" for part in linear[:1]]
        equations += [f"{part} - ({linear[0]})" for part in linear[1:]]
    for (i, j), length in lengths.items():
        if i not in pins and j not in pins:
            equations.append(" + ".join(f"({axis}{i} - {axis}{j})^2" for axis in "xyz") + f" - {length!r}")
    return f"{len(equations)}\n" + "".join(f"{equation};\n" for equation in equations)


def framework(case: dict[str, Any], bench: Bench) -> list[str]:
    plain = {(int(edge.split("-")[0]), int(edge.split("-")[1])): text for edge, text in case["lengths"].items()}
    code = ", ".join(f"{i}--{j}: {text}^2" for (i, j), text in plain.items())
    seconds, _ = bench.time(f"len(placements({{{code}}}, dim = 3))", str(case["real"]))
    row = [case["name"], str(case["complex"]), str(case["real"]), f"{seconds:.3f}"]
    if phc := time_phc(phc_input({edge: float(text) ** 2 for edge, text in plain.items()}), bench.timeout):
        return [*row, f"{phc[0]:.2f}", f"{phc[1] / 2:g}", f"{phc[0] / seconds:.0f}"]
    return [*row, f"> {bench.timeout:.0f}", "–", f"> {bench.timeout / seconds:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=5, help="runs of crt and of FLINT (default: 5)")
    parser.add_argument("--timeout", type=float, default=70, help="seconds for PHCpack (default: 70)")
    parser.add_argument("--icosahedron", action="store_true", help="count its realizations too, which takes minutes")
    add_crt_option(parser)
    args = parser.parse_args()
    bench = Bench(crt_command(args.crt), args.runs, args.timeout, None)
    # These come first, since a process starts as a copy of this one, and FLINT makes that large.
    print_header(["task", "crt s", "crt MB"])
    once = Bench(bench.crt, 1, bench.timeout, None)
    large = {"counting the icosahedron's 27,136": (f"realization_count({ICOSAHEDRON}, dim = 3)", "27136")}
    for name, (code, expected) in (TASKS | large if args.icosahedron else TASKS).items():
        seconds, megabytes = (once if name in large else bench).time(SPATIAL + code, expected)
        print_row([name, f"{seconds:.3f}", f"{megabytes:.0f}"])
    print()
    circuits(bench)
    print()
    print_header(["framework", "complex", "real", "crt s", "PHCpack s", "it finds", "PHCpack ÷ crt"])
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for case in load("frameworks", "space.json"):
            print_row(framework(case, bench))


if __name__ == "__main__":
    main()
