"""On the branch of H through the origin, no other point over k has a rational x in the disk.

See `elliptic_branch` in docs/certificates/elliptic.md. A `confinement` uses this claim.
"""

from dataclasses import dataclass

from .. import padic
from ..arcs import Chart
from ..claims import Claim
from ..data import Data
from ..disks import Disk
from ..errors import require
from ..pari import Gen
from .elliptic_chabauty import Examiner
from .elliptic_selmer import EllipticSelmer, Gamma


@dataclass(frozen=True)
class EllipticBranch:
    """The x of the origin, and the disk as a chart that starts there."""

    base: Gen | None
    chart: Chart


def verify(claim: Claim) -> EllipticBranch:
    """Checks that the one lift is the branch of the origin, and applies Theorem 2.1 to it."""
    selmer, disk = claim.premise(EllipticSelmer), claim.statement["disk"]
    quotient = selmer.quotient
    require(quotient.q, "the base is a root of the quartic")
    require(_is_around(disk, quotient.base), "the disk does not have the base as its center")
    gamma = Gamma(quotient, claim.statement)
    covered = padic.with_enough_digits(2, lambda n: _covered(claim.witness, selmer, gamma, n))
    require(any(d.contains(Disk.read(disk)) for d in covered), "no subdisk covers the disk")
    return EllipticBranch(quotient.base, Chart(claim.model, disk, False, 0))


def _is_around(data: Data, base: Gen | None) -> bool:
    """Whether a disk is written with this abscissa as its center."""
    center, _, complement = Disk.read(data)
    return bool(complement == (base is None) and center == (0 if base is None else base))


def _covered(witness: Data, selmer: EllipticSelmer, gamma: Gamma, digits: int) -> list[Disk]:
    """The disks above which the branch has no point of H(k), unless it is the origin."""
    require(len(witness["charts"].items()) == 1, "there is not just one chart")
    (data,) = witness["charts"]
    require(not data["ramified"].boolean(), "the chart is ramified")
    require(_is_around(data["disk"], selmer.quotient.base), "the chart has another center")
    require(len(data["lifts"].items()) == 1, "there is not just one lift")
    examiner = Examiner(witness, selmer, gamma, digits)
    chart = examiner.chart(data)
    require(chart.path(chart.ordinates[0]).anchored, "the lift is not the branch of the origin")
    return examiner.covered(chart, data)
