"""The functions that write vertices out or read them from text, where no stand-in may show."""

import hashlib
import json
import os
import re
from collections.abc import Callable
from typing import Any, Protocol

from ._calls import Call, all_labels, placed
from ._encode import Encoder
from ._errors import ArgumentError, Error, quoted
from ._geometry import Edge, Placement
from ._labels import Consecutive, is_plain, shown
from ._names import variable_named
from ._notes import note
from ._records import RECORDS
from ._shapes import is_list, is_map, is_placement, items_of

# A notice lists so many labels.
MOST_LISTED = 12
DISTANCE = re.compile(r"""\bx\[(?:[^]['"]|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")*\]""")
JSON_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|-?\d+')


class Caller(Protocol):
    def __call__(self, name: str, given: dict[str, Any], call: Call | None = None) -> Any: ...


def draw(given: dict[str, Any], perform: Caller) -> Any:
    options: Any = given.get("options")
    if is_map(options) and any(isinstance(name, str) for name in options):
        # By name, each option is read as its own kind.
        known = list(RECORDS["draw"].kinds)[3:]
        if unknown := [name for name in options if name not in known]:
            raise ArgumentError(f"`draw` has no option {quoted(unknown[0])}", f"the options are {', '.join(known)}")
        given = {**options, **{name: it for name, it in given.items() if it is not None}, "options": None}
    if is_list(given.get("labels")):
        given["labels"] = dict(enumerate(items_of(given["labels"]), 1))
    value = given["value"]
    first = value[0] if isinstance(value, list) and value else value
    if isinstance(first, Placement) and given.get("options") is None and given.get("edges") is None:
        others = value if isinstance(value, list) else []
        given["edges"] = first.bars if all(getattr(it, "bars", None) == first.bars for it in others) else None
    return perform("draw", given, Call(draws=True))


def save(given: dict[str, Any], perform: Caller) -> None:
    """The files number vertices from 1. A CSV file keeps the labels as names; for the others a note lists them."""
    path = given["path"]
    ending = os.path.splitext(os.fsdecode(path))[1] if isinstance(path, str | os.PathLike) else ""
    format = (named if isinstance(named := given.get("format"), str) else ending).lstrip(".").lower()
    if format in ("csv", "xyz"):
        given["value"] = with_placements_marked(given["value"])
    is_named = format == "csv" and given.get("names") is None
    if is_named:
        # Only a first reading of the value tells its labels.
        given["value"] = items_of(given["value"]) if is_list(given["value"]) else given["value"]
        given["names"] = names_for(given["value"])
    call = Call(is_consecutive=True)
    perform("save", given, call)
    if isinstance(call.numbering, Consecutive) and format != "csv":
        labels = call.numbering.labels
        listed = ", ".join(map(quoted, labels[:MOST_LISTED])) + (", …" if len(labels) > MOST_LISTED else "")
        note(f"{os.fsdecode(path)} has the numbers 1 to {len(labels)} for the vertices {listed}")


def with_placements_marked(value: Any) -> Any:
    if isinstance(value, list) and all(map(is_placement, value)):
        return [Placement(item) for item in value]
    return Placement(value) if is_placement(value) else value


def names_for(value: object) -> dict[Any, str] | None:
    encoder = Encoder()
    with placed("`value` of `save`"):
        encoder.encode(value)
    labels = all_labels(encoder)
    return None if all(map(is_plain, labels)) else {label: str(label) for label in labels}


def fingerprint(given: dict[str, Any], perform: Caller) -> str:
    """The hash of the polynomial on 1, 2, 3, …, together with any other labels."""
    call = Call(is_consecutive=True)
    digest: str = perform("fingerprint", {"p": perform("poly", {"source": given["p"]})}, call)
    if not isinstance(call.numbering, Consecutive):
        return digest
    return hashlib.blake2b(f"{digest}{call.numbering.labels!a}".encode(), digest_size=len(digest) // 2).hexdigest()


def poly(given: dict[str, Any], perform: Caller) -> Any:
    """Text may be as `str` and `repr` write it, with any labels and with `**`."""
    if not isinstance(text := given["source"], str):
        return perform("poly", given)
    try:
        edges = {name: Edge(*variable_named(name)) for name in set(DISTANCE.findall(text))}
    except Error:
        # The engine has other spellings, and says where a fault is.
        edges = {}
    numbering = Consecutive({end for edge in edges.values() for end in edge})
    is_plain_text = all(map(is_plain, numbering.labels))
    if not is_plain_text:
        names = {name: "x[{},{}]".format(*map(numbering.number, edge)) for name, edge in edges.items()}
        text = DISTANCE.sub(lambda name: names[name[0]], text)
    value = perform("poly", {"source": text.replace("**", "^")})
    return value if is_plain_text else perform("relabel", {"value": value, "map": dict(enumerate(numbering.labels, 1))})


def as_json(given: dict[str, Any], perform: Caller) -> str:
    call = Call(is_raw=True)
    text: str = perform("json", given, call)

    def relabelled(token: re.Match[str]) -> str:
        if token[0].startswith('"'):
            return json.dumps(call.numbering.translated(json.loads(token[0])), ensure_ascii=False)
        return call.numbering.translated(token[0], lambda label: json.dumps(label, ensure_ascii=False, default=shown))

    return JSON_TOKEN.sub(relabelled, text) if call.numbering.labels else text


SPECIAL: dict[str, Callable[[dict[str, Any], Caller], Any]] = {
    "draw": draw,
    "save": save,
    "fingerprint": fingerprint,
    "json": as_json,
    "poly": poly,
}
