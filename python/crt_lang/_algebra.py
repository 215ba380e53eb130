"""Descriptions of the polynomials and algebraic numbers of SymPy and FLINT."""

import math
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, Protocol, TypeAlias

from ._errors import ArgumentError, Error, quoted
from ._names import variable_named
from ._native import Formula, Part
from ._numbers import exact
from ._symbols import Symbols

Description: TypeAlias = object

MAX_EXPONENT = 2**32 - 1
# An exponent such as 1/4 is taken by square roots, of which there may be so many.
MAX_SQUARE_ROOTS = 13


class Encoder(Protocol):
    """What describes the parts of an expression."""

    symbols: Symbols

    def encode(self, value: Any) -> Description: ...
    def variable(self, variable: Any) -> Description: ...
    def grow(self, size: int) -> None: ...


# The engine parses each of the package's own formulas once.
formula = cache(Formula)


def applied(function: str, *arguments: Description) -> Description:
    return Part.Applied(formula(function), list(arguments))


def of_terms(variables: list[Description], terms: Iterable[tuple[Sequence[Any], Any]]) -> Description:
    """The sum of terms, each with its exponents and its coefficient."""
    checked: list[tuple[list[int], int | Fraction]] = []
    for exponents, given in terms:
        coefficient, powers = exact(given), [int(exponent) for exponent in exponents]
        if coefficient is None:
            raise Error(f"a polynomial's coefficients must be rational, unlike {quoted(given)}")
        if max(powers, default=0) > MAX_EXPONENT:
            raise Error(f"the exponent {quoted(max(powers))} is past the limit of {MAX_EXPONENT:,}")
        checked.append((powers, coefficient))
    denominator = math.lcm(*{coefficient.denominator for _, coefficient in checked})
    whole = [(powers, it.numerator * (denominator // it.denominator)) for powers, it in checked]
    return applied("(p, d) => p / d", Part.Polynomial(variables, whole), denominator)


def of_flint(polynomial: Any, encoder: Encoder) -> Description:
    name = type(polynomial).__name__
    if not name.startswith(("fmpz_poly", "fmpq_poly", "fmpz_mpoly", "fmpq_mpoly")):
        raise ArgumentError(f"a polynomial's coefficients must be rational, unlike those of the {name}")
    encoder.grow(len(polynomial))
    if not name.endswith("mpoly"):
        return of_terms([Part.Symbol("x")], (([power], it) for power, it in enumerate(polynomial.coeffs())))
    variables = [encoder.variable(variable_named(name)) for name in polynomial.context().names()]
    return of_terms(variables, polynomial.terms())


def of_sympy(expression: Any, encoder: Encoder) -> Description:
    """The engine multiplies out, within its budget."""
    sympy = sys.modules["sympy"]
    if expression.is_Poly:
        if expression.domain.is_FiniteField:
            raise ArgumentError(f"a polynomial's coefficients must be rational, not in {expression.domain}")
        return encoder.encode(expression.as_expr())
    if isinstance(expression, sympy.Symbol):
        if not expression.is_commutative:
            raise ArgumentError(f"a polynomial's variables must commute, unlike SymPy's {quoted(expression)}")
        variable = variable_named(expression.name)
        encoder.symbols.add(variable, expression)
        return of_terms([encoder.variable(variable)], [([1], 1)])
    if expression.is_Add or expression.is_Mul:
        return applied("sum" if expression.is_Add else "product", [encoder.encode(it) for it in expression.args])
    if expression.is_Pow and expression.exp.is_Rational:
        numerator, denominator = int(expression.exp.p), int(expression.exp.q)
        halvings = denominator.bit_length() - 1
        if denominator == 1 << halvings and halvings <= MAX_SQUARE_ROOTS:
            base = encoder.encode(expression.base)
            for _ in range(halvings):
                base = applied("sqrt", base)
            return applied("(a, n) => if n < 0 { 1 / a^-n } else { a^n }", base, numerator)
    if not getattr(expression, "is_number", False) or not expression.is_algebraic or expression.is_real is False:
        raise ArgumentError(f"SymPy's {quoted(expression)} is neither a polynomial nor a real algebraic number")
    return of_algebraic(expression, sympy)


def of_algebraic(number: Any, sympy: Any) -> Description:
    """A real algebraic number, by its minimal polynomial and its place among the roots."""
    try:
        polynomial = sympy.minimal_polynomial(number, polys=True)
        intervals = [interval for interval, _ in polynomial.intervals()]
        is_rational = polynomial.degree() == 1
        place = 0 if is_rational else next(at for at, (_, high) in enumerate(intervals) if number < high)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError, TypeError, StopIteration):
        raise Error(f"SymPy cannot tell which real algebraic number {quoted(number)} is") from None
    return applied("(p, place) => real_roots(p)[place]", of_terms([Part.Symbol("x")], polynomial.terms()), place)
