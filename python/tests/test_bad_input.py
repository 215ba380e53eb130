"""Bad input raises `Error` with its cause and place, and nothing else."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import flint
import networkx
import numpy
import pyrigi
import pytest
import sympy

import crt_lang as crt
from crt_lang._functions import FUNCTIONS

x = crt.x


def nested(depth, copies=1):
    value = [1]
    for _ in range(depth):
        value = [value] * copies
    return value


def circular():
    value = []
    value.append(value)
    return value


REFUSALS = [
    (lambda: crt.is_rigid([("a", "a")]), "`g` of `is_rigid`", '"a"'),
    (lambda: crt.is_rigid([(1, 2, 3)]), "`g` of `is_rigid`", "a pair of vertices"),
    (lambda: crt.is_rigid([([1], 2)]), "`g` of `is_rigid`", "hashable"),
    (lambda: crt.is_rigid([(1, 10**5000)]), "`g` of `is_rigid`", "limit"),
    (lambda: crt.is_rigid(networkx.DiGraph([(1, 2)])), "`g` of `is_rigid`", "directed"),
    (lambda: crt.is_rigid(networkx.MultiGraph([(0, 1), (1, 0)])), "`g` of `is_rigid`", "(0, 1)"),
    (lambda: crt.is_rigid(crt.wheel(4), dim="3"), "`dim` of `is_rigid`", "string"),
    (lambda: crt.is_rigid(crt.wheel(4), dimension=3), "is_rigid(g, *, dim=None)", "dimension"),
    (lambda: crt.circuit_poly([("a", "b")]), "`circuit_poly`", "circuit"),
    (lambda: crt.neighbours([("a", "b")], "c"), "`neighbours`", '"c"'),
    (lambda: crt.placements({(0, 1): float("nan")}), "`lengths` of `placements`", "finite"),
    (lambda: crt.placements({(0, 1): 1, (1, 0): 2}), "`lengths` of `placements`", "two values"),
    (lambda: crt.placements({("a", "b"): -1}), "`placements`", '"a"--"b"'),
    (lambda: crt.placements({(0, 1): 1}, limit=-1, dim=2), "`limit` of `placements`", "-1"),
    (lambda: crt.placements({(0, 1): sympy.sqrt(2)}), "`lengths` of `placements`", "`squared`"),
    (lambda: crt.placements(pyrigi.Framework.Complete([[0], [1]])), "`lengths` of `placements`", "edge_lengths"),
    (lambda: crt.poly("x[0,'a'] + x[1,"), "`poly`", "not a polynomial"),
    (lambda: crt.Graph(vertices=3), "`Graph`", "a list"),
    (lambda: crt.abs(1j), "`r` of `abs`", "complex"),
    (lambda: crt.abs(sympy.pi), "`r` of `abs`", "pi"),
    (lambda: crt.abs(Decimal("1e999999999")), "`r` of `abs`", "limit"),
    (lambda: crt.abs(1 << 5_000_000), "`r` of `abs`", "limit"),
    (lambda: crt.terms(1 / sympy.Symbol("t")), "`p` of `terms`", "t"),
    (lambda: crt.terms(flint.nmod_poly([1, 2], 5)), "`p` of `terms`", "rational"),
    (lambda: crt.len(circular()), "`value` of `len`", "contains itself"),
    (lambda: crt.len(nested(100_000)), "`value` of `len`", "100 levels"),
    (lambda: crt.len(nested(80, 2)), "`value` of `len`", "30,000,000 items"),
    (lambda: crt.len(itertools.count()), "`value` of `len`", "10,000,000 items"),
    (lambda: crt.len("\ud800"), "`value` of `len`", "Unicode"),
    (lambda: crt.complete(10**9), "`complete`", "limit"),
    (lambda: x ** (2**40), "`^`", "limit"),
    (lambda: crt.run("fn f(n) { f(n + 1) + 1 }; f(0)"), "<python>:1", "calls"),
    (lambda: crt.run("(" * 100_000), "<python>:1", "500"),
    (lambda: crt.run("fold(1..=23, [1], (l, _) => [l, l])"), "copy", "memory"),
    (lambda: crt.run("{[1, 2]: 1, 1--2: 2}"), "keys", "`items`"),
    (lambda: crt.map([1], lambda n: object()), "Python function", "object"),
    (lambda: crt.squared({(0, 1): -2}), "(0, 1)", "negative"),
    (lambda: crt.configure(max_memory="lots"), "`max_memory`", "500M"),
    (lambda: crt.load("absent.crp"), "`load`", "absent.crp"),
]


@pytest.mark.parametrize(("call", "place", "cause"), REFUSALS)
def test_an_error_names_its_place_and_cause(call, place, cause):
    crt.configure(max_memory="1G")
    with pytest.raises(crt.Error) as raised:
        call()
    assert place in str(raised.value) and cause in str(raised.value)


def oddities():
    t = sympy.Symbol("t")
    numbers = [0, 1, -1, 3, 2**32, 2**64, 10**5000, 0.5, Fraction(1, 3), float("inf"), True, None, 1j]
    lists = [[], (), [[]], [None], [0, 1], ("a", "b"), [(0, 1), (1, 2), (0, 2)], [[1, 2], [3]], {1, 2}, range(4)]
    maps = [{}, {(0, 1): 1}, {0: [0, 0], 1: [1, 0]}, {(0, 0): 1}, {"placement": 1}, {None: None}, {(1, 2, 3): x}]
    texts = ["", "a", "a.csv", "a.svg", "\0", "{}", "x[", b"a"]
    arrays = [numpy.zeros((2, 2)), numpy.zeros(0), numpy.array(1), numpy.array(["a", "b"]), sympy.eye(2)]
    foreign = [t, sympy.sqrt(2), sympy.oo, sympy.sin(t), sympy.Eq(t, 1), flint.fmpz_poly([1, 1]), flint.arb(1)]
    graphs = [networkx.Graph(), networkx.complete_graph(4), networkx.grid_2d_graph(2, 2), crt.Graph([(0.5, None)])]
    handles = [x, x[0, "a"], crt.K4(0, 1, 2, "a"), crt.sqrt(2), crt.involves((0, 1)), crt.Edge(0, 0), crt.Fit()]
    return [*numbers, *lists, *maps, *texts, *arrays, *foreign, *graphs, *handles, object(), lambda *items: items]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_arguments_give_a_value_or_an_error(name):
    draw, values, function = random.Random(name), oddities(), FUNCTIONS[name]
    for first in values:
        for _ in range(2 if len(function.__signature__.parameters) > 1 else 1):
            arguments, named = [first], {}
            for parameter in list(function.__signature__.parameters.values())[1:]:
                if parameter.default is parameter.empty:
                    arguments.append(draw.choice(values))
                elif draw.random() < 0.2:
                    named[parameter.name] = draw.choice(values)
            try:
                function(*arguments, **named)
            except crt.Error as error:
                assert error.message and "fault in crt itself" not in error.message
