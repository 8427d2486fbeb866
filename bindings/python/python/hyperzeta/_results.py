"""The results. Their attributes are the keys of the command's JSON output, and a key that it leaves out is None."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from . import _display, _native, _sage
from ._errors import Error, warn


class _Result:
    p: int
    n: int
    modulus: str
    notices: Sequence[str] = ()

    def __init__(self, keys: dict[str, Any]) -> None:
        self.__dict__ = keys
        warn(self.notices)

    def as_dict(self) -> dict[str, Any]:
        """The keys that it has."""
        return {key: value for key, value in vars(self).items() if not key.startswith("_")}

    def __getstate__(self) -> dict[str, Any]:
        return self.as_dict()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Result) and self.as_dict() == other.as_dict()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self.as_dict().items())})"


class Plan(_Result):
    """What a count would take."""

    genus: int | None = None
    method: str
    terms: int
    working_digits: int
    workspace_bytes: int
    estimated_seconds: float


class Kloosterman(_Result):
    """A Kloosterman sum. `sum` has its coefficients in Z[ζ], and `value` is an integer or ten digits as text."""

    a: str
    trace_counts: list[int]
    sum: list[int]
    value: int | str
    normalized_value: float


class _Matrix(list[Any]):
    """The rows that the keyword `frobenius` asks for. Calling it gives the matrix as Sage's method of this name does."""

    compute: Callable[[int | None], Any]

    def __call__(self, N: int | None = None) -> Any:
        return self.compute(N)


class Zeta(_Result):
    """A variety with its zeta function. Polynomials are lists, from the constant term up.

    With `counts_only` it has no zeta function, and at a bad prime only `p` and `bad_reduction`.
    """

    equation: str
    kind: str
    dimension: int
    l_polynomial: list[int]
    zeta_numerator: list[list[int]]
    zeta_denominator: list[list[int]]
    newton_slopes: list[int | Fraction]
    point_counts: list[int]
    bad_reduction: bool = False
    normalized: bool = False
    variables: list[str] | None = None
    genus: int | None = None
    jacobian_order: int | None = None
    twist_order: int | None = None
    p_rank: int | None = None
    ordinary: bool | None = None
    supersingular: bool | None = None
    lmfdb_label: str | None = None
    picard_bound: int | None = None
    verified: bool | None = None
    checks: list[str] | None = None
    frobenius_lift: str | None = None
    frobenius_basis: str | None = None
    frobenius_scale: int | None = None
    frobenius_precision: int | None = None
    # Of a fibre of a family.
    value: str | None = None
    # Of a curve that a search has found.
    prime: int | None = None
    cofactor: int | None = None
    twist_cofactor: int | None = None
    embedding_degree: int | None = None
    embedding_degree_above: int | None = None
    seed: int | None = None
    round: int | None = None
    # What was counted, if it was an object of Sage. It is not pickled.
    _source: tuple[Any, _native.Resources] | None = None

    def __init__(self, keys: dict[str, Any]) -> None:
        if "newton_slopes" in keys:
            keys["newton_slopes"] = [Fraction(s) if isinstance(s, str) else s for s in keys["newton_slopes"]]
        super().__init__(keys)

    def frobenius_polynomial(self) -> Any:
        """The characteristic polynomial of Frobenius, in Sage's ZZ['x']."""
        return _sage.polynomial(self.l_polynomial[::-1])

    def zeta_function(self) -> Any:
        """The zeta function, in the fractions of Sage's ZZ['x']."""
        above, below = (
            math.prod(map(_sage.polynomial, factors), start=_sage.polynomial([1]))
            for factors in (self.zeta_numerator, self.zeta_denominator)
        )
        return above / below

    def count_points(self, n: int = 1) -> Any:
        """The numbers of points over the first n extensions. As in Sage, an elliptic curve gives one count as a number.

        >>> import hyperzeta
        >>> hyperzeta.zeta("y^2 = x^3 + x", field=7).count_points(3)
        [8, 64, 344]
        """
        counts = [0] * n
        for sign, factors in ((-1, self.zeta_numerator), (1, self.zeta_denominator)):
            for factor in factors:
                counts = [count + sign * power_sum for count, power_sum in zip(counts, _power_sums(factor, n))]
        if self._source is not None and hasattr(self._source[0], "a_invariants"):
            return _sage.integer(counts[0]) if n == 1 else [_sage.integer(count) for count in counts]
        return counts

    @property
    def frobenius_matrix(self) -> _Matrix:
        """The rows of the matrix if the keyword `frobenius` asked for it. Called, it is the method of Sage."""
        matrix = _Matrix(vars(self).get("frobenius_matrix", ()))
        matrix.compute = self._matrix_for_sage
        return matrix

    def _matrix_for_sage(self, digits: int | None) -> Any:
        if self._source is None or self.n > 1 or self.kind != "hyperelliptic" or not self.genus:
            raise Error(
                "this method is for a hyperelliptic curve of Sage over a prime field: for others use frobenius=DIGITS",
                "unsupported",
            )
        (curve, resources), sign = self._source, 1
        if hasattr(curve, "hyperelliptic_polynomials") and curve.hyperelliptic_polynomials()[1] == 0:
            f = curve.hyperelliptic_polynomials()[0]
            # Sage takes the monic multiple of f, and undoes the twist by a sign.
            curve, sign = f.monic(), 1 if f.leading_coefficient().is_square() else -1
        if digits is None:
            # Sage's default: the digits that determine every coefficient of the characteristic polynomial.
            squared_bound = 4 * math.comb(2 * self.genus, self.genus) ** 2 * self.p**self.genus
            digits = next(k for k in range(1, squared_bound) if self.p ** (2 * k) >= squared_bound)
        keys = _sage.variety(curve, self.normalized).frobenius(digits, resources)
        return sign * _sage.padic_matrix(keys["frobenius_matrix"], self.p, keys["frobenius_scale"], digits)

    def plot_newton_polygon(self, axes: Any = None) -> Any:
        """Draws it with matplotlib, and returns the axes."""
        return _display.newton_polygon(self.newton_slopes, axes)

    def plot_eigenvalues(self, axes: Any = None) -> Any:
        """Draws the eigenvalues of Frobenius, scaled to the unit circle, with matplotlib. Returns the axes."""
        return _display.eigenvalues(self.l_polynomial, (self.p**self.n) ** self.dimension, axes)

    def _repr_latex_(self) -> str | None:
        if "l_polynomial" not in vars(self):
            return None
        return _display.latex(self.p, self.n, self.l_polynomial, self.zeta_numerator, self.zeta_denominator)


def _power_sums(polynomial: Sequence[int], count: int) -> list[int]:
    """Of the inverse roots, by Newton's identities."""
    sums: list[int] = []
    for k in range(1, count + 1):
        own = k * polynomial[k] if k < len(polynomial) else 0
        sums.append(-own - sum(a * s for a, s in zip(polynomial[1:], reversed(sums))))
    return sums
