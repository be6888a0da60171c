"""Writes Python's and NumPy's values as TOML. What they mean is left to the command."""

import numbers
import os
import re
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ._errors import InputError

# The command reads \n and \t as parts of a Windows path, so everything is escaped by its number.
NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f\x7f]')


def document(study: Mapping[str, Any]) -> str:
    return "".join(f"{pair}\n" for pair in _pairs(study, ""))


def value(item: Any, key: str) -> str:
    """`key` is for messages."""
    if isinstance(item, (np.generic, np.ndarray)):
        item = _plain(item)
    if isinstance(item, bool):
        return "true" if item else "false"
    if isinstance(item, numbers.Integral):
        return str(int(item))
    if isinstance(item, numbers.Real):
        return repr(float(item))
    if isinstance(item, (str, bytes, os.PathLike)):
        return _quoted(os.fsdecode(item))
    if isinstance(item, Mapping):
        return "{" + ", ".join(_pairs(item, f"{key}.")) + "}"
    if isinstance(item, Iterable) and not hasattr(item, "columns"):
        texts = [value(member, key) for member in item]
        # A set's order differs between sessions, and the same study must give the same text.
        return "[" + ", ".join(sorted(texts) if isinstance(item, Set) else texts) + "]"
    raise InputError(f"{key} cannot hold a value of type {type(item).__name__}. Give text, numbers, lists or dicts.")


def _pairs(table: Mapping[Any, Any], prefix: str) -> list[str]:
    """None leaves a key at its default."""
    return [f"{_quoted(str(key))} = {value(item, f'{prefix}{key}')}" for key, item in table.items() if item is not None]


def _plain(item: Any) -> Any:
    # By way of text, a float32 of 0.2 stays 0.2, and not 0.20000000298.
    return (item.astype(str).astype(float) if item.dtype.kind == "f" else item).tolist()


def _quoted(text: str) -> str:
    return '"' + NEEDS_ESCAPE.sub(lambda letter: f"\\u{ord(letter[0]):04X}", text) + '"'
