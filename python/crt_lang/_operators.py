"""The language's operators."""

from collections.abc import Callable
from typing import Any

from ._algebra import formula
from ._calls import Call, ask
from ._encode import Encoder
from ._errors import Error
from ._held import Held
from ._kinds import Either, Kind, Word
from ._typing import EdgeLike, Filter, GraphLike, PolynomialLike, VariableLike

# A pair that is added to a graph is an edge.
OPERAND = Either((Word.EDGE, Word.GRAPH))


def operator(name: str, body: str, **operands: tuple[object, Kind]) -> Any:
    call = Call(f"`{name}`", Word.NUMBER)
    for parameter, (value, kind) in operands.items():
        call.add(value, kind, f"`{parameter}` of `{name}`")
    return call.apply(formula(f"({', '.join(operands)}) => {body}"))


def cres(a: GraphLike, b: GraphLike, e: EdgeLike) -> Any:
    """`a cres b on e`: the combinatorial resultant of two graphs, or the tree whose root joins two trees."""
    return operator("cres", "a cres b on e", a=(a, Word.GRAPH), b=(b, Word.GRAPH), e=(e, Word.EDGE))


def res(p: PolynomialLike, q: PolynomialLike, v: VariableLike) -> Any:
    """`p res q on v`: the Sylvester resultant in a variable or an edge, expanded only when its terms are needed."""
    return operator("res", "p res q on v", p=(p, Word.POLYNOMIAL), q=(q, Word.POLYNOMIAL), v=(v, Word.VARIABLE))


def keep(r: PolynomialLike, f: Filter) -> Any:
    """`r keep f`: the product of the irreducible factors of which `f` is true. On a tree it gives a tree."""
    return operator("keep", "r keep f", r=(r, Word.POLYNOMIAL), f=(f, Word.FUNCTION))


def infix(sign: str, is_reflected: bool = False) -> Callable[[Any, Any], Any]:
    body = f"b {sign} a" if is_reflected else f"a {sign} b"

    def method(self: Held, other: object) -> Any:
        return operator(sign, body, a=(self, Word.ANY), b=(other, OPERAND))

    return method


def equals(held: Held, other: object) -> Any:
    try:
        call = Call(encoder=Encoder(may_consume=False)).add(held).add(other)
    except Error:
        return NotImplemented
    return call.apply(formula("(a, b) => a == b"))


class Arithmetic(Held):
    """A handle with the language's arithmetic, in which `**` is the power."""

    __add__, __radd__ = infix("+"), infix("+", True)
    __sub__, __rsub__ = infix("-"), infix("-", True)
    __mul__, __rmul__ = infix("*"), infix("*", True)
    __truediv__, __rtruediv__ = infix("/"), infix("/", True)
    __pow__ = infix("^")

    def __neg__(self) -> Any:
        return ask("a => -a", self)

    def __pos__(self) -> Any:
        return self
