"""For each condition on heights, a basis and the pairing, a forgery that this condition refuses."""

import random
from fractions import Fraction

import pytest
from forging import changed, infinity, plus, refusals, short, twin
from stored import claims_of, fact_of, load, theorem

from selchab_check.coverings import Covering, local_value, quadratic_form
from selchab_check.data import Data
from selchab_check.errors import Rejected
from selchab_check.pari import X, Y, pari

VALUE = "witness.values.0.0"
AT_2, AT_3, REAL = (f"{VALUE}.segments.{i}" for i in (0, 1, 3))


def times(factor):
    """Multiplies all the numbers in a value."""

    def change(value):
        return list(map(change, value)) if type(value) is list else str(Fraction(value) * factor)

    return change


def swapped(basis):
    """The standard basis with the other sign of n."""
    return [basis[i] for i in (0, 1, 3, 2, 4, 5)]


def without_place(place):
    return {f"{VALUE}.segments": lambda both: [s for s in both if s["place"] != place]}


def no_premise(number):
    return {"premises": lambda premises: [i for i in premises if i != number]}


UNSATURATED = {
    "saturation:statement.primes": [2],
    "saturation:witness.separations": lambda separations: separations[:1],
    "finite_index:statement.primes": [2],
}
TINY = Fraction(2, 10**24)

FORGERIES = {
    ("basis-rank-two", "height_bound"): [
        *(("too small", {f"statement.bounds.{j}": times(Fraction(99, 100))}) for j in range(4)),
        ("too small", {"witness.primes": []}),
        ("just once", {"witness.primes": [2]}),
        ("just once", {"witness.primes": [3]}),
    ],
    ("basis-rank-two", "height_pairing"): [
        ("is wrong", {"statement.gram.1.1": plus(TINY)}),
        ("is wrong", {"statement.gram.0.0": plus(-TINY)}),
        ("is wrong", {"statement.gram.0.1": plus(TINY), "statement.gram.1.0": plus(TINY)}),
        ("not symmetric", {"statement.gram.1.0": 0}),
        ("error is below", {"statement.error": 0}),
        ("no points", {"statement.points": []}),
    ],
    ("basis-rank-two", "least_height"): [
        ("smaller height", {"statement.height": "148/1000"}),
        ("not positive", {"statement.height": -1}),
    ],
    ("basis-rank-two", "basis"): [
        ("may divide the index", {"least_height:statement.height": "1/1000"}),
        ("3 may divide the index", UNSATURATED),
        ("other generators", {"statement.generators": lambda both: both[::-1]}),
        ("other orders", {"statement.orders": [0, 5]}),
    ],
    ("jacobian-sign", "basis"): [
        ("another torsion", twin("torsion", "basis")),
        ("other points", {"height_pairing:statement.points": [infinity(-2)]}),
        ("not complete", {"torsion:statement.bound": 37}),
    ],
    ("jacobian-sign", "jacobian"): [
        ("is not proved", no_premise(14)),
        ("no premise gives the heights", no_premise(12)),
        ("basis has other generators", twin("finite_index", "jacobian")),
        (
            "other points",
            no_premise(14)
            | {
                "height_pairing:statement.points": [infinity(-2)],
                "file:claims": lambda all: all[:13] + all[14:],
            },
        ),
        ("wrong digit", {"statement.heights.0": "0.0283629479614068"}),
        ("wrong digit", {"statement.regulator": "0.0283629479614070"}),
        ("not decimal", {"statement.regulator": "3e-2"}),
    ],
    ("jacobian-torsion", "jacobian"): [("wrong digit", {"statement.regulator": "2"})],
    ("pairing-even", "pairing"): [
        ("not standard", {"witness.coverings.0.basis.0": times(2)}),
        ("do not span", {"witness.coverings": lambda all: all[1:]}),
        ("more points", {"witness.points": lambda points: points * 4}),
        ("off its Kummer surface", {"witness.points.0.3": 1}),
        ("surface is 0", {"witness.points.0": [0] * 4}),
        ("other sign", {f"{VALUE}.basis": swapped}),
        ("two segments", {f"{VALUE}.segments": lambda all: all + all[:1]}),
        ("prime of the twist has no segment", without_place(3)),
        ("place 2 has no segment", without_place(2)),
        ("place 5 has no segment", without_place(5)),
        ("at infinity has no segment", without_place(None)),
        ("may miss", {f"{AT_3}.step": times(3**9)}),
        ("may miss", {f"{REAL}.step": times(Fraction(1, 10**6))}),
        ("only the rank 1", {"statement.rank": 2}),
        ("leaves the Selmer group", {"statement.basis": [f"{1 << i:07b}" for i in range(7)]}),
        ("does not span the kernel", {"statement.basis": []}),
    ],
    ("pairing-even", "rank_bound"): [("only the bound 1", {"statement.bound": 0})],
    ("pairing-quintic", "pairing"): [
        ("only the rank 2", {"statement.rank": 3}),
        ("does not span the kernel", {"statement.basis": short}),
    ],
    ("pairing-quintic", "rank_bound"): [
        ("only the bound 2", no_premise(8)),
        ("only the bound 2", {"pairing:statement.rank": 0}),
        ("another Selmer group", twin("selmer_group", "rank_bound")),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES, whole=False)


def test_the_file_may_not_say_more_than_its_last_claim():
    for changes, reason in [
        ({"basis_proved": True}, "is not proved"),
        ({"heights": ["1"]}, "list of length 0"),
        ({"regulator": "1.1"}, "wrong digit"),
    ]:
        with pytest.raises(Rejected, match=reason):
            theorem(load("jacobian-quartic") | changes)
    assert "generate J(Q). The canonical heights" in theorem(load("jacobian-sign")).statement


def test_the_least_height_is_sharp():
    assert fact_of(
        changed("basis-rank-two", "least_height", {"statement.height": "14/100"}), "basis"
    )


def test_a_covering_must_be_in_the_selmer_group():
    def scaled(covering):
        basis = covering["basis"]
        return {
            "delta": times(11)(covering["delta"]),
            "basis": times(Fraction(1, 11))(basis[:3]) + basis[3:],
        }

    with pytest.raises(Rejected, match="not in L"):
        fact_of(changed("pairing-even", "pairing", {"witness.coverings.0": scaled}), "pairing")


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [("basis", [], "not in the Selmer group"), ("has_condition_at_two", False, "condition at 2")],
)
def test_the_pairing_looks_at_its_selmer_group(monkeypatch, field, value, reason):
    certificate = changed("pairing-quintic", "pairing", {"witness.unused": 0})
    monkeypatch.setitem(vars(fact_of(certificate, "selmer_group")), field, value)
    with pytest.raises(Rejected, match=reason):
        fact_of(certificate, "pairing")


@pytest.mark.parametrize("p", [2, 3])
def test_the_symbol_does_not_depend_on_the_local_point(p):
    """That holds for the true g alone, and only at points that lift to the covering."""
    certificate, rng = load("pairing-even"), random.Random(p)
    sextic = pari.Polrev(certificate["claims"][0]["statement"]["f"], Y)
    witness = Data(claims_of(certificate, "pairing")[0]["witness"], "")
    second, first, _ = (
        Covering(pari.Mod(data["delta"].polynomial(Y), sextic), data["basis"])
        for data in witness["coverings"]
    )
    y = [c.rational() for c in witness["points"].items()[0]]
    total = Covering(first.delta * second.delta, witness["values"].items()[0].items()[1]["basis"])
    a, g = next(filter(None, second.surface(y)[1])), quadratic_form(first, second.space(y), total)
    symbols, others, reasons = [], set(), set()
    for _ in range(120):
        start, step = ([rng.randrange(-50, 50) for _ in range(4)] for _ in range(2))
        line = [u + v * X for u, v in zip(start, step, strict=True)]
        for root in pari.polrootspadic(first.surface(line)[0], p, 40):
            point = [c(root.lift()) for c in line]
            others.add(int(pari.hilbert(a, g(point), p)))
            segment = {"start": list(map(str, point)), "step": [v * p**25 for v in step]}
            try:
                symbols.append(pari.hilbert(a, local_value(first, g, p, Data(segment, "")), p))
                with pytest.raises(Rejected, match="may vary"):
                    local_value(first, lambda x, u=point[0]: x[0] - u, p, Data(segment, ""))
            except Rejected as error:
                reasons.add(str(error))
    assert len(symbols) >= 5 and len(set(symbols)) == 1 and others == {1, -1}
    assert "a local point may not lift to the covering" in reasons


def test_theorem_2_1_needs_the_kernel_of_the_pairing():
    certificate = load("pairing-kernel")
    assert theorem(certificate).statement.endswith("exactly (0, 0), (1, 0).")
    whole = claims_of(certificate, "selmer_group")[-1]["statement"]["basis"]
    claims_of(certificate, "pairing")[0]["statement"]["basis"] = whole
    with pytest.raises(Rejected, match="selmer_chabauty"):
        theorem(certificate)
