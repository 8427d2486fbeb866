"""The keywords that the functions share, in the form that the native module takes."""

import functools
import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict

from . import _native, _sage
from ._errors import Error


class Keywords(TypedDict, total=False):
    """Every function takes these."""

    field: Any
    """A size such as 9 or "3^2", or a finite field of Sage."""
    modulus: Any
    """Text, "conway", a polynomial of Sage, or the integer coefficients from the constant term up."""
    basis: str
    method: str
    backend: str
    threads: int | None
    memory: int | str | None
    """Bytes, or text such as "512K"."""
    cost_limit: float | str | None
    """Seconds, or text such as "30m". None lifts the limit, which is 24 hours."""
    progress: bool | Callable[[int, int], object]
    """True shows it on standard error. A function is called with the steps that are done and their total."""


def _show(done: int, total: int) -> None:
    print(f"\rhyperzeta: {100 * done // max(total, 1):3}%", end="", file=sys.stderr, flush=True)


def bounded(name: str, value: Any, least: int, most: int) -> int | None:
    """An optional integer within its limits."""
    if value is not None and not least <= operator.index(value) <= most:
        raise Error(f"{name} is from {least} to {most}, not {value}")
    return None if value is None else operator.index(value)


def resources(keywords: Mapping[str, Any]) -> _native.Resources:
    if unknown := keywords.keys() - Keywords.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    get = keywords.get
    memory, limit, progress = get("memory"), get("cost_limit", "24h"), get("progress")
    return _native.Resources(
        get("method", "auto"),
        get("backend", "auto"),
        bounded("threads", get("threads"), 1, 1024) or 0,
        None if memory is None else str(memory),
        "none" if limit is None else str(limit),
        _show if progress is True else progress or None,
    )


def polynomial(coefficients: Sequence[Any], variable: str) -> str:
    """The text of a polynomial with integer coefficients, given from the constant term up."""
    return " + ".join(f"({operator.index(c)})*{variable}^{i}" for i, c in enumerate(coefficients)) or "0"


# Building a field proves its modulus irreducible, so recent ones are kept.
_field = functools.lru_cache(maxsize=32)(_native.Field)


def field(keywords: Mapping[str, Any], equation: str = "") -> _native.Field:
    """The field of the keywords, or else the one that the equation names."""
    size: Any = keywords.get("field")
    modulus: Any = keywords.get("modulus")
    if _sage.is_ring(size):
        if modulus is not None:
            raise Error("a field of Sage has its own modulus, so it takes no other", "field")
        p, coefficients = _sage.modulus_of(size)
        size, modulus = p, polynomial(coefficients, size.variable_name()) if len(coefficients) > 2 else None
    elif isinstance(modulus, list | tuple):
        modulus = polynomial(modulus, "t")
    modulus, basis = None if modulus is None else str(modulus), keywords.get("basis", "polynomial")
    if size is not None:
        return _field(str(size), modulus, basis, "")
    try:
        return _native.Field(None, modulus, basis, equation)
    except Error as error:
        if str(error).startswith("there is no field"):
            raise Error('there is no field: give one, as in field="3^20"', "field") from None
        raise


def reading(variables: str | Sequence[Any] | None, normalize: bool) -> tuple[list[str] | None, bool]:
    names = variables.split(",") if isinstance(variables, str) else variables
    return None if names is None else [str(name) for name in names], bool(normalize)


def element(value: Any) -> str:
    """The text of an element that is text, an integer, the list of its coordinates, or an element of Sage."""
    return _sage.element(value) if _sage.is_element(value) else text(value, 2)


def text(value: Any, depth: int = 0) -> str:
    """The text of an equation or of a list. In the lists of f and h, a further list has the coordinates of an element."""
    if isinstance(value, list | tuple):
        return polynomial(value, "t") if depth == 2 else f"[{', '.join(text(entry, depth + 1) for entry in value)}]"
    if isinstance(value, float) or value is None:
        raise TypeError(f"expected text, integers or an object of Sage, not {value!r}")
    return str(value)
