"""These parts hold no unknown point, because an automorphism takes them to closed ones."""

from ..claims import Claim
from ..constraints import Constraint, Open, read_closed, read_known
from ..disks import subtract
from ..errors import require
from ..pari import Gen, X, form_at, pari
from .descent import Descent


def verify(claim: Claim) -> Constraint:
    """Checks the automorphism, and looks for the image of each part among the open ones."""
    model, known, closed = claim.model, read_known(claim), read_closed(claim)
    a, b, c, e = matrix = [pari(entry.integer()) for entry in claim.statement["matrix"].items(4)]
    require(a * e != b * c, "the matrix is not invertible")
    moved = form_at(model.f, 2 * model.genus + 2, a * X + b, c * X + e)
    ratio = pari.pollead(moved) / model.c
    require(moved == ratio * model.f and pari.issquare(ratio), "the matrix is no automorphism")

    def phi(x: Gen | None) -> Gen | None:
        top, bottom = (a, c) if x is None else (a * x + b, c * x + e)
        return top / bottom if bottom != 0 else None

    require({phi(x) for x in known} == known, "the automorphism moves a known point to another")
    descent, parts = claim.optional(Descent), Open(claim).parts()
    moves: dict[int | None, int] = (
        {descent.cover_of(x): descent.cover_of(phi(x)) for x in known} if descent else {}
    )
    for cover, disks in closed:
        require(cover is None or descent, "it names a two-cover without the descent")
        image = [disk.image(matrix) for disk in disks]
        require(not subtract(image, model.domain), "an image is not integral")
        for other, still_open in parts:
            # Two points lie on the same two-cover exactly if their images do.
            elsewhere = other != moves[cover] if cover in moves else other in moves
            if cover is not None and other is not None and elsewhere:
                continue
            require(not any(d.meets(o) for d in image for o in still_open), "an image is open")
    return Constraint(known, closed)
