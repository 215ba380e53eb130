"""Compare the rigidity functions with PyRigi on all graphs of up to 7 vertices, in dimensions 1 to 3: rigidity.py CRT.

PyRigi's rigidity matrices are compared entry by entry, at points of a small grid, where many are special. crt's
stresses and flexes must be bases of the spaces that FLINT finds from those matrices and from PyRigi's rigid motions.
"""

import functools
import itertools
import json
import multiprocessing
import random
import subprocess
import sys
import tempfile
import warnings
from fractions import Fraction

import networkx as nx
from flint import fmpq, fmpq_mat
from pyrigi import Framework, Graph

SCRIPT = """
fn pairs(g) { [[i, j] for [i, j] in g] }
for [g, dim, at] in cases {
    print(json({
        "rigid": is_rigid(g, dim = dim), "independent": is_independent(g, dim = dim),
        "circuit": is_circuit(g, dim = dim), "global": is_globally_rigid(g, dim = dim),
        "components": map(rigid_components(g, dim = dim), vertices),
        "extensions": [map(extensions(g, k, dim = dim), pairs) for k in 0..=1],
        "matrix": rigidity_matrix(g, at, dim = dim),
        "stresses": [map(values(stress), str) for stress in stresses(g, at, dim = dim)],
        "flexes": [[str(c) for v in values(flex) for c in v] for flex in flexes(g, at, dim = dim)]
    }))
}
"""
CHANCE = 1e-12


def matrix(rows, columns):
    return fmpq_mat(len(rows), columns, [fmpq(*Fraction(entry).as_integer_ratio()) for row in rows for entry in row])


def is_kernel_basis(basis, of):
    vectors = matrix(basis, of.ncols())
    return vectors.rank() == len(basis) == of.ncols() - of.rank() and not any((of * vectors.transpose()).entries())


def edge_sets(graphs):
    return sorted(sorted(sorted(edge) for edge in edges) for edges in graphs)


@functools.cache
def is_rigid_in_space(vertices, edges):
    return Graph.from_vertices_and_edges(range(vertices), edges).is_rigid(3, algorithm="randomized", prob=CHANCE)


def components(graph, general):
    if general["dim"] < 3:
        return sorted(sorted(part) for part in graph.rigid_components(**general) if len(part) > 1)
    # PyRigi 1.3 passes over the components in space that lack just one vertex, so these come from its test of rigidity.
    found = []
    for size in range(len(graph), 1, -1):
        for part in itertools.combinations(sorted(graph), size):
            edges = tuple((i, j) for i, j in itertools.combinations(range(size), 2) if graph.has_edge(part[i], part[j]))
            if not any(set(part) <= set(other) for other in found) and is_rigid_in_space(size, edges):
                found.append(list(part))
    return sorted(found)


def differences(graph, dim, points, found):
    general = {"dim": dim, "prob": CHANCE} | ({"algorithm": "randomized"} if dim > 2 else {})
    framework, size = Framework(graph, points), dim * len(graph)
    order = {"vertex_order": sorted(graph), "edge_order": sorted(sorted(edge) for edge in graph.edges)}
    rows = [[int(entry) for entry in row] for row in framework.rigidity_matrix(**order).tolist()]
    motions = [[str(entry) for entry in motion] for motion in framework.trivial_inf_flexes(sorted(graph))]
    matroid = {"dim": dim} | ({"algorithm": "randomized"} if dim > 2 else {})
    # A circuit is a set of edges. In the plane alone, PyRigi's own test also forbids isolated vertices.
    spanned = Graph(list(graph.edges))
    checks = {
        "rigid": found["rigid"] == graph.is_rigid(**general),
        "independent": found["independent"] == graph.is_Rd_independent(**matroid),
        "circuit": found["circuit"] == (len(graph.edges) > 0 and spanned.is_Rd_circuit(**matroid)),
        "global": found["global"] == graph.is_globally_rigid(**general),
        "components": sorted(found["components"]) == components(graph, general),
        "matrix": found["matrix"] == rows,
        "stresses": is_kernel_basis(found["stresses"], matrix(rows, size).transpose()),
        "flexes": is_kernel_basis(found["flexes"], matrix(rows + motions, size)),
    }
    for k, ours in enumerate(found["extensions"]):
        is_possible = len(graph) >= dim + k and len(graph.edges) >= k
        theirs = [other.edges for other in graph.all_k_extensions(k, dim)] if is_possible else []
        checks[f"{k}-extensions"] = edge_sets(ours) == edge_sets(theirs)
    return [name for name, holds in checks.items() if not holds]


def main():
    warnings.simplefilter("ignore")
    random.seed(0)
    graphs = [Graph(nx.convert_node_labels_to_integers(graph, 1)) for graph in nx.graph_atlas_g()[1:]]
    cases = [(g, dim, {v: random.choices(range(3), k=dim) for v in g}) for g in graphs for dim in (1, 2, 3)]
    spelled = (
        f"[graph{{{', '.join([*map(str, g), *(f'{i}--{j}' for i, j in g.edges)])}}}, {dim}, {points}]"
        for g, dim, points in cases
    )
    with tempfile.NamedTemporaryFile("w", suffix=".crt") as file:
        file.write(f"let cases = [{', '.join(spelled)}]{SCRIPT}")
        file.flush()
        lines = subprocess.run([sys.argv[1], file.name], stdout=subprocess.PIPE, text=True, check=True).stdout
    tasks = [(*case, json.loads(line)) for case, line in zip(cases, lines.splitlines(), strict=True)]
    with multiprocessing.Pool() as pool:
        verdicts = pool.starmap(differences, tasks, 100)
    faults = [
        f"{sorted(case[0].edges)} on {len(case[0])} vertices in dimension {case[1]}: {', '.join(wrong)}"
        for case, wrong in zip(cases, verdicts, strict=True)
        if wrong
    ]
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(graphs)} graphs agree with PyRigi in 3 dimensions")


if __name__ == "__main__":
    main()
