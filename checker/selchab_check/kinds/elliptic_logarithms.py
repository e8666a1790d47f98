"""No unknown point lies on the two-cover, by the method of Chabauty for E at an odd prime.

See docs/elliptic.md, "At an odd prime", and docs/certificates/elliptic.md.
"""

from collections import Counter
from itertools import product

from .. import padic
from ..algebra import square_class_basis
from ..balls import Ball, Ring
from ..claims import Claim
from ..constraints import Constraint
from ..elliptic import LocalCurve, Point
from ..errors import require
from ..fields import truncate
from ..pari import Gen, X, form_at, pari, valuation
from ..strassman import Series, annihilator, common_zeros, dot
from .elliptic_quotient import EllipticQuotient
from .elliptic_selmer import EllipticSelmer, Gamma, local_sum, read_constraint

TERMS, MAX_PLACES = 12, 6


def verify(claim: Claim) -> Constraint:
    """Finds the forms that kill the logarithms of Γ, and counts their zeros on each residue."""
    selmer, p, model = claim.premise(EllipticSelmer), claim.statement["prime"].prime(), claim.model
    quotient, descent, k = selmer.quotient, selmer.quotient.descent, selmer.quotient.descent.field
    constraint, gamma = read_constraint(claim, quotient), Gamma(quotient, claim.statement)
    require(all(vector in gamma.classes for vector in selmer.basis), "Γ may have infinite index")
    require(p >= 5 and p not in descent.primes and k.modulus.poldisc() % p, "the prime is bad")
    require(len(k.primes_above(p)) <= MAX_PLACES, "the prime has too many places")

    points = {
        x.abscissa(): descent.read(v) for x, v in (e.items(2) for e in claim.witness["points"])
    }
    require(points.keys() <= constraint.known, "a point of H is not known")
    on_h = all(v**2 == form_at(quotient.quartic, 4, *_coprime(x)) for x, v in points.items())
    require(on_h, "a point is not on H")
    accounted = Counter(_residue(x, p) for x in points)

    def check(digits: int) -> None:
        log = Logarithms(quotient, Ring(k, p, digits), claim.witness["multiple"].integer(1), gamma)
        for x in [None, *range(p)]:
            if pari.kronecker(model.value(x), p) < 0:
                continue
            if x == _residue(quotient.base, p) and not quotient.q:
                units = [1, square_class_basis(p)[1]]
                enough = all(log.zeros(quotient.base, unit * p * X**2) == 0 for unit in units)
            else:
                enough = log.zeros(None if x is None else pari(x), X) == accounted[x]
            require(enough, f"the residue {'infinity' if x is None else x} may have another zero")

    padic.with_enough_digits(p, check)
    return constraint


def _coprime(x: Gen | None) -> tuple[Gen, Gen]:
    return (pari(1), pari(0)) if x is None else (x.numerator(), x.denominator())


def _residue(x: Gen | None, p: int) -> int | None:
    return None if x is None or valuation(x, p) < 0 else int(x % p)


class Logarithms(LocalCurve):
    """E(k ⊗ Q_p), with the linear forms that kill the logarithms of Γ."""

    def __init__(self, quotient: EllipticQuotient, ring: Ring, multiple: int, gamma: Gamma) -> None:
        super().__init__(ring, quotient.a, quotient.b)
        self.quotient, self.p, size = quotient, ring.p, ring.field.degree
        # Far into the formal group, z is the logarithm to enough digits.
        self.multiple = multiple * self.p ** (4 + int(valuation(multiple, self.p)))
        rows = [self._coordinates(self._log(local_sum(self, terms))) for terms in gamma.free]
        self.forms = annihilator(rows, size, range(size), self.p)

    def _coordinates(self, x: Ball) -> list[Gen]:
        """Those in the powers of α, which are a basis of O."""
        radius = padic.error(self.p, x.digits)
        return [c + radius for c in x.center.lift().Vecrev(self.ring.field.degree)]

    def _log(self, point: Point) -> Ball:
        point = self.times(self.multiple, point)
        if point.digits < 16:
            raise padic.Imprecise
        level = min(self.levels(point)) // 3
        require(level > 0, "the multiple does not bring a point into the formal group")
        digits = min(point.digits, 5 * level - 1, 8 * TERMS)
        x, y = (truncate(c.center, self.p, digits) for c in self.coordinates(point)[:2])
        return Ball(self.ring, -x / y, digits) * self.ring(self.scale / self.multiple)

    def _glue(self, values: list[Gen]) -> Gen:
        """An element of k with these residues at the places."""
        nf, places = self.ring.nf, self.ring.places
        modulus = pari.matrix(len(places), 2, [n for v in places for n in (v.ideal, 1)])
        return pari.nfbasistoalg(nf, pari.idealchinese(nf, modulus, values)) * self.ring.one

    def _root(self, square: Gen, near: Gen) -> Ball:
        ratio = self.ring(square / near**2)
        if not ratio.is_near_one():
            raise ArithmeticError("PARI's square root is wrong")
        return ratio.root() * self.ring(near)

    def zeros(self, x: Gen | None, path: Gen) -> float:
        """A bound for the zeros on the chart x + path·step, which is ramified unless path is t."""
        quotient, ring, p, ramified = self.quotient, self.ring, self.p, path != X
        (top, bottom), (dx, dz) = _coprime(x), (0, p) if _residue(x, p) is None else (p, 0)
        if not ramified and {x} == {quotient.base}:
            top, bottom = top + dx, bottom + dz
        w = form_at(quotient.quartic, 4, top + dx * path, bottom + dz * path) // X ** (2 * ramified)
        require(first := w.polcoef(0, X), "the quartic has a root on a chart")
        terms = list(enumerate((w / first).Vecrev()))
        steady = [v for v in ring.places if all(v.valuation(c) >= n for n, c in terms)]
        if any(v.square_class(first) for v in steady):
            return 0
        require(len(steady) == len(ring.places), "the quartic has a root on a chart")

        near = ring.with_valuations(tuple(int(v.valuation(first)) // 2 for v in steady))
        residues = [pari.sqrt(v.residue(first / near**2)) for v in steady]
        near *= self._glue(
            [pari.nfmodprlift(v.nf, r, v.ideal) for v, r in zip(steady, residues, strict=True)]
        )
        inverse = self._root(1 / first, 1 / near)
        slope = inverse * ((top * dz - bottom * dx) * path.deriv().pollead())
        require(min(slope.valuations()) >= 1, "the differential is not O(p) on a chart")
        root = (w / first).Ser(precision=TERMS) ** (-1 / pari(2))
        series = [slope * (root.polcoef(n, X) / (n + 1)) for n in range(TERMS)]
        if not ramified:
            ends = [inverse * (sign * first) for sign in (1, -1)]
            r, s = (quotient.image(self, ring(top), ring(bottom), v) for v in ends)
            series.insert(0, self._log(self.add(r, self.opposite(s))))

        total, tail = 0.0, TERMS + 1 - pari.logint(TERMS + 1, p)
        for signs in product((1, -1), repeat=len(steady) - 1):
            sign = self._root(ring.one, self._glue([1, *signs]))
            rows = [self._coordinates(sign * c) for c in series]
            functions = [
                Series.of(
                    [dot(form, row) for row in rows], tail + min(c.valuation(p) for c in form), p
                )
                for form in self.forms
            ]
            bound = common_zeros(functions, p, 0, TERMS)
            total += float("inf") if bound is None else bound
        return total
