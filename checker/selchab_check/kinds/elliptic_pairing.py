"""The span of `basis` holds the class of each point of E(k), since that pairs to 0 with Sel₂(E/k).

The Cassels-Tate pairing is that of Fisher, "On binary quartics and the Cassels-Tate pairing",
Theorem 3.1. A binary form is a polynomial in X = u/w.
"""

from functools import cache

from ..claims import Claim
from ..data import Data
from ..errors import Rejected, require
from ..f2 import Span, kernel
from ..fields import Completion, PrimeCompletion
from ..hilbert import Symbol
from ..pari import Gen, X, Y, form_at, pari
from .descent import without
from .elliptic_descent import cubic_of
from .elliptic_quotient import EllipticQuotient
from .elliptic_selmer import EllipticSelmer, read_basis, read_point


class Paired(EllipticSelmer):
    """What the pairing leaves of such a group."""


def verify(claim: Claim) -> Paired:
    """Computes the pairing with each quartic of `cuts`, as a linear form on the premise's group."""
    selmer, witness = claim.premise(EllipticSelmer), claim.witness
    require(not isinstance(selmer, Paired), "its premise is a pairing too")
    quotient, locate = selmer.quotient, selmer.quotient.descent.classes.coordinates
    points = [locate(quotient.delta(read_point(quotient, p)[0])) for p in witness["points"]]
    quartics, vectors = [], []
    for data in witness["quartics"]:
        quartics.append(g := Quartic(quotient, data["form"]))
        g.value(data["places"], g.a**0, g.a**0)
        # With points everywhere locally, z(g) is a Selmer element, and so lies in M(S, 2).
        parts = zip(*map(quotient.descent.embed, g.z.lift().Vecrev(2)), quotient.roots, strict=True)
        vectors.append(locate([z0 + z1 * root for z0, z1, root in parts]))

    # A value is the bit below a vector. So a linear form is a span that does not hold 1.
    forms = [Span(2 * v for v in (*points, vector)) for vector in vectors]
    for pair in witness["pairs"]:
        i, j = (pair[name].integer(0, len(quartics) - 1) for name in ("first", "second"))
        require(i != j, "a pair has the same quartic twice")
        value = _pairing(quartics[i], quartics[j], pair)
        forms[i].add(2 * vectors[j] + value)
        forms[j].add(2 * vectors[i] + value)
    space = selmer.basis
    for form in (forms[j.integer(0, len(quartics) - 1)] for j in witness["cuts"]):
        require(1 not in form, "the values of the pairing are not linear")
        values = [form.reduce(2 * vector) for vector in space]
        known = all(form.reduce(2 * vector) < 2 for vector in selmer.basis)
        require(known, "the pairing with a cut is not known on the whole group")
        space = kernel(space, values)
    return Paired(quotient, read_basis(claim, quotient, space, "the pairing leaves"))


def _pairing(first: "Quartic", second: "Quartic", pair: Data) -> int:
    quotient = first.quotient
    root = pari.Polrev([quotient.descent.read(c) for c in pair["root"].items(3)])
    third = Quartic(quotient, pair["sum"])
    require(root**2 * first.z == second.z * third.z, "`root` is not the square root")
    gamma = pari.Polrev([(root * h).lift().polcoef(2, X) for h in first.h])
    return first.value(pair["places"], second.a, gamma)


class Quartic:
    """A 2-covering y² = g of E, with z(g) and the coefficients `h` of H(g) in k[Θ]."""

    def __init__(self, quotient: EllipticQuotient, data: Data) -> None:
        self.quotient, self.k = quotient, quotient.descent.field
        e, d, c, b, a = self.terms = [quotient.descent.read(term) for term in data.items(5)]
        require(cubic_of(self.terms) == (quotient.a, quotient.b), "a quartic has other invariants")
        require(a and b**3 + 8 * a * a * d - 4 * a * b * c, "a or the norm of z(g) is 0")
        theta = pari.Mod(X, quotient.cubic(X))
        self.a, self.z = a, (3 * b * b - 8 * a * c) / 12 - a * theta
        last = (2 * c * c - 24 * a * e - 3 * b * d) / 36 - (quotient.a + c * theta) / 6
        self.h = [last - theta**2 / 2, (b * c - 6 * a * d) / 6 - b * theta / 2, self.z]

    def value(self, places: Data, s: Gen, gamma: Gen) -> int:
        """The sum of the symbols (s, γ(P_v)), for a point P_v of the covering at every place."""
        require(gamma, "γ is 0")
        k, g, read = self.k, pari.Polrev(self.terms), self.quotient.descent.read
        delta = 4 * self.quotient.a**3 + 27 * self.quotient.b**2
        coefficients = [c * s**0 for c in pari.Vec(pari.Pol(gamma))]
        entries = {entry["prime"].place(): entry["points"] for entry in places}
        require(len(entries) == len(places.items()), "a prime is listed twice")
        require(None in entries, "the real places are missing")
        # Away from these numbers all is integral, and Δ, s and the content of γ are units. By
        # Gauss's lemma, the content of the norm of γ is the norm of its content.
        numbers = [pari.charpoly(c).content() for c in (delta, s, *self.terms, *coefficients)]
        norm = pari.polresultant(k.modulus, pari.Pol([c.lift() for c in coefficients]), Y)
        numbers += [210, pari.norm(delta), pari.norm(s), pari.content(norm)]
        primes = [p for p in entries if p]
        require(all(abs(without(n, primes)) == 1 for n in numbers), "a prime is missing")

        def is_plain(v: Completion) -> bool:
            if not isinstance(v, PrimeCompletion) or v.p < 11:
                return False
            good = v.valuation(delta) == 0 and min(map(v.valuation, self.terms)) >= 0
            return good and v.valuation(s) % 2 == min(map(v.valuation, coefficients)) % 2 == 0

        total = 0
        for p, data in entries.items():
            points = [[read(c) for c in point.items(2)] for point in data]
            values = [(form_at(g, 4, *point), form_at(gamma, 2, *point)) for point in points]
            for v in k.completions(p):
                if not is_plain(v):
                    b = next((b for a, b in values if a and b and not v.square_class(a)), None)
                    if b is None:
                        raise Rejected(f"a quartic lacks a point at {p or 'a real place'}")
                    total ^= _symbol(v, s)(b)
        return total


_symbol = cache(Symbol)
