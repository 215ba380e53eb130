"""Every test starts in an empty folder, with the default settings and no cache on disk."""

import subprocess
import sys
import textwrap

import pytest

import crt_lang as crt


@pytest.fixture(autouse=True)
def fresh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CRT_NO_CACHE", "1")
    monkeypatch.setenv("CRT_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    yield
    crt.configure(max_memory=None, threads=None, cache=None, cache_dir=None, cache_size=None, progress=True)


@pytest.fixture
def python():
    """Runs code in an interpreter of its own, and gives what it prints."""

    def run(code):
        source = f"import crt_lang as crt\n{textwrap.dedent(code)}"
        done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def rectangle():
    """The squared sides and one diagonal of a 3 x 4 rectangle."""
    return {("a", "b"): 9, ("b", "c"): 16, ("c", "d"): 9, ("a", "d"): 16, ("a", "c"): 25}
