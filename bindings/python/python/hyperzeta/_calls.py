"""The functions for one variety or one sum."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

from . import _keywords, _native, _sage
from ._errors import Error, warn
from ._keywords import Keywords
from ._results import Kloosterman, Plan, Zeta

if TYPE_CHECKING:
    from typing_extensions import Unpack

Variables = str | Sequence[Any] | None


def _has_own_field(equation: Any) -> bool:
    return _sage.is_sage(equation) and _sage.base_ring(equation).characteristic() != 0


def _as_text(equation: Any, variables: Variables, normalize: bool) -> tuple[str, tuple[list[str] | None, bool]]:
    text, variables = _sage.equation(equation) if _sage.is_sage(equation) else (_keywords.text(equation), variables)
    return text, _keywords.reading(variables, normalize)


def _variety(equation: Any, variables: Variables, normalize: bool, keywords: Mapping[str, Any]) -> _native.Variety:
    if _has_own_field(equation):
        if keywords.get("field") not in (None, _sage.base_ring(equation)) or keywords.get("modulus") is not None:
            raise Error("an object of Sage has its own field, so it takes no other: use change_ring", "field")
        return _sage.variety(equation, normalize)
    text, reading = _as_text(equation, variables, normalize)
    return _native.Variety(_keywords.field(keywords, text), text, reading)


@overload
def zeta(
    equation: Any,
    *,
    primes: None = None,
    variables: Variables = None,
    normalize: bool = False,
    counts: int | None = None,
    counts_only: bool = False,
    verify: bool = False,
    frobenius: int | None = None,
    **keywords: Unpack[Keywords],
) -> Zeta: ...


@overload
def zeta(
    equation: Any,
    *,
    primes: str | range | tuple[int, int],
    variables: Variables = None,
    normalize: bool = False,
    counts: int | None = None,
    counts_only: bool = False,
    verify: bool = False,
    frobenius: int | None = None,
    **keywords: Unpack[Keywords],
) -> Iterator[Zeta]: ...


def zeta(
    equation: Any,
    *,
    primes: str | range | tuple[int, int] | None = None,
    variables: Variables = None,
    normalize: bool = False,
    counts: int | None = None,
    counts_only: bool = False,
    verify: bool = False,
    frobenius: int | None = None,
    **keywords: Unpack[Keywords],
) -> Zeta | Iterator[Zeta]:
    """The zeta function of a variety, which is text, a list, or a curve or polynomial of Sage.

    >>> zeta("y^2 + x*y = x^3 + a", field=2, modulus="a^5 + a^2 + 1").jacobian_order
    32
    >>> zeta([[3, 1, 0, 0, 0, 1], []], field=7).point_counts
    [11, 55]

    With `primes` it is over the rationals, and the result is an iterator. Both ends of a pair are included.

    >>> [(z.p, z.bad_reduction or z.jacobian_order) for z in zeta("y^2 + y = x^3 - x^2", primes=(7, 13))]
    [(7, 10), (11, True), (13, 10)]
    """
    resources = _keywords.resources(keywords)
    counts = _keywords.bounded("counts", counts, 0, 1000)
    wishes = counts, bool(counts_only), bool(verify), _keywords.bounded("frobenius", frobenius, 1, 100_000)
    if counts_only and verify:
        raise Error("counts_only leaves nothing to verify")
    if primes is not None:
        if _has_own_field(equation) or keywords.get("field") is not None:
            raise Error("primes is for an equation over the rationals, so it takes no field", "field")
        reductions = _native.Reductions(*_as_text(equation, variables, normalize), _range(primes))
        warn(reductions.notices())
        return map(Zeta, iter(lambda: reductions.advance(wishes, resources) or {}, {}))
    try:
        result = Zeta(_variety(equation, variables, normalize, keywords).count(wishes, resources))
    except Error as error:
        if not counts_only or error.kind not in ("singular", "unsupported"):
            raise
        text, reading = _as_text(equation, variables, normalize)
        own: Mapping[str, Any] = {"field": _sage.base_ring(equation)} if _has_own_field(equation) else keywords
        return Zeta(_keywords.field(own, text).solutions(text, reading, str(error), counts, resources))
    if _has_own_field(equation):
        result._source = equation, resources
    return result


def _range(primes: str | range | tuple[int, int]) -> str:
    if isinstance(primes, str):
        return primes
    if isinstance(primes, range) and primes.step == 1:
        return f"{primes.start}..{primes.stop - 1}"
    if isinstance(primes, tuple) and len(primes) == 2:
        return f"{primes[0]}..{primes[1]}"
    raise Error('primes is a range, a pair (first, last), or text such as "3..1000"')


def plan(
    equation: Any = None,
    *,
    genus: int | None = None,
    variables: Variables = None,
    normalize: bool = False,
    **keywords: Unpack[Keywords],
) -> Plan:
    """What a count would take, for a variety as `zeta` takes it, or for a dense hyperelliptic curve of some genus.

    >>> plan(genus=2, field="3^500").method
    'cartier'
    """
    resources, genus = _keywords.resources(keywords), _keywords.bounded("genus", genus, 0, 1 << 30)
    if (equation is None) == (genus is None):
        raise Error("give either an equation or a genus")
    if genus is not None:
        return Plan(_keywords.field(keywords).plan(genus, resources))
    return Plan(_variety(equation, variables, normalize, keywords).plan(resources))


def kloosterman(a: Any, **keywords: Unpack[Keywords]) -> Kloosterman:
    """The sum of ζ^Tr(x + a/x) over the nonzero x of a field. An element of Sage brings its field along.

    >>> kloosterman(1, field="2^3").value
    -5
    """
    resources = _keywords.resources(keywords)
    if _sage.is_element(a) and keywords.setdefault("field", a.parent()) != a.parent():
        raise Error("an element of Sage has its own field, so it takes no other", "field")
    return Kloosterman(_keywords.field(keywords).kloosterman(_keywords.element(a), resources))
