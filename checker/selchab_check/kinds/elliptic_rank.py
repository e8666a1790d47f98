"""The rank of a cubic over Q is at most `bound`, since E(Q)/2E(Q) embeds in the premise's group."""

from ..claims import Claim
from ..errors import require
from .elliptic_selmer import EllipticSelmer
from .rank_bound import RankBound, read_bound


def verify(claim: Claim) -> RankBound:
    """Over Q the factor of a cubic is f/c, and the twist is c times a square. So E is the model."""
    model, selmer = claim.model, claim.premise(EllipticSelmer)
    require(model.degree == 3, "the model is not a cubic")
    require(selmer.quotient.descent.field.degree == 1, "the field is not Q")
    return read_bound(claim, len(selmer.basis) - (len(model.algebra.fields) - 1))
