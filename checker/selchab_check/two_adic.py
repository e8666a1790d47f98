"""Theorem 2.1 in coordinates, for the points A of any abelian variety over Q_2.

This is the first section of docs/certificates/selmer-chabauty.md, which has the proofs. Any step
may raise `padic.Imprecise`, so a caller wraps all of them in `padic.with_enough_digits`.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from operator import mul
from typing import Any, NamedTuple, Protocol

from .data import Data
from .errors import require
from .f2 import Span, from_bits
from .pari import Gen, pari, valuation

MAX_DIGITS = 1024
MAX_SAMPLES = 256

Element = Any
Vector = Sequence[int]


class Group(Protocol):
    """The group A. A point is *carried* as its sum with `origin`, to stay in general position."""

    dimension: int
    two_torsion: int
    origin: Element

    def read(self, data: Data) -> Element:
        """A point of a certificate, carried."""

    def class_of(self, data: Data) -> int:
        """The class of such a point, under a homomorphism to a space over F_2."""

    def add(self, p: Element, q: Element) -> Element:
        """The sum. To double a point, it is passed twice."""

    def opposite(self, p: Element) -> Element:
        """The negative."""

    def is_small(self, carried: Element, n: int) -> bool:
        """Whether a carried point lies in 2ⁿV. Both answers are certain."""


class Frame:
    """A basis in which A/2^digits·A has no relations but the 2^orders[i]·e_i."""

    def __init__(self, group: Group, data: Data) -> None:
        self.group, self.digits = group, data["digits"].integer(1, MAX_DIGITS)
        basis = data["basis"].items(group.dimension + group.two_torsion)
        self.orders = [n.integer(1, MAX_DIGITS) for n in data["orders"].items(group.two_torsion)]
        self._basis = [group.read(point) for point in basis]
        self.size, self.classes = len(basis), [group.class_of(point) for point in basis]
        require(not Span(self.classes).relations, "the basis of the frame has dependent classes")
        self._terms = {0: group.opposite(group.origin)}
        self._plain = cache(lambda i: group.add(self._basis[i], self._terms[0]))

        sums: list[Element] = []
        for point, n in zip(self._basis, self.orders, strict=False):
            for _ in range(n):
                half, point = point, group.add(group.add(point, point), self._term(0))
            require(group.is_small(point, n + self.digits), "an order of the frame is too small")
            if n > 1:
                sums += [half] + [group.add(group.add(s, half), self._term(0)) for s in sums]
        require(not any(group.is_small(s, 0) for s in sums), "an order of the frame is too large")

    def _term(self, subset: int) -> Element:
        """The sum of some points of the basis, less the origin."""
        if subset not in self._terms:
            last = subset.bit_length() - 1
            self._terms[subset] = self.group.add(self._term(subset ^ 1 << last), self._plain(last))
        return self._terms[subset]

    def position(self, data: Data, n: int, point: Element, base: Element = None) -> Vector:
        """The vector of point - base in A/2ⁿA. These two are not carried."""
        group, (vector, quotient) = self.group, data.items(2)
        c, total = [x.integer(0, 2**n - 1) for x in vector.items(self.size)], group.read(quotient)
        for bit in reversed(range(n)):
            total = group.add(total, total)
            if bit == 0 and base is not None:
                total = group.add(total, base)
            total = group.add(total, self._term(from_bits(x >> bit & 1 for x in c)))
        require(group.is_small(group.add(total, group.opposite(point)), n), "a position is wrong")
        return c


class Path(NamedTuple):
    """The map t ↦ at(t) - base from Z_2 to A. It is `anchored` if 0 goes to a torsion point."""

    at: Callable[[int], Element]
    base: Element
    headroom: int
    anchored: bool


class Subdisk(NamedTuple):
    """The t that are congruent to `center` modulo 2^exponent."""

    center: int
    exponent: int

    @staticmethod
    def read(data: Data) -> "Subdisk":
        """A subdisk of a certificate."""
        center, exponent = data.items(2)
        n = exponent.integer(0, MAX_DIGITS)
        return Subdisk(center.integer(0, 2**n - 1), n)


def interpolate(samples: Sequence[Vector], first: int) -> Callable[[int], Vector]:
    """The polynomial with these values at the integers from `first` on, in Newton's form."""
    differences = []
    while samples:
        differences.append(samples[0])
        samples = [[y - x for x, y in zip(u, v, strict=True)] for u, v in pairwise(samples)]

    def value(s: int) -> Vector:
        binomials = [1]
        for k in range(1, len(differences)):
            binomials.append(binomials[-1] * (s - first - k + 1) // k)
        return [sum(map(mul, binomials, column)) for column in zip(*differences, strict=True)]

    return value


class Piece:
    """The vectors of a path modulo 2^digits, for all t in a window."""

    def __init__(self, frame: Frame, path: Path, data: Data) -> None:
        t, j = self.window = Subdisk.read(data["window"])
        self.digits = n = data["digits"].integer(1, frame.digits)
        samples, h = data["samples"].items(), path.headroom + j
        k = len(samples)
        require(
            1 <= k <= MAX_SAMPLES and h >= 1, "a piece has no samples, too many, or no headroom"
        )
        self.loss = k.bit_length() - 1
        # The valuation of k! is k less the number of its binary ones.
        require(h * k - self.loss + k - k.bit_count() - 2 >= n, "a piece has too few samples")
        self.samples = [
            frame.position(sample, n, path.at(t + (s << j)), path.base)
            for s, sample in enumerate(samples, 1)
        ]
        self.parts = [Subdisk.read(part) for part in data["parts"]]
        inside = all(i >= j and (center - t) % 2**j == 0 for center, i in self.parts)
        require(inside, "a part does not lie in its window")
        self.tail = None
        if data["tail"].nullable() is not None:
            self.tail = Subdisk(0, data["tail"].integer(j, MAX_DIGITS))
            require(t == 0 and path.anchored, "a tail is not around a point of finite order")

    def vectors(self, part: Subdisk) -> list[Vector]:
        """Enough vectors of a part that each congruence which they share holds on all of it."""
        (t, j), c = self.window, interpolate(self.samples, 1)
        return [c(part.center - t + (u << part.exponent) >> j) for u in range(len(self.samples))]


class Subgroup:
    """Γ, from the vectors of its generators, of which `rank` are not known to have finite order."""

    def __init__(self, frame: Frame, generators: Sequence[Vector], rank: int) -> None:
        self.frame, self.rank, d = frame, rank, frame.size
        powers = [2 ** min(n, frame.digits) for n in frame.orders + [frame.digits] * d][:d]
        columns = pari.matconcat([pari.matdiagonal(powers), *map(pari.Col, generators)])
        forms, _, diagonal = pari.matsnf(pari.mathnf(columns), 1)
        self.forms = [[int(forms[i, j]) for j in range(d)] for i in range(d)]
        self.levels = [int(diagonal[i, i]).bit_length() - 1 for i in range(d)]

    def above(self, n: int, vector: Vector) -> list[int]:
        """The values of the forms that cut out W_n, with 0 in the place of the others."""
        pairs = zip(self.forms, self.levels, strict=True)
        return [sum(map(mul, form, vector)) if level > n else 0 for form, level in pairs]

    def value(
        self, vectors: Sequence[Vector], digits: int, name: str = "a part"
    ) -> tuple[int, int]:
        """The one value (ν, ξ) that these vectors must have. They are those of `name`."""
        values = set()
        for vector in vectors:
            classes = (from_bits(x >> n & 1 for x in self.above(n, vector)) for n in range(digits))
            values.add(next(((n, xi) for n, xi in enumerate(classes) if xi), (0, 0)))
        require(len(values) == 1 and (0, 0) not in values, f"{name} does not have one value")
        return values.pop()


class Criterion:
    """Theorem 2.1 for Γ, with a basis of Z, and `room` for γ - k."""

    def __init__(self, subgroup: Subgroup, selmer: Sequence[int], room: int) -> None:
        self.subgroup, self.room = subgroup, room
        self._selmer = [[z >> i & 1 for i in range(subgroup.frame.size)] for z in selmer]
        self._modulo = cache(self._selmer_modulo)

    def _selmer_modulo(self, n: int) -> Span:
        """Z modulo W_n. Its relations are a basis of their intersection."""
        return Span(from_bits(x & 1 for x in self.subgroup.above(n, z)) for z in self._selmer)

    def _require_clear(self, n: int) -> None:
        clear = len(self._modulo(n).relations) <= self.room
        require(clear, "a Selmer element outside Γ has the class of a root of Γ")

    def excluded(self, piece: Piece) -> list[Subdisk]:
        """The subdisks of a piece. No point there is rational, but perhaps the tail's center."""
        for part in piece.parts:
            nu, xi = self.subgroup.value(piece.vectors(part), piece.digits)
            require(xi not in self._modulo(nu), "the class on a part is that of a Selmer element")
            if nu:
                self._require_clear(nu - 1)
        if piece.tail is None:
            return piece.parts
        frame, last = self.subgroup.frame, self.subgroup.frame.digits - 1
        bound = [level for level in self.subgroup.levels if level <= last]
        stable = len(bound) == self.subgroup.rank + len(frame.orders)
        require(
            stable and max(bound, default=0) + piece.digits <= frame.digits, "Γ needs more digits"
        )
        self._require_clear(last)
        c, slopes = interpolate([[0] * frame.size, *piece.samples], 0), set()
        for u in range(1, len(piece.samples) + 1):
            s = u << piece.tail.exponent - piece.window.exponent
            free: Gen = pari(self.subgroup.above(last, c(s)))
            w = valuation(pari.content(free) / s, 2)
            require(w + piece.loss < piece.digits, "the digits do not show the slope of a tail")
            slopes.add((w, from_bits(x % 2 for x in free / pari.content(free))))
        require(len(slopes) == 1, "a tail does not have one slope")
        require(
            slopes.pop()[1] not in self._modulo(last), "a tail has the class of a Selmer element"
        )
        return [*piece.parts, piece.tail]
