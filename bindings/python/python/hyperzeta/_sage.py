"""Sage's objects to terms, and results to Sage's objects. Sage is imported only when one of its objects is wanted."""

import importlib
from collections.abc import Sequence
from typing import Any

from . import _native
from ._errors import Error

# A coefficient of Sage, and the exponents of the coordinates.
Term = tuple[Any, list[int]]


def is_sage(value: Any) -> bool:
    """Whether it is a curve or a polynomial of Sage, or a pair [f, h] of polynomials."""
    if isinstance(value, str):
        return False
    if isinstance(value, list | tuple):
        return len(value) == 2 and hasattr(value[0], "is_monic")
    return hasattr(value, "base_ring") and any(hasattr(value, name) for name in ("defining_polynomials", "exponents"))


def is_ring(value: Any) -> bool:
    return hasattr(value, "characteristic")


def is_element(value: Any) -> bool:
    """Whether it is an element of Sage that brings its own field, as an integer does not."""
    return hasattr(value, "parent") and value.parent().characteristic() != 0


def element(value: Any) -> str:
    """The text of such an element: a polynomial in the generator, however its field prints it."""
    text = str(value.polynomial() if hasattr(value, "polynomial") else value)
    name = value.parent().variable_name()
    # In text these are coordinates. A modulus in one of them leaves the name of the generator open.
    return text.replace(name, "t") if name in ("x", "y", "X", "Y") else text


def base_ring(value: Any) -> Any:
    return (value[0] if isinstance(value, list | tuple) else value).base_ring()


def modulus_of(ring: Any) -> tuple[int, list[int]]:
    """p, and the coefficients of the modulus from the constant term up."""
    p = int(ring.characteristic())
    if p == 0 or not ring.is_field() or not ring.is_finite():
        raise Error(f"{ring} is not a finite field", "field")
    if ring.order() == p:
        return p, [0, 1]
    if ring.base_ring().order() != p:
        raise Error("a tower of extensions is not read from Sage: move the curve to GF(q), or give it as text", "field")
    return p, [int(c) for c in ring.modulus().list()]


def _hyperelliptic(f: Any, h: Any) -> list[Term]:
    h = f.parent()(h)
    return [
        (f.base_ring()(1), [0, 2]),
        *((c, [i, 1]) for i, c in enumerate(h.list())),
        *((-c, [i, 0]) for i, c in enumerate(f.list())),
    ]


def terms(value: Any) -> list[Term]:
    """Those of the equation. A polynomial in one variable is the f of y² = f."""
    if isinstance(value, list | tuple):
        return _hyperelliptic(*value)
    if hasattr(value, "hyperelliptic_polynomials"):
        return _hyperelliptic(*value.hyperelliptic_polynomials())
    if hasattr(value, "defining_polynomials"):
        space, equations = value.ambient_space(), value.defining_polynomials()
        # Two coordinates are read as affine, and more as projective.
        is_projective = str(space).startswith("Projective Space")
        if (
            len(equations) != 1
            or is_projective != (space.ngens() > 2)
            or not (is_projective or str(space).startswith("Affine"))
        ):
            raise Error("only a plane curve or a projective hypersurface, with one equation, is counted", "unsupported")
        value = equations[0]
    if hasattr(value, "is_monic"):
        return _hyperelliptic(value, 0)
    return [(c, [int(e) for e in exponents]) for exponents, c in value.dict().items()]


def variety(value: Any, normalize: bool) -> _native.Variety:
    """The modulus and the coefficients pass as numbers, so nothing is read from text."""
    p, modulus = modulus_of(base_ring(value))
    if p >> 32:
        # The refusal of a characteristic past the limit names the remedy.
        _native.Field(str(p), None, "polynomial", "")

    def coordinates(c: Any) -> list[int]:
        return (
            [int(c)]
            if len(modulus) == 2
            else [int(x) for x in (c.polynomial() if hasattr(c, "polynomial") else c).list()]
        )

    numbers = [(coordinates(c), exponents) for c, exponents in terms(value)]
    return _native.Variety.from_terms(_native.Field.from_modulus(p, modulus), numbers, normalize)


def equation(value: Any) -> tuple[str, list[str]]:
    """The text of an equation, and the names of its variables."""
    all_terms = terms(value)
    if base_ring(value).characteristic() == 0 and not all(
        c in _load("rings.rational_field", "QQ") for c, _ in all_terms
    ):
        raise Error("only rational coefficients can be reduced modulo primes", "field")
    count = len(all_terms[0][1]) if all_terms else 0
    names = ["x", "y"] if count == 2 else [f"x_{i}" for i in range(count)]
    monomials = (
        "*".join([f"({element(c) if is_element(c) else c})", *(f"{name}^{e}" for name, e in zip(names, exponents))])
        for c, exponents in all_terms
    )
    return " + ".join(monomials) + " = 0", names


def _load(module: str, name: str) -> Any:
    try:
        return getattr(importlib.import_module(f"sage.{module}"), name)
    except ImportError:
        raise ImportError("this method gives an object of Sage, which is not installed: use the attributes") from None


def integer(value: int) -> Any:
    return _load("rings.integer_ring", "ZZ")(value)


def polynomial(coefficients: Sequence[int]) -> Any:
    return _load("rings.integer_ring", "ZZ")["x"](list(coefficients))


def padic_matrix(rows: Sequence[Sequence[int]], p: int, scale: int, precision: int) -> Any:
    field = _load("rings.padics.factory", "Qp")(p, precision + scale, print_mode="terse")
    entries = [[field(integer(x) / integer(p) ** scale, absprec=precision) for x in row] for row in rows]
    return _load("matrix.constructor", "matrix")(field, entries)
