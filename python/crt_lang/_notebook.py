"""`%%crt` cells, which share their names with Python."""

import copy
import re
import sys
from types import ModuleType
from typing import Any

from ._errors import Error
from ._notes import note
from ._records import RECORDS
from ._session import Session

# Strings and comments are matched so that they are passed over. A name after a dot is a key.
TOKEN = re.compile(r"""#.*|"(?:[^"\\]|\\.)*"|'[^']*'|(?<![^.]\.)\b([^\W\d]\w*)(\s*(?:\(|=(?![=>])))?""")

# In place of a copy, for a value of Python's that is older than the variable in crt.
UNCHECKED = object()


class Cells:
    """One session behind all the cells of a shell."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self.namespace, self.session = namespace, Session()
        self.shared: dict[str, None] = {}
        """Every name in a cell so far. A function of an earlier cell may read any of them."""
        self.exported: dict[str, tuple[object, object]] = {}
        """What Python was given, with a copy that shows whether it has changed that since."""

    def run(self, code: str) -> Any:
        for name, after in TOKEN.findall(code):
            # Python's list `edges` must not hide the function from a cell that calls it.
            if name and not (after and name in RECORDS):
                self.shared[name] = None
        refusals = {name: refusal for name in self.shared if (refusal := self.bring_in(name))}
        before = self.session._home.variables
        try:
            value = self.session._run(code, "<cell>", {})
        except Error as error:
            words = {name for name, _ in TOKEN.findall(code)}
            notes = [f"note: crt cannot use Python's {why}" for name, why in refusals.items() if name in words]
            # IPython shows these lines in place of Python's traceback.
            vars(error)["_render_traceback_"] = lambda lines=(str(error), *notes): list(lines)
            raise
        for name in self.session:
            if not self.session._home.variables.has_kept(name, before):
                self.give_out(name)
        return value

    def bring_in(self, name: str) -> str | None:
        """Gives a variable the value that it has in Python, or says why it cannot have that."""
        if name not in self.namespace:
            return None
        value = self.namespace[name]
        if name in self.exported and value is self.exported[name][0] and is_same(value, self.exported[name][1]):
            return None
        self.exported.pop(name, None)
        is_tool = isinstance(value, ModuleType | type) or callable(value) and name in RECORDS
        if is_tool and name not in self.session:
            return None
        try:
            self.session._run("", "<cell>", {name: value}, may_consume=False)
        except Error as error:
            if name in self.session:
                # The old value must not be taken for the new one.
                self.session[name] = None
            return str(error)
        return None

    def give_out(self, name: str) -> None:
        try:
            value = self.session[name]
            self.exported[name] = value, copy.deepcopy(value)
        except (Error, RecursionError) as fault:
            note(f"`{name}` stays in crt: {fault}")
            if name in self.namespace:
                self.exported[name] = self.namespace[name], UNCHECKED
        else:
            self.namespace[name] = value
        self.shared[name] = None


def is_same(value: object, original: object) -> bool:
    try:
        return original is UNCHECKED or value is original or (value == original) is True
    except (Error, TypeError, ValueError):
        return False


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext crt_lang` calls this, which adds `%%crt` and `%crt`."""
    cells = Cells(shell.user_ns)

    def crt(line: str, cell: str | None = None) -> Any:
        """Runs crt code, after `%crt` or below `%%crt`, with Python's variables. Python gets those that it sets."""
        return cells.run(f"{line}\n{cell}" if line.strip() and cell else cell or line)

    # IPython would otherwise replace `{name}` and `$name` in the line.
    shell.register_magic_function(sys.modules["IPython.core.magic"].no_var_expand(crt), "line_cell")
