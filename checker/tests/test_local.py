"""Disks, square classes and local points, each against a plainer computation."""

import random
from math import prod

import pytest
from stored import characters_for

from selchab_check.algebra import Algebra, rational_square_class
from selchab_check.curve import Equation, Model
from selchab_check.data import Data
from selchab_check.disks import LINE, Disk, subtract
from selchab_check.errors import Rejected
from selchab_check.f2 import Span, combine
from selchab_check.fields import Character, NumberField, homomorphism, number_field
from selchab_check.kinds.square_classes import _from_class_group
from selchab_check.local_points import has_point_in, pieces, real_classes
from selchab_check.pari import X, Y, at, pari
from selchab_check.relations import from_relations

EVEN = [3 * X**6 + 5 * X**2 + 7, -(X**2 + 5) * (X**2 + 3) * (2 * X**2 + 7), (X**4 + 2) * (X**4 + 9)]
ODD = [(2 * X - 1) * X * (X**3 + 11), 20 * X**7 + 5, -X * (X - 9) * (X - 8) * (X**2 - 17)]


def model(f):
    return Model(f, Equation(1, 0, f), (1, 0, 0, 1), 2, False)


def element(rng, p):
    return pari.Polrev([rng.randint(1, 99) * pari(p) ** rng.randint(-1, 2) for _ in range(8)])


def is_square(n, p):
    return n == 0 or bool(pari.issquare(n * (1 + pari(f"O({p}^5)"))))


def test_spans_against_listing():
    rng = random.Random(1)
    for _ in range(50):
        vectors = [rng.getrandbits(6) for _ in range(5)]
        span, listed = Span(vectors), {combine(vectors, choice) for choice in range(32)}
        assert {combine(span.basis, n) for n in range(32)} == listed and len(
            span.relations
        ) == 5 - span.dimension
        assert not any(combine(vectors, relation) for relation in span.relations)
        for v in range(64):
            assert span.reduce(v) == min(v ^ w for w in listed)
            assert combine(vectors, span.solve(v)) == v if v in listed else span.solve(v) is None


def test_disks_against_their_points():
    rng = random.Random(2)
    points = [None, *(pari(n) / 8 for n in range(64))]

    def disk():
        return Disk(pari(rng.randrange(32)) / 4, rng.randint(-2, 3), rng.random() < 0.3)

    def members(disks):
        return {i for i, x in enumerate(points) if any(d.holds(x) for d in disks)}

    for _ in range(60):
        one, others = disk(), [disk() for _ in range(3)]
        assert members(subtract([one], others)) == members([one]) - members(others)
        assert one.contains(others[0]) == (members(others[:1]) <= members([one]))
        a, b, c, e = matrix = [pari(rng.randint(-8, 8)) for _ in range(4)]
        if a * e != b * c:
            image = one.image(matrix)
            for x in points[1:]:
                moved = (a * x + b) / (c * x + e) if c * x + e != 0 else None
                assert image.holds(moved) == one.holds(x)


@pytest.mark.parametrize("p", [2, 3, 7])
@pytest.mark.parametrize("f", EVEN + ODD)
def test_square_classes_against_local_powers(f, p):
    rng = random.Random(3)
    for field in Algebra(f).fields:
        for completion in field.primes_above(p):
            elements = [field.element(element(rng, p)) for _ in range(completion.dimension + 2)]
            classes = [completion.square_class(a) for a in elements]
            for choice in [*Span(classes).relations, *(rng.getrandbits(8) for _ in range(4))]:
                a = field.product(elements, choice)
                assert completion.square_class(a) == combine(classes, choice)
                a *= pari.content(a.lift()).denominator() ** 2
                square = pari.nfislocalpower(completion.nf, completion.ideal, a, 2)
                assert bool(square) == (combine(classes, choice) == 0)


@pytest.mark.parametrize("p", [2, 3])
def test_high_valuations_and_a_maximal_order_change_no_class(p):
    """Both primes divide the index, and the valuations differ from place to place."""
    f, rng = X**4 - 40 * X**2 + 36 * 13, random.Random(8)
    field, other = NumberField(f), NumberField(f)
    other.keep_maximal_order(pari.nfinit(other.modulus))
    for k in field, other:
        for v in k.primes_above(p):
            a, z = (k.element(element(rng, p)) for _ in "az")
            z *= v.uniformizer
            assert {v.square_class(a * z**n) for n in (-150, 0, 2, 150)} == {v.square_class(a)}
            column = pari.nfalgtobasis(v.nf, k.element(X**75 * 2))
            for digits in (1, 9, 65, 999):
                exact = min(v.valuation(k.element(X**75 * 2)), digits * v.e)
                assert v.least_valuation([column, 0 * column], digits) == exact


def test_a_homomorphism_is_a_substitution():
    k, rng = number_field(X**6 - 2), random.Random(9)
    image = homomorphism(Y**3 - 2, k.theta**2)
    for a in [pari(0), pari(3) / 4, *(element(rng, 5)(Y).Mod(Y**3 - 2) for _ in range(5))]:
        assert image(a) == pari.subst(a.lift(), Y, k.theta**2)


def test_the_sign_of_a_pair():
    rng, signed = random.Random(4), 0
    for f in EVEN:
        algebra = Algebra(f)
        for p in (None, 2, 3, 5, 7, 13, 10007):
            local = algebra.local(p)
            signed += bool(local.sign)
            for _ in range(3):
                z, s = algebra.element(element(rng, p or 2)), pari(rng.randint(-40, -1))
                norm, n = prod(map(pari.norm, z)), s ** (algebra.genus + 1)
                scalar = local.pair_class(algebra.element(s), n)
                assert local.pair_class(tuple(s * a**2 for a in z), n * norm) == scalar
                assert local.pair_class(algebra.element(s), -n) == scalar ^ local.sign
                assert scalar in local.scalars
    assert signed >= 10


@pytest.mark.parametrize("p", [2, 3, 53])
@pytest.mark.parametrize("f", EVEN + ODD)
def test_the_image_of_the_curve_against_samples(f, p):
    curve = model(f)
    local, found = curve.algebra.local(p), list(pieces(curve, p))
    samples = [pari(n) / d for n in range(-64, 192) for d in (1, p, p**4)]
    centers = [0, *map(pari.truncate, pari.polrootspadic(f, p, 20))]
    samples += [r + n * pari(p) ** k for r in centers for n in range(8) for k in range(-8, 14)]
    classes = set()
    for x in samples:
        if at(f, x) != 0 and is_square(at(f, x), p):
            classes.add(
                c := local.fake_scalars.reduce(local.square_class(curve.algebra.delta(X - x)))
            )
            assert p != 2 or [piece.square_class for piece in found if piece.disk.holds(x)] == [c]
    assert classes == {piece.square_class for piece in found}
    assert any(has_point_in(curve, disk, p) for disk in LINE) == bool(classes)


def test_a_huge_prime_needs_few_residues():
    p = 10**30 + 57
    split = model((X - 1) * (X - 2) * (X - 3) * (X - 4) * (X - 5))
    assert len({piece.square_class for piece in pieces(split, p)}) == 2**4
    for f, soluble in [((X**2 + 1) * (X**4 + 1), True), ((X**2 - 5) ** 3 + p, False)]:
        assert pari.kronecker(5, p) == -1
        assert any(has_point_in(model(p * f), disk, p) for disk in LINE) == soluble


def test_local_points_against_samples():
    rng, without = random.Random(5), 0
    for _ in range(60):
        p = rng.choice([2, 3])
        f = pari.Polrev([rng.randint(-9, 9) * p ** rng.randint(0, 2) for _ in range(6)] + [p])
        values = [at(f, x) for x in range(p**5)] + [at(pari.polrecip(f), p * z) for z in range(32)]
        expected = any(is_square(value, p) for value in values)
        assert any(has_point_in(model(f), disk, p) for disk in LINE) == expected
        assert all((rational_square_class(v, p) == 0) == is_square(v, p) for v in values[:9] if v)
        without += not expected
    assert without >= 3


def test_real_signs_against_pari():
    rng = random.Random(7)
    for f in (X - 3, 5 * X**3 - 9 * X + 1, X**8 - 40 * X**6 + 352 * X**4 - 960 * X**2 + 576):
        field = number_field(f)
        for _ in range(8):
            a = field.element(pari.Pol([rng.randint(-9, 9) or 1 for _ in range(5)]) / 7) ** 41
            signs = [1 - 2 * real.square_class(a) for real in field.completions(None)]
            assert signs == list(pari.nfeltsign(field.order(2), a))


def test_real_components_between_close_roots():
    tiny = pari(10) ** -50
    f = (X**2 - 2) * (X**2 - 2 - tiny) * (X - 5) / tiny
    assert len(set(real_classes(model(f)))) == 3
    assert real_classes(model(-(X**6) - 1)) == []
    assert len(real_classes(model(1 - X**6))) == 1
    assert len(real_classes(model(-(X**2 - 1) * (X**2 - 4) * (X**2 - 9)))) == 3


@pytest.mark.parametrize("polynomial", [X**2 + 105, 3 * X**3 + 11, X**2 - 2 * 5 * 13 * 9])
def test_relations_against_the_class_group(polynomial):
    field, primes, n = number_field(polynomial), [2], int(pari.poldegree(polynomial))
    nf, rng = pari.nfinit(field.modulus), random.Random(6)
    expected = _from_class_group(field, primes, False)
    characters = [Character(field, p, r) for p, r in characters_for(field, expected)]

    def written(polynomial):
        return [str(c) for c in pari.Vecrev(pari.lift(polynomial))]

    witness = {
        "polynomial": written(field.modulus),
        "root": written(field.theta),
        "order": [written(w * field.modulus.deriv() % field.modulus) for w in nf.nf_get_zk()],
        "ramified": [int(p) for p in pari.factor(abs(nf.disc()))[0]],
        "bound": 40,
        "elements": [[q] for q in range(-1, 41) if q],
    }
    witness["elements"] += [[rng.randint(-30, 30) or 1 for _ in range(n)] for _ in range(900)]
    found = from_relations(field, primes, characters, Data(witness, ""))
    for a in found:
        values = Span(sum(chi(b) << i for i, chi in enumerate(characters)) for b in expected)
        same = field.product(
            expected, values.solve(sum(chi(a) << i for i, chi in enumerate(characters)))
        )
        assert len(pari.nfroots(nf, X**2 - a * same)) == 2
    assert len(found) == len(expected)

    doubled = [witness["order"][0], *([2 * pari(c) for c in g] for g in witness["order"][1:])]
    halved = [[pari(c) / 2 for c in witness["order"][0]], doubled[1], *witness["order"][2:]]
    for change, reason in [
        ({"bound": 2}, "too small"),
        ({"elements": witness["elements"][:45]}, "reach the dimension"),
        ({"order": [list(map(str, g)) for g in doubled]}, "maximal order"),
        ({"order": [list(map(str, g)) for g in halved]}, "not integral"),
        ({"ramified": []}, "maximal order"),
        ({"root": [1, 1]}, "not a root"),
    ]:
        with pytest.raises(Rejected, match=reason):
            from_relations(field, primes, characters, Data(witness | change, ""))


@pytest.mark.parametrize(
    ("text", "d", "h", "rhs"),
    [
        ("5*y^2 + (x^2 - 1/2*x)*y = -4/3*x^7 + 1", 5, X**2 - X / 2, 1 - 4 * X**7 / 3),
        ("-y^2 + y = x^5 - x", -1, 1, X**5 - X),
        ("1/2*y^2 - x*y = x^5 + 3", pari(1) / 2, -X, X**5 + 3),
        ("y^2 - 3*y = -x^12", 1, -3, -(X**12)),
        ("y^2 + (x^3 + 1)*y = 0", 1, X**3 + 1, 0),
    ],
)
def test_equations_are_read(text, d, h, rhs):
    assert Equation.read(Data(text, "curve")) == (d, h, rhs)
    assert Equation.read(Data(str(Equation(d, h, rhs)), "curve")) == (d, h, rhs)


@pytest.mark.parametrize("text", ["y^2 + x + 1*y = x^5", "y^2 - x + y = x^5", "y^2 = x^5 + 1 0"])
def test_an_equation_has_one_reading(text):
    with pytest.raises(Rejected):
        Equation.read(Data(text, "curve"))
