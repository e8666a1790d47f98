"""Every rational point lies on one of these two-covers, with its x in one of the cover's disks."""

from collections.abc import Iterator

from ..claims import Claim
from ..constraints import TwoCovers, read_cover
from ..disks import Disk, read_disks, subtract
from ..errors import require
from ..f2 import Span, combine
from ..local_points import has_point_in, pieces, real_classes
from .descent import Descent
from .selmer_group import SelmerGroup


def verify(claim: Claim) -> TwoCovers:
    """Lists the classes that come from a point at each place, and finds them in the statement."""
    model, descent, selmer = claim.model, claim.premise(Descent), claim.optional(SelmerGroup)
    covers: dict[int, list[Disk]] = {}
    for entry in claim.statement["covers"]:
        covers.setdefault(read_cover(model, entry["cover"]), []).extend(read_disks(entry["disks"]))

    at_two = list(pieces(model, 2))
    images: dict[int | None, set[int]] = {
        None: set(map(model.algebra.local(None).fake_scalars.reduce, real_classes(model))),
        2: {piece.square_class for piece in at_two},
    }
    for p in {p.prime() for p in claim.witness["primes"]} - {2}:
        images[p] = {piece.square_class for piece in pieces(model, p)}

    # The difference of two rational points is a rational divisor, so its class is in the group.
    base = descent.cover_of(model.point(claim.witness["base"]).x) if selmer else 0
    space = selmer.basis if selmer else [1 << i for i in range(descent.dimension)]
    for cover in _survivors(descent, base, Span(map(descent.scalars.reduce, space)).basis, images):
        require(cover in covers, "a two-cover that passes the local conditions is missing")
        local = descent.restrict_cover(cover, 2)
        disks = [piece.disk for piece in at_two if piece.square_class == local]
        left = subtract(disks, covers[cover])
        require(
            not any(has_point_in(model, d) for d in left),
            "a two-cover has points outside its disks",
        )
    return TwoCovers(covers)


def _survivors(
    descent: Descent, base: int, space: list[int], images: dict[int | None, set[int]]
) -> Iterator[int]:
    """The vectors in a coset whose class at each place lies in the image there."""
    # Each place cuts a coset into those of the kernel, of which only a few meet the image.
    steps = []
    for place in sorted(images, key=lambda place: len(images[place])):
        restrictions = Span(descent.restrict_cover(vector, place) for vector in space)
        steps.append((place, space, restrictions))
        space = [combine(space, relation) for relation in restrictions.relations]
    pending = [(base, 0)]
    while pending:
        vector, depth = pending.pop()
        if depth == len(steps):
            yield from (vector ^ combine(space, choice) for choice in range(1 << len(space)))
            continue
        place, basis, restrictions = steps[depth]
        here = descent.restrict_cover(vector, place)
        choices = (restrictions.solve(here ^ target) for target in images[place])
        pending += [(vector ^ combine(basis, c), depth + 1) for c in choices if c is not None]
