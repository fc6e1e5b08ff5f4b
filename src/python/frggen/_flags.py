"""Turns keywords into flags. No flag is listed here, so a new one of the tool works at once."""

import os
from collections.abc import Iterable, Mapping

import numpy

# These are given once for each value. Other lists are joined by commas, and a range by a colon.
_REPEATED = ("start", "set")


def to_flags(keywords: Mapping[str, object]) -> list[str]:
    """`N=2, rho_eta=1, from_="a.json", critical=True` gives `-N 2 --rho-eta 1 --from a.json --critical`."""
    words: list[str] = []
    for keyword, value in keywords.items():
        name = keyword.rstrip("_").replace("_", "-")
        flag = ("-" if len(name) == 1 else "--") + name
        value = _unwrapped(value)
        if value is None or isinstance(value, (bool, numpy.bool_)):
            words += [flag] if value else []
        else:
            words += [word for text in _values(name, value) for word in (flag, text)]
    return words


def to_text(value: object) -> str:
    """A path, or a number with all its digits."""
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def _values(name: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        items = [f"{key}={_joined(item, ':')}" for key, item in value.items()]
    elif isinstance(value, Iterable) and not isinstance(value, str):
        items = [to_text(item) for item in value]
    else:
        return [to_text(value)]
    return items if name in _REPEATED else [_joined(items, ":" if name.endswith("range") else ",")]


def _joined(value: object, separator: str) -> str:
    value = _unwrapped(value)
    return separator.join(map(to_text, value)) if isinstance(value, (list, tuple, numpy.ndarray)) else to_text(value)


def _unwrapped(value: object) -> object:
    """An array with no axis claims to be iterable, but is one value."""
    return value[()] if isinstance(value, numpy.ndarray) else value
