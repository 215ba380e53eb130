"""SymPy's symbols come back as they were given."""

import pickle
from pathlib import Path

import pytest
import sympy

import crt_lang as crt

a, t = sympy.Symbol("a", real=True), sympy.Symbol("t", positive=True)
squared_length = sympy.Symbol("x_0_b", nonnegative=True)
plain_t = sympy.Symbol("t")


@pytest.mark.parametrize("u", [a, squared_length, sympy.Dummy("u"), sympy.Symbol("u")])
def test_results_are_in_the_symbols_that_were_given(u):
    f, g = t**2 + u * t + 1, t**3 - u
    assert crt.res(f, g, t).to_sympy() == sympy.resultant(f, g, t)
    assert (crt.poly(f) * g - 1).to_sympy() == sympy.expand(f * g - 1)
    assert sympy.sympify(crt.poly(sympy.Poly(f))) == f
    assert crt.det(sympy.Matrix([[t, u], [1, t]])).to_sympy() == t**2 - u
    assert pickle.loads(pickle.dumps(crt.poly(f))).to_sympy() == f


def test_symbols_pass_through_scripts_and_python_functions():
    assert [it.to_sympy() for it in crt.run("[p + 1, p^2]", p=t)] == [t + 1, t**2]
    assert crt.run("f(p) + 1", f=lambda p: p.to_sympy().diff(t) * a, p=t**2).to_sympy() == 2 * a * t + 1
    session = crt.Session()
    session["p"] = t
    session.run("fn times_p(q) { p * q }")
    assert session["times_p"](a).to_sympy() == a * t
    session["p"] = plain_t
    assert session["p"].to_sympy() == plain_t


def test_a_squared_distance_has_its_assumptions_under_both_names():
    forward, backward = sympy.symbols("x_1_2 x_2_1", positive=True)
    assert crt.poly(backward + forward + crt.x[2, 1]).to_sympy() == 3 * forward
    assert crt.poly(backward).to_sympy() == forward


def test_a_symbol_belongs_only_to_the_values_that_have_it():
    without_t = crt.poly(t + a) - t
    assert (without_t + plain_t).to_sympy() == a + plain_t
    assert crt.poly("t").to_sympy() == plain_t


@pytest.mark.parametrize(("one", "other"), [(t, plain_t), (sympy.Dummy("t"), sympy.Dummy("t"))])
def test_two_symbols_of_one_name_are_not_merged(one, other):
    for attempt in (lambda: crt.poly(one - other), lambda: crt.poly(one) - crt.poly(other)):
        with pytest.raises(crt.Error, match="two different SymPy symbols stand for `t`"):
            attempt()
    assert crt.poly(one) != other and crt.poly(one) != crt.poly(other)


def test_symbols_that_do_not_commute_are_refused():
    left, right = sympy.symbols("A B", commutative=False)
    with pytest.raises(crt.Error, match="must commute"):
        crt.poly(left * right - right * left)


def test_a_pickle_of_version_2_opens():
    stored = pickle.loads((Path(__file__).parent / "fixtures/symbols-2.pickle").read_bytes())
    assert stored.to_sympy() == a * t**2 - squared_length


def test_a_pickle_needs_sympy_only_for_symbols_that_are_more_than_names():
    assert b"sympy" not in pickle.dumps(crt.poly(plain_t + 1))
