"""No unknown point has its x in the closed disks, by Theorem 2.1 for the Jacobian.

See docs/proof.md, "Selmer group Chabauty", and docs/certificates/selmer-chabauty.md.
"""

from .. import padic
from ..arcs import Arc, LocalJacobian
from ..cantor import Divisor, Jacobian
from ..claims import Claim
from ..constraints import Constraint, TwoCovers, read_closed, read_known
from ..curve import Model
from ..data import Data
from ..disks import Disk, subtract
from ..divisors import divisor_of, jacobian, read_divisor, vanishes
from ..errors import require
from ..f2 import Span
from ..local_points import has_point_in
from ..pari import Gen, X, pari, valuation
from ..separation import separate_by_descent
from ..two_adic import Criterion, Frame, Piece, Subgroup
from .descent import Descent
from .pairing import pairing_on
from .selmer_group import SelmerGroup


def verify(claim: Claim) -> Constraint:
    """Checks that each point over Q_2 in the closed disks is on no two-cover, or on a piece."""
    model, known, closed = claim.model, read_known(claim), read_closed(claim)
    require(model.genus >= 2, "the genus is 1")
    selmer, covers = claim.premise(SelmerGroup), claim.optional(TwoCovers)
    claim.premise(Descent)
    # Only arcs use the kernel, and the base of an arc is a divisor of odd degree.
    selmer = pairing_on(claim, selmer).kernel
    left = [disk for part in closed for disk in part.disks]
    if covers:
        left = subtract(left, subtract(left, [d for ds in covers.covers.values() for d in ds]))
    if claim.witness["groups"].items():
        covered = padic.with_enough_digits(2, lambda n: _covered(claim.witness, selmer, known, n))
        left = subtract(left, covered)
    require(not any(has_point_in(model, disk) for disk in left), "a closed disk is not covered")
    return Constraint(known, closed)


def _covered(
    witness: Data, selmer: SelmerGroup, known: frozenset[Gen | None], digits: int
) -> list[Disk]:
    """The disks on which the groups leave no unknown point."""
    descent, model, torsion = selmer.descent, selmer.descent.model, []
    for divisor, order in (entry.items(2) for entry in witness["torsion"]):
        torsion.append(read_divisor(model, divisor))
        killed = vanishes(jacobian(model), [order.integer(1)], torsion[-1:])
        require(killed, "an order does not kill its point")
    frame = Frame(LocalJacobian(model, witness["frame"], digits), witness["frame"])

    # An arc has a base of odd degree. So S holds each class of J(Q), and each pair over its basis.
    local = model.algebra.local(2)
    image = Span(descent.restrict_cover(vector, 2) for vector in selmer.basis)
    classes = [local.fake_scalars.reduce(vector & ~local.sign) for vector in frame.classes]
    meeting = Span(map(image.reduce, classes)).relations
    kernel = selmer.dimension - image.dimension - len(Span(classes).relations)

    covered: list[Disk] = []
    for data in witness["groups"]:
        points = torsion + [read_divisor(model, point) for point in data["generators"]]
        separate_by_descent(descent, data, points)
        vectors = [
            frame.position(position, frame.digits, padic.exact(point))
            for position, point in zip(data["positions"].items(len(points)), points, strict=True)
        ]
        subgroup = Subgroup(frame, vectors, len(points) - len(torsion))
        criterion = Criterion(subgroup, meeting, len(points) - kernel)
        for entry in data["arcs"]:
            arc, base = Arc(model, entry, digits), read_divisor(model, entry["base"], parity=1)
            path = arc.path(base, _is_anchored(model, arc, base, entry["order"], known))
            for piece in entry["pieces"]:
                covered += map(arc.covered, criterion.excluded(Piece(frame, path, piece)))
    return covered


def _is_anchored(
    model: Model, arc: Arc, base: Divisor, order: Data, known: frozenset[Gen | None]
) -> bool:
    """Whether φ(0) - base has finite order, and φ(0) is known or not rational."""
    x = None if arc.reversed else arc.center
    value, points = model.value(x), model.points_above(x)
    if arc.ordinate is None and value:
        return False
    if order.nullable() is None:
        start = [p for p in points if not value or valuation(p.y / arc.ordinate - 1, 2) >= 2]
        return x in known and jacobian(model).equal(divisor_of(model, start[0]), base)
    if model.even or base.degree or points:
        return False
    twist, point = Jacobian(value * model.f), Divisor(X - x, pari.Pol(value))
    return vanishes(twist, [order.integer(1)], [point])
