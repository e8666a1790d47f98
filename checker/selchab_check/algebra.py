"""The algebra L = Q[x]/(f), and the groups in which its descent maps take their local values."""

from collections.abc import Iterable
from functools import cached_property
from itertools import count
from math import prod
from typing import TypeAlias

from .f2 import Span, from_bits
from .fields import Completions, PrimeCompletion, number_field, unit_residue
from .pari import Gen, degree, irreducible_factors, pari

Element: TypeAlias = tuple[Gen, ...]
"""An element of L: its components in the fields."""


class Algebra:
    """Q[x]/(f), for a squarefree f over Q."""

    def __init__(self, f: Gen) -> None:
        self.f, self.c = f, pari.pollead(f)
        self.genus, self.even = (degree(f) - 1) // 2, degree(f) % 2 == 0
        self.fields = [number_field(factor) for factor in irreducible_factors(f)]
        self.has_odd_factor = any(field.degree % 2 for field in self.fields)
        self._local: dict[int | None, LocalAlgebra] = {}

    def element(self, polynomial: Gen) -> Element:
        """The value of a polynomial at theta."""
        return tuple(field.element(polynomial) for field in self.fields)

    def delta(self, a: Gen) -> Element:
        """The image under the x - theta map of a divisor with the polynomial a, less infinity.

        In even degree it is defined up to scalars, and is a(theta) if a is coprime to f.
        """
        common = pari.gcd(a, self.f)
        if self.even:
            common /= pari.content(common) * pari.sign(pari.pollead(common))
            return self.element(a / common * (common - self.f / common))
        a, common = a / pari.pollead(a), common / pari.pollead(common)
        parts = (a / common, common, self.f / self.c / common)
        a, common, rest = ((-self.c) ** degree(part) * part for part in parts)
        # Complementary sets of Weierstrass points have one class, and just one vanishes in a field.
        return self.element(a * (common + rest))

    def local(self, place: int | None) -> "LocalAlgebra":
        """L over Q_p, or for None over R."""
        if place not in self._local:
            self._local[place] = LocalAlgebra(self, place)
        return self._local[place]


class LocalAlgebra(Completions):
    """The square classes of L_v as vectors, and in even degree the pairs (delta, n).

    The class of a pair modulo the (z^2, N(z)) is that of delta, with one more bit `sign` if
    (1, -1) is not trivial. See docs/jacobian.md, "The descent map".
    """

    def __init__(self, algebra: Algebra, place: int | None) -> None:
        super().__init__(algebra.fields, place)
        self.algebra, self.place = algebra, place
        odd_factor = any(completion.degree % 2 for _, completion in self.components)
        self.sign = 0 if odd_factor else 1 << self.width
        """The class of (1, -1)."""

    def pair_class(self, delta: Element, n: Gen) -> int:
        """The class of (delta, n), for a rational n that is a root of N(delta) times 1 + 2p*Z_p.

        In odd degree n plays no part.
        """
        if not self.sign:
            return self.square_class(delta)
        if self.place is None:
            return self.sign if n < 0 else 0
        roots = [
            c.norm_root(delta[i]) for i, c in self.components if isinstance(c, PrimeCompletion)
        ]
        ratio = unit_residue(n, self.place) / prod(roots)
        if ratio**2 != 1:
            raise ArithmeticError("n is not a square root of the norm")
        return self.square_class(delta) | (0 if ratio == 1 else self.sign)

    def _scalar_classes(self, scalars: Iterable[Gen]) -> Span:
        element, g = self.algebra.element, self.algebra.genus
        pairs = (self.pair_class(element(s), s ** (g + 1)) for s in scalars)
        return Span(pairs if self.algebra.even else ())

    @cached_property
    def scalars(self) -> Span:
        """The classes of the pairs (s, s^(g+1)) for scalars s. It is 0 in odd degree."""
        return self._scalar_classes(square_class_basis(self.place))

    @cached_property
    def fake_scalars(self) -> Span:
        """The square classes of the scalars. It is 0 in odd degree."""
        return Span(vector & ~self.sign for vector in self.scalars.basis)

    @cached_property
    def norms(self) -> Span:
        """The part of `scalars` that comes from norms from Q_v(sqrt(c))."""
        basis = square_class_basis(self.place)
        symbols = [int(pari.hilbert(s, self.algebra.c, self.place or 0) < 0) for s in basis]
        return self._scalar_classes(
            prod((s for i, s in enumerate(basis) if choice >> i & 1), start=pari(1))
            for choice in Span(symbols).relations
        )

    def two_torsion(self, with_divisor: bool = False) -> int:
        """The dimension of J(Q_p)[2], or of the part of it whose points have a divisor."""
        factors = len(self.components)
        if not self.algebra.even:
            return factors - 1
        if not self.sign:
            return factors - 2
        # In odd genus, a scalar that is a square in L splits f into conjugate factors. Their class
        # is a pencil, which has a divisor if the scalar is a norm.
        scalars = self.norms if with_divisor else self.scalars
        return factors - 1 + (len(scalars.relations) if self.algebra.genus % 2 else 0)


def square_class_basis(place: int | None) -> list[Gen]:
    """A basis of the square classes of Q_p, or for None of R."""
    if place is None or place == 2:
        return [pari(n) for n in ([-1, 2, 5] if place else [-1])]
    return [pari(place), pari(next(n for n in count(2) if pari.kronecker(n, place) < 0))]


def rational_square_class(rational: Gen, place: int | None) -> int:
    """The class of a nonzero rational in Q_p or R, in the basis `square_class_basis`."""
    if place is None:
        return int(rational < 0)
    v = int(pari.valuation(rational, place))
    unit = rational / pari(place) ** v
    if place == 2:
        return from_bits([unit % 4 == 3, v % 2, int(unit % 8) in (3, 5)])
    return from_bits([v % 2, pari.kronecker(unit % place, place) < 0])
