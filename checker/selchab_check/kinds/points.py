"""Every rational point of the model has its x among the known ones.

If the model is marked `integral`, that is said of those at which the user's x lies in Z_2.
"""

from collections.abc import Set
from dataclasses import dataclass

from ..claims import Claim
from ..constraints import Open, read_known
from ..curve import Model
from ..data import Data
from ..errors import Rejected, require
from ..pari import Gen

QUESTIONS = ("points",)


@dataclass(frozen=True)
class Points:
    """The abscissas of all rational points of the model, or if it is `integral` of its domain."""

    model: Model
    known: frozenset[Gen | None]


def verify(claim: Claim) -> Points:
    """Checks that the premises leave nothing open."""
    known = read_known(claim)
    for cover, disks in Open(claim).parts():
        where = "" if cover is None else " on one of the two-covers"
        raise Rejected(f"the disk {str(disks[0])[:100]} is left open{where}")
    return Points(claim.model, known)


def conclude(fact: Points, certificate: Data) -> str:
    """Compares the curve and the points of the certificate with those that were proved."""
    integral = certificate["integral"].boolean()
    require(integral == fact.model.integral, "the proof has another `integral`")
    return compare_points(fact, certificate)


def read_points(certificate: Data, proved: Set[tuple[Gen, ...]]) -> list[tuple[Gen, ...]]:
    """The field `points`, which must list each of these triples once."""
    stated = [tuple(n.rational() for n in triple.items(3)) for triple in certificate["points"]]
    require(len(stated) == len(proved) and set(stated) == proved, "the proof gives other `points`")
    return stated


def compare_points(fact: Points, certificate: Data) -> str:
    """Checks the fields `curve` and `points`, and returns what they say."""
    model = fact.model
    model.equation.compare(certificate)
    abscissas = [x for x in fact.known if any(disk.holds(x) for disk in model.domain)]
    points = {model.on_users_curve(point) for x in abscissas for point in model.points_above(x)}
    stated = read_points(certificate, points)
    which = " with x in Z_2" if model.integral else ""
    if not points:
        return f"The curve {model.equation} has no rational point{which}."
    words = map(model.in_words, stated)
    return f"The rational points{which} of {model.equation} are exactly {', '.join(words)}."
