"""The curve d*y^2 = 4x^p + 1, for d = 1 or 5, has only its three obvious rational points."""

from dataclasses import dataclass

from ..claims import Claim
from ..curve import Equation
from ..data import MAX_DEGREE, Data
from ..errors import require
from ..f2 import Span, kernel
from ..pari import X, pari
from .local_image import LocalImage
from .points import Points, compare_points
from .square_classes import ProductOfClasses, SquareClasses

QUESTIONS = ("flt", "gfe")


@dataclass(frozen=True)
class Fermat:
    """The points of the curve with this exponent and twist."""

    exponent: int
    twist: int
    points: Points


def verify(claim: Claim) -> Fermat:
    """Checks the two conditions of Proposition 7.3 or 8.5."""
    model, group = claim.model, claim.premise(SquareClasses)
    p, d = claim.statement["exponent"].prime(), claim.statement["twist"].integer()
    require(
        d in (1, 5) and (5 if d == 1 else 7) <= p <= MAX_DEGREE, "no criterion covers this case"
    )
    f = 4 * X**p + 1
    require(model.equation == Equation(d, 0, f) and model.f == d * f, "the model is another")
    require(model.matrix[1:3] == (0, 0) and model.matrix[0] == model.matrix[3], "the model moves x")
    require(not model.integral, "the model is marked integral")
    require(
        model.algebra.fields == [field := group.field], "the square classes are of another field"
    )
    bad = {2} | ({5} if d == 5 else set()) | ({p} if pow(2, p - 1, p**2) == 1 else set())
    require(bad <= set(group.primes), "a bad prime is missing")

    classes, space = ProductOfClasses([group]), [1 << i for i in range(group.dimension)]
    for local in claim.premises(LocalImage):
        space = kernel(space, (local.image.reduce(classes.restrict(v, local.prime)) for v in space))
    (at_two,) = field.completions(2)
    selmer = Span(classes.restrict(vector, 2) for vector in space)
    require(not selmer.relations, "the Selmer group does not inject at 2")

    g, x0 = model.genus, pari(int(d == 5))
    root_of_two, z = 2 * (-field.theta) ** g, 1 / (x0 - field.theta)
    series = sum(z**2**k for k in range(g.bit_length()))
    for element in (1 + root_of_two ** (2 * p - 1), 1 + 2 * z, 1 + 2 * series):
        require(at_two.square_class(element) not in selmer, "the Selmer group holds a class of q")
    return Fermat(p, d, Points(model, frozenset([None, x0])))


def conclude(fact: Fermat, certificate: Data) -> str:
    """Compares the certificate with the curve, and draws the consequence for Fermat's equation."""
    p, question = fact.exponent, "flt" if fact.twist == 1 else "gfe"
    require(certificate["question"].text() == question, "the proof answers another question")
    require(certificate["exponent"].integer() == p, "the proof is for another exponent")
    return compare_points(fact.points, certificate) + (
        f" So x^{p} + y^{p} = z^{p} has no solution in nonzero integers."
        if question == "flt"
        else f" So x^5 + y^5 = z^{p} has no solution in nonzero coprime integers."
    )
