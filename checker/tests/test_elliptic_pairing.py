"""The pairing on 571a1, whose Ш has order 4: a forgery for each condition, and other choices."""

import random
from itertools import islice

import pytest
from forging import changed, refusals, short
from stored import claims_of, load, theorem

from selchab_check.algebra import rational_square_class
from selchab_check.errors import Rejected
from selchab_check.local_points import real_samples
from selchab_check.pari import X, Y, form_at, pari

NAME, KIND = "elliptic-pairing", "elliptic_pairing"
A, B = pari(-44608) / 3, pari(-18842960) / 27
QUARTIC, PAIR = "witness.quartics.0", "witness.pairs.0"
THETA = pari.Mod(Y, Y**3 + A * Y + B)


def written(numbers):
    return [[str(n)] for n in numbers]


def is_square(n, p):
    return n != 0 and not rational_square_class(n, p)


def z_of(g):
    return (3 * g[3] ** 2 - 8 * g[4] * g[2]) / 12 - g[4] * THETA


def places(g, numbers, rng):
    """Random local points, at the primes of these numbers and of all that is bad."""
    primes = {2, 3, 5, 7, 571} | {int(p) for n in numbers if n for p in pari.factor(abs(n))[0]}

    def points(p):
        xs = real_samples(g / abs(g.content())) if p is None else range(-64, 64)
        pairs = [[x, 1] for x in xs] + [[1, x] for x in xs if p]
        rng.shuffle(pairs)
        return list(islice((written(v) for v in pairs if is_square(form_at(g, 4, *v), p)), 3))

    return [{"prime": p, "points": points(p)} for p in (None, *primes)]


def pair_of(forms, first, second, third, rng):
    g = forms[first]
    monic = pari.subst(THETA.mod(), Y, Y / 3) * 27
    square = pari.subst((z_of(forms[second]) * z_of(third) / z_of(g)).lift(), Y, Y / 3)
    m = pari.subst(rng.choice(list(pari.nfroots(monic, X**2 - square))).lift(), Y, 3 * THETA)
    # The content of γ divides that of two of its coefficients.
    middle = (g[3] * g[2] - 6 * g[4] * g[1]) / 6 - g[3] * THETA / 2
    content = pari.gcd(*((m * h).lift().polcoef(2) for h in (z_of(g), middle)))
    numbers = [content, forms[second][4]]
    return {
        "first": first,
        "second": second,
        "sum": written(third.Vecrev(5)),
        "root": written(m.lift().Vecrev(3)),
        "places": places(g, numbers, rng),
    }


def stored_forms():
    witness = claims_of(load(NAME), KIND)[0]["witness"]
    forms = [q["form"] for q in witness["quartics"]] + [witness["pairs"][0]["sum"]]
    return [pari.Polrev([c for (c,) in form]) for form in forms]


@pytest.mark.parametrize("seed", range(8))
def test_the_value_depends_on_no_choice(seed):
    """Any two of the three classes pair to 1, in any coordinates and with any local points."""
    rng = random.Random(seed)

    def moved(g):
        s, t = rng.randint(-5, 5), rng.randint(-5, 5)
        return form_at(g, 4, (1 + s * t) * X + s, t * X + 1)

    *forms, third = map(moved, rng.sample(stored_forms(), 3))
    changes = {
        "witness.quartics": [
            {"form": written(g.Vecrev(5)), "places": places(g, [], rng)} for g in forms
        ],
        "witness.pairs": [pair_of(forms, 0, 1, third, rng)],
    }
    assert theorem(changed(NAME, KIND, changes))


def test_a_class_pairs_to_zero_with_itself():
    """The value 1 would contradict the form of the first cut."""
    rng, (g, *_) = random.Random(0), stored_forms()
    forms = [g, form_at(g, 4, X, 2 * X + 1)]
    trivial = form_at((X**3 + A * X + B), 4, X, X + 1)
    changes = {
        "witness.quartics": lambda old: [
            *old,
            {"form": written(forms[1].Vecrev(5)), "places": places(forms[1], [], rng)},
        ],
        "witness.pairs": lambda old: [*old, pair_of(forms, 0, 1, trivial, rng) | {"second": 2}],
    }
    assert theorem(changed(NAME, KIND, changes))


def twice(claims):
    first = claims[7]
    claims[8]["premises"] = [1, 99]
    return [*claims[:8], first | {"id": 99, "premises": [1, 8]}, *claims[8:]]


def scaled(t):
    """The form g(t·u, w/t), which has the same invariants and class."""
    return lambda form: [[str(c * pari(t) ** (2 * i - 4))] for i, (c,) in enumerate(form)]


def without(p):
    return lambda entries: [entry for entry in entries if entry["prime"] != p]


FORGERIES = [
    ("a pairing too", {"file:claims": twice}),
    ("not on E", {"witness.points": [[[0], [1]]]}),
    ("other invariants", {f"{QUARTIC}.form.0": [1]}),
    ("other invariants", {f"{PAIR}.sum.0": [1]}),
    ("a or the norm", {f"{QUARTIC}.form": written([B, A, 0, 1, 0])}),
    ("real places are missing", {f"{QUARTIC}.places": without(None)}),
    ("listed twice", {f"{PAIR}.places": lambda entries: [*entries, entries[1]]}),
    ("prime is missing", {f"{QUARTIC}.places": without(7)}),
    ("prime is missing", {f"{PAIR}.places": without(571)}),
    ("prime is missing", {f"{QUARTIC}.form": scaled(11)}),
    ("lacks a point at a real place", {f"{QUARTIC}.places.0.points": [[[1], [1]]]}),
    ("lacks a point at 2", {f"{QUARTIC}.places.1.points": [[[0], [1]]]}),
    ("lacks a point at 2", {f"{PAIR}.places.1.points": [[[], []]]}),
    ("lacks a point at 571", {f"{PAIR}.places": lambda e: [*short(e), e[-1] | {"points": []}]}),
    ("same quartic twice", {f"{PAIR}.first": 0}),
    ("at most 1", {f"{PAIR}.first": 2}),
    ("at least 0", {"witness.cuts": [0, -1]}),
    ("not the square root", {f"{PAIR}.root.2": ["1/6"]}),
    ("not known on the whole group", {"witness.pairs": []}),
    ("does not span what the pairing", {"witness.cuts": [0]}),
    ("does not span what the pairing", {"statement.basis": ["000100"]}),
]
test_a_forgery_is_refused_by_its_condition = refusals({(NAME, KIND): FORGERIES})


def test_the_primes_of_s_and_of_the_content_of_gamma_are_needed():
    rng, (g, h, third) = random.Random(0), stored_forms()
    # First s is -11. Then it is -4, and the new prime comes from z of the sum.
    for forms, third_form in ([g, h], third), ([h, g], form_at(third, 4, 13 * X, pari(1) / 13)):
        pair = pair_of(forms, 0, 1, third_form, rng)
        quartics = [{"form": written(f.Vecrev(5)), "places": places(f, [], rng)} for f in forms]
        changes = {"witness.quartics": quartics, "witness.pairs": [pair]}
        assert theorem(changed(NAME, KIND, changes))
        pair["places"] = [e for e in pair["places"] if e["prime"] in (None, 2, 3, 5, 7, 571)]
        with pytest.raises(Rejected, match="prime is missing"):
            theorem(changed(NAME, KIND, changes))


def test_values_that_are_not_linear_are_refused(monkeypatch):
    """No witness has such values, unless the checker's own symbols are wrong."""
    values = iter([0, 1])
    monkeypatch.setattr("selchab_check.kinds.elliptic_pairing._pairing", lambda *_: next(values))
    with pytest.raises(Rejected, match="not linear"):
        theorem(changed(NAME, KIND, {"witness.pairs": lambda pairs: pairs * 2}))


def test_over_a_field_each_place_needs_its_point():
    """The field has degree 5 and three real places, and logarithms rest on the pairing."""
    name = "elliptic-pairing-quintic"
    assert "Fisher" in " ".join(theorem(load(name)).trusts)
    # The third point serves two of the three places.
    with pytest.raises(Rejected, match="lacks a point at a real place"):
        theorem(changed(name, KIND, {f"{QUARTIC}.places.0.points": lambda points: points[2:]}))
