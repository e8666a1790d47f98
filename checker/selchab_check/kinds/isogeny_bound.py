"""The rank of J(Q) is at most `bound`, since J maps with a finite kernel to other Jacobians."""

from ..claims import Claim
from ..errors import require
from ..maps import Map
from ..pari import pari
from .rank_bound import RankBound, read_bound


def verify(claim: Claim) -> RankBound:
    """Checks that the maps pull back all regular differentials."""
    model, bounds = claim.model, claim.premises_about_any_model(RankBound)
    require(bounds, "it rests on no bound")
    entries = zip(claim.statement["maps"].items(len(bounds)), bounds, strict=True)
    forms = [w for data, b in entries for w in Map(data, model.f, b.model).differentials()]
    rank = pari.matrank(pari.Mat([pari.Colrev(form, model.genus) for form in forms]))
    require(rank == model.genus, "the maps have a kernel of positive dimension")
    return read_bound(claim, sum(b.bound for b in bounds))
