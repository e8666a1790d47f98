"""Each rational point P of a curve of genus 2 has ĥ(2P - W) ≤ log `constant` + 8·log H(x(P))."""

from dataclasses import dataclass

from ..claims import Claim
from ..errors import require
from ..kummer import kummer
from ..pari import pari


@dataclass(frozen=True)
class CurveHeights:
    """The constant K."""

    constant: int


def verify(claim: Claim) -> CurveHeights:
    """Bounds the forms that give the coordinates of 2P - W, and the growth under doubling."""
    require(claim.model.genus == 2, "the genus is not 2")
    variety, constant = kummer(claim.model), claim.statement["constant"].integer()
    largest = max(pari.normlp(form, 1) for form in variety.tangent)
    require(constant**3 >= largest**3 * variety.growth, "the constant is too small")
    return CurveHeights(constant)
