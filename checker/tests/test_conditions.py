"""For each condition on the claims about J(Q) and J(Q_2), a forgery that this condition refuses."""

import pytest
from forging import ZERO, changed, infinity, refusals, short, twin
from stored import theorem

from selchab_check.cantor import Divisor, Jacobian
from selchab_check.errors import Rejected
from selchab_check.pari import pari

LINE = [{"cover": None, "disks": None}]
ARC, PIECE = "witness.groups.0.arcs.0", "witness.groups.0.arcs.0.pieces.0"
LIFT = "witness.parts.0.lifts.0"


def doubled(divisor):
    """Twice an affine divisor on the curve of "jacobian-sign", not reduced."""
    a, b = (pari.Polrev([pari(str(c)) for c in divisor[key]]) for key in "ab")
    twice = Jacobian(pari.Polrev([1, 6, 5, 22, 22, 8, 1])).compose(Divisor(a, b), Divisor(a, b))
    return ZERO | {key: [str(c) for c in getattr(twice, key).Vecrev()] for key in "ab"}


def before_last(kind, *premises, statement=None, witness=None):
    """Adds a claim, by default with next to nothing in it, as a premise of the last."""
    blank = {"known": [], "closed": [], "residues": {"prime": 2, "open": []}}
    blank |= {"generators": [], "orders": [], "bound": 1}
    new = {"id": 99, "kind": kind, "premises": list(premises)}
    new |= {"statement": statement or blank, "witness": witness or {}}

    def change(claims):
        return [*claims[:-1], new, claims[-1] | {"premises": [*claims[-1]["premises"], 99]}]

    return {"file:claims": change}


# The frame of J(F_5) on y^2 = x^6 + 1, whose part at 3 is Z/3 x Z/3.
FRAME = {"prime": 5, "divisors": [[[0, 0, 1], [1]], [[2, 0, 1], [0, 1]], [[0, 3, 1], [1, 2]]]}
FRAME_3 = {"prime": 3, "divisors": [[[0, 1], [1]]]}
FRAME_7 = {"prime": 7, "divisors": [[[1, 4, 1], [5, 2]]]}
STRUCTURE = {"by": "structure", "prime": 3, "frames": [FRAME]}

FORGERIES = {
    ("rank-zero", "torsion"): [
        ("not on the curve", {"statement.generators.0": {"a": [0, 1], "b": [2], "infinity": 1}}),
        ("wrong parity", {"statement.generators.0.infinity": 1}),
        ("does not divide the bound", {"statement.bound": 1}),
        ("another order", {"statement.orders.0": 38, "statement.bound": 38}),
        ("no prime bounds", {"witness.primes": []}),
        ("prime 13 is bad", {"witness.primes": [13]}),
        ("prime 2 is bad", {"witness.primes": [2]}),
        ("19 times too large", {"statement": {"generators": [], "orders": [], "bound": 1}}),
    ],
    ("jacobian-sign", "torsion"): [
        (
            "does not kill",
            {"statement": {"generators": [infinity(2)], "orders": [9], "bound": 9}},
        ),
    ],
    ("jacobian-quartic", "torsion"): [
        ("is a quartic", before_last("torsion", 13)),
        ("2 times too large", {"statement": {"generators": [], "orders": [], "bound": 1}}),
    ],
    ("jacobian-torsion", "torsion"): [
        ("does not divide the next", {"statement.orders": [6, 3]}),
        ("another order", {"statement.generators.0": {"a": [1], "b": [], "infinity": 0}}),
        (
            "order 2 is missing",
            {"statement.generators": short, "statement.orders": [3], "statement.bound": 9},
        ),
        ("order 2 is missing", {"witness.parts.0.prime": 3}),
        (
            "frames allow the order 9",
            {
                "statement.generators": lambda both: both[1:],
                "statement.orders": [6],
                "statement.bound": 6,
                "witness.parts": lambda parts: [*parts, STRUCTURE],
            },
        ),
        (
            "another point of order 3",
            {
                "statement.generators": lambda both: both[1:],
                "statement.orders": [6],
                "statement.bound": 6,
                "witness.parts": lambda parts: [*parts, STRUCTURE | {"by": "separation"}],
            },
        ),
        ("do not separate", {"witness.parts.0": {"by": "separation", "prime": 3, "frames": []}}),
        ("frames allow", {"witness.parts": lambda parts: [*parts, STRUCTURE | {"frames": []}]}),
    ],
    ("rank-zero-height", "torsion"): [
        ("irrational point at infinity", {"statement.generators.0.infinity": 2}),
        ("another prime", {"witness.parts.0": lambda p: p | {"prime": 3, "frames": [FRAME_3]}}),
        ("line has no lift", {"witness.parts.0.lifts": []}),
        ("wrong degree", {f"{LIFT}.fixed.0": [4, 1]}),
        ("no pair", {f"{LIFT}.fixed.1": [5, 3]}),
        ("two pairs of a lift meet", {LIFT: lambda lift: lift | {"fixed": lift["moving"]}}),
        ("no multiple that is known", {f"{LIFT}.fixed.1": [2, 3]}),
        ("not near a torsion point", {f"{LIFT}.digits": 129}),
        ("may be rational", {f"{LIFT}.digits": 3}),
        ("coordinate is too small", {"witness.parts.0.bounds.3": 728}),
    ],
    ("jacobian-sign", "independence"): [
        ("not at 2", {"witness.prime": 3}),
        ("dependent classes", {"witness.sign": None}),
        ("dependent classes", {"statement.points": [infinity(2), infinity(4)]}),
        ("not the sum", {"statement.points.0": infinity(6)}),
        ("meets infinity", {"witness.sign": infinity(2)}),
        ("is empty", {"statement.points.0": ZERO, "witness.sign": ZERO}),
        ("is a double", {"statement.points.0": infinity(4), "witness.sign": doubled}),
        ("not complete at 2", {"torsion:statement.bound": 2}),
    ],
    ("sieve", "saturation"): [
        ("not complete at 3", {"torsion:statement.bound": 9}),
        ("rest on another torsion", twin("torsion", "saturation")),
        ("at another prime", {"statement.primes": [5]}),
        ("not monic", {"witness.separations.0.frames.0.divisors.0.0.2": 6}),
        ("frame is not on the curve", {"witness.separations.0.frames.0.divisors.0.1": [1]}),
        ("odd degree", {"witness.separations.0.frames.0.divisors.0": [[4, 1], [3]]}),
        ("does not generate", {"witness.separations.0.frames.0.divisors": short}),
        ("do not separate", {"witness.separations.0.frames": []}),
    ],
    ("jacobian-sign", "saturation"): [
        (
            "do not separate the points modulo 3",
            {
                "independence:statement.points.0": infinity(6),
                "independence:premises": [1, 2],
                "independence:witness": {"prime": 5, "frames": [FRAME_7]},
                "statement.primes": lambda primes: primes[1:],
                "witness.separations": lambda separations: separations[1:],
            },
        ),
    ],
    ("jacobian-torsion", "saturation"): [("not complete at 7", {"torsion:statement.bound": 126})],
    ("sieve", "finite_index"): [
        ("do not reach the rank bound", {"rank_bound:statement.bound": 2}),
        ("other generators", {"statement.generators.1.b": [-3]}),
        ("rest on another torsion", twin("torsion", "finite_index")),
        ("other points are saturated", twin("independence", "finite_index")),
        ("other orders", {"statement.orders": [3, 3]}),
        ("other primes", {"statement.primes": [3, 5]}),
    ],
    ("rank-zero", "rank_zero"): [
        ("bound is not 0", {"rank_bound:statement.bound": 1}),
        ("not complete", {"torsion:statement.bound": 38}),
        ("not known", {"statement.known": [None, -1]}),
        ("not known", {"statement.known": [-1, 0]}),
    ],
    ("rank-zero-height", "rank_zero"): [("not known", {"statement.known": []})],
    ("coleman-odd", "coleman"): [
        ("not below a genus", {"rank_bound:statement.bound": 2}),
        ("prime 5 is bad", {"statement.residues.prime": 5}),
        ("list of length 1", {"witness.points": []}),
        ("not certainly independent", {"witness.points.0": {"a": [0, 1], "b": [], "infinity": 0}}),
        ("is a Weierstrass point", {"witness.center": 0}),
        ("no square", {"witness.center": 4}),
        ("near zero", {"witness.multiplier": 47}),
        ("Weierstrass point is not known", {"statement.known": lambda known: known[1:]}),
        ("residue 3 has 1 known zeros, but the bound 2", {"statement.known": short}),
    ],
    ("sieve", "coleman"): [
        ("residue 9 has 0 known zeros", {"statement.residues.open": short}),
        ("residue infinity has 0 known zeros", {"statement.known": [1]}),
        ("residue 1 has 0 known zeros", {"statement.known": [None]}),
    ],
    ("jacobian-quartic", "coleman"): [("genus of at least 2", before_last("coleman", 1, 9))],
    ("jacobian-quartic", "selmer_chabauty"): [("genus is 1", before_last("selmer_chabauty", 1))],
    ("jacobian-quartic", "sieve"): [("genus of at least 2", before_last("sieve", 1, 12))],
    ("confinement", "coleman"): [("2 divides the leading", before_last("coleman", 1, 11))],
    ("sieve", "sieve"): [
        ("may divide the index", {"witness.steps.0.factor": 9}),
        ("wrong parity", {"witness.base": ZERO}),
        ("a coset is left", {"witness.steps": [], "witness.base": None}),
        ("a coset is left", {"witness.steps": short}),
        ("a coset is left", {"coleman:statement.residues.open": lambda open: [*open, 1]}),
        ("premise knows is missing", {"statement.known": [None]}),
    ],
    ("confinement", "congruence"): [
        ("center is not known", {"statement.known": [None]}),
        ("does not reach the level", {"statement.level": 3}),
        ("no base", {"witness.base": None}),
        ("give no center", {"witness.located.0": [4]}),
        ("give no center", {"statement.centers": short}),
        ("not that of a center", {"witness.located": short}),
        ("not that of a center", {"witness.steps.7.primes": []}),
    ],
    ("confinement", "confinement"): [
        ("congruence knows is missing", {"statement.known": [None]}),
        ("more digits than the congruence", {"witness.frame.digits": 3}),
        ("position is wrong", {"witness.centers.1.double.0.0": 0}),
        ("not shown to be far", {"witness.centers.1.arcs": []}),
        ("not shown to be far", {"statement.closed": LINE}),
    ],
    ("jacobian-quartic", "jacobian"): [
        ("another `rank`", {"statement.rank": 1}),
        ("another `rank`", {"file:rank": 1}),
        ("another `torsion`", {"file:torsion": []}),
        ("rest on another torsion", twin("torsion", "jacobian")),
        ("another bound", {"file:torsion_bound": 4}),
        ("other `torsion_generators`", {"statement.torsion_generators.0": ZERO}),
        ("not saturated at 31", {"statement.saturated_below": 32, "file:saturated_below": 32}),
        ("another `saturated_below`", {"file:saturated_below": 37}),
        ("another curve", {"file:curve": "y^2 = x^3 - 1944*x"}),
        (
            "not the Jacobian of the quartic",
            {
                "file:claims.12.statement": lambda s: (
                    s | {"f": [3, 0, 0, 0, 1], "rhs": [3, 0, 0, 0, 1]}
                )
            },
        ),
        (
            "second model is not a quartic",
            {"file:claims.12.statement": lambda s: s | {"f": [3, 0, 0, 1], "rhs": [3, 0, 0, 1]}},
        ),
    ],
    ("chabauty-torsion-center", "selmer_chabauty"): [
        ("around the origin", {"witness.frame.origin.2": -3}),
        ("around the origin", {"witness.frame.origin.1": 2}),
        ("not monic of degree g", {"witness.frame.basis.0.0": [1, 1]}),
        ("not near the curve", {"witness.frame.basis.0.1": [2]}),
        ("with y = 0", {"witness.frame.basis.0.1": []}),
        ("dependent classes", {"witness.frame.basis": lambda basis: [basis[0]] * 2}),
        ("does not have the center 0", {f"{ARC}.disk.0": 1}),
        ("no simple root", {f"{ARC}.disk.1": 3}),
        ("no simple root", {"witness.groups.0.arcs.1.ordinate": None}),
        ("on an arc", {"witness.groups.0.arcs.1.disk.1": -1}),
        ("too few samples", {f"{PIECE}.samples": short}),
        ("no samples", {f"{PIECE}.samples": []}),
        ("position is wrong", {f"{PIECE}.samples.0.0.0": 0}),
        ("position is wrong", {f"{PIECE}.samples": lambda samples: samples[::-1]}),
        ("not around a point of finite order", {"statement.known": []}),
        ("not around a point of finite order", {"witness.groups.0.arcs.1.order": 4}),
        ("not around a point of finite order", {"witness.groups.0.arcs.1.order": None}),
        ("not around a point of finite order", {f"{ARC}.order": 1}),
        ("not have one value", {f"{PIECE}.parts": [[0, 0]]}),
        ("not have one value", {f"{PIECE}.parts": [[0, 9]]}),
        ("not covered", {f"{PIECE}.tail": 1}),
        ("not covered", {"witness.groups.0.arcs": short}),
    ],
    ("chabauty-two-bases", "selmer_chabauty"): [
        ("wrong parity", {f"{ARC}.base": ZERO}),
        ("not lie in its window", {f"{PIECE}.parts.0": [2, 2]}),
        ("not have one value", {f"{PIECE}.parts": [[1, 1]]}),
        ("not covered", {f"{PIECE}.parts": short}),
        ("position is wrong", {"witness.groups.1.positions.0.0.3": 5}),
    ],
    ("chabauty-even", "selmer_chabauty"): [
        ("does not kill", {"witness.torsion.1.1": 2}),
        ("order of the frame is too small", {"witness.frame.orders": [1, 1]}),
        ("order of the frame is too large", {"witness.frame.orders": [1, 3]}),
        ("dependent classes in the descent", {"witness.groups.0.sign": None}),
        (
            "Selmer element outside Γ",
            {
                "witness.torsion": lambda both: both[1:],
                "witness.groups.0.positions": lambda p: p[1:],
            },
        ),
        ("not around a point of finite order", {"statement.known": ["2/3"]}),
    ],
}
test_a_forgery_is_refused_by_its_condition = refusals(FORGERIES)


@pytest.mark.parametrize("by", ["structure", "separation"])
def test_frames_bound_the_torsion_where_the_orders_do_not(by):
    changes = {"witness.primes": [17]}
    with pytest.raises(Rejected, match="too large"):
        theorem(changed("jacobian-torsion", "torsion", changes))
    changes["witness.parts"] = lambda parts: [*parts, STRUCTURE | {"by": by}]
    theorem(changed("jacobian-torsion", "torsion", changes))


def test_the_sieve_closes_only_two_covers_without_a_coset():
    def closing(cover, factor):
        statement = {"known": [None, 0], "closed": [{"cover": cover, "disks": None}]}
        run = {"base": ZERO, "steps": [{"factor": factor, "primes": []}]}
        claim = before_last("sieve", 1, 3, 6, 14, statement=statement, witness=run)
        return theorem(changed("confinement", "sieve", claim))

    closing("1000000", 2)
    for cover, factor in ("0001111", 2), ("0000000", 2), ("1000000", 3), (None, 2):
        with pytest.raises(Rejected, match="a coset is left"):
            closing(cover, factor)
