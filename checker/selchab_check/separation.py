"""Independence in J(Q)/l·J(Q), as in "Separation" of docs/certificates/jacobian.md."""

from collections.abc import Sequence

from .cantor import Divisor, degree
from .claims import Claim
from .curve import Model
from .data import Data
from .divisors import jacobian, read_divisor, reduction
from .errors import Rejected, require
from .f2 import Span
from .kinds.descent import Descent
from .pari import pari
from .table import Table


def read_frame(model: Model, data: Data, prime: int) -> Table:
    """The table of the whole primary part of a J(F_q), from divisors that must generate it."""
    group, generators = reduction(model, data["prime"].prime()), []
    exact, one = group.exact, group.exact.one
    for pair in data["divisors"]:
        a, b = (part.integer_polynomial() for part in pair.items(2))
        require(pari.pollead(a) == 1, "a divisor of a frame is not monic")
        require(not (model.f - b * b) % a * one, "a divisor of a frame is not on the curve")
        require(not model.even or degree(a) % 2 == 0, "a divisor of a frame has odd degree")
        generators.append(group.project(prime, group.element(Divisor(a * one, b % a * one))))
    table = Table(group, generators)
    whole = len(table.elements) == exact.primary_order(prime)
    require(whole, "a frame does not generate its group")
    return table


def separate(
    claim: Claim, data: Data, points: Sequence[Divisor], others: Sequence[Divisor]
) -> None:
    """Verifies that the classes of the points are independent modulo those of the others."""
    if data["frames"].nullable() is None:
        require(data["prime"].prime() == 2, "a separation by descent is not at 2")
        separate_by_descent(claim.premise(Descent), data, [*others, *points])
    else:
        separate_by_reduction(claim.model, data, points, others)


def separate_by_reduction(
    model: Model, data: Data, points: Sequence[Divisor], others: Sequence[Divisor]
) -> list[Table]:
    """Verifies the same in the groups of the `frames`, whose tables are returned."""
    prime, everything = data["prime"].prime(), [*others, *points]
    tables = [read_frame(model, frame, prime) for frame in data["frames"]]
    vectors: list[list[int]] = [[] for _ in everything]
    for table in tables:
        for vector, point in zip(vectors, everything, strict=True):
            vector += table[table.group.project(prime, table.group.image(point))]

    def rank(rows: list[list[int]]) -> int:
        return int((pari.Mat(pari.Col(rows)) * pari.Mod(1, prime)).matrank()) if any(rows) else 0

    gained = rank(vectors) - rank(vectors[: len(others)])
    require(gained == len(points), f"the frames do not separate the points modulo {prime}")
    return tables


def separate_by_descent(descent: Descent, data: Data, points: Sequence[Divisor]) -> None:
    """Verifies that the points have independent classes in J(Q)/2J(Q), with the field `sign`."""
    model = descent.model
    relations = Span(descent.cover_of_divisor(point.a) for point in points).relations
    if not relations:
        return
    if len(relations) > 1 or not model.even or data.get("sign") is None:
        raise Rejected("the points have dependent classes in the descent")
    group, sign = jacobian(model), data["sign"]
    total = group.combination([relations[0] >> i & 1 for i in range(len(points))], points)
    require(group.equal(read_divisor(model, sign), total), "`sign` is not the sum in the relation")
    a, b = sign["a"].polynomial(), sign["b"].polynomial()
    affine = sign["infinity"].integer() == 0 and degree(a.gcd(model.f)) == 0 < degree(a)
    require(affine, "`sign` is empty, or meets infinity or a Weierstrass point")
    # The primitive multiple of a has its value in L(Σ, 2).
    scalar = 1 / a.content()
    n = a.polresultant(b) / (-model.c) ** (degree(a) // 2) * scalar ** (model.genus + 1)
    pair = descent.pair(model.algebra.element(scalar * a), n)
    require(pair not in descent.trivial_pairs, "the sum in the relation is a double")
