"""The stubs are current, agree with the package as it runs, and let mypy judge a user's program."""

import runpy
import subprocess
import sys
from pathlib import Path

import crt_lang as crt

PROGRAM = """\
import crt_lang as crt

g = crt.Graph([(0, "a")]) + (0, 1)
reveal_type(crt.is_rigid(g, dim=3))
reveal_type(crt.placements({(0, 1): 2.5}, limit=1))
reveal_type(crt.plan(g).cres(crt.K4(0, 1, 2, 3), (0, 1)))
reveal_type(crt.x[0, 1].to_dict())
crt.keep(crt.x**2 - 1, lambda factor: crt.degree(factor) == 1)
crt.is_rigid(g, dimension=3)
crt.wheel("4")
crt.no_such_function()
"""


def report(*words):
    return subprocess.run([sys.executable, "-m", *words], capture_output=True, text=True).stdout.splitlines()


def test_the_stubs_are_current():
    stubs = runpy.run_path(str(Path(__file__).parents[1] / "tools/stubs.py"))["stubs"]
    stale = "write what python/tools/stubs.py prints to python/crt_lang/__init__.pyi"
    assert Path(crt.__file__).with_suffix(".pyi").read_text(encoding="utf-8") == stubs(), stale


def test_the_stubs_agree_with_the_package():
    # stubtest misreads PyO3's enums, `auto()` and quoted aliases, none of which is public.
    Path("allowed").write_text(r"crt_lang\._(native\.Part|native\.Request|kinds\.Word|typing)\b.*")
    lines = report("mypy.stubtest", "--allowlist", "allowed", "crt_lang")
    assert lines[-1].startswith("Success"), "\n".join(lines)


def test_mypy_finds_the_types_and_the_faults_of_a_program():
    Path("program.py").write_text(PROGRAM)
    lines = report("mypy", "--strict", "program.py")
    assert [line.split('"')[1] for line in lines if "Revealed" in line] == [
        *("bool", "list[crt_lang._geometry.Placement]", "Any", "dict[tuple[int, ...], int | fractions.Fraction]")
    ]
    assert [line.split(":")[1] for line in lines if ": error:" in line] == ["9", "10", "11"]
