"""A curve of genus 1 has this point, and its points form a group of this positive rank, or more."""

from dataclasses import dataclass

from ..claims import Claim
from ..curve import Model, Point
from ..data import Data
from ..errors import Rejected, require
from . import jacobian
from .finite_index import FiniteIndex
from .independence import Independence

QUESTIONS = ("infinite",)


@dataclass(frozen=True)
class Infinite:
    """The rank is at least `least`, and equals it if that is `exact`."""

    model: Model
    point: Point
    least: int
    exact: bool

    def compare(self, data: Data) -> None:
        """Checks the two fields on the rank."""
        require(data["rank_lower_bound"].integer() == self.least, "the proof gives another bound")
        rank = None if data["rank"].nullable() is None else data["rank"].integer()
        require(rank == (self.least if self.exact else None), "the proof gives another `rank`")


def verify(claim: Claim) -> Infinite:
    """With a point, the curve is isomorphic to its Jacobian, on which the premise has points."""
    model = jacobian.users_model(claim)
    require(claim.model.degree == 3, "the first model is not a cubic")
    require(not (model.integral or claim.model.integral), "a model is marked `integral`")
    index, independence = claim.optional(FiniteIndex), claim.optional(Independence)
    if index and not independence:
        least = len(index.free)
    elif independence and not index:
        least = len(independence.points)
    else:
        raise Rejected("it needs just one premise with independent points")
    require(least > 0, "there is no point of infinite order")
    fact = Infinite(model, model.point(claim.statement["point"]), least, index is not None)
    fact.compare(claim.statement)
    return fact


def conclude(fact: Infinite, certificate: Data) -> str:
    """Compares the curve and the rank of the certificate with those that were proved."""
    curve = fact.model.equation
    curve.compare(certificate)
    fact.compare(certificate)
    point = fact.model.in_words(fact.model.on_users_curve(fact.point))
    return (
        f"The curve {curve} has infinitely many rational points. With the origin {point} they "
        f"form a group of rank {'' if fact.exact else 'at least '}{fact.least}."
    )
