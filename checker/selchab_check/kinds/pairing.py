"""The Cassels-Tate pairing on Sel_2 J has at least this `rank`, in genus 2.

If C has a rational divisor of odd degree, `basis` and the scalars span a space that holds the class
of every point of J(Q). See docs/pairing.md.
"""

from dataclasses import dataclass, replace

from ..algebra import rational_square_class
from ..claims import Claim
from ..coverings import Covering, local_value, quadratic_form
from ..data import Data
from ..errors import require
from ..f2 import Span, combine, from_bits
from ..pari import Gen, X, Y, at, form_at, pari
from .descent import Descent, without
from .selmer_group import SelmerGroup


@dataclass(frozen=True)
class Pairing:
    """The lower bound for the rank of the pairing on a Selmer group."""

    selmer: SelmerGroup
    rank: int
    kernel: SelmerGroup
    """The pairs over `basis`. They hold J(Q)/2J(Q) if C has a rational divisor of odd degree."""


def pairing_on(claim: Claim, selmer: SelmerGroup) -> Pairing:
    """The premise `pairing` of a claim, or what holds without one."""
    pairing = claim.optional(Pairing) or Pairing(selmer, 0, selmer)
    require(pairing.selmer is selmer, "the pairing is on another Selmer group")
    return pairing


def verify(claim: Claim) -> Pairing:
    """Computes the first columns of the matrix of the pairing."""
    model, witness = claim.model, claim.witness
    descent, selmer = claim.premise(Descent), claim.premise(SelmerGroup)
    require(model.genus == 2, "the genus is not 2")
    require(selmer.has_condition_at_two, "the Selmer group lacks the condition at 2")
    shift = None if model.even else witness["shift"].integer()
    require(shift is None or at(model.f, shift), "the shift is a root of f")
    sextic = at(model.f, Y) if shift is None else form_at(model.f, 6, shift * Y + 1, Y)
    coverings = [
        Covering(pari.Mod(data["delta"].polynomial(Y), sextic), data["basis"])
        for data in witness["coverings"]
    ]
    classes = [_class_of(descent, covering.delta.lift(), shift) for covering in coverings]
    whole = Span(descent.scalars.basis + selmer.basis)
    require(all(v in whole for v in classes), "a covering is not in the Selmer group")
    spanned = Span(descent.scalars.basis + classes).dimension
    require(spanned == whole.dimension, "the coverings do not span the Selmer group")

    points, m = witness["points"].items(), len(coverings)
    require(len(points) <= m, "there are more points than coverings")
    value: dict[tuple[int, int], bool] = {}
    for j, (point, column) in enumerate(
        zip(points, witness["values"].items(len(points)), strict=True)
    ):
        y = [pari(c.integer()) for c in point.items(4)]
        for i, data in enumerate(column.items(m - j), j):
            value[i, j] = value[j, i] = _value(descent, coverings[i], coverings[j], y, data)
    rows = [from_bits(value[i, j] for j in range(len(points))) for i in range(m)]

    rank = claim.statement["rank"].integer(0)
    least = 2 * Span(rows).dimension - Span(rows[: len(points)]).dimension
    require(rank <= least, f"the values give only the rank {least}")
    basis = [vector.vector(descent.dimension) for vector in claim.statement["basis"]]
    stated = Span(descent.scalars.basis + basis)
    require(all(v in whole for v in basis), "the basis leaves the Selmer group")
    kernel = [combine(classes, relation) for relation in Span(rows).relations]
    require(all(v in stated for v in kernel), "the basis does not span the kernel")
    dimension = selmer.dimension - whole.dimension + stated.dimension
    return Pairing(selmer, rank, replace(selmer, basis=basis, dimension=dimension))


def _class_of(descent: Descent, delta: Gen, shift: int | None) -> int:
    """The vector of a unit of A, which must lie in L(Sigma, 2)."""
    fields = descent.algebra.fields
    if shift is None:
        element = [pari.subst(delta, Y, field.theta) for field in fields]
    else:
        element = [
            pari.subst(delta, Y, 0) * pari.subst(delta, Y, 1 / (k.theta - shift)) for k in fields
        ]
    element = [a * field.element(1) for a, field in zip(element, fields, strict=True)]
    vector = descent.coordinates(element)
    for field, a, b in zip(fields, element, descent.element(vector), strict=True):
        require(pari.nfroots(field.modulus, X**2 - a * b), "a covering is not in L(Sigma, 2)")
    return vector


def _value(descent: Descent, first: Covering, second: Covering, y: list[Gen], data: Data) -> bool:
    """The pairing of two coverings, from a point y of the Kummer surface of the second."""
    quartic, twists = second.surface(y)
    require(quartic == 0 and any(twists), "a point is off its Kummer surface, or has no twist")
    a, total = next(filter(None, twists)), Covering(first.delta * second.delta, data["basis"])
    require(total.n == first.n * second.n, "the basis of a sum has the other sign")
    g = quadratic_form(first, second.space(y), total)

    places = [segment["place"].place() for segment in data["segments"]]
    require(len(set(places)) == len(places), "a place has two segments")
    primes = [p for p in places if p is not None]
    require(pari.issquare(abs(without(a, primes))), "a prime of the twist has no segment")
    # The discriminant of F has no other primes than those that `descent` has listed.
    bad = [*descent.primes, *descent.other_primes]
    rest = without(pari.pollead(first.delta.mod()) * first.denominator, bad + primes)
    for place in [None, *bad, *map(int, pari.factor(abs(rest))[0])]:
        passes = place in places or rational_square_class(a, place) == 0
        require(passes, f"the place {place or 'at infinity'} has no segment")
    symbols = [
        pari.hilbert(a, local_value(first, g, place, segment), place or 0)
        for place, segment in zip(places, data["segments"], strict=True)
    ]
    return symbols.count(-1) % 2 == 1
