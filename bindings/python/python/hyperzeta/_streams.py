"""The functions that give many results, as iterators."""

from __future__ import annotations

import itertools
import operator
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from . import _keywords, _native, _sage
from ._errors import Error, Notice
from ._keywords import Keywords
from ._results import Zeta

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The values that are evaluated together.
_GROUP: int = 64


def family(
    equation: Any,
    values: Iterable[Any],
    *,
    parameter: str = "s",
    variables: str | Sequence[Any] | None = None,
    normalize: bool = False,
    counts: int | None = None,
    verify: bool = False,
    **keywords: Unpack[Keywords],
) -> Iterator[Zeta]:
    """The zeta function of the fibre at each value, from one solution of the differential equation where that pays.

    A value without an answer raises `Error` in its turn, and the iterator can go on after that.

    >>> [z.jacobian_order for z in family("y^2 = x^3 + s*x", [1, 2, 3, 4], field=5)]
    [4, 2, 10, 8]
    """
    if isinstance(values, str):
        raise TypeError("the values are an iterable of elements, not one text")
    resources, text = _keywords.resources(keywords), _keywords.text(equation)
    native = _native.Family(_keywords.field(keywords, text), text, parameter, _keywords.reading(variables, normalize))
    wishes = _keywords.bounded("counts", counts, 0, 1000), False, bool(verify), None

    def element(value: Any) -> str:
        if _sage.is_element(value) and value.parent() != keywords.get("field"):
            raise Error("for elements of Sage, give their field as field=", "field")
        return _keywords.element(value)

    def outcomes() -> Iterator[dict[str, Any] | Exception]:
        rest, seen = iter(values), 0
        while group := [element(value) for value in itertools.islice(rest, _GROUP)]:
            seen += len(group)
            # Without a length, a full group is likely to be followed by more.
            expected = len(group) + operator.length_hint(rest, 3 * seen if len(group) == _GROUP else 0)
            yield from native.count(group, expected, wishes, resources)

    def result(outcome: dict[str, Any] | Exception) -> Zeta:
        if isinstance(outcome, Exception):
            raise outcome
        return Zeta(outcome)

    return map(result, outcomes())


def search(
    *,
    genus: int,
    max_cofactor: int | None = None,
    twist: bool = False,
    seed: int = 0,
    count: int | None = None,
    rounds: int | None = None,
    counts: int | None = None,
    **keywords: Unpack[Keywords],
) -> Iterator[Zeta]:
    """Hyperelliptic curves whose Jacobian order is a prime times a small cofactor. The same seed gives the same curves.

    It ends after `count` curves or `rounds` rounds, and without those goes on for as long as it is asked.

    >>> found = next(search(field=10007, genus=2))
    >>> found.jacobian_order == found.prime
    True
    """
    resources, bounded = _keywords.resources(keywords), _keywords.bounded
    size, start = bounded("genus", genus, 0, 1 << 30) or 0, bounded("seed", seed, 0, (1 << 64) - 1) or 0
    cofactor, counts = bounded("max_cofactor", max_cofactor, 1, (1 << 32) - 1), bounded("counts", counts, 0, 1000)
    native = _native.Search(_keywords.field(keywords), size, cofactor, bool(twist), start, resources)
    for warning in native.warnings():
        warnings.warn(warning, Notice, stacklevel=2)

    def curves() -> Iterator[Zeta]:
        barren = 0
        for number in itertools.islice(itertools.count(), rounds):
            keys = native.round(number, counts, resources)
            barren = barren + 1 if keys is None else 0
            if keys is not None:
                yield Zeta(keys)
            elif rounds is None and barren > native.patience():
                raise Error(f"no curve was found in {barren} rounds: allow a larger cofactor", "limit")

    return itertools.islice(curves(), count)
