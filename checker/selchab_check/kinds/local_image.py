"""The sums of these divisors that lie in J generate A/2A.

A is the group of the points of J(Q_p) that have a divisor. See docs/jacobian.md, "Local images".
"""

from dataclasses import dataclass

from ..claims import Claim
from ..curve import Model
from ..data import Data
from ..errors import require
from ..f2 import Span
from ..padic import require_near
from ..pari import Gen, degree, pari


@dataclass(frozen=True)
class LocalImage:
    """The image of A among the local pairs, and whether C has a divisor of odd degree over Q_p."""

    prime: int
    image: Span
    """It holds the scalars too."""
    has_odd_divisor: bool


def verify(claim: Claim) -> LocalImage:
    """Checks that the divisors exist over Q_p, and that their classes reach the dimension."""
    model, p = claim.model, claim.statement["prime"].prime()
    algebra, local = model.algebra, model.algebra.local(p)
    divisors = [_divisor(model, p, pair) for pair in claim.statement["divisors"]]
    # Each divisor has its polynomial, and the product of its y-coordinates modulo 2p.
    sums = [(a, pari.polresultant(a, b)) for a, b in divisors]
    if model.even and (odd := [(a, y) for a, y in sums if degree(a) % 2]):
        sums = [(a * odd[0][0], y * odd[0][1]) if degree(a) % 2 else (a, y) for a, y in sums]
    classes = [
        local.pair_class(algebra.delta(a), y / (-model.c) ** (degree(a) // 2)) for a, y in sums
    ]

    image = Span(local.norms.basis + classes)
    dimension = local.two_torsion(with_divisor=True) + (model.genus if p == 2 else 0)
    reached = image.dimension - local.norms.dimension
    require(reached == dimension, f"the divisors reach the dimension {reached}, not {dimension}")
    return LocalImage(p, Span(local.scalars.basis + classes), local.sign in image)


def _divisor(model: Model, p: int, data: Data) -> tuple[Gen, Gen]:
    a, b = (part.polynomial() for part in data.items(2))
    require(degree(a) >= 1 and pari.pollead(a) == 1, "the polynomial of a divisor is not monic")
    require_near(model.f, a, b, p)
    return a, b
