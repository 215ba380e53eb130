"""Between the user's labels for vertices and the engine's numbers.

The engine's vertices are positive integers. Any other label gets a *stand-in*: a number so large and odd that it can be
told from the others in a message, or in the value of a script.
"""

import math
import numbers
import operator
import re
import threading
from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any, TypeAlias

from ._errors import ArgumentError, Error, printable, quoted

Label: TypeAlias = Hashable

FIRST_STAND_IN = 3_000_000_017
# The numbers between two stand-ins are for the new vertices of `cone` and `extensions`.
STRIDE = 128
MAX_LABELS = 10_000_000
# Python may refuse to print a longer integer.
MAX_LABEL_BITS = 2000
# The engine draws labels of up to 60 characters.
MAX_SHOWN = 60

# In the place of a label, where its stand-in would be a number that the user has given.
SKIPPED: Label = object()

# A number of ten digits that has no sign, and is no part of a fraction, a decimal, a sum or a product.
LONE_NUMBER = re.compile(r"(?<![\w/^*])(?<!\d\.)(?<![-+] )(?<![^-]-)(?<!^-)[34]\d{9}(?![\w/*^…]|\.\d)")
# What is left of a stand-in where a message is cut short.
CUT_NUMBER = re.compile(r"(?<=[-\[({ ,])3\d{2,9}…")


def label_of(value: Any) -> Label:
    """The label that a value is. An integer of another library is the same label as Python's own."""
    if type(value) is str:
        return value
    if type(value) is int or isinstance(value, numbers.Integral) and not isinstance(value, bool):
        if (integer := operator.index(value)).bit_length() > MAX_LABEL_BITS:
            raise Error(f"the label of a vertex is past the limit of {MAX_LABEL_BITS:,} bits")
        return integer
    if type(value) is tuple:
        return tuple(map(label_of, value))
    try:
        hash(value)
    except TypeError:
        raise ArgumentError(f"the label of a vertex must be hashable, unlike {quoted(value)}") from None
    return value  # type: ignore[no-any-return]


def is_plain(label: Label) -> bool:
    """Whether a label can be its own number."""
    return type(label) is int and 0 < label < FIRST_STAND_IN


def could_stand_in(number: int) -> bool:
    return FIRST_STAND_IN <= number < 2**32 and (number - FIRST_STAND_IN) % STRIDE == 0


def order(label: Label) -> tuple[int, Any]:
    """Numbers ascend, then strings, then tuples. Other labels follow by their text."""
    if isinstance(label, int | float | numbers.Rational):
        return 0, label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, [order(part) for part in label]
    return 3, repr(label)


def shown(label: Label) -> str:
    """A label as it stands in a picture."""
    text = printable(quoted(label) if isinstance(label, int) else str(label))
    return text if len(text) <= MAX_SHOWN else text[: MAX_SHOWN - 1] + "…"


class Numbering:
    """Plain labels are their own numbers, as they must be where a script spells them. The others come after them all.

    Labels are only ever added, so values can share a numbering.
    """

    first, stride = FIRST_STAND_IN, STRIDE

    def __init__(self) -> None:
        self.labels: list[Label] = []
        self.numbers: dict[Label, int] = {}
        self.avoided: set[int] = set()
        """The user's own numbers that could be stand-ins. No new label gets one of them."""
        self.lock = threading.Lock()

    def is_own_number(self, label: Any) -> bool:
        return is_plain(label)

    def covers(self, labels: Iterable[Label]) -> bool:
        return all(label in self.numbers or self.is_own_number(label) for label in labels)

    def number(self, label: Any) -> int:
        """The number of a label, which gets a stand-in if it needs one."""
        if self.is_own_number(label):
            return int(label)
        with self.lock:
            if label not in self.numbers:
                while (number := self.first + self.stride * len(self.labels)) in self.avoided:
                    self.labels.append(SKIPPED)
                if len(self.labels) >= MAX_LABELS:
                    raise Error(f"the vertices are past the limit of {MAX_LABELS:,} labels")
                self.labels.append(label)
                self.numbers[label] = number
            return self.numbers[label]

    def label(self, number: int) -> Label:
        """The label of a number that is known to be a vertex."""
        return self.guess(number)

    def ends(self, a: int, b: int) -> tuple[Label, Label]:
        """The labels of an edge's ends, in their own order, which in a session is not that of their numbers."""
        ends = self.label(a), self.label(b)
        return ends[::-1] if self.labels and order(ends[1]) < order(ends[0]) else ends

    def guess(self, number: int) -> Label:
        """The label of a stand-in. Any other number stays as it is."""
        index, past = divmod(number - self.first, self.stride)
        label = self.labels[index] if past == 0 and 0 <= index < len(self.labels) else SKIPPED
        return number if label is SKIPPED else label

    def stand_ins(self) -> dict[int, str]:
        return {number: shown(label) for label, number in self.numbers.copy().items()}

    def translated(self, text: str, spelling: Callable[[Label], str] = repr) -> str:
        """The engine's text, with labels in place of their stand-ins."""
        if not self.labels:
            return text

        def spelled(match: re.Match[str]) -> str:
            number = int(match[0])
            label = self.guess(number)
            return match[0] if label is number else spelling(label)

        return LONE_NUMBER.sub(spelled, CUT_NUMBER.sub("…", text))


class Ascending(Numbering):
    """Every label has a stand-in, in the order of the labels, so that a result is what it would be on 1, 2, 3, …."""

    def __init__(self, labels: Collection[Label], avoided: Iterable[int] = ()) -> None:
        super().__init__()
        self.avoided.update(avoided)
        for label in sorted(labels, key=order):
            self.number(label)
        self.ordered_count = len(self.labels)

    @property
    def is_in_order(self) -> bool:
        """Whether no label has come later, from a Python function that the engine has called."""
        return len(self.labels) == self.ordered_count

    def is_own_number(self, label: Any) -> bool:
        return False

    def label(self, number: int) -> Label:
        index, past = divmod(number - self.first, self.stride)
        if past == 0 or not 0 <= index < len(self.labels):
            return super().guess(number)
        # A new vertex comes after the highest number among the labels before it.
        reals = (it for it in self.labels[: index + 1] if isinstance(it, int | float | numbers.Rational))
        return max((math.floor(it) for it in reals if isinstance(it, int) or math.isfinite(it)), default=0) + past


class Consecutive(Ascending):
    """The labels in their order as 1, 2, 3, …, for what is written out. Nothing tells these from other numbers."""

    first, stride = 1, 1

    @property
    def is_in_order(self) -> bool:
        # There is no room for new vertices.
        return False

    def guess(self, number: int) -> Label:
        return number

    def translated(self, text: str, spelling: Callable[[Label], str] = repr) -> str:
        return text
