"""J(F_q) with one hashable name for each point, for the millions of additions of tables and sieves.

In genus 2, an affine divisor of degree 2 is the tuple (a₀, a₁, b₀, b₁) of Python's integers, and
has formulas of its own. Any other is a string, and its sums are left to `cantor.py`.
"""

from functools import cache

from .cantor import Divisor, degree
from .pari import pari
from .reduction import Reduction

General = tuple[int, ...]
Element = General | str


class ResidueGroup:
    """The group of a `Reduction`. Each point of J is just one `Element`."""

    def __init__(self, group: Reduction) -> None:
        self.exact, self.q = group, group.q
        self._f = [int(pari.polcoef(group.reduced, i).lift()) for i in range(7)]
        self._named: dict[str, Divisor] = {}
        self.zero = self.element(group.zero)

    def element(self, divisor: Divisor) -> Element:
        """The element of a divisor modulo q. It is reduced here, or a pencil would have two."""
        divisor = self.exact.reduce(divisor)
        if self.exact.genus == degree(divisor.a) == divisor.degree == 2:
            return tuple([int(p.polcoef(i).lift()) for p in divisor[:2] for i in (0, 1)])
        self._named[name := self.exact.key(divisor)] = divisor
        return name

    def divisor(self, element: Element) -> Divisor:
        """The reduced divisor of an element."""
        if isinstance(element, str):
            return self._named[element]
        (a0, a1, b0, b1), one = element, self.exact.one
        return Divisor(pari.Pol([1, a1, a0]) * one, pari.Pol([b1, b0]) * one)

    def image(self, divisor: Divisor) -> Element:
        """The reduction of a point of J(Q)."""
        return self.element(self.exact.image(divisor))

    def add(self, first: Element, second: Element) -> Element:
        """The sum."""
        if isinstance(first, tuple) and isinstance(second, tuple):
            if total := self._general_sum(first, second):
                return total
        elif self.zero in (first, second):
            return second if first == self.zero else first
        return self.element(self.exact.add(self.divisor(first), self.divisor(second)))

    def _general_sum(self, first: General, second: General) -> General | None:
        """The opposite of the other two points on the cubic y = b + k·a through both divisors."""
        (a0, a1, b0, b1), (u0, u1, v0, v1), q = first, second, self.q
        _, _, f2, f3, f4, f5, f6 = self._f
        # Modulo the second divisor, k is n/d.
        if first == second:
            h3 = f5 - a1 * f6
            h2 = f4 - a1 * h3 - a0 * f6
            h1 = f3 - a1 * h2 - a0 * h3
            h0 = f2 - b1 * b1 - a1 * h1 - a0 * h2
            h3 -= a1 * f6
            h2 -= a1 * h3 + a0 * f6
            n0, n1, d0, d1 = h0 - a0 * h2, h1 - a1 * h2 - a0 * h3, 2 * b0, 2 * b1
        else:
            n0, n1, d0, d1 = v0 - b0, v1 - b1, a0 - u0, a1 - u1
        conjugate = d0 - d1 * u1
        if not (norm := (d0 * conjugate + d1 * d1 * u0) % q):
            return None
        inverse = pow(norm, -1, q)
        k0, k1 = (n0 * conjugate + n1 * d1 * u0) * inverse % q, (n1 * d0 - n0 * d1) * inverse % q
        c0, c1, c2 = b0 + k0 * a0, b1 + k0 * a1 + k1 * a0, k0 + k1 * a1
        if not (lead := (f6 - k1 * k1) % q):
            return None
        inverse = pow(lead, -1, q)
        s1 = ((f5 - 2 * k1 * c2) * inverse - a1 - u1) % q
        s0 = ((f4 - c2 * c2 - 2 * k1 * c1) * inverse - (a1 + u1) * s1 - a0 - u0 - a1 * u1) % q
        c2 -= k1 * s1
        return s0, s1, (c2 * s0 - c0) % q, (c2 * s1 + k1 * s0 - c1) % q

    def times(self, n: int, element: Element) -> Element:
        """The multiple by an integer that is not negative."""
        if self.exact.genus != 2:
            return self.element(self.exact.times(n, self.divisor(element)))
        total = self.zero
        while n:
            if n & 1:
                total = self.add(total, element)
            if n := n >> 1:
                element = self.add(element, element)
        return total

    def opposite(self, element: Element) -> Element:
        """The negative of a point of J."""
        if isinstance(element, str):
            return self.element(self.divisor(element).opposite())
        return *element[:2], -element[2] % self.q, -element[3] % self.q

    def project(self, prime: int, element: Element) -> Element:
        """A homomorphism that maps J(F_q) onto its primary part."""
        return self.times(self.exact.cofactor(prime), element)


class Embedding:
    """The map i(P) = P - D from C(F_q) to J(F_q), for a rational divisor D. For None it is 2P."""

    def __init__(self, group: ResidueGroup, base: Divisor | None) -> None:
        self.group, exact = group, group.exact
        self._base, self._above = base and exact.image(base), cache(self._first_above)
        # This is i(P) + i(ιP), whatever P is.
        both = group.element(exact.times(-2, self._base)) if self._base else group.zero
        self._both_times = cache(lambda n: group.times(n, both))

    def _first_above(self, x: int | None) -> list[Element]:
        exact, points = self.group.exact, self.group.exact.points(x)[:1]
        return [self.group.element(exact.subtract(p, self._base or p.opposite())) for p in points]

    def multiples(self, n: int, x: int | None) -> list[Element]:
        """n·i(P) and n·i(ιP) if there is a point above a residue. P is the same for each n."""
        group = self.group
        first = [group.times(n, element) for element in self._above(x)]
        return first + [group.add(self._both_times(n), group.opposite(e)) for e in first]
