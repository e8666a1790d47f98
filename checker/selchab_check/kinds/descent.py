"""Sigma holds 2, the primes of c and those whose square divides the discriminant of f.

The bases of the premises, end to end, are a basis of L(Sigma, 2). Later claims give their vectors
in these coordinates.
"""

from collections.abc import Iterable
from functools import cached_property
from math import prod

from ..algebra import Element
from ..claims import Claim
from ..curve import Model
from ..errors import Rejected, require
from ..f2 import Span
from ..fields import is_irreducible, number_field
from ..pari import Gen, X, pari, square_root
from .square_classes import ProductOfClasses, SquareClasses


class Descent(ProductOfClasses):
    """The group L(Sigma, 2), as vectors of length `dimension`.

    In even degree a vector with a square norm also names a pair (delta, n), and the further bit
    `sign` multiplies that by (1, -1).
    """

    def __init__(
        self, model: Model, primes: list[int], others: set[int], groups: list[SquareClasses]
    ) -> None:
        self.model, self.primes, self.algebra = model, primes, model.algebra
        self.other_primes = sorted(others)
        """Those of the discriminant outside Sigma."""
        fields = [group.field for group in groups]
        super().__init__(groups, [fields.index(field) for field in self.algebra.fields])
        self.sign = 1 << self.dimension
        self._basis = [element for group in groups for element in group.basis]
        scalars = [-1, *primes] if model.even else []
        self.scalars = Span(self.coordinates(self.algebra.element(s)) for s in scalars)
        """The classes of -1 and the primes of Sigma in even degree, and 0 in odd degree."""

    def cover_of_divisor(self, a: Gen) -> int:
        """The class modulo scalars of a rational divisor with the polynomial a, as in `delta`."""
        return self.scalars.reduce(self.coordinates(self.algebra.delta(a / pari.content(a))))

    def cover_of(self, x: Gen | None) -> int:
        """The two-cover of the rational points with this abscissa."""
        return 0 if x is None else self.cover_of_divisor(X - x)

    def restrict_cover(self, cover: int, place: int | None) -> int:
        """The square class of a two-cover in L_v, reduced modulo the scalars."""
        return self.algebra.local(place).fake_scalars.reduce(self.restrict(cover, place))

    @cached_property
    def norms(self) -> list[Gen]:
        """The norms of the basis elements."""
        return [pari.norm(element) for element in self._basis]

    def root_of_norm(self, vector: int) -> Gen:
        """The n of the pair that a vector names.

        It is the product of the complex square roots of the norms, which makes the map linear.
        """
        norms = [norm for i, norm in enumerate(self.norms) if vector >> i & 1]
        if (root := square_root(prod(norms, start=pari(1)))) is None:
            raise Rejected("the norm of a vector is not a square")
        return root * (-1) ** (sum(norm < 0 for norm in norms) // 2 + bool(vector & self.sign))

    def restrict_pair(self, vector: int, place: int | None) -> int:
        """The local class of the pair that a vector names, reduced modulo the scalars."""
        local = self.algebra.local(place)
        if not local.sign:
            return local.scalars.reduce(self.restrict(vector, place))
        return local.scalars.reduce(
            local.pair_class(self.element(vector), self.root_of_norm(vector))
        )

    def pair(self, delta: Element, n: Gen) -> int:
        """The vector, with `sign`, of a pair whose delta lies in L(Sigma, 2)."""
        vector = self.coordinates(delta)
        if self.algebra.has_odd_factor:
            return vector
        norm = pari(1)
        for field, a, b in zip(self.algebra.fields, delta, self.element(vector), strict=True):
            roots = pari.nfroots(field.modulus, X**2 - a * b)
            require(len(roots) == 2, "an element is not in L(Sigma, 2)")
            norm *= pari.norm(pari.Mod(pari.lift(roots[0]), field.modulus))
        ratio = n * self.root_of_norm(vector) / norm
        require(abs(ratio) == 1, "a pair has an n whose square is not the norm")
        return vector if ratio == 1 else vector | self.sign

    @cached_property
    def trivial_pairs(self) -> Span:
        """The vectors that name 0 in H^1(Q, J[2]): scalars, and perhaps `sign`."""
        if self.algebra.has_odd_factor:
            return Span([self.sign, *self.scalars.basis])
        scalars, weight = [pari(s) for s in (-1, *self.primes)], self.model.genus + 1
        return Span(self.pair(self.algebra.element(s), s**weight) for s in scalars)

    @property
    def two_torsion(self) -> int:
        """The dimension of J(Q)[2]."""
        fields = self.algebra.fields
        if self.algebra.has_odd_factor:
            return len(fields) - 1 - self.model.even
        # A scalar that is a square in L is one of Sigma. In odd genus it gives a point of order 2.
        return len(fields) - 1 + (len(self.scalars.relations) if self.model.genus % 2 else 0)


def verify(claim: Claim) -> Descent:
    """Checks Sigma, and that the premises are about the factors of f."""
    model, groups = claim.model, claim.premises(SquareClasses)
    require(model.descent is None, "the model has a descent already")
    others = {p.prime() for p in claim.witness["other_primes"]}
    primes = read_bad_primes(claim, others)

    factors = [factor.integer_polynomial() for factor in claim.statement["factors"]]
    require(all(map(is_irreducible, factors)), "a factor is not irreducible")
    fields = [number_field(factor) for factor in factors]
    expected = model.algebra.fields
    require(len(fields) == len(expected) and set(fields) == set(expected), "f has other factors")
    require([group.field for group in groups] == fields, "the premises are about other fields")
    require(all(group.primes == primes for group in groups), "a premise has other primes")
    require(not model.even or all(k.degree > 1 for k in fields), "f is even, with a rational root")
    model.descent = Descent(model, primes, others, groups)
    return model.descent


def read_bad_primes(claim: Claim, others: Iterable[int] = ()) -> list[int]:
    """The field `primes`: 2, those of c, and those of the discriminant but some simple `others`."""
    model, primes = claim.model, [p.prime() for p in claim.statement["primes"]]
    require(primes[:1] == [2] and primes == sorted(set(primes)), "the primes do not ascend from 2")
    require(abs(without(model.c, primes)) == 1, "a prime of the leading coefficient is missing")
    rest = abs(without(pari.poldisc(model.f), primes))
    require(rest == prod(others), "a prime of the discriminant is missing")
    return primes


def without(n: Gen, primes: Iterable[int]) -> Gen:
    """A nonzero rational, with these primes divided out."""
    return n / prod(pari(p) ** pari.valuation(n, p) for p in set(primes))
