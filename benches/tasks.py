"""Time the crt programs of tasks.toml, and print a Markdown table. Runs are made and summed up as in run.py."""

import argparse
from dataclasses import dataclass

from cases import read_tables
from run import add_crt_option, crt_command, measure, print_header, print_row, run_count, summary


@dataclass(frozen=True)
class Task:
    code: str
    output: str
    """What the code must print."""


def load_tasks() -> dict[str, Task]:
    return {name: Task(**fields) for name, fields in read_tables("tasks").items()}


def time_task(name: str, task: Task, crt: list[str], count: int) -> list[str]:
    """The table's row for one task."""
    runs = [measure([*crt, "-e", task.code]) for _ in range(count)]
    if wrong := [run.output for run in runs if run.output.strip() != task.output]:
        raise SystemExit(f"{name} printed {wrong[0]!r}, and should print {task.output!r}")
    seconds, megabytes = summary(runs)
    return [name, f"{seconds:.3f}", f"{megabytes:.0f}"]


def main() -> None:
    tasks = load_tasks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=f"any of {', '.join(tasks)} (default: all)")
    parser.add_argument("--runs", type=run_count, default=3, help="runs of each task (default: 3)")
    add_crt_option(parser)
    args = parser.parse_args()
    if unknown := [name for name in args.tasks if name not in tasks]:
        parser.error(f"no task is called {unknown[0]}; the tasks are {', '.join(tasks)}")

    crt = crt_command(args.crt)
    print_header(["task", "crt s", "crt MB"])
    for name in args.tasks or tasks:
        print_row(time_task(name, tasks[name], crt, args.runs))


if __name__ == "__main__":
    main()
