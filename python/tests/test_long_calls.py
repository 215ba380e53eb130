"""The GIL, progress, Ctrl-C, the cache and the memory budget. Nothing here is timed."""

import os
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx
import pytest

import crt_lang as crt

COMMAND = Path(sysconfig.get_path("scripts"), "crt")


def test_python_runs_while_the_engine_does():
    """The script ends only once another thread has seen it start, and has written a file."""
    Path("flag").write_text("wait")

    def answer():
        while not Path("started").exists():
            pass
        Path("flag").write_text("go")

    thread = threading.Thread(target=answer, daemon=True)
    thread.start()
    loop = 'save("", "started", "txt"); while attempt(() => read_text("flag")).value != "go" {}'
    assert crt.run(f"attempt(() => {{ {loop} }}, seconds = 100).ok")
    thread.join()


def test_threads_compute_at_once():
    wheels = [networkx.wheel_graph(range(start, start + 5)) for start in range(-8, 8)]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(crt.circuit_poly, wheels))
    assert [(crt.terms(p), crt.support(p)) for p in found] == [(843, crt.Graph(wheel)) for wheel in wheels]


@pytest.mark.parametrize(
    "call",
    [
        'crt.run("while true {}")',
        'crt.run("par_map([1, 2, 3], n => { while true {} })")',
        'crt.map([1], lambda n: crt.run("while true {}"))',
        "crt.par_map([1, 2, 3], lambda n: time.sleep(1000))",
        "crt.laman_graphs(10) and crt.circuits(11)",
    ],
)
def test_ctrl_c_stops_the_work_and_leaves_the_session(python, call):
    assert python(f"""
        import os, signal, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)
        session = crt.Session()
        session.run("let n = 1")
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped", session["n"])
        # The process comes to rest.
        while True:
            before = time.process_time()
            time.sleep(0.2)
            if time.process_time() - before < 0.02:
                break
        print(crt.terms(crt.circuit_poly(crt.wheel(4))))
    """) == "stopped 1\n843\n"  # fmt: skip


def test_a_long_call_reports_its_progress():
    class Enough(Exception):
        pass

    def receive(progress):
        raise Enough(progress)

    crt.configure(progress=receive)
    with pytest.raises(Enough) as raised:
        crt.run("while true {}")
    assert raised.value.args[0].seconds >= 1
    assert str(crt.Progress("a tree", "evaluating", 1, 4, 2.2)) == "2 s  [#####...............] 25%  evaluating  a tree"


def test_a_terminal_shows_progress_and_is_left_clean():
    ours, theirs = os.openpty()
    code = "import crt_lang; crt_lang.run('attempt(() => { while true {} }, seconds = 3)')"
    subprocess.run([sys.executable, "-c", code], stderr=theirs, check=True)
    shown = os.read(ours, 1 << 16).decode().split("\r")
    assert shown[1].endswith(" s  running") and shown[-2].isspace() and shown[-1] == ""


def test_the_cache_on_disk_is_the_commands(python, monkeypatch):
    def entries():
        return {path: path.stat().st_ino for path in Path("cache").rglob("*.crtcache")}

    code = "print(crt.terms(crt.circuit_poly(crt.k33_plus_one)))"
    assert python(code) == "1018050\n" and not entries()
    monkeypatch.delenv("CRT_NO_CACHE")
    assert python(code) == "1018050\n" and (written := entries())
    done = subprocess.run([COMMAND, "-v", "-e", "terms(circuit_poly(k33_plus_one))"], capture_output=True, text=True)
    assert done.stdout == "1018050\n" and "cache" in done.stderr and "interpolating" not in done.stderr
    assert python(code) == "1018050\n" and entries() == written


def test_the_budget_does_not_count_pythons_memory(python):
    assert python("""
        crt.configure(max_memory="200M")
        ballast = b"x" * 600_000_000
        p = crt.circuit_poly(crt.k33_plus_one)
        print(crt.terms(p))
        crt.configure(max_memory="20M")
        for refused in p.to_dict, p.to_numpy, p.to_sympy, p.to_flint, lambda: p * p:
            try:
                refused()
            except crt.Error as error:
                print("--max-memory" in str(error))
    """) == "1018050\n" + "False\n" * 5  # fmt: skip


def test_what_a_python_function_takes_is_not_counted_either(python):
    assert python("""
        crt.configure(max_memory="200M")
        kept = []
        print(crt.run("grow(); terms(circuit_poly(k33_plus_one))", grow=lambda: kept.append(b"x" * 600_000_000)))
    """) == "1018050\n"  # fmt: skip


def test_one_thread_gives_the_same():
    assert crt.configure(threads=1).threads == 1
    assert crt.par_map([4, 5], lambda k: crt.terms(crt.circuit_poly(crt.wheel(k)))) == [843, 273_123]


def test_python_exits_while_a_thread_computes(python):
    assert python("""
        import threading, time
        threading.Thread(target=crt.run, args=["while true {}"], daemon=True).start()
        time.sleep(0.3)
        print("done")
    """) == "done\n"  # fmt: skip


def test_the_wheel_has_the_command():
    def run(*words, text=None):
        done = subprocess.run([COMMAND, *words], input=text, capture_output=True, text=True)
        return done.returncode, done.stdout

    assert run("-e", "print(args, terms(K4(1, 2, 3, 4)))", "a") == (0, '["a"] 22\n')
    assert run(text="print(1 + 1)") == (0, "2\n")
    assert run("--version") == (0, f"crt {crt.__version__}\n")
    assert [run("-e", "1/0")[0], run("--wrong")[0], run("-e", "exit(7)")[0]] == [1, 2, 7]
