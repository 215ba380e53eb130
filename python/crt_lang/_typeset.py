"""The first terms of a polynomial, as text and as LaTeX."""

import math
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from fractions import Fraction

from ._errors import quoted
from ._geometry import Edge
from ._terms import Terms

# A polynomial is shown whole up to so many terms, and otherwise by its first few.
MOST_TERMS, FIRST_TERMS = 24, 6
# A longer integer is rounded.
MOST_BITS = 200
# A longer label is cut.
MOST_LETTERS = 60
ESCAPES = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", " ": r"\ ", "`": "'"} | {
    c: f"\\{c}" for c in "#$%&_{}"
}


@dataclass(frozen=True)
class Style:
    distance: Callable[[Hashable, Hashable], str]
    symbol: Callable[[str], str]
    power: str
    fraction: str
    rounded: str
    times: str
    dots: str

    def integer(self, n: int) -> str:
        if n.bit_length() <= MOST_BITS:
            return str(n)
        logarithm = math.log10(n)
        return self.rounded.format(10 ** (logarithm % 1), int(logarithm))

    def term(self, names: list[str], exponents: tuple[int, ...], size: int | Fraction) -> str:
        pairs = zip(names, exponents, strict=True)
        factors = [name if exponent == 1 else self.power.format(name, exponent) for name, exponent in pairs if exponent]
        if size.denominator != 1:
            factors.insert(0, self.fraction.format(self.integer(size.numerator), self.integer(size.denominator)))
        elif size != 1 or not factors:
            factors.insert(0, self.integer(size.numerator))
        return self.times.join(factors)

    def sum(self, terms: Terms) -> str:
        names = [self.distance(*it) if isinstance(it, Edge) else self.symbol(it) for it in terms.variables()]
        text = ""
        for exponents, coefficient in terms.items(None if is_whole(terms) else FIRST_TERMS):
            sign = (" - " if coefficient < 0 else " + ") if text else ("-" if coefficient < 0 else "")
            text += sign + self.term(names, exponents, -coefficient if coefficient < 0 else coefficient)
        return text if is_whole(terms) else f"{text} + {self.dots}"


def is_whole(terms: Terms) -> bool:
    return len(terms) <= MOST_TERMS


def text_of(label: Hashable) -> str:
    return quoted(label) if isinstance(label, int) else str(label)[:MOST_LETTERS]


def upright(text: str) -> str:
    """Any text for LaTeX's math mode, in which none of it is a command."""
    letters = (ESCAPES.get(letter, letter) if letter.isprintable() else "?" for letter in text)
    return text if re.fullmatch(r"-?[0-9]+|[A-Za-z]", text) else rf"\mathrm{{{''.join(letters)}}}"


TEXT = Style(lambda a, b: f"x[{quoted(a)},{quoted(b)}]", str, "{}**{}", "{}/{}", "≈{:.5f}e{}", "*", "…")
LATEX = Style(
    distance=lambda a, b: f"x_{{{upright(text_of(a))},{upright(text_of(b))}}}",
    symbol=upright,
    power="{}^{{{}}}",
    fraction=r"\frac{{{}}}{{{}}}",
    rounded=r"({:.5f}\ldots \cdot 10^{{{}}})",
    times=" ",
    dots=r"\cdots",
)
