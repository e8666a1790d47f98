"""The curve and J modulo a good prime q, as in "The groups J(F_p)" of docs/jacobian.md."""

from functools import cached_property
from itertools import count

from .cantor import Divisor, Jacobian, degree
from .cost import afford_count
from .errors import require
from .pari import Gen, Y, pari


class Reduction(Jacobian):
    """J(F_q), and the map to it from a group over Q.

    If q divides c, the degree becomes odd and Pic/W maps to Pic/∞, which is faithful on J. In odd
    genus an inert model is split over the field of q² elements, so each class has one divisor.
    """

    def __init__(self, rational: Jacobian, q: int) -> None:
        self.q, self.one, g = q, pari.Mod(1, q), rational.genus
        self.reduced = f = rational.f * self.one
        require(q > 2 and degree(f) > 2 * g and f.issquarefree(), f"the prime {q} is bad")
        self.top = f.polcoef(2 * g + 2)
        if g % 2 and not self.top.issquare():
            # A variable of its own keeps the names of the classes apart.
            self.one = pari.ffgen([q, 2], Y) ** 0
        root = rational.root * self.one if rational.root and self.top else None
        super().__init__(rational.f * self.one, root)

    @staticmethod
    def beyond(rational: Jacobian, least: int) -> "Reduction":
        """The reduction at the first good prime from an odd number on."""
        bad = rational.f.pollead() * rational.f.poldisc()
        return Reduction(rational, next(q for q in count(least) if bad % q and pari.isprime(q)))

    def key(self, divisor: Divisor) -> str:
        """A name for the class of an element of J, given by its reduced divisor."""
        return str([(divisor.a * self.one).lift(), (divisor.b * self.one).lift(), divisor.infinity])

    @cached_property
    def order(self) -> int:
        """The order of J(F_q)."""
        afford_count(self.genus, self.q)
        return int(sum(pari.hyperellcharpoly(self.reduced)))

    def primary_order(self, prime: int) -> int:
        """The largest power of a prime that divides the order."""
        return int(prime ** pari.valuation(self.order, prime))

    def cofactor(self, prime: int) -> int:
        """A number whose multiples are the primary part."""
        size = self.primary_order(prime)
        return self.order // size if size > 1 else 0

    def points(self, x: int | None) -> list[Divisor]:
        """The points of C(F_q) above a residue, where None is ∞."""
        unit, zero = self.zero.a, self.zero.b
        value = self.top if x is None else self.reduced(x)
        square, y = value.issquare(True)
        if not square:
            return []
        if x is None:
            point = Divisor(unit, zero, int(self.even))
        else:
            point = Divisor(unit * pari.Pol([1, -x]), unit * y.lift())
        return [point, point.opposite()] if y else [point]

    def image(self, divisor: Divisor) -> Divisor:
        """The reduction of a reduced rational divisor."""
        a, b, infinity = divisor
        if min(a.valuation(self.q), b.valuation(self.q)) < 0:
            a, b, arrived = self._common_zeros(a, b)
            infinity += arrived
        return self.reduce(Divisor(a * self.one, b * self.one, infinity if self.even else 0))

    def _common_zeros(self, a: Gen, b: Gen) -> Divisor:
        """Reduces [a, b] by the functions u·y - v that vanish on it, in a basis saturated at q."""
        x, k = a.variable(), (degree(a) + 1) // 2
        size = k + self.genus + 2
        pairs = [(x**i, x**i * b % a) for i in range(k + 1)]
        pairs += [(0, x**i * a) for i in range(size - degree(a))]
        columns = [pari.Colrev(v, size).concat(pari.Colrev(u, k + 1)) for u, v in pairs]
        basis = pari.matrixqz(pari.matconcat(columns), -2) * self.one
        pairs = [(pari.Polrev(c[size:]), pari.Polrev(c[:size])) for c in map(list, basis)]
        # Their ideal is fibres·(a, y - b).
        fibres, w = self.zero.b, self.zero.b
        for u, v in pairs:
            if u:
                s, t, fibres = fibres.gcdext(u)
                w = s * w + t * v
        a = pari.gcd([v - u // fibres * w for u, v in pairs]) // fibres
        arrived = 0
        if self.root is not None:
            for side in (1, -1):
                arrived -= side * max(degree(side * self.expansion * u - v) for u, v in pairs)
        return Divisor(a / a.pollead(), w // fibres % a, arrived)
