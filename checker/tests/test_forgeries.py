"""Forges every stored certificate in seeded ways, none of which may give a false theorem.

SELCHAB_FORGERIES sets the number of forgeries of each sort for each certificate.
"""

import copy
import json
import os
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from forging import plus, short
from stored import NAMES, claims_of, load, theorem, without_unneeded

from selchab_check import kinds
from selchab_check.claims import Claim
from selchab_check.data import Data
from selchab_check.errors import GaveUp, Rejected, Unreadable
from selchab_check.pari import X, pari

ROUNDS = int(os.environ.get("SELCHAB_FORGERIES", "1"))


def places(value, key=None):
    """Each value inside this one, as its container, its index there, and the nearest field name."""
    if isinstance(value, dict | list):
        for index in list(value) if isinstance(value, dict) else range(len(value)):
            name = index if isinstance(value, dict) else key
            yield value, index, name
            yield from places(value[index], name)


def lists_named(certificate, *names):
    found = places(certificate["claims"])
    return [
        at[key] for at, key, _ in found if key in names and isinstance(at[key], list) and at[key]
    ]


def the_model(certificate):
    first = certificate["claims"][-1]["premises"][0]
    return next(claim for claim in certificate["claims"] if claim["id"] == first)["statement"]


# These make the conclusion false. Each returns whether it applies.


def hide_a_point(certificate, rng):
    """Removes the points above one x from the theorem, and that x from every `known`."""
    if not certificate.get("points") or "plane_curve" in certificate:
        return False
    top, _, bottom = rng.choice(certificate["points"])
    certificate["points"] = [p for p in certificate["points"] if (p[0], p[2]) != (top, bottom)]
    (a, b, c, e), top, bottom = map(int, the_model(certificate)["matrix"]), int(top), int(bottom)
    x = Fraction(e * top - b * bottom, a * bottom - c * top) if a * bottom != c * top else None
    model = certificate["claims"][-1]["premises"][0]
    for claim in certificate["claims"]:
        if claim["premises"][:1] == [model] and "known" in claim["statement"]:
            known = claim["statement"]["known"]
            known[:] = [k for k in known if (k if k is None else Fraction(k)) != x]
    return True


def is_short(certificate):
    """A change of the theorem alone shows only after all claims, so a few certificates will do."""
    return len(json.dumps(certificate)) < 2500


def unlist_a_point(certificate, rng):
    points = certificate.get("points")
    return is_short(certificate) and bool(points and points.pop(rng.randrange(len(points))))


def plant_a_point(certificate, rng):
    """Changes the curve and its model alike, so that it gets a point that is not listed."""
    if certificate["question"] != "points" or "plane_curve" in certificate:
        return False
    model = the_model(certificate)

    def polynomial(key):
        return pari.Polrev([pari(Fraction(c)) for c in model[key]])

    f, d, s = polynomial("f"), pari(Fraction(model["d"])), pari(Fraction(model["scale"]))
    a, b, c, e = map(int, model["matrix"])
    weight = len(model["f"]) // 2 * 2
    # f + k*(cx + e)^weight is the model of another constant term. The user's x is 101 or more.
    x = 101 + 2 * rng.randrange(50)
    u = pari(e * x - b) / (a - c * x)
    shift = (rng.randrange(1, 9) ** 2 - f(u)) / (c * u + e) ** weight
    scale = pari.denominator(shift)
    rhs = polynomial("rhs") + shift * s**2 / (4 * d)
    model["f"] = [str(n) for n in pari.Vecrev((f + shift * (c * X + e) ** weight) * scale**2)]
    model["rhs"], model["scale"] = [str(n) for n in pari.Vecrev(rhs)], str(s / scale)
    certificate["curve"] = f"{certificate['curve'].split('=')[0]}= {rhs}"
    return True


def name_another_curve(certificate, rng):
    certificate["curve"] += f" + {rng.randrange(1, 9)}"
    return is_short(certificate)


def hide_grh(certificate, _):
    return bool(certificate["assumes"] and certificate["assumes"].pop())


def shrink_a_group(certificate, rng):
    """Takes one dimension from a group that the checker computes."""
    groups = claims_of(certificate, "square_classes") + claims_of(certificate, "selmer_group")
    groups = [claim["statement"] for claim in groups if claim["statement"]["basis"]]
    if not groups:
        return False
    group = rng.choice(groups)
    if "dimension" in group:
        group["basis"].pop(rng.randrange(len(group["basis"])))
        group["dimension"] -= 1
    else:
        group["characters"].pop()
        n = len(group["characters"])
        group["basis"] = ["0" * i + "1" + "0" * (n - 1 - i) for i in range(n)]
    return True


def lower_a_rank(certificate, rng):
    names = ("rank_bound", "isogeny_bound", "elliptic_rank")
    claims = [claim for name in names for claim in claims_of(certificate, name)]
    if claims:
        rng.choice(claims)["statement"]["bound"] -= 1
    return bool(claims)


# These may leave a valid proof, since a certificate can have more than it needs.


def remove_a_claim(certificate, rng):
    number = certificate["claims"].pop(rng.randrange(len(certificate["claims"]) - 1))["id"]
    for claim in certificate["claims"]:
        claim["premises"] = [premise for premise in claim["premises"] if premise != number]
    without_unneeded(certificate)
    return True


def remove_a_disk(certificate, rng):
    lists = lists_named(certificate, "disks", "closed", "covers", "open")
    if lists:
        entries = rng.choice(lists)
        entries.pop(rng.randrange(len(entries)))
    return bool(lists)


def change(certificate, rng, new):
    """Changes a value in a claim. Each field is as likely, however many values it has."""
    fields = {}
    for claim in certificate["claims"]:
        for at, index, name in places([claim["statement"], claim["witness"]]):
            if name is not None and new(at[index]) is not at[index]:
                fields.setdefault((claim["kind"], name), []).append((at, index))
    at, index = rng.choice(rng.choice(list(fields.values())))
    at[index] = new(at[index])
    return True


def alter_a_number(certificate, rng):
    step = rng.choice([-1, 1, 2])

    def altered(value):
        if isinstance(value, str) and value[-1:].isdigit():
            return value[:-1] + str(int(value[-1]) ^ 1)
        return not value if type(value) is bool else value + step if type(value) is int else value

    return change(certificate, rng, altered)


def shorten_a_list(certificate, rng):
    return change(certificate, rng, lambda v: v[:-1] if v and isinstance(v, list) else v)


def change_a_type(certificate, rng):
    other = rng.choice([None, True, 0, -1, "x", "1/0", [], [[]], {}])
    return change(certificate, rng, lambda _: other)


FALSE = [hide_a_point, unlist_a_point, plant_a_point, name_another_curve, hide_grh]
FALSE += [shrink_a_group, lower_a_rank]
DAMAGING = [remove_a_claim, remove_a_disk, alter_a_number, shorten_a_list, change_a_type]


def forgeries(forge):
    """Each forgery's name and original, with its theorem, or None if it is refused."""
    for name in NAMES:
        for seed in range(ROUNDS):
            forged = copy.deepcopy(original := load(name))
            if forge(forged, random.Random(f"{name} {forge.__name__} {seed}")):
                try:
                    yield f"{name} with seed {seed}", original, theorem(forged)
                except (Rejected, Unreadable, GaveUp):
                    yield name, original, None


@pytest.mark.parametrize("name", NAMES)
def test_the_original_is_verified(name):
    assert theorem(load(name)).assumes == load(name)["assumes"]


def test_every_kind_has_a_stored_certificate():
    assert {claim["kind"] for name in NAMES for claim in load(name)["claims"]} == kinds.NAMES


@pytest.mark.parametrize("forge", FALSE)
def test_a_false_claim_is_refused(forge):
    results = list(forgeries(forge))
    assert results
    assert [name for name, _, result in results if result] == []


@pytest.mark.parametrize("forge", DAMAGING)
def test_damage_gives_no_other_theorem(forge):
    results = list(forgeries(forge))
    for name, original, result in results:
        assert result is None or result.statement == theorem(original).statement, name
    refused = sum(result is None for _, _, result in results)
    print(f"{forge.__name__}: {refused} of {len(results)} refused")
    assert 2 * refused > len(results)


def first(change):
    return lambda values: values and [change(values[0]), *values[1:]]


def nothing(_):
    return []


# For each kind, new values that make its statement false, or stronger than its premises allow.
HIDING = {"known": nothing}
EVERYWHERE = HIDING | {"closed": lambda parts: [part | {"disks": None} for part in parts]}
OVERSTATED = {
    "model": {"f": first(plus(1))},
    "square_classes": {"primes": lambda primes: [*primes, 10007]},
    "descent": {"factors": first(first(plus(1)))},
    "local_image": {"divisors": nothing},
    "selmer_group": {"basis": short},
    "rank_bound": {"bound": lambda n: max(n - 1, 0)},
    "isogeny_bound": {"maps": first(first(first(plus(1))))},
    "elliptic_rank": {"bound": plus(-1)},
    "no_local_point": {"place": lambda _: 10007},
    "two_covers": {"covers": nothing},
    "points": HIDING,
    "torsion": {"generators": nothing, "orders": nothing, "bound": lambda _: 1},
    "independence": {"points": lambda points: points * 2},
    "saturation": {"primes": first(lambda _: 10007)},
    "finite_index": {"primes": lambda primes: [*primes, 10007]},
    "rank_zero": HIDING,
    "coleman": HIDING | {"residues": lambda residues: residues | {"open": []}},
    "sieve": HIDING,
    "congruence": {"level": plus(1), "centers": short},
    "jacobian": {"rank": plus(1)},
    "quadratic_points": {"count": plus(-1)},
    "pairing": {"rank": plus(2)},
    "height_bound": {"bounds": lambda bounds: ["1/2"] * len(bounds)},
    "height_pairing": {"gram": first(first(plus(Fraction(1, 10**20))))},
    "least_height": {"height": plus(2)},
    "basis": {"generators": short, "orders": short},
    "curve_heights": {"constant": lambda _: 1},
    "selmer_chabauty": EVERYWHERE,
    "confinement": EVERYWHERE,
    "quotient": HIDING,
    "automorphism": {"closed": lambda _: [{"cover": None, "disks": None}]},
    "elliptic_descent": {"factor": first(first(plus(1)))},
    "elliptic_quotient": {"cover": lambda v: "10"[int(v[0])] + v[1:]},
    "elliptic_selmer": {"basis": short},
    "elliptic_pairing": {"basis": lambda basis: [*basis, "000100"]},
    "elliptic_chabauty": EVERYWHERE,
    "elliptic_branch": {"disk": lambda disk: [disk[0], 0, disk[2]]},
    "elliptic_logarithms": HIDING,
    "plane_model": {"f": first(plus(1))},
    "infinite": {"rank_lower_bound": plus(1)},
    "no_integral_point": {"modulus": lambda _: 101},
    "runge": {"bound": lambda _: 1},
    "integral_bound": {"bits": plus(-1)},
    "deep_sieve": {"centers": short},
    "integral_points": HIDING,
    "fermat": {"exponent": lambda p: int(pari.nextprime(p + 1))},
}


def holders(kind):
    """The stored certificates with a claim of this kind, from the shortest up."""
    found = filter(lambda certificate: claims_of(certificate, kind), map(load, NAMES))
    return sorted(found, key=lambda certificate: len(json.dumps(certificate)))


@pytest.mark.parametrize("kind", sorted(kinds.NAMES))
def test_each_kind_refuses_a_statement_that_says_too_much(kind):
    forged = []
    for certificate in holders(kind):
        for i, claim in enumerate(certificate["claims"]):
            if claim["kind"] == kind:
                old = claim["statement"]
                new = old | {key: change(old[key]) for key, change in OVERSTATED[kind].items()}
                # Without a point to hide or to divide, the new statement would be true.
                hides = "known" not in OVERSTATED[kind] or old["known"]
                if new != old and hides and claim["witness"].get("separations") != []:
                    claims = certificate["claims"][:]
                    claims[i] = claim | {"statement": new}
                    forged.append((claim["id"], certificate | {"claims": claims}))
    assert forged
    forged = forged[: 4 * ROUNDS]
    for number, certificate in random.Random(kind).sample(forged, min(ROUNDS, len(forged))):
        with pytest.raises(Rejected, match=rf"^claim {number} \({kind}\)"):
            theorem(certificate)


def test_no_kind_takes_a_premise_about_another_model():
    """But for those whose section says so, and which ask what each premise is about."""
    left = set(kinds.NAMES) - {"quotient", "isogeny_bound", "plane_model"}
    while left:
        verified = {}
        for claim in holders(min(left))[0]["claims"]:
            kind, premises = claim["kind"], [verified[i] for i in claim["premises"]]
            for i, premise in enumerate(premises if kind in left else []):
                if premise.about:
                    foreign = replace(premise, about=copy.copy(premise.about))
                    with pytest.raises(Rejected):
                        mixed = [*premises[:i], foreign, *premises[i + 1 :]]
                        Claim(Data(claim, ""), mixed)._verify(kind)
            verified[claim["id"]] = Claim(Data(claim, ""), premises)._verify(kind)
            left.discard(kind)
