"""There is no unknown point, as the list of all of J(Q) shows. See docs/proof.md, "Rank 0"."""

from ..cantor import Divisor
from ..claims import Claim
from ..constraints import Constraint, read_closed, read_known
from ..divisors import jacobian
from ..errors import require
from ..pari import X, rational_roots
from .rank_bound import RankBound
from .torsion import Torsion


def verify(claim: Claim) -> Constraint:
    """Reads the points off the elements of J(Q): in genus 1 they are P - ∞, and otherwise 2P."""
    model, known, elements = claim.model, read_known(claim), whole_group(claim)
    abscissas = {*rational_roots(model.f), *([] if model.even else [None])}
    copies = 1 if model.genus == 1 else 2
    for element in elements:
        if element.degree == copies:
            x = -element.a.polcoef(copies - 1) / copies
            if abs(element.infinity) == copies:
                abscissas.add(None)
            elif element.a == (X - x) ** copies:
                abscissas.add(x)
    require(abscissas <= known, "an element of J(Q) comes from a point that is not known")
    return Constraint(known, read_closed(claim))


def whole_group(claim: Claim) -> list[Divisor]:
    """Each element of J(Q) once, from the premises: a complete torsion, and a bound of 0."""
    torsion = claim.premise(Torsion)
    require(claim.premise(RankBound).bound == 0, "the rank bound is not 0")
    torsion.require_complete()
    group = jacobian(claim.model)
    elements = [group.zero]
    for generator, order in zip(torsion.generators, torsion.orders, strict=True):
        for i in range(len(elements) * (order - 1)):
            elements.append(group.add(elements[i], generator))
    return elements
