"""Time `fit` on random networks beside SciPy's least_squares, which starts at the true positions.

It prints Markdown tables. Both are timed inside their processes, on lengths that are in memory. crt's time includes its
search for loose vertices and suspects.
"""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.sparse import csr_matrix
from scipy.spatial import KDTree

from run import add_crt_option, crt_command, measure, print_header, print_row, run_count

Floats = NDArray[np.float64]
SHAPES = ["square", "C"]
NEIGHBOURS = 12
NOISE = 0.01
WRONG_SHARE = 0.02
# Up to this many points, SciPy's dense solver is tried too.
DENSE = 100
SCRIPT = """let surveys = [read_lengths(path) for path in args]
for found in time(() => [fit(lengths, robust = {robust}) for lengths in surveys]) {{
    print(json([decimal(found["rms"], 9), found["suspects"]]))
}}"""


@dataclass(frozen=True)
class Network:
    points: Floats
    pairs: NDArray[np.intp]
    lengths: Floats
    is_wrong: NDArray[np.bool_]

    def write(self, path: Path) -> Path:
        rows = (f"{i + 1},{j + 1},{length:.9f}\n" for (i, j), length in zip(self.pairs, self.lengths, strict=True))
        path.write_text("i,j,length\n" + "".join(rows))
        return path


def random_network(count: int, shape: str, seed: int, wrong_share: float = 0) -> Network:
    """The closest pairs among points in the unit square, or in what a notch of 0.7 by 0.4 leaves of it.

    A wrong length is 0.3 to 0.7 times the true one, or 1.3 to 2.3 times.
    """
    rng = np.random.default_rng([seed, count])
    points = rng.random((4 * count, 2))
    if shape == "C":
        points = points[(points[:, 0] < 0.3) | (abs(points[:, 1] - 0.5) > 0.2)]
    points = points[:count]
    pairs = KDTree(points).query_pairs((NEIGHBOURS / count) ** 0.5, output_type="ndarray")
    distances = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
    closest = np.argsort(distances)[: NEIGHBOURS * count // 2]
    size = len(closest)
    is_wrong = rng.random(size) < wrong_share
    slips = np.where(rng.random(size) < 0.5, rng.uniform(0.3, 0.7, size), rng.uniform(1.3, 2.3, size))
    lengths = distances[closest] * (1 + NOISE * rng.standard_normal(size)) * np.where(is_wrong, slips, 1)
    return Network(points, pairs[closest], lengths, is_wrong)


def scipy_fit(network: Network) -> tuple[float, float]:
    """The seconds and the RMS of the quicker solver, with an exact Jacobian."""
    first, second = network.pairs.T
    columns = np.column_stack([2 * first, 2 * first + 1, 2 * second, 2 * second + 1]).ravel()
    starts = np.arange(0, len(columns) + 1, 4)

    def residuals(flat: Floats) -> Any:
        points = flat.reshape(-1, 2)
        return np.hypot(*(points[first] - points[second]).T) - network.lengths

    def jacobian(flat: Floats) -> Any:
        points = flat.reshape(-1, 2)
        apart = points[first] - points[second]
        apart /= np.hypot(*apart.T)[:, None]
        return csr_matrix((np.hstack([apart, -apart]).ravel(), columns, starts), shape=(len(first), len(flat)))

    solvers: list[tuple[Literal["trf", "lm"], Callable[[Floats], Any]]] = [("trf", jacobian)]
    if len(network.points) <= DENSE:
        solvers.append(("lm", lambda flat: jacobian(flat).toarray()))
    runs = []
    for method, derivative in solvers:
        start = time.perf_counter()
        result = least_squares(residuals, network.points.ravel(), derivative, method=method)
        runs.append((time.perf_counter() - start, float(np.sqrt(np.mean(result.fun**2)))))
    return min(run[0] for run in runs), min(run[1] for run in runs)


@dataclass(frozen=True)
class Fits:
    seconds: float
    """For each network, on average."""
    megabytes: float
    rms: list[float]
    suspects: list[set[tuple[int, int]]]


def crt_fits(crt: list[str], networks: list[Network], is_robust: bool = False) -> Fits:
    with tempfile.TemporaryDirectory() as folder:
        script, notes = Path(folder, "fit.crt"), Path(folder, "notes")
        script.write_text(SCRIPT.format(robust=json.dumps(is_robust)))
        paths = [str(network.write(Path(folder, f"{at}.csv"))) for at, network in enumerate(networks)]
        run = measure(["sh", "-c", 'exec "$@" 2>"$0"', str(notes), *crt, str(script), *paths])
        seconds = float(notes.read_text().split("time:")[-1].split()[0])
    rows = [json.loads(line) for line in run.output.splitlines()]
    suspects = [{(i - 1, j - 1) for i, j in edges} for _, edges in rows]
    return Fits(seconds / len(networks), run.megabytes, [float(rms) for rms, _ in rows], suspects)


def accuracy(crt: list[str], sizes: list[int], trials: int) -> None:
    print_header(["points", "shape", "within 1%", "crt ms", "SciPy ms", "SciPy ÷ crt", "SciPy's median ms"])
    for count in sizes:
        for shape in SHAPES:
            networks = [random_network(count, shape, seed) for seed in range(trials)]
            fits, theirs = crt_fits(crt, networks), [scipy_fit(network) for network in networks]
            good = sum(own <= 1.01 * rms for own, (_, rms) in zip(fits.rms, theirs, strict=True))
            ours, other = fits.seconds, sum(run[0] for run in theirs) / trials
            times = [f"{1000 * ours:.2f}", f"{1000 * other:.1f}", f"{other / ours:.1f}"]
            times.append(f"{1000 * np.median([run[0] for run in theirs]):.1f}")
            print_row([f"{count:,}", shape, f"{good} of {trials}", *times])


def large(crt: list[str]) -> None:
    print_header(["points", "shape", "crt s", "crt MB", "SciPy s", "RMS ÷ SciPy's"])
    for shape in SHAPES:
        network = random_network(10_000, shape, 0)
        fit, (seconds, rms) = crt_fits(crt, [network]), scipy_fit(network)
        ours = [f"{fit.seconds:.2f}", f"{fit.megabytes:.0f}"]
        print_row(["10,000", shape, *ours, f"{seconds:.1f}", f"{fit.rms[0] / rms:.4f}"])


def robustness(crt: list[str], sizes: list[int], trials: int) -> None:
    print_header(["points", "wrong lengths", "found", "right ones accused", "crt ms"])
    for count in sizes:
        networks = [random_network(count, SHAPES[seed % 2], seed, WRONG_SHARE) for seed in range(trials)]
        fits = crt_fits(crt, networks, is_robust=True)
        wrong = [{(i, j) for i, j in network.pairs[network.is_wrong].tolist()} for network in networks]
        found = sum(len(suspects & edges) for suspects, edges in zip(fits.suspects, wrong, strict=True))
        total, accused = sum(map(len, wrong)), sum(map(len, fits.suspects)) - found
        print_row([f"{count:,}", f"{total:,}", f"{found / total:.1%}", str(accused), f"{1000 * fits.seconds:.1f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=run_count, default=100, help="networks of each kind (default: 100)")
    parser.add_argument("--sizes", type=run_count, nargs="+", default=[50, 200, 1000], help="numbers of points")
    add_crt_option(parser)
    args = parser.parse_args()
    crt = crt_command(args.crt)
    accuracy(crt, args.sizes, args.trials)
    print()
    large(crt)
    print()
    robustness(crt, args.sizes, args.trials)


if __name__ == "__main__":
    main()
