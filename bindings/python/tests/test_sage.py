"""Seeded curves of every type against Sage's own methods. They are skipped without Sage."""

import hyperzeta
import pytest

rings = pytest.importorskip("passagemath_symbolics")
schemes = pytest.importorskip("passagemath_schemes")
GF, QQ = rings.GF, rings.QQ


def fields():
    """With every implementation, generators named like variables, and moduli that are not Conway's."""
    rings.set_random_seed(1)
    sizes = [(2, 3, "z"), (2, 4, "t"), (3, 2, "t"), (3, 3, "z"), (5, 2, "x"), (257, 2, "z"), (2, 17, "t"), (3, 11, "a")]
    return [*map(GF, (2, 7, 101, 263)), *(GF(p**n, name, modulus="random") for p, n, name in sizes)]


def smooth(build, count):
    while count:
        try:
            curve = build()
        except (ValueError, ArithmeticError):
            continue
        count -= 1
        yield curve


def same(ours, theirs):
    assert ours == theirs and type(ours) is type(theirs)
    assert not hasattr(theirs, "parent") or ours.parent() is theirs.parent()


@pytest.mark.parametrize("field", fields(), ids=str)
def test_elliptic_curves(field):
    for curve in smooth(lambda: schemes.EllipticCurve(field, [field.random_element() for _ in range(5)]), 6):
        result = hyperzeta.zeta(curve)
        same(result.frobenius_polynomial(), curve.frobenius_polynomial())
        same(result.count_points(1), curve.count_points(1))
        same(result.count_points(3), curve.count_points(3))


@pytest.mark.parametrize(
    "field", [field for field in fields() if field.order() < 300 or field.order() == 257**2], ids=str
)
def test_hyperelliptic_curves_and_their_polynomials(field):
    ring = field["u"]
    for degree, h_degree in [(5, 2), (6, 3), (5, -1)][: 2 if field.characteristic() == 2 else 3]:
        for curve in smooth(
            lambda: schemes.HyperellipticCurve(ring.random_element(degree), ring.random_element(h_degree)), 3
        ):
            result, (f, h) = hyperzeta.zeta(curve), curve.hyperelliptic_polynomials()
            same(result.frobenius_polynomial(), curve.frobenius_polynomial())
            same(result.zeta_function(), curve.zeta_function())
            assert field.order() > 300 or result.count_points(2) == curve.count_points(2)
            assert hyperzeta.zeta([f, h] if h else f) == result


@pytest.mark.parametrize("p", [101, 263, 1009])
def test_matrices_of_frobenius(p):
    for degree in (5, 7):
        for curve in smooth(lambda: schemes.HyperellipticCurve(GF(p)["x"].random_element(degree)), 2):
            result = hyperzeta.zeta(curve)
            same(result.frobenius_matrix(), curve.frobenius_matrix())
            same(result.frobenius_matrix(4), curve.frobenius_matrix(4))


@pytest.mark.parametrize("p, m, degree", [(101, 3, 4), (263, 3, 3), (103, 4, 4), (59, 3, 6)])
def test_cyclic_covers(p, m, degree):
    for curve in smooth(lambda: schemes.CyclicCover(m, GF(p)["x"].random_element(degree)), 2):
        same(hyperzeta.zeta(curve).frobenius_polynomial(), curve.frobenius_polynomial())


@pytest.mark.parametrize("field", [field for field in fields() if field.order() < 10], ids=str)
def test_plane_curves(field):
    ring = field["a,b,c"]

    def build():
        monomials = [ring.monomial(i, j, 4 - i - j) for i in range(5) for j in range(5 - i)]
        form = sum(field.random_element() * monomial for monomial in monomials)
        if ring.ideal([form, *form.gradient()]).dimension() > 0:
            raise ValueError
        return schemes.Curve(form)

    for curve in smooth(build, 8):
        form = curve.defining_polynomial()
        points = sum(form(*point) == 0 for point in curve.ambient_space())
        assert hyperzeta.zeta(curve).count_points(1) == hyperzeta.zeta(form).count_points(1) == [points]


@pytest.mark.filterwarnings("ignore::hyperzeta.Notice")
@pytest.mark.parametrize("field", [GF(13), GF(9, "a"), GF(8), GF(7**3, "z"), GF(257**2), GF(2**17, "t")], ids=str)
def test_printouts_paste_in(field):
    for curve in smooth(lambda: schemes.EllipticCurve(field, [field.random_element() for _ in range(5)]), 2):
        assert hyperzeta.zeta(str(curve)).jacobian_order == curve.cardinality()
        assert hyperzeta.zeta(str(curve.ainvs()), field=str(field)).jacobian_order == curve.cardinality()
        cover = schemes.HyperellipticCurve(*curve.hyperelliptic_polynomials())
        assert hyperzeta.zeta(str(cover)).jacobian_order == curve.cardinality()


@pytest.mark.filterwarnings("ignore::hyperzeta.Notice")
@pytest.mark.parametrize(
    "field", [GF(9, "x"), GF(9, "y"), GF(9, "a", repr="int"), GF(9, "a", repr="log"), GF(7)], ids=str
)
def test_elements_do_not_depend_on_how_their_field_prints(field):
    a, (r, s) = field.multiplicative_generator(), field["r,s"].gens()
    node = s**2 - r**3 - a * r**2
    solutions = sum(node(x, y) == 0 for x in field for y in field)
    assert hyperzeta.zeta(node, counts_only=True, counts=1).point_counts == [solutions]
    traces = [(x + a / x).trace() for x in field if x]
    assert hyperzeta.kloosterman(a).trace_counts == [traces.count(c) for c in range(field.characteristic())]
    fibre = next(hyperzeta.family("y^2 = x^3 + x + s", [a], field=field))
    assert fibre.jacobian_order == schemes.EllipticCurve(field, [1, a]).cardinality()


def test_curves_over_the_rationals_and_elements():
    curve = schemes.EllipticCurve(QQ, [1, 0, 1, QQ(4) / 5, -6])
    for result in hyperzeta.zeta(curve, primes=range(7, 60)):
        is_bad = curve.discriminant().valuation(result.p) > 0
        assert result.bad_reduction == is_bad and (
            is_bad or result.jacobian_order == curve.change_ring(GF(result.p)).cardinality()
        )
    field = GF(32, "z", modulus="random")
    a = field.gen() + 1
    assert hyperzeta.kloosterman(a).value == sum(1 - 2 * int((x + a / x).trace()) for x in field if x)
    with pytest.raises(hyperzeta.Error, match="own field"):
        hyperzeta.zeta(curve.change_ring(GF(7)), field=49)
