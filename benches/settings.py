"""Time crt against itself: threads, instructions, labels, the cache, start-up, and the planner against listed trees."""

import argparse
import random
import re
import statistics
import tempfile

from cases import load_cases
from run import add_crt_option, crt_command, measure, print_header, print_row, run_count, summary

HEADLINE = "k33_plus_one"
LARGE = 100_000
"""The terms of a large circuit polynomial."""


def relabelled(tree: str, seed: int) -> str:
    """The same tree with its vertices permuted. Row 0 of the Cayley matrix is no vertex."""
    labels = ["0", *random.Random(seed).sample("12345678", 8)]
    return re.sub(r"\b[0-8]\b", lambda vertex: labels[int(vertex[0])], tree)


def settings(crt: list[str], tree: str, runs: int) -> list[str]:
    """The median times of one tree. The settings take turns, so that a slow minute slows them all."""
    call = f"terms(poly({tree}))"
    rounds = [
        [
            [*crt, "-e", call],
            [crt[0], "--no-cache", "--threads", "1", "-e", call],
            [*crt, "--instructions", "portable", "-e", call],
            [*crt, "-e", f"terms(poly({relabelled(tree, seed)}))"],
            [*crt, "-e", f"terms(circuit_poly(graph({tree})))"],
        ]
        for seed in range(runs)
    ]
    found = [[measure(command) for command in commands] for commands in rounds]
    if len({run.output for runs in found for run in runs}) != 1:
        raise SystemExit(f"the settings give different numbers of terms for {tree}")
    two, one, *others = (statistics.median(run.seconds for run in runs) for runs in zip(*found, strict=True))
    return [f"{two:.3f}", f"{one:.3f}", f"{one / two:.2f}", *(f"{seconds:.3f}" for seconds in others)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=5, help="runs of each setting (default: 5)")
    add_crt_option(parser)
    args = parser.parse_args()
    crt, cases = crt_command(args.crt), load_cases()
    binary, code = crt[0], ["-e", f"terms(poly({cases[HEADLINE].tree}))"]

    def seconds(command: list[str]) -> float:
        return summary([measure(command) for _ in range(args.runs)])[0]

    print_header(["circuit", "2 threads s", "1 thread s", "ratio", "portable s", "relabelled s", "`circuit_poly` s"])
    for name, case in cases.items():
        is_large = f"is_circuit({case.tree}) and terms({case.tree}) > {LARGE}"
        if case.peer and measure([*crt, "-e", is_large]).output.strip() == "true":
            print_row([name, *settings(crt, case.tree, args.runs)])

    print()
    print_header(["run", "s"])
    print_row(["`crt -e 1`", f"{seconds([binary, '-e', '1']):.4f}"])
    with tempfile.TemporaryDirectory() as folder:
        cached = [binary, "--threads", "2", "--cache-dir", folder, *code]
        print_row([f"{HEADLINE}, filling the cache (one run)", f"{measure(cached).seconds:.3f}"])
        print_row([f"{HEADLINE}, from the cache", f"{seconds(cached):.3f}"])


if __name__ == "__main__":
    main()
