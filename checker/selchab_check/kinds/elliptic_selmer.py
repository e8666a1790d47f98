"""The vectors of `basis` are independent, and their span holds the class of each point of E(k)."""

from dataclasses import dataclass
from functools import partial, reduce

from ..claims import Claim
from ..constraints import Constraint, read_closed, read_known
from ..data import Data
from ..elliptic import LocalCurve, Point
from ..errors import require
from ..f2 import Span, kernel
from ..fields import Completions
from ..pari import Gen, pari
from .elliptic_quotient import EllipticQuotient

#: This kills each point of `torsion`.
EXPONENT = 64


@dataclass(frozen=True)
class EllipticSelmer:
    """A subgroup of M(S, 2) that holds the class of each point of E(k)."""

    quotient: EllipticQuotient
    basis: list[int]


def verify(claim: Claim) -> EllipticSelmer:
    """Cuts M(S, 2) down by the real places, and by the local image at each listed prime."""
    quotient = claim.premise(EllipticQuotient)
    descent, k, classes = quotient.descent, quotient.descent.field, quotient.descent.classes
    real = Completions(classes.fields, None)
    least = real.square_class([-e or -(e**0) for e in quotient.roots])
    least = ~least & ~real.square_class(quotient.slopes)
    space = [1 << i for i in range(classes.dimension)]
    space = kernel(space, (classes.restrict(vector, None) & least for vector in space))
    for data in claim.witness["images"]:
        p, abscissas = data["prime"].prime(), [descent.read(xi) for xi in data["abscissas"]]
        below, above = Completions([k], p), Completions(classes.fields, p)
        squares = all(w and not below.square_class([w]) for w in map(quotient.cubic, abscissas))
        require(squares, f"an abscissa has no point at {p}")
        image = Span(above.square_class(quotient.delta(xi)) for xi in abscissas)
        dimension = len(above.components) - len(below.components) + k.degree * (p == 2)
        require(image.dimension == dimension, f"the abscissas do not span the image at {p}")
        space = kernel(space, (image.reduce(classes.restrict(vector, p)) for vector in space))
    basis = read_basis(claim, quotient, space, "the local conditions leave")
    return EllipticSelmer(quotient, basis)


def read_basis(claim: Claim, quotient: EllipticQuotient, space: list[int], what: str) -> list[int]:
    """The field `basis`, which must be another basis of this space."""
    basis = [
        vector.vector(quotient.descent.classes.dimension) for vector in claim.statement["basis"]
    ]
    require(Span(basis).dimension == len(basis), "the vectors of the basis are dependent")
    same = len(basis) == len(space) == Span(basis + space).dimension
    require(same, f"the basis does not span what {what}")
    return basis


def read_point(quotient: EllipticQuotient, data: Data) -> list[Gen]:
    """A point of E(k)."""
    xi, eta = map(quotient.descent.read, data.items(2))
    require(eta**2 == quotient.cubic(xi), "a point is not on E")
    return [xi, eta]


class Gamma:
    """The group Γ in the statement of a constraint. Each of its generators is a list of terms."""

    def __init__(self, quotient: EllipticQuotient, statement: Data) -> None:
        read = partial(read_point, quotient)
        self.torsion = [[read(point)] for point in statement["torsion"]]
        self.free = [[read(point) for point in terms] for terms in statement["generators"]]
        curve = pari.ellinit([quotient.a, quotient.b])
        killed = all(len(pari.ellmul(curve, point, EXPONENT)) == 1 for (point,) in self.torsion)
        require(killed, f"a point of `torsion` is not killed by {EXPONENT}")
        self.classes = Span()
        for terms in self.torsion + self.free:
            vectors = (quotient.descent.classes.coordinates(quotient.delta(x)) for x, _ in terms)
            self.classes.add(reduce(int.__xor__, vectors, 0))


def local_sum(curve: LocalCurve, terms: list[list[Gen]]) -> Point:
    """A generator of Γ, as a point over k ⊗ Q_p."""
    return reduce(curve.add, (curve.point(*point) for point in terms), curve.origin)


def read_constraint(claim: Claim, quotient: EllipticQuotient) -> Constraint:
    """The constraint on the two-cover of the quotient, whose disks are yet to be verified."""
    known, closed = read_known(claim), read_closed(claim)
    require(quotient.base in known, "the base is not known")
    require([part.cover for part in closed] == [quotient.cover], "it closes another two-cover")
    return Constraint(known, closed)
