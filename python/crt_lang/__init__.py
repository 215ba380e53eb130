"""crt: circuit polynomials, unknown distances and placements, exact and fast.

Every function of the language is here, under the same name and with the same named arguments. `cres`, `res` and `keep`
are its operators, `run` gives the value of a script, and a `Session` keeps names from one script to the next.

    >>> import crt_lang as crt
    >>> crt.terms(crt.circuit_poly(crt.wheel(4)))
    843
"""

import os as _os
import sys as _sys
from importlib import import_module as _import_module

# The command `crt` starts sooner without the functions. Anyone else has them now, and not during a first call.
if not any(_os.path.basename(word) in ("crt", "crt.exe") for word in _sys.argv[:1]):
    _import_module("._public", __name__)


def __getattr__(name: str) -> object:
    if name.startswith("_") and name not in ("__all__", "__version__"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = _import_module("._public", __name__).lookup(name)
    return value


def __dir__() -> list[str]:
    return [*_import_module("._public", __name__).NAMES, "__all__", "__version__"]
