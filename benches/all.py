"""Run every benchmark, and print the tables of docs/performance.md. That page lists the peers that it needs."""

import argparse
import subprocess
import sys

from run import HERE, add_crt_option, crt_command


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_crt_option(parser)
    binary = crt_command(parser.parse_args().crt)[0]
    for script in (
        "run.py",
        "settings.py",
        "general.py",
        "tasks.py",
        "evaluator.py",
        "placements.py",
        "space.py",
        "fit.py",
        "reading.py",
        "python.py",
        "frontier.py",
        "seven.py",
    ):
        print(f"\n## {script}\n", flush=True)
        subprocess.run([sys.executable, str(HERE / script), "--crt", binary], check=True)


if __name__ == "__main__":
    main()
