"""The curve has exactly `count` conjugate pairs of quadratic points with an irrational x.

In genus 2 or more, such a pair is the reduced divisor of its class. See docs/proof.md.
"""

from dataclasses import dataclass

from ..claims import Claim
from ..data import Data
from ..errors import require
from ..fields import is_irreducible
from ..pari import Y, at, degree, pari
from . import points
from .rank_zero import whole_group

QUESTIONS = ("quadratic-points",)


@dataclass(frozen=True)
class QuadraticPoints:
    """The rational points, and the number of those pairs."""

    rational: points.Points
    count: int


def verify(claim: Claim) -> QuadraticPoints:
    """Counts the elements of J(Q) that are such a pair."""
    require(claim.model.genus >= 2, "the genus is 1")
    require(not claim.model.integral, "the model is marked `integral`")
    affine = [element.a for element in whole_group(claim) if not element.infinity]
    count = sum(degree(a) == 2 and is_irreducible(a) for a in affine)
    require(claim.statement["count"].integer() == count, f"J(Q) gives {count} pairs")
    return QuadraticPoints(claim.premise(points.Points), count)


def conclude(fact: QuadraticPoints, certificate: Data) -> str:
    """Checks that the certificate lists as many distinct pairs, and the rational points."""
    rational, (d, h, rhs) = (
        points.conclude(fact.rational, certificate),
        fact.rational.model.equation,
    )
    pairs = []
    for entry in certificate["quadratic_points"]:
        n = entry["discriminant"].integer()
        require(n != 1 and pari.isfundamental(n), "a discriminant is not that of a quadratic field")
        (s, t), (u, v) = ([c.rational() for c in entry[name].items(2)] for name in "xy")
        require(t > 0, "an x is rational, or is not the conjugate with t > 0")
        x, y = (pari.Mod(a + b * Y, Y**2 - n) for a, b in ((s, t), (u, v)))
        require(d * y**2 + at(h, x) * y == at(rhs, x), "a quadratic point is not on the curve")
        require(not entry.unread(), "a quadratic point has a field that is not proved")
        pairs.append(f"({x.lift()}, {y.lift()})".replace("y", f"sqrt({n})"))
    # Distinct points have distinct words, and the same point has the same.
    require(len(set(pairs)) == len(pairs) == fact.count, "the proof gives other `quadratic_points`")
    if not pairs:
        return f"{rational} It has no quadratic point with an irrational x."
    listed = ", ".join(pairs)
    return (
        f"{rational} Its quadratic points with an irrational x are {listed} and their conjugates."
    )
