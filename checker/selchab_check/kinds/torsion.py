"""These points generate a direct sum H of cyclic groups of these orders, and the order of the whole
torsion subgroup of J(Q) divides `bound`."""

from dataclasses import dataclass
from itertools import pairwise
from math import gcd, prod

from ..cantor import Divisor
from ..claims import Claim
from ..data import Data
from ..divisors import jacobian, read_divisor, reduction, vanishes
from ..errors import require
from ..pari import pari
from ..reduction import Reduction
from ..separation import read_frame, separate_by_descent, separate_by_reduction
from ..table import Table
from ..torsion_heights import exclude_by_height
from .descent import Descent


@dataclass(frozen=True, eq=False)
class Torsion:
    """The known torsion, and a multiple of the whole order."""

    generators: list[Divisor]
    orders: list[int]
    bound: int

    def require_complete(self) -> None:
        """Rejects the claim unless no point of finite order is missing."""
        require(self.bound == prod(self.orders), "the torsion is not complete")

    def complete_at(self, prime: int) -> bool:
        """Whether no point is missing whose order is a power of this prime."""
        return self.bound // prod(self.orders) % prime != 0

    def part(self, prime: int) -> list[Divisor]:
        """The generators whose order this prime divides."""
        return [p for p, n in zip(self.generators, self.orders, strict=True) if n % prime == 0]


def verify(claim: Claim) -> Torsion:
    """Checks the orders over Q, the group modulo a prime, and the bound one prime at a time."""
    model, statement, rational = claim.model, claim.statement, jacobian(claim.model)
    generators = [read_divisor(model, data) for data in statement["generators"]]
    orders = [n.integer(2) for n in statement["orders"].items(len(generators))]
    torsion = Torsion(generators, orders, statement["bound"].integer(1))
    require(all(n % m == 0 for m, n in pairwise(orders)), "an order does not divide the next")
    require(torsion.bound % prod(orders) == 0, "the known torsion does not divide the bound")

    if model.genus == 1:
        f0, f1, f2, c = (model.f[i] for i in range(4))
        multiple = int(pari.elltors(pari.ellinit([0, f2, 0, f1 * c, f0 * c * c]))[0])
        primes = [Reduction.beyond(rational, 3).q]
    else:
        primes = [q.prime() for q in claim.witness["primes"]]
        require(primes, "no prime bounds the torsion")
        multiple = gcd(*(reduction(model, q).exact.order for q in primes))
    group = reduction(model, primes[0])
    table = Table(group, [group.image(point) for point in generators])
    require(len(table.elements) == prod(orders), "the generators span a group of another order")
    for point, order in zip(generators, orders, strict=True):
        require(vanishes(rational, [order], [point]), "an order does not kill its point")

    excess = multiple // gcd(multiple, torsion.bound)
    for part in claim.witness["parts"] if model.genus > 1 else []:
        prime = part["prime"].prime()
        _verify_part(claim, torsion, prime, part)
        excess //= prime ** int(pari.valuation(excess, prime))
    require(excess == 1, f"the torsion may be {excess} times too large for the bound")
    return torsion


def _verify_part(claim: Claim, torsion: Torsion, prime: int, data: Data) -> None:
    """Verifies that the order of the torsion at one prime divides the bound."""
    by = data["by"].choice(["structure", "descent", "separation", "height"])
    known = torsion.part(prime)
    if by == "structure":
        invariants = [read_frame(claim.model, f, prime).invariants for f in data["frames"]]
        order = prod(map(min, zip(*invariants, strict=False)))
        require(invariants and torsion.bound % order == 0, f"the frames allow the order {order}")
    elif by == "descent":
        descent = claim.premise(Descent)
        require(prime == 2 and len(known) == descent.two_torsion, "a point of order 2 is missing")
        separate_by_descent(descent, data, known)
    elif by == "separation":
        ranks = [len(t.invariants) for t in separate_by_reduction(claim.model, data, known, [])]
        require(len(known) in ranks, f"the frames allow another point of order {prime}")
    else:
        claim.borrowed.add("height_bound")
        exclude_by_height(claim.model, prime, known, data)
