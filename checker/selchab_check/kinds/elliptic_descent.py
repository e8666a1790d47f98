"""F has the quartic factor G over k, and the fields of `roots` make up its cubic algebra M.

The bases of the premises, one for each root and end to end, are a basis of M(S, 2).
"""

from collections.abc import Callable
from dataclasses import dataclass

from ..claims import Claim
from ..data import Data
from ..errors import require
from ..fields import NumberField, homomorphism, is_irreducible, number_field
from ..pari import Gen, at, pari
from .descent import read_bad_primes
from .square_classes import ProductOfClasses, SquareClasses


@dataclass(frozen=True)
class EllipticDescent:
    """M = k[θ]/(θ³ + aθ + b), and M(S, 2). An element of M is a list of its components."""

    field: NumberField
    factor: Gen
    a: Gen
    b: Gen
    primes: list[int]
    classes: ProductOfClasses
    embeddings: list[Callable[[Gen], Gen]]
    thetas: list[Gen]

    def read(self, data: Data) -> Gen:
        """An element of k."""
        return self.field.element(data.polynomial())

    def embed(self, element: Gen) -> list[Gen]:
        """An element of k, as one of M."""
        return [embedding(element) for embedding in self.embeddings]


def verify(claim: Claim) -> EllipticDescent:
    """Checks the factor, and that the roots give an isomorphism."""
    model, data, primes = claim.model, claim.statement, read_bad_primes(claim)
    k = _read_field(data["field"])
    terms = [k.element(c.polynomial()) for c in data["factor"]]
    monic = len(terms) in (5, 4 + model.even) and terms[-1] == 1
    require(monic, "the factor is not monic, or has the wrong degree")
    factor = pari.Polrev(terms)
    require(model.f % factor == 0, "the factor does not divide f")
    a, b = cubic_of([*terms, 0][:5])

    groups = {group.field: group for group in claim.premises(SquareClasses)}
    roots = [(_read_field(root["field"]), root) for root in data["roots"]]
    require(set(groups) == {field for field, _ in roots}, "the premises are about other fields")
    require(all(group.primes == primes for group in groups.values()), "a premise has other primes")
    require(sum(field.degree for field, _ in roots) == 3 * k.degree, "M has another degree")
    alphas = [field.element(root["alpha"].polynomial()) for field, root in roots]
    thetas = [field.element(root["theta"].polynomial()) for field, root in roots]
    classes = ProductOfClasses([groups[field] for field, _ in roots])
    require(all(at(k.polynomial, alpha) == 0 for alpha in alphas), "an alpha is not a root")
    embeddings = [homomorphism(k.modulus, alpha) for alpha in alphas]
    descent = EllipticDescent(k, factor, a, b, primes, classes, embeddings, thetas)

    cubics = zip(thetas, descent.embed(a), descent.embed(b), strict=True)
    require(all(t**3 + a * t + b == 0 for t, a, b in cubics), "a theta is not a root")
    blocks = [
        pari.Mat([(w * t).lift().Colrev(field.degree) for w in us for t in theta.powers(2)])
        for field, alpha, theta in zip(classes.fields, alphas, thetas, strict=True)
        for us in [alpha.powers(k.degree - 1)]
    ]
    rank = pari.matconcat(pari.Col(blocks)).matrank()
    require(rank == 3 * k.degree, "the roots give no isomorphism")
    return descent


def cubic_of(terms: list[Gen]) -> tuple[Gen, Gen]:
    """The A and B of the Jacobian of the quartic with these coefficients."""
    g0, g1, g2, g3, g4 = terms
    a = -(12 * g4 * g0 - 3 * g3 * g1 + g2**2) / 3
    b = -(72 * g4 * g2 * g0 + 9 * g3 * g2 * g1 - 27 * (g4 * g1**2 + g0 * g3**2) - 2 * g2**3) / 27
    return a, b


def _read_field(data: Data) -> NumberField:
    polynomial = data.integer_polynomial()
    monic = is_irreducible(polynomial) and polynomial.pollead() == 1
    require(monic, "the polynomial of a field is not monic and irreducible")
    return number_field(polynomial)
