"""No unknown point lies in the closed parts, since none there is congruent to a center over Q_2.

See `confinement` in docs/certificates/selmer-chabauty.md.
"""

from operator import add

from .. import padic
from ..arcs import Arc, LocalJacobian
from ..claims import Claim
from ..constraints import Constraint, read_closed, read_known
from ..curve import Model
from ..data import Data
from ..disks import Disk, subtract
from ..divisors import divisor_of, jacobian
from ..errors import require
from ..local_points import has_point_in
from ..two_adic import Frame, Piece, Subgroup
from .congruence import Congruence
from .descent import Descent


def verify(claim: Claim) -> Constraint:
    """Checks each closed part against each center."""
    model, congruence, descent = claim.model, claim.premise(Congruence), claim.optional(Descent)
    known, closed = read_known(claim), read_closed(claim)
    require(congruence.known <= known, "a point that the congruence knows is missing")
    far = padic.with_enough_digits(2, lambda n: _far_disks(model, congruence, claim.witness, n))
    for center, covered in zip(congruence.centers, far, strict=True):
        for cover, disks in closed:
            if cover is None or descent is None or cover == descent.cover_of(center.x):
                near = any(has_point_in(model, disk) for disk in subtract(disks, covered))
                require(not near, "a closed disk is not shown to be far from a center")
    return Constraint(known, closed)


def _far_disks(
    model: Model, congruence: Congruence, witness: Data, digits: int
) -> list[list[Disk]]:
    """For each center, disks above which no point is congruent to it or to its conjugate."""
    entries = witness["centers"].items(len(congruence.centers))
    far: list[list[Disk]] = [[] for _ in entries]
    if witness["frame"].nullable() is None:
        return far
    frame = Frame(LocalJacobian(model, witness["frame"], digits), witness["frame"])
    require(frame.digits <= congruence.level, "the frame has more digits than the congruence")
    zero = Subgroup(frame, [], 0)
    for center, entry, disks in zip(congruence.centers, entries, far, strict=True):
        if entry["arcs"].items():
            base = divisor_of(model, center)
            twice = padic.exact(jacobian(model).times(2, base))
            double = frame.position(entry["double"], frame.digits, twice)
            for data in entry["arcs"]:
                arc = Arc(model, data, digits)
                for piece in (Piece(frame, arc.path(base, False), p) for p in data["pieces"]):
                    for vectors in map(piece.vectors, piece.parts):
                        zero.value(vectors, piece.digits)
                        zero.value([list(map(add, v, double)) for v in vectors], piece.digits)
                    disks += map(arc.covered, piece.parts)
    return far
