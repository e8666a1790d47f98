"""Elliptic curve Chabauty: a forgery for each condition, and the arithmetic by a second route."""

import json
import random

import pytest
from forging import changed, refusals, short
from stored import claims_of, load, theorem

from selchab_check.balls import Ring
from selchab_check.claims import Claim
from selchab_check.data import parse
from selchab_check.elliptic import LocalCurve
from selchab_check.fields import number_field
from selchab_check.kinds.elliptic_chabauty import Group
from selchab_check.padic import Imprecise
from selchab_check.pari import X, pari

CHART, LIFT = "witness.charts.0", "witness.charts.0.lifts.0"
PIECE = f"{LIFT}.pieces.0"
TWO_FIELDS, TWO_PLACES = "elliptic-two-fields", "elliptic-two-places"
AT_INFINITY, BRANCH_POINT = "elliptic-root-at-infinity", "elliptic-branch-point"
FIRST_FIELD = {"field": [-2, 0, 1], "alpha": [0, 1], "theta": ["2/3", "2/3"]}


def negated(element):
    return [str(-pari(c)) for c in element]


FORGERIES = {
    (TWO_FIELDS, "elliptic_descent"): [
        ("not monic and irreducible", {"statement.field": [-4, 0, 1]}),
        ("not monic and irreducible", {"statement.field": [-4, 0, 2]}),
        ("factor is not monic", {"statement.factor": [[-2, -2], [2], [-2, -2], [2]]}),
        ("wrong degree", {"statement.factor": [[1], [], [1]]}),
        ("does not divide f", {"statement.factor.0": [1]}),
        ("leading coefficient is missing", {"statement.primes": [2]}),
        ("do not ascend", {"statement.primes": [79]}),
        ("other primes", {"statement.primes": [2, 3, 79]}),
        ("other fields", {"premises": short}),
        ("another degree", {"statement.roots": lambda roots: [*roots, FIRST_FIELD]}),
        ("alpha is not a root", {"statement.roots.0.alpha": [1]}),
        ("theta is not a root", {"statement.roots.0.theta": [1]}),
        ("no isomorphism", {"statement.roots": [FIRST_FIELD] * 3, "premises": short}),
    ],
    ("elliptic-logarithms", "elliptic_descent"): [
        ("discriminant is missing", {"statement.primes": [2, 11]}),
        ("wrong degree", {"statement.factor": lambda terms: terms[1:]}),
    ],
    (TWO_FIELDS, "elliptic_quotient"): [
        ("determinant 1", {"statement.matrix": [2, 0, 0, 1]}),
        ("does not start from the base", {"statement.base": None}),
        ("not on the curve", {"statement.base": 1, "statement.matrix": [1, 1, 0, 1]}),
        ("another cover", {"statement.cover": "0" * 11}),
        ("other coefficients", {"statement.coefficients.1": negated}),
    ],
    (TWO_FIELDS, "elliptic_selmer"): [
        ("no point at 2", {"witness.images.0.abscissas.0": [0]}),
        ("no point at 2", {"witness.images.0.abscissas.0": [-2, "-4/3"]}),
        ("do not span the image at 2", {"witness.images.0.abscissas": short}),
        ("do not span the image at 79", {"witness.images.1.abscissas": short}),
        ("dependent", {"statement.basis": lambda basis: [basis[0]] * 2}),
        ("does not span what", {"statement.basis": short}),
        ("does not span what", {"statement.basis.0": "1000000000"}),
        ("does not span what", {"witness.images": short}),
    ],
    (TWO_FIELDS, "elliptic_chabauty"): [
        ("base is not known", {"statement.known": [None]}),
        ("another two-cover", {"statement.closed.0.cover": None}),
        ("another two-cover", {"statement.closed.0.cover": "0" * 11}),
        ("not on E", {"statement.torsion.0.1": [1]}),
        ("not near E", {"witness.frame.origin.1": []}),
        ("not near E", {"witness.frame.basis.0.1": [6, 8]}),
        ("dependent classes", {"witness.frame.basis": lambda b: [b[0], b[1], b[1]]}),
        ("order of the frame is too large", {"witness.frame.orders": [2]}),
        ("order of the frame is too small", {"witness.frame.digits": 30}),
        ("position is wrong", {"witness.positions.0.0.1": 32}),
        ("position is wrong", {f"{PIECE}.samples.3.0.2": 32}),
        ("Γ needs more digits", {"statement.torsion": [], "witness.positions": []}),
        ("has no lift", {f"{CHART}.lifts": []}),
        ("ordinate is 0", {f"{LIFT}.ordinate": []}),
        ("constant square", {f"{LIFT}.ordinate": [1]}),
        ("constant square", {f"{CHART}.disk.1": 2}),
        ("no simple root", {f"{CHART}.ramified": True, f"{CHART}.disk.0": 1}),
        ("too few samples", {f"{PIECE}.samples": short}),
        ("do not hold the subdisks", {f"{PIECE}.tail": 1}),
        ("not covered", {"witness.charts": []}),
        ("not covered", {"statement.closed.0.disks": None}),
    ],
    (AT_INFINITY, "elliptic_chabauty"): [
        ("constant square", {"witness.charts.2.ramified": False}),
        ("not covered", {"witness.charts.2.subdisks": [[0, 1]]}),
        ("not around a point of finite order", {f"{PIECE}.tail": 0}),
    ],
    ("elliptic-excluded-sign", "elliptic_chabauty"): [
        ("Selmer element outside Γ", {"statement.torsion": [], "witness.positions": []}),
    ],
    (TWO_PLACES, "elliptic_logarithms"): [
        ("root on a chart", {"statement.prime": 7, "witness.multiple": 350}),
    ],
    (TWO_PLACES, "elliptic_chabauty"): [
        ("class of a Selmer element", {"statement.generators": [], "witness.positions": []}),
        ("lift that may have the class zero is missing", {f"{CHART}.lifts": short}),
        ("class zero is missing", {f"{CHART}.lifts": lambda lifts: [lifts[1]] * 2}),
        ("not around a point of finite order", {f"{CHART}.lifts.1.pieces.0.tail": 0}),
        (
            "not killed by 64",
            {"statement.torsion": [[[54, 24, 6], [108, -468, -252]]], "statement.generators": []},
        ),
    ],
    ("elliptic-logarithms", "elliptic_logarithms"): [
        ("infinite index", {"statement.generators": []}),
        ("infinite index", {"statement.generators.0": lambda terms: terms * 2}),
        ("not certainly independent", {"statement.generators": lambda g: g * 2}),
        ("prime is bad", {"statement.prime": 3}),
        ("prime is bad", {"statement.prime": 17}),
        ("residue 0 may have another zero", {"statement.prime": 7, "witness.multiple": 60}),
        ("formal group", {"witness.multiple": 100}),
        ("point of H is not known", {"statement.known": [None, 0]}),
        ("not on H", {"witness.points.2.1": [2]}),
        ("residue 2 may have another zero", {"witness.points": short}),
        ("residue 2 may have another zero", {"witness.points.2": [0, [-1, -2, 1]]}),
    ],
    (BRANCH_POINT, "elliptic_logarithms"): [
        ("base is not known", {"statement.known": [], "witness.points": []}),
        ("another two-cover", {"statement.closed.0.cover": None}),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES)


def test_the_known_points_are_zeros_at_another_prime():
    """The checker asks for exactly as many zeros as there are known points."""
    changes = {"statement.prime": 23, "witness.multiple": 12216}
    assert theorem(changed("elliptic-logarithms", "elliptic_logarithms", changes))


def same(curve, point, exact):
    """Whether a point over k ⊗ Q_p agrees with one of PARI's to at least 40 digits."""
    x, y, z = (0, 1, 0) if len(exact) == 1 else (exact[0], exact[1] * curve.scale, curve.scale**-2)
    u, v, w = curve.coordinates(point)
    minors = [u * y - v * x, v * z - w * y, u * z - w * x]
    return all(min(minor.valuations()) >= 40 for minor in minors)


@pytest.mark.parametrize("p", [2, 5])
@pytest.mark.parametrize("polynomial", [X, X**2 - X + 2, X**3 - X**2 - 2 * X - 8, X**3 + X - 6])
def test_the_group_law_is_that_of_pari(polynomial, p):
    """The curves have a point P and a point T of order 2, at which one of the two laws fails."""
    k, rng = number_field(polynomial), random.Random(1)
    for _ in range(3):
        e, x, y = (k.element(pari.Pol([rng.randint(1, 40) for _ in "abc"])) / p for _ in "exy")
        if x == e:
            continue
        a = (y**2 - x**3 + e**3) / (x - e)
        b = -(e**3) - a * e
        exact, curve = pari.ellinit([a, b]), LocalCurve(Ring(k, p, 400), a, b)
        points = [pari([0]), pari([e, 0]), pari([x, y]), pari([x, -y])]
        points.append(exact.elladd(points[1], points[2]))
        local = [curve.point(*point) if len(point) == 2 else curve.origin for point in points]
        for s, u in zip(points, local, strict=True):
            for t, v in zip(points, local, strict=True):
                assert same(curve, curve.add(u, v), exact.elladd(s, t))
        assert same(curve, curve.times(5, local[2]), exact.ellmul(points[2], 5))
        assert not same(curve, local[2], points[3])


def test_every_digit_of_a_ball_is_right():
    """In Dedekind's field 2 splits, and the powers of no element are a basis of the order."""
    k, rng = number_field(X**3 - X**2 - 2 * X - 8), random.Random(2)
    ring, half = Ring(k, 2, 24), (k.theta**2 + k.theta) / 2
    for _ in range(20):
        a, b = (half * rng.getrandbits(60) + pari(rng.getrandbits(60)) / 3 for _ in "ab")
        root = 1 + 4 * a
        pairs = [(ring(a / 8) * b - a, a * b / 8 - a), (ring(root**2).root(), root)]
        for ball, exact in pairs:
            assert ball.digits >= 16
            assert all(v.valuation(ball.center - exact) >= ball.digits for v in ring.places)
    assert not ring(5).is_near_one()
    with pytest.raises(Imprecise):
        (ring(1) * pari(2) ** -20).valuations()


def group_of(name):
    """The group of the first claim `elliptic_chabauty`, and its witness."""
    certificate, verified = load(name), {}
    for claim in certificate["claims"]:
        data, premises = parse(json.dumps(claim).encode()), claim["premises"]
        if claim is claims_of(certificate, "elliptic_chabauty")[0]:
            quotient = verified[premises[1]].fact.quotient
            return Group(quotient, data["witness"]["frame"]["origin"], 512), data["witness"]
        verified[claim["id"]] = Claim(data, [verified[i] for i in premises])._verify(claim["kind"])


def test_the_doubles_at_each_place_have_the_index_of_the_theory():
    """Of the 64 classes, those that are zero at one place or the other are complementary groups."""
    group, witness = group_of(TWO_PLACES)
    sums = [group.times(2, group.read(witness["frame"]["basis"].items()[-1]))]
    for data in witness["frame"]["basis"]:
        point = group.read(data)
        sums += [group.add(s, point) for s in sums]
    doubles = [group.doubles(point) for point in sums]
    assert [i for i, flags in enumerate(doubles) if all(flags)] == [0]
    first, second = map(sum, zip(*doubles, strict=True))
    assert first * second == 64 and min(first, second) > 1
