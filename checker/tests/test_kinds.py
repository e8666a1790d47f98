"""Each check of the claims about descent, maps and Fermat's equations, tripped on its own."""

import pytest
from stored import characters_for, claims_of, load, theorem, without_unneeded

from selchab_check.errors import Rejected
from selchab_check.fields import number_field
from selchab_check.kinds.square_classes import _from_class_group
from selchab_check.pari import X, Y, pari

EVERYTHING = [{"cover": None, "disks": None}]


def on(cover, disks=None):
    return [{"cover": cover, "disks": disks}]


# The certificate, the kind and which of its claims, what is changed, and part of the reason.
CASES = [
    ("two-covers", "model", 0, {"scale": 4}, "not isomorphic"),
    ("two-covers", "model", 0, {"matrix": [1, 1, 1, 1]}, "not invertible"),
    ("two-covers", "model", 0, {"f": [1, 2, 1, 0, 1, 2, 1]}, "not squarefree"),
    ("no-local-point", "no_local_point", 0, {"place": 7}, "point over Q_7"),
    ("no-local-point", "no_local_point", 0, {"place": None}, "real point"),
    ("no-local-point", "no_local_point", 0, {"place": 9}, "not a prime"),
    ("no-local-point", "no_local_point", 0, {"closed": on(None, [[0, 0, False]])}, "left open"),
    ("no-local-point", "no_local_point", 0, {"closed": on("")}, "no descent"),
    ("no-local-point", "points", 0, {"known": [0]}, "not on the curve"),
    ("gfe-7", "square_classes", 0, {"primes": [2, 5, 7]}, "has the dimension 8"),
    ("gfe-7", "square_classes", 0, {"primes": [2, 5, 223]}, "at a prime of S"),
    ("gfe-7", "square_classes", 0, {"characters": [[223, 191]] * 7}, "characters are dependent"),
    ("gfe-7", "square_classes", 0, {"characters": [[223, 190]] * 7}, "no simple root"),
    ("gfe-7", "square_classes", 0, {"basis": ["1000000"] * 7}, "basis are dependent"),
    ("gfe-7", "square_classes", 0, {"field": [-1, 0, 1]}, "not irreducible"),
    ("flt-29", "square_classes", 0, {"grh": False}, "relations assume GRH"),
    ("rank-zero-deficient", "descent", 0, {"primes": [2]}, "discriminant is missing"),
    ("rank-zero-deficient", "descent", 0, {"other_primes": [31, 71]}, "discriminant is missing"),
    (
        "rank-zero-deficient",
        "descent",
        0,
        {"primes": [2, 3, 31], "other_primes": [71, 463]},
        "other primes",
    ),
    ("rank-zero-deficient", "descent", 0, {"factors": [[1, 0, 1]]}, "other factors"),
    ("rank-zero-deficient", "local_image", 1, {"divisors": []}, "reach the dimension 0"),
    (
        "rank-zero-deficient",
        "local_image",
        1,
        {"divisors": [[[-306, -20, 1], [1]]]},
        "not near",
    ),
    ("rank-zero-deficient", "selmer_group", 0, {"premises": [1, 3, 4]}, "image at 3 is missing"),
    ("rank-zero-deficient", "selmer_group", 0, {"dimension": 0}, "dimension is 1"),
    ("factor-even", "two_covers", 0, {"covers": on("000000000")}, "is missing"),
    (
        "factor-even",
        "two_covers",
        0,
        {"covers": on("000000000") + on("010010000", [[15, 5, False]])},
        "outside its disks",
    ),
    ("factor-even", "quotient", 1, {"closed": on("010010000")}, "not a square on the two-cover"),
    ("factor-even", "quotient", 1, {"closed": EVERYTHING}, "go together"),
    ("factor-even", "quotient", 1, {"factor": [2, 0, 0, 0, 1]}, "does not divide"),
    ("factor-even", "quotient", 1, {"known": [-1]}, "fibre is not known"),
    ("factor-even", "quotient", 0, {"map": [[0, 0, 36], [2, 0, 0, 0, 1]]}, "does not go"),
    ("factor-even", "quotient", 0, {"map": [[0, 0, 0, -36], [0, 1, 0, 0, 0, 1]]}, "common factor"),
    ("factor-even", "quotient", 0, {"map": [[18], [1]]}, "constant"),
    ("factor-even", "points", -1, {"known": [None]}, "a premise knows"),
    ("involution-integral", "model", 1, {"integral": True}, "only the integral points"),
    ("involution-integral", "model", 0, {"integral": False}, "another `integral`"),
    ("isogeny-two", "isogeny_bound", 0, {"maps": [[[0, 1], [1]]]}, "does not go"),
    ("automorphism", "automorphism", 0, {"matrix": [0, 1, 1, 0]}, "no automorphism"),
    ("automorphism", "automorphism", 0, {"matrix": [1, 0, 0, 1]}, "image is open"),
    ("automorphism", "automorphism", 0, {"closed": EVERYTHING}, "image is open"),
    ("automorphism", "automorphism", 0, {"closed": on("0011010")}, "image is open"),
    ("gfe-7", "fermat", 0, {"twist": 1}, "model is another"),
    ("gfe-7", "fermat", 0, {"exponent": 5}, "no criterion"),
]


@pytest.mark.parametrize(("name", "kind", "index", "changes", "reason"), CASES)
def test_a_check_is_tripped(name, kind, index, changes, reason):
    certificate = load(name)
    claim = claims_of(certificate, kind)[index]
    for key, value in changes.items():
        next(part for part in (claim, claim["statement"], claim["witness"]) if key in part)[key] = (
            value
        )
    with pytest.raises(Rejected, match=reason):
        theorem(without_unneeded(certificate))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [({"question": "flt"}, "another question"), ({"exponent": 11}, "another exponent")],
)
def test_the_theorem_on_fermats_equation_is_the_proved_one(changes, reason):
    with pytest.raises(Rejected, match=reason):
        theorem(load("gfe-7") | changes)


def fermat_with(name, primes):
    """The certificate with all of K(S, 2) for other primes in place of its Selmer group."""
    certificate = load(name)
    field = number_field(4 * X ** certificate["exponent"] + 1)
    pairs = characters_for(field, _from_class_group(field, primes, False))
    basis = [f"{1 << i:0{len(pairs)}b}" for i in range(len(pairs))]
    certificate["claims"][1]["statement"] |= {"primes": primes, "characters": pairs, "basis": basis}
    certificate["claims"][-1]["premises"] = [1, 2]
    return without_unneeded(certificate)


def test_fermats_criterion_against_listing_the_group():
    bnf, root, outcomes = pari.bnfinit(Y**5 - 2, 1), pari.Mod(Y, Y**5 - 2), set()
    (at_two,) = pari.idealprimedec(bnf, 2)
    lemma_7_2 = [1 + root**7, 1 + root**9, (1 + root**7) * (1 + root**9)]
    for q in (3, 5, 7, 11, 13, 17, 19, 31, 41):
        group = [root**0]
        for unit in pari.bnfunits(bnf, [at_two, *pari.idealprimedec(bnf, q)])[0]:
            group += [a * pari.nfbasistoalg(bnf, pari.nffactorback(bnf, unit)) for a in group]
        squares = [
            sum(pari.nfislocalpower(bnf, at_two, a * z, 2) for a in group) for z in (1, *lemma_7_2)
        ]
        reason = "not inject" if squares[0] > 1 else "holds a class" if any(squares[1:]) else None
        outcomes.add(reason)
        if reason is None:
            assert theorem(fermat_with("flt-5", [2, q]))
            continue
        with pytest.raises(Rejected, match=reason):
            theorem(fermat_with("flt-5", [2, q]))
    assert len(outcomes) == 3
    with pytest.raises(Rejected, match="bad prime is missing"):
        theorem(fermat_with("gfe-7", [2]))


def test_the_theorem_is_put_in_words():
    assert theorem(load("gfe-7")).statement == (
        "The rational points of 5*y^2 = 4*x^7 + 1 are exactly (1 : 0 : 0) at infinity, (1, -1), "
        "(1, 1). So x^5 + y^5 = z^7 has no solution in nonzero coprime integers."
    )
    assert "points with x in Z_2 of" in theorem(load("involution-integral")).statement
