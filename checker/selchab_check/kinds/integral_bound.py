"""Each integral point has log max(1, |X|) < 2^`bits`. See docs/integral.md, "The upper bound"."""

from dataclasses import dataclass
from itertools import combinations
from math import factorial, prod

from ..claims import Claim
from ..errors import require
from ..pari import Gen, X, at, degree, irreducible_factors, pari
from ..real import real_roots
from .descent import without
from .runge import read_square_form


@dataclass(frozen=True)
class IntegralBound:
    """The exponent b."""

    bits: int


def verify(claim: Claim) -> IntegralBound:
    """Evaluates the formula in integers, with the fields of the pairs of roots."""
    form = read_square_form(claim.model.equation, claim.witness["form"])
    n, c, disc = degree(form), pari.pollead(form), pari.poldisc(form)
    primes = sorted({p.prime() for p in claim.witness["primes"]})
    require(abs(without(2 * c * disc, primes)) == 1, "a bad prime is missing")
    sigma = prod(p for p in primes if 2 * c % p == 0 or disc % p**2 == 0)
    products = _products_of_roots(
        c ** (n - 1) * at(form, (X + claim.witness["shift"].integer()) / c)
    )
    require(pari.issquarefree(products), "two pairs of roots have the same product")

    total = 4 * n * (n - 1) * (n - 2)
    fields = [_units(field, primes, sigma, total) for field in irreducible_factors(products)]
    r, u, e = map(max, zip(*fields, strict=True))
    t, height = 2 * r + 1, int(pari.normlp(form, 1)).bit_length()
    constant = 3 * 30 ** (t + 4) * (t + 1) ** 6 * total**4 * u**2 * (e + 4 * height + 5)
    least = (3 * constant * constant.bit_length()).bit_length()
    bits = claim.statement["bits"].integer(0)
    require(bits >= least, f"the formula gives {least} bits")
    return IntegralBound(bits)


def _products_of_roots(g: Gen) -> Gen:
    """T, as the characteristic polynomial of the exterior square of multiplication by a root."""
    n = degree(g)
    m, pairs = [pari.Colrev(X ** (i + 1) % g, n) for i in range(n)], list(combinations(range(n), 2))
    minors = [m[i][k] * m[j][h] - m[i][h] * m[j][k] for i, j in pairs for k, h in pairs]
    return pari.charpoly(pari.matrix(len(pairs), len(pairs), minors), X)


def _units(field: Gen, primes: list[int], sigma: int, total: int) -> tuple[int, int, int]:
    """r, U and E for the quadratic extensions of a field that is unramified outside the primes."""
    m, multiple = degree(field), pari.nfdisc([field, primes])
    disc = int(multiple / without(multiple, primes))
    d, r = 2 * m, m + len(real_roots(field)) - 1
    delta = (disc**2 * (4 * sigma) ** m).bit_length()
    p = factorial(r) * d**2 * 2 ** _up(delta, 2) * _up(delta, 2 * d - 2) ** (d - 1)
    v = _up((3 * d).bit_length() ** 3, 6)
    return r, p * (_up(total, d) + 4 * v) ** r, p * v**r


def _up(a: int, b: int) -> int:
    return -(-a // b)
