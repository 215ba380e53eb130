"""Pictures for notebooks."""

import tempfile
from pathlib import Path

from ._calls import Call
from ._errors import Error
from ._functions import call_predefined


def svg(figure: object, **options: object) -> str | None:
    """What `draw` makes of a figure. Past its limits there is no picture, and a notebook shows the text."""
    try:
        with tempfile.TemporaryDirectory(prefix="crt-") as folder:
            path = Path(folder, "figure.svg")
            call_predefined("draw", {"value": figure, "path": path, **options}, Call(draws=True, is_quiet=True))
            return path.read_text(encoding="utf-8")
    except (Error, OSError):
        return None
