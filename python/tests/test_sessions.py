"""Scripts, their names, and the functions that pass between them and Python."""

import copy
import multiprocessing
import pickle
from fractions import Fraction
from pathlib import Path

import networkx
import pytest

import crt_lang as crt

x = crt.x


def test_run_gives_the_last_value():
    assert crt.run("let a = 1/2; [a, 2^70, true, nothing, 1--2, {'k': 'v'}]") == [
        *(Fraction(1, 2), 2**70, True, None, (1, 2), {"k": "v"})
    ]
    assert crt.run("let a = 1") is None
    assert crt.run("[edges(g), vertices(g)]", g=networkx.path_graph("ab")) == [[("a", "b")], ["a", "b"]]


def test_a_script_is_told_which_values_are_vertices_and_edges():
    names = {"g": crt.Graph([(0, "a"), ("a", 2)]), "v": crt.Vertex("a"), "e": crt.Edge(2, "a"), "pair": (0, "a")}
    assert crt.run("[neighbours(g, v), e in g, v--2 == e, pair]", **names) == [[0, 2], True, True, [0, "a"]]


def test_a_script_sees_the_labels_themselves():
    code = "[0 in vertices(g), 0 in g, min(vertices(g)), vertices(g)[0] + 1, 3000000017]"
    assert crt.run(code, g=networkx.path_graph(3)) == [True, True, 0, 1, 3_000_000_017]
    g = networkx.path_graph([(1, 2), "a", -1, 3])
    code = "let v = vertices(g); [-1 in v, -1 in g, {u: 0 for u in v}[-1], sort(reverse(v)), v[3] in g, str(g)]"
    assert crt.run(code, g=g) == [True, True, 0, [-1, 3, "a", (1, 2)], True, 'graph{-1--3, -1--"a", "a"--(1, 2)}']
    assert crt.run("neighbours(g, v)", g=g, v=crt.Vertex((1, 2))) == ["a"]


def test_a_session_keeps_its_names_and_undoes_a_failure():
    session = crt.Session()
    session.run("let n = 1; fn next(k) { k + n }")
    session["known"] = {(0, "a"): 4}
    with pytest.raises(crt.Error, match="division by zero"):
        session.run("n = 5; let other = 1/0")
    assert (session["n"], session["next"](2), "other" in session) == (1, 3, False)
    assert sorted(session) == ["known", "n", "next"]
    assert session.run("keys(known)") == [(0, "a")]
    with pytest.raises(KeyError):
        session["terms"]
    with pytest.raises(crt.Error, match="`n`"):
        crt.run("n")


def test_a_variable_has_one_name_inside_and_outside_a_script():
    g = networkx.wheel_graph("eabcd")
    assert crt.run("[edges(g), circuit_poly(g)]", g=g) == [crt.edges(g), crt.circuit_poly(g)]
    resultant = crt.run("p res q on 1--2", p=x[0, 1] - x[1, 2], q=x[1, 2] - x[0, 2] ** 2)
    assert {symbol.name for symbol in resultant.to_sympy().free_symbols} == {"x_0_1", "x_0_2"}


def test_an_error_shows_the_place_in_the_script():
    with pytest.raises(crt.Error) as raised:
        crt.run("let a = 1\ntrms(a)")
    assert "<python>:2:1" in str(raised.value) and "terms" in raised.value.help


def test_a_script_imports_from_the_working_folder():
    Path("mine.crt").write_text("fn twice(n) { 2 * n }")
    assert crt.run('import "mine.crt"; twice(4)') == 8


def test_a_scripts_function_stays_in_its_session():
    twice = crt.run("n => 2 * n")
    assert crt.map([1, 2], twice) == [2, 4]
    with pytest.raises(crt.Error, match="its own session"):
        crt.run("f(1)", f=twice)
    assert crt.run("f(1)", f=lambda n: twice(n)) == 2


def test_a_python_function_is_a_filter_and_sees_the_labels():
    seen = []

    def involves_a(factor):
        seen.append(factor.variables)
        return ("a", "b") in factor.variables

    assert crt.keep(x["a", "b"] * (x["b", 0] + 1), involves_a) == x["a", "b"]
    assert sorted(seen, key=repr) == [[("a", "b")], [(0, "b")]]


def test_a_python_function_chooses_the_factor_of_a_tree():
    tree = crt.cres(crt.minor([0, 1, 3, 4, 6], [0, 3, 4, 5, 6]), crt.K4(1, 2, 3, 5), (3, 5))
    tree = crt.cres(tree, crt.K4(1, 3, 4, 6), (1, 3))
    assert crt.terms(tree.keep(crt.in_ideal)) == crt.terms(tree.keep(lambda f: crt.in_ideal(f))) == 50_765
    with pytest.raises(crt.Error):
        crt.poly(tree.keep(lambda factor: False))


def test_an_exception_in_a_python_function_comes_through():
    class Mine(Exception):
        pass

    def fails(_):
        raise Mine("mine")

    for function in crt.map, crt.par_map:
        with pytest.raises(Mine):
            function([1, 2, 3], fails)
    assert crt.run("attempt(() => f(1)).error", f=fails) == "Mine: mine"


def test_python_functions_and_the_engine_nest():
    assert crt.par_map(range(4, 40), lambda n: crt.par_map([n], lambda k: crt.rank(crt.wheel(k)))[0]) == [
        2 * n - 1 for n in range(4, 40)
    ]

    def endless(n):
        return crt.map([n], endless)

    with pytest.raises(crt.Error, match="40 levels"):
        endless(1)


def handles():
    tree = crt.cres(crt.K4(0, "b", "c", "e"), crt.K4(0, "c", "d", "e"), (0, "c"))
    return [crt.Graph([(0, "a")], [7]), tree, x[0, "a"] ** 2 / 3 - crt.poly("t"), x[1, 2], crt.sqrt(2), crt.Edge(0, 1)]


def test_handles_are_pickled_with_their_labels(rectangle):
    values = [*handles(), crt.placements(rectangle), crt.fit(rectangle), crt.squared(rectangle)]
    assert pickle.loads(pickle.dumps(values)) == copy.deepcopy(values) == values
    assert pickle.loads(pickle.dumps(crt.involves((0, "a"))))(x[0, "a"]) is True
    tree = crt.minor(rows := [None, -1, 0, "a", (0, 1)], rows, border=None).keep(crt.involves((-1, "a")))
    assert str(pickle.loads(pickle.dumps(tree))) == str(tree)
    error = pickle.loads(pickle.dumps(crt.Error("cause", "advice")))
    assert (str(error), error.message, error.help) == ("cause\nhelp: advice", "cause", "advice")


def test_a_pickle_of_version_1_still_opens():
    assert pickle.loads((Path(__file__).parent / "fixtures/handles-1.pickle").read_bytes()) == handles()


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes_compute_after_this_one_has(method):
    circuits = [networkx.wheel_graph(5), networkx.wheel_graph("abcd")]
    expected = [crt.circuit_poly(circuit) for circuit in circuits]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(crt.circuit_poly, circuits).get(120) == expected
