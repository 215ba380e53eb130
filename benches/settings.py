"""Time crt against itself: threads, instruction sets, the cache, start-up, and the planner against listed trees."""

import argparse
import subprocess
import tempfile

from cases import load_cases
from run import add_crt_option, crt_command, measure, print_header, print_row, run_count, summary

HEADLINE = "k33_plus_one"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=run_count, default=5, help="runs of each setting (default: 5)")
    add_crt_option(parser)
    args = parser.parse_args()
    crt, cases = crt_command(args.crt), load_cases()
    binary, code = crt[0], ["-e", f"terms(poly({cases[HEADLINE].tree}))"]

    def seconds(command: list[str]) -> float:
        return summary([measure(command) for _ in range(args.runs)])[0]

    def runs_here(instructions: str) -> bool:
        return subprocess.run([*crt, "--instructions", instructions, "-e", "1"], capture_output=True).returncode == 0

    sets = {"AVX-512": "avx512", "AVX2": "avx2", "portable": "portable"}
    print_header([HEADLINE, *(f"{name} s" for name in sets)])
    for threads in ("2", "1"):
        command = [binary, "--no-cache", "--threads", threads, *code, "--instructions"]
        cells = [f"{seconds([*command, flag]):.3f}" if runs_here(flag) else "not on this CPU" for flag in sets.values()]
        print_row([f"threads: {threads}", *cells])

    print()
    print_header(["run", "s"])
    print_row(["`crt -e 1`", f"{seconds([binary, '-e', '1']):.4f}"])
    with tempfile.TemporaryDirectory() as folder:
        cached = [binary, "--threads", "2", "--cache-dir", folder, *code]
        print_row([f"{HEADLINE}, filling the cache (one run)", f"{measure(cached).seconds:.3f}"])
        print_row([f"{HEADLINE}, from the cache", f"{seconds(cached):.3f}"])

    print()
    print_header(["circuit", "listed tree s", "`circuit_poly` s"])
    for name, case in cases.items():
        if case.peer and measure([*crt, "-e", f"is_circuit({case.tree})"]).output.strip() == "true":
            calls = (f"terms(poly({case.tree}))", f"terms(circuit_poly(graph({case.tree})))")
            print_row([name, *(f"{seconds([*crt, '-e', call]):.3f}" for call in calls)])


if __name__ == "__main__":
    main()
