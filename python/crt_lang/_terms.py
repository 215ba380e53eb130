"""Copies of a polynomial's terms, for Python and its libraries."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

from ._calls import Call
from ._geometry import Edge
from ._held import Held
from ._names import names_of
from ._native import Handle, Request
from ._symbols import Symbols

# So many terms are copied between two looks for Ctrl-C.
RUN = 1 << 15


class Cost(NamedTuple):
    """The bytes that a copy takes for each term, and for each of its exponents."""

    term: int
    exponent: int


NO_COPY, IN_ARRAYS, IN_DICT, IN_FLINT, IN_SYMPY = Cost(0, 0), Cost(48, 8), Cost(200, 8), Cost(250, 16), Cost(1000, 50)


@dataclass(frozen=True)
class Terms:
    """A polynomial whose terms are known."""

    handle: Handle

    @staticmethod
    def of(polynomial: Held, cost: Cost) -> "Terms":
        """Expands a polynomial or a tree, unless the budget has no room for the copy."""
        call = Call()
        return Terms(call.perform(Request.Terms(call.encoder.encode(polynomial), *cost))._handle)

    def __len__(self) -> int:
        return self.handle.term_count() or 0

    def variables(self) -> list[Edge | str]:
        return [it if isinstance(it, str) else Edge(*it) for it in self.handle.variables()]

    def runs(self, most: int | None = None) -> Iterator[tuple[int, int]]:
        count = len(self) if most is None else min(most, len(self))
        return ((start, min(start + RUN, count)) for start in range(0, count, RUN))

    def coefficients(self, start: int, stop: int) -> list[Any]:
        words, denominator = self.handle.numerators(start, stop), self.handle.denominator()
        numerators = memoryview(words).cast("q").tolist() if isinstance(words, bytes) else words
        if denominator == 1:
            return numerators
        return [n // denominator if n % denominator == 0 else Fraction(n, denominator) for n in numerators]

    def items(self, most: int | None = None) -> Iterator[tuple[tuple[int, ...], int | Fraction]]:
        width = len(self.handle.variables())
        for start, stop in self.runs(most):
            exponents = iter(memoryview(self.handle.exponents(start, stop)).cast("q").tolist())
            yield from zip(zip(*[exponents] * width, strict=True), self.coefficients(start, stop), strict=True)

    def to_numpy(self) -> tuple[Any, Any]:
        numpy, width = import_module("numpy"), len(self.handle.variables())
        are_words = self.handle.denominator() == 1 and isinstance(self.handle.numerators(0, 0), bytes)
        exponents = numpy.empty((len(self), width), numpy.int64)
        coefficients = numpy.empty(len(self), numpy.int64 if are_words else object)
        for start, stop in self.runs():
            exponents[start:stop] = numpy.frombuffer(self.handle.exponents(start, stop), numpy.int64).reshape(-1, width)
            if are_words:
                coefficients[start:stop] = numpy.frombuffer(self.handle.numerators(start, stop), numpy.int64)
            else:
                coefficients[start:stop] = self.coefficients(start, stop)
        return exponents, coefficients

    def to_sympy(self, given: Symbols) -> Any:
        sympy = import_module("sympy")
        variables = self.variables()
        symbols = list(map(given.symbol, variables, names_of(variables)))

        def term(exponents: tuple[int, ...], coefficient: int | Fraction) -> Any:
            powers = (symbol**exponent for symbol, exponent in zip(symbols, exponents, strict=True) if exponent)
            return sympy.Mul(sympy.Rational(coefficient.numerator, coefficient.denominator), *powers)

        return sympy.Add(*(term(*item) for item in self.items()))

    def to_flint(self) -> Any:
        flint, names = import_module("flint"), tuple(names_of(self.variables()))
        if self.handle.denominator() == 1:
            return flint.fmpz_mpoly_ctx.get(names, "lex").from_dict(dict(self.items()))
        terms = {exponents: flint.fmpq(it.numerator, it.denominator) for exponents, it in self.items()}
        return flint.fmpq_mpoly_ctx.get(names, "lex").from_dict(terms)
