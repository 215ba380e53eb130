"""The exact values of the numbers of Python and its libraries."""

import math
import numbers
import operator
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from ._errors import Error, quoted

# Digits and exponent together. The engine's numbers end at about 1.26 million digits, but Python takes quadratic time
# to read a decimal, and cannot be interrupted in that.
MAX_DECIMAL_DIGITS = 100_000
# A float that is within so many units in its last place of a decimal with so many digits stands for that decimal.
NOISE_ULPS = 4
SHORT_DIGITS = 12


def exact(value: Any) -> int | Fraction | None:
    """The value of a rational number, or of a float's printed decimal. Anything else has none."""
    if type(value) is int or type(value) is Fraction:
        return value
    if isinstance(value, float):
        return of_decimal(float.__repr__(without_noise(value)))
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


def without_noise(value: float) -> float:
    """The short decimal that a float misses by a few rounding errors, as 0.1 + 0.2 misses 0.3; or else the float."""
    short = float(format(value, f".{SHORT_DIGITS}g"))
    return short if not value.is_integer() and abs(short - value) <= NOISE_ULPS * math.ulp(value) else value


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
