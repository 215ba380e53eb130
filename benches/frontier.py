"""Time `crt expand` on the 6-wheel, and on a smaller tree beside FLINT, and print a Markdown table."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from cases import load_cases
from run import HERE, add_crt_option, crt_command, measure, print_header, print_row

PEER_CASE = "banana_k4_56_8v"


def whole_runs(crt: list[str], baseline: Path | None, work: Path) -> None:
    """Prints the table of the runs that are carried to the end."""
    print_header(["run", "s", "MB"])
    script, wheel = work / "job.crt", HERE.parent / "examples" / "wheel6.crt"
    script.write_text(load_cases()[PEER_CASE].tree)
    load = f"let p = load({json.dumps(str(work / 'wheel6'))})"
    lengths = "let at = {}; for [i, j] in edges(wheel(6)) { at[i--j] = i^5 + j^7 + i*j }"
    commands = {
        f"{PEER_CASE}: `crt expand`": [*crt, "-q", "expand", str(script), "--out", str(work / "peer")],
        f"{PEER_CASE}: FLINT, in memory": [sys.executable, str(HERE / "flint_driver.py"), PEER_CASE, "--no-value"],
        "6-wheel: `crt expand`, with its check": [*crt, "-q", "expand", str(wheel), "--out", str(work / "wheel6")],
        "6-wheel: the check alone": [*crt, "-q", "expand", str(wheel), "--out", str(work / "wheel6"), "--verify"],
        "6-wheel: `load` and `terms`": [*crt, "-e", f"{load}; terms(p)"],
        "6-wheel: `verify`": [*crt, "-e", f"{load}; assert verify(p)"],
        "6-wheel: `subs` of 12 integers": [*crt, "-e", f"{load}; {lengths}; subs(p, at)"],
    }
    if baseline:
        commands["6-wheel: the baseline's `crt expand`"] = [
            *crt_command(baseline),
            "-q",
            "expand",
            str(wheel),
            "--out",
            str(work / "old"),
        ]
    runs = []
    for name, command in commands.items():
        runs.append(measure(command))
        print_row([name, f"{runs[-1].seconds:.1f}", f"{runs[-1].megabytes:.0f}"])
    ours, peer = runs[:2]
    ratios = [f"{peer.seconds / ours.seconds:.0f}", f"{peer.megabytes / ours.megabytes:.0f}"]
    print_row([f"{PEER_CASE}: FLINT ÷ crt", *ratios])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_crt_option(parser)
    parser.add_argument("--baseline", type=Path, metavar="PATH", help="an earlier crt, to time on the 6-wheel")
    args = parser.parse_args()
    crt = crt_command(args.crt)
    with tempfile.TemporaryDirectory() as work:
        whole_runs(crt, args.baseline, Path(work))


if __name__ == "__main__":
    main()
