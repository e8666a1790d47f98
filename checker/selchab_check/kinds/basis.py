"""These generators, of these orders, generate J(Q). See docs/heights.md, "A basis"."""

from dataclasses import dataclass

from ..claims import Claim
from ..errors import require
from ..pari import pari
from .finite_index import FiniteIndex
from .height_pairing import HeightPairing
from .least_height import LeastHeight
from .torsion import Torsion

#: The r-th powers of Hermite's constants, from r = 1 on.
_HERMITE = [1, pari(4) / 3, 2, 4, 8, pari(64) / 3, 64, 256]


@dataclass(frozen=True)
class Basis:
    """The subgroup of this `finite_index` is all of J(Q)."""

    index: FiniteIndex


def verify(claim: Claim) -> Basis:
    """Bounds the index, and checks that the group is saturated at each prime up to that bound."""
    index, torsion = claim.premise(FiniteIndex), claim.premise(Torsion)
    require(index.torsion is torsion, "the generators rest on another torsion")
    torsion.require_complete()
    index.compare(claim)
    if r := len(index.free):
        pairing, least = claim.premise(HeightPairing), claim.premise(LeastHeight).height
        require(pairing.points == index.free, "the heights are those of other points")
        hermite, p = _HERMITE[r - 1] if r <= 8 else (1 + pari(r) / 4) ** r, index.unsaturated
        require(p**2 * least**r > hermite * pairing.regulator()[1], f"{p} may divide the index")
    return Basis(index)
