"""K(S, 2) from relations, under GRH. See docs/certificates/fermat.md, "relations"."""

import math
from functools import cache

from .data import Data
from .errors import require
from .f2 import Span, from_bits
from .fields import Character, NumberField, homomorphism
from .pari import Gen, Y, at, degree, pari

MAX_BOUND = 10**7
EULER, CATALAN = 0.5772156649015329, 0.915965594177219


def from_relations(
    field: NumberField, primes: list[int], characters: list[Character], data: Data
) -> list[Gen]:
    """A basis of K(S, 2), as elements of the field."""
    polynomial, n = data["polynomial"].integer_polynomial(), field.degree
    require(degree(polynomial) == n and pari.pollead(polynomial) == 1, "T is not monic of degree n")
    modulus = at(polynomial, Y)
    root = pari.Mod(data["root"].polynomial(Y), modulus)
    require(at(field.polynomial, root) == 0, "`root` is not a root of the field's polynomial")
    t = pari.Mod(pari.lift(pari.modreverse(root * field.lead)), field.modulus)
    nf, basis = _maximal_order(modulus, data)
    field.keep_maximal_order(nf)
    in_field = homomorphism(modulus, t)

    # The bits of a row are, from the lowest: the characters, U, and the other prime ideals.
    ideals = _Ideals(nf, primes, data["bound"].integer(2, MAX_BOUND), len(characters))
    to_nf = pari.Mat([pari.nfalgtobasis(nf, w) for w in basis])
    images = [in_field(w) for w in basis]
    residues = [[int(chi.image(w) % chi.p) for w in images] for chi in characters]
    # Times T'(t), an algebraic integer has no denominator, which makes its norm quick.
    slope_norm = pari.norm(slope := pari.Mod(modulus.deriv(), modulus))
    rows, elements = Span(), []
    for entry in data["elements"]:
        digits = [coordinate.integer() for coordinate in entry]
        require(any(digits) and len(digits) <= n, "an element is 0, or has too many coordinates")
        column = to_nf * pari.Col(digits, n)
        elements.append(element := pari.nfbasistoalg(nf, column))
        values = (sum(map(int.__mul__, digits, row)) for row in residues)
        signs = from_bits(
            pow(value, chi.p // 2, chi.p) != 1 if value % chi.p else chi(in_field(element))
            for chi, value in zip(characters, values, strict=True)
        )
        rows.add(signs | ideals.odd_valuations(column, pari.norm(element * slope) / slope_norm))

    dimension = sum(nf.nf_get_sign()) + ideals.in_s + ideals.end_of_u - len(characters)
    reached = sum(pivot < ideals.end_of_u for pivot in rows.rows)
    require(reached == dimension, f"the relations reach the dimension {reached}, not {dimension}")
    return [
        in_field(pari.vecprod([a for i, a in enumerate(elements) if origin >> i & 1]))
        for pivot, (_, origin) in rows.rows.items()
        if pivot < len(characters)
    ]


def _maximal_order(modulus: Gen, data: Data) -> tuple[Gen, list[Gen]]:
    """PARI's `nf`, and the basis of the witness, which is proved to span the maximal order."""
    n = int(pari.poldegree(modulus))
    if (order := data.get("order")) is None:
        basis = [pari.Mod(Y**i, modulus) for i in range(n)]
    else:
        scale = 1 / pari.Mod(modulus.deriv(), modulus)
        basis = [g.polynomial(Y) * scale for g in order.items(n)]
    matrix = pari.Mat([pari.Colrev(pari.lift(w), n) for w in basis])
    ramified = sorted({p.prime() for p in data["ramified"]} | {2})
    partial = pari.nfdisc([modulus, ramified])
    least = math.prod(pari(p) ** pari.valuation(partial, p) for p in ramified)
    discriminant = pari.poldisc(modulus) * pari.matdet(matrix) ** 2
    require(abs(discriminant) == least, "the basis does not span the maximal order")
    denominator = pari.denominator(matrix)
    triangular = [pari.Polrev(w, Y) / denominator for w in pari.mathnf(matrix * denominator)]
    integral = all(pari.charpoly(w.Mod(modulus)).content() == 1 for w in triangular)
    require(integral, "an element of the basis is not integral")
    return pari.nfinit([modulus, triangular]), basis


class _Ideals:
    """Numbers the prime ideals outside S. Those of U, whose norm is at most a bound, come first."""

    def __init__(self, nf: Gen, primes: list[int], bound: int, start: int) -> None:
        self._nf, self._primes, self._bound, self._next = nf, primes, bound, start
        self._above = cache(self._decompose)
        self.in_s = sum(len(pari.idealprimedec(nf, p)) for p in primes)
        norms = []
        for q in map(int, pari.primes([2, bound])):
            norms += [q**f for _, f, _ in self._above(q, True)]
        self.end_of_u = self._next
        require(_generate_class_group(nf, norms, bound), "the bound is too small for the criterion")

    def _decompose(self, q: int, low: bool) -> list[tuple[Gen, int, int]]:
        """Those above q of norm at most max(q, bound), or else the others: with degree and bit."""
        most = max(1, int(pari.logint(self._bound, q)))
        ideals = pari.idealprimedec(self._nf, q, most if low else 0)
        ideals = [ideal for ideal in ideals if (ideal[3] <= most) == low]
        first = self._next
        self._next += 0 if q in self._primes else len(ideals)
        return [(ideal, int(ideal[3]), bit) for bit, ideal in enumerate(ideals, first)]

    def odd_valuations(self, element: Gen, norm: Gen) -> int:
        """The set of the ideals outside S at which an algebraic integer has an odd valuation."""
        row = 0
        for q, exponent in zip(*pari.factor(abs(norm)), strict=True):
            left = 0 if int(q) in self._primes else int(exponent)
            for low in (True, False):
                for ideal, f, bit in self._above(int(q), low) if left else ():
                    v = int(pari.nfeltval(self._nf, element, ideal)) if left else 0
                    row, left = row | v % 2 << bit, left - v * f
        return row


def _generate_class_group(nf: Gen, norms: list[int], bound: int) -> bool:
    """The criterion of Belabas, Diaz y Diaz and Friedman, for the norms up to the bound."""
    (r1, r2), log, pi = nf.nf_get_sign(), math.log, math.pi
    n, log_bound = r1 + 2 * r2, log(bound)
    total = 2 * math.fsum(
        log(norm) / norm ** (m / 2) * (1 - m * log(norm) / log_bound)
        for norm in norms
        for m in range(1, bound.bit_length())
        if norm**m < bound
    )
    needed = log(abs(int(nf[2]))) - n * (EULER + log(8 * pi)) - r1 * pi / 2
    return bool(total > needed + (n * pi**2 / 2 + 4 * CATALAN * r1) / log_bound + 1e-5)
