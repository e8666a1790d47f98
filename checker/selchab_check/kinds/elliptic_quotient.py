"""Above the x of each rational point of the two-cover lies a point of H(k) that maps into 2E(k).

Here H is v² = d·G(X, Z), and E is H with the origin above `base`. See docs/elliptic.md, "From a
two-cover to E".
"""

from ..balls import Ball
from ..claims import Claim
from ..constraints import read_cover
from ..elliptic import LocalCurve, Point
from ..errors import require
from ..pari import Gen, X, form_at, pari
from .descent import Descent
from .elliptic_descent import EllipticDescent


class EllipticQuotient:
    """E: η² = ξ³ + aξ + b. The polynomial `quartic` is d·G, and `roots` is d·θ in M."""

    def __init__(self, claim: Claim) -> None:
        self.model, self.descent = model, descent = claim.model, claim.premise(EllipticDescent)
        self.base = claim.statement["base"].abscissa()
        self.cover = read_cover(model, claim.statement["cover"])
        m, x0, n, z0 = self.matrix = [c.integer() for c in claim.statement["matrix"].items(4)]
        self.q = form_at(descent.factor, 4, x0, z0)
        d = self.q or form_at(model.f // descent.factor, 2 * model.genus - 2, x0, z0)
        self.quartic, self.a, self.b = d * descent.factor, d**2 * descent.a, d**3 * descent.b
        self._h = form_at(self.quartic, 4, m * X + x0, n * X + z0).Vecrev(5)
        self.roots = [d * theta for d, theta in zip(descent.embed(d), descent.thetas, strict=True)]
        self.slopes = [3 * e**2 + a for e, a in zip(self.roots, descent.embed(self.a), strict=True)]

    def cubic(self, xi: Gen) -> Gen:
        """The square of the ordinate."""
        return xi**3 + self.a * xi + self.b

    def delta(self, xi: Gen) -> list[Gen]:
        """A unit of M that has the class of the points with this abscissa."""
        parts = zip(self.descent.embed(xi), self.roots, self.slopes, strict=True)
        return [x - root or slope for x, root, slope in parts]

    def image(self, curve: LocalCurve, top: Ball, bottom: Ball, v: Ball) -> Point:
        """The image on E of the point (top : bottom : v) of H, which is not above `base`."""
        (m, x0, n, z0), (_, h1, h2, h3, _), q = self.matrix, self._h, self.q
        u, z = top * z0 - bottom * x0, bottom * m - top * n
        xi = u.put_into([v * (2 * q) + z * z * (2 * q**2), z * h1, h2 / 3])
        rest = u.put_into([z * z * z * (4 * q**2), z * z * (3 * h1), z * (2 * h2), h3])
        return curve.point(u * xi, (z * (4 * q**2) + u * h1) * v + rest * q, u * u * u)


def verify(claim: Claim) -> EllipticQuotient:
    """Checks the base, its two-cover, the matrix and the coefficients."""
    m, x0, n, z0 = (c.integer() for c in claim.statement["matrix"].items(4))
    require(m * z0 - n * x0 == 1, "the matrix does not have the determinant 1")
    quotient = EllipticQuotient(claim)
    base = pari(x0) / z0 if z0 else None
    require({base} == {quotient.base}, "the matrix does not start from the base")
    require(claim.model.points_above(base), "the base is not on the curve")
    require(claim.premise(Descent).cover_of(base) == quotient.cover, "the base has another cover")
    stated = [quotient.descent.read(c) for c in claim.statement["coefficients"].items(2)]
    require(stated == [quotient.a, quotient.b], "E has other coefficients")
    return quotient
