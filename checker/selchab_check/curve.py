"""A curve as the user wrote it, and its model y^2 = f(x)."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .algebra import Algebra
from .data import MAX_DEGREE, Data
from .disks import LINE, Disk
from .errors import Rejected, require
from .pari import Gen, X, at, degree, form_at, pari, square_root

if TYPE_CHECKING:
    from .kinds.descent import Descent


class Point(NamedTuple):
    """A rational point of a model. At infinity x is None, and y is the value of y/x^(g+1)."""

    x: Gen | None
    y: Gen


class Equation(NamedTuple):
    """The curve d*y^2 + h(x)*y = rhs(x)."""

    d: Gen
    h: Gen
    rhs: Gen

    def __str__(self) -> str:
        square = "y^2" if self.d == 1 else f"{self.d}*y^2"
        linear = "" if self.h == 0 else " + y" if self.h == 1 else f" + ({self.h})*y"
        return f"{square}{linear} = {self.rhs}"

    def compare(self, certificate: Data) -> None:
        """Checks that this is the `curve` of a certificate."""
        require(Equation.read(certificate["curve"]) == self, "the proof is for another curve")

    @staticmethod
    def read(data: Data) -> "Equation":
        """The equation in the field `curve`. Only its numbers reach PARI."""
        pattern = r"(-|[-0-9/]+\*|)y\^2(?: ([-+]) (?:\(([^()]+)\)\*|([0-9/*x^]+)\*|)y)? = (.+)"
        if len(text := data.text()) > 2**22 or not (parts := re.fullmatch(pattern, text)):
            raise Rejected("`curve` is not an equation d*y^2 + (h)*y = f")
        d, sign, h, monomial, rhs = parts.groups()
        linear = _polynomial(h or monomial or "1") * {"+": 1, "-": -1, None: 0}[sign]
        square = Data(d.removesuffix("*") if d.endswith("*") else d + "1", "curve").rational()
        return Equation(square, linear, _polynomial(rhs))


def _polynomial(text: str) -> Gen:
    total = 0 * X
    for term in text.replace(" - ", " + -").split(" + ", MAX_DEGREE):
        parts = re.fullmatch(r"(-?)(?=.)([0-9/]+)?(?:\*?(x)(?:\^([0-9]{1,3}))?)?", term)
        if parts is None:
            raise Rejected("`curve` has a term that is not a multiple of a power of x")
        sign, number, x, power = parts.groups()
        coefficient = Data(number or "1", "curve").rational() * (-1 if sign == "-" else 1)
        total += coefficient * X ** (int(power or "1") if x else 0)
    return total


@dataclass(eq=False)
class Model:
    """The fact of a claim `model`: y^2 = f(x), with an isomorphism to the user's curve."""

    f: Gen
    equation: Equation
    matrix: tuple[Gen, Gen, Gen, Gen]
    scale: Gen
    integral: bool
    descent: "Descent | None" = None
    """The model's one `descent`, from the moment that it is verified."""

    def __post_init__(self) -> None:
        self.c, self.degree = pari.pollead(self.f), degree(self.f)
        self.genus, self.even = (self.degree - 1) // 2, self.degree % 2 == 0

    @cached_property
    def algebra(self) -> Algebra:
        """L = Q[x]/(f)."""
        return Algebra(self.f)

    def value(self, x: Gen | None) -> Gen:
        """The square of the y of a point with this abscissa."""
        return pari.polcoef(self.f, 2 * self.genus + 2) if x is None else at(self.f, x)

    def points_above(self, x: Gen | None) -> list[Point]:
        """The rational points with this abscissa."""
        y = square_root(self.value(x))
        return [] if y is None else [Point(x, y)] if y == 0 else [Point(x, y), Point(x, -y)]

    def point(self, data: Data) -> Point:
        """A point of a certificate, which must lie on the model."""
        x, y = data.items(2)
        point = Point(x.abscissa(), y.rational())
        require(point.y**2 == self.value(point.x), "a point is not on the curve")
        return point

    @property
    def domain(self) -> list[Disk]:
        """The x that constraints speak of: all, or those at which the user's x lies in Z_2."""
        a, b, c, e = self.matrix
        return [Disk(pari(0), 0).image((e, -b, -c, a))] if self.integral else list(LINE)

    def on_users_curve(self, point: Point) -> tuple[Gen, Gen, Gen]:
        """The point as (X : Y : Z) on the user's equation, with X and Z coprime and Z >= 0."""
        (a, b, c, e), (d, h, _), weight = self.matrix, self.equation, self.genus + 1
        top, bottom = (a, c) if point.x is None else (a * point.x + b, c * point.x + e)
        common = pari.content([top, bottom]) * pari.sign(bottom if bottom != 0 else top)
        top, bottom, w = top / common, bottom / common, self.scale * point.y / common**weight
        if bottom != 0:
            return top, (w - at(h, top / bottom) * bottom**weight) / (2 * d), bottom
        # At infinity, the terms of h above the weight have been moved into y.
        return top, (w - form_at(h, weight, top, bottom)) / (2 * d), bottom

    def in_words(self, triple: tuple[Gen, ...]) -> str:
        """A point (X : Y : Z) of the user's equation."""
        x, y, z = triple
        return f"({x / z}, {y / z ** (self.genus + 1)})" if z != 0 else f"(1 : {y} : 0) at infinity"
