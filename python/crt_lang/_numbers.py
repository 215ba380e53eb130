"""The exact values of the numbers of Python and its libraries."""

import math
import numbers
import operator
import sys
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple

from ._errors import Error, quoted

# Digits and exponent together. The engine's numbers end at about 1.26 million digits, but Python takes quadratic time
# to read a decimal, and cannot be interrupted in that.
MAX_DECIMAL_DIGITS = 100_000
# A float that is within so many units in its last place of a short decimal, or of the square of one, stands for that.
NOISE_ULPS = 4


class Precision(NamedTuple):
    """A kind of float, and the decimals that it is unlikely to be near by chance."""

    bits: int
    short_digits: int
    root_digits: int


DOUBLE = Precision(53, 12, 8)
SINGLE = Precision(24, 4, 3)


def exact(value: Any) -> int | Fraction | None:
    """The value of a rational number, or of a float's printed decimal. Anything else has none."""
    if type(value) is int or type(value) is Fraction:
        return value
    if isinstance(value, float):
        return without_noise(float.__repr__(value), DOUBLE)
    if type(value).__name__ == "float32":
        return without_noise(str(value), SINGLE)
    if isinstance(value, numbers.Integral):
        return operator.index(value)
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        # Sage has methods where the others have attributes. A polynomial's numerator is no integer.
        parts = [part() if callable(part) else part for part in (value.numerator, value.denominator)]
        if all(hasattr(part, "__index__") for part in parts):
            return Fraction(*map(operator.index, parts))
    if isinstance(value, Decimal | numbers.Real) or getattr(value, "is_Float", None) is True:
        return of_decimal(str(value))
    return None


def without_noise(printed: str, precision: Precision) -> Fraction:
    """The number that a float misses by a few rounding errors, as 0.1 + 0.2 misses 0.3 and 3.1**2 misses 9.61."""
    value = float(printed)
    short = format(value, f".{precision.short_digits}g")
    if value.is_integer() or float(short) == value or abs(value) < sys.float_info.min:
        return of_decimal(printed)
    noise = NOISE_ULPS * math.ulp(value) * 2 ** (DOUBLE.bits - precision.bits)
    root = format(math.sqrt(abs(value)), f".{precision.root_digits}g")
    if abs(float(root) * float(root) - value) <= noise:
        return of_decimal(root) ** 2
    return of_decimal(short if abs(float(short) - value) <= noise else printed)


def of_decimal(text: str) -> Fraction:
    try:
        decimal = Decimal(text)
    except InvalidOperation:
        raise Error(f"{quoted(text)} is no decimal within the limit of {MAX_DECIMAL_DIGITS:,} digits") from None
    _, digits, exponent = decimal.as_tuple()
    if not isinstance(exponent, int):
        raise Error(f"a number must be finite, unlike {text}")
    if len(digits) + abs(exponent) > MAX_DECIMAL_DIGITS:
        raise Error(f"the decimal {quoted(text)} is past the limit of {MAX_DECIMAL_DIGITS:,} digits")
    return Fraction(decimal)
