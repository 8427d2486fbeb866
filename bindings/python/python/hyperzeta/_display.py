"""Results for a notebook: typeset, and drawn. Drawing needs matplotlib."""

import importlib
import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

# A longer coefficient is shown by its size.
_DIGITS: int = 60


def _number(value: int) -> str:
    if value < 10**_DIGITS:
        return str(value)
    exponent = math.floor(math.log10(value))
    return rf"({value / 10**exponent:.6f}\ldots \cdot 10^{{{exponent}}})"


def _polynomial(coefficients: Sequence[int]) -> str:
    def term(exponent: int, c: int) -> str:
        power = {0: "", 1: "T"}.get(exponent, f"T^{{{exponent}}}")
        return (" - " if c < 0 else " + ") + ("" if abs(c) == 1 and power else _number(abs(c))) + power

    return "".join(term(exponent, c) for exponent, c in enumerate(coefficients) if c).removeprefix(" + ")


def latex(p: int, n: int, l_polynomial: list[int], numerator: list[list[int]], denominator: list[list[int]]) -> str:
    def product(factors: list[list[int]]) -> str:
        return "".join("L(T)" if factor == l_polynomial else f"({_polynomial(factor)})" for factor in factors) or "1"

    field = rf"\mathbb{{F}}_{{{p}^{{{n}}}}}" if n > 1 else rf"\mathbb{{F}}_{{{p}}}"
    function = rf"Z(X/{field}, T) = \frac{{{product(numerator)}}}{{{product(denominator)}}}"
    return rf"$\displaystyle {function}, \qquad L(T) = {_polynomial(l_polynomial)}$"


def _axes(axes: Any) -> Any:
    return importlib.import_module("matplotlib.pyplot").subplots()[1] if axes is None else axes


def newton_polygon(slopes: Sequence[int | Fraction], axes: Any) -> Any:
    axes = _axes(axes)
    axes.plot([float(height) for height in itertools.accumulate(slopes, initial=0)], "o-")
    axes.set(title="Newton polygon", xlabel="power of T", ylabel="valuation, with v(q) = 1")
    return axes


def eigenvalues(l_polynomial: Sequence[int], squared_radius: int, axes: Any) -> Any:
    numpy, axes = importlib.import_module("numpy"), _axes(axes)
    # The coefficients may be too large for a float, but not once the roots are on the unit circle.
    scaled = [(1 if c > 0 else -1) * math.sqrt(Fraction(c * c, squared_radius**i)) for i, c in enumerate(l_polynomial)]
    # A repeated root is found less exactly, and is put back on the circle.
    roots, circle = numpy.exp(1j * numpy.angle(numpy.roots(scaled))), numpy.exp(1j * numpy.linspace(0, math.tau, 200))
    axes.plot(circle.real, circle.imag, color="lightgray")
    axes.plot(roots.real, roots.imag, "o")
    axes.set(title="Eigenvalues of Frobenius, scaled", aspect="equal")
    return axes
