"""Run `crt expand` on the circuits with 7 vertices, and print a Markdown table.

The totals are estimated from a sample of each circuit's slices, or with --whole found from all of them.
"""

import argparse
import json
import re
import resource
import tempfile
from dataclasses import dataclass
from pathlib import Path

from run import add_crt_option, crt_command, measure, print_header, print_row

SHARE = 97
"""One slice in so many is a sample."""
RUNS, RUN_TERMS = 3, 1.2e8
"""The parts of a norm are runs of like slices. So its sample is a few parts, each of about so many terms."""
CATALOGUE = 'print(join([to_graph6(g) for g in circuits(7) if connectivity(g) >= 3], " "))'
VALUE = "let p = load(args[0]); subs(p, {i--j: i^5 + j^7 + i*j for [i, j] in edges(support(p))})"


@dataclass(frozen=True)
class Job:
    crt: list[str]
    graph6: str
    dim: int
    folder: Path

    def command(self, *options: str) -> list[str]:
        script = self.folder.with_suffix(".crt")
        script.write_text(f"plan(from_graph6({json.dumps(self.graph6)}), dim = {self.dim})")
        return [*self.crt, "-q", "expand", str(script), "--out", str(self.folder), *options]

    def total(self, field: str) -> int:
        return sum(summary_of(file)[field] for file in self.folder.glob("*.crs"))

    def gigabytes(self) -> float:
        return sum(file.stat().st_size for file in self.folder.glob("*.crs")) / 1e9


def summary_of(path: Path) -> dict[str, int]:
    """The summary at the end of a slice's file."""
    data = path.read_bytes()[:-32]
    summary: dict[str, int] = json.loads(data[-8 - int.from_bytes(data[-8:], "little") : -8])
    return summary


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sample(job: Job) -> list[str]:
    """The costs are those of whole processes, with all that they do before their first slice."""
    estimate = measure(job.command("--dry-run"))
    terms = float(re.findall(r"estimate: (\S+) terms", estimate.output)[0])
    # An empty part makes the manifest.
    measure(job.command("--part", "999999/999999"))
    manifest = json.loads((job.folder / "job.json").read_text())
    count = max(RUNS, round(terms / RUN_TERMS)) if "graded" in manifest else SHARE
    numbers = [1 + count * (2 * at + 1) // (2 * RUNS) for at in range(RUNS)] if "graded" in manifest else [1]
    cells = ["norm" if "graded" in manifest else "minors", str(len(manifest["symmetries"])), f"{estimate.seconds:.1f}"]
    start = processor_seconds()
    try:
        runs = [measure(job.command("--part", f"{number}/{count}", "--max-memory", "4G")) for number in numbers]
    except SystemExit:
        return [*cells, "refused", *["–"] * 5]
    seconds, scale = processor_seconds() - start, count / len(numbers)
    cells += [f"{len(numbers)} of {count}", f"{max(run.megabytes for run in runs):.0f}"]
    cells += [f"{seconds / job.total('stored') * 1e6:.2f}", re.sub(r"\+0?", "", f"{job.total('terms') * scale:.1e}")]
    return [*cells, f"{job.gigabytes() * scale:.0f}", f"{seconds * scale / 3600:.1f}"]


def whole(job: Job) -> list[str]:
    start = processor_seconds()
    run = measure(job.command())
    each = (processor_seconds() - start) / job.total("stored") * 1e6
    largest = int(re.findall(r"largest coefficient: (\d+)", run.output)[0])
    cells = [f"{job.total('terms'):,}", f"{job.total('stored'):,}", f"{largest:,}", f"{job.gigabytes():.3f}"]
    value = measure([*job.crt, "-e", VALUE, str(job.folder)]).output.strip()
    return [*cells, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{each:.2f}", value]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="*", metavar="GRAPH6", help="default: the plane's 3-connected circuits")
    parser.add_argument("--dim", type=int, default=2, help="the dimension of the given circuits (default: 2)")
    parser.add_argument("--whole", action="store_true", help="compute every slice, which takes hours in all")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the folders here")
    add_crt_option(parser)
    args = parser.parse_args()
    crt = crt_command(args.crt)
    sampled = ["way", "symmetries", "estimate s", "parts", "MB", "µs a stored term", "terms", "GB", "core hours"]
    exact = ["terms", "stored", "largest coefficient", "GB", "s", "MB", "µs a stored term", "value"]
    print_header(["graph6", *(exact if args.whole else sampled)])
    for graph6 in args.graphs or measure([*crt, "-e", CATALOGUE]).output.split():
        with tempfile.TemporaryDirectory() as work:
            job = Job(crt, graph6, args.dim, (args.keep or Path(work)) / graph6.encode().hex())
            print_row([f"`` {graph6} ``".replace("|", r"\|"), *(whole(job) if args.whole else sample(job))])


if __name__ == "__main__":
    main()
