"""Time the crt programs of tasks.toml, and print a Markdown table. Runs are made and summed up as in run.py."""

import argparse
import subprocess
from dataclasses import dataclass
from pathlib import Path

from cases import read_tables
from run import add_crt_option, crt_command, limited, measure, print_header, print_row, run_count, summary


@dataclass(frozen=True)
class Task:
    code: str
    output: str
    """What the code must print."""


def load_tasks() -> dict[str, Task]:
    return {name: Task(**fields) for name, fields in read_tables("tasks").items()}


def time_task(name: str, task: Task, crt: list[str], count: int, baseline: Path | None, timeout: int) -> list[str]:
    """The table's row for one task. The baseline runs once."""
    runs = [measure([*crt, "-e", task.code]) for _ in range(count)]
    if wrong := [run.output for run in runs if run.output.strip() != task.output]:
        raise SystemExit(f"{name} printed {wrong[0]!r}, and should print {task.output!r}")
    seconds, megabytes = summary(runs)
    row = [name, f"{seconds:.3f}", f"{megabytes:.0f}"]
    if not baseline:
        return [*row, "–", "–"]
    try:
        done = limited([*crt_command(baseline), "-e", task.code], timeout)
    except subprocess.CalledProcessError:
        return [*row, "refuses", "–"]
    if not done:
        return [*row, f"> {timeout}", f"> {timeout / seconds:.0f}"]
    if done[1].strip() != task.output:
        raise SystemExit(f"the baseline printed {done[1]!r} for {name}")
    return [*row, f"{done[0]:.2f}", f"{done[0] / seconds:.1f}"]


def main() -> None:
    tasks = load_tasks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=f"any of {', '.join(tasks)} (default: all)")
    parser.add_argument("--runs", type=run_count, default=3, help="runs of each task (default: 3)")
    parser.add_argument("--baseline", type=Path, metavar="PATH", help="an earlier crt, to time beside")
    parser.add_argument("--timeout", type=run_count, default=120, help="seconds for the baseline (default: 120)")
    add_crt_option(parser)
    args = parser.parse_args()
    if unknown := [name for name in args.tasks if name not in tasks]:
        parser.error(f"no task is called {unknown[0]}; the tasks are {', '.join(tasks)}")

    crt = crt_command(args.crt)
    print_header(["task", "crt s", "crt MB", "baseline s", "baseline ÷ crt"])
    for name in args.tasks or tasks:
        print_row(time_task(name, tasks[name], crt, args.runs, args.baseline, args.timeout))


if __name__ == "__main__":
    main()
