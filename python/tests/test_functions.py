"""Every function of the language is in Python, and gives the same there on any labels."""

import builtins
import doctest
import inspect
import re
import warnings
from datetime import date
from fractions import Fraction

import pytest

import crt_lang as crt
from crt_lang._records import RECORDS

LABELLINGS = {
    "plain": lambda n: n,
    "from zero": lambda n: n - 1,
    "negative": lambda n: 3 * n - 10,
    "huge": lambda n: 2**70 + n,
    "strings": lambda n: "abcdefghi"[n - 1],
    "tuples": lambda n: divmod(n, 3),
    "mixed": lambda n: [0, 0.5, 2**40, "a", "b", (1, "a"), date(2000, 1, 1), date(2000, 1, 2)][n - 1],
}

SCRIPT = """
let w = graph{1--2--3--4--1, 1--5--3, 2--5--4}
let banana = K4(1, 2, 3, 4) cres K4(1, 4, 5, 6) on 1--4
let tail = graph{1--2--3--4--1, 1--3, 2--4, 4--5}
let laman = graph{1--2--3--4--1, 1--3}
let t = K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3
let p = x[1,2]^2 * x[2,3] - 4 * x[2,3]^3
let known = {1--2: 9, 2--3: 16, 3--4: 9, 1--4: 16, 1--3: 25}
let points = {1: [0, 0], 2: [3, 0], 3: [3, 4], 4: [0, 4]}
let anchors = {1: [0, 0], 2: [3, 0]}
"""

# In Python `v(1)` is a label, `e(1, 2)` a pair of labels, and `x[1,2]` their variable. The script has the plain thing.
ON_VERTICES = """
poly(t); terms(t); degree(p, e(1, 2)); degree(t, x[1,2]); variables(p); support(p); coeffs(p, e(2, 3)); monomials(p)
coefficients(p); exponents(p); coefficient(p, x[2,3] * x[2,3] * x[2,3]); leading_term(p); subs(p, known)
subs(p, {e(2, 1): x[3,4]}); diff(p, e(1, 2)); normalize(-p); gcd(p, x[2,3] * x[1,4]); content(p); square_free(p)
resultant(p, x[1,2] - x[3,4], e(1, 2)); discriminant(p, e(1, 2)); factors(p); is_irreducible(p)
supported_on(support(p))(p); involves(e(3, 2))(p); involves(e(1, 3))(p); real_roots(subs(p, {e(2, 3): 1}))
relabel(w, {v(1): v(7)}); relabel(p, {v(1): v(3), v(3): v(1)}); det([[x[1,2], 1], [2, x[1,3]]])
nullspace([[x[1,2], x[1,3]]]); rigidity_matrix(laman, points); stresses(laman + e(2, 4), points)
flexes(laman - e(1, 3), points); K4(v(4), v(2), v(3), v(1)); K5(v(1), v(2), v(3), v(4), v(5))
minor([v(2), v(3), v(4), v(5), v(6)], [v(2), v(3), v(4), v(5), v(7)]); leaf(x[1,5] * K4(v(1), v(2), v(3), v(4)))
generators(K4(v(1), v(3), v(5), v(7))); generators(w); generators_on(laman + e(2, 4)); cayley_matrix([v(1), v(3)])
in_ideal(t); in_ideal(t, dim=3); graph(t); graph([e(1, 2)]); vertices(w); edges(w); non_edges(w); neighbours(w, v(1))
rank(w); is_independent(w, dim=3); is_dependent(w); is_laman(laman); is_rigid(tail); is_globally_rigid(w)
is_circuit(w); find_circuit(tail); rigid_components(tail); redundant_edges(tail); critical_edges(tail)
connectivity(w); two_sum(graph([e(1, 2), e(2, 3), e(1, 3)]), graph([e(1, 2), e(2, 4), e(1, 4)]), e(1, 2))
two_splits(banana); properly_intersect(w, laman); is_isomorphic(w, tail); to_graph6(tail); to_int(tail)
children(t); leaves(t); nodes(t); dimension(t); eliminated(t); is_valid_tree(t, w); decompositions(w)
circuit_trees(w, 3); plan(w); circuit_poly(w); probe(t); distance_poly(known, e(2, 4))
unknown_distance(known, e(4, 2)); placements(known); placements(known, limit=1, anchors=anchors)
placements(known, oriented=[[v(1), v(2), v(3)]]); distances(known, e(2, 4)); realization_count(laman)
circuit_degree(w); circuit_degree(w, e(1, 2)); lengths_of(points, laman); lengths_of(points, known)
lengths_of(points, [e(2, 4)]); len(w); keys(known); values(known); items(known); sum([w, tail])
product([p, p]); verify(t); kind(t)
"""

WITHOUT_VERTICES = """
str([1, "a"]); json({"a": [1, 2]}); map([1, -2], abs); filter([[1], [], [2]], is_filled); fold([4, 6], 0, gcd)
min([3, 2]); max(4, 7); min_by([-3, 2], abs); max_by([-3, 2], abs); sort([2, 1]); sort_by([-3, 2], abs)
reverse([1, 2]); unique([1, 1, 2]); all([[1], []], is_filled); any([[1], []], is_filled); zip([1, 2], ["a", "b"])
enumerate(["a"], start=3); count([[1], []], is_filled); subsets([1, 2, 3], 2); join([1, 2], "+"); split("a b")
format("{} and {}", 1, "b"); number("3/4"); abs(-3); floor(number("-7/2")); sqrt(2); decimal(sqrt(2), 30)
round(sqrt(2), 2); fingerprint(poly("a + b")); transpose([[1, 2], [3, 4]]); rank([[1, 1], [2, 2]]); complete(3)
complete_bipartite(1, 2); wheel(4); cone(wheel(3)); extensions(complete(3), 0); canonical(wheel(4)); laman_graphs(5)
minimally_rigid_graphs(5, dim=3); circuits(6); from_graph6("C~"); from_int(7); generators(4); cayley_matrix(2)
random_points(3, seed=7); par_map([-1, 2], abs); k33_plus_one; double_banana; desargues_plus_one; nothing
generator_classes(); attempt(gives_one); time(gives_one); x
"""

# These print, stop, read or write, or give floating-point results. The other files test them.
ELSEWHERE = "print help exit quit explain fit load save draw read_graphs read_lengths read_names read_points"
ELSEWHERE += " read_table read_text"


def calls(table):
    return [call for line in table.strip().splitlines() for call in line.split("; ")]


def relabelled(value, label, are_vertices=False):
    """A plain result, as it must be on other labels."""
    if are_vertices:
        return [label(vertex) for vertex in value]
    if isinstance(value, crt.Edge):
        return tuple(map(label, value))
    if isinstance(value, crt.Graph | crt.Tree | crt.Polynomial):
        return crt.relabel(value, {n: label(n) for n in range(1, 8)})
    if isinstance(value, crt.Placement):
        return {label(vertex): point for vertex, point in value.items()}
    if isinstance(value, dict):
        return {relabelled(key, label): relabelled(item, label) for key, item in value.items()}
    return [relabelled(item, label) for item in value] if isinstance(value, list) else value


@pytest.fixture(scope="module")
def session():
    session = crt.Session()
    session.run(SCRIPT + "fn v(n) { n }; fn e(a, b) { a--b }; fn is_filled(l) { len(l) > 0 }; fn gives_one() { 1 }")
    return session


def namespace(session, label):
    class Distances:
        def __getitem__(self, ends):
            return crt.x[tuple(map(label, ends))]

    names = {name: getattr(crt, name) for name in RECORDS}
    names |= {name: relabelled(session[name], label) for name in re.findall(r"let (\w+)", SCRIPT)}
    return names | {"v": label, "e": lambda a, b: (label(a), label(b)), "x": Distances()}


@pytest.mark.parametrize("labelling", LABELLINGS)
def test_a_function_gives_on_any_labels_what_the_language_gives(session, labelling):
    label = LABELLINGS[labelling]
    names = namespace(session, label)
    for call in calls(ON_VERTICES):
        expected = relabelled(session.run(call), label, call.startswith(("vertices", "neighbours")))
        if call.startswith(("keys", "items")):
            # Nothing says that these keys are edges.
            assert repr(eval(call, names)) == repr(expected), call
        elif call.startswith("probe"):
            assert eval(call, names)[0]["factors"] == expected[0]["factors"], call
        else:
            assert eval(call, names) == expected, call


def test_a_function_without_vertices_gives_what_the_language_gives(session):
    names = {name: getattr(crt, name) for name in RECORDS} | {"is_filled": bool, "gives_one": lambda: 1}
    for call in calls(WITHOUT_VERTICES):
        assert eval(call, names) == session.run(call), call


def test_no_function_is_left_out():
    tested = {re.match(r"\w+", call)[0] for call in calls(ON_VERTICES) + calls(WITHOUT_VERTICES)}
    assert tested | set(ELSEWHERE.split()) == set(RECORDS)


def test_functions_have_the_records_parameters_and_text():
    assert str(inspect.signature(crt.placements)) == "(lengths, *, limit=None, anchors=None, oriented=None, dim=None)"
    assert crt.is_laman.__doc__.startswith("Whether a graph is minimally rigid")
    assert ">>> crt.is_laman(crt.complete_bipartite(3, 3))\nTrue" in crt.is_laman.__doc__
    assert crt.degree(v=(1, 2), p=crt.K4(1, 2, 3, 4)) == 2
    assert crt.circuit_trees(crt.wheel(4), generators=[crt.complete(4)]) == crt.circuit_trees(crt.wheel(4))


@pytest.mark.parametrize("name", [name for name, record in RECORDS.items() if record.signature])
def test_a_docstring_has_an_example_that_gives_what_it_shows(name):
    examples = doctest.DocTestParser().get_doctest(getattr(crt, name).__doc__, {"crt": crt}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted and not outcome.failed
    assert not re.search(r"crt> |`[^`\n]*\b(true|false|nothing)`", getattr(crt, name).__doc__)


def test_a_star_import_leaves_pythons_own_names():
    names = {}
    exec("from crt_lang import *", names)
    assert {"circuit_poly", "cres", "x", "Session", "Error"} <= set(names)
    assert not set(names) & set(vars(builtins))


def test_the_operators():
    x = crt.x
    tree = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    assert tree == crt.K4(1, 2, 3, 5).cres(crt.K4(1, 3, 4, 5), (3, 1))
    assert crt.terms(tree) == 843
    assert crt.cres(crt.complete(4), crt.K4(1, 4, 5, 6).edges, (1, 4)) == crt.double_banana
    assert crt.res(x**2 - x[1, 2], x - 3, x) == 9 - x[1, 2]
    assert crt.res(x[1, 2] - 2, x[1, 2] - Fraction(1, 2), (1, 2)) == Fraction(3, 2)
    assert crt.keep((x - 1) * (x**2 + 1), lambda factor: crt.degree(factor) == 2) == x**2 + 1


def test_printing_goes_to_pythons_streams(capsys):
    crt.print(crt.Edge("a", 0), Fraction(1, 2))
    crt.explain(crt.cres(crt.K4(*"abce"), crt.K4(*"acde"), ("a", "c")))
    crt.help("terms")
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == '0--"a" 1/2'
    assert lines[1] == 'K4("a", "b", "c", "e") cres K4("a", "c", "d", "e") on "a"--"c"'
    assert "terms(p)" in lines


def test_exit_ends_the_script_alone():
    assert crt.run("exit(0); 1") is None
    assert crt.quit() is None
    with pytest.raises(crt.Error) as raised:
        crt.exit(3)
    assert raised.value.status == 3


def test_notes_are_warnings_that_the_usual_filters_control(rectangle, capsys):
    braced = rectangle | {("b", "d"): 25}
    for action, count in [("default", 1), ("always", 3), ("ignore", 0)]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter(action, crt.Note)
            assert [len(crt.placements(braced)) for _ in range(3)] == [1, 1, 1]
        assert [(it.category, it.filename) for it in caught] == [(crt.Note, __file__)] * count
    with warnings.catch_warnings(), pytest.raises(crt.Note, match=r"^the lengths of .* are redundant"):
        warnings.simplefilter("error", crt.Note)
        crt.run("placements(lengths)", lengths=braced)
    assert crt.time(lambda: 1) == 1
    assert re.fullmatch(r"time: .* s\n", capsys.readouterr().err)
