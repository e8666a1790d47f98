"""The group E(k ⊗ Q_p), for E: η² = ξ³ + Aξ + B over a number field k.

Points are projective, on a model over O, and primitive at each place. So a point may be 0 at some
places, and the group law is a polynomial over O: it keeps every digit until a factor is taken out.
"""

from typing import NamedTuple

from .balls import Ball, Ring
from .padic import Imprecise
from .pari import Gen, pari

#: The group law gives (0 : 0 : 0) only where ±(P - Q) has this ordinate on the model.
ARBITRARY = pari(2_718_281_829)


class Point(NamedTuple):
    """Columns of integers, congruent modulo p^digits·O to primitive coordinates of a point."""

    x: Gen
    y: Gen
    z: Gen
    digits: int


class LocalCurve:
    """E over a ring k ⊗ Q_p. Its model has x/z = scale²·ξ and y/z = scale³·η."""

    def __init__(self, ring: Ring, a: Gen, b: Gen) -> None:
        zero, one = ring.column(0), ring.column(1)
        self.ring, self.origin = ring, Point(zero, one, zero, ring.digits)
        self.shifts = tuple(
            -int(min(3 * v.valuation(a), 2 * v.valuation(b)) // 12) for v in ring.places
        )
        """The valuations of `scale`: the least that make the model integral, so few digits go."""
        self.scale = ring.with_valuations(self.shifts)
        self._a = ring.column(ring(a * self.scale**4).center)
        self._b = ring.column(ring(3 * b * self.scale**6).center)

    def point(self, xi: Ball | Gen, eta: Ball | Gen, divisor: Ball | Gen = 1) -> Point:
        """The point (ξ : η : divisor), which must lie on E."""
        ring = self.ring
        balls = [ring(xi) * self.scale**2, ring(eta) * self.scale**3, ring(divisor)]
        n = max(0, *(-c.size for c in balls))
        columns = [ring.column(c.center) * ring.p**n for c in balls]
        return self._primitive(columns, min(c.digits for c in balls) + n)

    def _primitive(self, columns: list[Gen], digits: int) -> Point:
        """From coordinates in O. By the equation of the model, a factor of y and z divides x."""
        ring = self.ring
        common = [v.least_valuation(columns[1:], digits) for v in ring.places]
        if any(n >= digits * v.e for n, v in zip(common, ring.places, strict=True)):
            raise Imprecise
        if any(common):
            factor = ring.column(ring.with_valuations(tuple(-n for n in common)))
            columns = [ring.product(c, factor) for c in columns]
            digits -= max(-(-n // v.e) for n, v in zip(common, ring.places, strict=True))
        modulus = pari(ring.p) ** (digits := min(digits, ring.digits))
        x, y, z = (c % modulus for c in columns)
        return Point(x, y, z, digits)

    def coordinates(self, p: Point) -> list[Ball]:
        """Its x, y and z."""
        ring = self.ring
        return [Ball(ring, pari.nfbasistoalg(ring.nf, c) * ring.one, p.digits) for c in p[:3]]

    def add(self, p: Point, q: Point) -> Point:
        """The sum, by a combination of the two laws of Bosma and Lenstra."""
        mul, a, b, digits = self.ring.product, self._a, self._b, min(p.digits, q.digits)
        xx, xy, xz, yx, yy, yz, zx, zy, zz = [mul(u, v) for u in p[:3] for v in q[:3]]
        azz, w = mul(a, zz), mul(a, xz + zx) + mul(b, zz)
        e = xy + yx + ARBITRARY * (xz - zx)
        f = mul(a, xx - azz) + mul(b, xz + zx) - ARBITRARY * (xy - yx)
        g = yy + w - ARBITRARY * (yz - zy)
        modulus = pari(self.ring.p) ** digits
        e, f, g, m, s, t = (c % modulus for c in (e, f, g, yy - w, 3 * xx + azz, yz + zy))
        total = [mul(e, m) - mul(t, f), mul(s, f) + mul(m, g), mul(t, g) + mul(s, e)]
        return self._primitive(total, digits)

    def opposite(self, p: Point) -> Point:
        """The negative."""
        return p._replace(y=-p.y)

    def times(self, n: int, p: Point) -> Point:
        """A positive multiple."""
        total = p
        for bit in f"{n:b}"[1:]:
            total = self.add(total, total)
            if bit == "1":
                total = self.add(total, p)
        return total

    def levels(self, p: Point) -> list[int]:
        """At each place, v(z/y), where a uniformizer has 1. It is exact up to v(p^digits)."""
        places, (_, y, z, digits) = self.ring.places, p
        return [v.least_valuation([z], digits) - v.least_valuation([y], digits) for v in places]
