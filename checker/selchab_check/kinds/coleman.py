"""The x of an unknown point reduces to an open residue modulo p.

The rank is below the genus, so some integrals vanish at each rational point. In the other residue
disks, all their common zeros are known. See docs/proof.md, "Coleman's method".
"""

from .. import padic
from ..claims import Claim
from ..constraints import Constraint, read_known, read_residues
from ..curve import Model
from ..divisors import read_divisor, reduction
from ..errors import require
from ..logarithm import Logarithm
from ..pari import Gen, X, form_at, pari, rational_roots
from ..strassman import Series, annihilator, common_zeros, dot
from .rank_bound import RankBound


def verify(claim: Claim) -> Constraint:
    """Finds the forms that kill the logarithms of the points, and counts their zeros."""
    model, witness, rank = claim.model, claim.witness, claim.premise(RankBound).bound
    known, (p, residues), g = read_known(claim), read_residues(claim), model.genus
    require(rank < g and g >= 2, "the rank bound is not below a genus of at least 2")
    require(model.c % p, f"{p} divides the leading coefficient")
    others = (r for r in [None, *range(p)] if r not in residues)
    closed = [r for r in others if reduction(model, p).exact.points(r)]
    points = [padic.exact(read_divisor(model, data)) for data in witness["points"].items(rank)]
    pivots = [k.integer(0, g - 1) for k in witness["pivots"].items(rank)]
    center, multiplier = witness["center"].rational(), witness["multiplier"].integer(1)
    wanted = witness["digits"].integer(0, 1000) + 4

    def check(digits: int) -> None:
        log = Logarithm(model.f, p, center, multiplier, wanted, digits)
        forms = annihilator([log(point) for point in points], g, pivots, p)
        for residue in closed:
            _clear(model, log, forms, residue, known, digits)

    padic.with_enough_digits(p, check)
    return Constraint(known, residues={p: residues})


def _clear(
    model: Model,
    log: Logarithm,
    forms: list[list[Gen]],
    residue: int | None,
    known: frozenset[Gen | None],
    digits: int,
) -> None:
    """Verifies that the forms have only known zeros on a residue disk above this residue."""
    f, g, p, terms = model.f, model.genus, log.p, log.wanted + 4
    abscissas, start = [x for x in known if x is not None], pari(residue or 0)
    if residue is None:
        # In the coordinate 1/x, the differentials come in the reverse order, and change their sign.
        f = form_at(f, 2 * g + 2, 1, X)
        abscissas = [pari(0) if x is None else 1 / x for x in known if x is None or x]
    inside = [x for x in abscissas if (x - start).valuation(p) > 0]

    # With s = p·t on the disk, the differentials are multiples of xᵏ·ds/√u.
    constants = [pari(0)] * len(forms)
    if f(start) % p == 0:
        roots = [x for x in rational_roots(f) if (x - start).valuation(p) > 0]
        require(all(x in inside for x in roots), "a rational Weierstrass point is not known")
        near = padic.simple_root(f(start + p * X) / (p * f.deriv()(start)), p, terms)
        root, terms = start + p * near.lift(), min(terms, int(near.padicprec(p)))
        x = root + f.deriv()(root) * X**2
        u, zeros = (f // (X - root))(x) / f.deriv()(root), 1 + 2 * (len(inside) - len(roots))
    else:
        center = inside[0] if inside else start + p
        x, zeros = center + X, len(inside)
        u = f(x) / f(center)
        if not inside:
            y = padic.square_root(f(center), p, digits)
            point = (center, y) if residue is not None else (1 / center, -y / center ** (g + 1))
            double = log.group.times(2, padic.point(*point))
            constants = [y * dot(form, logs) for logs in [log(double)] for form in forms]

    inverse_root = u.Ser(precision=terms) ** (-1 / pari(2))
    integrands = [x**k * inverse_root for k in range(g)][:: -1 if residue is None else 1]
    integrals = [[s.polcoef(n) * p ** (n + 1) / (n + 1) for s in integrands] for n in range(terms)]
    series = []
    for constant, form in zip(constants, forms, strict=True):
        tail = min(c.valuation(p) for c in form) + terms + 1 - pari.logint(terms + 1, p)
        series.append(Series.of([constant, *(dot(form, row) for row in integrals)], tail, p))
    bound = common_zeros(series, p, zeros, terms)
    name = "infinity" if residue is None else residue
    require(bound == zeros, f"the residue {name} has {zeros} known zeros, but the bound {bound}")
