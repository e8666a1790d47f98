"""Each point of the user's equation with X and Y in Z has its X among the `known` integers."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..claims import Claim
from ..curve import Equation
from ..data import Data
from ..errors import require
from ..pari import Gen, X, at, pari, rational_roots
from ..small_points import periodic_row
from .deep_sieve import DeepSieve
from .integral_bound import IntegralBound
from .no_integral_point import NoIntegralPoint
from .points import Points
from .runge import Runge

QUESTIONS = ("integral-points",)


@dataclass(frozen=True)
class IntegralPoints:
    """The abscissas, of which some may belong to no integral point."""

    equation: Equation
    known: frozenset[int]


def verify(claim: Claim) -> IntegralPoints:
    """Checks that `known` holds each X that the premises allow, if that has an integral point."""
    model, known = claim.model, frozenset(x.integer() for x in claim.statement["known"])
    if claim.optional(NoIntegralPoint):
        candidates = []
    elif runge := claim.optional(Runge):
        candidates = list(_square_values(runge.form, runge.bound))
    else:
        if complete := claim.optional(Points):
            points = [point for x in complete.known for point in model.points_above(x)]
        elif (sieve := claim.premise(DeepSieve)).bits is None:
            points = []
        else:
            points, upper = sieve.centers, claim.premise(IntegralBound).bits
            require(sieve.bits >= upper, "the sieve does not pass the upper bound")
        triples = map(model.on_users_curve, points)
        candidates = [int(x) for x, y, z in triples if z == 1 and pari.denominator(y) == 1]
    for x in candidates:
        require(x in known or not _ordinates(model.equation, x), "an integral point is missing")
    return IntegralPoints(model.equation, known)


def _square_values(form: Gen, bound: int) -> Iterator[int]:
    """The integers up to the bound in size at which the form is a square modulo some primes."""
    row = -1
    for p in map(int, pari.primes(bound.bit_length() + 8)):
        squares = {y * y % p for y in range(p)}
        row &= periodic_row([x for x in range(p) if int(at(form, x) % p) in squares], p, bound)
    digits, i = f"{row:b}", -1
    while (i := digits.find("1", i + 1)) >= 0:
        yield len(digits) - 1 - i - bound


def _ordinates(equation: Equation, x: int) -> list[int]:
    roots = rational_roots(equation.d * X**2 + at(equation.h, x) * X - at(equation.rhs, x))
    return [int(y) for y in roots if pari.denominator(y) == 1]


def conclude(fact: IntegralPoints, certificate: Data) -> str:
    """Compares the curve and the points of the certificate with those that were proved."""
    equation = fact.equation
    equation.compare(certificate)
    points = sorted((x, y, 1) for x in fact.known for y in _ordinates(equation, x))
    stated = [tuple(n.integer() for n in triple.items(3)) for triple in certificate["points"]]
    require(sorted(stated) == points, "the proof gives other `points`")
    if not points:
        return f"The equation {equation} has no solution in integers."
    words = ", ".join(f"({pari(x)}, {pari(y)})" for x, y, _ in points)
    return f"The solutions in integers of {equation} are exactly {words}."
