"""For each condition on integral points, a forgery that this condition refuses."""

import pytest
from forging import changed, refusals, short
from stored import fact_of, load, theorem

from selchab_check.errors import Rejected
from selchab_check.kinds.integral_bound import _products_of_roots
from selchab_check.kinds.integral_points import _square_values
from selchab_check.pari import X, form_at, pari

# The user's X is (x + 1)/(7x + 11), so that no rational point is integral.
MOVED = {
    "matrix": [1, 1, 7, 11],
    "scale": 128,
    "rhs": [int(c) for c in form_at(X**5 + X**2 + 3 * X, 6, 11 * X - 1, 1 - 7 * X).Vecrev()],
}
OPPOSITE = {"a": [1, -1, 1], "b": [-1, -1], "infinity": 0}

FORGERIES = {
    ("no-integral-point", "no_integral_point"): [("solution modulo 3", {"statement.modulus": 3})],
    ("runge", "runge"): [
        ("does not dominate", {"statement.bound": 3}),
        ("no square form", {"witness.form": lambda form: [2 * c for c in form]}),
        ("no square form", {"witness.form.0": 10}),
        ("not close", {"witness.root.1": 3}),
        ("not negative", {"witness.root": None}),
    ],
    ("runge-negative", "runge"): [
        ("does not dominate", {"statement.bound": 2}),
        (
            "not negative",
            {
                key: [65, 0, 0, 0, 0, -1]
                for key in ("witness.form", "model:statement.f", "model:statement.rhs")
            },
        ),
    ],
    ("runge", "integral_points"): [("is missing", {"statement.known": short})],
    ("runge-negative", "integral_points"): [("is missing", {"statement.known": [-1, 1, 2]})],
    ("integral-over-points", "integral_points"): [("is missing", {"statement.known": [0]})],
    ("deep-sieve", "integral_bound"): [
        ("gives 545 bits", {"statement.bits": 544}),
        ("prime is missing", {"witness.primes": short}),
        ("same product", {"witness.shift": 0}),
    ],
    ("deep-sieve", "curve_heights"): [("too small", {"statement.constant": 400})],
    ("deep-sieve", "deep_sieve"): [
        ("holds no center", {"statement.centers": short, "witness.steps": lambda s: s[:14]}),
        ("holds no center", {"witness.steps": lambda steps: steps[:3]}),
        ("a coset is left$", {"statement.bits": None, "witness.steps": lambda s: s[:14]}),
        ("not deep enough", {"witness.steps": lambda steps: steps[:20]}),
        ("may hold torsion", {"witness.steps": [], "statement.bits": 0}),
        ("does not kill", {"witness.steps.0": [7, 6, 1]}),
        ("does not divide", {"witness.steps.0": [7, 42, 4]}),
        ("prime 5 is bad", {"witness.steps.0": [5, 1, 1]}),
        ("not on the curve", {"statement.centers.0": [1, 1]}),
    ],
    ("deep-sieve", "integral_points"): [
        ("is missing", {"statement.known": []}),
        ("does not pass", {"integral_bound:statement.bits": 546}),
        ("lacks a premise", {"premises": [1, 19]}),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES, whole=False)


def test_the_sieve_needs_the_heights_of_its_basis():
    certificate = load("deep-sieve")
    pairing, sieve = certificate["claims"][14], certificate["claims"][18]
    sieve["premises"], sieve["witness"]["steps"][14:] = [1, 17, 99, 18], []
    for change, reason in ({"points": [OPPOSITE]}, "other points"), ({"error": 9}, "not precise"):
        other = pairing | {"id": 99, "statement": pairing["statement"] | change}
        with pytest.raises(Rejected, match=reason):
            fact_of({"claims": [*certificate["claims"][:18], other, sieve]}, "deep_sieve")


def test_only_points_at_the_users_infinity_are_dropped():
    def sieve(equation):
        certificate = changed(
            "deep-sieve", "deep_sieve", {"statement": {"centers": [], "bits": None}}
        )
        del certificate["claims"][1]
        certificate["claims"][0]["statement"] |= equation
        certificate["claims"][-2]["witness"]["steps"][14:] = [[11, 112, 1]]
        certificate["claims"][-1] |= {"premises": [1, 19], "statement": {"known": []}}
        return fact_of(certificate, "integral_points")

    assert sieve(MOVED).known == set()
    with pytest.raises(Rejected, match="a coset is left"):
        sieve({})


def test_the_theorem_lists_just_the_integral_points():
    certificate = load("runge")
    assert theorem(certificate).statement.endswith("exactly (0, -3), (0, 3), (2, -7), (2, 7).")
    for points in certificate["points"][1:], certificate["points"] * 2:
        with pytest.raises(Rejected, match="other `points`"):
            theorem(certificate | {"points": points})


def test_the_products_of_roots():
    g = pari.vecprod([X - r for r in (2, 3, -5, 7)])
    assert _products_of_roots(g) == pari.vecprod([X - r for r in (6, -10, 14, -15, 21, -35)])


def test_the_sieve_for_squares_keeps_them_up_to_its_bound():
    form = (X**2 - 10**6) * (X - 999) * X + 49
    assert {-1000, 0, 999, 1000} <= set(_square_values(form, 1000)) <= set(range(-1000, 1001))
