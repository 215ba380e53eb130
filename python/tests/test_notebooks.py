"""`%%crt` cells, the example notebook and the manual's examples."""

import doctest
import re
from pathlib import Path

import nbclient
import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell

import crt_lang as crt

ROOT = Path(__file__).parents[2]


@pytest.fixture
def cell():
    shell = InteractiveShell.instance()
    shell.run_line_magic("load_ext", "crt_lang")

    def run(code):
        outcome = shell.run_cell(code)
        outcome.raise_error()
        return outcome.result

    yield run
    InteractiveShell.clear_instance()


def test_cells_share_names_both_ways(cell):
    cell("import networkx; g = networkx.wheel_graph('habcd'); scale = 2")
    cell("%%crt\nlet p = circuit_poly(g)\nlet sizes = [terms(p)]\nfn scaled(n) { scale * n }")
    assert cell("sizes, scaled(1), p.variables[0]") == ([843], 2, ("a", "b"))
    cell("scale = 3; sizes.append(5); g.remove_node('h')")
    assert cell("%crt [map(sizes, scaled), vertices(g)]") == [[2529, 15], list("abcd")]
    cell("%crt scale = 4")
    assert cell("scale") == 4


def test_a_cell_leaves_alone_what_it_does_not_set(cell):
    cell("import networkx; g = networkx.path_graph(3); rate = 0.1; edges = [1]; numbers = iter([1, 2])")
    assert cell("%%crt\n# numbers\n[edges(g), rate * 10]") == [[(0, 1), (1, 2)], 1]
    assert cell("type(g).__module__, rate, edges, list(numbers)") == ("networkx.classes.graph", 0.1, [1], [1, 2])


def test_a_failing_cell_changes_nothing_and_says_why(cell, capsys):
    cell("n = 1; odd = 1j")
    with pytest.raises(crt.Error):
        cell("%%crt\nn = 2\nodd + 1")
    assert "crt cannot use Python's `odd`" in capsys.readouterr().out
    assert cell("n") == cell("%crt n") == 1


def test_a_python_function_is_a_filter_in_a_cell(cell):
    cell("import crt_lang as crt\ndef is_linear(factor): return crt.degree(factor) == 1")
    assert cell("%crt x^3 - 1 keep is_linear") == crt.x - 1


def test_the_example_notebook_runs():
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert kinds.count("image/svg+xml") >= 3 and "text/latex" in kinds
    assert any("1,018,050 terms" in output.get("data", {}).get("text/latex", "") for output in outputs)


def test_a_kernel_shows_progress_and_a_cells_fault_without_a_traceback():
    sources = ["%load_ext crt_lang", "%%crt\nattempt(() => { while true {} }, seconds = 2)", "%%crt\ntrms(1)"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    updates = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *rest):
            if message["msg_type"].endswith("display_data"):
                updates.append(message["content"]["data"]["text/plain"])
            return super().process_message(message, *rest)

    Client(notebook, timeout=300, allow_errors=True).execute()
    assert updates[0].endswith(" s  running") and updates[-1] == ""
    [report] = notebook.cells[2].outputs[0].traceback
    assert "<cell>:1:1" in report and "`terms`" in report


@pytest.mark.parametrize("page", ["README.md", "python/README.md", "docs/python.md"])
def test_the_manuals_examples_give_what_they_show(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted and not outcome.failed
