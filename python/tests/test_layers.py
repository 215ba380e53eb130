"""The package's files import each other in no circle, not even inside a function or for their types."""

import ast
import graphlib
from pathlib import Path

import crt_lang as crt


def imports(path):
    nodes = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)]
    relative = [node for node in nodes if node.level]
    return {node.module or alias.name for node in relative for alias in node.names}


def test_the_files_form_no_circle():
    files = [*Path(crt.__file__).parent.glob("*.py"), Path(crt.__file__).with_name("_native.pyi")]
    order = list(graphlib.TopologicalSorter({path.stem: imports(path) for path in files}).static_order())
    assert order.index("_native") < order.index("_calls") < order.index("_public")
