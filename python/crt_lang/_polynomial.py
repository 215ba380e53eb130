"""Polynomials."""

from fractions import Fraction
from typing import Any

from ._calls import ask, quietly
from ._geometry import Edge
from ._held import Held
from ._kinds import Word
from ._native import Request
from ._operators import Arithmetic, equals, keep, operator, res
from ._terms import IN_ARRAYS, IN_DICT, IN_FLINT, IN_SYMPY, NO_COPY, Terms
from ._typeset import LATEX, TEXT, is_whole
from ._typing import Filter, PolynomialLike, VariableLike


class HasPolynomial(Arithmetic):
    """A polynomial, or a tree that stands for its own. The conversions expand it, within the memory budget."""

    @property
    def variables(self) -> list[Edge | str]:
        """The edge of each squared distance and the name of each symbol, in the order of the exponents."""
        return Terms.of(self, NO_COPY).variables()

    def to_dict(self) -> dict[tuple[int, ...], int | Fraction]:
        """The coefficient of each tuple of exponents."""
        return dict(Terms.of(self, IN_DICT).items())

    def to_numpy(self) -> tuple[Any, Any]:
        """The exponents, with a row for each term, and the coefficients.

        Both are `int64`. If a coefficient does not fit that, they are all Python's own exact numbers.
        """
        return Terms.of(self, IN_ARRAYS).to_numpy()

    def to_sympy(self) -> Any:
        """A SymPy expression, in which `x[1,2]` is the symbol `x_1_2`. A symbol from SymPy comes back as it was."""
        return Terms.of(self, IN_SYMPY).to_sympy(self._symbols)

    def to_flint(self) -> Any:
        """An `fmpz_mpoly` of python-flint, or an `fmpq_mpoly` if it has fractions. The names are those in SymPy."""
        return Terms.of(self, IN_FLINT).to_flint()

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def res(self, other: PolynomialLike, v: VariableLike) -> Any:
        """`res(self, other, v)`."""
        return res(self, other, v)

    def keep(self, f: Filter) -> Any:
        """`keep(self, f)`."""
        return keep(self, f)


class Polynomial(HasPolynomial, kind="polynomial"):
    """A polynomial in the engine, whose terms may not have been computed yet. A constant one is a number instead.

    `x[a, b]` is a squared distance, and `poly` makes one from text, SymPy or python-flint. `repr` is short, and `str`
    has every term, as `poly` reads them.
    """

    # Only `x` has indices, and it cannot be iterated.
    __iter__ = None

    def __getitem__(self, edge: Any) -> "Polynomial":
        distance: Polynomial = operator("x[…]", "p[e]", p=(self, Word.ANY), e=(edge, Word.EDGE))
        return distance

    def __eq__(self, other: object) -> bool:
        return equals(self, other)  # type: ignore[no-any-return]

    def __bool__(self) -> bool:
        return self._handle.term_count() is not None or self != 0

    def __hash__(self) -> int:
        terms = Terms.of(self, NO_COPY)
        return hash((len(terms), frozenset(it if isinstance(it, str) else frozenset(it) for it in terms.variables())))

    def __str__(self) -> str:
        return str(ask("str", self))

    def __repr__(self) -> str:
        if (terms := preview(self)) is None:
            return f"<polynomial of degree {ask('degree', self)}, not expanded>"
        return TEXT.sum(terms) if is_whole(terms) else f"<polynomial with {len(terms):,} terms: {TEXT.sum(terms)}>"

    def _repr_latex_(self) -> str | None:
        if (terms := preview(self)) is None:
            return None
        count = "" if is_whole(terms) else rf" \quad \text{{({len(terms):,} terms)}}"
        return rf"$\displaystyle {LATEX.sum(terms)}{count}$"


def preview(polynomial: Held) -> Terms | None:
    """The terms, if they are known or surely few."""
    handle = quietly(Request.Preview, polynomial)._handle
    return None if handle.term_count() is None else Terms(handle)
