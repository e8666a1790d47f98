"""The rank of J(Q) is at most `bound`. See docs/jacobian.md, "The rank"."""

from dataclasses import dataclass

from ..claims import Claim
from ..curve import Model
from ..errors import require
from .pairing import pairing_on
from .selmer_group import SelmerGroup


@dataclass(frozen=True)
class RankBound:
    """An upper bound for the rank of the Jacobian of a model. Other kinds prove one too."""

    model: Model
    bound: int


def verify(claim: Claim) -> RankBound:
    """Derives the bound from the Selmer group."""
    model, selmer = claim.model, claim.premise(SelmerGroup)
    bound = selmer.dimension - selmer.descent.two_torsion
    rank = pairing_on(claim, selmer).rank
    if model.genus % 2:
        # Selmer elements without a pair: docs/jacobian.md, "When the dimension is only a bound".
        bound += selmer.even_places - selmer.sign_conditions
    else:
        # The rank of the pairing has the parity of the number of deficient places.
        bound -= rank + (rank + selmer.even_places) % 2
    return read_bound(claim, bound)


def read_bound(claim: Claim, proved: int) -> RankBound:
    """The field `bound`, which must be no better than what is proved."""
    stated = claim.statement["bound"].integer(0, 10**6)
    require(stated >= proved, f"the premises give only the bound {proved}")
    return RankBound(claim.model, stated)
