"""No unknown point lies in the closed parts, since none there is congruent to a center.

Arcs show that over Q_2. Next to a center, an `elliptic_branch` shows it for rational points.
See `confinement` in docs/certificates/selmer-chabauty.md.
"""

from operator import add

from .. import padic
from ..arcs import Arc, Chart, LocalJacobian
from ..claims import Claim
from ..constraints import Constraint, read_closed, read_known
from ..curve import Model
from ..data import Data
from ..disks import Disk, subtract
from ..divisors import divisor_of, jacobian
from ..errors import require
from ..local_points import has_point_in
from ..pari import Gen, X, valuation
from ..two_adic import Frame, Piece, Subgroup, Vector
from .congruence import Congruence
from .descent import Descent
from .elliptic_branch import EllipticBranch

#: The disks of the premises `elliptic_branch`, by the x of their centers.
BranchDisks = dict[Gen | None, Chart]


def verify(claim: Claim) -> Constraint:
    """Checks each closed part against each center."""
    model, congruence, descent = claim.model, claim.premise(Congruence), claim.optional(Descent)
    known, closed = read_known(claim), read_closed(claim)
    require(congruence.known <= known, "a point that the congruence knows is missing")
    branches = _branches(claim, congruence)
    far = padic.with_enough_digits(
        2, lambda n: _far_disks(model, congruence, branches, claim.witness, n)
    )
    for center, covered in zip(congruence.centers, far, strict=True):
        for cover, disks in closed:
            if cover is None or descent is None or cover == descent.cover_of(center.x):
                near = any(has_point_in(model, disk) for disk in subtract(disks, covered))
                require(not near, "a closed disk is not shown to be far from a center")
    return Constraint(known, closed)


def _branches(claim: Claim, congruence: Congruence) -> BranchDisks:
    """Matches each premise `elliptic_branch` with a center."""
    branches: BranchDisks = {}
    for branch in claim.premises(EllipticBranch):
        is_center = branch.base in {center.x for center in congruence.centers}
        require(is_center, "the base of a branch is not a center")
        require(branch.base not in branches, "a center has two branches")
        require(branch.chart.form(branch.chart.start), "a branch is at a Weierstrass point")
        branches[branch.base] = branch.chart
    return branches


def _far_disks(
    model: Model, congruence: Congruence, branches: BranchDisks, witness: Data, digits: int
) -> list[list[Disk]]:
    """For each center, disks with no unknown point that is congruent to it or to its conjugate."""
    entries = witness["centers"].items(len(congruence.centers))
    far: list[list[Disk]] = [[] for _ in entries]
    if witness["frame"].nullable() is None:
        require(not branches, "there is a branch, but no frame")
        return far
    frame = Frame(LocalJacobian(model, witness["frame"], digits), witness["frame"])
    require(frame.digits <= congruence.level, "the frame has more digits than the congruence")
    zero = Subgroup(frame, [], 0)
    for center, entry, disks in zip(congruence.centers, entries, far, strict=True):
        if entry["arcs"].items() or center.x in branches:
            base = divisor_of(model, center)
            twice = padic.exact(jacobian(model).times(2, base))
            double = frame.position(entry["double"], frame.digits, twice)
            if center.x in branches:
                disks.append(_on_branch(branches[center.x], zero, double))
            for data in entry["arcs"]:
                arc = Arc(model, data, digits)
                for piece in (Piece(frame, arc.path(base, False), p) for p in data["pieces"]):
                    for vectors in map(piece.vectors, piece.parts):
                        zero.value(vectors, piece.digits)
                        zero.value([list(map(add, v, double)) for v in vectors], piece.digits)
                    disks += map(arc.covered, piece.parts)
    return far


def _on_branch(chart: Chart, zero: Subgroup, double: Vector) -> Disk:
    """The disk of the chart, if it is so small that congruent points lift to the origin's branch.

    See docs/elliptic.md, "Only the branch of the origin".
    """
    frame = zero.frame
    nu, _ = zero.value([double], frame.digits, "the double of a center")
    j = 1 + max([nu, *frame.orders])
    require(j <= frame.digits, "the frame has too few digits for a branch")
    around = chart.form(chart.start + chart.step / 2 ** (j + 2) * X)
    require(valuation(around / around[0] - 1, 2) >= 2, "the disk of a branch is too large")
    return chart.disk
