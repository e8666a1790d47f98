"""Each X in J(Q) has |k_j(X)| ≤ B_j·exp ĥ(X), for its Kummer coordinates k and these `bounds`.

See docs/heights.md, "The bound for the naive height".
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import prod

from ..claims import Claim
from ..curve import Model
from ..data import Data
from ..errors import GaveUp, require
from ..estimates import root_above
from ..kummer import Kummer, kummer
from ..pari import Gen, X, at, degree, pari


@dataclass(frozen=True)
class HeightBound:
    """The B_j."""

    kummer: Kummer
    bounds: list[Gen]


def verify(claim: Claim) -> HeightBound:
    """Checks the bounds of the statement, with the primes of the witness."""
    return read_bounds(claim.model, claim.statement["bounds"], claim.witness["primes"])


def read_bounds(model: Model, data: Data, simple_primes: Data) -> HeightBound:
    """Checks that B_j ≥ c_j·D^(1/4), where D is the part of the finite places."""
    variety = kummer(model)
    bounds = [bound.rational() for bound in data.items(2**model.genus)]
    primes, disc = {p.prime() for p in simple_primes}, variety.disc
    for p in primes:
        simple = p != 2 and pari.valuation(disc, p) == 1 and variety.m % p
        require(simple, "a prime is 2, divides f, or does not divide the discriminant just once")
    square = pari.Polrev([c % 2 for c in variety.f[::2]]) ** 2
    if model.genus == 2 and any(pari.content(square + s * variety.F) % 4 == 0 for s in (1, -1)):
        finite = pari(disc) / 16
    else:
        finite = pari(disc) * 8**model.genus
    factor = root_above(finite / prod(primes), 4)
    for bound, real in zip(bounds, real_bounds(variety), strict=True):
        require(bound >= real * factor, "a bound for a Kummer coordinate is too small")
    return HeightBound(variety, bounds)


def real_bounds(variety: Kummer) -> list[Gen]:
    """Upper bounds for the c_j."""
    n, (roots, error) = 2**variety.genus, _roots(variety.F)

    def above(z: Gen) -> Gen:
        return root_above(pari.norm(z), 2) + error

    rows = []
    for r, e, ell in _characteristics(variety.F, roots):
        least = 1 / root_above(1 / pari.norm(r), 2) - error
        if least <= 0:
            raise GaveUp("the roots of f are not precise enough")
        rows.append((root_above(least**-3, 4), above(r), [*map(above, e)], [*map(above, ell)]))
    w = root_above(sum(row[0] for row in rows) ** 4 / n, 3) / n
    c = [
        root_above(sum(power * e[j] for power, _, e, _ in rows) * root_above(w, 4) / n, 2)
        for j in range(n - 1)
    ]
    last = (
        root_above(r * w, 2) + sum(a * b for a, b in zip(ell, c, strict=True))
        for _, r, _, ell in rows
    )
    return [*c, min(last)]


def _characteristics(f: Gen, roots: list[Gen]) -> Iterator[tuple[Gen, list[Gen], list[Gen]]]:
    """R, E and ℓ, as polynomials in the roots."""
    if len(roots) == 3:
        for i, e in enumerate(roots):
            yield (e - roots[i - 1]) * (e - roots[i - 2]), [pari(1)], [-e]
        return
    c = pari.pollead(f)
    for three in combinations(roots[:5], 3):
        cubics = c * prod(X - r for r in three), prod(X - r for r in roots if r not in three)
        a, b = ([pari.polcoef(cubic, i) for i in range(4)] for cubic in cubics)
        minus, plus = ({(i, j): a[i] * b[j] + s * a[j] * b[i] for i, j in _PAIRS} for s in (-1, 1))
        e = [minus[2, 3], minus[0, 3] + minus[1, 2], minus[0, 1]]
        yield c**3 * prod(at(cubics[1], r) for r in three), e, [plus[0, 2], plus[0, 3], plus[1, 3]]


_PAIRS = list(combinations(range(4), 2))


def _roots(f: Gen) -> tuple[list[Gen], Gen]:
    """The roots as Gaussian rationals, and a bound for the error that this leaves in R, E and ℓ."""
    far = int(pari.normlp(f, 1)) + 2
    bits = 64 + 16 * far.bit_length()
    scale, radius = 4**bits, pari(2) ** -bits
    roots = [(z * scale).round() / scale for z in pari.polroots(f, precision=3 * bits)]
    # Some root lies within deg f·|f(z)/f'(z)| of z, so each of these disjoint discs holds one.
    near = all(pari.norm(6 * at(f, z)) <= pari.norm(radius * at(f.deriv(), z)) for z in roots)
    apart = all(pari.norm(z - w) > 4 * radius**2 for z, w in combinations(roots, 2))
    if not (near and apart and len(roots) == degree(f)):
        raise GaveUp("PARI's complex roots could not be confirmed")
    # R, E and ℓ have at most 512 terms, each a product of at most nine roots and three leads.
    return roots, 512 * 9 * far**11 * radius
