"""What a file says beside its numbers. A script's run remembers that, but each call from Python is a run of its own."""

from typing import Any

from ._errors import Error
from ._geometry import EdgeMap, Placement
from ._native import Variables

READERS = ("read_lengths", "read_points")


def note_origin(value: Any, run: Variables) -> None:
    """Gives the lengths or placements that a `run` has read their unit, and a molecule its elements."""
    elements = run.elements()
    for item in value if isinstance(value, list) else [value]:
        if isinstance(item, EdgeMap | Placement):
            item.unit = run.unit()
        if isinstance(item, Placement) and elements:
            item.elements = dict(enumerate(elements, 1))


def ensure_one_unit(lengths: object, anchors: object) -> None:
    if not (isinstance(lengths, EdgeMap) and isinstance(anchors, Placement)):
        return
    if lengths.unit and anchors.unit and lengths.unit != anchors.unit:
        message = f"the lengths were read in `{lengths.unit}`, but the anchors in `{anchors.unit}`"
        raise Error(message, f'give each reader a `unit`, such as `unit="{lengths.unit}"`, to which it converts')
