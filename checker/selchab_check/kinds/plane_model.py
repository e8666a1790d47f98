"""(u, v) = (A/B, V/W) is a birational map from the plane curve F = 0 to v² = f(u).

So the two curves have the same Jacobian, and the points of the model give those of the plane curve.
In this file PARI's variable X is the curve's y, and its variable Y is the curve's x.
"""

from dataclasses import dataclass
from functools import reduce

from ..claims import Claim, Verified
from ..curve import Equation
from ..data import MAX_DEGREE, Data
from ..errors import Rejected, require
from ..fields import is_irreducible
from ..pari import Gen, X, Y, degree, form_at, pari, rational_roots
from .points import Points, read_points

QUESTIONS = ("points", "jacobian", "infinite")
T: Gen = pari.Pol([1, 0], "t")


@dataclass(frozen=True)
class PlaneModel:
    """The curve F = 0, the polynomials A, B and W of its map, and the answer for the model."""

    equation: Gen
    f: Gen
    parts: tuple[Gen, Gen, Gen]
    answer: Verified


def verify(claim: Claim) -> PlaneModel:
    """Checks that u and v satisfy the model's equation, and generate the function field."""
    data, answer = claim.statement, claim.answer()
    require(not isinstance(answer.fact, PlaneModel), "its premise is a plane model too")
    curve, f = _read(data["equation"]), data["f"].integer_polynomial()
    a, b, v, w = map(_read, data["map"].items(4))
    require(degree(f) >= 3 and pari.issquarefree(f), "f is not squarefree of degree 3 or more")
    require(_is_irreducible(curve), "F is not irreducible, or has no y")

    def vanishes(h: Gen) -> bool:
        # The factor keeps the division free of denominators.
        return bool(h * curve.pollead() ** max(0, degree(h) - degree(curve) + 1) % curve == 0)

    require(not vanishes(b) and not vanishes(w), "a denominator vanishes on the curve")
    weight = degree(f) + degree(f) % 2
    on_model = vanishes(v**2 * b**weight - w**2 * form_at(f, weight, a, b))
    require(on_model, "the map does not go to the model")
    norm = pari.polresultant(curve, a - T * b, X)
    common = reduce(pari.gcd, (pari.polcoef(norm, i, T) for i in range(degree(curve) + 1)))
    require(pari.poldegree(norm, Y) == pari.poldegree(common, Y) + 2, "u has another degree than 2")
    return PlaneModel(curve, f, (a, b, w), answer)


def _read(data: Data) -> Gen:
    require(len(rows := data.items()) <= MAX_DEGREE + 1, "the degree in y is too large")
    return pari.Polrev([pari.subst(row.integer_polynomial(), X, Y) for row in rows], X)


def _is_irreducible(curve: Gen) -> bool:
    """A factor lies in Q[x], or shows in each fibre of the full degree."""
    if degree(curve) < 1 or pari.poldegree(reduce(pari.gcd, curve.Vec()), Y) > 0:
        return False
    fibres = (pari.subst(curve, Y, x) for x in range(1000, 1100))
    return any(degree(h) == degree(curve) and is_irreducible(h) for h in fibres)


def _terms(curve: Gen) -> list[tuple[int, int, Gen]]:
    """The total degree, the power of x and the coefficient of each term, descending."""
    rows = enumerate(pari.Pol(row, Y).Vecrev() for row in curve.Vecrev())
    return sorted(((i + j, i, c) for j, row in rows for i, c in enumerate(row) if c), reverse=True)


def _in_words(curve: Gen) -> str:
    terms, text = _terms(curve), ""
    for n, i, c in terms:
        powers = [name + f"^{e}" * (e > 1) for name, e in (("x", i), ("y", n - i)) if e]
        factors = [str(abs(c))] * (abs(c) != 1 or not powers) + powers
        text += (" + " if c * terms[0][2] > 0 else " - ") + "*".join(factors)
    return text[3:] + " = 0"


def _points(fact: PlaneModel, abscissas: set[Gen]) -> set[tuple[Gen, ...]]:
    """Those at infinity, those where the map has no value, and those in the fibres."""
    curve, (a, b, w), terms = fact.equation, fact.parts, _terms(fact.equation)
    top = sum(c * X**i for n, i, c in terms if n == terms[0][0])
    points = [[x, 1, 0] for x in rational_roots(top)] + [[1, 0, 0]] * (degree(top) < terms[0][0])
    resultants = (pari.polresultant(curve, h, X) for h in (b, w, *(a - u * b for u in abscissas)))
    for x in {x for r in resultants for x in rational_roots(pari.subst(r, Y, X))}:
        points += [[x, y, 1] for y in rational_roots(pari.subst(curve, Y, x))]
    return {tuple(pari(point) / pari.content(point)) for point in points}


def conclude(fact: PlaneModel, certificate: Data) -> str:
    """Compares the fields of the certificate with what the premise and the map give."""
    name, about_points = _in_words(fact.equation), certificate["question"].text() == "points"
    require(certificate["plane_curve"].text() == name, "the proof is for another plane curve")
    own = certificate.renamed(curve="model", points="model_points") if about_points else certificate
    require(Equation.read(own["curve"]) == Equation(1, 0, fact.f), "the map goes to another curve")
    theorem = fact.answer.conclude(own)
    if not about_points:
        return f"The plane curve {name} is birational to y^2 = {fact.f}. {theorem}"
    if not isinstance(fact.answer.fact, Points) or fact.answer.fact.model.integral:
        raise Rejected("its premise does not list all points of the model")
    require(certificate["curve"].text() == name, "the proof is for another curve")
    above = ([n.rational() for n in triple] for triple in own["points"])
    stated = read_points(certificate, _points(fact, {x / z for x, _, z in above if z}))
    if not stated:
        return f"The projective plane curve {name} has no rational point."
    words = ", ".join(f"({x} : {y} : {z})" for x, y, z in stated)
    return f"The rational points of the projective plane curve {name} are exactly {words}."
