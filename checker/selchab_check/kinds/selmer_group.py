"""The group S of the pairs that pass the local conditions has this basis and this dimension.

S contains the image of every point of J(Q) that has a rational divisor. See docs/jacobian.md,
"The global group".
"""

from dataclasses import dataclass

from ..algebra import rational_square_class
from ..claims import Claim
from ..errors import require
from ..f2 import Span, combine, kernel
from ..local_points import real_classes
from .descent import Descent
from .local_image import LocalImage


@dataclass(frozen=True)
class SelmerGroup:
    """The group S, as vectors of a `Descent`."""

    descent: Descent
    basis: list[int]
    """The vectors of the statement, which span the fake group modulo the scalars."""
    dimension: int
    even_places: int
    """The number of places without a divisor of odd degree."""
    sign_conditions: int
    """The codimension of S among the pairs that pass every condition up to sign."""
    has_condition_at_two: bool


def verify(claim: Claim) -> SelmerGroup:
    """Computes S by linear algebra."""
    model, descent = claim.model, claim.premise(Descent)
    images = {image.prime: image for image in claim.premises(LocalImage)}
    missing = set(descent.primes) - set(images) - (set() if model.even else {2})
    require(not missing, f"the local image at {min(missing, default=0)} is missing")

    # The norm is a square if it is positive and has even valuations in Sigma.
    space = [1 << i for i in range(descent.dimension)]
    for place in (None, *descent.primes):
        parities = [rational_square_class(norm, place) for norm in descent.norms]
        space = kernel(space, (combine(parities, vector) for vector in space))

    real = model.algebra.local(None)
    points = real_classes(model)
    base = points[0] if model.even and points else 0
    # Conjugate points have a positive n, and a real point P gives the class (1, -1) of 2P.
    real_image = [vector ^ base for vector in points] + ([real.sign] if points else [])
    conditions: dict[int | None, Span] = {None: Span(real.scalars.basis + real_image)}
    conditions |= {p: image.image for p, image in images.items()}

    for place, image in conditions.items():
        fake = Span([model.algebra.local(place).sign, *image.basis])
        space = kernel(space, (fake.reduce(descent.restrict(v, place)) for v in space))
    pairs = [*space, descent.sign]
    for place, image in conditions.items():
        if model.algebra.local(place).sign not in image:
            pairs = kernel(pairs, (image.reduce(descent.restrict_pair(v, place)) for v in pairs))

    basis = [vector.vector(descent.dimension) for vector in claim.statement["basis"]]
    stated = Span(descent.scalars.basis + basis)
    require(all(v in stated for v in space), "the basis does not span the Selmer group")
    require(stated.dimension == len(space), "the basis spans more than the Selmer group")
    square_scalar = model.genus % 2 == 0 and bool(descent.scalars.relations)
    sign_is_trivial = model.algebra.has_odd_factor or square_scalar
    dimension = len(pairs) - descent.scalars.dimension - sign_is_trivial
    require(claim.statement["dimension"].integer() == dimension, f"the dimension is {dimension}")
    even_places = (not points) + sum(not image.has_odd_divisor for image in images.values())
    failing = len(space) + 1 - len(pairs)
    return SelmerGroup(descent, basis, dimension, even_places, failing, 2 in images)
