"""The algebra k ⊗ Q_p of a number field k, in which an element of k with a radius is a *ball*."""

from collections.abc import Sequence
from functools import cache

from .fields import NumberField, truncate
from .padic import Imprecise
from .pari import Gen, pari, valuation


class Ring:
    """k ⊗ Q_p, with `digits` for the most that a ball keeps. O is its maximal order."""

    def __init__(self, field: NumberField, p: int, digits: int) -> None:
        self.field, self.p, self.digits, self.two = field, p, digits, int(p == 2)
        self.places, self.one = field.primes_above(p), field.element(1)
        self.nf = self.places[0].nf
        # With p, each of these generates its prime ideal. So it is a unit at the other places.
        pairs = [(v, pari.nfbasistoalg(v.nf, v.ideal[1]) * self.one) for v in self.places]
        self.uniformizers = [a if v.valuation(a) == 1 else a + p for v, a in pairs]
        self.with_valuations = cache(self._with_valuations)

    def __call__(self, x: "Ball | Gen") -> "Ball":
        """A ball around an element of k, or around one of PARI's p-adic numbers."""
        if isinstance(x, Ball):
            return x
        if (x := pari(x)).type() == "t_PADIC":
            return Ball(self, x.lift() * self.one, int(x.padicprec(self.p)))
        return Ball(self, x * self.one, self.digits)

    def column(self, element: Gen) -> Gen:
        """An element of k in PARI's coordinates, on a basis of O."""
        return pari.nfalgtobasis(self.nf, element)

    def product(self, a: Gen, b: Gen) -> Gen:
        """That of two columns."""
        return self.column(pari.nfeltmul(self.nf, a, b))

    def _with_valuations(self, valuations: Sequence[int]) -> Gen:
        """An element of k with these valuations at the places, where a uniformizer has 1."""
        powers = [a**n for a, n in zip(self.uniformizers, valuations, strict=True)]
        return truncate(self.field.product(powers), self.p, max(valuations) + 1)


class Ball:
    """An element of center + p^digits·O. Keep it on the left of an operator, away from PARI."""

    def __init__(self, ring: Ring, center: Gen, digits: int) -> None:
        self.ring, self.digits = ring, min(digits, ring.digits)
        self.center = truncate(center, ring.p, self.digits)
        self.size = int(min(valuation(self.center.lift(), ring.p), self.digits))
        """A quick lower bound for the valuation at every place."""

    def __add__(self, other: "Ball | Gen") -> "Ball":
        other = self.ring(other)
        return Ball(self.ring, self.center + other.center, min(self.digits, other.digits))

    def __sub__(self, other: "Ball | Gen") -> "Ball":
        other = self.ring(other)
        return Ball(self.ring, self.center - other.center, min(self.digits, other.digits))

    def __mul__(self, other: "Ball | Gen") -> "Ball":
        other = self.ring(other)
        digits = min(self.digits + other.size, other.digits + self.size)
        return Ball(self.ring, self.center * other.center, digits)

    def put_into(self, coefficients: Sequence["Ball | Gen"]) -> "Ball":
        """The value here of the polynomial with these coefficients, from the constant term up."""
        value = self.ring(0)
        for coefficient in reversed(coefficients):
            value = value * self + coefficient
        return value

    def valuations(self) -> list[float]:
        """At each place, the least of `digits` and the valuation for which that of p is 1."""
        if self.digits < 16:
            raise Imprecise
        ring, size = self.ring, self.size
        columns = [ring.column(self.center) / pari(ring.p) ** size]
        return [v.least_valuation(columns, self.digits - size) / v.e + size for v in ring.places]

    def is_near_one(self) -> bool:
        """Whether (self - 1)/4 has positive valuation at each place."""
        return min((self - 1).valuations()) > 2 * self.ring.two

    def root(self) -> "Ball":
        """The square root 1 + 2z, for z of positive valuation, of a ball that `is_near_one`.

        Newton's method keeps r of that form. With e = self·r² - 1, the root is self·r/√(1 + e).
        """
        ring, r = self.ring, self.ring.one
        for i in range((self.digits * max(v.e for v in ring.places)).bit_length()):
            r = truncate(r * (3 - self.center * r * r) / 2, ring.p, min(16 << i, self.digits))
        root = self * r
        if (size := (root * r - 1).size) <= 2 * ring.two:
            raise Imprecise
        return Ball(ring, root.center, min(root.digits, size - ring.two))
