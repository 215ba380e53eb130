"""What is written has the user's labels, or says what it has instead."""

import csv
import json
import subprocess
import sys
import warnings
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest

import crt_lang as crt


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_a_table_keeps_its_labels(rectangle):
    crt.save(rectangle, Path("lengths.csv"))
    rows = list(csv.reader(Path("lengths.csv").read_text().splitlines()))
    assert {(a, b): int(squared) for a, b, squared in rows[1:]} == rectangle
    assert crt.read_lengths("lengths.csv") == rectangle
    placements = crt.placements(rectangle)
    crt.save(placements, "points.csv")
    assert crt.read_points("points.csv") == placements


@pytest.mark.parametrize("ending", ["crp", "json", "txt", "m2"])
@pytest.mark.filterwarnings("ignore:in this file")
def test_a_polynomial_is_saved_on_its_labels(ending):
    p = crt.circuit_poly(networkx.complete_graph([0, 2**70, "a", "b"]))
    crt.save(p, f"k4.{ending}")
    assert crt.load(f"k4.{ending}") == p


def test_other_labels_are_saved_as_their_text():
    labels = [-1, (0, "a"), 0.5, "z"]
    texts = {-1: "-1", (0, "a"): '(0, "a")', 0.5: "0.5"}
    tree, points = crt.K4(*labels), crt.random_points(crt.Graph(vertices=labels))
    with pytest.warns(crt.Note, match="a label such as -1 is saved as its text"):
        crt.save(tree, "k4.crp")
        crt.run("save(g, 'k4.json')", g=crt.Graph(tree))
        crt.save(dict(points), "points.csv")
    assert crt.load("k4.crp") == crt.relabel(crt.poly(tree), texts)
    assert crt.read_graphs("k4.json") == [crt.relabel(crt.Graph(tree), texts)]
    assert crt.read_points("points.csv") == {texts.get(label, label): point for label, point in points.items()}
    with pytest.raises(crt.Error, match="keep vertices apart"):
        crt.save(crt.Graph([(-1, "-1")]), "g.csv")


def test_the_readers_give_python_values():
    crt.save(crt.circuits(6), "circuits.g6")
    assert [crt.Graph(graph) for graph in networkx.read_graph6("circuits.g6")] == [
        crt.relabel(graph, {n: n - 1 for n in range(1, 7)}) for graph in crt.read_graphs("circuits.g6")
    ]
    crt.save([{"n": 4, "name": "K4"}], "table.csv")
    assert crt.read_table("table.csv") == [{"n": 4, "name": "K4"}]
    assert crt.read_text("table.csv") == "n,name\n4,K4\n"


def test_json_and_fingerprints_tell_labels_apart():
    assert json.loads(crt.json(crt.Graph([(0, 'a"')]))) == {"vertices": [0, 'a"'], "edges": [[0, 'a"']]}
    x = crt.x
    assert len({crt.fingerprint(p) for p in (x[1, 2], x[0, 1], x["a", "b"], x[0, 1] + x[0, 2] - x[0, 2])}) == 3


def test_a_picture_has_the_labels_as_text():
    labels = [0, "<b>&", "\\input{x}", (1, 2)]
    crt.draw(networkx.complete_graph(labels), "graph.svg", mark=[(0, "<b>&")], title="K4")
    assert sorted(texts(Path("graph.svg").read_text())) == sorted(["K4", *map(str, labels)])
    crt.draw(networkx.complete_graph(labels), "graph.tex")
    assert "\\input" not in Path("graph.tex").read_text()


def test_graphs_trees_and_placements_show_as_pictures(rectangle):
    placements, tree = crt.placements(rectangle), crt.plan(networkx.wheel_graph("abcde"))
    for figure in crt.Graph(list(rectangle)), tree, placements[0], placements, crt.fit(rectangle), crt.leaves(tree):
        shown = texts(figure._repr_svg_())
        assert set("abcd") <= set(shown)
    assert crt.complete(600)._repr_svg_() is None


def test_polynomials_show_as_shortened_latex():
    x = crt.x
    assert (x[0, "a_$"] ** 2 / 2 - 3)._repr_latex_() == r"$\displaystyle \frac{1}{2} x_{0,\mathrm{a\_\$}}^{2} - 3$"
    p = crt.circuit_poly(crt.wheel(4))
    assert p._repr_latex_().endswith(r"+ \cdots \quad \text{(843 terms)}$") and len(p._repr_latex_()) < 600
    assert repr(p).startswith("<polynomial with 843 terms: x[1,2]**") and crt.poly(str(p)) == p


def test_showing_a_large_resultant_does_not_expand_it():
    resultant = crt.res(crt.circuit_poly(crt.wheel(5)), crt.K4(1, 2, 7, 8), (1, 2))
    assert resultant._repr_latex_() is None and "not expanded" in repr(resultant)


def test_a_python_script_is_not_replaced_by_its_own_export():
    text = "import crt_lang as crt\ncrt.save(crt.x + 1, 'wheel4.py')\n"
    Path("wheel4.py").write_text(text)
    done = subprocess.run([sys.executable, "wheel4.py"], capture_output=True, text=True, timeout=300)
    assert "would replace the running script" in done.stderr
    assert Path("wheel4.py").read_text() == text


def test_what_was_read_keeps_its_unit_and_its_elements(tmp_path):
    ranges, known, molecule = (tmp_path / name for name in ("r.csv", "a.csv", "m.xyz"))
    ranges.write_text("from,to,range (mm)\ncart,P,5000\ncart,Q,5000\n")
    known.write_text("name,x (m),y (m)\nP,0,0\nQ,6,0\n")
    anchors = crt.read_points(known).copy()
    with pytest.raises(crt.Error, match="read in `mm`, but the anchors in `m`"):
        crt.placements(crt.read_lengths(ranges), anchors=anchors)
    found = crt.placements(crt.read_lengths(ranges, unit="m"), anchors=anchors)
    assert sorted(placement["cart"] for placement in found) == [[3, -4], [3, 4]]
    molecule.write_text("2\n\nNa 0 0 0\nCl 0 0 2\n")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", crt.Note)
        crt.save(crt.read_points(molecule), molecule)
    assert crt.read_names(molecule) == {1: "Na", 2: "Cl"}
