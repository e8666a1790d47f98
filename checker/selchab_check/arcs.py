"""The group J(Q_2), and paths in it from disks of the curve.

This is the second section of docs/certificates/selmer-chabauty.md.
"""

from random import Random

from . import padic
from .cantor import Divisor, degree
from .curve import Model
from .data import Data
from .disks import MAX_EXPONENT, Disk
from .errors import require
from .logarithm import Neighbourhood
from .padic import Polynomial, certain, square_root
from .pari import ONE, ZERO, Gen, X, form_at, pari, valuation
from .two_adic import MAX_DIGITS, Path, Subdisk

TWO = pari(2)


def _is_steady(polynomial: Gen) -> bool:
    """Whether a number or a polynomial lies in 1 + 8·Z_2[t]."""
    return valuation(polynomial - 1, 2) >= 3


class LocalJacobian:
    """J(Q_2) as a `two_adic.Group`. The pair [a, b] names X, and is the point X - O carried."""

    def __init__(self, model: Model, frame: Data, digits: int) -> None:
        self.model, self.digits, self.local, f = model, digits, model.algebra.local(2), model.f
        x, y, r = frame["origin"].items(3)
        self.x, self.y = x.rational(), y.rational()
        step = TWO ** r.integer(-MAX_EXPONENT, MAX_EXPONENT)
        steady = self.y and _is_steady(f(self.x + step * X) / self.y**2)
        require(steady, "f is not close to a constant square around the origin")
        self._near = Neighbourhood(f, 2, self.x, square_root(f(self.x), 2, digits, self.y), step)
        self.dimension, self.two_torsion = model.genus, self.local.two_torsion()
        self.origin, self.add = self._near.origin, self._near.group.add
        self.opposite = Divisor.opposite
        self._tiny = TWO ** (2 * frame["digits"].integer(1, MAX_DIGITS) + 96)

    def _pair(self, data: Data) -> tuple[Gen, Gen]:
        """The pair, moved far below the digits of the frame, which ends any exact coincidence."""
        a, b = (part.polynomial() for part in data.items(2))
        require(degree(a) == self.dimension and a.pollead() == 1, "an a is not monic of degree g")
        noise = Random(str([a, b]))
        return a + self._tiny * pari.Polrev([noise.getrandbits(30) for _ in range(degree(a))]), b

    def read(self, data: Data) -> Divisor:
        """The divisor X."""
        return padic.lift(self.model.f, *self._pair(data), 2, self.digits)

    def class_of(self, data: Data) -> int:
        """The class of X + ιO among the pairs, reduced modulo the scalars."""
        model, (a, b) = self.model, self._pair(data)
        n = a.polresultant(b) * (self.y / model.c) ** model.genus
        delta = model.algebra.delta(a * (X - self.x) ** model.genus)
        return self.local.scalars.reduce(self.local.pair_class(delta, n))

    def is_small(self, carried: Divisor, n: int) -> bool:
        """Whether the point lies in 2ⁿV."""
        return self._near.parameters(carried, n + 2) is not None


class Chart:
    """The map t ↦ s = start + step·t^power to a disk. If it is `ramified`, start is a root."""

    def __init__(self, model: Model, disk: Data, ramified: bool, digits: int) -> None:
        self.center, b, self.reversed = self.disk = Disk.read(disk)
        self.form, c = model.f, self.center
        if self.reversed:
            require(c == 0, "the disk around infinity does not have the center 0")
            self.form, b = form_at(model.f, 2 * model.genus + 2, 1, X), 1 - b
        self.start, self.step, self.power = c, TWO**b, 1
        if ramified:
            around = self.form(c + TWO**b * X)
            require(around[1], "an arc has no simple root")
            around /= around[1]
            simple = valuation(around[0], 2) >= 0 and valuation(around - around[0] - X, 2) >= 3
            require(simple, "an arc has no simple root")
            self.start = c + TWO**b * padic.simple_root(around, 2, digits) if around[0] else c
            # The root is exact, so the constant term of G(θ + s) is 0.
            shifted = Polynomial.exact(self.form).compose(Polynomial([self.start, ONE]))
            self.taylor, self.slope = Polynomial(shifted.terms[1:]), certain(shifted.terms[1])
            self.scale = TWO ** -((int(self.slope.valuation(2)) - b) // 2) * self.slope
            self.step, self.power = self.scale**2 / self.slope, 2

    def covered(self, part: Subdisk) -> Disk:
        """A disk of x above which lie only the points of the subdisk, and their conjugates."""
        t, i = part
        m = int(self.step.valuation(2)) + self.power * i
        if self.power == 2 and t:
            v = int(valuation(t, 2))
            m += 2 * v + max(i - v + 1, 3) - 2 * i
        s = self.start + self.step * t**self.power
        if s.padicprec(2) < m:
            raise padic.Imprecise
        s = (s + padic.error(2, m)).lift()
        if not self.reversed:
            return Disk(s, m)
        return Disk(1 / s, m - 2 * int(s.valuation(2))) if s else Disk(s, 1 - m, True)


class Arc(Chart):
    """A map φ from Z_2 to C(Q_2) that reaches, up to conjugation, each point above a disk."""

    def __init__(self, model: Model, data: Data, digits: int) -> None:
        self.model, self.digits, self.ordinate = model, digits, data["ordinate"].abscissa()
        super().__init__(model, data["disk"], self.ordinate is None, digits)
        if self.ordinate is not None:
            around = self.form(self.start + self.step * X)
            steady = self.ordinate and _is_steady(around / self.ordinate**2)
            require(steady, "f is not close to a constant square on an arc")
            self.radicand = Polynomial.exact(around / around[0])
        else:
            square = Polynomial([ZERO, ZERO, self.step])
            self.radicand = self.taylor.compose(square) / self.slope
        terms = [(n, x.valuation(2)) for n, x in enumerate(self.radicand.terms) if n]
        self.headroom = min(int(v - 2) // n for n, v in terms if v.type() == "t_INT")

    def path(self, base: Divisor, anchored: bool) -> Path:
        """The path φ(t) - D, for a rational divisor D."""
        return Path(self._at, padic.exact(base), self.headroom, anchored)

    def _at(self, t: int) -> Divisor:
        s = self.start + self.step * t**self.power
        if self.ordinate is not None:
            y = square_root(self.form(s), 2, self.digits, self.ordinate)
        else:
            value = self.radicand.compose(Polynomial([pari(t)])).terms[0]
            y = self.scale * t * square_root(value, 2, self.digits, 1)
        if self.reversed:
            s, y = 1 / certain(s), y / s ** (self.model.genus + 1)
        return padic.point(s, y)
