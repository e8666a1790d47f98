"""Polynomials over Q_p in which every digit is certain, and the divisors that approximations name.

A coefficient is a rational or one of PARI's p-adic numbers. Only their four operations are used:
PARI's own polynomials may take a leading O(pⁿ) for zero. Here, a degree that is not certain raises
`Imprecise`.
"""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import zip_longest
from typing import TypeVar

from .cantor import Divisor, degree
from .errors import GaveUp, require
from .pari import ONE, ZERO, Gen, X, pari

T = TypeVar("T")

#: The working precisions that are tried in turn.
BITS = (512, 2048, 8192, 32768)


class Imprecise(Exception):
    """The digits do not decide a test."""


def with_enough_digits(p: int, compute: Callable[[int], T]) -> T:
    """The result of `compute` at the first working precision that is enough."""
    for bits in BITS:
        try:
            return compute(bits // (p - 1).bit_length())
        except Imprecise:
            continue
    raise GaveUp(f"{BITS[-1]} bits of precision do not decide a {p}-adic test")


@cache
def error(p: int, n: int) -> Gen:
    """The p-adic number O(pⁿ), from the root 1 + O(p) of x - 1."""
    return (pari.polrootspadic(X - 1, p, 1)[0] - 1) * pari(p) ** (n - 1)


def certain(x: Gen) -> Gen:
    """The number itself, which must be certainly different from zero."""
    if not x:
        raise Imprecise
    return x


def divisible(numbers: Iterable[Gen], p: int, n: int) -> bool:
    """Whether all these numbers have a valuation of at least n."""
    small = [x for x in numbers if x.valuation(p) < n]
    if small and not any(small):
        raise Imprecise
    return not small


class Polynomial:
    """A polynomial with the methods of PARI's that Cantor's algorithm calls."""

    def __init__(self, coefficients: Iterable[Gen]) -> None:
        self.terms = list(coefficients)
        while self.terms and not self.terms[-1] and self.terms[-1].type() != "t_PADIC":
            self.terms.pop()

    @staticmethod
    def exact(polynomial: Gen) -> "Polynomial":
        """One of PARI's polynomials over Q."""
        return Polynomial(polynomial.Vecrev())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def pollead(self) -> Gen:
        return certain(self.terms[-1])

    def poldegree(self) -> int:
        self.pollead()
        return len(self.terms) - 1

    def __neg__(self) -> "Polynomial":
        return Polynomial([-x for x in self.terms])

    def __add__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial([x + y for x, y in zip_longest(self.terms, other.terms, fillvalue=ZERO)])

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        return Polynomial([x - y for x, y in zip_longest(self.terms, other.terms, fillvalue=ZERO)])

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        product = [ZERO] * (len(self.terms) + len(other.terms) - 1)
        for i, x in enumerate(self.terms):
            for j, y in enumerate(other.terms, i):
                product[j] += x * y
        return Polynomial(product)

    def __truediv__(self, scalar: Gen) -> "Polynomial":
        inverse = 1 / certain(scalar)
        return Polynomial([x * inverse for x in self.terms])

    def __divmod__(self, other: "Polynomial") -> tuple["Polynomial", "Polynomial"]:
        rest, quotient, lower, inverse = self.terms[:], [], other.terms[:-1], 1 / other.pollead()
        while len(rest) > len(lower):
            quotient.append(rest.pop() * inverse)
            for i, y in enumerate(lower, len(rest) - len(lower)):
                rest[i] -= quotient[-1] * y
        return Polynomial(reversed(quotient)), Polynomial(rest)

    def __floordiv__(self, other: "Polynomial") -> "Polynomial":
        return divmod(self, other)[0]

    def __mod__(self, other: "Polynomial") -> "Polynomial":
        return divmod(self, other)[1]

    def compose(self, inner: "Polynomial") -> "Polynomial":
        """The value at another polynomial."""
        value = Polynomial([])
        for coefficient in reversed(self.terms):
            value = value * inner + Polynomial([coefficient])
        return value

    def gcdext(self, other: "Polynomial") -> tuple["Polynomial", "Polynomial", "Polynomial"]:
        """The u, v and gcd d with u·self + v·other = d.

        Approximations cannot show a common factor, unless they are one and the same object.
        """
        if not other or other is self:
            return Polynomial([ONE]), Polynomial([]), self
        quotient, rest = divmod(self, other)
        u, v, common = other.gcdext(rest)
        return v, u - quotient * v, common


def exact(divisor: Divisor) -> Divisor:
    """A rational divisor, as one over Q_p."""
    return Divisor(Polynomial.exact(divisor.a), Polynomial.exact(divisor.b), divisor.infinity)


def require_near(f: Gen, a: Gen, b: Gen, p: int) -> None:
    """Checks that (f/b² - 1)/4 is topologically nilpotent modulo a, so [a, b] names a divisor."""
    require(degree(a.gcd(f * b)) == 0, "an approximate divisor has a point with y = 0")
    require(is_nilpotent((f.Mod(a) / b.Mod(a) ** 2 - 1) / 4, p), "a divisor is not near the curve")


def lift(f: Gen, a: Gen, b: Gen, p: int, digits: int) -> Divisor:
    """The divisor over Q_p that [a, b] names.

    Newton's method proposes an r near 1/b. With e = f·r² - 1, the true b is then f·r/√(1 + e), and
    the binomial series bounds the error: reducing a product modulo a costs at most `loss` digits.
    """
    require_near(f, a, b, p)
    square, start, r = f.Mod(a), b.Mod(a), 1 / b.Mod(a)
    two, loss, unit = int(p == 2), (degree(a) - 1) * -int(a.valuation(p)), 1 + error(p, digits)
    for _ in range(digits.bit_length()):
        r = ((r * (3 - square * r**2) / 2).lift() * unit).lift().Mod(a)
    e, b = (square * r**2 - 1).lift(), (square * r).lift()
    size = min(e.valuation(p), digits) - loss
    if size <= 2 * two or not is_nilpotent((r * start - 1) / 2, p):
        raise Imprecise
    radius = error(p, int(b.valuation(p) + size - two))
    return Divisor(Polynomial.exact(a), Polynomial(b.polcoef(i) + radius for i in range(degree(a))))


def square_root(value: Gen, p: int, digits: int, near: Gen = None) -> Gen:
    """A square root, in near·(1 + 2p·Z_p) if that is given. PARI proposes it, and it is squared."""
    value = certain(value * (1 + error(p, digits)))
    require(value.issquare(), f"a number is no square in Q_{p}")
    root, two = pari.sqrt(value).lift(), int(p == 2)
    if near is not None and (root / near - 1).valuation(p) <= two:
        root = -root
    if (size := int((value / root**2 - 1).valuation(p))) <= 2 * two:
        raise Imprecise
    return root * (1 + error(p, size - two))


def simple_root(polynomial: Gen, p: int, digits: int) -> Gen:
    """The root in Z_p of a polynomial that is ≡ u₀ + u modulo p·Z_p[u], by Newton's method."""
    root, slope = ZERO, polynomial.deriv()
    for _ in range(digits.bit_length() + 1):
        root = (root - polynomial(root) / slope(root) + error(p, digits)).lift()
    return root + error(p, int(min(digits, polynomial(root).valuation(p))))


def point(x: Gen, y: Gen) -> Divisor:
    """The divisor of one affine point."""
    return Divisor(Polynomial([-x, ONE]), Polynomial([y]))


def is_nilpotent(z: Gen, p: int) -> bool:
    """Whether the powers of an element of Q[x]/(a) tend to zero over Q_p."""
    return all(c.valuation(p) > 0 for c in z.charpoly().Vecrev()[:-1])
