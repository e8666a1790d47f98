"""Number fields, and the square classes of their completions, from PARI's prime ideals."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import accumulate
from math import prod

from .errors import require
from .f2 import from_bits
from .pari import ONE, Gen, X, Y, at, degree, pari
from .real import RealRoot, real_roots


class NumberField:
    """The field of a root `theta` of an irreducible polynomial. Its elements are PARI's polmods.

    Get one from `number_field`, so that it is built only once.
    """

    def __init__(self, polynomial: Gen) -> None:
        self.polynomial, self.degree = polynomial, degree(polynomial)
        self.lead = pari.pollead(polynomial)
        self.modulus = at(polynomial, Y / self.lead) * self.lead ** (self.degree - 1)
        """The monic polynomial of Y = lead * theta."""
        self.theta = pari.Mod(Y / self.lead, self.modulus)
        self._discriminant = pari.poldisc(self.modulus)
        self._orders: dict[int | None, Gen] = {}
        self._completions: dict[int | None, list[Completion]] = {}

    def element(self, polynomial: Gen) -> Gen:
        """The value at theta of a polynomial over Q."""
        return pari.Mod(at(polynomial, Y / self.lead), self.modulus)

    def product(self, elements: list[Gen], choice: int = -1) -> Gen:
        """The product of the elements whose bits are set in `choice`."""
        chosen = (element for i, element in enumerate(elements) if choice >> i & 1)
        return pari.vecprod([self.element(1), *chosen])

    def order(self, p: int) -> Gen:
        """PARI's `nf` for an order that is maximal at p. Nothing is factored."""
        key = None if None in self._orders else p if self._discriminant % p**2 == 0 else 2
        if key not in self._orders:
            self._orders[key] = pari.nfinit([self.modulus, [key]])
        return self._orders[key]

    def keep_maximal_order(self, nf: Gen) -> None:
        """Lets an order that is maximal at all primes serve them, if it is written in this Y."""
        if nf.nf_get_pol() == self.modulus:
            self._orders[None] = nf

    def completions(self, place: int | None) -> list["Completion"]:
        """Those above a prime, or for None the real ones."""
        if place not in self._completions:
            if place is None:
                roots = real_roots(pari.subst(self.modulus, Y, X))
                self._completions[place] = [RealCompletion(root) for root in roots]
            else:
                nf = self.order(place)
                ideals = pari.idealprimedec(nf, place)
                self._completions[place] = [PrimeCompletion(nf, ideal) for ideal in ideals]
        return self._completions[place]

    def primes_above(self, p: int) -> list["PrimeCompletion"]:
        """The completions above a prime."""
        return [c for c in self.completions(p) if isinstance(c, PrimeCompletion)]


_number_field = cache(NumberField)


def number_field(polynomial: Gen) -> NumberField:
    """The field of an irreducible polynomial in X over Q."""
    return _number_field(
        polynomial / pari.content(polynomial) * pari.sign(pari.pollead(polynomial))
    )


def is_irreducible(polynomial: Gen) -> bool:
    """Whether a polynomial in X over Q defines a field."""
    return degree(polynomial) >= 1 and bool(pari.polisirreducible(polynomial))


def homomorphism(source: Gen, root: Gen) -> Callable[[Gen], Gen]:
    """The map from Q[Y]/(source) that takes Y to a root in another field, by its matrix."""
    m, n = (int(polynomial.poldegree()) for polynomial in (source, root.mod()))
    matrix = pari.Mat([pari.Colrev(w.lift(), n) for w in root.powers(m - 1)])
    matrix *= (common := matrix.denominator())

    def image(element: Gen) -> Gen:
        column = pari.Colrev(element.lift(), m)
        column *= (scale := column.denominator())
        return pari.Mod(pari.Polrev(matrix * column, Y) / (common * scale), root.mod())

    return image


def truncate(element: Gen, p: int, n: int) -> Gen:
    """A short element of a number field, which differs by O(pⁿ) in each coefficient."""
    polynomial, power = element.lift(), _power(p, max(n, 1))
    if (denominator := polynomial.denominator(ONE)) == ONE:
        return polynomial.Mod(power).lift().Mod(element.mod())
    scale = _power(p, int(denominator.valuation(p)))
    return ((polynomial * scale).Mod(scale * power).lift() / scale).Mod(element.mod())


@cache
def _power(p: int, n: int) -> Gen:
    return pari(p) ** n


class Character:
    """Embeds a field in Q_p by a simple root, and is 1 where the unit part is not a square."""

    def __init__(self, field: NumberField, p: int, residue: int) -> None:
        f, root = field.polynomial, pari.Mod(residue, p)
        require(p != 2 and field.lead % p != 0, "a character is at a bad prime")
        require(at(f, root) == 0 and at(f.deriv(), root) != 0, "a character has no simple root")
        self.p, self._modulus, self._root = p, field.modulus, root * field.lead

    def image(self, element: Gen) -> Gen:
        """A rational with the same leading digit in Q_p as a nonzero element."""
        if element == 0:
            raise ZeroDivisionError("0 has no character")
        power = pari(self.p) ** pari.valuation(pari.lift(element), self.p)
        polynomial = pari.lift(element) / power
        while (value := pari.subst(polynomial, Y, self._root)) == 0:
            root = pari.Mod(pari.lift(self._root), self._root.mod() ** 2)
            slope = pari.subst(self._modulus.deriv(), Y, root)
            self._root = root - pari.subst(self._modulus, Y, root) / slope
        return power * pari.lift(value)

    def __call__(self, element: Gen) -> bool:
        image = self.image(element)
        unit = image / pari(self.p) ** pari.valuation(image, self.p)
        return bool(pari.kronecker(unit % self.p, self.p) < 0)


@cache
def _residue_field_one(p: int) -> Gen:
    return pari.ffgen(pari.ffinit(3 if p == 2 else p, 2, X)) ** 0


def unit_residue(rational: Gen, p: int) -> Gen:
    """The unit part of a nonzero rational modulo 2p, in a field where it has a square root.

    That is the field of p^2 elements. For p = 2, the units modulo 4 are 1 and -1 in the field of 9.
    """
    unit = rational / pari(p) ** pari.valuation(rational, p)
    return _residue_field_one(p) * (2 - unit % 4 if p == 2 else unit % p)


class Completion:
    """A completion K_v, whose square classes are vectors of length `dimension`."""

    degree: int
    dimension: int

    def square_class(self, element: Gen) -> int:
        """The class of a nonzero element of the number field."""
        raise NotImplementedError


class RealCompletion(Completion):
    """The embedding that takes Y to a real root."""

    degree = dimension = 1

    def __init__(self, root: RealRoot) -> None:
        self._root = root

    def square_class(self, element: Gen) -> int:
        """1 for a negative element."""
        return int(self._root.is_negative(pari.Polrev(element.lift().Vecrev())))


class PrimeCompletion(Completion):
    """The completion at a prime ideal. Bit 0 of a square class is the parity of the valuation."""

    def __init__(self, nf: Gen, ideal: Gen) -> None:
        self.nf, self.ideal = nf, ideal
        self.p, self.e, self.f = int(ideal[0]), int(ideal[2]), int(ideal[3])
        self.degree = self.e * self.f
        self.dimension = 2 + (self.degree if self.p == 2 else 0)
        self.uniformizer = pari.nfbasistoalg(nf, ideal[1] if self.e > 1 else self.p)
        # This matrix, over p, multiplies by an element whose only pole is a simple one here.
        self._lower = ideal[4]
        if self.p == 2:
            # A unit is a square if it is one modulo 4P.
            self._units = pari.idealstar(nf, pari.matrix(1, 2, [ideal, 2 * self.e + 1]), 2)
            self._orders = [int(order) for order in self._units.bid_get_cyc()]
        else:
            self._reduction = pari.nfmodprinit(nf, ideal)

    def valuation(self, element: Gen) -> float:
        """The valuation that is 1 on a uniformizer: an integer, or infinity for 0."""
        return int(pari.nfeltval(self.nf, element, self.ideal)) if element != 0 else float("inf")

    def residue(self, element: Gen) -> Gen:
        """The image in the residue field of an element that is integral here. p must be odd."""
        return pari.nfmodpr(self.nf, element, self._reduction)

    def least_valuation(self, columns: Sequence[Gen], digits: float) -> int:
        """That of some integral elements, in PARI's coordinates, and of p^digits."""
        n = 0
        while n < digits:
            # PARI finds a valuation by counting, so it gets few digits first.
            n = int(min(8 * n or 8, digits))
            short = [column % _power(self.p, n) for column in columns]
            if (v := min(pari.nfeltval(self.nf, c, self.ideal) for c in short)) < n * self.e:
                return int(v)
        return int(digits) * self.e

    def _split(self, element: Gen) -> tuple[int, Gen]:
        """Up to a power of p²: the valuation, and the unit's residue or logarithms modulo 4P."""
        column = pari.nfalgtobasis(self.nf, element)
        column /= _power(self.p, int(column.valuation(self.p)) // 2 * 2)
        v = self.least_valuation([column], float("inf"))
        column %= _power(self.p, v // self.e + 3)
        for _ in range(v):
            column = self._lower * column / self.p
        if self.p != 2:
            return v, self.residue(column)
        # An odd power has the same class, and needs no logarithm in the residue field.
        power = pari.matrix(1, 2, [column % 8, 2**self.f - 1])
        return v, pari.ideallog(self.nf, power, self._units)

    def square_class(self, element: Gen) -> int:
        """The class of a nonzero element of the number field."""
        v, unit = self._split(element)
        if self.p != 2:
            return from_bits([v % 2, not pari.issquare(unit)])
        logs = [int(log) for log, order in zip(unit, self._orders, strict=True) if order % 2 == 0]
        return from_bits(n % 2 for n in [v, *logs])

    def norm_root(self, element: Gen) -> Gen:
        """For an even degree: a homomorphism that takes z^2 to the `unit_residue` of N(z).

        Here N is the local norm. As N(-1) = 1 and N(1 + 2P) is 1 modulo 2p, that depends only on
        z^2 modulo 4P. Each generator of the group goes to a fixed square root of its own norm.
        """
        v, unit = self._split(element)
        of_uniformizer, *of_units = self._roots_of_norms
        if self.p == 2:
            return of_uniformizer**v * prod(r**n for r, n in zip(of_units, unit, strict=True))
        odd = int(not pari.issquare(unit))
        norm = pari.lift(pari.norm(pari.sqrt(unit / self._nonsquare**odd))) ** self.e
        return of_uniformizer**v * of_units[0] ** odd * norm

    @cached_property
    def _nonsquare(self) -> Gen:
        while pari.issquare(candidate := pari.random(self.residue(1))):
            pass
        return candidate

    @cached_property
    def unit_generators(self) -> list[Gen]:
        """Units whose classes span those of all, in PARI's coordinates."""
        if self.p == 2:
            return list(self._units.bid_get_gen())
        return [pari.nfmodprlift(self.nf, self._nonsquare, self._reduction)]

    @cached_property
    def _roots_of_norms(self) -> list[Gen]:
        nf, ideals = self.nf, pari.idealprimedec(self.nf, self.p)
        modulus = pari.matrix(len(ideals), 2, [n for q in ideals for n in (q, 2 * q[2] + 2)])

        def root_of_norm(element: Gen) -> Gen:
            # The global norm of what is near the element here, and near 1 at the other primes.
            near = pari.idealchinese(
                nf, modulus, [element if q == self.ideal else 1 for q in ideals]
            )
            return pari.sqrt(unit_residue(pari.nfeltnorm(nf, near), self.p))

        # The uniformizer that `_split` divides by.
        pi = self.p / pari.nfbasistoalg(nf, self._lower * pari.nfalgtobasis(nf, 1))
        return list(map(root_of_norm, [truncate(pi, self.p, 4), *self.unit_generators]))


class Completions:
    """Those of a product of fields at a place. Their square classes, end to end, are one vector."""

    def __init__(self, fields: Sequence[NumberField], place: int | None) -> None:
        self.components = [(i, c) for i, k in enumerate(fields) for c in k.completions(place)]
        *self.offsets, self.width = accumulate((c.dimension for _, c in self.components), initial=0)

    def square_class(self, element: Sequence[Gen]) -> int:
        """The class of a unit of the product."""
        parts = zip(self.components, self.offsets, strict=True)
        return sum(completion.square_class(element[i]) << at for (i, completion), at in parts)
