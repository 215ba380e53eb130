"""Pictures for notebooks."""

import tempfile
from pathlib import Path

from ._errors import Error
from ._functions import call_predefined


def svg(figure: object, **options: object) -> str | None:
    """What `draw` makes of a figure. Past its limits there is no picture, and a notebook shows the text."""
    try:
        with tempfile.TemporaryDirectory(prefix="crt-") as folder:
            path = Path(folder, "figure.svg")
            call_predefined("draw", {"value": figure, "path": path, **options}, is_quiet=True)
            return path.read_text(encoding="utf-8")
    except (Error, OSError):
        return None
