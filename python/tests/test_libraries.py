"""Values to and from PyRigi, NetworkX, SymPy, python-flint and NumPy, which are also the outside truth."""

import collections
import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import flint
import networkx
import numpy
import pandas
import pyrigi
import pytest
import sympy
from pyrigi import graphDB

import crt_lang as crt

x = crt.x


def edge_set(edges):
    return set(map(frozenset, edges))


@pytest.mark.parametrize("seed", range(30))
def test_rigidity_agrees_with_pyrigi_on_any_labels(seed):
    draw = random.Random(seed)
    labels = draw.sample([*range(-2, 9)] if seed % 2 else [*"abcdefg", "", "a b", "é"], draw.randint(3, 7))
    graph = pyrigi.Graph([pair for pair in itertools.combinations(labels, 2) if draw.random() < 0.65])
    graph.add_nodes_from(labels)
    assert crt.is_rigid(graph) == graph.is_rigid()
    assert crt.is_laman(graph) == graph.is_min_rigid()
    assert crt.vertices(graph) == sorted(labels)
    assert edge_set(crt.non_edges(graph)) == edge_set(networkx.non_edges(graph))
    components = {frozenset(component) for component in graph.rigid_components() if len(component) > 1}
    assert {frozenset(component.vertices) for component in crt.rigid_components(graph)} == components
    assert crt.Graph(graph).to_pyrigi() == graph
    assert networkx.utils.graphs_equal(crt.Graph(graph).to_networkx(), networkx.Graph(graph))


def test_a_graph_comes_in_many_forms():
    wheel = networkx.wheel_graph(5)
    pairs = list(wheel.edges)
    forms = [wheel, pyrigi.Graph(wheel), networkx.MultiGraph(wheel), wheel.edges, pairs, set(pairs), iter(pairs)]
    forms += [[list(pair) for pair in pairs], numpy.array(pairs), map(frozenset, pairs), crt.plan(wheel)]
    assert {crt.Graph(form) for form in forms} == {crt.Graph(pairs)}
    assert crt.Graph(wheel).vertices == [0, 1, 2, 3, 4]
    assert crt.rank(pairs) == 7


def test_a_graph_has_the_languages_operators():
    path = crt.Graph([("a", "b"), ("b", 0)], vertices=["lone"])
    assert repr(path) == "Graph([(0, 'b'), ('a', 'b')], vertices=['lone'])"
    assert (len(path), ("b", "a") in path, ("a", 0) in path, "lone" in path) == (2, True, False, True)
    assert list(path + ("a", 0) - ("a", "b")) == [(0, "a"), (0, "b")]
    assert path + networkx.path_graph(2) == crt.Graph([*path, (0, 1)], ["lone"])


def test_new_vertices_are_new_labels():
    assert crt.cone(networkx.path_graph(3)).vertices == [0, 1, 2, 3]
    assert crt.cone([("a", "b")]).edges == [(1, "a"), (1, "b"), ("a", "b")]
    assert crt.cone([(-1, "b"), (7, "b")]).edges[:2] == [(-1, 8), (-1, "b")]
    assert [graph.vertices for graph in crt.extensions([(0, 1)], 0)] == [[0, 1, 2]]


def test_labels_that_are_equal_are_one_vertex_and_come_back_as_given():
    assert crt.vertices([(1 + 0j, "a")]) == ["a", 1] and crt.vertices([(flint.fmpz(1), "a")]) == [1, "a"]
    point = collections.namedtuple("Point", "x y")
    assert len(crt.vertices([(1, "a"), (1.0, numpy.str_("a")), (True, "b"), (0.5, Fraction(1, 2) + 1)])) == 5
    for label in (7, 8), point(7, 8), (7, 8), Fraction(1, 4), 0.25, frozenset("ab"), None, "\ud800", math.inf:
        assert [(it, type(it)) for it in crt.neighbours([(0, label)], 0)] == [(label, type(label))]


def test_different_labels_with_one_text_stay_apart():
    class Joint:
        def __str__(self):
            return "joint"

    joints = [Joint() for _ in range(5)]
    one, other = crt.K4(*joints[:4]), crt.K4(*joints[1:])
    assert one != other and crt.fingerprint(one) != crt.fingerprint(other)
    assert crt.terms(one.cres(other, joints[1:3])) == 843 and crt.in_ideal(one)


def test_zero_is_a_vertex_except_as_the_border_of_a_minor():
    assert crt.generators([0, 1, 2, "a"]) == [crt.K4(0, 1, 2, "a")]
    assert crt.poly(crt.minor(rows := [0, crt.Vertex(0), 1, 2, 3], rows)) == crt.K4(0, 1, 2, 3)
    assert crt.minor(rows := [None, 0, 1, 2, 3], rows, border=None) == crt.K4(0, 1, 2, 3)
    assert crt.minor([0, *"abcd"], [0, *"abcd"]).vertices == list("abcd")


def test_a_framework_of_pyrigi_is_found_again_from_its_lengths():
    graph = graphDB.ThreePrism()
    points = {0: [0, 0], 1: [7, 0], 2: [2, 5], 3: [1, 11], 4: [9, 8], 5: ["13/2", 17]}
    framework = pyrigi.Framework(graph, points)
    lengths = crt.squared(framework.edge_lengths())
    assert lengths == crt.lengths_of(framework.realization(), framework.graph)
    assert lengths[1, 0] == lengths[0, 1] == 49
    assert crt.realization_count(graph) == 12
    found = [pyrigi.Framework(graph, placement) for placement in crt.placements(lengths)]
    assert sum(other.is_congruent(framework, numerical=True) for other in found) == 1
    assert all(other.is_equivalent(framework, numerical=True) for other in found)


def test_irrational_coordinates_and_lengths_stay_exact():
    points = {0: [0, 0], 1: [1, 0], 2: ["1/2", "sqrt(3)/2"], 3: ["sqrt(2)", 1]}
    framework = pyrigi.Framework(graphDB.Complete(4), points)
    lengths = crt.squared(framework.edge_lengths())
    assert lengths == crt.lengths_of(framework.realization(), framework.graph)
    assert (lengths[0, 2], lengths[1, 3]) == (1, 4 - 2 * crt.sqrt(2))
    assert crt.subs(crt.K4(0, 1, 2, 3), lengths) == 0


def test_a_fit_of_floats_keeps_the_labels():
    truth = {name: numpy.array(point) for name, point in zip("pqrs", [(0, 0), (4, 0), (5, 3), (1, 2.5)], strict=True)}
    plain = {(a, b): numpy.linalg.norm(truth[a] - truth[b]) for a, b in itertools.combinations(truth, 2)}
    found = crt.fit(crt.squared(plain), anchors={name: truth[name] for name in "pqr"})
    assert numpy.allclose(numpy.array(found.placement["s"], float), truth["s"])
    assert (found.anchors, found["loose"], set(found.residuals)) == (list("pqr"), [], set(plain))
    assert pyrigi.Framework(pyrigi.Graph(list(plain)), found.placement).dim == 2


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (0.1, Fraction(1, 10)),
        (1e22, 10**22),
        (5e-324, Fraction(5, 10**324)),
        (0.1 + 0.2, Fraction(3, 10)),
        (3.1**2, Fraction(961, 100)),
        (12345.678**2, Fraction("12345.678") ** 2),
        (-(3.1**2), Fraction(-961, 100)),
        (numpy.float32(3.1) ** 2, Fraction(961, 100)),
        (numpy.float32(21.7) ** 2, Fraction("21.7") ** 2),
        (numpy.float32(1 / 3), Fraction("0.33333334")),
        (1 / 3, Fraction("0.3333333333333333")),
        (4e15 + 1, 4 * 10**15 + 1),
        (-0.0, 0),
        (numpy.float64(0.1), Fraction(1, 10)),
        (numpy.float32(0.1), Fraction(1, 10)),
        (numpy.uint64(2**64 - 1), 2**64 - 1),
        (numpy.array(3), 3),
        (Decimal("1.25"), Fraction(5, 4)),
        (sympy.Rational(2, 6), Fraction(1, 3)),
        (sympy.Integer(10) ** 30, 10**30),
        (sympy.Float("0.1"), Fraction(1, 10)),
        (sympy.sqrt(8) * sympy.sqrt(2), 4),
        ((1 + sympy.sqrt(2)) * (1 - sympy.sqrt(2)), -1),
        (flint.fmpz(7), 7),
        (flint.fmpq(-1, 3), Fraction(-1, 3)),
        (Fraction(4, 2), 2),
    ],
    ids=repr,
)
def test_a_number_is_taken_exactly(given, value):
    taken = crt.run("n", n=given)
    assert (taken, type(taken)) == (value, type(value))


def test_roots_go_to_sympy_and_back():
    t = sympy.Symbol("x")
    for polynomial in [t**2 - 2, t**3 - 3 * t + 1, (t**5 - 4 * t + 2) * (t**2 + 1)]:
        ours, theirs = crt.real_roots(polynomial), sympy.real_roots(polynomial)
        assert [root.to_sympy() for root in ours] == theirs
        assert ours == theirs
        assert [float(root) for root in ours] == [float(root.n(30)) for root in theirs]
    root = crt.sqrt(2)
    assert (root**2, math.floor(-root), int(-root), round(root, 2)) == (2, -2, -1, Fraction(141, 100))
    assert 1.41 < root < Fraction(3, 2) and hash(root) == hash(crt.sqrt(8) / 2)
    assert crt.run("r^3", r=sympy.cbrt(2)) == 2


def test_the_cayley_menger_determinant_is_sympys():
    def entry(i, j):
        return 0 if i == j else 1 if 0 in (i, j) else sympy.Symbol(f"x_{min(i, j) - 1}_{max(i, j) - 1}")

    determinant = sympy.Matrix(5, 5, entry).det().expand()
    ours = crt.circuit_poly(networkx.complete_graph(4))
    assert sympy.expand(2 * ours.to_sympy() + determinant) == 0
    assert crt.normalize(determinant) == ours == sympy.sympify(ours)


@pytest.mark.parametrize("seed", range(12))
def test_every_form_of_a_polynomial_has_the_same_terms(seed):
    draw = random.Random(seed)
    variables = [x[0, 1], x["a b", -1], x["p", "q"], x[(0, 1), (1, 1)], x["1", 1], crt.poly("t")]
    size = [5, 2**63, 2**200][seed % 3]
    p = x[0, 1] ** 5 / (1 + seed % 2)
    for _ in range(12):
        p += draw.randint(-size, size) * math.prod(v ** draw.randrange(3) for v in variables)
    terms, (exponents, coefficients) = p.to_dict(), p.to_numpy()
    assert dict(zip(map(tuple, exponents.tolist()), coefficients.tolist(), strict=True)) == terms
    assert (coefficients.dtype == numpy.int64) == all(
        type(it) is int and -(2**63) <= it < 2**63 for it in terms.values()
    )
    point = [draw.randint(2, 9) for _ in p.variables]
    value = sum(it * math.prod(map(pow, point, powers)) for powers, it in terms.items())
    assert crt.subs(p, dict(zip(p.variables, point, strict=True))) == value
    assert crt.run("n", n=p.to_flint()(*point)) == value
    assert crt.poly(str(p)) == crt.poly(repr(p)) == p
    assert p == p.to_sympy() and p == p.to_flint() and p == sympy.Poly(p.to_sympy())


def test_resultants_and_factors_are_flints():
    p, q = crt.poly(crt.K4(*"abce")), crt.poly(crt.K4(*"acde"))
    ring = (p * q).to_flint().context()
    a, b = (it.to_flint().project_to_context(ring) for it in (p, q))
    assert crt.res(p, q, ("a", "c")) == a.resultant(b, "x_a_c")
    assert crt.factors(a * b * b) == [[p, 1], [q, 2]]


def test_a_million_terms_reach_numpy():
    p = crt.circuit_poly(graphDB.K33plusEdge())
    exponents, coefficients = p.to_numpy()
    assert exponents.shape == (1_018_050, 10) and (exponents.sum(axis=1) == 18).all()
    assert edge_set(p.variables) == edge_set(graphDB.K33plusEdge().edges)
    # The polynomial vanishes on the lengths of any points, and so too modulo 2^64.
    points = numpy.random.default_rng(1).integers(-(2**40), 2**40, (6, 2))
    lengths = numpy.array([((points[a] - points[b]) ** 2).sum() for a, b in p.variables])
    assert (coefficients * (lengths**exponents).prod(axis=1)).sum() == 0
    assert (coefficients * ((lengths | 1) ** exponents).prod(axis=1)).sum() != 0


def test_polynomials_have_operators_with_the_numbers_of_every_library():
    t = sympy.Symbol("t")
    assert 1 - x / 2 + 0.5 * x == 1
    assert numpy.int64(2) * x == flint.fmpz(2) * x == sympy.Integer(2) * x == x + x
    assert isinstance(t * x, crt.Polynomial) and t * x == crt.poly("t*x")
    assert (x**2 - 1) / (x - 1) == x + 1
    assert len({x[1, 2], x[2, 1], x[0, 1] + x[1, 2] - x[0, 1]}) == 1
    assert x != "x" and x != object() and x != 1


def test_matrices_come_from_other_libraries():
    rows = [[1, 2], [3, 5]]
    assert {crt.det(form(rows)) for form in (list, numpy.array, sympy.Matrix, flint.fmpz_mat)} == {-1}


@pytest.mark.parametrize("seed", range(20))
def test_floats_keep_the_stress_of_a_special_position(seed):
    draw, k33 = numpy.random.default_rng(seed), networkx.complete_bipartite_graph(3, 3)
    angles = (numpy.arange(6) + draw.uniform(0, 0.8, 6) * (seed > 0)) * numpy.pi / 3
    on_circle = numpy.column_stack([numpy.cos(angles), numpy.sin(angles)]) * 10.0 ** (seed - 10)
    (stress,) = crt.stresses(k33, dict(enumerate(on_circle)))
    forces = numpy.zeros((6, 2))
    for (a, b), weight in stress.items():
        forces[[a, b]] += numpy.outer([1, -1], float(weight) * (on_circle[a] - on_circle[b]))
    assert abs(forces).max() < 1e-9 * abs(on_circle).max()
    assert len(crt.flexes(k33, dict(enumerate(on_circle)))) == 1
    assert crt.stresses(k33, dict(enumerate(draw.normal(size=(6, 2))))) == []
    on_line = {v: (0.1 * k, 0.2 * k) for v, k in enumerate([0, seed + 1, 3 * seed + 3])}
    assert len(crt.stresses(networkx.complete_graph(3), on_line)) == 1


def test_rank_refuses_pairs_that_could_be_edges_or_rows():
    pairs = pyrigi.graphDB.Complete(4).edge_list()
    with pytest.raises(crt.ArgumentError, match="edges of a graph or the rows of a matrix"):
        crt.rank(pairs)
    named = [[f"v{a}", f"v{b}"] for a, b in pairs]
    assert [crt.rank(it) for it in (crt.Graph(pairs), map(tuple, pairs), named)] == [5, 5, 5]
    assert crt.rank(pairs, dim=3) == 6
    matrices = [crt.Matrix(pairs), crt.Matrix(map(tuple, pairs)), numpy.array(pairs), sympy.Matrix(pairs)]
    matrices += [flint.fmpz_mat(pairs), crt.transpose(crt.transpose(pairs)), [[1, 1], [0, 2]], [[0.5, 1], [1, 0]]]
    assert [crt.rank(it) for it in matrices] == [2] * len(matrices)


def test_weighted_graphs_and_series_serve_as_lengths(rectangle):
    graph, plain = networkx.Graph(), networkx.Graph()
    graph.add_weighted_edges_from((a, b, square) for (a, b), square in rectangle.items())
    plain.add_weighted_edges_from((a, b, square**0.5) for (a, b), square in rectangle.items())
    expected = crt.placements(rectangle)
    for lengths in (graph, pandas.Series(rectangle), crt.squared(plain), crt.squared(pandas.Series(rectangle) ** 0.5)):
        found = crt.placements(lengths)
        assert found == expected and set(map(frozenset, found[0].bars)) == set(map(frozenset, rectangle))
    assert crt.squared(pandas.Series({(1, 2): 0.1}, dtype="float32")) == {(1, 2): Fraction(1, 100)}
    assert crt.fit(graph, weights=pandas.Series({("a", "c"): 2})).rms == 0
    graph.add_node("lone")
    for lengths, words in [
        (graph, "the vertex 'lone' has no edge"),
        (networkx.complete_graph(3), "has no `weight`"),
        (plain.to_directed(), "directed"),
        (pandas.Series([1, 2], index=[(1, 2), (1, 2)]), "given twice"),
    ]:
        with pytest.raises(crt.Error, match=words):
            crt.placements(lengths)


def test_a_straight_link_stays_straight_when_floats_are_squared():
    for a, b in itertools.product(range(1, 40, 3), repeat=2):
        lengths = {(1, 2): (a / 10) ** 2, (2, 3): (b / 10) ** 2, (1, 3): (a / 10 + b / 10) ** 2}
        assert crt.placements(lengths) == [{1: [0, 0], 2: [Fraction(a, 10), 0], 3: [Fraction(a + b, 10), 0]}]
