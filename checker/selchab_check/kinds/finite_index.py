"""These generators span a subgroup of J(Q) whose index is finite, and prime to these primes."""

from dataclasses import dataclass
from itertools import count

from ..cantor import Divisor
from ..claims import Claim
from ..divisors import read_divisor
from ..errors import require
from ..pari import pari
from .independence import Independence
from .rank_bound import RankBound
from .saturation import Saturation
from .torsion import Torsion


@dataclass(frozen=True, eq=False)
class FiniteIndex:
    """The generators of the torsion with their orders, and then the others with the order 0."""

    torsion: Torsion
    generators: list[Divisor]
    orders: list[int]
    primes: list[int]

    @property
    def free(self) -> list[Divisor]:
        """The generators of infinite order, whose number is the rank."""
        return self.generators[len(self.torsion.orders) :]

    @property
    def unsaturated(self) -> int:
        """The least prime that may divide the index."""
        return next(p for p in count(2) if p not in self.primes and pari.isprime(p))

    def compare(self, claim: Claim) -> None:
        """Checks that a statement repeats `generators` and `orders`."""
        generators = [read_divisor(claim.model, data) for data in claim.statement["generators"]]
        require(generators == self.generators, "the premises have other generators")
        orders = [n.integer() for n in claim.statement["orders"]]
        require(orders == self.orders, "the premises have other orders")


def verify(claim: Claim) -> FiniteIndex:
    """Checks that the independent points reach the bound, and that the statement repeats them."""
    torsion, independence = claim.premise(Torsion), claim.premise(Independence)
    saturation, points = claim.optional(Saturation), independence.points
    require(independence.torsion is torsion, "the points rest on another torsion")
    require(not saturation or saturation.independence is independence, "other points are saturated")
    require(len(points) == claim.premise(RankBound).bound, "the points do not reach the rank bound")
    orders, primes = torsion.orders + [0] * len(points), saturation.primes if saturation else []
    fact = FiniteIndex(torsion, torsion.generators + points, orders, primes)
    fact.compare(claim)
    stated = [p.integer() for p in claim.statement["primes"]]
    require(stated == primes, "the premises have other primes")
    return fact
