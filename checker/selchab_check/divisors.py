"""The rational divisors of a certificate, and the groups of a model in which they lie."""

from collections.abc import Sequence
from functools import cache

from .cantor import Divisor, Jacobian
from .curve import Model, Point
from .data import MAX_DEGREE, Data
from .errors import Unreadable, require
from .pari import X, pari
from .reduction import Reduction
from .residue_group import ResidueGroup

MAX_PRIME = 2**20


@cache
def jacobian(model: Model) -> Jacobian:
    """The group over Q. A quartic has none here, since its points of J may have no divisor."""
    require(model.degree != 4, "the model is a quartic")
    return Jacobian(model.f)


@cache
def reduction(model: Model, q: int) -> ResidueGroup:
    """The group modulo a prime, which must be good."""
    if q > MAX_PRIME:
        raise Unreadable(f"a prime of reduction is above {MAX_PRIME}")
    return ResidueGroup(Reduction(jacobian(model), q))


def vanishes(group: Jacobian, multiples: Sequence[int], divisors: Sequence[Divisor]) -> bool:
    """Whether a combination is 0 over Q. If not, it may be huge, so a large prime comes first."""
    modular = Reduction.beyond(group, 2**61)
    if modular.combination(multiples, map(modular.image, divisors)).degree:
        return False
    return group.combination(multiples, divisors).degree == 0


def read_divisor(model: Model, data: Data, parity: int = 0) -> Divisor:
    """A divisor, reduced. If f has even degree it has this parity, so by default it lies in J."""
    group, a, b = jacobian(model), data["a"].polynomial(), data["b"].polynomial()
    infinity = data["infinity"].integer(-MAX_DEGREE, MAX_DEGREE)
    require(pari.pollead(a) == 1 and (model.f - b * b) % a == 0, "a divisor is not on the curve")
    require(group.root or not infinity, "a divisor has an irrational point at infinity")
    divisor = Divisor(a, b % a, infinity)
    require(not model.even or divisor.degree % 2 == parity, "a divisor has the wrong parity")
    return group.reduce(divisor)


def divisor_of(model: Model, point: Point) -> Divisor:
    """A rational point as a divisor."""
    if point.x is None:
        return jacobian(model).zero._replace(infinity=int(pari.sign(point.y)))
    return Divisor(X - point.x, pari.Pol(point.y))
